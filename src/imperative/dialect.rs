//! What tells one language with commands from another, and the ways into its verbs.

use super::mistakes::with_word_at_fault;
use super::read::Read;
use super::{Configuration, Program, Runner, Site, variables_over_time};
use crate::answer::{Answer, Status};
use crate::engine::{self, Explored, Moment, Reduction, Step};
use crate::formula::Reader;
use crate::shape::{Block, Table};
use crate::source::{Error, Result, Section, Source};

pub struct Dialect {
    pub read: Read,
    /// What the Steps view shows under a configuration.
    pub stage: fn(&Runner, &Configuration, &[Step<Site>]) -> Vec<Block>,
    /// A table of part of a run, which begins after so many steps.
    pub history: fn(&Runner, usize, &[Moment<Runner>]) -> Option<Table>,
    /// A reduction graph, in a line.
    pub summary: fn(&Explored<Runner>) -> String,
}

impl Dialect {
    /// A language that shows nothing special.
    pub const fn new(read: Read) -> Self {
        Dialect {
            read,
            stage: |_, _, _| Vec::new(),
            history: variables_over_time,
            summary: Explored::summary,
        }
    }

    fn section(&self, source: &Source, section: Section, reader: &mut Reader) -> Result<Program> {
        (self.read)(source, section, reader).map_err(|error| with_word_at_fault(source, error))
    }

    fn program(&self, source: &Source) -> Result<Program> {
        self.section(source, source.program(), &mut Reader::new(false)?)
    }

    pub fn on_program(
        &self,
        source: &Source,
        verb: impl FnOnce(&Source, &Program) -> Result<Answer>,
    ) -> Result<Answer> {
        let program = self.program(source)?;
        Ok(with_warnings(source, &program.warnings, verb(source, &program)?))
    }

    pub fn on_runner(&'static self, source: &Source, verb: fn(&Runner) -> Result<Answer>) -> Result<Answer> {
        self.on_program(source, |source, program| verb(&Runner::new(self, source, program)?))
    }

    pub fn reduction(&'static self, source: &Source) -> Result<Box<dyn Reduction>> {
        Ok(engine::reduction(Runner::new(self, source, &self.program(source)?)?))
    }

    pub fn typecheck(&self, source: &Source) -> Result<Answer> {
        let verdict = "Every variable holds an integer, so there are no types to check.";
        self.on_program(source, |_, _| Ok(Answer::new(Status::Untyped).verdict(verdict)))
    }

    /// Compares by `alpha`, or else by the language's own relation. The second program has the definitions
    /// of both.
    pub fn compare(
        &self,
        source: &Source,
        relation: impl FnOnce(&[Program; 2]) -> Result<Answer>,
    ) -> Result<Answer> {
        let by_alpha = source.option("by") == Some("alpha");
        let ([first, second], mut reader) = (source.both_programs()?, Reader::new(by_alpha)?);
        let programs =
            [self.section(source, first, &mut reader)?, self.section(source, second, &mut reader)?];
        let answer = match by_alpha {
            false => relation(&programs)?,
            true if programs[0].alpha_equal(&programs[1]) => Answer::new(Status::Equivalent)
                .verdict("The programs are the same, up to the names of bound variables."),
            true => Answer::new(Status::Different).verdict("The programs are not written alike."),
        };
        Ok(with_warnings(source, programs.iter().flat_map(|program| &program.warnings), answer))
    }
}

fn with_warnings<'a>(
    source: &Source,
    warnings: impl IntoIterator<Item = &'a Error>,
    answer: Answer,
) -> Answer {
    let located: Vec<_> = warnings.into_iter().map(|warning| source.diagnostic(warning.clone())).collect();
    answer.with("warnings", located)
}
