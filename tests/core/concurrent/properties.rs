//! Properties of random programs.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use crate::support::{self, alpha_equal, seeded};
use crate::while_::generate::{command, formula, term};

const STATE: (&str, &str) = ("state", "x=0, y=1, z=2, x2=2, y2=1, z2=0");

fn explore(program: &str) -> Value {
    let graph = support::ask("explore", program, &[("lang", "concurrent"), ("max-nodes", "50000"), STATE]);
    assert_eq!(graph["status"], "complete", "{program}");
    graph
}

fn final_states(program: &str) -> BTreeSet<String> {
    let finals: Vec<String> = serde_json::from_value(explore(program)["finals"].take()).unwrap();
    finals.into_iter().filter(|node| node.starts_with('{')).collect()
}

/// A command that may be the body of an `await`. Values stay within 0 to 2, so every graph is finite.
fn simple() -> impl Strategy<Value = String> {
    let assignment =
        (select(&["x", "y", "z"][..]), term()).prop_map(|(name, term)| format!("{name} := {term} % 3"));
    assignment.prop_recursive(2, 3, 2, |inner| {
        (any::<bool>(), formula(), inner.clone(), inner).prop_map(|(branches, b, c, d)| match branches {
            true => format!("if {b} then ({c}) else ({d})"),
            false => format!("({c}); ({d})"),
        })
    })
}

fn thread() -> impl Strategy<Value = String> {
    (0..6, formula(), simple(), simple()).prop_map(|(form, b, c, d)| match form {
        0 => format!("await {b} then ({c})"),
        1 => format!("while {b} do ({c})"),
        2 => format!("(atomic ({c}) || await {b}); {d}"),
        _ => c,
    })
}

#[test]
fn two_threads_of_n_assignments_have_2n_choose_n_interleavings() {
    let mut binomial: u128 = 1;
    for n in 1..=40 {
        binomial = binomial * (4 * n - 2) / n;
        let [one, other] = ["x := 1;", "y := 1;"].map(|assignment| assignment.repeat(n as usize));
        if n < 6 || n == 40 {
            assert_eq!(explore(&format!("{one} || {other}"))["pathCount"], binomial.to_string());
        }
    }
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn without_threads_the_steps_are_those_of_while(program in command()) {
        let [one, other] =
            ["while", "concurrent"].map(|lang| support::ask("trace", &program, &[("lang", lang), ("fuel", "15"), STATE]));
        prop_assert_eq!(one, other);
    }

    #[test]
    fn parallel_composition_is_commutative_and_associative(c in thread(), d in thread(), e in simple()) {
        prop_assert_eq!(final_states(&format!("{c} || {d}")), final_states(&format!("{d} || {c}")));
        prop_assert_eq!(final_states(&format!("({c} || {d}) || {e}")), final_states(&format!("{c} || {d} || {e}")));
    }

    #[test]
    fn a_sequence_is_one_of_the_interleavings(c in thread(), d in thread()) {
        let [in_turn, together] = [format!("({c}); ({d})"), format!("{c} || {d}")].map(|text| final_states(&text));
        prop_assert!(in_turn.is_subset(&together));
    }

    #[test]
    fn atomic_adds_no_final_state(c in simple(), d in thread()) {
        let [atomic, plain] = [format!("atomic ({c}) || {d}"), format!("{c} || {d}")].map(|text| final_states(&text));
        prop_assert!(atomic.is_subset(&plain));
    }

    #[test]
    fn threads_that_share_no_variables_are_confluent(c in simple(), b in formula(), d in simple()) {
        let apart = format!("while {b} do ({d})").replace('x', "x2").replace('y', "y2").replace('z', "z2");
        prop_assert_eq!(&explore(&format!("{c} || {apart}"))["confluent"], true);
    }

    #[test]
    fn what_is_printed_parses_again(c in thread(), d in thread(), e in thread(), ascii in select(&["on", "off"][..])) {
        let program = format!("(({c} || {d}) || {e}); {c} || while true do ({d} || {e})");
        let printed = support::ask("step", &program, &[("lang", "concurrent"), ("ascii", ascii)]);
        prop_assert!(alpha_equal("concurrent", &program, printed["term"].as_str().unwrap()));
    }
}
