//! The transitions, `M, s → M′, s′`. The paper has none; these are deterministic, and fair to the operands
//! of `pif` without a scheduler, because all three move in one step.

use crate::calculus::{Form, Part};
use crate::engine::{Budget, Halt, Spent, Step};
use crate::procedural::{Axiom, Configuration, Kinds, Operator, Phrase, Semantics, Site};
use crate::shape::Sort;

pub struct Transitions;

fn name(axiom: Axiom, phrase: Phrase) -> &'static str {
    match (axiom, phrase) {
        (Axiom::Beta, _) => "beta",
        (Axiom::Fix, _) => "Y",
        (Axiom::Omega, _) => "Omega",
        (_, Phrase::Section(Operator::PLUS, ..)) => "succ",
        (_, Phrase::Section(Operator::Monus, ..)) => "pred",
        (_, Phrase::Section(..)) => "iszero",
        (Axiom::Delta, _) => "delta",
        (Axiom::Choose(true), Phrase::If(..)) => "if-true",
        (Axiom::Choose(false), Phrase::If(..)) => "if-false",
        (Axiom::Choose(true), _) => "pif-true",
        (Axiom::Choose(false), _) => "pif-false",
        (Axiom::Agree, _) => "pif-same",
        (Axiom::Read, _) => "deref",
        (Axiom::Write, _) => "assign",
        (Axiom::Next, _) => "seq",
        (Axiom::Pop, _) => "pop",
    }
}

/// The first operand that is not finished.
fn unfinished(phrase: Phrase<'_>) -> Option<Part<'_>> {
    Some(match phrase {
        Phrase::Apply(first, _)
        | Phrase::Section(_, first, _)
        | Phrase::Deref(first)
        | Phrase::If(first, ..)
        | Phrase::Sequence(first, _) => first,
        Phrase::Operate(_, left, right) => {
            if left.is_datum() {
                right
            } else {
                left
            }
        }
        Phrase::Assign(target, value) => {
            if target.is_variable() {
                value
            } else {
                target
            }
        }
        Phrase::New(initial, procedure) if initial.is_datum() => procedure.body().unwrap_or(procedure),
        Phrase::New(initial, _) => initial,
        _ => return None,
    })
}

/// A free name that is not a global: it stands for a phrase that is not known.
fn is_unknown(part: Part, now: &Configuration) -> bool {
    matches!(part.term.form(), Form::Free(name) if now.globals.get(name).is_none())
}

impl Semantics for Transitions {
    fn steps(&self, now: &Configuration, _most: usize, work: &mut Budget) -> Result<Vec<Step<Site>>, Spent> {
        let (mut pending, mut redexes, mut outermost) = (vec![Part::root(&now.term)], Vec::new(), None);
        while let Some(part) = pending.pop() {
            work.spend(4)?;
            match (Phrase::of(part), Axiom::of(Phrase::of(part))) {
                (Phrase::Deref(variable) | Phrase::Assign(variable, _), _) if is_unknown(variable, now) => {}
                (phrase, Some(axiom)) => {
                    outermost.get_or_insert((name(axiom, phrase), part.position()));
                    redexes.push(part.position());
                }
                (Phrase::ParallelIf(test, yes, no), None) => {
                    outermost.get_or_insert(("pif-par", part.position()));
                    pending.extend([no, yes, test]);
                }
                (phrase, None) => pending.extend(unfinished(phrase)),
            }
        }
        let step = outermost.filter(|_| !redexes.is_empty());
        Ok(step.map(|(rule, root)| Step::new(rule, Site { root, redexes, control: 0 })).into_iter().collect())
    }

    fn halt(&self, now: &Configuration) -> Halt {
        let whole = Part::root(&now.term);
        Halt::Done(String::from(match Phrase::of(whole) {
            Phrase::Numeral(_) | Phrase::Truth(_) => "The expression has a value.",
            Phrase::Skip => "The command has finished.",
            Phrase::Variable if !is_unknown(whole, now) => "The phrase stands for this variable.",
            Phrase::Lambda(_) | Phrase::Unapplied(_) | Phrase::Apply(..)
                if !whole.spine().0.is_variable() =>
            {
                "This is a procedure, and it waits for an argument."
            }
            _ => {
                return Halt::Stuck(
                    "The next step needs a free name. A line `#state x=0` makes `x` a variable.".into(),
                );
            }
        }))
    }

    fn principle(&self) -> &'static str {
        "The step is at the head of the applications, or in the first operand that is not finished."
    }

    fn sort(&self, _step: &Step<Site>) -> Option<Sort> {
        None
    }

    fn explain(&self, step: &Step<Site>) -> Option<&'static str> {
        (step.rule == "pif-par")
            .then_some("Nothing is decided yet, so every operand of `pif` that can step does so.")
    }
}
