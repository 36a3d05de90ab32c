//! Large and deep formulas: each is decided within the budget or refused, on a browser's stack.

use super::{field, verdict};
use crate::support::on_small_stack;

/// The precondition of `if x₁ > 0 then s := s + x₁ else s := s − x₁; …`, which doubles with each command.
fn successive_conditionals(count: usize, sum: &str, goal: &str) -> String {
    if count == 0 {
        return format!("{sum} {goal}");
    }
    let [yes, no] =
        ["+", "-"].map(|sign| successive_conditionals(count - 1, &format!("{sum} {sign} x{count}"), goal));
    format!("(x{count} > 0 => {yes}) /\\ (~(x{count} > 0) => {no})")
}

#[test]
fn a_dozen_successive_conditionals_are_decided() {
    assert_eq!(verdict(&successive_conditionals(12, "0", ">= 0")), "proved");
    assert_eq!(verdict(&successive_conditionals(12, "0", "> 0")), "refuted");
}

#[test]
fn irrelevant_disjunctions_are_not_multiplied_out() {
    let noise: String = (0..60).map(|at| format!("(a{at} = 1 \\/ a{at} = 2) => ")).collect();
    assert_eq!(verdict(&format!("{noise} (x = 1 \\/ x = 3) => (y = 1 \\/ y = 3) => x + y != 3")), "proved");
}

#[test]
fn a_chain_of_inequalities_is_followed() {
    let chain: String = (0..300).map(|at| format!("x{at} < x{} => ", at + 1)).collect();
    assert_eq!(verdict(&format!("{chain} x0 + 300 <= x300")), "proved");
    assert_eq!(verdict(&format!("{chain} x0 + 301 <= x300")), "refuted");
}

#[test]
fn definitions_that_double_are_shared_or_refused() {
    let doubling = |body: &str| -> String {
        let later =
            (1..=60).map(|at| format!("function f{at}(x) = {};", body.replace('f', &format!("f{}", at - 1))));
        later.fold("function f0(x) = x * x;".to_owned(), |all, one| all + &one)
    };
    assert_eq!(verdict(&(doubling("f(x) + f(x)") + "f60(x) >= 0")), "proved");
    assert_eq!(verdict(&(doubling("f(f(x))") + "f60(x) >= 0")), "unknown");
}

#[test]
fn huge_powers_are_refused() {
    assert_eq!(verdict("9 ^ 9 ^ 9 ^ 9 > x - x"), "unknown");
    assert_eq!(verdict("(a + b + c + d + e + f) ^ 60 >= 0"), "unknown");
    assert_eq!(field("evaluate", "9 ^ 9 ^ 9", &[], "status"), "out-of-fuel");
    assert_eq!(field("evaluate", "2 ^ 1000000 % 7", &[], "value"), "2");
}

#[test]
fn deep_formulas_fit_the_stack() {
    on_small_stack(|| {
        let nested = |open: &str, core: &str| format!("{}{core}{}", open.repeat(1_000), ")".repeat(1_000));
        let formulas = [
            nested("(1 + ", "x") + " > x",
            nested("abs(", "x") + " = x \\/ True",
            nested("(x > 0 <=> ", "True"),
            nested("(x > 0 => ", "x > -1"),
            "forall y. exists x. ".repeat(500) + "x > y",
            nested("(True /\\ ", "True"),
        ];
        for formula in &formulas {
            assert_eq!(verdict(formula), "proved", "{}", &formula[..30]);
            for (verb, options) in [
                ("derive", [("state", "x=1")]),
                ("derive", [("semantics", "natural-deduction")]),
                ("analyse", [("analysis", "variables")]),
                ("translate", [("to", "parenthesised")]),
                ("translate", [("to", "smt-lib")]),
            ] {
                let status =
                    crate::support::answer(verb, &format!("#lang arith\n{formula}"), &options).status();
                assert!(status.holds() || status == contractum::Status::Stuck, "{verb} {}", &formula[..30]);
            }
        }
    });
}

#[test]
fn the_prover_and_the_evaluator_do_not_call_each_other_for_ever() {
    on_small_stack(|| {
        let endless = "predicate P n = exists k. k > n /\\ P k; P 0";
        assert_eq!(verdict(endless), "unknown");
        assert_eq!(field("evaluate", endless, &[], "status"), "out-of-fuel");
    });
}

#[test]
fn the_search_pays_for_each_variable() {
    let sums: Vec<String> = (0..200)
        .map(|row| (0..200).map(|at| format!("x{row}_{at}")).collect::<Vec<_>>().join(" + "))
        .collect();
    assert_ne!(verdict(&format!("({}) > 0", sums.join(") + ("))), "proved");
}

/// These calls could not all wait at once, with a large integer each.
#[test]
fn a_call_in_tail_position_holds_steady() {
    let count = "function f(n, k) = if n = 0 then k % 7 else f(n - 1, k); f(20000, 2 ^ 200000)";
    assert_eq!(field("evaluate", count, &[], "value"), "4");
}
