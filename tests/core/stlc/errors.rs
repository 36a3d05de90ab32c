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
            "a <: b",
            "prove a, a -> b |- b",
            "unify {f(X, a) = Y -> b}",
            "{X |-> f(Y)}",
            "#system checking\n\\x. x",
            "#system checking\n\\x. x : a",
            "#system checking\n\\x:b. x : a -> a",
            "#system checking\nf : a -> a |- \\x. f x : a -> a",
            "#system checking\nx : a |- cast x from a : b",
            "#system computation\n\\x. x",
            "#system computation\n\\x:'a. x",
            "#system computation\nsubtype a <: b; f : b -> b, x : a |- f x",
            "subtype a <: b; f : (b -> b) -> b, g : a -> a |- f g",
            "subtype a <: b; x : b |- cast x to a",
            r"subtype b <: b -> b; \x:b. x x",
            r"subtype b <: b -> b; \x. x",
        ]
    ));
}
