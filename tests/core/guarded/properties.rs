//! Properties of random programs.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use super::ask;
use crate::support::{self, alpha_equal, seeded};
use crate::while_::generate::{formula, term};

const FROM: [(&str, &str); 1] = [("state", "x=0, y=1, z=2")];

/// Values stay within 0 to 2, so every graph is finite.
fn assignment() -> impl Strategy<Value = String> {
    (select(&["x", "y", "z"][..]), term()).prop_map(|(name, term)| format!("{name} := {term} % 3"))
}

/// A program, and the same with each of its sets reversed.
fn mirrored() -> impl Strategy<Value = [String; 2]> {
    let others = select(&["skip", "abort", "x, y := y, x"][..]).prop_map(String::from);
    prop_oneof![3 => assignment(), 1 => others].prop_map(|text| [text.clone(), text]).prop_recursive(
        3,
        8,
        3,
        |inner| {
            let sequence = [inner.clone(), inner.clone()]
                .prop_map(|[one, other]| [0, 1].map(|side| format!("({}); {}", one[side], other[side])));
            let keywords = select(&[("if", "fi"), ("do", "od")][..]);
            let choice = (keywords, vec((formula(), inner), 1..4)).prop_map(|((open, close), set)| {
                [0, 1].map(|side| {
                    let mut set: Vec<_> =
                        set.iter().map(|(guard, body)| format!("{guard} -> {}", body[side])).collect();
                    if side == 1 {
                        set.reverse();
                    }
                    format!("{open} {} {close}", set.join(" [] "))
                })
            });
            prop_oneof![1 => sequence, 2 => choice]
        },
    )
}

/// A program of `while`, and its translation.
fn translated() -> impl Strategy<Value = [String; 2]> {
    assignment().prop_map(|text| [text.clone(), text]).prop_recursive(3, 8, 2, |inner| {
        (0..3, formula(), inner.clone(), inner).prop_map(|(form, b, [c, gc], [d, gd])| match form {
            0 => [format!("({c}); ({d})"), format!("({gc}); ({gd})")],
            1 => [format!("if {b} then ({c}) else ({d})"), format!("if {b} -> {gc} [] ~({b}) -> {gd} fi")],
            _ => [format!("while {b} do ({c})"), format!("do {b} -> {gc} od")],
        })
    })
}

fn terms(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|entry| entry["term"].as_str().unwrap()).collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn deterministic_implies_confluent_implies_at_most_one_final([program, _] in mirrored()) {
        let graph = ask("explore", &program, &FROM);
        prop_assert_eq!(&graph["status"], "complete");
        prop_assert!(graph["deterministic"] == false || graph["confluent"] == true);
        prop_assert!(graph["confluent"] == false || graph["finalCount"].as_u64() <= Some(1));
    }

    #[test]
    fn every_run_is_a_path_of_the_graph(
        [program, _] in mirrored(), strategy in select(&["first", "last", "random"][..]), seed in 0..9u8,
    ) {
        let graph = ask("explore", &program, &FROM);
        let run = ask("trace", &program, &[FROM[0], ("strategy", strategy), ("seed", &seed.to_string()), ("fuel", "20")]);
        let (nodes, mut at) = (terms(&graph["nodes"]), 0);
        for step in run["steps"].as_array().unwrap() {
            let to = nodes.iter().position(|node| step["term"] == *node).unwrap();
            let joins = |edge: &Value| edge["source"] == at && edge["target"] == to && edge["rule"] == step["rule"];
            prop_assert!(graph["edges"].as_array().unwrap().iter().any(joins));
            at = to;
        }
    }

    #[test]
    fn evaluate_stops_where_trace_does(
        [program, _] in mirrored(), strategy in select(&["first", "last", "random"][..]), fuel in 0..24u8,
    ) {
        let options = [FROM[0], ("strategy", strategy), ("fuel", &fuel.to_string())];
        let [fast, traced] = ["evaluate", "trace"].map(|verb| ask(verb, &program, &options));
        for field in ["status", "count", "term"] {
            prop_assert_eq!(&fast[field], &traced[field]);
        }
    }

    #[test]
    fn the_order_of_a_set_does_not_matter(programs in mirrored()) {
        let [one, other] = programs.each_ref().map(|program| {
            let graph = ask("explore", program, &FROM);
            let state = |node: &str| node[node.find('{').unwrap()..].to_owned();
            terms(&graph["nodes"]).into_iter().map(state).collect::<BTreeSet<_>>()
        });
        prop_assert_eq!(one, other);
        prop_assert_eq!(&ask("compare", &programs.join("\n===\n"), &FROM)["status"], "equivalent");
    }

    #[test]
    fn a_set_is_done_exactly_when_it_has_no_step(guards in vec(formula(), 1..4)) {
        let set = guards.iter().map(|guard| format!("{guard} -> skip")).collect::<Vec<_>>().join(" [] ");
        let is_done = ask("step", &format!("do {set} od"), &FROM)["steps"][0]["rule"] == "do-done";
        prop_assert_eq!(is_done, terms(&ask("step", &set, &FROM)["steps"]).is_empty());
    }

    #[test]
    fn a_while_program_runs_as_its_translation_does([program, translation] in translated()) {
        let original = support::ask("evaluate", &program, &[FROM[0], ("lang", "while")]);
        let translated = ask("evaluate", &translation, &FROM);
        for field in ["status", "count", "state"] {
            prop_assert_eq!(&original[field], &translated[field]);
        }
    }

    #[test]
    fn what_is_printed_parses_again([program, _] in mirrored(), ascii in select(&["on", "off"][..])) {
        let printed = ask("step", &program, &[("ascii", ascii)]);
        prop_assert!(alpha_equal("guarded", &program, printed["term"].as_str().unwrap()));
    }
}
