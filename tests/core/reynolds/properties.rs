//! The results of O'Hearn's note, on random phrases.

use proptest::prelude::*;

use crate::algol::common::{outcome, text};
use crate::algol::generate::Type::{self, Command, Function, Number, Truth, Variable};
use crate::algol::generate::{Features, PROCEDURES, REYNOLDS, assertions};
use crate::support::seeded;

const PRIMITIVE: [Type; 5] = [Number, Truth, Command, Command, Variable];
const PPCF: Features = Features { imperative: false, ..REYNOLDS };

fn any_type() -> Vec<Type> {
    [&PRIMITIVE[..], &PROCEDURES].concat()
}

/// If the transitions settle a program, each of these semantics says the same.
fn agree(features: Features, phrase: &str, semantics: &[&str]) -> Result<(), TestCaseError> {
    let run = features.ask("trace", phrase, &[("fuel", "400")]);
    for name in semantics {
        let result = features.ask("evaluate", phrase, &[("semantics", name), ("fuel", "50000")]);
        match text(&run["status"]) {
            "done" => prop_assert_eq!(
                (outcome(&result), &result["term"]),
                (outcome(&run), &run["term"]),
                "{}",
                name
            ),
            "diverges" => {
                prop_assert!(result["status"] == "diverges" || result["status"] == "out-of-fuel", "{}", name)
            }
            status => prop_assert_eq!(status, "out-of-fuel"),
        }
    }
    Ok(())
}

/// Terms of type `(bool -> bool) -> bool -> bool`, of which many are equal in P.
fn finite() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["x", "tt", "ff", "Omega", "(f x)", "(f tt)", "(f ff)"][..])
        .prop_map(String::from);
    let body = leaf.prop_recursive(2, 6, 3, |inner| {
        (prop::sample::select(&["if", "pif"][..]), inner.clone(), inner.clone(), inner)
            .prop_map(|(word, test, yes, no)| format!("({word} {test} {yes} {no})"))
    });
    (body, any::<bool>()).prop_map(|(body, guarded)| {
        format!(
            r"\f: bool -> bool. \x: bool. if {} then {body} else Omega",
            if guarded { "x /\\ f x" } else { "f tt /\\ x" }
        )
    })
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn steps_keep_the_type((of, phrase) in REYNOLDS.typed(&any_type())) {
        REYNOLDS.steps_keep_the_type(of, &phrase)?;
    }

    #[test]
    fn a_program_is_finished_or_has_one_step((_, phrase) in REYNOLDS.typed(&PRIMITIVE)) {
        let last = REYNOLDS.ask("trace", &phrase, &[("fuel", "5")]);
        let term = text(&last["term"]);
        let is_finished = ["skip", "tt", "ff", "x", "y"].contains(&term) || term.bytes().all(|byte| byte.is_ascii_digit());
        prop_assert_eq!(REYNOLDS.ask("step", term, &[])["steps"].as_array().unwrap().len(), usize::from(!is_finished));
    }

    #[test]
    fn the_transitions_and_the_models_agree((_, phrase) in REYNOLDS.typed(&PRIMITIVE)) {
        agree(REYNOLDS, &phrase, &["operational", "S", "C"])?;
    }

    #[test]
    fn on_ppcf_they_agree_with_p((_, phrase) in PPCF.typed(&[Number, Truth])) {
        prop_assert_eq!(&PPCF.ask("typecheck", &phrase, &[])["ppcf"], true);
        agree(PPCF, &phrase, &["operational", "P", "S", "C"])?;
        let [plain, with_state] = ["P", "S"].map(|model| PPCF.ask("evaluate", &phrase, &[("semantics", model)]));
        prop_assert_eq!(&plain["approximant"], &with_state["approximant"]);
    }

    #[test]
    fn an_expression_never_changes_the_state((_, phrase) in REYNOLDS.typed(&[Number, Truth, Variable])) {
        let run = REYNOLDS.ask("trace", &phrase, &[("fuel", "200")]);
        prop_assert!(run["rules"].as_array().unwrap().iter().all(|rule| rule != "assign"));
        prop_assert_eq!(&run["state"], &serde_json::json!({"x": "1", "y": "1"}));
    }

    #[test]
    fn no_context_separates_what_p_equates(left in finite(), right in finite()) {
        let status = PPCF.witness_runs_as_claimed(&left, &right, &[])?;
        prop_assert_ne!(&status, "unknown");
        // A command among the arguments puts the pair beyond the proof by P, so the search runs.
        let [left, right] = [left, right].map(|side| format!(r"\c: comm. {side}"));
        prop_assert!(status == "different" || PPCF.witness_runs_as_claimed(&left, &right, &[])? != "different");
    }

    #[test]
    fn a_witness_runs_as_claimed(
        (left, right) in prop::sample::select([any_type(), vec![Function(&Function(&Truth, &Truth), &Truth)]].concat())
            .prop_flat_map(|of| (REYNOLDS.phrases(of), REYNOLDS.phrases(of))),
        (snapback, model) in prop::sample::select(&[("off", "operational"), ("on", "S"), ("on", "C")][..]),
    ) {
        REYNOLDS.witness_runs_as_claimed(&left, &right, &[("snapback", snapback), ("semantics", model)])?;
    }

    #[test]
    fn what_is_printed_reads_back((_, phrase) in REYNOLDS.typed(&any_type())) {
        REYNOLDS.reads_back("step", &phrase, &[])?;
    }

    #[test]
    fn a_verdict_on_a_triple_agrees_with_runs(before in assertions(), command in REYNOLDS.phrases(Command), after in assertions()) {
        REYNOLDS.verdict_agrees_with_runs([&before, &command, &after])?;
    }

    #[test]
    fn a_run_without_loops_is_proved(command in REYNOLDS.terminating().phrases(Command)) {
        REYNOLDS.a_run_is_proved(&command)?;
    }
}
