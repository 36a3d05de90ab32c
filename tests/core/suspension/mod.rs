//! The suspension notation.

mod limits;
mod model;
mod properties;

use serde_json::Value;

use crate::support::{answer, complaints};

const SYSTEMS: [&str; 7] = ["eager", "reading", "full", "simple", "closed", "annotated", "procedure"];

fn ask(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    crate::support::ask(verb, program, &[&[("lang", "suspension")], options].concat())
}

#[test]
fn mistakes_are_explained() {
    insta::assert_snapshot!(complaints(
        "suspension",
        "evaluate",
        &[
            "",
            r"\",
            r"\ 1",
            r"\ #1 2",
            r"\ #0",
            r"(\ #1",
            r"\ #1) a",
            r"id = \ #1; id",
            r"let id = \ #1",
            "f nil",
            "[a, 0, 0, nil]",
            "[[a, 0, nil]]",
            "[[a, #1, 0, nil]]",
            "[[#1, 1, 0, (a, 0)]]",
            "[[#1, 1, 0, a :: nil]]",
            "[[#1, 1, 0, (a) :: nil]]",
            "[[#1, 2, 0, (a, 0) :: nil]]",
            "[[#1, 1, 0, @0 :: nil]]",
            "[[#1, 2, 1, (a, 0) :: (b, 1) :: nil]]",
            "[[#1, 2, 1, @0 :: @0 :: nil]]_o",
            "[[#1, 0, 0, {{nil, 0, 1, nil}}]]",
            "[[#1, 1, 1, <<@0, 0, 0, nil>> :: nil]]",
            "#semantics simple\n[[#1, 0, 0, {{nil, 0, 0, nil}}]]",
            r"\x. [[x, 0, 1, nil]]",
            r"\ \_c #2",
            r"(a)_c",
            r"(\_c #1)_o",
            "#semantics procedure\n#beta off\na",
        ]
    ));
}

#[test]
fn a_comparison_shows_what_it_never_opened() {
    let programs = "(\\x. f (g x a) (x x)) h\n===\n(\\x. f (g x b) (x x)) h";
    insta::assert_snapshot!(answer("compare", programs, &[("lang", "suspension"), ("by", "beta")]));
}
