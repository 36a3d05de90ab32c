//! What the declarations so far have made names mean: definitions, the context, and the numerals.

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{LAMBDA, TYPE_LAMBDA, abstraction, arrow, is_type_name, star, type_name};
use crate::calculus::{Definitions, Name, Term, spelling};
use crate::engine::Budget;
use crate::limits;
use crate::source::{Error, Result, Source, Span};

const LARGEST_NUMERAL: usize = 100_000;

pub struct Meanings {
    /// The switch: Fω has type operators, and System F only abbreviations.
    pub has_operators: bool,
    /// Of terms and of types. `defined` has their names in order.
    pub definitions: Definitions,
    pub defined: Vec<Name>,
    /// The context: term variables with their types, and type variables with their kinds.
    pub entries: Vec<(Name, Term)>,
    declared: FxHashMap<Name, usize>,
    /// The names that some type binder has.
    pub bound_types: FxHashSet<Name>,
    /// `z`, `s z`, `s (s z)`, …, which all numerals share.
    iterates: Vec<Term>,
    /// For replacing abbreviations.
    pub work: Budget,
}

impl Meanings {
    pub fn new(source: &Source) -> Self {
        Meanings {
            has_operators: super::has_operators(source),
            definitions: Definitions::default(),
            defined: Vec::new(),
            entries: Vec::new(),
            declared: FxHashMap::default(),
            bound_types: FxHashSet::default(),
            iterates: vec![Term::bound(0)],
            work: source.budget(limits::WORK),
        }
    }

    pub fn define(&mut self, name: Name, span: Span, meaning: &Term) -> Result<()> {
        if self.declared.contains_key(&name) {
            return Err(declared_and_defined(&name, span));
        }
        if self.definitions.get(&name).is_none() {
            self.defined.push(name.clone());
        }
        self.definitions.define(name, meaning);
        Ok(())
    }

    pub fn declare(&mut self, name: Name, span: Span, classifier: Term) -> Result<()> {
        if self.definitions.get(&name).is_some() {
            return Err(declared_and_defined(&name, span));
        }
        let entry = *self.declared.entry(name.clone()).or_insert(self.entries.len());
        match self.entries.get(entry) {
            None => self.entries.push((name, classifier)),
            Some((_, earlier)) if *earlier == classifier => {}
            Some(_) => {
                let what = if is_type_name(&name) { "kind" } else { "type" };
                return Err(Error::new(
                    span,
                    format!("`{}` is already declared with another {what}", spelling(&name)),
                )
                .help(format!("a context gives each variable one {what}; rename one of the two")));
            }
        }
        Ok(())
    }

    /// Forgets the entries after the first so many.
    pub fn keep_entries(&mut self, count: usize) {
        self.entries.drain(count..).for_each(|(name, _)| _ = self.declared.remove(&name));
    }

    pub fn bind_type(&mut self, written: &str) -> Name {
        let name = type_name(written);
        self.bound_types.insert(name.clone());
        name
    }

    /// What a name that is not bound stands for, unless it is a free variable.
    pub fn meaning(&mut self, name: &str, span: Span) -> Result<Option<Term>> {
        let is_numeral = name.bytes().all(|byte| byte.is_ascii_digit()) && !self.declared.contains_key(name);
        match (self.definitions.get(name), name.parse()) {
            (None, Ok(number @ ..=LARGEST_NUMERAL)) if is_numeral => Ok(Some(self.numeral(number))),
            (None, _) if is_numeral => Err(Error::new(span, "this numeral is too large")
                .help(format!("numerals are unary, so the limit is {LARGEST_NUMERAL}"))),
            (defined, _) => Ok(defined.cloned()),
        }
    }

    /// `ΛX. λs:X → X. λz:X. s (… (s z))`
    fn numeral(&mut self, number: usize) -> Term {
        while self.iterates.len() <= number {
            self.iterates.push(Term::app(Term::bound(1), self.iterates[self.iterates.len() - 1].clone()));
        }
        let from_zero = abstraction(LAMBDA, "z".into(), Some(Term::bound(2)), self.iterates[number].clone());
        let iterator =
            abstraction(LAMBDA, "s".into(), Some(arrow(Term::bound(1), Term::bound(1))), from_zero);
        abstraction(TYPE_LAMBDA, type_name("X"), Some(star()), iterator)
    }
}

fn declared_and_defined(name: &str, span: Span) -> Error {
    Error::new(span, format!("`{}` is both declared and defined", spelling(name)))
        .help("a definition is replaced by what it stands for, so it needs no declaration")
}
