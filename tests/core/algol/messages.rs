//! What a student is told: about a mistake, and about a triple or a pair of phrases.

use crate::support::{answer, complaints};

/// Each program with what a person is shown.
pub fn transcripts(lang: &str, questions: &[(&str, &str)]) -> String {
    let transcript = |(verb, program): &(&str, &str)| {
        format!("> {verb}: {program}\n{}", answer(verb, program, &[("lang", lang)]))
    };
    questions.iter().map(transcript).collect::<Vec<_>>().join("\n")
}

#[test]
fn mistakes_are_explained() {
    insta::assert_snapshot!(complaints(
        "algol",
        "evaluate",
        &[
            "new x := 0 in x := x + 1; !x",
            "new x := 0 in x = 1; !x",
            "new x := 0 in !x := 1",
            "new x := 0 in x := 1 x := 2",
            "let twice c = c; c; twice skip",
            "let twice c = c; c; let y = 1; y",
            "let f n = if n then n * f (n - 1) else 1; f 3",
            "let f(x, y) = x + y; f 1 2",
            "let f x y = x + y; f(1, 2)",
            "let f x = x;",
            "new x := 0 in while !x < 3 do x := !x + 1 od",
            "new x := 0 in while !x do { x := 1 }",
            "new x := 0 in if !x then x := 1; else x := 2",
            "new x in x := 1",
            "new in := 0 in 1",
            "if 1 then 2",
            "if0 1 then 2 else 3",
            "1 + if 1 then 2 else 3",
            "1 < 2 < 3",
            "6 / 2",
            "(- 1 + 2)",
            "(1 + 2",
            "begin skip; skip",
            "(begin skip)",
            "while 1 do 2",
            r"\x. x x",
            r"\x: bool. x",
            r"new x := 0 in \y. !x",
            "#abbreviations off\n(skip; (+ 1)) 2",
            "#semantics cek\n\\x. x",
            "#strategy two-phase\n#calculus rho\n1",
            "{x = } skip {true}",
            "{x = 1} skip",
            "x := 1 {x = 1}",
        ]
    ));
}

#[test]
fn answers_are_explained() {
    insta::assert_snapshot!(transcripts(
        "algol",
        &[
            ("typecheck", r"\x. new(y, 0).x"),
            ("verify", "{n >= 0} i := 0; while !i < !n invariant i >= 0 do i := !i + 1 {i = n}"),
            ("verify", "{n = 0} while !i < !n invariant i <= n do i := !i + 2 {i = n}"),
            (
                "verify",
                "{true} r := (new r := 2 in (if !x then skip else while !r do r := !r - 1); !r) {r >= 0}"
            ),
            ("verify", "let p c = while !x invariant c = 1 do c; {true} p skip {true}"),
            ("compare", "\\n. n + n\n===\n\\n. 2 * n"),
            ("compare", "\\n. n + 0\n===\n\\n. n"),
            ("compare", "#by prefix\n1 + 2\n===\n1 + Omega"),
            ("trace", "#semantics coroutines\nnew x := 1 in (\\v. !v) x"),
        ]
    ));
}
