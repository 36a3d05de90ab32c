//! The metatheory, on random programs, and the machine against the stepper.

use proptest::prelude::*;
use serde_json::Value;

use super::generate::{Freedom, TREE, pure_terms, terms};
use super::{STRATEGIES, run};
use crate::support::{answer, ask, files_in, seeded};

const FUEL: (&str, &str) = ("fuel", "300");

fn under(strategy: &str, verb: &str, term: &str, options: &[(&str, &str)]) -> Value {
    run(verb, &format!("{TREE}{term}"), &[&[("strategy", strategy)], options].concat())
}

fn type_of(term: &str) -> Value {
    run("typecheck", &format!("{TREE}{term}"), &[])["type"].clone()
}

fn are_alike(one: &str, other: &str) -> bool {
    run("compare", &format!("{TREE}{one}\n===\n{other}"), &[])["status"] == "equivalent"
}

fn stepped() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&STRATEGIES[..2])
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn steps_keep_the_type(term in terms(Freedom::Typed), strategy in stepped()) {
        let (assigned, trace) = (type_of(&term), under(strategy, "trace", &term, &[("fuel", "12")]));
        prop_assert!(assigned.is_string());
        for step in trace["steps"].as_array().unwrap() {
            prop_assert_eq!(&type_of(step["term"].as_str().unwrap()), &assigned);
        }
    }

    #[test]
    fn a_typed_term_is_stuck_only_at_a_missing_arm_or_a_zero_divisor(term in terms(Freedom::Careless), strategy in stepped()) {
        let program = format!("{TREE}{term}");
        let options = [("lang", "fun"), ("strategy", strategy), FUEL];
        let answer = answer("evaluate", &program, &options);
        let (said, is_typed) = (answer.to_string(), answer.get::<String>("type").is_some());
        if is_typed && said.starts_with("Stuck") {
            prop_assert!(said.contains("No arm") || said.contains("by zero"), "{said}");
        }
    }

    #[test]
    fn a_match_with_no_warning_always_has_an_arm(term in terms(Freedom::Finite)) {
        let answer = answer("evaluate", &format!("{TREE}{term}"), &[("lang", "fun")]);
        prop_assert!(!answer.to_string().contains("No arm") || !answer.get::<Vec<Value>>("warnings").unwrap().is_empty());
    }

    #[test]
    fn by_name_reads_as_by_value_where_that_ends(term in terms(Freedom::Typed)) {
        let by_value = under(STRATEGIES[0], "evaluate", &term, &[FUEL]);
        if by_value["status"] == "done" {
            let by_name = under(STRATEGIES[1], "evaluate", &term, &[("take", "1000")]);
            prop_assert_eq!(&by_name["value"], &by_value["value"]);
        }
    }

    #[test]
    fn by_need_reads_as_by_name_in_no_more_work(term in terms(Freedom::Careless)) {
        let options = [("fuel", "5000"), ("take", "3")];
        let [by_name, by_need] = [1, 2].map(|index| under(STRATEGIES[index], "evaluate", &term, &options));
        if by_name["status"] == "done" || by_name["status"] == "stuck" {
            prop_assert_eq!(&by_need["status"], &by_name["status"]);
            prop_assert!(by_need["count"].as_u64() <= by_name["count"].as_u64());
            prop_assert_eq!(&by_need["value"], &by_name["value"]);
        }
    }

    #[test]
    fn evaluate_is_trace(term in terms(Freedom::Careless), strategy in stepped(), fuel in prop_oneof![0..12u32, Just(100)]) {
        let fuel = fuel.to_string();
        let [evaluated, traced] = ["evaluate", "trace"].map(|verb| under(strategy, verb, &term, &[("fuel", &fuel)]));
        for field in ["status", "value", "type"] {
            prop_assert_eq!(&evaluated[field], &traced[field]);
        }
        prop_assert!(traced["status"] == "diverges" || evaluated["count"] == traced["count"]);
        prop_assert!(are_alike(evaluated["term"].as_str().unwrap(), traced["term"].as_str().unwrap()));
    }

    #[test]
    fn without_rec_a_typed_program_ends(term in terms(Freedom::Finite), strategy in prop::sample::select(&STRATEGIES[..])) {
        let status = under(strategy, "evaluate", &term, &[])["status"].clone();
        prop_assert!(status == "done" || status == "stuck");
    }

    #[test]
    fn a_pure_term_has_its_simple_type(term in pure_terms()) {
        let (ours, simple) = (run("typecheck", &term, &[]), ask("typecheck", &term, &[("lang", "stlc")]));
        prop_assert_eq!((&ours["status"], &ours["type"]), (&simple["status"], &simple["type"]));
    }

    #[test]
    fn what_is_printed_parses_again(term in terms(Freedom::Careless), ascii in prop::sample::select(&["on", "off"][..])) {
        let printed = under(STRATEGIES[0], "step", &term, &[("ascii", ascii)]);
        prop_assert!(are_alike(&term, printed["term"].as_str().unwrap()));
    }
}

/// Definitions, the prelude and mutual recursion, which random terms do not have.
#[test]
fn evaluate_is_trace_on_the_gallery() {
    for path in files_in("www/examples/fun") {
        let program = std::fs::read_to_string(&path).unwrap();
        for strategy in &STRATEGIES[..2] {
            let options = [("strategy", *strategy), ("fuel", "160")];
            let [evaluated, traced] = ["evaluate", "trace"].map(|verb| run(verb, &program, &options));
            for field in ["status", "value", "term"] {
                assert_eq!(evaluated[field], traced[field], "{}", path.display());
            }
        }
    }
}
