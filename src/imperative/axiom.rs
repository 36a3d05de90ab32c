//! What one active command does in a step: the rules of Stump's Figures 4.2, 8.2 and 8.5 that do not merely
//! pass a step outwards.

use std::rc::Rc;

use dashu_int::IBig;

use super::command::is_implicit;
use super::{Command, Kind, quoted};
use crate::engine::{Budget, Spent};
use crate::formula::{Evaluator, Expr, Name, State, Undefined, print_integer, words};
use crate::limits;
use crate::shape::{Marked, Role, Writer};
use crate::source::Source;
use crate::words::list;

/// Bytes in the few symbols that say what a step does.
pub const DETAIL: usize = 200;

/// The most variables that a sentence names.
const NAMED: usize = 8;

#[derive(Clone, PartialEq)]
pub enum Axiom {
    Skip,
    Assign(Vec<(Name, IBig)>),
    /// The guard and its truth, and the command that comes of it.
    If(Expr, bool, Command),
    While(Expr, Option<Command>),
    /// The guard, and the variables that the whole body changes.
    Await(Expr, Vec<(Name, IBig)>),
    /// The rule that picks a true guard from a set, that guard, and the command that comes of it.
    Choose(&'static str, Expr, Command),
    DoDone,
}

impl Axiom {
    /// The axiom for a command that has one step in every state that holds its variables.
    pub fn of(
        evaluator: Evaluator,
        active: &Command,
        state: &State,
        work: &mut Budget,
    ) -> Result<Self, Undefined> {
        Ok(match active.kind() {
            Kind::Assign(..) | Kind::Simultaneous(_) => {
                let (mut writes, mut held) = (Vec::new(), 0);
                for (name, term) in active.targets().zip(active.expressions()) {
                    let value = evaluator.integer(term, state, work)?;
                    held = fitting(held + words(&value))?;
                    writes.push((name.clone(), value));
                }
                Axiom::Assign(writes)
            }
            Kind::If(guard, yes, no) => {
                let holds = evaluator.truth(guard, state, work)?;
                Axiom::If(guard.clone(), holds, if holds { yes } else { no }.clone())
            }
            Kind::While(head, body) => {
                let holds = evaluator.truth(&head.guard, state, work)?;
                Axiom::While(head.guard.clone(), holds.then(|| body.then(active)))
            }
            _ => Axiom::Skip,
        })
    }

    /// The axiom by which an `if`, a `do` or a bare set takes one of its true guards.
    pub fn choosing(active: &Command, guard: &Expr, body: &Command) -> Self {
        let (rule, residue) = match active.kind() {
            Kind::Alternative(_) => ("if", body.clone()),
            Kind::Repetition(_) => ("do", body.then(active)),
            _ => ("guard-true", body.clone()),
        };
        Axiom::Choose(rule, guard.clone(), residue)
    }

    pub fn rule(&self) -> &'static str {
        match self {
            Axiom::Skip => "skip",
            Axiom::Assign(_) => "assign",
            Axiom::If(_, true, _) => "if-true",
            Axiom::If(_, false, _) => "if-false",
            Axiom::While(_, Some(_)) => "while-true",
            Axiom::While(_, None) => "while-false",
            Axiom::Await(..) => "await",
            Axiom::Choose(rule, ..) => rule,
            Axiom::DoDone => "do-done",
        }
    }

    /// What is left of the active command.
    pub fn residue(&self) -> Option<Command> {
        match self {
            Axiom::Skip | Axiom::Assign(_) | Axiom::Await(..) | Axiom::DoDone => None,
            Axiom::If(_, _, branch) | Axiom::Choose(_, _, branch) => Some(branch.clone()),
            Axiom::While(_, unfolded) => unfolded.clone(),
        }
    }

    fn writes(&self) -> &[(Name, IBig)] {
        if let Axiom::Assign(writes) | Axiom::Await(_, writes) = self { writes } else { &[] }
    }

    /// The words of the large integers that it writes.
    pub fn words(&self) -> usize {
        self.writes().iter().map(|(_, value)| words(value)).sum()
    }

    pub fn update(&self, state: &mut Rc<State>) {
        for (name, value) in self.writes() {
            Rc::make_mut(state).set(name.clone(), value.clone());
        }
    }

    /// The guard that it tests, and its truth.
    pub fn test(&self) -> Option<(&Expr, bool)> {
        match self {
            Axiom::If(guard, holds, _) => Some((guard, *holds)),
            Axiom::While(guard, unfolded) => Some((guard, unfolded.is_some())),
            Axiom::Await(guard, _) | Axiom::Choose(_, guard, _) => Some((guard, true)),
            Axiom::Skip | Axiom::Assign(_) | Axiom::DoDone => None,
        }
    }

    /// The test of the guard, which is a side condition.
    pub fn side(&self, source: &Source) -> Option<Marked> {
        self.test().map(|(guard, holds)| tested(source, guard, holds))
    }

    /// What it does, in a few symbols.
    pub fn detail(&self, source: &Source) -> Option<Marked> {
        let print = |out: &mut Writer| {
            for (index, (name, value)) in self.writes().iter().enumerate() {
                out.push(if index == 0 { "" } else { ", " });
                out.push(name);
                out.symbol(" ↦ ", " |-> ");
                print_integer(out, value);
            }
        };
        if self.writes().is_empty() { self.side(source) } else { Some(source.print_within(DETAIL, print)) }
    }

    /// What it does, in a sentence.
    pub fn explain(&self, source: &Source) -> String {
        let quote = |expr: &Expr| quoted(source, expr);
        let gets = |(name, value): &(Name, IBig)| {
            format!("`{name}` gets the value {}", quote(&Expr::integer(value.clone())))
        };
        let changes = match self.writes() {
            [] => "nothing changes".to_owned(),
            writes if writes.len() > NAMED => format!("{} variables get values", writes.len()),
            writes => list(writes.iter().map(gets), "and"),
        };
        match self {
            Axiom::Skip => "`skip` finishes, and changes nothing.".into(),
            Axiom::Assign(_) => format!("{changes}."),
            Axiom::If(guard, true, _) => format!("{} is true, so the first branch is taken.", quote(guard)),
            Axiom::If(guard, false, _) => {
                format!("{} is false, so the second branch is taken.", quote(guard))
            }
            Axiom::While(guard, Some(_)) => {
                format!("{} is true, so the body runs, and then the loop again.", quote(guard))
            }
            Axiom::While(guard, None) => format!("{} is false, so the loop ends.", quote(guard)),
            Axiom::Await(guard, _) if is_implicit(guard) => format!("The body runs in one step: {changes}."),
            Axiom::Await(guard, _) => {
                format!("{} is true, so the body runs in one step: {changes}.", quote(guard))
            }
            Axiom::Choose("do", guard, _) => {
                format!("{} is true, so its command may run, and then the loop again.", quote(guard))
            }
            Axiom::Choose(_, guard, _) => format!("{} is true, so its command may run.", quote(guard)),
            Axiom::DoDone => "Every guard is false, so the loop ends.".into(),
        }
    }
}

/// So many words of large integers, if one state may hold them.
pub fn fitting(words: usize) -> Result<usize, Spent> {
    if words <= limits::STATE_BITS / 64 { Ok(words) } else { Err(Spent::Size("the state")) }
}

/// `x > 0 is true`.
pub fn tested(source: &Source, guard: &Expr, holds: bool) -> Marked {
    source.print_within(DETAIL, |out| {
        guard.print(out);
        out.push_as(Role::Name, if holds { " is true" } else { " is false" });
    })
}
