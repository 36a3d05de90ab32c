//! The prover for first-order arithmetic: valid, invalid or unknown, and never wrong.
//!
//! To decide a formula is to look for a state that makes it false. The parts, from the bottom up:
//!
//! - `linear`, `system`, `omega`, `simplex`: conjunctions of linear inequalities over the integers.
//! - `store`, `trail`, `cases`: any formula without quantifiers, by a search over its cases.
//! - `cooper`: quantifiers. With `terms` and `lower`, this decides all of linear arithmetic.
//! - `refine` adds lemmas for the rest, from `algebra`, `products`, `calls`, `induction` and `instances`.
//! - `search` evaluates the formula, to confirm each state that is reported and to try the small ones.

mod algebra;
mod calls;
mod cases;
mod cooper;
mod ideal;
mod induction;
mod instances;
mod linear;
mod lower;
mod omega;
mod products;
mod refine;
mod search;
mod simplex;
mod smt;
mod store;
mod system;
mod termination;
mod terms;
mod trail;

use dashu_int::IBig;
use dashu_int::ops::Abs;

pub use search::matrix;
pub use smt::{smt_lib, smt_lib_action};
pub use termination::doubt_about_runs;

use crate::engine::Budget;
use crate::formula::{Definitions, Evaluator, Expr, Form, Quantifier, State};
use refine::Refiner;
use search::{Question, Search};

/// The budget for one formula. Spending all of it takes a fraction of a second.
pub const WORK: u64 = 12_000_000;

/// How often the solver is given more lemmas, and how much work it may do with them, before it gives up.
const ROUNDS: u64 = 80;
const LEMMA_WORK: u64 = 2_000_000;

/// The work of searching between two rounds, and of making an answer smaller.
const SEARCH_SLICE: u64 = 750;
const SHRINK_WORK: u64 = 50_000;

/// The work of trying one fact about a definition.
const FACT_WORK: u64 = 20_000;

/// The evaluator asks the prover, which asks the evaluator: at most this many times over.
const MOST_NESTED: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid,
    /// The formula was evaluated at these values of its free variables and leading `∀`s, and was false.
    Invalid(State),
    /// Why there is no answer, in sentences.
    Unknown(String),
}

/// Whether a formula is true in every state.
pub fn decide(formula: &Expr, definitions: &Definitions, budget: &mut Budget) -> Verdict {
    match find(formula, false, definitions, budget) {
        Outcome::Impossible => Verdict::Valid,
        Outcome::Found(state) => Verdict::Invalid(state),
        Outcome::Unknown(reason) => Verdict::Unknown(reason),
    }
}

/// The result of looking for a state in which a formula has a given truth value.
pub enum Outcome {
    Found(State),
    Impossible,
    Unknown(String),
}

/// Looks for small values of the free variables, and of the leading `∃`s (or `∀`s), that make a formula
/// true (or false).
pub fn find(formula: &Expr, wanted: bool, definitions: &Definitions, budget: &mut Budget) -> Outcome {
    find_in(formula, wanted, &State::default(), definitions, budget)
}

/// The same, where some of the free variables have their values already.
pub fn find_in(
    formula: &Expr,
    wanted: bool,
    fixed: &State,
    definitions: &Definitions,
    budget: &mut Budget,
) -> Outcome {
    if let Err(spent) = formula.clone().checked() {
        return Outcome::Unknown(format!("The prover stopped: {spent}."));
    }
    let question = Question::new(formula, wanted, fixed, evaluator(definitions));
    match budget.within(budget.left() / 64 * 63, |budget| answer(formula, &question, budget)) {
        Outcome::Unknown(obstacle) => {
            Outcome::Unknown(termination::doubt(formula, question.evaluator, budget).unwrap_or(obstacle))
        }
        outcome => outcome,
    }
}

fn answer(formula: &Expr, question: &Question, budget: &mut Budget) -> Outcome {
    let is_closed = question.fixed.first_missing(formula).is_none();
    let share = if is_closed { budget.left() / 4 * 3 } else { budget.left() };
    match budget.within(share, |budget| pursue(question, budget)) {
        (Outcome::Found(state), refiner) => {
            Outcome::Found(budget.within(SHRINK_WORK, |budget| shrink(question, state, refiner, budget)))
        }
        (unknown @ Outcome::Unknown(_), _) if is_closed => {
            enumerate(formula, question, budget).unwrap_or(unknown)
        }
        (outcome, _) => outcome,
    }
}

/// An evaluator that asks the prover about the quantifiers that it cannot enumerate.
pub fn evaluator(definitions: &Definitions) -> Evaluator<'_> {
    Evaluator { oracle: &truth, ..Evaluator::new(definitions) }
}

/// The truth of a quantified formula in a state, if it can be decided: the evaluator's oracle.
fn truth(formula: &Expr, state: &State, definitions: &Definitions, budget: &mut Budget) -> Option<bool> {
    budget.within(WORK, |budget| nested_truth(formula, state, definitions, 0, budget))
}

fn nested_truth(
    formula: &Expr,
    state: &State,
    definitions: &Definitions,
    depth: usize,
    budget: &mut Budget,
) -> Option<bool> {
    let oracle = |formula: &Expr, state: &State, definitions: &Definitions, budget: &mut Budget| {
        (depth < MOST_NESTED).then(|| nested_truth(formula, state, definitions, depth + 1, budget))?
    };
    budget.spend(100).ok()?;
    let wanted = matches!(formula.form(), Form::Quantified(Quantifier::Exists, ..));
    let evaluator = Evaluator { oracle: &oracle, ..Evaluator::new(definitions) };
    match pursue(&Question::new(formula, wanted, state, evaluator), budget).0 {
        Outcome::Found(_) => Some(wanted),
        Outcome::Impossible => Some(!wanted),
        Outcome::Unknown(_) => None,
    }
}

/// Whether a fact about a definition is proved with little work, and without unfolding anything.
fn is_plainly_valid(fact: &Expr, evaluator: Evaluator, budget: &mut Budget) -> bool {
    let fixed = State::default();
    let question = Question::new(fact, false, &fixed, evaluator);
    matches!(budget.within(FACT_WORK, |budget| settle(&question, false, budget)).0, Outcome::Impossible)
}

/// Reasons with most of the budget, and searches with what is left.
fn pursue<'a>(question: &Question<'a>, budget: &mut Budget) -> (Outcome, Option<Box<Refiner<'a>>>) {
    let (outcome, refiner) = budget.within(budget.left() / 8 * 7, |budget| settle(question, true, budget));
    match outcome {
        Outcome::Unknown(_) => {
            (Search::default().resume(question, u64::MAX, budget).map_or(outcome, Outcome::Found), None)
        }
        _ => (outcome, refiner),
    }
}

/// Lets the solver propose states and learn lemmas.
fn settle<'a>(
    question: &Question<'a>,
    may_unfold: bool,
    budget: &mut Budget,
) -> (Outcome, Option<Box<Refiner<'a>>>) {
    let mut refiner = match Refiner::new(question, may_unfold, budget) {
        Ok(refiner) => Box::new(refiner),
        Err(spent) => return (Outcome::Unknown(format!("The prover stopped: {spent}.")), None),
    };
    let outcome =
        rounds(question, &mut refiner, budget).unwrap_or_else(|| Outcome::Unknown(refiner.obstacle()));
    (outcome, Some(refiner))
}

/// A little search between the rounds finds most false formulas out early.
fn rounds(question: &Question, refiner: &mut Refiner, budget: &mut Budget) -> Option<Outcome> {
    let (mut search, mut allowance) = (Search::default(), LEMMA_WORK);
    let mut proposal = refiner.propose(budget).ok()?;
    for round in 0..ROUNDS {
        let Some(state) = proposal else { return Some(Outcome::Impossible) };
        let share = if refiner.is_linear() { budget.left() } else { budget.left() / (8 + 8 * round) };
        if budget.within(share, |budget| question.is_answered_by(&state, budget)) {
            return Some(Outcome::Found(state));
        }
        if let Some(state) = search.resume(question, SEARCH_SLICE * round.min(8), budget) {
            return Some(Outcome::Found(state));
        }
        let before = budget.left();
        proposal = budget.within(allowance, |budget| {
            refiner.refine(budget).ok()?.then(|| refiner.propose(budget).ok())?
        })?;
        allowance = allowance.saturating_sub(before - budget.left());
    }
    None
}

/// Asks the solver for an answer within 1, 2, 4, … of 0, and then moves single values.
fn shrink(
    question: &Question,
    mut state: State,
    refiner: Option<Box<Refiner>>,
    budget: &mut Budget,
) -> State {
    let size = state.iter().map(|(_, value)| value.abs()).max().unwrap_or_default();
    let mut bounds = (0..).map(|doublings| IBig::ONE << doublings).take_while(|bound| *bound < size);
    if let Some(mut refiner) = refiner {
        budget.within(budget.left() / 2, |budget| {
            while let Some(Ok(proposal)) = bounds.next().map(|bound| refiner.propose_within(&bound, budget)) {
                if let Some(smaller) = proposal.filter(|smaller| question.is_answered_by(smaller, budget)) {
                    state = smaller;
                    break;
                }
            }
        });
    }
    question.shrink(state, budget)
}

/// Settles a closed formula whose quantifiers are bounded by evaluating it, one leading quantifier at a time.
fn enumerate(formula: &Expr, question: &Question, budget: &mut Budget) -> Option<Outcome> {
    let evaluator = Evaluator::new(question.evaluator.definitions);
    if evaluator.truth(formula, question.fixed, budget).ok()? != question.wanted {
        return Some(Outcome::Impossible);
    }
    let (mut part, mut state) = (formula, question.fixed.clone());
    while let (false, Form::Quantified(_, name, body)) = (part.is(question.body), part.form()) {
        state.set(name.clone(), evaluator.witnessed(part, &state, budget).ok()?.1?);
        part = body;
    }
    Some(Outcome::Found(state.only(|name| question.variables.contains(name))))
}
