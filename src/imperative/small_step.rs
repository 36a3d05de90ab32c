//! `c, σ ⇝ c′, σ′` and `c, σ ⇝ σ′` (Stump, Figures 4.2, 8.2 and 8.5): the specification of every run.
//!
//! Each thread has one active command, which offers [`Axiom`]s or meets an [`Obstacle`]. The rules for `;`
//! and `∥` then carry a step outwards, along the spine from that command to the whole.

use std::rc::Rc;

use super::axiom::fitting;
use super::{Axiom, Command, Configuration, Kind, blocking_variable};
use crate::engine::{Budget, Spent};
use crate::formula::{Evaluator, Expr, Name, State, Undefined, words};

/// An integer of more words than this may make a state too large.
const LARGE: usize = 64;

/// Where a step happens: in which running thread and, if it chooses, at which guard. Both count from 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub thread: usize,
    pub guard: Option<usize>,
}

/// Why an active command has no step.
pub enum Obstacle {
    Unbound(Name),
    Awaits(Expr),
    Aborts,
    NoTrueGuard,
    Spent(Spent),
}

impl From<Undefined> for Obstacle {
    fn from(undefined: Undefined) -> Self {
        blocking_variable(undefined).map_or_else(Obstacle::Spent, Obstacle::Unbound)
    }
}

/// The axioms that an active command offers, each with the index of its guard if it chooses one.
pub type Offer = Result<Vec<(Option<usize>, Axiom)>, Obstacle>;

pub fn offer(evaluator: Evaluator, active: &Command, state: &Rc<State>, work: &mut Budget) -> Offer {
    if let Some(set) = active.set() {
        return choose(evaluator, active, set, state, work);
    }
    let axiom = match active.kind() {
        Kind::Abort => return Err(Obstacle::Aborts),
        Kind::Await(guard, _) if !evaluator.truth(guard, state, work)? => {
            return Err(Obstacle::Awaits(guard.clone()));
        }
        Kind::Await(guard, body) => {
            let after = run_through(evaluator, body, state, work)?;
            let changed = after.iter().filter(|(name, value)| state.get(name) != Some(value));
            Axiom::Await(guard.clone(), changed.map(|(name, value)| (name.clone(), value.clone())).collect())
        }
        _ => Axiom::of(evaluator, active, state, work)?,
    };
    Ok(vec![(None, axiom)])
}

/// A guard that reads a variable with no value is neither true nor done, and the others may still be chosen.
fn choose(evaluator: Evaluator, active: &Command, set: &Command, state: &State, work: &mut Budget) -> Offer {
    let (mut axioms, mut missing) = (Vec::new(), None);
    for (index, (guard, body)) in set.choices().enumerate() {
        match evaluator.truth(guard, state, work) {
            Ok(true) => axioms.push((Some(index), Axiom::choosing(active, guard, body))),
            Ok(false) => {}
            Err(Undefined::Unbound(name)) => missing = missing.or(Some(name)),
            Err(undefined) => return Err(undefined.into()),
        }
    }
    match missing {
        _ if !axioms.is_empty() => Ok(axioms),
        Some(name) => Err(Obstacle::Unbound(name)),
        None if active.is_loop() => Ok(vec![(None, Axiom::DoDone)]),
        None => Err(Obstacle::NoTrueGuard),
    }
}

/// The state in which the body of an `await` ends. It has no loop, so it does end.
fn run_through(
    evaluator: Evaluator,
    body: &Command,
    state: &Rc<State>,
    work: &mut Budget,
) -> Result<Rc<State>, Undefined> {
    work.spend(state.weight() as u64)?;
    let mut now = Configuration { command: Some(body.clone()), state: state.clone() };
    while now.command.is_some() {
        advance(evaluator, &mut now, work)?;
    }
    Ok(now.state)
}

/// What is left of each running thread, left to right.
pub fn threads(command: &Command) -> impl Iterator<Item = &Command> {
    let (mut next, mut pending) = (Some(command), Vec::new());
    std::iter::from_fn(move || {
        let mut part = next.take().or_else(|| pending.pop())?;
        loop {
            part = match part.kind() {
                Kind::Parallel(left, right) => {
                    pending.push(right);
                    left
                }
                Kind::Sequence(first, _) if first.width() > 1 => first,
                _ => return Some(part),
            };
        }
    })
}

/// The commands from the whole down to a thread's active one, each with that thread's index in it.
fn spine(command: &Command, thread: usize) -> impl Iterator<Item = (&Command, usize)> {
    std::iter::successors(Some((command, thread)), |&(outer, thread)| match outer.kind() {
        Kind::Sequence(first, _) => Some((first, thread)),
        Kind::Parallel(left, _) if thread < left.width() => Some((left, thread)),
        Kind::Parallel(left, right) => Some((right, thread - left.width())),
        _ => None,
    })
}

/// The work of rebuilding a thread's spine.
pub fn spine_work(command: &Command, thread: usize) -> u64 {
    4 * spine(command, thread).count() as u64
}

/// The command that the first thread runs next.
pub fn active(command: &Command) -> &Command {
    spine(command, 0).last().map_or(command, |(active, _)| active)
}

/// The rule by which each command on a thread's spine steps, and what is left of it, from the active one
/// outwards.
pub fn congruence<'a>(
    command: &'a Command,
    thread: usize,
    axiom: &Axiom,
) -> impl Iterator<Item = (&'static str, &'a Command, Option<Command>)> {
    let mut inner = axiom.residue();
    spine(command, thread).collect::<Vec<_>>().into_iter().rev().map(move |(outer, thread)| {
        let (rule, residue) = match (outer.kind(), inner.take()) {
            (Kind::Sequence(_, second), None) => ("seq-done", Some(second.clone())),
            (Kind::Sequence(_, second), Some(first)) => ("seq-step", Some(first.then(second))),
            (Kind::Parallel(left, right), moved) => match (thread < left.width(), moved) {
                (true, None) => ("par-left-done", Some(right.clone())),
                (false, None) => ("par-right-done", Some(left.clone())),
                (true, Some(moved)) => ("par-left", Some(moved.beside(right))),
                (false, Some(moved)) => ("par-right", Some(left.beside(&moved))),
            },
            (_, residue) => (axiom.rule(), residue),
        };
        inner.clone_from(&residue);
        (rule, outer, residue)
    })
}

/// Takes the step that an axiom gives to a thread.
pub fn advance_thread(configuration: &mut Configuration, thread: usize, axiom: &Axiom) {
    let outermost =
        configuration.command.as_ref().and_then(|command| congruence(command, thread, axiom).last());
    configuration.command = outermost.and_then(|(_, _, residue)| residue);
    axiom.update(&mut configuration.state);
}

/// Takes the next step, if any, of a command that makes no choices and never waits.
pub fn advance(evaluator: Evaluator, now: &mut Configuration, work: &mut Budget) -> Result<(), Undefined> {
    let Some(command) = &now.command else { return Ok(()) };
    work.spend(spine_work(command, 0))?;
    let axiom = Axiom::of(evaluator, active(command), &now.state, work)?;
    advance_thread(now, 0, &axiom);
    if axiom.words() > LARGE {
        work.spend(now.state.iter().count() as u64)?;
        fitting(now.state.iter().map(|(_, value)| words(value)).sum())?;
    }
    Ok(())
}
