//! A term of Λ_S as a skeleton and a table from labels to values, which is also a state of the CS machine.
//! Written out, the term may be exponentially larger, so everything here works on the table.

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::{Label, Phrase, label_of, label_read, location, mentions, towards_labels};
use crate::calculus::{Form, Part, Term};
use crate::engine::{Budget, Spent};

pub type Store = FxHashMap<Label, Term>;

/// In place of a label, for what is in no labelled value.
pub const SKELETON: Label = 0;

/// A position in the skeleton, or in the value of a label.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Spot {
    pub home: Label,
    pub position: u32,
}

#[derive(Clone)]
pub struct Labelled {
    pub skeleton: Term,
    pub store: Rc<Store>,
    /// No label is used twice in a run, so each keeps its name and its colour.
    pub newest: Label,
}

/// How labels count when two terms are compared.
#[derive(Default)]
pub struct Convention {
    /// No label is renamed.
    pub is_rigid: bool,
    /// These keep their names, and are never garbage.
    pub pinned: Vec<Label>,
}

/// What is left of a term without its garbage and the names of its labels.
#[derive(PartialEq, Eq, Hash)]
pub struct Canonical {
    /// The skeleton, and then each value as it is first read.
    trees: Vec<Term>,
    /// The locations in them, numbered by first occurrence.
    locations: Vec<u32>,
}

impl Labelled {
    pub fn tree(&self, home: Label) -> &Term {
        self.store.get(&home).unwrap_or(&self.skeleton)
    }

    pub fn set(&mut self, home: Label, tree: Term, work: &mut Budget) -> Result<(), Spent> {
        if home == SKELETON {
            self.skeleton = tree;
        } else {
            work.spend(self.store.len() as u64 / 4)?;
            Rc::make_mut(&mut self.store).insert(home, tree);
        }
        Ok(())
    }

    pub fn allocate(&mut self, value: Term, work: &mut Budget) -> Result<Term, Spent> {
        self.newest += 1;
        self.set(self.newest, value, work)?;
        Ok(location(self.newest))
    }

    /// The subterms in pre-order as they are printed, less all but the first copy of each labelled value.
    /// The values of the `pinned` labels come last.
    pub fn subterms(&self, pinned: &[Label]) -> impl Iterator<Item = (Label, Part<'_>)> + use<'_> {
        let root = |home| (home, Part::root(self.tree(home)));
        let mut entered: FxHashSet<Label> = pinned.iter().copied().collect();
        let mut pending: Vec<_> = pinned.iter().rev().copied().chain([SKELETON]).map(root).collect();
        std::iter::from_fn(move || {
            let (home, part) = pending.pop()?;
            match Phrase::of(part) {
                Phrase::Apply(function, argument) => pending.extend([(home, argument), (home, function)]),
                Phrase::Lambda(_, _, body) | Phrase::Sigma(_, body) => pending.push((home, body)),
                _ => pending.extend(label_read(part.term).filter(|label| entered.insert(*label)).map(root)),
            }
            Some((home, part))
        })
    }

    /// The canonical form, and the same term with only the values that can still be read.
    pub fn canonical(&self, convention: &Convention, work: &mut Budget) -> Result<(Canonical, Self), Spent> {
        let mut homes: Vec<Label> = [SKELETON].iter().chain(&convention.pinned).copied().collect();
        let mut entered: FxHashSet<Label> = homes.iter().copied().collect();
        let mut numbers: FxHashMap<Label, u32> = convention.pinned.iter().copied().zip(0..).collect();
        let (mut trees, mut locations) = (Vec::new(), Vec::new());
        while let Some(tree) = homes.get(trees.len()).map(|home| self.tree(*home)) {
            for node in towards_labels(tree) {
                work.spend(1)?;
                if let Some(label) = label_of(node) {
                    let next = if convention.is_rigid { label } else { numbers.len() as u32 };
                    locations.push(*numbers.entry(label).or_insert(next));
                }
                homes.extend(label_read(node).filter(|label| entered.insert(*label)));
            }
            trees.push(tree.clone());
        }
        let mut collected = self.clone();
        if homes.len() <= self.store.len() {
            collected.store = Rc::new(homes.into_iter().zip(trees.iter().cloned()).skip(1).collect());
        }
        Ok((Canonical { trees, locations }, collected))
    }

    /// The part of the store that is not garbage.
    pub fn relevant(&self) -> Store {
        reachable(&self.skeleton, &mut |label| Ok(self.tree(label).clone())).unwrap_or_default()
    }

    /// The leftmost free variable.
    pub fn free_variable(&self) -> Option<&Term> {
        self.subterms(&[]).find_map(|(_, part)| {
            let variable = match Phrase::of(part) {
                Phrase::Read(target) | Phrase::Sigma(target, _) => target.term,
                _ => part.term,
            };
            matches!(variable.form(), Form::Free(_)).then_some(variable)
        })
    }
}

/// The locations to which a chain of mentions leads from a control string, each with its value.
pub fn reachable(
    control: &Term,
    value_of: &mut dyn FnMut(Label) -> Result<Term, Spent>,
) -> Result<Store, Spent> {
    let (mut store, mut pending) = (Store::default(), vec![control.clone()]);
    while let Some(term) = pending.pop() {
        for label in mentions(&term) {
            if let Entry::Vacant(slot) = store.entry(label) {
                pending.push(slot.insert(value_of(label)?).clone());
            }
        }
    }
    Ok(store)
}
