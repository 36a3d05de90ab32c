//! What a student is told about a mistake.

use crate::support::complaints;

#[test]
fn mistakes_are_explained() {
    insta::assert_snapshot!(complaints(
        "lambda",
        "evaluate",
        &[
            "",
            r"\x.",
            r"\. x",
            r"\x (x x)",
            r"\lambda. x",
            r"\x:a. x",
            r"/x. x",
            r"(\x. x",
            r"f x. x",
            "f(a, b, c)",
            "2 + 3",
            "()",
            "[a, ]",
            "[a/b c]d",
            "[a/b]",
            r"id = \x. x",
            r"id = ; id",
            r"a = b in a",
            r"\x. let y = x",
            "let in x",
            r"f (x = y)",
            "a; b",
            "twice = compose f f; f = I; twice",
            "100001",
            "#read [number]\n1",
            "#variables letters\nis-one",
        ]
    ));
}
