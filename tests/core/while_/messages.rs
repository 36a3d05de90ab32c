//! What a student reads: errors, warnings, and why a proof fails.

use std::fmt::Write;

use super::{ask, text};
use crate::support::answer;

#[test]
fn errors_and_warnings() {
    let mut report = String::new();
    for program in [
        "x = 1",
        "x := 1\ny := 2",
        "x := y\nz := 2",
        "x := 1;; y := 2",
        "x := 2y",
        "x := ",
        "x := 1 +; skip",
        "x := y > 0",
        "x := f(1)",
        "x := max(1)",
        "x := if y > 0 then 1",
        "x++",
        "do := 1",
        "while x do skip",
        "while x > 0 x := 1",
        "while (x > 0) { x := x - 1 }",
        "while x > 0 do { x := x - 1 }",
        "while x > 0 do od",
        "while forall y. y > x do skip",
        "while x > 0 variant x variant y do skip",
        "if x > 0 skip",
        "if x > 0 then skip od",
        "if x > 0 then (skip; else skip)",
        "begin skip",
        "(skip",
        "{x > 0} {x > 1}",
        "{x > 0} skip [x > 0]",
        "[True] while x > 0 do skip [True]",
        "skip",
        "skip, {x |-> 1, x |-> 2}",
        "function f(n) = n + m; skip",
        "while x > 0 do x := x - 1; y := 1 {True}",
    ] {
        let result = ask("verify", program, &[]);
        let fault = result.get("diagnostics").map_or(&result["warnings"][0], |faults| &faults[0]);
        let (line, column) = (&fault["span"]["line"], &fault["span"]["column"]);
        writeln!(
            report,
            "{program}\n  {line}:{column} {}\n  help: {}\n",
            text(&fault["message"]),
            text(&fault["help"])
        )
        .unwrap();
    }
    insta::assert_snapshot!(report);
}

#[test]
fn explanations() {
    let mut report = String::new();
    for program in [
        "{x > 0} x := x - 1 {x >= 0 /\\ x > 0}",
        "{n >= 0} s := 0; i := 1; while i < n invariant 2*s = i*(i-1) /\\ i <= n+1 do (s := s+i; i := i+1) {2*s = n*(n+1)}",
        "{n >= 0} i := 0; while i < n invariant i < n do (i := i + 1) {i = n}",
        "{k = 7} while x > 0 do (x := x - 1) {k = 7}",
        "k := 7; while x > 0 invariant True do (x := x - 1); y := k {y = 7}",
        "{x > 0} y := x; {y > 1} y := y + 1 {y > 1}",
        "{x >= 0} while x < 9 invariant True variant x do (x := x + 1) {True}",
        "[True] while x > 0 variant x do (skip) [True]",
        "[True] while x > 0 variant x do (while y > 0 variant y do (y := y - 1; x := x - 1); x := x - 1) [True]",
        "[True] while x > 0 variant 9 do (while y > 0 variant y do (y := y - 1); x := x - 1) [True]",
        "function f(n) = f(n) + 1; x := f(0) {x = f(0) + 1}",
    ] {
        let printed = answer("verify", program, &[("lang", "while")]).to_string();
        let mut lines = printed.lines().map(str::trim);
        writeln!(report, "{program}\n  {}", lines.next().unwrap()).unwrap();
        lines.filter(|line| line.starts_with("--")).for_each(|line| writeln!(report, "  {line}").unwrap());
        report.push('\n');
    }
    insta::assert_snapshot!(report);
}
