//! The symbolic store: reading and assigning where the variable is one of several, and joining branches.

use std::collections::BTreeSet;

use super::{Executor, Store, Way};
use crate::calculus::{Form, Part};
use crate::engine::Spent;
use crate::formula::{Comparison, Expr, Name, Sort, fresh};
use crate::imperative::{LOWERED, in_digits};
use crate::procedural::Operator;
use crate::procedural::hoare::value::{Value, both, either, one_of, opposite, together};

/// Terms up to this size are written out, and larger ones get a name.
const SMALL_TERM: usize = 40;

impl Executor<'_> {
    pub(super) fn push(&mut self, value: Value) -> Result<(), Spent> {
        let value = match value {
            Value::Number(term) => Value::Number(self.named(term)?),
            Value::Truth(formula) => Value::Truth(self.named(formula)?),
            Value::Variables(cases) => Value::Variables(
                cases
                    .into_iter()
                    .map(|(name, when)| Ok((name, self.named(when)?)))
                    .collect::<Result<_, Spent>>()?,
            ),
            Value::Nothing => Value::Nothing,
        };
        self.values.push(value);
        Ok(())
    }

    pub(super) fn copy(&mut self) -> Result<Store, Spent> {
        self.work.spend(4 * self.store.len() as u64).map(|()| self.store.clone())
    }

    /// The name of a variable, if it is in scope.
    pub(super) fn name(&self, variable: Part) -> Option<Name> {
        match variable.term.form() {
            Form::Bound(index) => self.scope.get((variable.place.depth - 1 - index) as usize).cloned(),
            Form::Free(name) => Some(name.clone()),
            _ => None,
        }
    }

    fn contents(store: &Store, name: &Name) -> Expr {
        store.get(name).cloned().unwrap_or_else(|| Expr::variable(name))
    }

    pub(super) fn fetch(&mut self, variable: &Value) -> Result<Expr, Spent> {
        let Value::Variables(cases) = variable else { return Ok(variable.number()) };
        let mut read = None;
        for (name, when) in cases.iter().rev() {
            let contents = Self::contents(&self.store, name);
            read = Some(self.named(read.map_or(contents.clone(), |other| either(when, contents, other)))?);
        }
        Ok(read.unwrap_or_else(|| Expr::integer(0)))
    }

    pub(super) fn assign(&mut self, target: Value, value: &Expr) -> Result<(), Spent> {
        let Value::Variables(cases) = target else { return Ok(()) };
        for (name, when) in cases {
            let contents = self.named(either(&when, value.clone(), Self::contents(&self.store, &name)))?;
            self.store.insert(name, contents);
        }
        Ok(())
    }

    /// Joins the two branches of a conditional. The second has just run.
    pub(super) fn merge(&mut self, test: &Expr, yes: Way, known: usize) -> Result<(), Spent> {
        let no = together(&self.facts.split_off(known)[1..]);
        for (when, facts) in [(test.clone(), yes.facts), (opposite(test), no)] {
            if facts != Expr::truth(true) {
                self.facts.push(when.implies(&facts).checked()?);
            }
        }
        let names: BTreeSet<Name> = yes.store.keys().chain(self.store.keys()).cloned().collect();
        self.work.spend(8 * names.len() as u64)?;
        for name in names {
            let contents = self.named(either(
                test,
                Self::contents(&yes.store, &name),
                Self::contents(&self.store, &name),
            ))?;
            self.store.insert(name, contents);
        }
        let (no, yes) = (self.pop(), self.pop());
        self.push(Value::merged(test, yes, no))
    }

    /// `pif B M N` ends when `B` and the chosen branch do, or when both branches end with one value.
    pub(super) fn parallel(&mut self, no_ends: Expr) -> Value {
        let (no, yes_ends, yes) = (self.pop(), self.pop().truth(), self.pop());
        let (test_ends, test) = (self.pop().truth(), self.pop().truth());
        let chosen_ends =
            Value::merged(&test, Value::Truth(yes_ends.clone()), Value::Truth(no_ends.clone())).truth();
        let agree = Value::operate(Operator::EQUAL, &yes.number(), &no.number(), &mut self.work).truth();
        if [&test_ends, &yes_ends, &no_ends].into_iter().any(|ends| *ends != Expr::truth(true)) {
            self.facts
                .push(one_of(&both(&test_ends, &chosen_ends), &both(&both(&yes_ends, &no_ends), &agree)));
        }
        Value::merged(&one_of(&opposite(&test_ends), &test), yes, no)
    }

    /// A new name for a value of a variable: `x₁`, `x₂`, …
    pub(super) fn version(&mut self, name: &Name) -> Name {
        let count = self.versions.entry(name.clone()).or_default();
        *count += 1;
        let stem = name.trim_end_matches('\'');
        let suffix =
            if self.setting.source.ascii() { format!("_{count}") } else { in_digits(*count as _, LOWERED) };
        let version = fresh(&format!("{stem}{suffix}").into(), |name| self.taken.contains(name));
        self.taken.insert(version.clone());
        version
    }

    /// A large term is given a name and an equation, so that its copies are small.
    pub(super) fn named(&mut self, expr: Expr) -> Result<Expr, Spent> {
        if expr.size() <= SMALL_TERM || self.triple.is_none() || expr.depth() <= 2 {
            return expr.checked();
        }
        let (name, is_term) = (Expr::variable(&self.version(&"v".into())), expr.sort() == Sort::Term);
        let term = if is_term { expr } else { Value::Truth(expr).number() };
        self.equations.push(name.compare(Comparison::Equal, &term).checked()?);
        Ok(if is_term { name } else { name.compare(Comparison::Equal, &Expr::integer(1)) })
    }
}
