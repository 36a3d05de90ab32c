//! What a student is told.

use crate::support::{answer, complaints};

#[test]
fn mistakes_are_explained() {
    let programs = [
        "",
        "let f x = x + 1;",
        "let f x = x + 1\nlet g y = y;\ng 2",
        "f x = x + 1; f 2",
        "let Square x = x * x; 1",
        "let rec len [] = 0 | len (x:xs) = 1; len",
        "let f 0 = 1 | f a b = 2; f",
        "let f x | x > 0 = 1; f",
        "let x = 1 and y = 2 in x",
        "case [1] of [] -> 0",
        "if true then 1",
        "fun x : int -> x",
        "fun (x, x) -> x",
        "map (+1) [1..5]",
        "(&&) true false",
        "1 < 2 < 3",
        "(1 + 2",
        "(* 1",
        "\"hello\"",
        "type t = A | A; A",
        "type t = int; 1",
        "type t = A of 'a; 1",
        "([] : list)",
    ];
    insta::assert_snapshot!(complaints("fun", "typecheck", &programs));
}

#[test]
fn type_errors_are_explained() {
    let programs = [
        "let fact n = n * fact (n - 1); fact",
        "Some 1",
        "[1, true]",
        "true = true",
        "let f x = x; f -1",
        "3 4",
        r"\x. x x",
        r"\p. p.1",
        "(1, 2).3",
        "if 1 then 2 else 3",
        "if true then 2 else []",
        "fun f -> (f 1, f true)",
        "match [1] with [true] -> 1",
        "match [1] with [] -> 0 | x :: r -> true",
        "type t = A of int * int; function A x y -> x",
        "let rec even n = odd (n - 1) and odd n = even true; even",
        "let f x : bool = x + 1; f",
    ];
    insta::assert_snapshot!(complaints("fun", "typecheck", &programs));
}

#[test]
fn answers_are_shown() {
    let asked = [
        ("typecheck", "call-by-value", "let id x = x; let f = fun y -> y in (id 1, f true)"),
        ("typecheck", "call-by-value", "let f l = match l with [] -> 0 | x :: r -> x > 0; f"),
        ("evaluate", "call-by-need", "let x = 10 * 10 in (x * x, 1 / 0)"),
        ("evaluate", "call-by-value", "head (tail [1])"),
        ("trace", "call-by-name", "let rec ones = 1 :: ones; take 1 ones"),
    ];
    let shown = asked.map(|(verb, strategy, program)| {
        format!("> {program}\n{}", answer(verb, program, &[("lang", "fun"), ("strategy", strategy)]))
    });
    insta::assert_snapshot!(shown.join("\n"));
}
