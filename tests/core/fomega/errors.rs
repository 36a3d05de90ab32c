//! What a student is told about a mistake.

use crate::support::complaints;

#[test]
fn mistakes_are_explained() {
    let programs = [
        r"\F:* -> . x",
        r"\x:F A. x",
        r"F : * -> * |- \x:F. x",
        r"F : * -> * |- \x:A -> F. x",
        "assume F : * -> *; type F F",
        r"type \X. X : *",
        r"(\F:* -> *. 0) [A]",
        "F : * -> *, F : * |- x",
        "a : A |- cast a",
        "a : A |- cast a to A b to A",
        r"type K = \X Y. X; a : A |- cast a to K B A",
        "#system casts\ntype Id = \\X. X; f : Id (A -> A), a : A |- f a",
        "#system casts\ntype Id = \\X. X; f : A -> A, a : Id A |- f a",
    ];
    insta::assert_snapshot!(complaints("fomega", "typecheck", &programs));
}
