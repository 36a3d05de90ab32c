//! Long, deep and exploding processes, on a browser's stack.

use serde_json::Value;

use crate::support::{ask, on_small_stack};

fn status(verb: &str, source: &str) -> Value {
    on_small_stack(|| ask(verb, source, &[("lang", "ccs")])["status"].take())
}

#[test]
fn deep_brackets_are_read() {
    let [open, close] = ["(", ")"].map(|bracket| bracket.repeat(1000));
    assert_eq!(status("verify", &format!("#formula {open}<a>tt{close}\n{open}a{close}")), "proved");
}

#[test]
fn long_processes_run() {
    assert_eq!(status("evaluate", &format!("#fuel 10000\n{}0", "a.".repeat(10_000))), "done");
    assert_eq!(status("explore", &format!("{}0", "a + ".repeat(10_000))), "complete");
    assert_eq!(status("evaluate", &format!("{}b.a", "new a ".repeat(100_000))), "stuck");
}

#[test]
fn a_deep_difference_is_found() {
    assert_eq!(status("compare", &format!("{0}b\n===\n{0}c", "a.".repeat(900))), "different");
}

#[test]
fn doubling_is_stopped() {
    let doublings: String = (0..60).map(|level| format!("A{} = A{level} | A{level};", level + 1)).collect();
    assert_eq!(status("evaluate", &format!("A0 = a + 'a; {doublings}")), "out-of-fuel");
}
