//! Mistakes and limits.

use serde_json::Value;

use crate::support::{ask, complaints, on_small_stack};

#[test]
fn mistakes_are_explained() {
    let programs = [
        "",
        "a ->",
        "a => b",
        "use r",
        "let r = a -> b",
        "let r = {a -> b",
        "use {a}^x",
        "(a b)",
        "use {}",
        "a -> let",
    ];
    insta::assert_snapshot!(complaints("ars", "explore", &programs));
}

fn explore(program: &str) -> Value {
    on_small_stack(|| ask("explore", program, &[("lang", "ars")]))
}

fn chain(length: usize) -> String {
    (0..length).map(|object| object.to_string()).collect::<Vec<_>>().join(" -> ")
}

#[test]
fn deep_brackets_are_read() {
    assert_eq!(
        explore(&format!("use {}{{a -> b}}{}", "(".repeat(1000), ")^-1".repeat(1000)))["finals"][0],
        "b"
    );
}

#[test]
fn nothing_is_claimed_of_a_truncated_system() {
    let result = explore(&format!("x y {}", chain(20_000)));
    assert_eq!(result["status"], "truncated");
    assert!(["confluent", "properties", "root", "lacking"].iter().all(|field| result[field].is_null()));
}

#[test]
fn a_huge_closure_is_refused() {
    assert_eq!(explore(&format!("use {{{}}}^+", chain(20_000)))["status"], "error");
}
