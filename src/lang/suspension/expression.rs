//! Terms, environments and entries as shared trees. Each node caches its length, its closedness (Definition 18)
//! and where its redexes may be, so that a rule costs the same however large its parts are.

use std::hash::{BuildHasher, Hash, Hasher};
use std::mem;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::form::{Form, Length, Mark, Number, as_length, dismantle, monus};
use crate::engine::{Budget, Spent};

#[derive(Clone)]
pub struct Expr(Rc<Node>);

struct Node {
    form: Form<Expr>,
    mark: Mark,
    hash: u64,
    size: u64,
    length: Length,
    /// Of a term, the least `i` for which it is `i`-closed. Entries are `i`-closed at the level `nl` if `i` is
    /// at least `nl` more than this. `None` asks nothing of `i`.
    reach: Option<Number>,
    /// The index of a composite entry, which is costly to find and which no rule changes.
    index: Option<Rc<Number>>,
    holds: Holds,
}

#[derive(Clone, Copy, Default)]
pub struct Holds {
    /// A beta redex, outside the terms of entries.
    pub redex: bool,
    /// A suspension or a merge, outside the terms of entries. Some rule always applies to it or within it.
    pub delay: bool,
    /// One of those two, anywhere.
    pub step: bool,
    /// `⦃ ⦄` or `⟪ ⟫`, anywhere.
    pub merge: bool,
    /// It is `h t₁ … tₘ`, with a constant or an index for `h`.
    neutral: bool,
    head_normal: bool,
}

impl Holds {
    fn of(form: &Form<Expr>) -> Holds {
        use Form::*;
        let mut inner = Holds::default();
        for part in form.parts().map(Expr::holds) {
            inner.redex |= part.redex;
            inner.delay |= part.delay;
            inner.step |= part.step;
            inner.merge |= part.merge;
        }
        let is_redex = matches!(form, App(function, _) if function.is_lambda());
        let is_merge = matches!(form, Merge(..) | Composite(..));
        let is_delay = is_merge || matches!(form, Suspension(..));
        let is_open = !matches!(form, Binding(..));
        let neutral = match form {
            App(function, _) => function.holds().neutral,
            _ => matches!(form, Constant(_) | Index(_)),
        };
        Holds {
            redex: is_redex || (is_open && inner.redex),
            delay: is_delay || (is_open && inner.delay),
            step: is_redex || is_delay || inner.step,
            merge: is_merge || inner.merge,
            neutral,
            head_normal: neutral || matches!(form, Lam(_, body) if body.is_head_normal()),
        }
    }
}

fn reach(form: &Form<Expr>) -> Option<Number> {
    let positive = |number: Number| (number > Number::ZERO).then_some(number);
    match form {
        Form::Index(i) => Some(i.clone()),
        Form::App(first, second) | Form::Cons(first, second) => first.reach().max(second.reach()).cloned(),
        Form::Lam(_, t) => positive(t.reach()? - 1),
        Form::Suspension(t, ol, nl, e) => {
            let beyond = t.reach().and_then(|reach| positive(reach - ol));
            positive(beyond.as_ref().max(e.reach())? + nl)
        }
        Form::Dummy(l) => Some(-l),
        Form::Binding(t, l) => Some(t.reach()? - l),
        Form::Constant(_) | Form::Nil | Form::Merge(..) | Form::Composite(..) => None,
    }
}

impl Expr {
    /// Any node but a composite entry.
    pub fn new(mark: Mark, form: Form<Expr>) -> Expr {
        Expr::indexed(mark, form, None)
    }

    /// A node that takes no mark.
    pub fn plain(form: Form<Expr>) -> Expr {
        Expr::new(Mark::None, form)
    }

    /// `⟪entry, nl, ol, environment⟫`
    pub fn composite(entry: Expr, nl: Number, environment: Expr, work: &mut Budget) -> Result<Expr, Spent> {
        let index = index_through(entry.entry_index(), vec![Later::Through(&nl, &environment)], work)?;
        let form = Form::Composite(entry, nl, environment.length(), environment);
        Ok(Expr::indexed(Mark::None, form, Some(index.into())))
    }

    fn indexed(mark: Mark, form: Form<Expr>, index: Option<Rc<Number>>) -> Expr {
        let length = match &form {
            Form::Cons(_, e) => e.length().saturating_add(1),
            Form::Merge(e1, nl, ol, _) => e1.length().saturating_add(ol.saturating_sub(as_length(nl))),
            _ => 0,
        };
        let size = form.parts().fold(1, |size: u64, part| size.saturating_add(part.size()));
        let hash = FxBuildHasher.hash_one((mark, &form));
        Expr(Rc::new(Node {
            hash,
            size,
            length,
            reach: reach(&form),
            index,
            holds: Holds::of(&form),
            mark,
            form,
        }))
    }

    /// What this node becomes by a step that leaves it the same kind of node.
    pub fn with_form(&self, form: Form<Expr>) -> Expr {
        Expr::indexed(self.mark(), form, self.0.index.clone())
    }

    pub fn with_part(&self, number: usize, part: &Expr) -> Expr {
        self.with_form(self.form().with_parts(|at, old| if at == number { part } else { old }.clone()))
    }

    pub fn form(&self) -> &Form<Expr> {
        &self.0.form
    }

    pub fn part(&self, number: usize) -> Option<&Expr> {
        self.form().parts().nth(number)
    }

    pub fn mark(&self) -> Mark {
        self.0.mark
    }

    /// Its nodes, with every shared one counted each time. The count saturates.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    pub fn holds(&self) -> Holds {
        self.0.holds
    }

    /// `len(e)`, Definition 9.
    pub fn length(&self) -> Length {
        self.0.length
    }

    pub fn reach(&self) -> Option<&Number> {
        self.0.reach.as_ref()
    }

    /// It means nothing for a term that holds a merge.
    pub fn is_closed(&self) -> bool {
        self.reach().is_none()
    }

    pub fn is_lambda(&self) -> bool {
        matches!(self.form(), Form::Lam(..))
    }

    pub fn is_head_normal(&self) -> bool {
        self.holds().head_normal
    }

    pub fn is_weak_head_normal(&self) -> bool {
        self.is_head_normal() || self.is_lambda()
    }

    /// The body and the argument, if this is `(λ t) s`.
    pub fn as_beta_redex(&self) -> Option<(&Expr, &Expr)> {
        let Form::App(function, argument) = self.form() else { return None };
        let Form::Lam(_, body) = function.form() else { return None };
        Some((body, argument))
    }

    /// `λ … λ h t₁ … tₘ` as its binder length, `h` and its arguments.
    pub fn head_form(&self) -> (usize, &Expr, Vec<&Expr>) {
        let (mut binders, mut head, mut arguments) = (0, self, Vec::new());
        while let Form::Lam(_, body) = head.form() {
            (binders, head) = (binders + 1, body);
        }
        while let Form::App(function, argument) = head.form() {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (binders, head, arguments)
    }

    /// `ind(et)`, Definition 10.
    pub fn entry_index(&self) -> Number {
        match self.form() {
            Form::Dummy(l) => l + 1,
            Form::Binding(_, l) => l.clone(),
            _ => self.0.index.as_deref().cloned().unwrap_or_default(),
        }
    }

    /// `ind(e)`, Definition 10.
    pub fn environment_index(&self, work: &mut Budget) -> Result<Number, Spent> {
        index_through(Number::ZERO, vec![Later::Look(self, 0)], work)
    }

    /// The same for all the holders of one node, while it lives.
    pub fn identity(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// Its identity, if it may be met again by another way.
    pub fn shared_identity(&self) -> Option<usize> {
        (Rc::strong_count(&self.0) > 1).then(|| self.identity())
    }

    /// The subexpressions in pre-order, each with the number of lambdas above it. Only those that `enters`
    /// accepts are followed by their parts.
    pub fn walk(&self, mut enters: impl FnMut(&Expr, u64) -> bool) -> impl Iterator<Item = (&Expr, u64)> {
        let mut pending = vec![(self, 0)];
        std::iter::from_fn(move || {
            let (node, depth) = pending.pop()?;
            if enters(node, depth) {
                pending.extend(
                    node.form().parts().rev().map(|part| (part, depth + u64::from(node.is_lambda()))),
                );
            }
            Some((node, depth))
        })
    }
}

/// What is still to be done to find an index.
enum Later<'a> {
    /// Take the index of this entry of an environment, counted from 0.
    Look(&'a Expr, Length),
    /// Take the index so far through a merge, at this `nl` and with this second environment.
    Through(&'a Number, &'a Expr),
    Add(Number),
}

fn index_through(mut index: Number, mut later: Vec<Later>, work: &mut Budget) -> Result<Number, Spent> {
    while let Some(next) = later.pop() {
        work.spend(1)?;
        match next {
            Later::Look(environment, l) => match environment.form() {
                Form::Cons(et, _) if l == 0 => index = et.entry_index(),
                Form::Cons(_, e) => later.push(Later::Look(e, l - 1)),
                Form::Merge(e1, nl, _, e2) if l < e1.length() => {
                    later.extend([Later::Through(nl, e2), Later::Look(e1, l)])
                }
                Form::Merge(e1, nl, _, e2) => {
                    later.push(Later::Look(e2, (l - e1.length()).saturating_add(as_length(nl))))
                }
                _ => index = Number::ZERO,
            },
            Later::Through(nl, e) => {
                let m = as_length(&monus(nl, index.clone()));
                if m < e.length() {
                    later.extend([Later::Add(monus(nl, e.length())), Later::Look(e, m)]);
                }
            }
            Later::Add(amount) => index += amount,
        }
    }
    Ok(index)
}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Eq for Expr {}

impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        let root = |node: &Expr| (node.0.hash, node.mark(), node.form().with_parts(|_, _| ()));
        let (mut pending, mut compared) = (vec![(self, other)], FxHashSet::default());
        while let Some((one, other)) = pending.pop() {
            if root(one) != root(other) {
                return false;
            }
            let is_shared = one.shared_identity().or(other.shared_identity()).is_some();
            let pair = (one.identity(), other.identity());
            if pair.0 != pair.1 && (!is_shared || compared.insert(pair)) {
                pending.extend(one.form().parts().zip(other.form().parts()));
            }
        }
        true
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if self.form.parts().any(|part| part.size() > SHALLOW) {
            let release = |part: Expr| Rc::into_inner(part.0).map(|mut node| mem::take(&mut node.form));
            dismantle(mem::take(&mut self.form), release);
        }
    }
}

/// Parts no larger than this are freed by recursion, which is quicker.
const SHALLOW: u64 = 16;
