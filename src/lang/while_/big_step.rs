//! `c, σ ⇓ σ′` (Stump, Figure 4.1), and the same with a counter that may cut a run off (Figures 4.6 and 4.7).
//! A loop's tree is as deep as the loop is long, so the judgements that are being derived wait on a stack.

use std::rc::Rc;

use crate::engine::{Budget, Spent};
use crate::formula::State;
use crate::imperative::{
    Axiom, Command, Configuration, Kind, LOWERED, Runner, Tree, blocking_variable, in_digits,
};
use crate::limits;
use crate::prover::evaluator;

/// A judgement whose premises are being derived.
struct Goal {
    command: Command,
    start: Rc<State>,
    /// The counter when it began.
    counter: u64,
    /// The small step that the rule begins with, unless the command is a sequence.
    axiom: Option<Axiom>,
    premises: Vec<usize>,
    /// What is left of the latest premise's command, if the counter cut it off.
    left_over: Option<Command>,
}

enum Next {
    Premise(Command),
    /// The rule, and what is left of the command.
    Conclude(&'static str, Option<Command>),
}

fn next(goal: &Goal, counter: u64) -> Next {
    use Next::{Conclude, Premise};
    let (Some(axiom), kind) = (&goal.axiom, goal.command.kind()) else {
        return match (goal.command.kind(), goal.premises.len(), goal.left_over.clone()) {
            (Kind::Sequence(first, _), 0, _) if counter > 0 => Premise(first.clone()),
            (Kind::Sequence(_, second), 1, None) => Premise(second.clone()),
            (Kind::Sequence(_, second), 1, Some(rest)) => Conclude("seq-cut-1", Some(rest.then(second))),
            (_, 2, None) => Conclude("seq", None),
            (_, 2, rest) => Conclude("seq-cut-2", rest),
            _ => Conclude("cut", Some(goal.command.clone())),
        };
    };
    match (axiom, kind, goal.premises.len(), goal.left_over.clone()) {
        (Axiom::If(_, _, branch), _, 0, _) => Premise(branch.clone()),
        (Axiom::If(_, true, _), _, _, rest @ Some(_)) => Conclude("if-true-cut", rest),
        (Axiom::If(_, false, _), _, _, rest @ Some(_)) => Conclude("if-false-cut", rest),
        (Axiom::While(_, Some(_)), Kind::While(_, body), 0, _) => Premise(body.clone()),
        (Axiom::While(..), _, 1, Some(rest)) => Conclude("while-cut-body", Some(rest.then(&goal.command))),
        (Axiom::While(..), _, 1, None) if counter == 0 => {
            Conclude("while-cut-end", Some(goal.command.clone()))
        }
        (Axiom::While(..), _, 1, None) => Premise(goal.command.clone()),
        (Axiom::While(..), _, 2, rest @ Some(_)) => Conclude("while-cut-rest", rest),
        // The rules that reach a final state are named after their first small step.
        _ => Conclude(axiom.rule(), None),
    }
}

/// Derives the first `counter` steps of a command. If `counted`, the arrows say how many steps they are.
pub fn derive(
    runner: &Runner,
    tree: &mut Tree,
    command: &Command,
    mut counter: u64,
    counted: bool,
    work: &mut Budget,
) -> Result<usize, Spent> {
    let (mut state, mut goals, mut kept) = (runner.start.state.clone(), Vec::<Goal>::new(), 0);
    let mut wanted = Next::Premise(command.clone());
    loop {
        match wanted {
            Next::Premise(command) => {
                let (start, premises) = (state.clone(), Vec::new());
                let mut goal = Goal { command, start, counter, axiom: None, premises, left_over: None };
                if counter > 0 && !matches!(goal.command.kind(), Kind::Sequence(..)) {
                    let axiom = Axiom::of(evaluator(&runner.definitions), &goal.command, &state, work)
                        .map_err(|undefined| blocking_variable(undefined).err().unwrap_or(Spent::Work))?;
                    axiom.update(&mut state);
                    (goal.axiom, counter, kept) = (Some(axiom), counter - 1, kept + state.weight() + 4);
                }
                if kept > limits::KEPT_VALUES {
                    return Err(Spent::Size("the derivation"));
                }
                goals.push(goal);
            }
            Next::Conclude(rule, left_over) => {
                let goal = goals.pop().ok_or(Spent::Work)?;
                let steps = counted.then_some(goal.counter - counter);
                let end = Configuration { command: left_over, state: state.clone() };
                let index = conclude(runner, tree, rule, goal, &end, steps)?;
                let Some(parent) = goals.last_mut() else { return Ok(index) };
                parent.premises.push(index);
                parent.left_over = end.command;
            }
        }
        wanted = next(goals.last().ok_or(Spent::Work)?, counter);
    }
}

fn conclude(
    runner: &Runner,
    tree: &mut Tree,
    rule: &'static str,
    goal: Goal,
    end: &Configuration,
    steps: Option<u64>,
) -> Result<usize, Spent> {
    let (unicode, ascii) =
        steps.map(|steps| (in_digits(steps, LOWERED), format!("_{steps}"))).unwrap_or_default();
    let span = goal.command.place().head.map(|span| runner.source.locate(span));
    let start = Configuration { command: Some(goal.command), state: goal.start };
    let arrow = (&*format!(" ⇓{unicode} "), &*format!(" ==>{ascii} "));
    let mut inference = tree.transition(rule, [&start, end], arrow, goal.premises);
    (inference.side, inference.span) = (goal.axiom.and_then(|axiom| axiom.side(&runner.source)), span);
    tree.add(inference)
}
