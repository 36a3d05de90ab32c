//! Bracket abstraction, `λ* x d`, of every lambda in a term, innermost first.
//!
//! Variables are numbered from the outside while their lambdas are removed. The innermost is then the
//! greatest, so a term's reach tells at once whether it occurs, and nothing needs renumbering.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::combinators::Letters;
use crate::calculus::{Built, Definitions, Form, Term};
use crate::engine::{Budget, Spent};
use crate::limits;
use crate::source::{Error, Result, Source, Span};

const MOST_NODES: u32 = 1_000_000;

pub struct Abstraction {
    pub letters: Letters,
    /// The definitions that have been met, so that each is translated once.
    known: RefCell<FxHashMap<Term, Term>>,
    work: Budget,
}

impl Abstraction {
    pub fn new(source: &Source) -> Self {
        let letters = Letters::new(source.choice("basis"));
        Abstraction { letters, known: RefCell::default(), work: source.budget(limits::WORK) }
    }

    /// The term without lambdas. `span` is blamed if that is too large.
    pub fn translate(&mut self, term: &Term, span: Span) -> Result<Term> {
        let Abstraction { letters, known, work } = self;
        let is_defined = |term: &Term| term.origin().is_some_and(|origin| origin.name.is_some());
        let translated = term.rewrite(
            work,
            |term, place, _| {
                Ok(match term.form() {
                    Form::Bound(index) => Some(Term::bound(place.depth - 1 - index)),
                    _ if is_defined(term) => {
                        known.borrow().get(term).map(|it| it.clone().with_origin_of(term))
                    }
                    _ => None,
                })
            },
            |old, place, new, work| {
                let new = match new.form() {
                    Form::Lam(_, body) => abstracted(letters, place.depth, body, work)?,
                    _ => within_limit(new)?,
                };
                if !is_defined(old) {
                    return Ok(Built::Done(new));
                }
                known.borrow_mut().insert(old.clone(), new.clone());
                Ok(Built::Done(new.with_origin_of(old)))
            },
        );
        translated.map_err(|_| {
            Error::new(span, "this term is too large as combinators")
                .help(format!("each abstraction can triple the size, and the limit is {MOST_NODES} nodes"))
        })
    }

    /// The definitions as they were translated, so that a result can be folded.
    pub fn definitions(&self, written: &Definitions) -> Definitions {
        let (mut translated, known) = (Definitions::default(), self.known.borrow());
        for (name, term) in written.names().filter_map(|name| Some((name, written.get(name)?))) {
            translated.define(name.clone(), known.get(term).unwrap_or(term));
        }
        translated
    }
}

/// `λ* x body`, where `x` is the variable of this level.
fn abstracted(
    letters: &Letters,
    level: u32,
    body: &Term,
    work: &mut Budget,
) -> std::result::Result<Term, Spent> {
    body.rewrite(
        work,
        |term, _, _| {
            Ok(match term.form() {
                // λ* x d = K d
                _ if term.reach() <= level => Some(letters.constantly(term.clone())),
                // λ* x x = I
                Form::Bound(_) => Some(letters.i.clone()),
                _ => None,
            })
        },
        // λ* x (d₁ d₂) = S (λ* x d₁) (λ* x d₂)
        |_, _, both, _| match both.form() {
            Form::App(first, second) => {
                within_limit(letters.shared_between(first.clone(), second.clone())).map(Built::Done)
            }
            _ => Ok(Built::Done(both)),
        },
    )
    .and_then(within_limit)
}

fn within_limit(term: Term) -> std::result::Result<Term, Spent> {
    if term.size() <= MOST_NODES { Ok(term) } else { Err(Spent::Size("the term")) }
}
