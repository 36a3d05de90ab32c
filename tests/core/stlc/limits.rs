//! Terms and types that are deep or huge, on a stack as small as a browser's.

use contractum::Status;

use crate::support::{answer, on_small_stack};

/// The status and the type. The derivation is too deep to read as a `Value`.
fn typecheck(program: &str) -> (Status, Option<String>) {
    on_small_stack(|| {
        let answer = answer("typecheck", program, &[("lang", "stlc")]);
        (answer.status(), answer.get("type"))
    })
}

#[test]
fn a_thousand_brackets_work() {
    let (open, close) = ("(".repeat(1_000), ")".repeat(1_000));
    let program = format!(r"\f:a -> a. \x:{open}a{close}. {}x{close}", "f (".repeat(1_000));
    assert_eq!(typecheck(&program), (Status::Typed, Some("(a → a) → a → a".into())));
}

#[test]
fn a_hundred_thousand_binders_work() {
    let expected = format!("{}a", "a → ".repeat(100_000));
    assert_eq!(typecheck(&format!("{}x", r"\x:a. ".repeat(100_000))), (Status::Typed, Some(expected)));
}

#[test]
fn types_that_double_sixty_times_are_unified() {
    let doubled = format!("{}x{}", "pair (".repeat(60), ")".repeat(60));
    let program = format!(
        r"let pair = \x f. f x x; \x:a. (\same. (\u v. x) (same ({doubled})) (same ({doubled}))) \y. y"
    );
    assert_eq!(typecheck(&program), (Status::Typed, Some("a → a".into())));
    assert_eq!(typecheck(&format!(r"let pair = \x f. f x x; \x. {doubled}")), (Status::Typed, None));
}

fn status(verb: &str, program: &str) -> Status {
    on_small_stack(|| answer(verb, program, &[("lang", "stlc")]).status())
}

#[test]
fn a_long_chain_of_implications_is_proved() {
    let links: String = (0..10_000).map(|link| format!(", a{link} -> a{}", link + 1)).collect();
    assert_eq!(status("verify", &format!("prove a0{links} |- a10000")), Status::Proved);
}

#[test]
fn a_search_does_not_try_every_order_of_its_failures() {
    let links: Vec<String> = (0..900).map(|pair| format!("a{} -> a{}", pair / 30, pair % 30)).collect();
    assert_eq!(status("verify", &format!("prove {} |- a0", links.join(", "))), Status::Refuted);
}

#[test]
fn subtypes_that_double_sixty_times_are_compared() {
    let doubled: String =
        (0..60).map(|level| format!("type T{} = T{level} -> T{level};", level + 1)).collect();
    assert_eq!(status("verify", &format!("subtype a <: b; {doubled} T60 -> a <: T60 -> b")), Status::Proved);
}

#[test]
fn a_thousand_function_symbols_are_unified() {
    let nested = |leaf| format!("{}{leaf}{}", "f(".repeat(1_000), ")".repeat(1_000));
    assert_eq!(status("evaluate", &format!("unify {} = {}", nested("X"), nested("a"))), Status::Done);
}
