//! What a student is told about a mistake.

use crate::support::complaints;

#[test]
fn mistakes_are_explained() {
    let programs = [
        r"\x. x",
        r"\X. \x:X. y",
        r"\X. (\Y. \y:Y. y) X",
        r"/\x:A. x",
        r"\x:forall X X -> X. x",
        r"\x:<A. x",
        r"\x:A > B. x",
        r"y : A |- (\X. \x:X. x) y",
        r"(\x:A. x) [A]",
        r"(\f:A -> A. f) (\X. \x:X. x)",
        r"f : A -> B, b : B |- f b",
        r"x : X |- \X. x : forall X. X",
        r"type list A = A -> A; \x:list. x",
        r"\x:F A. x",
        r"\x:(\X. X) A. x",
        r"assume x : A; let x = 0; x",
        "100001",
    ];
    insta::assert_snapshot!(complaints("systemf", "typecheck", &programs));
}
