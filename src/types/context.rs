//! Typing contexts, `Γ ::= · | Γ, x : T`. All those of one derivation share their entries.

use crate::calculus::{Name, Term};

/// A context, as the index of its last entry. `None` is the empty one.
pub type Context = Option<usize>;

pub struct Entry<T> {
    pub name: Name,
    pub declared: T,
    pub before: Context,
}

/// Every entry, after those that come before it.
pub struct Contexts<T>(pub Vec<Entry<T>>);

impl<T> Default for Contexts<T> {
    fn default() -> Self {
        Contexts(Vec::new())
    }
}

impl<T> Contexts<T> {
    /// `before, name : declared`
    pub fn extend(&mut self, before: Context, name: Name, declared: T) -> usize {
        self.0.push(Entry { name, declared, before });
        self.0.len() - 1
    }

    /// The entries of a context, from the last to the first.
    pub fn entries(&self, context: Context) -> impl Iterator<Item = &Entry<T>> {
        let entry = |context: Context| context.map(|index| &self.0[index]);
        std::iter::successors(entry(context), move |later| entry(later.before))
    }

    /// The names that printing a term needs, where the last entries of a context are the binders around it.
    pub fn scope(&self, context: Context, term: &Term) -> Vec<Name> {
        let binders = self.entries(context).take(term.reach() as usize);
        let mut scope: Vec<Name> = binders.map(|entry| entry.name.clone()).collect();
        scope.reverse();
        scope
    }
}
