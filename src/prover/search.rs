//! Looking for a state by evaluation alone. Every state that the prover reports passes through here, so a
//! fault in its reasoning cannot produce a false counterexample.

use std::collections::BTreeSet;

use dashu_int::IBig;
use dashu_int::ops::Abs;

use crate::engine::Budget;
use crate::formula::{Evaluator, Expr, Form, Name, Quantifier, State};

/// The search tries values from `−RADIUS` to `RADIUS`: every state of up to four variables, or a sample.
const RADIUS: i64 = 5;
const EXHAUSTED_VARIABLES: usize = 4;
const SAMPLES: u64 = 10_000;

/// A state of so many variables costs less to make than the formula does to evaluate.
const FEW_VARIABLES: usize = 16;

/// The calls allowed in trying one small state. A recursion that outruns them may well be endless, so each
/// time that happens the allowance is halved, down to the least.
const MOST_CALLS: u64 = 8_000;
const LEAST_CALLS: u64 = 150;

/// What follows the leading `∃`s of a formula that is to be true, or the leading `∀`s of one that is to be false.
pub fn matrix(mut formula: &Expr, wanted: bool) -> &Expr {
    while let Form::Quantified(quantifier, _, body) = formula.form()
        && (*quantifier == Quantifier::Exists) == wanted
    {
        formula = body;
    }
    formula
}

/// Are there values of the variables at which the body has the wanted truth?
pub struct Question<'a> {
    pub body: &'a Expr,
    pub wanted: bool,
    pub variables: Vec<Name>,
    /// The values of the other free variables.
    pub fixed: &'a State,
    pub evaluator: Evaluator<'a>,
}

impl<'a> Question<'a> {
    /// The variables are the free ones that are not fixed, and those bound before the [`matrix`].
    pub fn new(formula: &'a Expr, wanted: bool, fixed: &'a State, evaluator: Evaluator<'a>) -> Self {
        let mut variables: BTreeSet<Name> = formula.free_variables();
        variables.retain(|name| fixed.get(name).is_none());
        let body = matrix(formula, wanted);
        for part in formula.parts().take_while(|part| !part.is(body)) {
            if let Form::Quantified(_, name, _) = part.form() {
                variables.insert(name.clone());
            }
        }
        Question { body, wanted, variables: variables.into_iter().collect(), fixed, evaluator }
    }

    pub fn is_answered_by(&self, state: &State, budget: &mut Budget) -> bool {
        self.truth_at(state, self.evaluator, budget) == Some(self.wanted)
    }

    fn truth_at(&self, state: &State, evaluator: Evaluator, budget: &mut Budget) -> Option<bool> {
        let entries = self.fixed.iter().chain(state.iter());
        let whole = entries.map(|(name, value)| (name.clone(), value.clone())).collect();
        evaluator.truth(self.body, &whole, budget).ok()
    }

    /// Moves one value at a time towards 0, for as long as the state still answers the question.
    pub fn shrink(&self, mut state: State, budget: &mut Budget) -> State {
        loop {
            let before = state.clone();
            for (name, value) in before.iter().filter(|(_, value)| !value.is_zero()) {
                let nearer = [IBig::ZERO, IBig::ONE, value / 2u8, value - value.signum(), value.abs()];
                for nearer in
                    nearer.into_iter().filter(|nearer| nearer != value && nearer.abs() <= value.abs())
                {
                    if budget.spend(self.variables.len().saturating_sub(FEW_VARIABLES) as u64).is_err() {
                        return state;
                    }
                    let mut candidate = state.clone();
                    candidate.set(name.clone(), nearer);
                    if self.is_answered_by(&candidate, budget) {
                        state = candidate;
                        break;
                    }
                }
            }
            if state == before {
                return state;
            }
        }
    }
}

/// A search through the small states, smallest first, which can be done a little at a time.
#[derive(Default)]
pub struct Search {
    tried: u64,
    /// The greatest size of a value, in the states now being tried.
    radius: i64,
    /// How many states gave the formula no value.
    failures: u32,
}

impl Search {
    /// Goes on until it finds an answer, or has spent about `units`.
    pub fn resume(&mut self, question: &Question, units: u64, budget: &mut Budget) -> Option<State> {
        let stop = budget.left().saturating_sub(units);

        while budget.left() > stop {
            // Making a state is work too, which the share below would not cover.
            budget.spend(8 * question.variables.len().saturating_sub(FEW_VARIABLES) as u64).ok()?;
            let values = self.next(question.variables.len())?;
            let state = question.variables.iter().cloned().zip(values.into_iter().map(IBig::from)).collect();
            let evaluator = Evaluator {
                calls: (MOST_CALLS >> self.failures.min(16)).max(LEAST_CALLS),
                ..question.evaluator
            };
            // One costly state must not starve the others.
            let truth = budget
                .within(budget.left().div_ceil(8), |budget| question.truth_at(&state, evaluator, budget));
            self.failures += u32::from(truth.is_none());
            if truth == Some(question.wanted) {
                return Some(state);
            }
        }
        None
    }

    fn next(&mut self, variables: usize) -> Option<Vec<i64>> {
        if variables > EXHAUSTED_VARIABLES {
            self.tried += 1;
            let radius = 1 + self.tried * RADIUS as u64 / (SAMPLES + 1);
            let draw = |at: u64| nth_integer(scramble(self.tried << 32 | at) % (2 * radius + 1));
            return (self.tried <= SAMPLES).then(|| (0..variables as u64).map(draw).collect());
        }
        while self.radius <= RADIUS {
            let base = 2 * self.radius as u64 + 1;
            while self.tried < base.pow(variables as u32) {
                let digits = (0..variables as u32).map(|at| nth_integer(self.tried / base.pow(at) % base));
                let values: Vec<i64> = digits.collect();
                self.tried += 1;
                if values.iter().map(|value| value.abs()).max().unwrap_or(0) == self.radius {
                    return Some(values);
                }
            }
            (self.tried, self.radius) = (0, self.radius + 1);
        }
        None
    }
}

/// 0, 1, −1, 2, −2, …
fn nth_integer(n: u64) -> i64 {
    n.div_ceil(2) as i64 * if n % 2 == 1 { 1 } else { -1 }
}

/// Bits that look random, and are the same on every machine.
fn scramble(seed: u64) -> u64 {
    (0..3).fold(seed, |bits, _| (bits ^ bits >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15)) >> 32
}
