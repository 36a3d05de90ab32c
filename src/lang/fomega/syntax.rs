//! Terms, types and kinds are all `Term`s, with one series of indices, so one substitution serves for terms
//! in terms, types in terms and types in types.
//!
//! Every abstraction is a lambda whose body is wrapped in its annotation: `λx:T. t` is `λx. (: T t)`. So a
//! redex is a lambda applied, as in the untyped calculus, and the strategies find it in the same way.

use crate::calculus::{Constant, Form, Name, OTHER_SORT, Part, Term};
use crate::engine::{Budget, Spent};

/// The wrappers of `λx:T. t`, of `ΛX:K. t`, and of the type `λX:K. T`.
pub const LAMBDA: &str = ":";
pub const TYPE_LAMBDA: &str = "Λ";
pub const OPERATOR: &str = "λ";
const INSTANCE: &str = "[]";
const CAST: &str = "=";
const FORALL: &str = "∀";
const ARROW: &str = "→";
const STAR: &str = "*";
/// The annotation of a binder that has none.
const BARE: &str = "?";

/// The root of a term, a type or a kind. An annotation stands under its own binder, but never mentions it.
#[derive(Clone, Copy)]
pub enum Phrase<'a> {
    Variable,
    Lambda(Option<Part<'a>>, Part<'a>),
    TypeLambda(Part<'a>, Part<'a>),
    /// Of terms, or of types.
    Apply(Part<'a>, Part<'a>),
    /// `t [T]`, and its second half alone.
    Instantiate(Part<'a>, Part<'a>),
    Instance(Part<'a>),
    /// `cast t to T`
    Cast(Part<'a>, Part<'a>),
    Operator(Part<'a>, Part<'a>),
    /// `∀X:K. T`, with the operator `λX:K. T`.
    Forall(Part<'a>),
    /// Of types, or of kinds.
    Arrow(Part<'a>, Part<'a>),
    Star,
}

fn symbol(constant: &Constant) -> &'static str {
    if let Constant::Symbol(symbol) = constant { symbol } else { "" }
}

impl<'a> Phrase<'a> {
    pub fn of(term: &'a Term) -> Self {
        Phrase::at(Part::root(term))
    }

    pub fn at(part: Part<'a>) -> Self {
        if let Some((wrapper, [annotation, body])) = part.body().and_then(Part::construct) {
            return match symbol(wrapper) {
                TYPE_LAMBDA => Phrase::TypeLambda(annotation, body),
                OPERATOR => Phrase::Operator(annotation, body),
                _ => Phrase::Lambda(annotation.term.as_constant().is_none().then_some(annotation), body),
            };
        }
        let Some((function, argument)) = part.application() else {
            return if part.term.as_constant().is_some() { Phrase::Star } else { Phrase::Variable };
        };
        let unary = |part: Part<'a>| part.construct().map(|(constant, [inner])| (symbol(constant), inner));
        match (function.term.as_constant().map(symbol), unary(function), unary(argument)) {
            (Some(FORALL), ..) => Phrase::Forall(argument),
            (Some(INSTANCE), ..) => Phrase::Instance(argument),
            (_, Some((ARROW, domain)), _) => Phrase::Arrow(domain, argument),
            (_, Some((CAST, target)), _) => Phrase::Cast(argument, target),
            (.., Some((INSTANCE, instance))) => Phrase::Instantiate(function, instance),
            _ => Phrase::Apply(function, argument),
        }
    }
}

/// Whether this is a term under an annotation: a cast, or the inside of an abstraction.
pub fn is_wrapped(term: &Term) -> bool {
    let Form::App(wrapper, _) = term.form() else { return false };
    is_annotation(wrapper) && !matches!(Phrase::of(wrapper), Phrase::Instance(_))
}

/// Whether this is a type or a kind, marked as the annotation of something.
pub fn is_annotation(term: &Term) -> bool {
    let Form::App(mark, _) = term.form() else { return false };
    matches!(mark.as_constant().map(symbol), Some(LAMBDA | TYPE_LAMBDA | OPERATOR | CAST | INSTANCE))
}

pub fn is_kind(mut term: &Term) -> bool {
    while let Phrase::Arrow(_, range) = Phrase::of(term) {
        term = range.term;
    }
    matches!(Phrase::of(term), Phrase::Star)
}

pub fn has_casts(term: &Term) -> bool {
    term.walk_where(|_, child| !is_annotation(child.term))
        .any(|(part, _)| matches!(Phrase::of(part), Phrase::Cast(..)))
}

/// A type's name, as it is kept apart from the names of terms.
pub fn type_name(spelling: &str) -> Name {
    format!("{OTHER_SORT}{spelling}").into()
}

pub fn is_type_name(name: &str) -> bool {
    name.starts_with(OTHER_SORT)
}

/// The name of an abstraction's variable.
pub fn binder(abstraction: &Term) -> Name {
    if let Form::Lam(binder, _) = abstraction.form() { binder.name.clone() } else { Name::default() }
}

pub fn abstraction(wrapper: &'static str, name: Name, annotation: Option<Term>, body: Term) -> Term {
    let annotation = annotation.unwrap_or_else(|| Term::construct(BARE, []));
    Term::lam(name, None, Term::construct(wrapper, [annotation, body]))
}

pub fn instance(of: Term) -> Term {
    Term::construct(INSTANCE, [of])
}

pub fn cast(term: Term, target: Term) -> Term {
    Term::construct(CAST, [target, term])
}

pub fn forall(operator: Term) -> Term {
    Term::construct(FORALL, [operator])
}

pub fn arrow(domain: Term, range: Term) -> Term {
    Term::construct(ARROW, [domain, range])
}

pub fn star() -> Term {
    Term::construct(STAR, [])
}

/// The kind and the body of `∀X:K. T`.
pub fn quantified(of: &Term) -> Option<(&Term, &Term)> {
    let Phrase::Forall(operator) = Phrase::of(of) else { return None };
    if let Phrase::Operator(kind, body) = Phrase::at(operator) { Some((kind.term, body.term)) } else { None }
}

/// A binder's annotation, moved out from under the binder. Its parts keep their places in the source.
pub fn outside(annotation: &Term, work: &mut Budget) -> Result<Term, Spent> {
    if annotation.reach() == 0 {
        return Ok(annotation.clone());
    }
    annotation.restyle(work, |term, place| match *term.form() {
        Form::Bound(index) if index > place.depth => Term::bound(index - 1),
        _ => term,
    })
}

/// How many operator binders a type starts with, and what is under them.
pub fn parameters(mut of: &Term) -> (usize, &Term) {
    let mut count = 0;
    while let Phrase::Operator(_, body) = Phrase::of(of) {
        (count, of) = (count + 1, body.term);
    }
    (count, of)
}
