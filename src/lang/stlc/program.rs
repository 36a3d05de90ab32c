//! Reads a file: its declarations, and the one question that follows them.

use rustc_hash::FxHashMap;

use super::grammar::{Pair, Rule, pairs, part};
use super::parse::Meanings;
use super::subtyping::Subtypes;
use crate::calculus::{Name, Term, too_large};
use crate::source::{Error, Result, Section, Source, Span};
use crate::types::{Former, Type, Types};

pub enum Question {
    Judgement(Judgement),
    /// `T <: U`
    Query(Type, Type),
    /// The hypotheses, and the formula to prove from them.
    Formula(Vec<Type>, Type),
    Unify(Vec<[Type; 2]>),
    Substitution(Vec<[Type; 2]>),
}

/// `t : T`, where the type may be left out.
pub struct Judgement {
    pub term: Term,
    pub goal: Option<Type>,
}

/// What a question may take for granted.
#[derive(Clone, Default)]
pub struct Given {
    pub entries: Vec<(Name, Type)>,
    types: FxHashMap<Name, Type>,
    /// Where the context was written `?`: every other free variable is to get a type too.
    pub open: Option<Span>,
    pub subtypes: Subtypes,
}

pub struct Program {
    pub given: Given,
    pub question: Question,
    pub span: Span,
}

/// The declarations so far. Those of a first program carry over to a second.
#[derive(Default)]
pub struct Declarations {
    pub meanings: Meanings,
    assumed: Given,
}

/// Reads the only program of a snippet, from this rule of the grammar.
pub fn read(source: &Source, start: Rule) -> Result<(Meanings, Program)> {
    let mut declarations = Declarations::default();
    let program = declarations.read(source, start, source.program())?;
    Ok((declarations.meanings, program))
}

impl Declarations {
    pub fn read(&mut self, source: &Source, start: Rule, section: Section) -> Result<Program> {
        for pair in pairs(source, start, section)? {
            let span = section.span(&pair);
            let types = self.meanings.types_in(&pair, section);
            match (pair.as_rule(), &types[..]) {
                (Rule::term_definition, _) => {
                    let (name, span) = name_in(&pair, section);
                    if self.assumed.get(&name).is_some() {
                        return Err(declared_and_defined(&name, span));
                    }
                    let term = self.meanings.term_in(&pair, section)?;
                    self.meanings.definitions.define(name, &term);
                }
                (Rule::type_definition, &[meaning]) => {
                    self.meanings.abbreviations.insert(name_in(&pair, section).0, meaning);
                }
                (Rule::assumption, _) => self.assumed.declare(&mut self.meanings, &pair, section)?,
                (Rule::subtype, &[lower, upper]) => self.assumed.subtypes.declare(lower, upper),
                (Rule::judgement, goal) => return self.judgement(&pair, goal.first().copied(), section),
                (Rule::query, &[lower, upper]) => return Ok(self.ask(Question::Query(lower, upper), span)),
                (Rule::formula, [hypotheses @ .., goal]) => {
                    return Ok(self.ask(Question::Formula(hypotheses.to_vec(), *goal), span));
                }
                (rule @ (Rule::unification | Rule::substitution), written) => {
                    let sides = self.sides(source, written)?;
                    let question = match rule {
                        Rule::unification => Question::Unify(sides),
                        _ => Question::Substitution(sides),
                    };
                    return Ok(self.ask(question, span));
                }
                _ => {}
            }
        }
        Err(Error::new(section.end(), "there is no program here yet"))
    }

    /// Pairs up the types of equations or of a substitution. There a capitalised name is an unknown, even if
    /// an abbreviation brought it.
    fn sides(&mut self, source: &Source, written: &[Type]) -> Result<Vec<[Type; 2]>> {
        let mut reread = |types: &mut Types, leaf: Type| match types.parts(leaf) {
            Some((Former::Named(name), _)) if name.starts_with(char::is_uppercase) => {
                let name = name.clone();
                types.unknown(&name)
            }
            _ => leaf,
        };
        let mut work = source.budget(u64::MAX);
        let types = self.meanings.types.rewrite(written, &mut work, &mut reread).map_err(too_large)?;
        Ok(types.chunks_exact(2).map(|sides| [sides[0], sides[1]]).collect())
    }

    fn ask(&self, question: Question, span: Span) -> Program {
        Program { given: self.assumed.clone(), question, span }
    }

    fn judgement(&mut self, pair: &Pair, goal: Option<Type>, section: Section) -> Result<Program> {
        let term = self.meanings.term_in(pair, section)?;
        let judgement = Judgement { term: term.as_program(term.span())?, goal };
        let mut program = self.ask(Question::Judgement(judgement), section.span(pair));
        program.given.open = part(pair, Rule::any_context).map(|mark| section.span(&mark));
        program.given.declare(&mut self.meanings, pair, section)?;
        Ok(program)
    }
}

impl Program {
    /// The refusal of a verb that has no use for this kind of question. `wanted` is the kind that it takes.
    pub fn is_not(&self, wanted: &str) -> Error {
        let (what, help) = match self.question {
            Question::Judgement(_) => {
                ("a term", "`typecheck` types it, in the Types view, and `trace` runs it")
            }
            Question::Query(..) => ("a subtyping query", "`verify` decides it, in the Proof view"),
            Question::Formula(..) => ("a formula", "`verify` looks for a proof of it, in the Proof view"),
            Question::Unify(_) => ("a unification problem", "`trace` solves it, in the Steps view"),
            Question::Substitution(_) => {
                ("a substitution", "compare it with another, after a line `===`, with `#by generality`")
            }
        };
        Error::new(self.span, format!("this is {what}, and not {wanted}")).help(help)
    }

    pub fn judgement(&self) -> Result<&Judgement> {
        if let Question::Judgement(judgement) = &self.question {
            Ok(judgement)
        } else {
            Err(self.is_not("a term"))
        }
    }
}

impl Given {
    /// Adds the entries among the parts of a pair.
    fn declare(&mut self, meanings: &mut Meanings, pair: &Pair, section: Section) -> Result<()> {
        for entry in pair.clone().into_inner().filter(|part| part.as_rule() == Rule::entry) {
            let (name, span) = name_in(&entry, section);
            let Some(declared) = meanings.type_in(&entry, section) else { continue };
            if meanings.definitions.get(&name).is_some() {
                return Err(declared_and_defined(&name, span));
            }
            match self.get(&name) {
                None => self.add(name, declared),
                Some(earlier) if earlier == declared => {}
                Some(_) => {
                    return Err(Error::new(span, format!("`{name}` is already declared with another type"))
                        .help("a context gives each variable one type; rename one of the two"));
                }
            }
        }
        Ok(())
    }

    pub fn add(&mut self, name: Name, declared: Type) {
        self.types.insert(name.clone(), declared);
        self.entries.push((name, declared));
    }

    pub fn get(&self, name: &str) -> Option<Type> {
        self.types.get(name).copied()
    }

    /// Every type that is written in the context or in a `subtype` declaration.
    pub fn mentioned(&self) -> impl Iterator<Item = Type> {
        self.entries.iter().map(|(_, declared)| *declared).chain(self.subtypes.mentioned())
    }
}

fn name_in(pair: &Pair, section: Section) -> (Name, Span) {
    part(pair, Rule::name).map(|name| (name.as_str().into(), section.span(&name))).unwrap_or_default()
}

fn declared_and_defined(name: &str, span: Span) -> Error {
    Error::new(span, format!("`{name}` is both declared and defined"))
        .help("a definition is typed afresh at each use, so it needs no declaration")
}
