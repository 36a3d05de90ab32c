//! The language `concurrent`.

mod properties;

use contractum::Status;

use crate::support::{answer, complaints, on_small_stack};

const LANG: [(&str, &str); 1] = [("lang", "concurrent")];

#[test]
fn mistakes_are_explained() {
    let programs = [
        "while x = 0 || y = 0 do skip",
        "await x = 0 || y = 0 then skip",
        "await (x = 0 || y = 0)",
        "skip ||",
        "|| skip",
        "while x > 0 do skip || skip od",
        "await x > 0 then (skip || skip)",
        "atomic x := 1; await x = 2",
        "await x > 0 then skip end",
        "await x > 0 skip",
        "atomic { x := 1 }",
        "{x = 0} skip {x = 0}",
        "while x > 0 invariant x >= 0 do skip",
    ];
    insta::assert_snapshot!(complaints("concurrent", "evaluate", &programs));
}

#[test]
fn what_people_are_shown() {
    let shown = [
        ("evaluate", "x := 0; (x := 1 || if x = 0 then y := 1 || await x = 0 then z := 1)"),
        ("evaluate", "await false || y := x"),
        ("derive", "await true then (x := 1; y := x)"),
        ("compare", "x := 0; (x := x + 2 || y := x)\n===\nx := 0; (x := x + 1; x := x + 1 || y := x)"),
    ];
    let shown = shown.map(|(verb, program)| format!("> {verb} {program}\n{}", answer(verb, program, &LANG)));
    insta::assert_snapshot!(shown.join("\n"));
}

#[test]
fn many_threads_and_deep_ones_get_an_answer() {
    let status = |verb, program: &str| on_small_stack(|| answer(verb, program, &LANG).status());
    let many = format!("{}x := 1", "await false || ".repeat(10_000));
    assert_eq!(status("evaluate", &many), Status::Stuck);
    let deep = format!("{}skip{}", "(".repeat(1_000), " || await false)".repeat(1_000));
    assert_eq!(status("derive", &deep), Status::Stuck);
    let long = format!("x := 0; atomic ({})", "x := x + 1;".repeat(10_000));
    assert_eq!(status("evaluate", &long), Status::Done);
}
