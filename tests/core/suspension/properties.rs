//! The metatheory, on random terms.

use std::collections::BTreeSet;

use proptest::prelude::*;
use serde_json::Value;

use super::model::terms;
use super::{SYSTEMS, ask};
use crate::support::{self, alpha_equal, seeded};

fn programs() -> impl Strategy<Value = String> {
    terms().prop_map(|term| term.to_string())
}

fn rewriting_system() -> impl Strategy<Value = (&'static str, &'static str)> {
    prop::sample::select(&SYSTEMS[..6]).prop_map(|system| ("semantics", system))
}

fn text(term: &Value) -> &str {
    term.as_str().unwrap()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

/// `|t|`, as it is printed.
fn meaning(term: &str) -> String {
    text(&ask("translate", term, &[("to", "de-bruijn")])["term"]).to_owned()
}

/// Whether a short run of eager substitution ends. The other systems then end within their fuel.
fn ends(program: &str, strategy: &str) -> bool {
    ask("evaluate", program, &[("semantics", "eager"), ("strategy", strategy), ("fuel", "12")])["status"]
        == "done"
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn every_step_keeps_well_formedness_and_true_marks(
        mut term in programs(),
        system in rewriting_system(),
        choices in prop::collection::vec(0..60_usize, 25),
        ascii in prop::sample::select(&["on", "off"][..]),
    ) {
        for choice in choices {
            // Reading a term again checks it, and must give the same term.
            let listed = ask("step", &term, &[system, ("ascii", ascii)]);
            let steps = items(&listed["steps"]);
            let Some(step) = steps.get(choice % steps.len().max(1)) else { break };
            term = text(&step["term"]).to_owned();
            prop_assert_eq!(&ask("step", &term, &[system, ("ascii", ascii)])["term"], &step["term"]);
        }
    }

    #[test]
    fn other_steps_keep_the_meaning_and_end(
        term in terms(),
        system in rewriting_system(),
        choices in prop::collection::vec(0..60_usize, 20),
    ) {
        let (options, mut current) = ([system, ("beta", "off")], term.to_string());
        let expected = ask("step", &term.meaning().to_string(), &[])["term"].clone();
        for choice in choices {
            prop_assert_eq!(meaning(&current), text(&expected));
            let listed = ask("step", &current, &options);
            let steps = items(&listed["steps"]);
            let Some(step) = steps.get(choice % steps.len().max(1)) else { break };
            current = text(&step["term"]).to_owned();
        }
        let last = ask("evaluate", &current, &options);
        prop_assert_eq!(&last["status"], "done");
        prop_assert!(alpha_equal("suspension", text(&last["term"]), text(&expected)));
    }

    #[test]
    fn all_systems_reach_the_normal_form_of_lambda(program in programs()) {
        prop_assume!(ends(&program, "normal-order"));
        let named = support::ask("trace", text(&ask("translate", &program, &[])["source"]), &[]);
        for system in SYSTEMS {
            let result = ask("evaluate", &program, &[("semantics", system)]);
            prop_assert!(!text(&result["term"]).contains('⟦'));
            let normal = ask("translate", text(&result["term"]), &[]);
            prop_assert!(alpha_equal("lambda", text(&normal["term"]), text(&named["term"])), "{}", system);
            let [contractions, wanted] = [&result["counts"]["beta"], &named["count"]].map(|it| it.as_u64().unwrap());
            prop_assert!(contractions == wanted || (system == "procedure" && contractions < wanted), "{}", system);
        }
    }

    #[test]
    fn head_normal_forms_agree(program in programs()) {
        let shape = |system, fuel| {
            let result = ask("evaluate", &program, &[("semantics", system), ("strategy", "head"), ("fuel", fuel)]);
            let shape = (result["status"] == "done").then(|| ask("analyse", text(&result["term"]), &[]));
            shape.map(|shape| ["binderLength", "head", "argumentCount"].map(|field| shape[field].clone()))
        };
        let expected = shape("eager", "200");
        for system in SYSTEMS {
            prop_assert_eq!(&shape(system, "20000"), &expected, "{}", system);
        }
    }

    #[test]
    fn complete_graphs_are_confluent_up_to_marks(program in programs(), system in rewriting_system()) {
        let graph = ask("explore", &program, &[system, ("max-nodes", "120")]);
        if graph["status"] == "complete" {
            let finals: BTreeSet<String> = items(&graph["finals"]).iter().map(|it| meaning(text(it))).collect();
            prop_assert!(finals.len() <= 1);
            prop_assert!(graph["confluent"] == true || system.1 == "annotated");
        }
    }

    #[test]
    fn evaluate_takes_the_steps_of_trace(
        program in programs(),
        strategy in prop::sample::select(&["normal-order", "head", "weak-head"][..]),
        beta in prop::sample::select(&["on", "on", "off"][..]),
        fuel in 1..120_u32,
    ) {
        let fuel = fuel.to_string();
        for system in SYSTEMS {
            let options = [("semantics", system), ("strategy", strategy), ("beta", beta), ("fuel", &fuel)];
            let [fast, slow] = ["evaluate", "trace"].map(|verb| ask(verb, &program, &options));
            for field in ["status", "term", "value", "counts"] {
                prop_assert_eq!(&fast[field], &slow[field], "{} in {}", field, system);
            }
        }
    }

    #[test]
    fn lazy_comparison_agrees_with_normal_forms(first in programs(), second in programs(), system in prop::sample::select(&SYSTEMS[..])) {
        prop_assume!(ends(&first, "normal-order") && ends(&second, "normal-order"));
        let [one, other] = [&first, &second].map(|it| ask("evaluate", it, &[("semantics", "eager")])["term"].clone());
        let equal = |left: &str, right: &str| ask("compare", &format!("{left}\n===\n{right}"), &[("by", "beta"), ("semantics", system)])["status"].clone();
        prop_assert_eq!(equal(&first, text(&one)), "equivalent");
        prop_assert_eq!(equal(&first, &second), if one == other { "equivalent" } else { "different" });
    }
}
