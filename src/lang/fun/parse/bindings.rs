//! Reads what follows `let`: clauses joined by `|`, and bindings joined by `and`. The term parser reads each
//! right-hand side, and hands it back here.

use std::mem;

use rustc_hash::FxHashSet;

use super::sugar;
use super::{Item, Kind, Parser, Token};
use crate::calculus::{Name, Term};
use crate::lang::fun::phrase;
use crate::source::{Error, Result, Span};
use crate::types::Type;
use crate::words::counted;

pub struct Bindings<'a> {
    pub start: Span,
    is_recursive: bool,
    names: Vec<Name>,
    seen: FxHashSet<&'a str>,
    terms: Vec<Term>,
    /// The earlier clauses of the name being defined, each with its parameters.
    clauses: Vec<(Vec<Term>, Term)>,
    heading: Heading<'a>,
}

/// `f p₁ … pₙ : T =`
struct Heading<'a> {
    name: Token<'a>,
    parameters: Vec<Term>,
    result: Option<Type>,
}

impl<'a> Parser<'a> {
    /// Reads up to the first right-hand side.
    pub(super) fn begin_bindings(&mut self, start: Span) -> Result<Bindings<'a>> {
        let is_recursive = self.eat("rec");
        let heading = self.clause_heading()?;
        let (names, seen, terms, clauses) = Default::default();
        Ok(Bindings { start, is_recursive, names, seen, terms, clauses, heading })
    }

    fn clause_heading(&mut self) -> Result<Heading<'a>> {
        let name = self.tokens.take();
        if name.kind != Kind::Name {
            return Err(name.unexpected("the name to define, which starts in lower case"));
        }
        let parameters = self.parameters()?;
        let result = self.eat(":").then(|| self.annotation()).transpose()?;
        self.expect("=", "a parameter or `=`; a pattern such as `x :: r` needs parentheses here")?;
        Ok(Heading { name, parameters, result })
    }

    /// Takes a right-hand side, and says whether another follows.
    pub(super) fn continue_bindings(&mut self, bindings: &mut Bindings<'a>, body: Term) -> Result<bool> {
        let (name, parameters) = (bindings.heading.name, mem::take(&mut bindings.heading.parameters));
        let (arity, span) = (parameters.len(), body.span());
        let body = bindings
            .heading
            .result
            .into_iter()
            .fold(body, |body, result| phrase::ascribe(body, result).at(span));
        bindings.clauses.push((parameters, body));
        if arity > 0 && self.tokens.peek().sign == "|" && self.tokens.second().text == name.text {
            self.tokens.take();
            bindings.heading = self.clause_heading()?;
            let (next, count) = (bindings.heading.name, bindings.heading.parameters.len());
            if count != arity {
                let message = format!(
                    "this clause has {}, but the one before has {arity}",
                    counted(count, "parameter")
                );
                return Err(Error::new(next.span, message).help("give every clause as many parameters"));
            }
            return Ok(true);
        }
        if !bindings.seen.insert(name.text) {
            return Err(Error::new(name.span, format!("`{}` is defined twice in this `let rec`", name.text))
                .help("join the clauses of one function with `|`, and different functions with `and`"));
        }
        bindings.names.push(name.text.into());
        bindings.terms.push(by_clauses(mem::take(&mut bindings.clauses))?);
        if self.tokens.peek().sign != "and" {
            return Ok(false);
        }
        let joint = self.tokens.take();
        if !bindings.is_recursive {
            return Err(Error::new(joint.span, "`and` joins only the bindings of a `let rec`")
                .help("write one `let` for each name; for the conjunction of two tests, write `&&`"));
        }
        bindings.heading = self.clause_heading()?;
        Ok(true)
    }
}

fn by_clauses(mut clauses: Vec<(Vec<Term>, Term)>) -> Result<Term> {
    if clauses.len() == 1 {
        let (parameters, body) = clauses.remove(0);
        return sugar::lambdas(parameters, body);
    }
    let (arity, span) = (clauses[0].0.len(), sugar::both(&clauses[0].0[0], &clauses[clauses.len() - 1].1));
    let arms = clauses.into_iter().map(|(parameters, body)| {
        sugar::arm(sugar::row(sugar::both(&parameters[0], &parameters[arity - 1]), parameters), body)
    });
    Ok(sugar::function(span, arity, arms.collect::<Result<_>>()?))
}

impl Bindings<'_> {
    pub fn into_item(self) -> Item {
        let span = sugar::both(&self.terms[0], &self.terms[self.terms.len() - 1]);
        let term = match self.is_recursive {
            true => sugar::recursion(span, &self.names, self.terms),
            false => sugar::row(span, self.terms),
        };
        Item { names: self.names, term }
    }
}

impl Item {
    /// Each name with what it stands for, given the item's term or a form of it.
    pub fn meanings(&self, term: &Term) -> Vec<(Name, Term)> {
        let meaning = |index| match self.names.len() {
            1 => term.clone(),
            _ => phrase::project(term.clone(), index).at(term.span()),
        };
        self.names.iter().zip(1..).map(|(name, index)| (name.clone(), meaning(index))).collect()
    }
}
