//! One node of a suspension expression (Definition 6), whatever holds its parts: the trees that the rules
//! rewrite, or the cells that the procedure overwrites.

use std::hash::{Hash, Hasher};
use std::mem;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::calculus::Name;

pub type Number = IBig;
/// An `ol`, which is always the length of an environment.
pub type Length = u64;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub enum Form<P> {
    Constant(Name),
    Index(Number),
    App(P, P),
    Lam(Hint, P),
    /// `⟦t, ol, nl, e⟧`
    Suspension(P, Length, Number, P),
    #[default]
    Nil,
    /// `et ∷ e`
    Cons(P, P),
    /// `⦃e₁, nl, ol, e₂⦄`
    Merge(P, Number, Length, P),
    /// `@l`
    Dummy(Number),
    /// `(t, l)`
    Binding(P, Number),
    /// `⟪et, nl, ol, e⟫`
    Composite(P, Number, Length, P),
}

/// The annotation of an application, a lambda or a suspension, in the systems that have them.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Mark {
    #[default]
    None,
    Open,
    Closed,
}

impl Mark {
    /// The mark of a new node that may be open, within one that has this mark.
    pub fn opened(self) -> Mark {
        if self == Mark::None { self } else { Mark::Open }
    }
}

/// What the user called a lambda's variable. It is only for showing, so all hints are equal.
#[derive(Clone, Eq)]
pub struct Hint(pub Option<Name>);

impl PartialEq for Hint {
    fn eq(&self, _: &Hint) -> bool {
        true
    }
}

impl Hash for Hint {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// `minuend ∸ subtrahend`: subtraction that stops at 0.
pub fn monus(minuend: &Number, subtrahend: impl Into<Number>) -> Number {
    (minuend - subtrahend.into()).max(Number::ZERO)
}

/// A number as a place in an environment. None is as long as the largest.
pub fn as_length(number: &Number) -> Length {
    Length::try_from(number).unwrap_or(Length::MAX)
}

impl<P> Form<P> {
    /// Its immediate subexpressions, as they are written.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &P> {
        use Form::*;
        let parts = match self {
            Constant(_) | Index(_) | Nil | Dummy(_) => [None, None],
            Lam(_, only) | Binding(only, _) => [Some(only), None],
            App(first, second)
            | Suspension(first, _, _, second)
            | Cons(first, second)
            | Merge(first, _, _, second)
            | Composite(first, _, _, second) => [Some(first), Some(second)],
        };
        parts.into_iter().flatten()
    }

    /// The same node with other parts. `change` gets each part in order, with its number.
    pub fn with_parts<Q>(&self, mut change: impl FnMut(usize, &P) -> Q) -> Form<Q> {
        use Form::*;
        match self {
            Constant(name) => Constant(name.clone()),
            Index(i) => Index(i.clone()),
            App(t, s) => App(change(0, t), change(1, s)),
            Lam(hint, t) => Lam(hint.clone(), change(0, t)),
            Suspension(t, ol, nl, e) => Suspension(change(0, t), *ol, nl.clone(), change(1, e)),
            Nil => Nil,
            Cons(et, e) => Cons(change(0, et), change(1, e)),
            Merge(e1, nl, ol, e2) => Merge(change(0, e1), nl.clone(), *ol, change(1, e2)),
            Dummy(l) => Dummy(l.clone()),
            Binding(t, l) => Binding(change(0, t), l.clone()),
            Composite(et, nl, ol, e) => Composite(change(0, et), nl.clone(), *ol, change(1, e)),
        }
    }

    pub fn takes_mark(&self) -> bool {
        matches!(self, Form::App(..) | Form::Lam(..) | Form::Suspension(..))
    }
}

/// Frees nodes of any depth without recursion. `release` gives the form of a part that nothing else holds.
pub fn dismantle<P: Clone>(form: Form<P>, release: impl Fn(P) -> Option<Form<P>>) {
    let (mut next, mut pending) = (Some(form), Vec::new());
    while let Some(form) = next.take().or_else(|| pending.pop()) {
        let held = {
            let mut parts = form.parts().cloned();
            [parts.next(), parts.next()]
        };
        drop(form);
        for freed in held.into_iter().flatten().filter_map(&release) {
            pending.extend(next.replace(freed));
        }
    }
}

/// Copies a graph from the leaves up. `open` gives a node's form, and its identity if its copies are to be one.
pub fn copy<P: Clone, Q: Clone>(
    root: &P,
    open: impl Fn(&P) -> (Option<usize>, Mark, Form<P>),
    mut build: impl FnMut(Option<usize>, Mark, Form<Q>) -> Q,
) -> Q {
    // Each node on the way down waits with the copies of its parts.
    let (mut above, mut known) = (Vec::new(), FxHashMap::<usize, Q>::default());
    let (mut node, mut copies) = (open(root), Vec::new());
    loop {
        let (identity, mark, ref form) = node;
        let next = form.parts().nth(copies.len()).map(&open);
        let copied = match (identity.and_then(|identity| known.get(&identity)), next) {
            (Some(copied), _) => copied.clone(),
            (None, Some(part)) => {
                above.push((mem::replace(&mut node, part), mem::take(&mut copies)));
                continue;
            }
            (None, None) => build(identity, mark, form.with_parts(|at, _| Q::clone(&copies[at]))),
        };
        known.extend(identity.map(|identity| (identity, copied.clone())));
        let Some(parent) = above.pop() else { return copied };
        (node, copies) = parent;
        copies.push(copied);
    }
}
