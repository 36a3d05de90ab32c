//! Reads a snippet, for whichever system is asked of it.

use super::expression::Expr;
use super::formation::{Formed, form};
use super::options::{Beta, Semantics};
use super::parse::{Phrase, Reading};
use super::rewriting::Rewriting;
use super::rules::Rules;
use super::translation::read_out;
use crate::calculus::too_large;
use crate::lang::lambda::reading::{Nothing, Reader};
use crate::limits;
use crate::source::{Error, Result, Section, Source, Span};

/// One program, or the two of `compare`.
pub struct Programs<'a> {
    source: &'a Source,
    phrases: Vec<(Phrase, Span)>,
    /// Whether each has a mark.
    pub marked: Vec<bool>,
}

impl<'a> Programs<'a> {
    pub fn one(source: &'a Source) -> Result<Self> {
        Programs::read(source, &[source.program()])
    }

    pub fn both(source: &'a Source) -> Result<Self> {
        Programs::read(source, &source.both_programs()?)
    }

    fn read(source: &'a Source, sections: &[Section]) -> Result<Self> {
        let mut reading = Reading::default();
        sections.iter().try_for_each(|section| reading.add(*section))?;
        let marked = form(source, &reading.phrases, Semantics::Full)?.iter().map(|it| it.has_marks).collect();
        Ok(Programs { source, phrases: reading.phrases, marked })
    }

    /// The system that the options name, or else the one that the marks call for.
    pub fn semantics(&self) -> Semantics {
        match self.source.option("semantics") {
            None if self.marked.contains(&true) => Semantics::Annotated,
            _ => self.source.choice("semantics"),
        }
    }

    /// The rules of that system.
    pub fn rules(&self) -> Result<Rules> {
        let (semantics, contracts) = (self.semantics(), self.source.choice::<Beta>("beta") == Beta::On);
        if semantics == Semantics::Procedure && !contracts {
            return Err(Error::new(
                self.source.option_span("beta"),
                "the procedure cannot run without contractions",
            )
            .help("leave out `#beta off`, or choose `#semantics annotated`"));
        }
        Ok(Rules { semantics, contracts, strategy: self.source.choice("strategy") })
    }

    /// Each program, checked for a system, and with all its marks or none.
    pub fn formed(&self, semantics: Semantics) -> Result<Vec<Formed>> {
        form(self.source, &self.phrases, semantics)
    }

    /// Each program as a system starts from it.
    pub fn starts(&self, semantics: Semantics) -> Result<Vec<Expr>> {
        let start = |Formed { expr, .. }| match semantics {
            Semantics::Eager => read_out(&expr, &mut self.source.budget(limits::WORK)).map_err(too_large),
            _ => Ok(expr),
        };
        self.formed(semantics)?.into_iter().map(start).collect()
    }

    /// The first program, ready to run.
    pub fn under(&self, rules: Rules) -> Result<Rewriting> {
        let (start, reader) =
            (self.starts(rules.semantics)?.swap_remove(0), Reader::new(self.source, Nothing::Zero)?);
        Ok(Rewriting { source: self.source.clone(), rules, start, reader })
    }
}

pub fn load(source: &Source) -> Result<Rewriting> {
    let programs = Programs::one(source)?;
    programs.under(programs.rules()?)
}
