//! Leaves the names of functions out of the wasm. `strip = true` would also drop a section that wasm-bindgen reads.

fn main() {
    let is = |name: &str, value: &str| std::env::var(name).is_ok_and(|given| given == value);
    if is("CARGO_CFG_TARGET_ARCH", "wasm32") && is("PROFILE", "release") {
        println!("cargo::rustc-link-arg=--strip-all");
        println!("cargo::rustc-link-arg=--keep-section=target_features");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
