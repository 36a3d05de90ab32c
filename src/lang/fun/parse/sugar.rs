//! What the derived forms stand for. Terms here still have named variables, and remember where they were
//! written. A name that starts with `#` is one that sugar binds, so no variable of the program is captured.

use rustc_hash::FxHashSet;

use crate::calculus::{Form, Name, Part, Term};
use crate::lang::fun::datatypes::is_capitalised;
use crate::lang::fun::operator::Operator;
use crate::lang::fun::phrase::{self, APPEND, CONS, Phrase};
use crate::source::{Error, Result, Span};

pub const HIDDEN: char = '#';

/// Where two terms were written, whichever comes first.
pub fn both(one: &Term, other: &Term) -> Span {
    let (one, other) = (one.span(), other.span());
    Span::new(one.start.min(other.start), one.end.max(other.end))
}

pub fn apply(function: Term, argument: Term) -> Term {
    let span = both(&function, &argument);
    Term::app(function, argument).at(span)
}

/// `h₁ :: … :: hₙ :: tail`. A list may be very long, so its conses share what they can.
pub fn conses(heads: Vec<Term>, tail: Term) -> Term {
    let cons = phrase::constructor(CONS);
    heads.into_iter().rfold(tail, |tail, head| {
        apply(Term::app(cons.clone().with_origin_of(&head), head.clone()).with_origin_of(&head), tail)
    })
}

/// The function that an infix sign stands for. `&&` and `||` have none.
pub fn section(sign: &str) -> Option<Term> {
    match sign {
        "::" => Some(phrase::constructor(CONS)),
        "@" => Some(Term::free(APPEND.into())),
        _ => Operator::spelt(if sign == "==" { "=" } else { sign }).map(phrase::operator),
    }
}

pub fn infix(left: Term, sign: &str, place: Span, right: Term) -> Term {
    let span = both(&left, &right);
    let truth = |value| phrase::truth(value).at(place);
    match section(sign) {
        Some(function) => apply(apply(function.at(place), left), right),
        None if sign == "&&" => phrase::conditional(left, right, truth(false)).at(span),
        None => phrase::conditional(left, truth(true), right).at(span),
    }
}

/// `p => t`, binding the variables of `p`.
pub fn arm(pattern: Term, body: Term) -> Result<Term> {
    let (mut variables, mut seen) = (Vec::new(), FxHashSet::default());
    for (part, _) in pattern.walk() {
        let Form::Free(name) = part.form() else { continue };
        if is_capitalised(name) {
            continue;
        }
        if !seen.insert(name) {
            return Err(Error::new(part.span(), format!("`{name}` occurs twice in this pattern"))
                .help("give the two parts different names, and compare them afterwards"));
        }
        variables.push(name.clone());
    }
    Ok(variables.into_iter().rfold(Term::app(pattern, body), |arm, name| Term::lam(name, None, arm)))
}

/// The name that a pattern binds, if it is nothing but a name.
pub fn plain_name(pattern: &Term) -> Option<Name> {
    if let Form::Free(name) = pattern.form() { (!is_capitalised(name)).then(|| name.clone()) } else { None }
}

/// `λp₁ … pₙ. t`
pub fn lambdas(parameters: Vec<Term>, body: Term) -> Result<Term> {
    parameters.into_iter().try_rfold(body, |body, parameter| {
        let span = both(&parameter, &body);
        let (inner, annotation) = match Phrase::of(Part::root(&parameter)) {
            Phrase::Ascribe(inner, annotation) => (inner.term, Some(annotation)),
            _ => (&parameter, None),
        };
        Ok(match plain_name(inner).or_else(|| (*inner == phrase::wildcard()).then(|| "_".into())) {
            Some(name) => Term::lam(name, annotation, body).at(span),
            None => function(span, 1, vec![arm(parameter, body)?]),
        })
    })
}

/// `λx₁ … xₙ. match (x₁, …, xₙ) with arms`, with no tuple for one parameter.
pub fn function(span: Span, arity: usize, arms: Vec<Term>) -> Term {
    let number = |index: usize| if arity == 1 { String::new() } else { index.to_string() };
    let names: Vec<Name> = (1..=arity).map(|index| format!("{HIDDEN}x{}", number(index)).into()).collect();
    let scrutinee = row(span, names.iter().map(|name| Term::free(name.clone()).at(span)).collect());
    let body = phrase::matching(scrutinee, arms).at(span);
    names.into_iter().rfold(body, |body, name| Term::lam(name, None, body).at(span))
}

/// A tuple, unless there is just one term.
pub fn row(span: Span, mut terms: Vec<Term>) -> Term {
    if terms.len() == 1 { terms.remove(0) } else { phrase::tuple(terms).at(span) }
}

/// `rec f. t`, or for several names `rec p. (t₁, …, tₙ)`. That binder lists the names of its components.
pub fn recursion(span: Span, names: &[Name], terms: Vec<Term>) -> Term {
    let binder = match names {
        [only] => only.clone(),
        _ => format!("{HIDDEN}p {}", names.join(" ")).into(),
    };
    phrase::rec(binder, None, row(span, terms)).at(span)
}
