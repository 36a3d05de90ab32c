//! What a student is told about a mistake.

use crate::support::complaints;

#[test]
fn mistakes_are_explained() {
    insta::assert_snapshot!(complaints(
        "stlc",
        "typecheck",
        &[
            r"\x:a x",
            r"\f:a -> . f",
            "let id = \\x. x\nid",
            "x [a]",
            "cast x",
            "cast x to a y",
            "x to a",
            "assume x : a; x : b |- x",
            r"assume x : a; let x = \y. y; x",
            r"\x. y",
            r"f = y; \y. f",
            r"\x:a => x",
            r"\x. x x",
            r"\x:a. x x",
            r"\x. x : a -> b",
            "f : a -> b, x : b |- f x",
            "f : a -> b, x : a |- (f x)[b]",
            "#system assignment\nx : a |- cast x to a",
            r"subtype a <: b; \x:a. x",
            "a <: b",
            "prove a, a -> b |- b",
            "unify {f(X, a) = Y -> b}",
            "{X |-> f(Y)}",
        ]
    ));
}
