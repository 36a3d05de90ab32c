//! Reduction of typed terms. It ignores typing, and then finds each term's type afresh, so that
//! preservation can be seen and is not assumed.

use super::erasure::erase;
use super::parse::Meanings;
use super::program::Given;
use super::typing::{System, Typing};
use crate::calculus::{Calculus, Dialect, Rules, Term};
use crate::engine::{Budget, Spent};
use crate::shape::Marked;
use crate::source::{self, Source, Span};
use crate::types::{Retype, TypePrinter, Types};

/// The most declarations and types for which a type is found beside every term.
const MOST_DECLARED: usize = 2_000;

pub struct Simple {
    given: Given,
    system: System,
}

pub fn calculus(
    source: &Source,
    meanings: Meanings,
    given: &Given,
    term: &Term,
) -> source::Result<Calculus<Simple>> {
    Ok(Calculus {
        source: source.clone(),
        start: erase(source, term, false)?,
        rules: Rules { strategy: source.choice("strategy"), ..Rules::default() },
        definitions: meanings.definitions,
        types: meanings.types,
        dialect: Simple { given: given.clone(), system: System::suiting(given, term) },
    })
}

impl Dialect for Simple {
    fn aside(&self, source: &Source, types: &Types, term: &Term) -> Option<Marked> {
        let is_cheap = types.count() + self.given.entries.len() <= MOST_DECLARED;
        is_cheap.then(|| Retyping { source, types, dialect: self }.beside(term))?
    }
}

pub struct Retyping<'a> {
    source: &'a Source,
    types: &'a Types,
    dialect: &'a Simple,
}

impl<'a> Retyping<'a> {
    pub fn new(calculus: &'a Calculus<Simple>) -> Self {
        Retyping { source: &calculus.source, types: &calculus.types, dialect: &calculus.dialect }
    }
}

impl Retype for Retyping<'_> {
    fn source(&self) -> &Source {
        self.source
    }

    fn type_of(
        &self,
        term: &Term,
        _folded: bool,
        bytes: usize,
        work: &mut Budget,
    ) -> Result<Option<Marked>, Spent> {
        let Simple { given, system } = self.dialect;
        if system.admit(self.types, given, (term, None), &|_| Span::default(), work).is_err() {
            return work.spend(u64::from(term.size())).map(|()| None);
        }
        let typing = Typing::new(*system, self.types, given, (term, None), work)?;
        let printer = TypePrinter::renaming(&typing.types);
        Ok(typing.result().map(|found| self.source.print_within(bytes, |out| printer.write(found, out))))
    }
}
