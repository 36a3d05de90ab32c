//! The metatheory of first-order arithmetic, on random formulas.

use proptest::prelude::*;

use super::random::{KINDS, Random};
use super::{ask, field, verdict};
use crate::support::{alpha_equal, seeded};

fn random() -> impl Strategy<Value = (u64, usize)> {
    (any::<u64>(), 0..KINDS.len())
}

fn written(state: &[(&str, impl std::fmt::Display)]) -> String {
    state.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(", ")
}

fn value(program: &str, state: &str) -> String {
    field("evaluate", program, &[("state", state)], "value")
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn a_formula_is_valid_just_if_its_negation_is_unsatisfiable((seed, kind) in random()) {
        let mut random = Random::new(seed, KINDS[kind]);
        let (definitions, claim) = (random.definitions(), random.claim());
        let negation = format!("{definitions}~({claim})");
        let verdicts = [verdict(&format!("{definitions}{claim}")), field("verify", &negation, &[("goal", "satisfiable")], "status")];
        prop_assert!(verdicts[0] != verdicts[1] || verdicts[0] == "unknown", "{}", claim);
    }

    #[test]
    fn variables_that_are_not_free_do_not_matter((seed, kind) in random()) {
        let mut random = Random::new(seed, KINDS[kind]);
        let formula = random.definitions().to_owned() + &random.formula(3);
        let free = ask("analyse", &formula, &[])["free"].clone();
        let whole = random.state();
        let needed: Vec<_> = whole.iter().copied().filter(|(name, _)| free.as_array().unwrap().contains(&(*name).into())).collect();
        prop_assert_eq!(value(&formula, &written(&whole)), value(&formula, &written(&needed)));
    }

    #[test]
    fn substitution_is_a_change_of_state((seed, kind) in random()) {
        let mut random = Random::new(seed, KINDS[kind]);
        let formula = random.definitions().to_owned() + &random.formula(3);
        let (x, term, state) = (random.variable(), random.term(0), random.state());
        let options = [("to", "substituted"), ("substitute", &format!("{x} := {term}"))];
        let substituted = field("translate", &formula, &options, "source");
        let new = value(&term, &written(&state)).parse().unwrap();
        let changed: Vec<_> = state.iter().map(|&(name, old)| (name, if name == x { new } else { old })).collect();
        prop_assert_eq!(value(&substituted, &written(&state)), value(&formula, &written(&changed)));
    }

    #[test]
    fn what_is_proved_is_true_and_a_counterexample_is_false((seed, kind) in random()) {
        let mut random = Random::new(seed, KINDS[kind]);
        // The hypothesis keeps a leading quantifier out of the counterexample.
        let claim = format!("{}True => {}", random.definitions(), random.claim());
        let answer = ask("verify", &claim, &[]);
        if let Some(state) = answer["counterexample"].as_object() {
            let state: Vec<_> = state.iter().map(|(name, value)| (name.as_str(), value.as_str().unwrap())).collect();
            prop_assert_eq!(value(&claim, &written(&state)), "false");
        }
        for _ in 0..if answer["status"] == "proved" { 10 } else { 0 } {
            prop_assert_eq!(value(&claim, &written(&random.state())), "true");
        }
    }

    #[test]
    fn derive_and_evaluate_agree((seed, kind) in random(), is_term in any::<bool>()) {
        let mut random = Random::new(seed, KINDS[kind]);
        let program = random.definitions().to_owned() + &if is_term { random.term(2) } else { random.formula(3) };
        let state = written(&random.state());
        let derived = ask("derive", &program, &[("state", &state)]);
        let ending = format!("σ = {}", field("evaluate", &program, &[("state", &state)], "term"));
        prop_assert_eq!(derived["value"].as_str().unwrap(), value(&program, &state));
        prop_assert!(derived["derivation"]["conclusion"].as_str().unwrap().ends_with(&ending));
    }

    #[test]
    fn every_parenthesis_changes_nothing((seed, kind) in random(), ascii in any::<bool>()) {
        let formula = Random::new(seed, KINDS[kind]).formula(3);
        let definitions = Random::new(seed, KINDS[kind]).definitions();
        let printed = field("translate", &format!("{definitions}{formula}"), &[("ascii", &ascii.to_string())], "term");
        prop_assert!(alpha_equal("arith", &formula, &printed), "{}", printed);
    }
}
