//! The abstract syntax, as a view of the shared terms.
//!
//! A construct is a tag applied to the row of its parts, `#if (t₁ t₂ t₃)`, so its root alone tells it from
//! an application. An arm is `λx₁ … xₙ. p t`: its pattern is a term too, in which each `xᵢ` occurs once, in
//! order. So patterns are bound, compared and printed as terms are.

use dashu_int::IBig;

use super::operator::{Computed, OPERATORS, Operator};
use crate::calculus::{Annotation, Constant, Form, Name, Part, Term};
use crate::types::Type;

pub const TRUE: &str = "true";
pub const FALSE: &str = "false";
pub const NIL: &str = "nil";
pub const CONS: &str = "cons";
/// The name that `@` and `++` stand for. No program can define it.
pub const APPEND: &str = "@";

const WILDCARD: &str = "#_";
const OPERATOR: &str = "#operator";
const IF: &str = "#if";
const LET: &str = "#let";
const REC: &str = "#rec";
const TUPLE: &str = "#tuple";
const PROJECT: &str = "#project";
const MATCH: &str = "#match";

#[derive(Clone)]
pub enum Phrase<'a> {
    Bound(u32),
    /// A name that no binder binds: a definition's, until definitions are written out.
    Free(&'a Name),
    Integer(&'a IBig),
    Operator(Operator),
    /// `true`, `false`, `nil`, `cons` or a declared one. `nil[T]` comes with its `T`.
    Constructor(&'a Name, Option<Type>),
    /// Only in a pattern.
    Wildcard,
    Lambda(Binding<'a>),
    Apply(Part<'a>, Part<'a>),
    If(Part<'a>, Part<'a>, Part<'a>),
    Let(Part<'a>, Binding<'a>),
    Rec(Binding<'a>),
    Tuple(Vec<Part<'a>>),
    /// Components count from 1.
    Project(Part<'a>, usize),
    Match(Part<'a>, Vec<Arm<'a>>),
    Ascribe(Part<'a>, Type),
}

/// `x : T. t`
#[derive(Clone, Copy)]
pub struct Binding<'a> {
    pub lambda: Part<'a>,
    pub name: &'a Name,
    pub annotation: Option<Type>,
    pub body: Part<'a>,
}

#[derive(Clone)]
pub struct Arm<'a> {
    /// The pattern's variables, from left to right.
    pub variables: Vec<&'a Name>,
    pub pattern: Part<'a>,
    pub body: Part<'a>,
}

impl<'a> Phrase<'a> {
    pub fn of(part: Part<'a>) -> Self {
        match part.term.form() {
            Form::Bound(index) => Phrase::Bound(*index),
            Form::Free(name) => Phrase::Free(name),
            Form::Constant(constant) => match &**constant {
                Constant::Integer(value) => Phrase::Integer(value),
                Constant::Named(name) => Phrase::Constructor(name, None),
                Constant::Indexed(OPERATOR, index) => Phrase::Operator(OPERATORS[*index as usize].0),
                Constant::Indexed(TUPLE, _) => Phrase::Tuple(Vec::new()),
                _ => Phrase::Wildcard,
            },
            Form::Lam(..) => Binding::of(part).map_or(Phrase::Wildcard, Phrase::Lambda),
            Form::Annotated(annotation, inner) => match (**annotation, inner.as_constant()) {
                (Annotation::Argument(element), Some(Constant::Named(nil))) => {
                    Phrase::Constructor(nil, Some(element))
                }
                (Annotation::Argument(of) | Annotation::CastTo(of) | Annotation::CastFrom(of), _) => {
                    Phrase::Ascribe(part.children().next().unwrap_or(part), of)
                }
            },
            Form::App(..) => part.application().map_or(Phrase::Wildcard, |(first, last)| {
                Phrase::construct(first.term, last).unwrap_or(Phrase::Apply(first, last))
            }),
        }
    }

    fn construct(tag: &Term, row: Part<'a>) -> Option<Self> {
        let Constant::Indexed(tag, number) = *tag.as_constant()? else { return None };
        let parts = || cut(row, number as usize);
        Some(match tag {
            IF => parts().map(|parts| Phrase::If(parts[0], parts[1], parts[2]))?,
            LET => {
                row.application().and_then(|(bound, body)| Some(Phrase::Let(bound, Binding::of(body)?)))?
            }
            REC => Phrase::Rec(Binding::of(row)?),
            TUPLE if number > 0 => Phrase::Tuple(parts()?),
            PROJECT => Phrase::Project(row, number as usize),
            MATCH => {
                let parts = parts()?;
                Phrase::Match(parts[0], parts[1..].iter().copied().filter_map(Arm::of).collect())
            }
            _ => return None,
        })
    }
}

/// The parts of a row of this length.
fn cut(mut row: Part, length: usize) -> Option<Vec<Part>> {
    let mut parts = vec![row; length];
    for part in parts[1..].iter_mut().rev() {
        (row, *part) = row.application()?;
    }
    parts[0] = row;
    Some(parts)
}

impl<'a> Binding<'a> {
    fn of(lambda: Part<'a>) -> Option<Self> {
        let Form::Lam(binder, _) = lambda.term.form() else { return None };
        Some(Binding { lambda, name: &binder.name, annotation: binder.annotation, body: lambda.body()? })
    }
}

impl<'a> Arm<'a> {
    fn of(mut part: Part<'a>) -> Option<Self> {
        let mut variables = Vec::new();
        while let Some(binding) = Binding::of(part) {
            variables.push(binding.name);
            part = binding.body;
        }
        part.application().map(|(pattern, body)| Arm { variables, pattern, body })
    }
}

/// `h t₁ … tₙ` as its head and its arguments. The components of a tuple count as its arguments.
pub struct Spine<'a> {
    pub root: Part<'a>,
    pub head: Phrase<'a>,
    pub arguments: Vec<Part<'a>>,
}

impl<'a> Spine<'a> {
    pub fn of(mut root: Part<'a>) -> Self {
        let mut arguments = Vec::new();
        loop {
            match Phrase::of(root) {
                Phrase::Apply(function, argument) => {
                    arguments.push(argument);
                    root = function;
                }
                head => {
                    arguments.reverse();
                    return Spine { root, head, arguments };
                }
            }
        }
    }

    /// What a pattern looks at in a value, and the parts that it may go on to.
    pub fn into_data(self) -> Option<(Head<'a>, Vec<Part<'a>>)> {
        match self.head {
            Phrase::Constructor(name, _) => {
                Some((Head::Constructor(name, self.arguments.len()), self.arguments))
            }
            Phrase::Integer(value) => Some((Head::Integer(value), Vec::new())),
            Phrase::Tuple(components) => Some((Head::Tuple(components.len()), components)),
            _ => None,
        }
    }
}

/// The outermost shape of a value or a pattern, with the number of its parts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head<'a> {
    Integer(&'a IBig),
    Tuple(usize),
    Constructor(&'a Name, usize),
}

impl Head<'_> {
    pub fn width(self) -> usize {
        match self {
            Head::Integer(_) => 0,
            Head::Tuple(width) | Head::Constructor(_, width) => width,
        }
    }

    pub fn on(self, parts: Vec<Term>) -> Term {
        match self {
            Head::Integer(value) => integer(value.clone()),
            Head::Tuple(_) => tuple(parts),
            Head::Constructor(name, _) => parts.into_iter().fold(constructor(name), Term::app),
        }
    }
}

/// A term less the ascriptions around it.
pub fn unascribed(mut part: Part) -> Part {
    while let (Form::Annotated(..), Phrase::Ascribe(inner, _)) = (part.term.form(), Phrase::of(part)) {
        part = inner;
    }
    part
}

/// The name of the definition that a term stands for.
pub fn defined_name(term: &Term) -> Option<&Name> {
    term.origin()?.name.as_ref()
}

/// The phrase at a part that is taken together with its parent. A definition keeps to itself.
pub fn inside(part: Part) -> Option<Phrase> {
    defined_name(part.term).is_none().then(|| Phrase::of(part))
}

/// The head and the argument of `h t`, where that is the function of an application.
pub fn partial(function: Part) -> Option<(Phrase, Part)> {
    let Phrase::Apply(head, first) = inside(function)? else { return None };
    Some((inside(head)?, first))
}

/// The `t` of `cons t`, in the same place.
pub fn cons_head(function: Part) -> Option<Part> {
    let (Phrase::Constructor(name, _), head) = partial(function)? else { return None };
    (&**name == CONS).then_some(head)
}

fn tagged(tag: &'static str, number: usize, parts: impl IntoIterator<Item = Term>) -> Term {
    let tag = Term::constant(Constant::Indexed(tag, number as u32));
    parts.into_iter().reduce(Term::app).into_iter().fold(tag, Term::app)
}

pub fn integer(value: IBig) -> Term {
    Term::constant(Constant::Integer(value))
}

pub fn constructor(name: &str) -> Term {
    Term::constant(Constant::Named(name.into()))
}

pub fn truth(value: bool) -> Term {
    constructor(if value { TRUE } else { FALSE })
}

pub fn computed(result: Computed<IBig>) -> Term {
    match result {
        Computed::Integer(value) => integer(value),
        Computed::Truth(value) => truth(value),
    }
}

pub fn typed_nil(element: Type) -> Term {
    Term::annotated(Annotation::Argument(element), constructor(NIL))
}

pub fn operator(operator: Operator) -> Term {
    tagged(OPERATOR, operator.index(), [])
}

pub fn wildcard() -> Term {
    Term::construct(WILDCARD, [])
}

pub fn conditional(test: Term, yes: Term, no: Term) -> Term {
    tagged(IF, 3, [test, yes, no])
}

pub fn let_in(name: Name, bound: Term, body: Term) -> Term {
    tagged(LET, 2, [bound, Term::lam(name, None, body)])
}

pub fn rec(name: Name, annotation: Option<Type>, body: Term) -> Term {
    tagged(REC, 1, [Term::lam(name, annotation, body)])
}

pub fn tuple(components: Vec<Term>) -> Term {
    tagged(TUPLE, components.len(), components)
}

pub fn project(tuple: Term, index: usize) -> Term {
    tagged(PROJECT, index, [tuple])
}

pub fn matching(scrutinee: Term, arms: Vec<Term>) -> Term {
    tagged(MATCH, arms.len() + 1, [scrutinee].into_iter().chain(arms))
}

pub fn ascribe(term: Term, ascribed: Type) -> Term {
    Term::annotated(Annotation::CastTo(ascribed), term)
}
