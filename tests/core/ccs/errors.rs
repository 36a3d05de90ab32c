//! What is said about mistakes, and about differences.

use crate::support::{answer, complaints};

#[test]
fn mistakes_are_explained() {
    let programs = [
        "",
        "a.",
        "a b",
        "A.b",
        "A = a.A\nB = b.B",
        "p = a.p;",
        "a.B",
        "A = A + a;",
        "A = a; A = b;",
        "'tau.0",
        "new 'a a.0",
        "0 \\ L",
        "0[b/a, c/a]",
        "a || b",
        "* 1) a comment\na.(b + c",
        "a.0",
        "#formula <a>\na.0",
        "#formula <a tt\na.0",
    ];
    insta::assert_snapshot!(complaints("ccs", "verify", &programs));
}

#[test]
fn comparisons_are_explained() {
    let explained = |(by, source): (&str, &str)| {
        format!("> {by}: {source}\n{}", answer("compare", source, &[("lang", "ccs"), ("by", by)]))
    };
    let comparisons = [
        ("simulation", "a.(b + c)\n===\na.b + a.c"),
        ("simulation", "a.b + a.c\n===\na.(b + c)"),
        ("weak-bisimulation", "a + tau.b\n===\na + b"),
        ("weak-traces", "a.tau.b\n===\na.(b + tau.b.c)"),
    ];
    insta::assert_snapshot!(comparisons.map(explained).join("\n"));
}
