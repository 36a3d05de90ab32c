//! `verify` is sound, finds the failing runs that it promises, and gives trees that a checker accepts.

use proptest::prelude::*;

use super::checker::{check, judgement};
use super::generate::{annotated, formula};
use super::model::{Reader, State, final_state, state_of, states, written};
use super::{ask, text};
use crate::support::{files_in, seeded};

fn holds(formula: &str, state: &State) -> Option<bool> {
    Reader::new(formula).expr(0).value(state).map(|value| value == 1)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn verdicts_agree_with_runs(pre in formula(), (command, plain) in annotated(), post in formula()) {
        let answer = ask("verify", &format!("{{{pre}}} {command} {{{post}}}"), &[]);
        let breaks = |start: &State| {
            holds(&pre, start) == Some(true) && final_state(&plain, start).is_some_and(|end| holds(&post, &end) == Some(false))
        };
        if answer["status"] == "refuted" {
            let start = state_of(&answer["counterexample"]);
            let run = ask("evaluate", &plain, &[("state", &written(&start))]);
            prop_assert_eq!(holds(&pre, &start), Some(true));
            prop_assert_eq!((&run["status"], &run["state"]), (&"done".into(), &answer["state"]));
            prop_assert_ne!(holds(&post, &state_of(&answer["state"])), Some(true));
        } else {
            prop_assert_eq!(states(2).find(breaks), None, "{}", answer["status"]);
        }
        for obligation in answer["obligations"].as_array().unwrap().iter().filter(|one| one["status"] == "invalid") {
            prop_assert_eq!(holds(text(&obligation["formula"]), &state_of(&obligation["counterexample"])), Some(false));
        }
        prop_assert_eq!(check(&answer), Ok(judgement(&format!("{{{pre}}} {plain} {{{post}}}"))));
        prop_assert_eq!(&ask("verify", text(&answer["outline"]), &[])["status"], &answer["status"]);
    }

    #[test]
    fn a_printed_triple_parses_to_the_same_precondition((command, _) in annotated(), post in formula()) {
        let translated = ask("translate", &format!("{command} {{{post}}}"), &[]);
        let again = ask("translate", text(&translated["source"]), &[]);
        prop_assert!(crate::support::alpha_equal("while", text(&translated["term"]), text(&again["term"])));
    }
}

#[test]
fn the_checker_accepts_the_cases_and_the_gallery() {
    let read = |path| std::fs::read_to_string(path).unwrap();
    let cases: toml::Table = include_str!("../../cases/while.toml").parse().unwrap();
    let cases =
        cases["case"].as_array().unwrap().iter().map(|case| case["source"].as_str().unwrap().to_owned());
    let mut checked = 0;
    for source in cases.chain(files_in("www/examples/while").into_iter().map(read)) {
        let answer = ask("verify", &source, &[]);
        if answer["derivation"].is_object() {
            assert_eq!(check(&answer).err(), None, "{source}");
            assert_eq!(ask("verify", text(&answer["outline"]), &[])["status"], answer["status"], "{source}");
            checked += 1;
        }
    }
    assert!(checked > 40);
}

#[test]
fn smt_lib_has_one_question_for_each_obligation() {
    let source = "[n >= 0] while n > 0 invariant n >= 0 variant n do n := n / 2 [n = 0]";
    let script = ask("translate", source, &[("to", "smt-lib")]);
    assert_eq!(text(&script["term"]).matches("(check-sat)").count(), 5);
}
