//! What a phrase gives when it is executed symbolically.

use std::collections::BTreeMap;

use crate::engine::Budget;
use crate::formula::{Arithmetic, Comparison, Connective, Expr, Form, Name};
use crate::procedural::Operator;

#[derive(Clone)]
pub enum Value {
    Number(Expr),
    /// As a number it is 1 or 0.
    Truth(Expr),
    /// Each variable that it may be, with the condition under which it is that one.
    Variables(BTreeMap<Name, Expr>),
    /// That of a command, or of a phrase that never ends.
    Nothing,
}

fn literal(expr: &Expr) -> Option<dashu_int::IBig> {
    match expr.form() {
        Form::Number(value) => Some(value.clone()),
        Form::Negate(operand) => literal(operand).map(|value| -value),
        _ => None,
    }
}

/// `if test then yes else no`, unless it makes no difference.
pub fn either(test: &Expr, yes: Expr, no: Expr) -> Expr {
    match test.form() {
        Form::Truth(false) => no,
        form if *form == Form::Truth(true) || yes == no => yes,
        _ => Expr::new(Form::If(test.clone(), yes, no)),
    }
}

pub fn both(left: &Expr, right: &Expr) -> Expr {
    match (left.form(), right.form()) {
        (Form::Truth(true), _) | (_, Form::Truth(false)) => right.clone(),
        (_, Form::Truth(true)) | (Form::Truth(false), _) => left.clone(),
        _ => left.and(right),
    }
}

pub fn one_of(left: &Expr, right: &Expr) -> Expr {
    match (left.form(), right.form()) {
        (Form::Truth(false), _) | (_, Form::Truth(true)) => right.clone(),
        (_, Form::Truth(false)) | (Form::Truth(true), _) => left.clone(),
        _ => left.connect(Connective::Or, right),
    }
}

/// The conjunction of some facts, without those that say nothing.
pub fn together<'a>(facts: impl IntoIterator<Item = &'a Expr>) -> Expr {
    let informative =
        facts.into_iter().flat_map(Expr::conjuncts).filter(|fact| *fact.form() != Form::Truth(true));
    Expr::all(&informative.cloned().collect::<Vec<_>>())
}

pub fn opposite(formula: &Expr) -> Expr {
    match formula.form() {
        Form::Truth(value) => Expr::truth(!value),
        Form::Not(inner) => inner.clone(),
        Form::Compare(Comparison::Unequal, left, right) => left.compare(Comparison::Equal, right),
        _ => formula.negated(),
    }
}

impl Value {
    pub fn number(&self) -> Expr {
        match self {
            Value::Number(term) => term.clone(),
            Value::Truth(formula) => either(formula, Expr::integer(1), Expr::integer(0)),
            Value::Variables(_) | Value::Nothing => Expr::integer(0),
        }
    }

    /// That it is not 0.
    pub fn truth(&self) -> Expr {
        let Value::Truth(formula) = self else {
            let term = self.number();
            let differs = || term.compare(Comparison::Unequal, &Expr::integer(0));
            return literal(&term).map_or_else(differs, |value| Expr::truth(!value.is_zero()));
        };
        formula.clone()
    }

    fn is_truth(&self) -> bool {
        matches!(self, Value::Truth(_))
            || literal(&self.number()).is_some_and(|value| value.is_zero() || value.is_one())
    }

    pub fn operate(operator: Operator, left: &Expr, right: &Expr, work: &mut Budget) -> Value {
        let known = literal(left)
            .zip(literal(right))
            .and_then(|(left, right)| operator.apply(&left, &right, work).ok());
        match (operator, known) {
            (Operator::Compare(_), Some(result)) => Value::Truth(Expr::truth(!result.is_zero())),
            (_, Some(result)) => Value::Number(Expr::integer(result)),
            (Operator::Arithmetic(operator), _) => Value::Number(left.arithmetic(operator, right)),
            (Operator::Compare(comparison), _) => Value::Truth(left.compare(comparison, right)),
            (Operator::Monus, _) => {
                let difference = left.arithmetic(Arithmetic::Subtract, right);
                Value::Number(either(&left.compare(Comparison::AtLeast, right), difference, Expr::integer(0)))
            }
        }
    }

    /// The value of a conditional.
    pub fn merged(test: &Expr, yes: Value, no: Value) -> Value {
        match (yes, no) {
            (Value::Nothing, only) | (only, Value::Nothing) => only,
            (Value::Variables(yes), Value::Variables(no)) => {
                let mut cases: BTreeMap<_, _> =
                    yes.into_iter().map(|(name, when)| (name, both(test, &when))).collect();
                for (name, when) in no {
                    let case = cases.entry(name).or_insert_with(|| Expr::truth(false));
                    *case = one_of(case, &both(&opposite(test), &when));
                }
                Value::Variables(cases)
            }
            (yes, no) if yes.is_truth() && no.is_truth() => Value::Truth(match (yes.truth(), no.truth()) {
                (yes, no) if *yes.form() == Form::Truth(true) => one_of(test, &no),
                (yes, no) => one_of(&both(test, &yes), &both(&opposite(test), &no)),
            }),
            (yes, no) => Value::Number(either(test, yes.number(), no.number())),
        }
    }
}
