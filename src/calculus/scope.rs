//! What names mean while a program is read: the binders around a place, and the definitions before it.

use rustc_hash::FxHashMap;

use super::{Name, Origin, Term};
use crate::limits;
use crate::source::{Error, Result, Span};

/// The binders around a place. Looking a name up does not depend on how many there are.
#[derive(Default)]
pub struct Scope {
    binders: Vec<Name>,
    levels: FxHashMap<Name, Vec<u32>>,
}

impl Scope {
    pub fn enter(&mut self, name: Name) {
        self.levels.entry(name.clone()).or_default().push(self.binders.len() as u32);
        self.binders.push(name);
    }

    /// Leaves the innermost binder, and gives its name.
    pub fn leave(&mut self) -> Name {
        let name = self.binders.pop().unwrap_or_default();
        self.levels.get_mut(&name).and_then(Vec::pop);
        name
    }

    /// The variable of the nearest binder of this name.
    pub fn variable(&self, name: &str) -> Option<Term> {
        let level = self.levels.get(name)?.last()?;
        Some(Term::bound(self.binders.len() as u32 - 1 - level))
    }
}

/// Abbreviations. Each is its term itself, which remembers the name so that it can be shown folded.
#[derive(Clone, Default)]
pub struct Definitions(FxHashMap<Name, Term>);

impl Definitions {
    pub fn define(&mut self, name: Name, term: &Term) -> Term {
        let term = term.with_origin(Origin { name: Some(name.clone()), span: term.span() });
        self.0.insert(name, term.clone());
        term
    }

    pub fn get(&self, name: &str) -> Option<&Term> {
        self.0.get(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.0.keys()
    }

    /// The name by which a term may be shown: its own, unless that has come to mean something else.
    pub(super) fn name_of<'a>(&self, term: &'a Term) -> Option<&'a Name> {
        let name = term.origin()?.name.as_ref()?;
        self.get(name).is_none_or(|meaning| meaning.fingerprint() == term.fingerprint()).then_some(name)
    }
}

impl Term {
    /// The same term, remembering where it was written.
    pub fn at(&self, span: Span) -> Term {
        self.with_origin(Origin { name: None, span })
    }

    /// Where it was written, if it remembers.
    pub fn span(&self) -> Span {
        self.origin().map(|origin| origin.span).unwrap_or_default()
    }

    /// Refuses a program whose definitions unfold to more than can be handled.
    pub fn as_program(&self, span: Span) -> Result<Term> {
        self.clone().checked().map_err(|_| {
            Error::new(span, "this term is too large once its definitions are written out")
                .help(format!("the limit is {} nodes", limits::TERM_NODES))
        })
    }
}
