//! Reads a snippet. Its syntax is a part of `lambda`'s, and its abstractions are gone before it runs.

use rustc_hash::FxHashSet;

use super::abstraction::Abstraction;
use super::clauses;
use super::combinators::{I, is_spelt_with_letters};
use crate::answer::{Answer, Hint};
use crate::calculus::{Calculus, Definitions, Dialect, Name, Rules, Term};
use crate::lang::lambda::hints::Hints;
use crate::lang::lambda::names::Names;
use crate::lang::lambda::options::Encoding;
use crate::lang::lambda::reading::{Nothing, Reader};
use crate::lang::lambda::resolve::{Task, last, tasks};
use crate::lang::lambda::syntax::{Id, Phrase, Syntax};
use crate::lang::lambda::tokens::{Rule, Token, letters, tokens};
use crate::shape::Block;
use crate::source::{Error, Result, Section, Source, Span};
use crate::types::Types;

pub struct Program {
    pub calculus: Calculus<Combinatory>,
    pub reader: Reader,
    hints: Vec<Hint>,
    /// The program and its definitions with their abstractions still in them.
    written: (Term, Definitions),
}

pub struct Combinatory;

impl Dialect for Combinatory {}

impl Program {
    pub fn load(source: &Source) -> Result<Self> {
        let mut loader = Loader::new(source);
        let terms = loader.read(source.program())?;
        loader.finish(terms)
    }

    /// The first program of `compare`, and the term of the second.
    pub fn load_both(source: &Source) -> Result<(Self, Term)> {
        let mut loader = Loader::new(source);
        let [first, second] = source.both_programs()?;
        let (first, [_, second]) = (loader.read(first)?, loader.read(second)?);
        Ok((loader.finish(first)?, second))
    }

    pub fn with_hints(&self, answer: Answer) -> Answer {
        answer.with("hints", &self.hints).show_all(self.hints.iter().map(|hint| Block::note(&hint.message)))
    }

    /// How the program's abstractions were removed, if it had any.
    pub fn abstraction(&self) -> Vec<Block> {
        let (term, definitions) = &self.written;
        clauses::shown(&self.calculus.source, definitions, term, &self.calculus.start)
    }
}

pub fn calculus(source: &Source, start: Term, definitions: Definitions) -> Calculus<Combinatory> {
    let rules = Rules { strategy: source.choice("strategy"), ..Rules::default() };
    Calculus {
        source: source.clone(),
        start,
        rules,
        definitions,
        types: Types::default(),
        dialect: Combinatory,
    }
}

struct Loader<'a> {
    source: &'a Source,
    names: Names,
    hints: Hints,
    abstraction: Abstraction,
    /// Where the tokens start that come first in their parentheses.
    bracketed: FxHashSet<usize>,
}

impl<'a> Loader<'a> {
    fn new(source: &'a Source) -> Self {
        let abstraction = Abstraction::new(source);
        Loader {
            source,
            names: Names::default(),
            hints: Hints::default(),
            abstraction,
            bracketed: FxHashSet::default(),
        }
    }

    /// A program's term as written, and as combinators.
    fn read(&mut self, section: Section) -> Result<[Term; 2]> {
        let tokens = tokens(section)?;
        tokens.iter().try_for_each(check_token)?;
        let opened = tokens.windows(2).filter(|pair| pair[0].kind == Rule::open_round);
        self.bracketed.extend(opened.map(|pair| pair[1].span.start));
        let syntax = self.names.parse(self.source, &tokens, &|_| false)?;
        if let Some(binding) = syntax.definitions.iter().find(|binding| matches!(&*binding.name, "S" | "K")) {
            let start = syntax.span(binding.value).start;
            return Err(Error::new(
                Span::new(start, start + 1),
                format!("`{}` cannot be defined", binding.name),
            )
            .help("`S` and `K` are built in; choose another name"));
        }
        for binding in &syntax.definitions {
            let term = self.term(&syntax, binding.value)?;
            self.names.definitions.define(binding.name.clone(), &term);
        }
        let (written, span) = (self.term(&syntax, syntax.term)?, syntax.span(syntax.term));
        let translated = self.abstraction.translate(&written.as_program(span)?, span)?;
        Ok([written, translated])
    }

    fn term(&mut self, syntax: &Syntax, root: Id) -> Result<Term> {
        let mut terms = Vec::new();
        for task in tasks(syntax, root, Encoding::default()) {
            match task {
                Task::Enter(name) => {
                    self.hints.enter(&name);
                    self.names.scope.enter(name);
                }
                Task::Build(id) => {
                    let term = self.build(syntax, id, &mut terms)?;
                    terms.push(term);
                }
            }
        }
        Ok(last(&mut terms))
    }

    fn build(&mut self, syntax: &Syntax, id: Id, terms: &mut Vec<Term>) -> Result<Term> {
        Ok(match &syntax.phrases[id] {
            (Phrase::Name(word), span) => self
                .items(word, *span)?
                .into_iter()
                .reduce(Term::app)
                .unwrap_or_else(|| Term::free(word.clone())),
            (Phrase::App(_, argument), _) => {
                let whole = last(terms);
                let arguments = match &syntax.phrases[*argument] {
                    (Phrase::Name(word), span) if !self.bracketed.contains(&span.start) => {
                        self.items(word, *span)?
                    }
                    _ => vec![whole],
                };
                arguments.into_iter().fold(last(terms), Term::app)
            }
            (Phrase::Lam(names, _), _) => names.iter().fold(last(terms), |body, _| {
                let name = self.names.scope.leave();
                self.hints.leave(&name);
                Term::lam(name, None, body)
            }),
            // The tokens of every other phrase were refused.
            _ => last(terms),
        })
    }

    /// What a word stands for: one term, or one for each of its letters.
    fn items(&mut self, word: &Name, span: Span) -> Result<Vec<Term>> {
        let own = |name| {
            self.names
                .meaning(name, span)
                .map_err(|error| error.help("a definition sees only the ones above it"))
        };
        match own(word)? {
            Some(term) => Ok(vec![term]),
            None if is_spelt_with_letters(word) => {
                let meaning = |letter| Ok(own(letter)?.or(self.abstraction.letters.get(letter)));
                letters(word).map(meaning).filter_map(Result::transpose).collect()
            }
            None => {
                self.hints.free(word);
                if letters(word).next().is_some_and(is_spelt_with_letters) {
                    self.hints.suspect(word);
                }
                Ok(vec![Term::free(word.clone())])
            }
        }
    }

    fn finish(mut self, [written, start]: [Term; 2]) -> Result<Program> {
        // Where an abstraction has become the combinator `I`, the program's own `I` is not shown by name.
        if self.names.definitions.get(I.name).is_some()
            && start.walk().any(|(term, _)| term.as_combinator() == Some(&I))
        {
            self.names.definitions.define(I.name.into(), &self.abstraction.letters.i);
        }
        Ok(Program {
            calculus: calculus(self.source, start, self.abstraction.definitions(&self.names.definitions)),
            reader: Reader::new(self.source, Nothing::Zero)?,
            hints: self.hints.list(self.source),
            written: (written, self.names.definitions),
        })
    }
}

/// Refuses what only `lambda` has.
fn check_token(token: &Token) -> Result<()> {
    let help = match token.kind {
        Rule::digits => "there are no numerals; define `zero = K I` and `succ = S (S (K S) K)`",
        Rule::comma => "there are no pairs or lists; apply a function as `f a b`",
        Rule::open_square => "group terms with `(` and `)`, and write bracket abstraction as `\\* x (x x)`",
        Rule::slash => "an abstraction starts with `\\`",
        Rule::in_word => "there is no `let … in`; end each definition with `;`",
        _ => return Ok(()),
    };
    Err(Error::unexpected(token.span, token.text).help(help))
}
