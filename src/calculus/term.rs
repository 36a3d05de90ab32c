//! Terms, with de Bruijn indices. A binder keeps the user's name only as a hint for the printer, so
//! equality is alpha-equivalence and substitution cannot capture.
//!
//! Nodes are shared and never change. Each caches a few facts about its subterm, by which a traversal
//! skips whatever it has no business in. A subterm is addressed by its *position* in pre-order.

use std::hash::{BuildHasher, Hash, Hasher};
use std::mem;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Constant;
use crate::engine::Spent;
use crate::limits;
use crate::source::Span;
use crate::types::Type;

pub type Name = Rc<str>;

#[derive(Clone)]
pub struct Term(Rc<Node>);

#[derive(Clone)]
pub enum Form {
    /// 0 is the nearest binder.
    Bound(u32),
    Free(Name),
    Constant(Rc<Constant>),
    Lam(Rc<Binder>, Term),
    App(Term, Term),
    Annotated(Rc<Annotation>, Term),
}

pub struct Binder {
    pub name: Name,
    pub annotation: Option<Type>,
}

/// A type written on a term. Reduction never meets one: they are erased first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Annotation {
    /// `(f x)[T]`: the type of an application's argument.
    Argument(Type),
    CastTo(Type),
    CastFrom(Type),
}

/// Where a term came from. It lasts until a step changes the term, and equality ignores it.
pub struct Origin {
    /// The definition or numeral that it stands for.
    pub name: Option<Name>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label {
    None,
    /// Under call-by-need, all terms with this number are one node. Equality ignores it.
    Shared(u32),
    /// A copy of the program's redex of this number. Equality sees the label, but not the number.
    Residual(u32),
}

/// The kinds of redex that a term may hold, as bits.
pub(super) mod holds {
    pub const BETA: u8 = 1;
    /// `λx. t x`, whether or not `x` is free in `t`.
    pub const ETA_SHAPE: u8 = 2;
    pub const RESIDUAL: u8 = 4;
    pub const COMBINATOR: u8 = 8;
}

struct Node {
    form: Form,
    label: Label,
    origin: Option<Rc<Origin>>,
    facts: Facts,
}

#[derive(Clone, Copy, Default)]
struct Facts {
    hash: u64,
    size: u32,
    reach: u32,
    newest_share: u32,
    holds: u8,
    lacking: u8,
}

impl Facts {
    fn of(form: &Form, label: Label) -> Facts {
        let hash = |kind: u64, parts: [u64; 2]| scramble(scramble(kind ^ parts[0]).wrapping_add(parts[1]));
        let when = |condition: bool, bit: u8| if condition { bit } else { 0 };
        let mut facts = match form {
            Form::Bound(index) => {
                Facts { hash: hash(1, [0, u64::from(*index)]), reach: index + 1, ..Facts::default() }
            }
            Form::Free(name) => {
                Facts { hash: hash(2, [0, FxBuildHasher.hash_one(name)]), ..Facts::default() }
            }
            Form::Constant(constant) => {
                let lacking = if let Constant::Combinator(it) = **constant { it.arity } else { 0 };
                Facts { hash: hash(5, [0, FxBuildHasher.hash_one(constant)]), lacking, ..Facts::default() }
            }
            Form::Lam(binder, body) => {
                let inner = body.0.facts;
                let passes_on =
                    matches!(body.form(), Form::App(_, last) if matches!(last.form(), Form::Bound(0)));
                Facts {
                    hash: hash(3, [inner.hash, FxBuildHasher.hash_one(binder.annotation)]),
                    reach: inner.reach.saturating_sub(1),
                    holds: inner.holds | when(passes_on, holds::ETA_SHAPE),
                    lacking: 0,
                    ..inner
                }
            }
            Form::App(function, argument) => {
                let (left, right) = (function.0.facts, argument.0.facts);
                let residual = when(matches!(label, Label::Residual(_)), holds::RESIDUAL);
                let redex =
                    when(function.is_lambda(), holds::BETA) | when(left.lacking == 1, holds::COMBINATOR);
                Facts {
                    hash: hash(8 + u64::from(residual), [left.hash, right.hash]),
                    size: left.size.saturating_add(right.size),
                    reach: left.reach.max(right.reach),
                    newest_share: left.newest_share.max(right.newest_share),
                    holds: left.holds | right.holds | redex | residual,
                    lacking: left.lacking.saturating_sub(1),
                }
            }
            Form::Annotated(annotation, term) => Facts {
                hash: hash(4, [term.0.facts.hash, FxBuildHasher.hash_one(annotation)]),
                ..term.0.facts
            },
        };
        facts.size = facts.size.saturating_add(1);
        if let Label::Shared(number) = label {
            facts.newest_share = facts.newest_share.max(number);
        }
        facts
    }
}

fn scramble(word: u64) -> u64 {
    let spread = (word ^ (word >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    spread ^ (spread >> 29)
}

impl Term {
    pub fn new(form: Form, label: Label) -> Term {
        Term(Rc::new(Node { facts: Facts::of(&form, label), form, label, origin: None }))
    }

    pub fn bound(index: u32) -> Term {
        Term::new(Form::Bound(index), Label::None)
    }

    pub fn free(name: Name) -> Term {
        Term::new(Form::Free(name), Label::None)
    }

    pub fn lam(name: Name, annotation: Option<Type>, body: Term) -> Term {
        Term::new(Form::Lam(Rc::new(Binder { name, annotation }), body), Label::None)
    }

    pub fn app(function: Term, argument: Term) -> Term {
        Term::new(Form::App(function, argument), Label::None)
    }

    pub fn annotated(annotation: Annotation, term: Term) -> Term {
        Term::new(Form::Annotated(Rc::new(annotation), term), Label::None)
    }

    pub fn with_label(&self, label: Label) -> Term {
        Term::new(self.form().clone(), label).with_origin_of(self)
    }

    pub fn with_origin(&self, origin: Origin) -> Term {
        self.copy_with(Some(Rc::new(origin)))
    }

    pub fn with_origin_of(self, other: &Term) -> Term {
        if other.0.origin.is_some() { self.copy_with(other.0.origin.clone()) } else { self }
    }

    fn copy_with(&self, origin: Option<Rc<Origin>>) -> Term {
        Term(Rc::new(Node { form: self.form().clone(), label: self.label(), origin, facts: self.0.facts }))
    }

    pub fn form(&self) -> &Form {
        &self.0.form
    }

    pub fn label(&self) -> Label {
        self.0.label
    }

    pub fn origin(&self) -> Option<&Origin> {
        self.0.origin.as_deref()
    }

    /// Its nodes, with every shared one counted each time. The count saturates.
    pub fn size(&self) -> u32 {
        self.0.facts.size
    }

    /// How many of the binders around it a term may refer to: 0 if it refers to none.
    pub fn reach(&self) -> u32 {
        self.0.facts.reach
    }

    /// Equal terms have the same fingerprint, and others almost never do.
    pub fn fingerprint(&self) -> u64 {
        self.0.facts.hash
    }

    /// The largest number of a shared node in it: 0 if it has none.
    pub fn newest_share(&self) -> u32 {
        self.0.facts.newest_share
    }

    /// How many more arguments would make it a combinator's redex: 0 if none would.
    pub(super) fn lacking(&self) -> u8 {
        self.0.facts.lacking
    }

    pub(super) fn holds(&self, kinds: u8) -> bool {
        self.0.facts.holds & kinds != 0
    }

    pub fn is_lambda(&self) -> bool {
        matches!(self.form(), Form::Lam(..))
    }

    pub fn is_beta_normal(&self) -> bool {
        !self.holds(holds::BETA)
    }

    /// The binder, the body and the argument, if this is `(λx. t) u`.
    pub fn as_beta_redex(&self) -> Option<(&Binder, &Term, &Term)> {
        let Form::App(function, argument) = self.form() else { return None };
        let Form::Lam(binder, body) = function.form() else { return None };
        Some((binder, body, argument))
    }

    /// Whether the roots of two terms are equal, whatever their children.
    pub fn starts_like(&self, other: &Term) -> bool {
        let is_residual = |term: &Term| matches!(term.label(), Label::Residual(_));
        match (self.form(), other.form()) {
            (Form::Bound(i), Form::Bound(j)) => i == j,
            (Form::Free(x), Form::Free(y)) => x == y,
            (Form::Constant(c), Form::Constant(d)) => c == d,
            (Form::Lam(x, _), Form::Lam(y, _)) => x.annotation == y.annotation,
            (Form::Annotated(one, _), Form::Annotated(other, _)) => one == other,
            (Form::App(..), Form::App(..)) => is_residual(self) == is_residual(other),
            _ => false,
        }
    }

    /// Refuses a term too large to step or print. In any other, sizes and positions are exact.
    pub fn checked(self) -> Result<Term, Spent> {
        if self.size() <= limits::TERM_NODES { Ok(self) } else { Err(Spent::Size("the term")) }
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

impl Eq for Term {}

/// Pairs of subterms above this size are compared only once, however often they are shared.
const WORTH_REMEMBERING: u32 = 256;

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        let (mut pending, mut compared) = (Vec::new(), FxHashSet::default());
        let mut next = Some((self, other));
        while let Some((one, other)) = next.take().or_else(|| pending.pop()) {
            if one.fingerprint() != other.fingerprint() || !one.starts_like(other) {
                return false;
            }
            let pair = (Rc::as_ptr(&one.0), Rc::as_ptr(&other.0));
            if pair.0 == pair.1 || (one.size() > WORTH_REMEMBERING && !compared.insert(pair)) {
                continue;
            }
            match (one.form(), other.form()) {
                (Form::Lam(_, s), Form::Lam(_, t)) | (Form::Annotated(_, s), Form::Annotated(_, t)) => {
                    next = Some((s, t));
                }
                (Form::App(f, s), Form::App(g, t)) => {
                    next = Some((f, g));
                    pending.push((s, t));
                }
                _ => {}
            }
        }
        true
    }
}

/// Frees a term of any depth without recursion.
impl Drop for Node {
    fn drop(&mut self) {
        let hollow = |node: &mut Node| mem::replace(&mut node.form, Form::Bound(0));
        let release = |term: Term| Rc::into_inner(term.0).as_mut().map(hollow);
        if matches!(self.form, Form::Bound(_)) {
            return;
        }
        let (mut next, mut pending) = (Some(hollow(self)), Vec::new());
        while let Some(form) = next.take().or_else(|| pending.pop()) {
            match form {
                Form::Bound(_) | Form::Free(_) | Form::Constant(_) => {}
                Form::Lam(_, inner) | Form::Annotated(_, inner) => next = release(inner),
                Form::App(function, argument) => match (release(function), release(argument)) {
                    (Some(first), Some(second)) => {
                        next = Some(first);
                        pending.push(second);
                    }
                    (first, second) => next = first.or(second),
                },
            }
        }
    }
}
