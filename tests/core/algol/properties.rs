//! The metatheory of Weeks and Felleisen, on random phrases.

use proptest::prelude::*;
use serde_json::Value;

use super::common::{Checked, outcome, text};
use super::generate::Type::{self, Command, Number, Variable};
use super::generate::{ALGOL, PROCEDURES, assertions};
use crate::support::{alpha_equal, seeded};

const GROUND: [Type; 4] = [Number, Number, Command, Variable];

fn any_type() -> Vec<Type> {
    [&GROUND[..], &PROCEDURES].concat()
}

fn state_option(state: &Value) -> String {
    format!("x={}, y={}", text(&state["x"]), text(&state["y"]))
}

/// Each step of a run in two phases is one that its sub-calculus offers.
fn replays(run: &Value, start: &Value) -> Checked {
    let functional = run["functionalCount"].as_u64().unwrap() as usize;
    let mut before = start;
    for (index, step) in run["steps"].as_array().unwrap().iter().enumerate().take(25) {
        let options = [
            ("calculus", if index < functional { "beta-fix" } else { "rho" }),
            ("state", &state_option(&before["state"])),
        ];
        let offered = ALGOL.ask("step", text(&before["term"]), &options);
        let is_it = |other: &Value| {
            other["rule"] == step["rule"] && alpha_equal("algol", text(&other["term"]), text(&step["term"]))
        };
        prop_assert!(offered["steps"].as_array().unwrap().iter().any(is_it), "{} to {}", before, step);
        before = step;
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn steps_keep_the_type((of, phrase) in ALGOL.typed(&any_type())) {
        ALGOL.steps_keep_the_type(of, &phrase)?;
    }

    #[test]
    fn a_closed_normal_form_of_type_int_is_a_numeral(phrase in ALGOL.phrases(Number)) {
        let closed = format!("new x := 0, y := 1 in {phrase}");
        let run = ALGOL.ask("trace", &closed, &[("strategy", "normal-order"), ("fuel", "300")]);
        prop_assert_eq!(run["status"] == "done", run["value"].is_string());
    }

    #[test]
    fn a_complete_graph_is_confluent((_, phrase) in ALGOL.typed(&any_type())) {
        let graph = ALGOL.ask("explore", &phrase, &[("max-nodes", "150")]);
        prop_assert!(graph["status"] == "truncated" || graph["confluent"] == true);
    }

    #[test]
    fn without_recursion_a_graph_is_finite_and_acyclic(
        (_, phrase) in ALGOL.terminating().typed(&any_type()).prop_filter("small", |(_, it)| it.len() < 90),
    ) {
        let graph = ALGOL.ask("explore", &phrase, &[("max-nodes", "50000")]);
        prop_assert_eq!((&graph["status"], &graph["cyclic"]), (&"complete".into(), &false.into()));
        prop_assert_eq!(&graph["finalCount"], 1);
    }

    #[test]
    fn every_way_of_running_agrees((_, phrase) in ALGOL.typed(&GROUND)) {
        let standard = ALGOL.ask("trace", &phrase, &[("fuel", "400")]);
        if standard["status"] != "done" {
            let ends = ALGOL.ask("evaluate", &phrase, &[("fuel", "20000")])["status"] == "done";
            prop_assert!(standard["status"] == "out-of-fuel" || !ends);
            return Ok(());
        }
        let rules: Vec<&str> = standard["rules"].as_array().unwrap().iter().map(text).collect();
        let unroll = rules.iter().filter(|rule| **rule == "fix").count().to_string();
        let phased = ALGOL.ask("trace", &phrase, &[("strategy", "two-phase")]);
        let cek = ALGOL.ask("trace", &phrase, &[("semantics", "cek"), ("unroll", &unroll)]);
        let coroutines = ALGOL.ask("trace", &phrase, &[("semantics", "coroutines")]);
        for other in [&phased, &coroutines, &cek, &ALGOL.ask("evaluate", &phrase, &[])] {
            prop_assert_eq!((outcome(other), &other["term"]), (outcome(&standard), &standard["term"]));
        }
        let (functional, imperative): (Vec<&str>, _) = rules.iter().partition(|rule| matches!(**rule, "beta" | "fix"));
        prop_assert_eq!(&phased["rules"], &Value::from([functional, imperative].concat()));
        replays(&phased, &ALGOL.ask("step", &phrase, &[]))?;
    }

    #[test]
    fn compiling_gives_a_chain_in_w((_, phrase) in ALGOL.typed(&GROUND), times in 0..3_u8) {
        let [smaller, larger] = [times, times + 1].map(|it| ALGOL.ask("translate", &phrase, &[("to", "w"), ("unroll", &it.to_string())]));
        let [smaller, larger] = [text(&smaller["term"]), text(&larger["term"])];
        prop_assert!(["λ", "rec", "while"].iter().all(|word| !larger.contains(word)), "{}", larger);
        prop_assert_eq!(&ALGOL.ask("typecheck", larger, &[("abbreviations", "off")])["status"], "typed");
        prop_assert_eq!(&ALGOL.ask("compare", &format!("{smaller}\n===\n{larger}"), &[("by", "prefix")])["status"], "equivalent");
    }

    #[test]
    fn either_notation_reads_back((_, phrase) in ALGOL.typed(&any_type())) {
        ALGOL.reads_back("translate", &phrase, &[("to", "paper")])?;
        ALGOL.reads_back("translate", &phrase, &[("to", "readable")])?;
    }

    #[test]
    fn a_witness_tells_the_two_apart(
        (left, right) in prop::sample::select(any_type()).prop_flat_map(|of| (ALGOL.phrases(of), ALGOL.phrases(of))),
    ) {
        ALGOL.witness_runs_as_claimed(&left, &right, &[])?;
    }

    #[test]
    fn what_is_proved_equivalent_runs_alike((left, right) in (ALGOL.phrases(Command), ALGOL.phrases(Command))) {
        let reduct = ALGOL.ask("trace", &left, &[("calculus", "beta-fix"), ("fuel", "2")]);
        prop_assert_ne!(ALGOL.witness_runs_as_claimed(&left, text(&reduct["term"]), &[])?, "different");
        if ALGOL.witness_runs_as_claimed(&left, &right, &[])? == "equivalent" {
            let [one, other] = [left, right].map(|side| ALGOL.ask("evaluate", &side, &[("fuel", "20000")]));
            prop_assert_eq!(outcome(&one), outcome(&other));
        }
    }

    #[test]
    fn a_verdict_on_a_triple_agrees_with_runs(before in assertions(), command in ALGOL.phrases(Command), after in assertions()) {
        ALGOL.verdict_agrees_with_runs([&before, &command, &after])?;
    }

    #[test]
    fn a_run_without_loops_is_proved(command in ALGOL.terminating().phrases(Command)) {
        ALGOL.a_run_is_proved(&command)?;
    }
}
