//! Long, wide, deep and explosive programs get an answer.

use contractum::Status;

use crate::support::{answer, on_small_stack};

fn status(verb: &str, program: &str) -> Status {
    on_small_stack(|| answer(verb, program, &[("lang", "guarded")]).status())
}

#[test]
fn ten_thousand_statements_or_guards() {
    assert_eq!(status("evaluate", &format!("x := 0;{}", "x := x + 1;".repeat(10_000))), Status::Done);
    let guards = format!("x := 0; do {} x = 0 -> x := 1 od", "x < 0 -> abort []".repeat(10_000));
    assert_eq!(status("explore", &guards), Status::Complete);
}

#[test]
fn a_thousand_levels() {
    let nested = |depth| format!("{}skip{}", "if true -> ".repeat(depth), " fi".repeat(depth));
    assert_eq!(status("step", &nested(1_000)), Status::Ok);
    assert_eq!(status("step", &nested(100_000)), Status::Error);
    let sets = format!("{}true -> skip{}", "(".repeat(1_000), " [] false -> skip)".repeat(1_000));
    assert_eq!(status("derive", &sets), Status::Done);
}

#[test]
fn squaring_in_a_loop() {
    assert_eq!(status("evaluate", "x := 2; do true -> x := x * x od"), Status::OutOfFuel);
}

#[test]
fn a_long_guard_inside_many_sets_is_read_once() {
    let guard = format!("f(1{}) = 0", ", 1".repeat(20_000));
    let sets = format!("{}{guard} -> skip{}", "(".repeat(1_000), " [] true -> skip)".repeat(1_000));
    assert_eq!(status("typecheck", &sets), Status::Error);
}

#[test]
fn many_copies_of_a_large_integer_are_refused() {
    let names: Vec<String> = (0..20_000).map(|index| format!("x{index}")).collect();
    let program = format!("y := 2 ^ 1000000; {} := y{}", names.join(", "), ", y".repeat(names.len() - 1));
    assert_eq!(status("evaluate", &program), Status::OutOfFuel);
}
