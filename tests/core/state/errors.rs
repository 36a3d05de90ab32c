//! The mistakes that students make, and what they are told.

use crate::support::complaints;

#[test]
fn faulty_programs_are_explained() {
    let programs = [
        "",
        "let a = 1;",
        "let x = 0 in x := 1; x",
        "let x = 0 in begin x := 1; x; end",
        "let x = 0 in begin x := 1 x := 2 end",
        "let x = 0 in begin x := 1; x",
        "begin 1 result 2 end",
        "begin if true then 1; else 2 end",
        "begin if true then 1; 2 else 3 end",
        "if true 1 else 2",
        "let f x = x in f 1",
        r"let rec f = \x. f x in f 1",
        r"letrec f = \x. f x; f 1",
        "let x = 0; x := 1",
        "var x; x",
        r"\x -> x",
        r"\x_λ. x := 1",
        "x := 1",
        "let i = 0 in while i < 3 do i := i + 1",
        "1 < 2 < 3",
        r"\x. -x",
        "-1 2",
        "6 / 2",
        "(1 + 2",
        "1 + 2)",
        "(1 + 1)^l",
        "0^l + 1^l",
        "succ @^l",
        r"\x. (\y. x)^l",
        "sigma 0. 1",
        "succ []",
        "#semantics lambda-v\nletrec f = 0 in f",
    ];
    insta::assert_snapshot!(complaints("state", "evaluate", &programs));
}

#[test]
fn faulty_comparisons_are_explained() {
    let programs = [
        "#by lambda-v\n0\n===\n0^l",
        "x_λ\n===\nx := 1",
        "#by operational\n#context succ 1\n0\n===\n1",
        "#by operational\n#context let !x = 0 in []\nx\n===\n1",
    ];
    insta::assert_snapshot!(complaints("state", "compare", &programs));
}
