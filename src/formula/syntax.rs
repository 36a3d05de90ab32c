//! The syntax tree of terms and formulas. One type serves both, as one grammar does.
//!
//! Nodes are shared, and each knows its size and depth. Whoever builds a tree that may have grown calls
//! [`Expr::checked`], after which it may be walked by recursion.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use dashu_int::IBig;
use rustc_hash::FxBuildHasher;

use super::{Arithmetic, Comparison, Connective};
use crate::engine::Spent;
use crate::limits;
use crate::source::Span;

pub type Name = Rc<str>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Term,
    Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Forall,
    Exists,
}

/// A function or a predicate. A name may be defined again, so the index says which definition is meant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Callee {
    pub name: Name,
    pub sort: Sort,
    /// Its place among the definitions, or [`Callee::UNDEFINED`].
    pub index: usize,
}

impl Callee {
    pub const UNDEFINED: usize = usize::MAX;
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Form {
    /// Never negative: `-4` is `-` applied to `4`.
    Number(IBig),
    Variable(Name),
    Negate(Expr),
    Arithmetic(Arithmetic, Expr, Expr),
    Truth(bool),
    Compare(Comparison, Expr, Expr),
    Not(Expr),
    Connect(Connective, Expr, Expr),
    Quantified(Quantifier, Name, Expr),
    /// A term or a formula, as its branches are.
    If(Expr, Expr, Expr),
    Call(Callee, Vec<Expr>),
}

impl Form {
    /// The immediate parts, left to right. The iterator is small, as it lies in every frame of a recursion.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        let most = if let Form::Call(_, arguments) = self { arguments.len() } else { 3 };
        (0..most).filter_map(|index| self.child(index))
    }

    fn child(&self, index: usize) -> Option<&Expr> {
        match (self, index) {
            (Form::Negate(only) | Form::Not(only) | Form::Quantified(_, _, only), 0) => Some(only),
            (
                Form::Arithmetic(_, left, right)
                | Form::Compare(_, left, right)
                | Form::Connect(_, left, right),
                _,
            ) => [left, right].get(index).copied(),
            (Form::If(test, yes, no), _) => [test, yes, no].get(index).copied(),
            (Form::Call(_, arguments), _) => arguments.get(index),
            _ => None,
        }
    }
}

/// A term or a formula. `==` is letter for letter, and ignores spans.
#[derive(Clone)]
pub struct Expr(Rc<Node>);

struct Node {
    form: Form,
    span: Span,
    size: usize,
    depth: usize,
    hash: u64,
    /// One bit for each variable that occurs, so that substitution can pass over most of a tree.
    variables: u64,
}

fn variable_bit(name: &str) -> u64 {
    1 << (FxBuildHasher.hash_one(name) % 64)
}

impl Expr {
    pub fn at(span: Span, form: Form) -> Self {
        let mut variables = if let Form::Variable(name) = &form { variable_bit(name) } else { 0 };
        // A long numeral or name weighs as much as it costs to print.
        let mut size = 1 + match &form {
            Form::Number(number) => super::operators::words(number),
            Form::Variable(name) | Form::Quantified(_, name, _) | Form::Call(Callee { name, .. }, _) => {
                name.len() / 16
            }
            _ => 0,
        };
        let mut depth = 1;
        for child in form.children() {
            size = size.saturating_add(child.size());
            depth = depth.max(child.depth() + 1);
            variables |= child.0.variables;
        }
        Expr(Rc::new(Node { hash: FxBuildHasher.hash_one(&form), form, span, size, depth, variables }))
    }

    pub fn new(form: Form) -> Self {
        Expr::at(Span::default(), form)
    }

    pub fn integer(value: impl Into<IBig>) -> Self {
        match value.into() {
            value if value < IBig::ZERO => Expr::new(Form::Negate(Expr::new(Form::Number(-value)))),
            value => Expr::new(Form::Number(value)),
        }
    }

    pub fn variable(name: &Name) -> Self {
        Expr::new(Form::Variable(name.clone()))
    }

    pub fn truth(value: bool) -> Self {
        Expr::new(Form::Truth(value))
    }

    pub fn arithmetic(&self, operator: Arithmetic, right: &Expr) -> Self {
        Expr::new(Form::Arithmetic(operator, self.clone(), right.clone()))
    }

    pub fn compare(&self, comparison: Comparison, right: &Expr) -> Self {
        Expr::new(Form::Compare(comparison, self.clone(), right.clone()))
    }

    pub fn connect(&self, connective: Connective, right: &Expr) -> Self {
        Expr::new(Form::Connect(connective, self.clone(), right.clone()))
    }

    pub fn and(&self, right: &Expr) -> Self {
        self.connect(Connective::And, right)
    }

    /// A conjunction of any length. A short one needs no parentheses, and a long one is shallow.
    pub fn all(formulas: &[Expr]) -> Self {
        match formulas {
            [] => Expr::truth(true),
            [first, rest @ ..] if rest.len() < 16 => {
                rest.iter().fold(first.clone(), |all, next| all.and(next))
            }
            _ => {
                let (left, right) = formulas.split_at(formulas.len() / 2);
                Expr::all(left).and(&Expr::all(right))
            }
        }
    }

    pub fn implies(&self, right: &Expr) -> Self {
        self.connect(Connective::Implies, right)
    }

    pub fn negated(&self) -> Self {
        Expr::new(Form::Not(self.clone()))
    }

    /// The same tree, if it is within the limits on size and depth.
    pub fn checked(self) -> Result<Self, Spent> {
        let fits = self.size() <= limits::FORMULA && self.depth() <= limits::NESTING;
        if fits { Ok(self) } else { Err(Spent::Size("a formula")) }
    }

    pub fn form(&self) -> &Form {
        &self.0.form
    }

    /// Where the user wrote it. A computed node has the empty span.
    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn depth(&self) -> usize {
        self.0.depth
    }

    /// Whether the two are one node, and not merely equal.
    pub fn is(&self, other: &Expr) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub(super) fn may_mention(&self, name: &str) -> bool {
        self.0.variables & variable_bit(name) != 0
    }

    pub fn sort(&self) -> Sort {
        match self.form() {
            Form::Number(_) | Form::Variable(_) | Form::Negate(_) | Form::Arithmetic(..) => Sort::Term,
            Form::If(_, yes, _) => yes.sort(),
            Form::Call(callee, _) => callee.sort,
            _ => Sort::Formula,
        }
    }

    /// Every node, parents first and left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            pending.extend(part.form().children().rev());
            Some(part)
        })
    }

    /// The operands of `∧`, however it is grouped.
    pub fn conjuncts(&self) -> Vec<&Expr> {
        let (mut pending, mut found) = (vec![self], Vec::new());
        while let Some(part) = pending.pop() {
            match part.form() {
                Form::Connect(Connective::And, left, right) => pending.extend([right, left]),
                _ => found.push(part),
            }
        }
        found
    }

    /// The same node over changed children.
    pub fn map<E>(&self, mut change: impl FnMut(&Expr) -> Result<Expr, E>) -> Result<Expr, E> {
        let mut children = Vec::new();
        for child in self.form().children() {
            children.push(change(child)?);
        }
        Ok(self.with_children(children))
    }

    /// Kept apart from [`Expr::map`], whose frame is on the stack once for each level of a tree.
    #[inline(never)]
    pub(super) fn with_children(&self, children: Vec<Expr>) -> Expr {
        if self.form().children().zip(&children).all(|(old, new)| old.is(new)) {
            return self.clone();
        }
        let child = |index: usize| children[index].clone();
        let form = match self.form() {
            Form::Negate(_) => Form::Negate(child(0)),
            Form::Not(_) => Form::Not(child(0)),
            Form::Arithmetic(operator, ..) => Form::Arithmetic(*operator, child(0), child(1)),
            Form::Compare(comparison, ..) => Form::Compare(*comparison, child(0), child(1)),
            Form::Connect(connective, ..) => Form::Connect(*connective, child(0), child(1)),
            Form::Quantified(quantifier, name, _) => Form::Quantified(*quantifier, name.clone(), child(0)),
            Form::If(..) => Form::If(child(0), child(1), child(2)),
            Form::Call(callee, _) => Form::Call(callee.clone(), children),
            leaf => leaf.clone(),
        };
        Expr::at(self.span(), form)
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        self.is(other) || (self.0.hash == other.0.hash && self.form() == other.form())
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0.hash);
    }
}
