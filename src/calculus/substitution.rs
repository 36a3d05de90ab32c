//! Substitution on de Bruijn indices. A subterm that does not reach the binder is shared, not copied.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Form, Name, Place, Term};
use crate::engine::{Budget, Spent};

impl Term {
    /// `[argument/x] self`, where `self` is the body of `λx`.
    pub fn instantiate(&self, argument: &Term, work: &mut Budget) -> Result<Term, Spent> {
        let mut copies: FxHashMap<u32, Term> = FxHashMap::default();
        self.map(work, |term, Place { depth, .. }, work| {
            Ok(match *term.form() {
                _ if term.reach() <= depth => Some(term.clone()),
                Form::Bound(index) if index > depth => Some(Term::bound(index - 1)),
                Form::Bound(_) if argument.reach() == 0 => Some(argument.clone()),
                Form::Bound(_) => Some(match copies.entry(depth) {
                    Entry::Occupied(copy) => copy.get().clone(),
                    Entry::Vacant(slot) => slot.insert(argument.shift(depth as i32, work)?).clone(),
                }),
                _ => None,
            })
        })
    }

    /// The same term under `binders` more binders, or fewer.
    pub fn shift(&self, binders: i32, work: &mut Budget) -> Result<Term, Spent> {
        self.map(work, |term, place, _| {
            Ok(match *term.form() {
                _ if binders == 0 || term.reach() <= place.depth => Some(term.clone()),
                Form::Bound(index) => Some(Term::bound(index.saturating_add_signed(binders))),
                _ => None,
            })
        })
    }

    /// Each occurrence of a free variable, from left to right.
    pub fn free_variables(&self) -> impl Iterator<Item = &Name> {
        self.walk().filter_map(|(term, _)| if let Form::Free(name) = term.form() { Some(name) } else { None })
    }

    /// The part of a binder's body in which its variable might occur.
    pub(super) fn exposed(&self) -> impl Iterator<Item = (&Term, Place)> {
        self.walk_where(|_, child| child.term.reach() > child.place.depth)
    }

    /// The positions in a binder's body at which its variable occurs.
    pub fn occurrences(&self) -> impl Iterator<Item = u32> {
        self.exposed().filter(|(term, place)| term.is_bound_at(*place)).map(|(_, place)| place.position)
    }

    /// Whether this is the variable of the binder whose body is being traversed.
    pub(super) fn is_bound_at(&self, place: Place) -> bool {
        matches!(*self.form(), Form::Bound(index) if index == place.depth)
    }
}
