//! Combinators.

mod properties;

use serde_json::Value;

use crate::support::{answer, complaints, on_small_stack};

fn ask(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    crate::support::ask(verb, program, &[&[("lang", "ski")], options].concat())
}

#[test]
fn mistakes_are_explained() {
    insta::assert_snapshot!(complaints(
        "ski",
        "evaluate",
        &[
            "S (K",
            "S K 2",
            "K(a, b)",
            "[x] x",
            r"\* (x x)",
            r"\* x y. x",
            "let a = K in a",
            "S x y z = x z (y z)\nS",
            "w = S w; w",
        ]
    ));
}

#[test]
fn the_clauses_are_shown_one_at_a_time() {
    insta::assert_snapshot!(answer("evaluate", r"\x y. y x", &[("lang", "ski")]));
}

#[test]
fn deep_programs_work_on_a_small_stack() {
    let brackets = format!("{}x{}", "I (".repeat(1_000), ")".repeat(1_000));
    let binders = format!(r"(\y. {}y) x{}", r"\z. ".repeat(100_000), " a".repeat(100_000));
    for strategy in ["normal-order", "applicative", "call-by-name"] {
        for program in [&brackets, &binders] {
            assert_eq!(on_small_stack(|| ask("evaluate", program, &[("strategy", strategy)]))["term"], "x");
        }
    }
}

#[test]
fn what_doubles_sixty_times_is_stopped() {
    let definitions: String = (0..60).map(|n| format!("a{} = a{n} a{n}\n", n + 1)).collect();
    assert_eq!(ask("evaluate", &format!("{definitions}a60"), &[])["status"], "error");
    let variables: String = (0..200).map(|n| format!(" x{n}")).collect();
    assert_eq!(ask("evaluate", &format!(r"\{variables}. {variables}"), &[])["status"], "error");
    let copying = format!("{}x{}", "S I I (".repeat(60), ")".repeat(60));
    assert_eq!(ask("evaluate", &copying, &[])["status"], "out-of-fuel");
}

/// It makes many times as many cells as fit between two collections.
#[test]
fn collecting_garbage_keeps_what_is_still_needed() {
    let program = r"two = \f x. f (f x); big = two two two two; f (g a b) (big I x) (big (K I y) (g a b))";
    assert_eq!(ask("evaluate", program, &[])["term"], "f (g a b) x (g a b)");
}
