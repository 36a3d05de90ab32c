//! Reads a snippet into a calculus that is ready to run.

use super::options::rules;
use super::prelude::{Library, definition};
use super::reading::{Nothing, Reader};
use super::resolve::Resolver;
use super::syntax::{Phrase, Syntax};
use super::tokens::{Rule, tokens};
use crate::answer::Answer;
use crate::answer::Hint;
use crate::calculus::{Calculus, Code, Definitions, Dialect, Term};
use crate::shape::Block;
use crate::source::{Error, Result, Section, Source};
use crate::types::Types;

pub type Program = Calculus<Untyped>;

pub struct Untyped {
    reader: Reader,
    hints: Vec<Hint>,
    /// Without the prelude, a result that reads `false` may be just a variable of that name.
    defines_false: bool,
}

impl Dialect for Untyped {
    const BETA_BY_VALUE: &'static str = "beta-v";
    const STUCK_HELP: &'static str = " With `#values variables` it is one.";

    fn value(&self, source: &Source, term: &Code) -> Option<String> {
        self.reader.read(source, term)
    }
}

impl Untyped {
    /// Adds the hints to an answer, and the other readings of a value that has several.
    pub fn remark_on(&self, answer: Answer) -> Answer {
        let others = match answer.get::<String>("value").as_deref() {
            Some("0") => Some("`false` and as `[]`"),
            Some("false") if self.defines_false => Some("`0` and as `[]`"),
            Some("[]") => Some("`0` and as `false`"),
            _ => None,
        };
        answer
            .with("hints", &self.hints)
            .show_all(others.map(|others| Block::note(format!("The same term also reads as {others}."))))
            .show_all(self.hints.iter().map(|hint| Block::note(&hint.message)))
    }
}

pub fn load(source: &Source) -> Result<Program> {
    let mut loader = Loader::new(source);
    let (term, nothing) = loader.read(source.program())?;
    loader.finish(term, nothing)
}

/// The first program of `compare`, and the term of the second.
pub fn load_both(source: &Source) -> Result<(Program, Term)> {
    let mut loader = Loader::new(source);
    let [first, second] = source.both_programs()?;
    let ((first, nothing), (second, _)) = (loader.read(first)?, loader.read(second)?);
    Ok((loader.finish(first, nothing)?, second))
}

struct Loader<'a> {
    library: Library<'a>,
    resolver: Resolver,
}

impl<'a> Loader<'a> {
    fn new(source: &'a Source) -> Self {
        Loader { library: Library::new(source), resolver: Resolver::default() }
    }

    fn read(&mut self, section: Section) -> Result<(Term, Nothing)> {
        let source = self.library.source;
        let tokens = tokens(section).map_err(|error| with_advice(source, error))?;
        if let Some(star) = tokens.iter().find(|token| token.kind == Rule::star_sign) {
            return Err(Error::new(star.span, "bracket abstraction is not part of this calculus")
                .help("write `\\x. x`, or use `#lang ski`"));
        }
        let syntax =
            self.resolver.names.parse(source, &tokens, &|word| definition(source, word, true).is_some())?;
        let term = self.resolver.program(&mut self.library, &syntax)?;
        Ok((term, expected_nothing(source, &syntax, &self.resolver.names.definitions)))
    }

    fn finish(mut self, start: Term, nothing: Nothing) -> Result<Program> {
        let source = self.library.source;
        let (mut definitions, hints) = (self.resolver.names.definitions, self.resolver.hints);
        // Where `S` is the combinator, the successor inside the prelude must not be shown by that name.
        if definitions.get("S").is_none()
            && definition(source, "S", true) != definition(source, "S", false)
            && let Some(combinator) = self.library.get("S", true)?
        {
            definitions.define("S".into(), &combinator);
        }
        let dialect = Untyped {
            reader: Reader::new(source, nothing)?,
            hints: hints.list(source),
            defines_false: definition(source, "false", true).is_some(),
        };
        Ok(Calculus {
            source: source.clone(),
            start,
            rules: rules(source),
            definitions,
            types: Types::default(),
            dialect,
        })
    }
}

/// Says what to write in place of a symbol from some other language.
fn with_advice(source: &Source, error: Error) -> Error {
    match source.text().get(error.span.start..error.span.end) {
        Some(":") => error.help("this calculus has no types; for typed terms use `#lang stlc`"),
        Some("+" | "*" | "-" | "×" | "^") => {
            error.help("there are no operators: write `plus 2 3`, `minus 3 2`, `mult 2 3` or `exp 2 3`")
        }
        Some("{") => error.help("group terms with `(` and `)`"),
        _ => error,
    }
}

/// What the program's leftmost item says that `λa. λb. b` would mean as its result.
fn expected_nothing(source: &Source, syntax: &Syntax, definitions: &Definitions) -> Nothing {
    match syntax.leftmost() {
        Phrase::List(_) => Nothing::EmptyList,
        Phrase::Name(name) if definitions.get(name).is_none() && definition(source, name, true).is_some() => {
            match &**name {
                "true" | "false" | "and" | "or" | "not" | "is-zero" | "is-nil" | "leq" | "eqnat" => {
                    Nothing::False
                }
                "nil" | "tail" => Nothing::EmptyList,
                _ => Nothing::Zero,
            }
        }
        _ => Nothing::Zero,
    }
}
