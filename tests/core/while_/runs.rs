//! The machine, the small steps, the big steps and the denotations all say the same.

use proptest::prelude::*;
use serde_json::Value;

use super::generate::{command, state};
use super::model::{final_state, state_of, states, written};
use super::{ask, text};
use crate::support::{alpha_equal, seeded};

fn ending(answer: &Value) -> [&Value; 4] {
    ["status", "term", "value", "count"].map(|field| &answer[field])
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn every_semantics_ends_alike(program in command(), mut start in state(), fuel in 0..24u32, is_partial in prop::bool::weighted(0.2)) {
        if is_partial {
            start.remove("z");
        }
        let (state, fuel) = (written(&start), fuel.to_string());
        let with = |verb, semantics| ask(verb, &program, &[("state", &state), ("fuel", &fuel), ("semantics", semantics)]);
        let traced = with("trace", "small-step");
        for (verb, semantics) in [("evaluate", "big-step"), ("evaluate", "denotational"), ("derive", "big-step"), ("derive", "small-step"), ("derive", "counters")] {
            let answer = with(verb, semantics);
            prop_assert_eq!(ending(&answer), ending(&traced), "{} {}", verb, semantics);
        }
        if let (true, Some(end)) = (traced["status"] == "done", final_state(&program, &start)) {
            prop_assert_eq!(state_of(&traced["state"]), end);
        }
    }

    #[test]
    fn counters_derive_what_small_steps_reach(program in command(), start in state(), counter in 0..10usize) {
        let (state, k) = (written(&start), counter.to_string());
        let [big, small] = ["counters", "small-step"].map(|semantics| ask("derive", &program, &[("state", &state), ("counter", &k), ("semantics", semantics)]));
        let (count, term) = (&big["count"], text(&big["term"]));
        let (derived, stepped) = (format!(" ==>_{count} {term}"), format!(" ~>^{count} {term}"));
        prop_assert!(text(&big["derivation"]["conclusion"]).ends_with(&derived), "{}", big["derivation"]["conclusion"]);
        prop_assert!(text(&small["derivation"]["conclusion"]).ends_with(&stepped), "{}", small["derivation"]["conclusion"]);
    }

    #[test]
    fn there_is_at_most_one_step_and_it_parses_again(program in command(), start in state()) {
        let mut configuration = text(&ask("step", &program, &[("state", &written(&start))])["term"]).to_owned();
        for _ in 0..4 {
            let answer = ask("step", &configuration, &[("ascii", "off")]);
            prop_assert!(alpha_equal("while", &configuration, text(&answer["term"])));
            prop_assert_eq!(answer["warnings"].as_array().map(Vec::len), Some(0));
            match &answer["steps"].as_array().unwrap()[..] {
                [] => prop_assert!(configuration.starts_with('{'), "{} takes no step", configuration),
                [only] => configuration = text(&only["term"]).to_owned(),
                several => prop_assert!(false, "{:?}", several),
            }
        }
    }

    #[test]
    fn a_chain_changes_at_most_once(program in command(), start in state()) {
        let state = written(&start);
        let options = [("state", &*state), ("fuel", "30"), ("semantics", "denotational")];
        let limit = ask("evaluate", &program, &options);
        let answer = ask("evaluate", &program, &[&options[..], &[("approximant", "31")]].concat());
        let chain = answer["chain"].as_array().unwrap();
        prop_assert!(chain.iter().skip_while(|link| *link == "bottom").all(|link| *link == limit["value"]));
        prop_assert_eq!(chain[31] != "bottom", limit["status"] == "done");
        prop_assert_eq!(chain[0] != "bottom" || program.contains("while"), true);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn equivalence_agrees_with_runs(shared in command(), one in command(), other in command()) {
        // Overwriting two of the variables makes many pairs equivalent.
        let [one, other] = [one, other].map(|last| format!("({shared}); ({last}); x := 0; y := 0"));
        let answer = ask("compare", &format!("{one}\n===\n{other}"), &[]);
        if answer["status"] == "different" {
            let state = written(&state_of(&answer["witness"]));
            let [one, other] = [&one, &other].map(|program| ask("evaluate", program, &[("state", &state)]));
            prop_assert!(one["value"].is_string() && other["value"].is_string() && one["value"] != other["value"]);
        } else {
            let differ = |start: &_| final_state(&one, start).zip(final_state(&other, start)).is_some_and(|(a, b)| a != b);
            prop_assert_eq!(states(1).find(differ), None);
        }
    }
}
