//! The theorems of the paper, on random programs.

use proptest::prelude::*;
use serde_json::Value;

use super::ask;
use super::programs::{Features, programs, terms};
use crate::support::{alpha_equal, seeded};

fn traced(program: &str, semantics: &str, fuel: &str) -> Value {
    ask("trace", program, &[("semantics", semantics), ("fuel", fuel)])
}

/// The rule and the resulting term of each step.
fn steps(answer: &Value) -> Vec<(&str, &str)> {
    let steps = answer["steps"].as_array().unwrap().iter();
    steps.map(|step| (step["rule"].as_str().unwrap(), step["term"].as_str().unwrap())).collect()
}

fn compared(first: &str, second: &str, options: &[(&str, &str)]) -> Value {
    ask("compare", &format!("{first}\n===\n{second}"), &[options, &[("fuel", "200")]].concat())["status"]
        .clone()
}

/// The term after some steps of the calculus, picked by `choices`.
fn wandered(program: &str, choices: &[usize]) -> String {
    choices.iter().fold(program.to_owned(), |term, choice| {
        let listed = ask("step", &term, &[("semantics", "calculus")]);
        let offered = steps(&listed);
        offered.get(choice % offered.len().max(1)).map_or(term, |(_, next)| next.to_string())
    })
}

fn choices() -> impl Strategy<Value = Vec<usize>> {
    proptest::collection::vec(0..60usize, 0..8)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_three_machines_pass_through_the_same_terms(program in programs(4)) {
        let [c, cs, cesk] = [("c", "100"), ("cs", "100"), ("cesk", "1000")].map(|(it, fuel)| traced(&program, it, fuel));
        prop_assert_ne!(&c["status"], "error");
        let numbered = |answer, prefix| -> Vec<_> {
            let numbered = steps(answer).into_iter().filter_map(|(rule, term)| Some((rule.strip_prefix(prefix)?, term)));
            numbered.take(100).collect()
        };
        prop_assert_eq!(numbered(&c, "C"), numbered(&cs, "CS"));
        prop_assert_eq!(numbered(&c, "C"), numbered(&cesk, "CESK"));
        if c["status"] != "out-of-fuel" {
            prop_assert_eq!([&c["status"]; 2], [&cs["status"], &cesk["status"]]);
            for count in ["locationCount", "garbageCount"] {
                prop_assert_eq!(&cs[count], &cesk[count]);
            }
        }
    }

    #[test]
    fn evaluate_ends_where_trace_does(program in programs(4), fuel in 0..60u32) {
        for semantics in ["c", "cs", "cesk", "calculus"] {
            let options = [("semantics", semantics), ("fuel", &fuel.to_string())];
            let [fast, slow] = ["evaluate", "trace"].map(|verb| ask(verb, &program, &options));
            for field in ["status", "term", "value"] {
                prop_assert_eq!(&fast[field], &slow[field], "{} under {}", field, semantics);
            }
        }
    }

    #[test]
    fn standard_computation_passes_through_the_machines_terms(program in programs(3)) {
        let (machine, calculus) = (traced(&program, "c", "60"), traced(&program, "calculus", "3000"));
        let mut computed = steps(&calculus).into_iter();
        for (rule, term) in steps(&machine) {
            prop_assert!(computed.any(|(_, other)| alpha_equal("state", term, other)), "{} to {}", rule, term);
        }
        if machine["status"] != "out-of-fuel" {
            prop_assert_eq!((&machine["status"], &machine["term"]), (&calculus["status"], &calculus["term"]));
        }
    }

    #[test]
    fn a_complete_graph_is_confluent(program in programs(2)) {
        let graph = ask("explore", &program, &[("semantics", "calculus"), ("max-nodes", "300")]);
        if graph["status"] == "complete" {
            prop_assert_eq!(&graph["confluent"], true);
            prop_assert!(graph["finalCount"].as_u64().unwrap() <= 1);
        }
    }

    #[test]
    fn no_choice_of_steps_changes_the_result(program in programs(4), choices in choices()) {
        let [before, after] = [&program, &wandered(&program, &choices)].map(|it| traced(it, "c", "300"));
        if before["status"] != "out-of-fuel" && after["status"] != "out-of-fuel" {
            prop_assert_eq!((&before["status"], &before["value"]), (&after["status"], &after["value"]));
        }
    }

    #[test]
    fn on_pure_terms_the_calculus_is_lambda_v(term in terms(Features::Pure, 3, &["n0", "p0"])) {
        for verb in ["step", "trace", "evaluate", "explore"] {
            let [pure, full] = ["lambda-v", "calculus"].map(|it| ask(verb, &term, &[("semantics", it), ("max-nodes", "40")]));
            prop_assert_ne!(&pure["status"], "error");
            prop_assert_eq!(pure, full);
        }
    }

    #[test]
    fn without_labels_every_theorem_is_safe(
        first in terms(Features::Assignment, 2, &["n0"]),
        second in terms(Features::Assignment, 2, &["n0"]),
    ) {
        let [safe, calculus] = ["safe", "calculus"].map(|by| compared(&first, &second, &[("by", by)]));
        prop_assert_ne!(&safe, "error");
        prop_assert_eq!(safe, calculus);
    }

    #[test]
    fn no_context_separates_a_safe_pair(
        first in terms(Features::Labels, 3, &["n0"]),
        choices in choices(),
        before in terms(Features::Labels, 2, &[]),
    ) {
        let second = wandered(&first, &choices);
        if compared(&first, &second, &[("by", "safe")]) == "equivalent" {
            // The context assigns to the labels before and between two uses, and reads one at the end.
            let run = |term: &str| {
                let uses = format!(r"let t = \n0. {term} in (sigma @^a. t 1 * 100 + ({before}) * 10 + t 0) 2 * 10 + 1^a");
                ask("evaluate", &uses, &[("fuel", "3000")])
            };
            let (one, other) = (run(&first), run(&second));
            // Steps may have changed a labelled value, which then no longer fits the context's copy.
            if [&one, &other].iter().all(|it| it["status"] != "error" && it["status"] != "out-of-fuel") {
                prop_assert_eq!(&one["value"], &other["value"], "{}", second);
            }
        }
    }

    #[test]
    fn removing_labels_keeps_the_result(program in terms(Features::Labels, 4, &[])) {
        let translated = ask("translate", &program, &[("to", "unlabelled")]);
        let source = translated["source"].as_str().unwrap();
        prop_assert!(!source.contains('^'));
        let [before, after] = [&program, source].map(|it| traced(it, "c", "300"));
        if before["status"] != "out-of-fuel" && after["status"] != "out-of-fuel" {
            prop_assert_eq!((&before["status"], &before["value"]), (&after["status"], &after["value"]));
        }
    }

    #[test]
    fn what_is_printed_parses_again(term in terms(Features::Labels, 4, &["n0", "m0"])) {
        for ascii in ["on", "off"] {
            let printed = ask("translate", &term, &[("ascii", ascii)]);
            let printed = printed["term"].as_str().unwrap();
            prop_assert!(alpha_equal("state", &term, printed), "{}", printed);
            prop_assert!(ascii == "off" || printed.is_ascii());
        }
    }
}
