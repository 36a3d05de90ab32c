//! Free variables, substitution that avoids capture, and equality up to the names of bound variables.

use std::collections::BTreeSet;
use std::mem::discriminant;

use rustc_hash::FxHashSet;

use super::{Expr, Form, Name, Quantifier, State};
use crate::engine::{Budget, Spent};

/// The name with as few primes added as make it new.
pub fn fresh(name: &Name, is_taken: impl Fn(&str) -> bool) -> Name {
    let mut candidate = name.to_string();
    while is_taken(&candidate) {
        candidate.push('\'');
    }
    candidate.into()
}

impl Expr {
    pub fn free_variables(&self) -> BTreeSet<Name> {
        let mut free = BTreeSet::new();
        self.each_free(&mut |name| {
            if !free.contains(name) {
                free.insert(name.clone());
            }
        });
        free
    }

    /// Visits each free occurrence of a variable, left to right.
    pub fn each_free<'a>(&'a self, visit: &mut dyn FnMut(&'a Name)) {
        self.each_free_under(&mut FxHashSet::default(), visit);
    }

    fn each_free_under<'a>(&'a self, bound: &mut FxHashSet<&'a Name>, visit: &mut dyn FnMut(&'a Name)) {
        match self.form() {
            Form::Variable(name) if !bound.contains(name) => visit(name),
            Form::Quantified(_, name, body) => {
                let is_outermost = bound.insert(name);
                body.each_free_under(bound, visit);
                if is_outermost {
                    bound.remove(name);
                }
            }
            form => {
                for child in form.children() {
                    child.each_free_under(bound, visit);
                }
            }
        }
    }

    /// Whether the variable occurs free.
    pub fn mentions(&self, name: &str) -> bool {
        self.may_mention(name)
            && match self.form() {
                Form::Variable(other) => **other == *name,
                Form::Quantified(_, bound, _) if **bound == *name => false,
                form => form.children().any(|child| child.mentions(name)),
            }
    }

    /// `[term/name]self`.
    pub fn substitute(&self, name: &Name, term: &Expr, work: &mut Budget) -> Result<Expr, Spent> {
        self.substitute_all(&[(name.clone(), term.clone())], work)
    }

    /// Replaces each free variable that `meaning` gives a term for, all at once.
    pub fn substitute_by(
        &self,
        meaning: &dyn Fn(&Name) -> Option<Expr>,
        work: &mut Budget,
    ) -> Result<Expr, Spent> {
        work.spend(4 * self.size() as u64)?;
        let known =
            self.free_variables().into_iter().filter_map(|name| meaning(&name).map(|term| (name, term)));
        self.substitute_all(&known.collect::<Vec<_>>(), work)
    }

    /// Puts for each free variable its value in a state, if it has one.
    pub fn in_state(&self, state: &State, work: &mut Budget) -> Result<Expr, Spent> {
        self.substitute_by(&|name| state.get(name).cloned().map(Expr::integer), work)
    }

    /// Replaces several variables at once. Each copy of a term is that very node: see [`Expr::is`].
    pub fn substitute_all(&self, pairs: &[(Name, Expr)], work: &mut Budget) -> Result<Expr, Spent> {
        if let Some(result) = self.substitute_here(pairs, work)? {
            return Ok(result);
        }
        if let Form::Quantified(quantifier, bound, body) = self.form() {
            let (bound, pairs) = pass_binder(bound, body, pairs, work)?;
            return self.rebound(*quantifier, bound, body.substitute_all(&pairs, work)?);
        }
        let mut children = Vec::new();
        for child in self.form().children() {
            children.push(child.substitute_all(pairs, work)?);
        }
        self.with_children(children).checked()
    }

    /// The result, where it takes no recursion.
    #[inline(never)]
    fn substitute_here(&self, pairs: &[(Name, Expr)], work: &mut Budget) -> Result<Option<Expr>, Spent> {
        work.spend(1 + pairs.len() as u64 / 8)?;
        Ok(match self.form() {
            Form::Variable(name) => Some(
                pairs.iter().find(|(replaced, _)| replaced == name).map_or(self, |(_, term)| term).clone(),
            ),
            _ => pairs.iter().all(|(name, _)| !self.may_mention(name)).then(|| self.clone()),
        })
    }

    #[inline(never)]
    fn rebound(&self, quantifier: Quantifier, name: Name, body: Expr) -> Result<Expr, Spent> {
        Expr::at(self.span(), Form::Quantified(quantifier, name, body)).checked()
    }

    /// Equality up to bound names. Functions and predicates are told apart by name alone.
    pub fn alpha_equal(&self, other: &Expr) -> bool {
        alpha_equal(self, other, &mut Vec::new())
    }
}

/// The binder's new name, and the substitution for its body, which renames it if it would capture.
#[inline(never)]
fn pass_binder(
    bound: &Name,
    body: &Expr,
    pairs: &[(Name, Expr)],
    work: &mut Budget,
) -> Result<(Name, Vec<(Name, Expr)>), Spent> {
    work.spend(pairs.iter().map(|(_, term)| (body.size() + term.size()) as u64).sum::<u64>() / 4)?;
    let mut pairs: Vec<_> =
        pairs.iter().filter(|(name, _)| name != bound && body.mentions(name)).cloned().collect();
    let arrives = |name: &str| pairs.iter().any(|(_, term)| term.mentions(name));
    if !arrives(bound) {
        return Ok((bound.clone(), pairs));
    }
    let renamed = fresh(bound, |name| arrives(name) || body.mentions(name));
    pairs.push((bound.clone(), Expr::variable(&renamed)));
    Ok((renamed, pairs))
}

fn alpha_equal<'a>(one: &'a Expr, other: &'a Expr, binders: &mut Vec<(&'a Name, &'a Name)>) -> bool {
    let same_node = match (one.form(), other.form()) {
        (Form::Variable(left), Form::Variable(right)) => {
            let nearest = binders.iter().rfind(|binder| binder.0 == left || binder.1 == right);
            nearest.map_or(left == right, |binder| *binder == (left, right))
        }
        (Form::Quantified(kind, left, body), Form::Quantified(other_kind, right, other_body)) => {
            binders.push((left, right));
            let equal = kind == other_kind && alpha_equal(body, other_body, binders);
            binders.pop();
            return equal;
        }
        (Form::Number(left), Form::Number(right)) => left == right,
        (Form::Truth(left), Form::Truth(right)) => left == right,
        (Form::Arithmetic(left, ..), Form::Arithmetic(right, ..)) => left == right,
        (Form::Compare(left, ..), Form::Compare(right, ..)) => left == right,
        (Form::Connect(left, ..), Form::Connect(right, ..)) => left == right,
        (Form::Call(left, these), Form::Call(right, those)) => {
            left.name == right.name && these.len() == those.len()
        }
        (left, right) => discriminant(left) == discriminant(right),
    };
    let mut children = one.form().children().zip(other.form().children());
    same_node && children.all(|(left, right)| alpha_equal(left, right, binders))
}
