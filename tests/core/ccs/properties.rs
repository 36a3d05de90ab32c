//! The rules and relations against the model, and the laws of the calculus.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::model::{Process, label, process};
use crate::support::{alpha_equal, ask, seeded};

fn compare(by: &str, first: impl ToString, second: impl ToString) -> Value {
    let source = [first.to_string(), second.to_string()].join("\n===\n");
    ask("compare", &source, &[("lang", "ccs"), ("by", by)])
}

fn related(by: &str, first: impl ToString, second: impl ToString) -> bool {
    let result = compare(by, first, second);
    assert!(result["status"] == "equivalent" || result["status"] == "different", "{result}");
    result["status"] == "equivalent"
}

/// Definitions of `S0` to `S4`: any small transition system, cycles included.
fn definitions() -> impl Strategy<Value = String> {
    let summand = (prop::sample::select(&["a", "a", "b", "tau"][..]), 0..5);
    let body = prop::collection::vec(summand.prop_map(|(label, next)| format!("{label}.S{next} + ")), 0..4);
    prop::collection::vec(body, 5).prop_map(|bodies| {
        bodies.iter().enumerate().map(|(state, body)| format!("S{state} = {}0;", body.concat())).collect()
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn steps_follow_the_rules(p in process(), ascii in prop::sample::select(&["on", "off"][..])) {
        let result = ask("step", &p.to_string(), &[("lang", "ccs"), ("ascii", ascii)]);
        let (found, wanted) = (result["steps"].as_array().unwrap(), p.steps());
        prop_assert_eq!(found.len(), wanted.len());
        for (step, (label, next)) in found.iter().zip(wanted) {
            let term = step["term"].as_str().unwrap();
            prop_assert_eq!(&step["label"], label);
            prop_assert!(alpha_equal("ccs", term, &next.to_string()));
            prop_assert!(step["derivation"]["conclusion"].as_str().unwrap().ends_with(term));
        }
    }

    #[test]
    fn relations_are_as_defined(p in process(), q in process(), shared in process()) {
        let sum = |own| Process::Sum(Box::new(own), shared.clone().into());
        let (p, q) = (sum(p), sum(q));
        prop_assert_eq!(related("simulation", &p, &q), p.is_simulated(&q));
        for (is_weak, prefix) in [(false, ""), (true, "weak-")] {
            prop_assert_eq!(related(&format!("{prefix}bisimulation"), &p, &q), p.is_bisimilar(&q, is_weak));
            let (own, other) = (p.traces(is_weak), q.traces(is_weak));
            let least = own.symmetric_difference(&other).min_by_key(|trace| (trace.len(), *trace));
            let result = compare(&format!("{prefix}traces"), &p, &q);
            prop_assert_eq!(&result["witness"], &json!(least.map(|trace| trace.join(" "))));
            prop_assert_eq!(&result["side"], &json!(least.map(|trace| if own.contains(trace) { "first" } else { "second" })));
        }
    }

    #[test]
    fn witnesses_separate_and_relations_imply_each_other(definitions in definitions()) {
        let [p, q] = ["S0", "S1"].map(|start| format!("{definitions} {start}"));
        for by in ["bisimulation", "simulation", "weak-bisimulation"] {
            let result = compare(by, &p, &q);
            prop_assert_eq!(result["witness"].is_string(), !result["relation"].is_array());
            let Some(formula) = result["witness"].as_str() else { continue };
            for (process, status) in [(&p, "proved"), (&q, "refuted")] {
                prop_assert_eq!(&ask("verify", process, &[("lang", "ccs"), ("formula", formula)])["status"], status);
            }
        }
        if related("bisimulation", &p, &q) {
            prop_assert!(["weak-bisimulation", "traces", "simulation"].iter().all(|by| related(by, &p, &q)));
            prop_assert!(related("simulation", &q, &p));
        }
        prop_assert!(!related("weak-bisimulation", &p, &q) || related("weak-traces", &p, &q));
    }

    #[test]
    fn a_part_of_the_graph_never_misleads(definitions in definitions(), most in 1..5) {
        let [p, q] = ["S0", "S1"].map(|start| format!("{definitions} {start}"));
        for by in ["bisimulation", "simulation", "weak-bisimulation", "traces", "weak-traces"] {
            let partial = compare(by, format!("#max-nodes {most}\n{p}"), &q)["status"].take();
            prop_assert!(partial == "unknown" || partial == compare(by, &p, &q)["status"], "{}", by);
        }
    }

    #[test]
    fn the_laws_hold_in_every_context(p in process(), q in process(), label in label()) {
        prop_assert!(related("weak-bisimulation", format!("tau.{p}"), &p), "{}", p);
        for (left, right) in [("P | Q", "Q | P"), ("P | 0", "P"), ("P + P", "P")] {
            for context in ["_", "L._", "_ + Q", "L.b | _", "new a _", "_[a/b]"] {
                let [left, right] = [left, right].map(|side| context.replace('L', label).replace('_', &format!("({side})")));
                prop_assert!(related("bisimulation", format!("P = {p}; Q = {q}; {left}"), &right), "{}", right);
            }
        }
    }

    #[test]
    fn a_parallel_step_moves_one_side_or_synchronises_both(p in process(), q in process()) {
        let result = ask("step", &format!("P = {p}; Q = {q}; P | Q"), &[("lang", "ccs")]);
        for step in result["steps"].as_array().unwrap() {
            let term = step["term"].as_str().unwrap();
            let (left_stays, right_stays) = (term.starts_with("P |"), term.ends_with("| Q"));
            match step["derivation"]["rule"].as_str().unwrap() {
                "par-left" => prop_assert!(!left_stays && right_stays),
                "par-right" => prop_assert!(left_stays && !right_stays),
                rule => prop_assert!(rule == "sync" && step["label"] == "tau" && !left_stays && !right_stays),
            }
        }
    }

    #[test]
    fn a_random_run_is_replayed_as_it_was_taken(p in process(), seed in 0..1000) {
        let result = ask("trace", &format!("#strategy random\n#seed {seed}\n{p}"), &[("lang", "ccs")]);
        let labels: Vec<&str> = result["labels"].as_array().unwrap().iter().map(|label| label.as_str().unwrap()).collect();
        prop_assert!(p.traces(false).iter().any(|trace| *trace == labels));
        prop_assert!(result["steps"].as_array().unwrap().last().is_none_or(|step| step["term"] == result["term"]));
    }
}
