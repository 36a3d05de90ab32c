# Where the build's tools are. Sourced by scripts/setup and scripts/for-wasm, from the top of the project.

# Outside the checkout, so that only a new machine pays for them.
cache="${CONTRACTUM_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/contractum}"
export PATH="$cache/tools/bin:$PWD/node_modules/.bin:$PATH"

wasm_target=wasm32-unknown-unknown

has() { command -v "$1" >/dev/null 2>&1; }

has_wasm_target() {
  compgen -G "$(rustc --print target-libdir --target "$wasm_target")/libstd-*" >/dev/null
}

# Debian's compiler comes with the standard library's source, which can be built for wasm.
has_debian_rust() {
  has wasm-ld-22 && [ -x /usr/bin/rustc ] && [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]
}
