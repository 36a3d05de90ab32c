//! The notions of reduction: what each kind of redex contracts to. Where one may be contracted, and what it
//! is called, is up to the language.

use std::rc::Rc;

use dashu_int::IBig;

use super::{Expressions, Kinds, Operator, Phrase, Primitive, ancestors, numeral};
use crate::calculus::{Form, Part, Term};
use crate::engine::{Budget, Spent};
use crate::formula::State;

/// A local variable keeps its contents in the term, and a global one beside it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub term: Term,
    pub globals: Rc<State>,
    /// The position of a machine's control. Without a machine it stays 0.
    pub control: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Axiom {
    Beta,
    Fix,
    Omega,
    Delta,
    /// A conditional, whose test is true or is false.
    Choose(bool),
    /// A parallel conditional, whose branches are the same datum.
    Agree,
    Next,
    Pop,
    Read,
    Write,
}

impl Axiom {
    /// The axiom whose left side a phrase has. `Read` and `Write` also need a block or a global to act on.
    pub fn of(phrase: Phrase) -> Option<Axiom> {
        let is_result = |body: Part| body.is_datum() || body.is_skip();
        Some(match phrase {
            Phrase::Apply(function, _) if function.term.is_lambda() => Axiom::Beta,
            Phrase::Fix(_) => Axiom::Fix,
            Phrase::Omega => Axiom::Omega,
            Phrase::Operate(_, left, right) if left.is_datum() && right.is_datum() => Axiom::Delta,
            Phrase::Section(_, operand, _) if operand.is_datum() => Axiom::Delta,
            Phrase::If(test, ..) | Phrase::ParallelIf(test, ..) if test.is_datum() => {
                Axiom::Choose(is_true(test))
            }
            Phrase::ParallelIf(_, yes, no) if yes.is_datum() && yes.term == no.term => Axiom::Agree,
            Phrase::Sequence(first, _) if first.is_skip() => Axiom::Next,
            Phrase::New(initial, procedure)
                if initial.is_datum() && procedure.body().is_some_and(is_result) =>
            {
                Axiom::Pop
            }
            Phrase::Deref(variable) if variable.is_variable() => Axiom::Read,
            Phrase::Assign(target, value) if target.is_variable() && value.is_datum() => Axiom::Write,
            _ => return None,
        })
    }
}

fn is_true(datum: Part) -> bool {
    datum.numeral().map_or(matches!(Phrase::of(datum), Phrase::Truth(true)), |value| !value.is_zero())
}

/// The block that binds a variable, among the phrases around it.
pub fn owner<'a>(path: &[Part<'a>], variable: Part) -> Option<Part<'a>> {
    let Form::Bound(index) = *variable.term.form() else { return None };
    let binder = path
        .iter()
        .rposition(|part| part.term.is_lambda() && part.place.depth + index + 1 == variable.place.depth)?;
    path[..binder].last().copied()
}

/// Contracts the redex at a position.
pub fn contract(
    now: &Configuration,
    position: u32,
    expressions: Expressions,
    work: &mut Budget,
) -> Result<Configuration, Spent> {
    let path = ancestors(&now.term, position);
    work.spend(8 * path.len() as u64)?;
    let (redex, mut next) = (path[path.len() - 1], now.clone());
    let cell = |variable| match Phrase::of(owner(&path, variable)?) {
        Phrase::New(contents, _) => Some(contents),
        _ => None,
    };
    let mut delta = |operator: Operator, left: Part, right: &IBig| {
        let value = operator.apply(left.numeral().unwrap_or(&IBig::ZERO), right, work)?;
        work.spend(crate::formula::words(&value) as u64)?;
        let gives_truth = matches!(operator, Operator::Compare(_)) && expressions == Expressions::Passive;
        Ok(if gives_truth { Primitive::Truth(!value.is_zero()).term() } else { numeral(value) })
    };
    let contractum = match Phrase::of(redex) {
        // (λx. M) N → M[x := N]
        Phrase::Apply(..) => redex.term.contractum(work)?,
        // rec M → M (rec M)
        Phrase::Fix(function) => Term::app(function.term.clone(), redex.term.clone()),
        // n op m → the result
        Phrase::Operate(operator, left, right) => {
            delta(operator, left, right.numeral().unwrap_or(&IBig::ZERO))?
        }
        Phrase::Section(operator, operand, right) => delta(operator, operand, &right.into())?,
        // if tt M N → M, if ff M N → N, pif B d d → d
        Phrase::If(test, yes, no) | Phrase::ParallelIf(test, yes, no) => {
            if is_true(test) { yes } else { no }.term.clone()
        }
        // skip; M → M
        Phrase::Sequence(_, second) => second.term.clone(),
        // new(x, n).v → v
        Phrase::New(_, procedure) => procedure.body().unwrap_or(procedure).term.clone(),
        // new(x, n).E[!x] → new(x, n).E[n]
        Phrase::Deref(variable) => match variable.term.form() {
            Form::Free(name) => numeral(now.globals.get(name).cloned().unwrap_or_default()),
            _ => cell(variable).unwrap_or(redex).term.clone(),
        },
        // new(x, n).E[x := m] → new(x, m).E[skip]
        Phrase::Assign(target, value) => {
            if let Some(contents) = cell(target) {
                next.term = now.term.focus(contents.position()).plug(value.term.clone());
            } else if let (Form::Free(name), Some(value)) = (target.term.form(), value.numeral()) {
                work.spend(now.globals.weight() as u64)?;
                Rc::make_mut(&mut next.globals).set(name.clone(), value.clone());
            }
            Primitive::Skip.term()
        }
        // Ω → Ω
        _ => redex.term.clone(),
    };
    next.term = next.term.focus(position).rewritten(contractum, work)?;
    Ok(next)
}
