//! The metatheory, on random terms.

use proptest::prelude::*;
use serde_json::Value;

use super::ask;
use crate::lambda::terms;
use crate::support::{self, alpha_equal, answer, seeded};

fn combinators() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["S", "S", "K", "K", "I", "x", "y"][..]).prop_map(String::from);
    leaf.prop_recursive(3, 14, 4, |term| {
        prop::collection::vec(term, 2..5).prop_map(|it| format!("({})", it.join(" ")))
    })
}

fn lambdas() -> impl Strategy<Value = String> {
    terms(&["x", "y", "x'"])
}

fn basis() -> impl Strategy<Value = (&'static str, &'static str)> {
    prop::sample::select(&[("basis", "sk"), ("basis", "ski")][..])
}

fn text(term: &Value) -> &str {
    term.as_str().unwrap()
}

fn in_lambda(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    support::ask(verb, program, &[&[("lang", "lambda")], options].concat())
}

/// Whether some steps lead from one term to the other, if that can be told from a small graph.
fn reaches(from: &str, to: &str) -> Option<bool> {
    let options = [("basis", "ski"), ("max-nodes", "150")];
    let (graph, goal) = (ask("explore", from, &options), ask("step", to, &options));
    let found = graph["nodes"].as_array().unwrap().iter().any(|node| node["term"] == goal["term"]);
    (found || graph["status"] == "complete").then_some(found)
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn what_is_printed_parses_again(term in combinators(), basis in basis()) {
        let printed = ask("step", &term, &[basis]);
        prop_assert_eq!(&ask("compare", &format!("{term}\n===\n{}", text(&printed["term"])), &[basis])["status"], "equivalent");
    }

    #[test]
    fn an_abstraction_applied_reduces_to_the_substitution(body in combinators(), argument in combinators()) {
        let redex = format!(r"(\* x {body}) {argument}");
        prop_assert_ne!(reaches(&redex, &body.replace('x', &argument)), Some(false));
    }

    #[test]
    fn the_translation_follows_steps_by_value(body in lambdas()) {
        let program = format!(r"(\x y x'. {body}) (\a. a) (\a b. a) (\a. a a)");
        let run = in_lambda("trace", &program, &[("strategy", "call-by-value"), ("fuel", "6")]);
        let terms: Vec<&str> = run["steps"].as_array().unwrap().iter().map(|step| text(&step["term"])).collect();
        for pair in terms.windows(2).skip(2) {
            prop_assert_ne!(reaches(pair[0], pair[1]), Some(false));
        }
    }

    #[test]
    fn there_and_back_is_beta_equal(term in lambdas(), basis in basis()) {
        let there = in_lambda("translate", &term, &[("to", "ski"), basis]);
        let back = support::ask("translate", text(&there["source"]), &[]);
        let original = in_lambda("evaluate", &term, &[("fuel", "200")]);
        if original["status"] == "done" {
            let returned = support::ask("evaluate", text(&back["source"]), &[]);
            prop_assert!(alpha_equal("lambda", text(&original["term"]), text(&returned["term"])));
        }
    }

    #[test]
    fn the_clauses_shown_end_in_the_translation(term in lambdas()) {
        let options = [("lang", "lambda"), ("to", "ski"), ("basis", "ski")];
        let translation = answer("translate", &term, &options);
        let shown = translation.to_string();
        let last = shown.lines().take_while(|line| *line != "Size:").last().unwrap();
        if shown.contains("Size:") && !last.contains("and so on") && !last.ends_with('…') {
            prop_assert_eq!(last.trim().split_once(' ').unwrap().1.trim(), translation.get::<String>("term").unwrap());
        }
    }

    #[test]
    fn complete_graphs_are_confluent(term in combinators(), basis in basis()) {
        let graph = ask("explore", &term, &[basis, ("max-nodes", "150")]);
        prop_assert!(graph["status"] == "truncated" || graph["confluent"] == true);
    }

    #[test]
    fn the_machines_end_where_the_stepper_does(term in combinators(), basis in basis(), padding in 0..2_usize) {
        // The numeral takes the run past the steps that `evaluate` leaves to the stepper, and the padding
        // makes the term large enough to be held open.
        let program = format!(r"two f x = f (f x); (two two two I) {term}{}", " z".repeat(600 * padding));
        for strategy in ["normal-order", "applicative", "call-by-name"] {
            let options = [basis, ("strategy", strategy)];
            let stepped = ask("evaluate", &program, &[basis, ("strategy", strategy), ("fuel", "1500")]);
            if stepped["status"] == "done" {
                prop_assert_eq!(&ask("evaluate", &program, &options)["term"], &stepped["term"]);
            }
        }
    }
}
