//! Start states for a search: all the small ones that satisfy a condition, smallest first.
//!
//! A variable that an equation fixes is computed, not guessed, and each conjunct is tested as soon as its
//! variables have values. So `x = X ∧ y = Y` costs two variables and not four.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::IBig;

use crate::engine::Budget;
use crate::formula::{Comparison, Evaluator, Expr, Form, Name, State};

const RADIUS: i64 = 5;

/// How hard to look for a run that tells something.
pub struct Effort {
    /// The work of a first look at the smallest states, and of the whole search.
    pub glance: u64,
    pub thorough: u64,
    /// The steps of a run from each small state, and from a state that the prover suggests.
    pub short_run: u64,
    pub long_run: u64,
    pub work_per_step: u64,
}

pub const SEARCH: Effort =
    Effort { glance: 200_000, thorough: 80_000_000, short_run: 200, long_run: 20_000, work_per_step: 500 };

/// The work of evaluating one conjunct, and the charge for each state that is tried.
const CONJUNCT_WORK: u64 = 100_000;
const STATE_WORK: u64 = 60;

/// The state on exactly these variables, with 0 for any that it lacks.
pub fn completed(state: &State, variables: &BTreeSet<Name>) -> State {
    variables.iter().map(|name| (name.clone(), state.get(name).cloned().unwrap_or_default())).collect()
}

struct Choice<'a> {
    name: &'a Name,
    fixed_by: Option<&'a Expr>,
    /// The conjuncts whose last variable this is.
    tests: Vec<&'a Expr>,
}

fn plan<'a>(variables: &'a BTreeSet<Name>, condition: &'a Expr) -> Vec<Choice<'a>> {
    // A variable is fixed only by variables that are not, or that were fixed before it.
    let (mut fixed, mut settled) = (Vec::new(), BTreeSet::new());
    for conjunct in condition.conjuncts() {
        let Form::Compare(Comparison::Equal, left, right) = conjunct.form() else { continue };
        for (side, term) in [(left, right), (right, left)] {
            if let Form::Variable(name) = side.form()
                && !settled.contains(name)
                && !term.mentions(name)
            {
                settled.extend(conjunct.free_variables());
                fixed.push(Choice { name, fixed_by: Some(term), tests: Vec::new() });
            }
        }
    }
    let fixed_names: BTreeSet<&Name> = fixed.iter().map(|choice| choice.name).collect();
    let free = variables.iter().filter(|name| !fixed_names.contains(name));
    let mut choices: Vec<_> =
        free.map(|name| Choice { name, fixed_by: None, tests: Vec::new() }).chain(fixed).collect();
    let levels: BTreeMap<&Name, usize> =
        choices.iter().enumerate().map(|(level, choice)| (choice.name, level)).collect();
    for conjunct in condition.conjuncts() {
        let last = conjunct.free_variables().iter().filter_map(|name| levels.get(name).copied()).max();
        if let Some(level) = last {
            choices[level].tests.push(conjunct);
        }
    }
    choices
}

/// Visits the states within [`RADIUS`] of 0 until one gives an answer or the work runs out. The variables
/// include those of the condition.
pub fn small_states<T>(
    variables: &BTreeSet<Name>,
    condition: &Expr,
    evaluator: Evaluator,
    work: &mut Budget,
    mut visit: impl FnMut(&State, &mut Budget) -> Option<T>,
) -> Option<T> {
    let holds = |test: &Expr, state: &State, work: &mut Budget| {
        work.within(CONJUNCT_WORK, |work| evaluator.truth(test, state, work)) == Ok(true)
    };
    let (choices, mut state) = (plan(variables, condition), State::default());
    let mut closed =
        condition.conjuncts().into_iter().filter(|conjunct| conjunct.free_variables().is_empty());
    if !closed.all(|conjunct| holds(conjunct, &State::default(), work)) {
        return None;
    }
    for reach in 0..=RADIUS {
        // For each variable so far, how many of 0, 1, -1, 2, -2, … it has been given.
        let mut tried = vec![0];
        while let Some(&turn) = tried.last() {
            work.spend(8).ok()?;
            let level = tried.len() - 1;
            let Some(choice) = choices.get(level) else {
                tried.pop();
                work.spend(STATE_WORK + 4 * level as u64).ok()?;
                let is_new = reach == 0 || tried.iter().any(|&turns| turns >= 2 * reach);
                if is_new && let Some(answer) = visit(&state, work) {
                    return Some(answer);
                }
                continue;
            };
            let value = match choice.fixed_by {
                Some(term) if turn == 0 => {
                    work.within(CONJUNCT_WORK, |work| evaluator.integer(term, &state, work)).ok()
                }
                None if turn <= 2 * reach => {
                    Some(IBig::from(if turn % 2 == 1 { turn / 2 + 1 } else { -turn / 2 }))
                }
                _ => None,
            };
            let Some(value) = value else {
                tried.pop();
                continue;
            };
            tried[level] += 1;
            state.set(choice.name.clone(), value);
            if choice.tests.iter().all(|test| holds(test, &state, work)) {
                tried.push(0);
            }
        }
    }
    None
}
