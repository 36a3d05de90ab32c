//! Provability, on random formulas, against a model checker of the tests' own.

use std::fmt;

use proptest::prelude::*;
use serde::Deserialize;

use super::ask;
use crate::support::seeded;

const FALSITY: &str = "⊥";

#[derive(Clone, Debug)]
enum Formula {
    Atom(&'static str),
    Implies(Box<Formula>, Box<Formula>),
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Formula::Atom(name) => write!(out, "{name}"),
            Formula::Implies(from, to) => write!(out, "({from} -> {to})"),
        }
    }
}

fn formulas() -> impl Strategy<Value = Formula> {
    let atom = prop::sample::select(&["a", "a", "b", "c", FALSITY][..]).prop_map(Formula::Atom);
    let implication = |part: BoxedStrategy<Formula>| {
        (part.clone(), part).prop_map(|(from, to)| Formula::Implies(from.into(), to.into()))
    };
    atom.prop_recursive(4, 24, 2, implication)
}

#[derive(Deserialize)]
struct World {
    atoms: Vec<String>,
    above: Vec<usize>,
}

fn forces(worlds: &[World], here: usize, formula: &Formula) -> bool {
    match formula {
        Formula::Atom(name) => worlds[here].atoms.iter().any(|atom| atom == name),
        Formula::Implies(from, to) => {
            let mut later = worlds[here].above.iter().chain([&here]);
            later.all(|&there| !forces(worlds, there, from) || forces(worlds, there, to))
        }
    }
}

fn refutes(worlds: &[World], hypotheses: &[Formula], goal: &Formula) -> bool {
    hypotheses.iter().all(|hypothesis| forces(worlds, 0, hypothesis)) && !forces(worlds, 0, goal)
}

fn is_tautology(hypotheses: &[Formula], goal: &Formula) -> bool {
    (0..8).all(|row| {
        let atoms = (0..3).filter(|bit| row >> bit & 1 == 1).map(|bit| ["a", "b", "c"][bit].into()).collect();
        !refutes(&[World { atoms, above: vec![] }], hypotheses, goal)
    })
}

/// Whether the goal is proved, once the proof or the countermodel has been checked.
fn is_proved(logic: &str, hypotheses: &[Formula], goal: &Formula) -> bool {
    let listed: Vec<String> = hypotheses.iter().map(Formula::to_string).collect();
    let answer = ask("verify", &format!("prove {} |- {goal}", listed.join(", ")), &[("logic", logic)]);
    if let Some(term) = answer["term"].as_str() {
        // Each use of a constant has its own type, so each becomes a variable of its own.
        let (mut term, mut entries) = (term.to_owned(), vec![]);
        for (constant, schema) in [("abort", "⊥ -> '#"), ("dne", "~~'# -> '#")] {
            while term.contains(constant) {
                assert!(logic == "classical" || (logic, constant) == ("intuitionistic", "abort"));
                let name = format!("use{}", entries.len());
                term = term.replacen(constant, &name, 1);
                entries.push(format!("{name} : {}", schema.replace('#', &name)));
            }
        }
        entries.extend(listed.iter().zip(1..).map(|(formula, number)| format!("h{number} : {formula}")));
        assert_eq!(
            ask("typecheck", &format!("{} |- {term} : {goal}", entries.join(", ")), &[])["status"],
            "typed"
        );
        assert_eq!(ask("trace", &term, &[])["count"], 0);
        return true;
    }
    let worlds: Vec<World> = serde_json::from_value(answer["counterexample"]["worlds"].clone()).unwrap();
    assert!(refutes(&worlds, hypotheses, goal) && (logic != "classical" || worlds.len() == 1));
    for world in &worlds {
        assert!(logic == "minimal" || !world.atoms.contains(&FALSITY.into()));
        for later in world.above.iter().map(|&later| &worlds[later]) {
            assert!(world.atoms.iter().all(|atom| later.atoms.contains(atom)));
            assert!(later.above.iter().all(|further| world.above.contains(further)));
        }
    }
    false
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn the_three_logics_give_proofs_or_countermodels(
        hypotheses in prop::collection::vec(formulas(), 0..4),
        goal in formulas(),
    ) {
        let [minimal, intuitionistic, classical] =
            ["minimal", "intuitionistic", "classical"].map(|logic| is_proved(logic, &hypotheses, &goal));
        prop_assert!(minimal <= intuitionistic && intuitionistic <= classical);
        prop_assert_eq!(classical, is_tautology(&hypotheses, &goal));
    }
}
