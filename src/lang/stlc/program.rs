//! Reads a file: its declarations, and the judgement that follows them.

use rustc_hash::FxHashMap;

use super::grammar::{Pair, Rule, pairs, part};
use super::parse::Meanings;
use crate::calculus::{Annotation, Form, Name, Term};
use crate::source::{Error, Result, Section, Span};
use crate::types::Type;

/// `Γ ⊢ t : T`, where the type may be left out.
pub struct Judgement {
    pub context: Context,
    pub term: Term,
    pub goal: Option<Type>,
    /// The first `subtype` declaration or cast, either of which makes subtyping the default system.
    pub subtyping: Option<Span>,
}

#[derive(Clone, Default)]
pub struct Context {
    pub entries: Vec<(Name, Type)>,
    types: FxHashMap<Name, Type>,
    /// It was written `?`: every other free variable is to get a type too.
    pub is_open: bool,
}

/// The declarations so far. Those of a first program carry over to a second.
#[derive(Default)]
pub struct Declarations {
    pub meanings: Meanings,
    assumed: Context,
    subtype: Option<Span>,
}

impl Declarations {
    pub fn read(&mut self, section: Section) -> Result<Judgement> {
        for pair in pairs(section)? {
            let unavailable = |what: &str| {
                Error::new(section.span(&pair), format!("{what} is not available")).help(
                    "write a term, such as `\\x. x`, or a judgement, such as `f : a -> b, x : a |- f x : b`",
                )
            };
            match pair.as_rule() {
                Rule::term_definition => {
                    let (name, span) = name_in(&pair, section);
                    if self.assumed.types.contains_key(&name) {
                        return Err(declared_and_defined(&name, span));
                    }
                    let term = self.meanings.term_in(&pair, section)?;
                    self.meanings.definitions.define(name, &term);
                }
                Rule::type_definition => {
                    let meaning = self.meanings.type_in(&pair);
                    self.meanings
                        .abbreviations
                        .extend(meaning.map(|meaning| (name_in(&pair, section).0, meaning)));
                }
                Rule::assumption => self.assumed.declare(&mut self.meanings, &pair, section)?,
                Rule::subtype => drop(self.subtype.get_or_insert(section.span(&pair))),
                Rule::judgement => return self.judgement(&pair, section),
                Rule::query => return Err(unavailable("deciding a subtyping")),
                Rule::formula => return Err(unavailable("this is a type, and searching for a proof of it")),
                Rule::unification => return Err(unavailable("stepping through a unification")),
                Rule::substitution => return Err(unavailable("comparing substitutions")),
                _ => {}
            }
        }
        Err(Error::new(section.end(), "there is no program here yet"))
    }

    fn judgement(&mut self, pair: &Pair, section: Section) -> Result<Judgement> {
        let mut context =
            Context { is_open: part(pair, Rule::any_context).is_some(), ..self.assumed.clone() };
        context.declare(&mut self.meanings, pair, section)?;
        let term = self.meanings.term_in(pair, section)?;
        let term = term.as_program(term.span())?;
        let cast = term.walk().map(|(subterm, _)| subterm).find(|subterm| is_cast(subterm));
        let subtyping = self.subtype.or(cast.map(Term::span));
        Ok(Judgement { context, term, goal: self.meanings.type_in(pair), subtyping })
    }
}

impl Context {
    /// Adds the entries among the parts of a pair.
    fn declare(&mut self, meanings: &mut Meanings, pair: &Pair, section: Section) -> Result<()> {
        for entry in pair.clone().into_inner().filter(|part| part.as_rule() == Rule::entry) {
            let (name, span) = name_in(&entry, section);
            let Some(declared) = meanings.type_in(&entry) else { continue };
            if meanings.definitions.get(&name).is_some() {
                return Err(declared_and_defined(&name, span));
            }
            match self.types.insert(name.clone(), declared) {
                None => self.entries.push((name, declared)),
                Some(earlier) if earlier == declared => {}
                Some(_) => {
                    return Err(Error::new(span, format!("`{name}` is already declared with another type"))
                        .help("a context gives each variable one type; rename one of the two"));
                }
            }
        }
        Ok(())
    }

    pub fn get(&self, name: &str) -> Option<Type> {
        self.types.get(name).copied()
    }
}

pub fn is_cast(term: &Term) -> bool {
    matches!(term.form(), Form::Annotated(annotation, _) if !matches!(**annotation, Annotation::Argument(_)))
}

fn name_in(pair: &Pair, section: Section) -> (Name, Span) {
    part(pair, Rule::name).map(|name| (name.as_str().into(), section.span(&name))).unwrap_or_default()
}

fn declared_and_defined(name: &str, span: Span) -> Error {
    Error::new(span, format!("`{name}` is both declared and defined"))
        .help("a definition is typed afresh at each use, so it needs no declaration")
}
