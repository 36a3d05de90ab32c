//! Long, deep and explosive programs get an answer.

use contractum::Status;

use crate::support::{answer, on_small_stack};

fn status(verb: &str, program: &str) -> Status {
    on_small_stack(|| answer(verb, program, &[("lang", "while")]).status())
}

#[test]
fn ten_thousand_statements_in_a_row() {
    let program = format!("x := 0;\n{}{{x = 10000}}", "x := x + 1;\n".repeat(10_000));
    assert_eq!(status("evaluate", &program), Status::Done);
    assert_eq!(status("verify", &program), Status::Proved);
    assert_eq!(status("analyse", &program), Status::Ok);
    assert_eq!(status("translate", &program), Status::Error);
    assert_eq!(status("compare", &format!("{program}\n===\nx := 10000")), Status::Equivalent);
}

#[test]
fn a_thousand_brackets() {
    let program = format!("{}x := {}1{}", "(".repeat(500), "1 + (".repeat(500), ")".repeat(1000));
    assert_eq!(status("derive", &program), Status::Done);
    assert_eq!(status("evaluate", &format!("{}skip", "while x = 0 do ".repeat(5_000))), Status::Error);
}

#[test]
fn a_deep_term_inside_deep_commands() {
    let term = format!("{}x{}", "1 + (".repeat(1_000), ")".repeat(1_000));
    let program = format!("x := 0; {}x := {term} {{x = 1000}}", "if x = 0 then ".repeat(1_000));
    for verb in ["step", "analyse", "verify"] {
        assert!(status(verb, &program).holds(), "{verb}");
    }
    assert_eq!(status("compare", &format!("{program}\n===\nx := 1000")), Status::Equivalent);
    let loops = format!("[x = 0] {}x := 1 [True]", "while x = 0 variant 1 - x do ".repeat(1_000));
    assert_ne!(status("verify", &loops), Status::Error);
}

#[test]
fn a_precondition_that_doubles_sixty_times() {
    let doubling = "x := x + x;".repeat(60);
    assert_eq!(status("verify", &format!("{{x > 0}} {doubling} {{x > 0}}")), Status::Proved);
    assert_eq!(status("verify", &format!("{{x >= 0}} {doubling} {{x > 0}}")), Status::Refuted);
    assert_eq!(status("verify", &format!("{{x > 0}} {doubling} {{x > 1}} skip {{x > 0}}")), Status::Unknown);
}

#[test]
fn integers_and_recursions_that_grow() {
    assert_eq!(status("evaluate", "x := 2; while True do x := x * x"), Status::OutOfFuel);
    assert_eq!(status("evaluate", "x := 2 ^ 1000000; x := x % 7"), Status::Done);
    let count = "function f(n) = if n = 0 then 0 else 1 + f(n - 1);";
    assert_eq!(status("evaluate", &format!("{count} x := f(999999)")), Status::Done);
    assert_eq!(status("evaluate", &format!("{count} x := f(-1)")), Status::OutOfFuel);
}
