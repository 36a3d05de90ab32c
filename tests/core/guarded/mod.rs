//! The language `guarded`.

mod limits;
mod properties;

use serde_json::Value;

use crate::support::{answer, complaints};

fn ask(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    crate::support::ask(verb, program, &[&[("lang", "guarded")], options].concat())
}

#[test]
fn mistakes_are_explained() {
    let programs = [
        "if x > 0 then skip fi",
        "if (x > 0) then skip fi",
        "if x > 0 -> skip else abort fi",
        "while x > 0 do skip od",
        "do x := 1 od",
        "do od",
        "do x > 0 -> od",
        "do x > 0 -> skip",
        "do x > 0 -> skip fi",
        "skip od",
        "if x > 0 -> skip; x < 0 -> skip fi",
        "if x > 0 -> y := 1\n   x < 0 -> y := 2 fi",
        "if x > 0 -> y > 0 -> skip fi",
        "if x -> skip fi",
        "if forall y. y > x -> skip fi",
        "if (x > 0 -> skip); skip fi",
        "skip [] x > 0 -> skip",
        "x := 1\ny := 2",
        "x := 1;; skip",
        "x = 1",
        "x, x := 1, 2",
        "x, y := 1",
    ];
    insta::assert_snapshot!(complaints("guarded", "evaluate", &programs));
}

#[test]
fn what_people_are_shown() {
    let maximum = "if x >= y -> z := x [] x <= y -> z := y fi, {x |-> 1, y |-> 1}";
    let shown = [
        ("evaluate", maximum),
        ("derive", "do 1 < 0 -> skip [] 2 < 0 -> abort od"),
        ("evaluate", "x := 0; if x > 0 -> skip fi"),
        ("compare", "x := 1\n===\nif true -> x := 1 [] true -> x := 2 [] true -> abort fi"),
    ];
    let shown = shown.map(|(verb, program)| {
        format!("> {verb} {program}\n{}", answer(verb, program, &[("lang", "guarded")]))
    });
    insta::assert_snapshot!(shown.join("\n"));
}
