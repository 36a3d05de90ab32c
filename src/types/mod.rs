//! What the type systems share: simple types and their unifier, contexts, derivations and type errors.
//!
//! A type is an index into a store, so a type that doubles sixty times takes sixty entries, and no
//! operation on one recurses.

mod context;
mod print;
mod report;
mod retype;
mod scheme;
mod sequents;
mod traversal;
mod unify;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use context::{Context, Contexts};
pub use print::{Constructors, TypePrinter, Unknowns, write_untyped};
pub use report::{Claim, TypeError, quote, with_derivation};
pub use retype::Retype;
pub use scheme::Scheme;
pub use sequents::{Sequents, TYPE_TEXT};
pub use unify::Mismatch;

/// Types that were built alike in one store are the same index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(usize);

/// What makes a type out of its parts.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Former {
    /// A base type if it has no parts, and otherwise a constructor such as `list`.
    Named(Rc<str>),
    Bottom,
    Arrow,
    /// Of two parts or more.
    Product,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    /// With its name, if the user wrote it.
    Unknown(Option<Rc<str>>),
    Formed(Former, Rc<[Type]>),
}

#[derive(Clone)]
struct Stored {
    shape: Shape,
    /// The type that unification made this one equal to.
    link: Option<Type>,
    /// Bounds the length of the chains of links that end here.
    rank: u8,
}

/// A store of types, with the substitution found so far.
#[derive(Clone, Default)]
pub struct Types {
    entries: Vec<Stored>,
    known: FxHashMap<Shape, Type>,
}

impl Types {
    pub fn base(&mut self, name: &str) -> Type {
        self.formed(Former::Named(name.into()), &[])
    }

    pub fn formed(&mut self, former: Former, parts: &[Type]) -> Type {
        self.intern(Shape::Formed(former, parts.into()))
    }

    /// What a type is made of, as far as is known. `None` for an unknown.
    pub fn parts(&self, of: Type) -> Option<(&Former, &[Type])> {
        if let Shape::Formed(former, parts) = self.shape(of) { Some((former, parts)) } else { None }
    }

    pub fn bottom(&mut self) -> Type {
        self.intern(Shape::Formed(Former::Bottom, Rc::new([])))
    }

    pub fn arrow(&mut self, domain: Type, range: Type) -> Type {
        self.intern(Shape::Formed(Former::Arrow, Rc::new([domain, range])))
    }

    /// `T → ⊥`
    pub fn negation(&mut self, of: Type) -> Type {
        let bottom = self.bottom();
        self.arrow(of, bottom)
    }

    /// The unknown of this name.
    pub fn unknown(&mut self, name: &str) -> Type {
        self.intern(Shape::Unknown(Some(name.into())))
    }

    /// An unknown that is like no other.
    pub fn fresh(&mut self) -> Type {
        self.add(Shape::Unknown(None))
    }

    /// The domain and range, if the type is known to be an arrow.
    pub fn as_arrow(&self, of: Type) -> Option<(Type, Type)> {
        match self.shape(of) {
            Shape::Formed(Former::Arrow, parts) => Some((parts[0], parts[1])),
            _ => None,
        }
    }

    pub fn is_unknown(&self, of: Type) -> bool {
        self.parts(of).is_none()
    }

    /// Forgets the substitution found so far.
    pub fn unlink(&mut self) {
        self.entries.iter_mut().for_each(|entry| entry.link = None);
    }

    /// How many types the store holds, which is what a copy of it costs.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    fn intern(&mut self, shape: Shape) -> Type {
        if let Some(&known) = self.known.get(&shape) {
            return known;
        }
        let new = self.add(shape.clone());
        self.known.insert(shape, new);
        new
    }

    fn add(&mut self, shape: Shape) -> Type {
        self.entries.push(Stored { shape, link: None, rank: 0 });
        Type(self.entries.len() - 1)
    }

    /// The representative of all the types that were made equal to this one.
    pub fn find(&self, mut of: Type) -> Type {
        while let Some(next) = self.entries[of.0].link {
            of = next;
        }
        of
    }

    fn shape(&self, of: Type) -> &Shape {
        &self.entries[self.find(of).0].shape
    }
}
