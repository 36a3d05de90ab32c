//! Reads a file: its declarations, and the term or type that follows them.

use super::grammar::{Pair, Rule, pairs, parts};
use super::meanings::Meanings;
use super::parse::Reader;
use super::syntax::type_name;
use crate::calculus::{Name, Term};
use crate::source::{Error, Result, Section, Source, Span};

/// `Γ ⊢ t : T`, or a type program `Γ ⊢ T : K`. The goal may be left out.
#[derive(Clone)]
pub struct Program {
    pub context: Vec<(Name, Term)>,
    pub subject: Term,
    pub is_type: bool,
    pub goal: Option<Term>,
}

impl Meanings {
    /// Reads a program. Its declarations stay, for a second program to use.
    pub fn read(&mut self, source: &Source, section: Section) -> Result<Program> {
        for pair in pairs(source, section)? {
            let (written, span) = name_in(&pair, section);
            let definition = match pair.as_rule() {
                Rule::term_definition => {
                    Reader::new(self, section).part(&pair, &[Rule::term])?.map(|term| (written.into(), term))
                }
                Rule::type_definition => {
                    Reader::new(self, section).type_definition(&pair)?.map(|of| (type_name(written), of))
                }
                Rule::assumption => self.assume(&pair, section).map(|()| None)?,
                Rule::judgement => return self.program(&pair, section, [&[Rule::term], &[Rule::type_]]),
                Rule::type_program => return self.program(&pair, section, [&[Rule::type_], &[Rule::kind]]),
                _ => None,
            };
            definition.map(|(name, meaning)| self.define(name, span, &meaning)).transpose()?;
        }
        Err(no_program(section))
    }

    fn assume(&mut self, pair: &Pair, section: Section) -> Result<()> {
        for entry in parts(pair, &[Rule::entry]) {
            let (written, span) = name_in(&entry, section);
            let is_type = parts(&entry, &[Rule::kind]).next().is_some();
            let name = if is_type { type_name(written) } else { written.into() };
            if let Some(classifier) = Reader::new(self, section).part(&entry, &[Rule::type_, Rule::kind])? {
                self.declare(name, span, classifier.as_program(classifier.span())?)?;
            }
        }
        Ok(())
    }

    fn program(
        &mut self,
        pair: &Pair,
        section: Section,
        [subject, goal]: [&'static [Rule]; 2],
    ) -> Result<Program> {
        let assumed = self.entries.len();
        self.assume(pair, section)?;
        let mut read = |rules| {
            let part = Reader::new(self, section).part(pair, rules)?;
            part.map(|part| part.as_program(part.span())).transpose()
        };
        let (subject, goal) = (read(subject)?.ok_or(no_program(section))?, read(goal)?);
        let context = self.entries.clone();
        self.keep_entries(assumed);
        Ok(Program { context, subject, is_type: pair.as_rule() == Rule::type_program, goal })
    }
}

fn name_in<'a>(pair: &Pair<'a>, section: Section) -> (&'a str, Span) {
    parts(pair, &[Rule::name]).next().map(|name| (name.as_str(), section.span(&name))).unwrap_or_default()
}

fn no_program(section: Section) -> Error {
    Error::new(section.end(), "there is no program here yet")
}
