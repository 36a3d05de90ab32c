//! Λ_S (Definitions 3.1 and 4.1), written with the shared terms, and a view that takes it apart again.
//!
//! Each use of an assignable variable is wrapped as a read, so that a rule can tell the two sorts of variable
//! apart without looking for the binder. Putting a location for the variable then turns its reads into
//! labelled values and its σs into `σ•^l`, by ordinary substitution.
//!
//! A location is a shared node, whose number is its label. So `==` on terms does not see labels.

use dashu_int::IBig;

use super::delta::SECTION;
use crate::calculus::{self, Constant, Form, Name, Part, Term};

/// Labels count from 1.
pub type Label = u32;

const READ: &str = "!";
const ASSIGNABLE: &str = "λ!";
const SIGMA: &str = "σ";
const LABELLED: &str = "^";
const LOCATION: &str = "•";

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Plain,
    Assignable,
}

#[derive(Clone, Copy)]
pub enum Phrase<'a> {
    Constant,
    /// One that is not assignable.
    Variable,
    /// With the bare lambda, and its body.
    Lambda(Sort, Part<'a>, Part<'a>),
    /// With its target, which is a variable or a location, and its body.
    Sigma(Part<'a>, Part<'a>),
    /// The paper's X: an assignable variable, or a location, which stands for its labelled value.
    Read(Part<'a>),
    /// A location with its value written out. It occurs only while a term is read or printed.
    Labelled(Part<'a>, Part<'a>),
    Apply(Part<'a>, Part<'a>),
}

impl<'a> Phrase<'a> {
    pub fn of(part: Part<'a>) -> Self {
        let Some((function, last)) = part.application() else {
            return match (part.term.form(), part.body()) {
                (_, Some(body)) => Phrase::Lambda(Sort::Plain, part, body),
                (Form::Constant(_), _) => Phrase::Constant,
                _ => Phrase::Variable,
            };
        };
        let first = || function.application().map_or(last, |(_, first)| first);
        match head(part.term) {
            Some((Constant::Symbol(READ), 1)) => Phrase::Read(last),
            Some((Constant::Symbol(ASSIGNABLE), 1)) => {
                Phrase::Lambda(Sort::Assignable, last, last.body().unwrap_or(last))
            }
            Some((Constant::Indexed(SECTION, _), 1)) => Phrase::Constant,
            Some((Constant::Symbol(SIGMA), 2)) => Phrase::Sigma(first(), last),
            Some((Constant::Symbol(LABELLED), 2)) => Phrase::Labelled(first(), last),
            _ => Phrase::Apply(function, last),
        }
    }

    pub fn at_root(term: &'a Term) -> Self {
        Phrase::of(Part::root(term))
    }
}

/// The constant that a term applies to one or two parts, and their number.
#[inline]
fn head(term: &Term) -> Option<(&Constant, u8)> {
    let Form::App(function, _) = term.form() else { return None };
    match function.form() {
        Form::Constant(constant) => Some((constant, 1)),
        Form::App(inner, _) => Some((inner.as_constant()?, 2)),
        _ => None,
    }
}

pub fn is_value(term: &Term) -> bool {
    match head(term) {
        Some(
            (Constant::Symbol(ASSIGNABLE) | Constant::Indexed(SECTION, _), 1) | (Constant::Symbol(SIGMA), 2),
        ) => true,
        _ => !matches!(term.form(), Form::App(..)),
    }
}

/// The label, if this is a labelled value or a bullet.
pub fn label_read(term: &Term) -> Option<Label> {
    let Form::App(_, target) = term.form() else { return None };
    label_of(target).filter(|_| matches!(head(term), Some((Constant::Symbol(READ), 1))))
}

pub fn integer(value: impl Into<IBig>) -> Term {
    Term::constant(Constant::Integer(value.into()))
}

pub fn symbol(spelling: &'static str) -> Term {
    Term::constant(Constant::Symbol(spelling))
}

pub fn lambda(sort: Sort, name: Name, body: Term) -> Term {
    let bare = Term::lam(name, None, body);
    if sort == Sort::Assignable { Term::construct(ASSIGNABLE, [bare]) } else { bare }
}

pub fn parameter(lambda: Part) -> Name {
    if let Form::Lam(binder, _) = lambda.term.form() { binder.name.clone() } else { Name::default() }
}

pub fn sigma(target: Term, body: Term) -> Term {
    Term::construct(SIGMA, [target, body])
}

pub fn read(target: Term) -> Term {
    Term::construct(READ, [target])
}

pub fn labelled(location: Term, value: Term) -> Term {
    Term::construct(LABELLED, [location, value])
}

pub fn location(label: Label) -> Term {
    Term::new(Form::Constant(Constant::Symbol(LOCATION).into()), calculus::Label::Shared(label))
}

pub fn label_of(term: &Term) -> Option<Label> {
    if let calculus::Label::Shared(label) = term.label() { Some(label) } else { None }
}

pub fn has_labels(term: &Term) -> bool {
    term.newest_share() > 0
}

/// The nodes on the way to each location, in pre-order.
pub fn towards_labels(term: &Term) -> impl Iterator<Item = &Term> {
    term.walk_where(|_, child| has_labels(child.term)).map(|(node, _)| node)
}

/// Each location from left to right, whether it is read or is the target of a σ.
pub fn mentions(term: &Term) -> impl Iterator<Item = Label> {
    towards_labels(term).filter_map(label_of)
}
