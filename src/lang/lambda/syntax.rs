//! A program as it was written. Phrases refer to each other by index, so that depth costs no stack.

use crate::calculus::Name;
use crate::source::Span;

pub type Id = usize;

pub enum Phrase {
    Name(Name),
    Numeral(Name),
    Lam(Vec<Name>, Id),
    App(Id, Id),
    Let(Vec<Binding>, Id),
    Pair(Id, Id),
    List(Vec<Id>),
    /// `[value/name]body`
    Substitution {
        value: Id,
        name: Name,
        body: Id,
    },
}

/// `name = value`. Its parameters are already lambdas in the value.
pub struct Binding {
    pub name: Name,
    pub value: Id,
}

#[derive(Default)]
pub struct Syntax {
    pub phrases: Vec<(Phrase, Span)>,
    pub definitions: Vec<Binding>,
    pub term: Id,
}

impl Syntax {
    pub fn add(&mut self, phrase: Phrase, span: Span) -> Id {
        self.phrases.push((phrase, span));
        self.phrases.len() - 1
    }

    pub fn span(&self, id: Id) -> Span {
        self.phrases[id].1
    }

    /// Every name that `=` gives, in a definition or under `let`.
    pub fn bound_by_equals(&self) -> impl Iterator<Item = &Name> {
        let local = self.phrases.iter().flat_map(|(phrase, _)| match phrase {
            Phrase::Let(bindings, _) => &bindings[..],
            _ => &[],
        });
        self.definitions.iter().chain(local).map(|binding| &binding.name)
    }

    /// The leftmost item of the final term.
    pub fn leftmost(&self) -> &Phrase {
        let mut phrase = &self.phrases[self.term].0;
        while let Phrase::App(function, _) = phrase {
            phrase = &self.phrases[*function].0;
        }
        phrase
    }
}
