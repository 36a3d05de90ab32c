//! Turns phrases into terms. A name means the nearest binder, else the user's definition, else the
//! prelude's, else a free variable. Literals, `let` and `[s/x]t` become plain terms here.

use super::hints::Hints;
use super::names::Names;
use super::options::{Encoding, Variables};
use super::prelude::Library;
use super::syntax::{Id, Phrase, Syntax};
use super::tokens::letters;
use crate::calculus::{Name, Term};
use crate::engine::Budget;
use crate::limits;
use crate::source::{Error, Result, Span};

#[derive(Default)]
pub struct Resolver {
    pub names: Names,
    pub hints: Hints,
    in_prelude: bool,
    /// For all the substitutions of a program together.
    work: Option<Budget>,
}

pub enum Task {
    /// This binder comes into scope.
    Enter(Name),
    /// The parts of this phrase are done.
    Build(Id),
}

enum Pending {
    Visit(Id),
    Do(Task),
}

impl Resolver {
    pub fn for_prelude() -> Self {
        Resolver { in_prelude: true, ..Resolver::default() }
    }

    /// Makes the program's definitions, and gives its final term.
    pub fn program(&mut self, library: &mut Library, syntax: &Syntax) -> Result<Term> {
        for binding in &syntax.definitions {
            let term = self.term(library, syntax, binding.value)?;
            self.names.definitions.define(binding.name.clone(), &term);
        }
        self.term(library, syntax, syntax.term)?.as_program(syntax.span(syntax.term))
    }

    pub fn term(&mut self, library: &mut Library, syntax: &Syntax, root: Id) -> Result<Term> {
        let mut terms = Vec::new();
        for task in tasks(syntax, root, library.encoding) {
            match task {
                Task::Enter(name) => {
                    self.hints.enter(&name);
                    self.names.scope.enter(name);
                }
                Task::Build(id) => {
                    let term = self.build(library, &syntax.phrases[id], &mut terms)?;
                    terms.push(term);
                }
            }
        }
        Ok(last(&mut terms))
    }

    /// Builds a phrase from the terms of its parts, and leaves the binders that it entered.
    fn build(
        &mut self,
        library: &mut Library,
        (phrase, span): &(Phrase, Span),
        terms: &mut Vec<Term>,
    ) -> Result<Term> {
        let is_lettered = library.source.choice::<Variables>("variables") == Variables::Letters;
        Ok(match phrase {
            Phrase::Name(name) => match self.names.meaning(name, *span)? {
                Some(term) => term,
                None => library.get(name, !self.in_prelude)?.unwrap_or_else(|| {
                    self.hints.free(name);
                    Term::free(name.clone()).at(*span)
                }),
            },
            Phrase::Numeral(digits) => {
                self.names.meaning(digits, *span)?.map_or_else(|| library.numeral(digits, *span), Ok)?
            }
            Phrase::App(..) => {
                let argument = last(terms);
                Term::app(last(terms), argument)
            }
            Phrase::Lam(names, _) => {
                names.iter().fold(last(terms), |body, _| self.abstract_over(body, is_lettered))
            }
            Phrase::Let(bindings, _) => bindings
                .iter()
                .fold(last(terms), |body, _| Term::app(self.abstract_over(body, is_lettered), last(terms))),
            Phrase::Pair(..) => {
                self.leave();
                let second = last(terms);
                Term::lam("f".into(), None, Term::app(Term::app(Term::bound(0), last(terms)), second))
            }
            Phrase::List(items) => {
                let binders = if library.encoding == Encoding::Church { 2 } else { 2 * items.len() };
                (0..binders).for_each(|_| drop(self.leave()));
                library.list(terms.split_off(terms.len() - items.len()))
            }
            Phrase::Substitution { .. } => {
                self.leave();
                let work = self.work.get_or_insert_with(|| library.source.budget(limits::WORK));
                last(terms).instantiate(&last(terms), work).map_err(|spent| {
                    Error::new(*span, format!("this substitution cannot be made: {spent}"))
                        .help("try a smaller term")
                })?
            }
        })
    }

    fn leave(&mut self) -> Name {
        let name = self.names.scope.leave();
        self.hints.leave(&name);
        name
    }

    /// Closes the innermost binder, under a name that can be read back as a parameter.
    fn abstract_over(&mut self, body: Term, is_lettered: bool) -> Term {
        let name = match self.leave() {
            numeral if numeral.starts_with(|first: char| first.is_ascii_digit()) => {
                format!("n{numeral}").into()
            }
            word if is_lettered => letters(&word).next().unwrap_or_default().trim_end_matches('-').into(),
            word => word,
        };
        Term::lam(name, None, body)
    }
}

/// What it takes to make a phrase a term, in order.
pub fn tasks(syntax: &Syntax, root: Id, encoding: Encoding) -> impl Iterator<Item = Task> {
    let mut pending = vec![Pending::Visit(root)];
    std::iter::from_fn(move || {
        loop {
            match pending.pop()? {
                Pending::Do(task) => return Some(task),
                Pending::Visit(id) => {
                    pending.push(Pending::Do(Task::Build(id)));
                    pending.extend(parts(&syntax.phrases[id].0, encoding).into_iter().rev());
                }
            }
        }
    })
}

/// The parts of a phrase in order, with the binders that come into scope between them.
fn parts(phrase: &Phrase, encoding: Encoding) -> Vec<Pending> {
    use Pending::Visit;
    let enter = |name| Pending::Do(Task::Enter(name));
    // The binders of a literal have no name that a program could use.
    let hidden = || enter(Name::default());
    match phrase {
        Phrase::Name(_) | Phrase::Numeral(_) => Vec::new(),
        Phrase::App(function, argument) => vec![Visit(*function), Visit(*argument)],
        Phrase::Lam(names, body) => names.iter().cloned().map(enter).chain([Visit(*body)]).collect(),
        Phrase::Let(bindings, body) => {
            let bound =
                bindings.iter().flat_map(|binding| [Visit(binding.value), enter(binding.name.clone())]);
            bound.chain([Visit(*body)]).collect()
        }
        Phrase::Pair(first, second) => vec![hidden(), Visit(*first), Visit(*second)],
        Phrase::List(items) if encoding == Encoding::Church => {
            [hidden(), hidden()].into_iter().chain(items.iter().copied().map(Visit)).collect()
        }
        Phrase::List(items) => items.iter().flat_map(|item| [hidden(), hidden(), Visit(*item)]).collect(),
        Phrase::Substitution { value, name, body } => vec![Visit(*value), enter(name.clone()), Visit(*body)],
    }
}

/// Every phrase leaves one term, so there always is one.
pub fn last(terms: &mut Vec<Term>) -> Term {
    terms.pop().unwrap_or_else(|| Term::free(Name::default()))
}
