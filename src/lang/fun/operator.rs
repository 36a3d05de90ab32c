//! The operators on integers: how each is written, the name of its rule, and what it computes.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use crate::engine::{Budget, Spent};
use crate::formula::Arithmetic;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
}

/// What an operator gives.
pub enum Computed<Integer> {
    Integer(Integer),
    Truth(bool),
}

/// Each operator, in order, with its rule and its spelling in Unicode and in ASCII.
pub const OPERATORS: [(Operator, &str, &str, &str); 11] = [
    (Operator::Add, "add", "+", "+"),
    (Operator::Subtract, "sub", "−", "-"),
    (Operator::Multiply, "mul", "×", "*"),
    (Operator::Divide, "div", "/", "/"),
    (Operator::Modulo, "mod", "mod", "mod"),
    (Operator::Equal, "eq", "=", "="),
    (Operator::Unequal, "ne", "≠", "!="),
    (Operator::Less, "lt", "<", "<"),
    (Operator::Greater, "gt", ">", ">"),
    (Operator::AtMost, "le", "≤", "<="),
    (Operator::AtLeast, "ge", "≥", ">="),
];

impl Operator {
    pub fn spelt(ascii: &str) -> Option<Operator> {
        OPERATORS.iter().find(|(.., spelling)| *spelling == ascii).map(|(operator, ..)| *operator)
    }

    pub fn index(self) -> usize {
        self as usize
    }

    pub fn rule(self) -> &'static str {
        OPERATORS[self.index()].1
    }

    pub fn spelling(self) -> (&'static str, &'static str) {
        let (.., unicode, ascii) = OPERATORS[self.index()];
        (unicode, ascii)
    }

    pub fn compares(self) -> bool {
        self as u8 >= Operator::Equal as u8
    }

    /// Whether a comparison holds of operands in this order.
    #[inline(always)]
    fn holds(self, order: Ordering) -> bool {
        match self {
            Operator::Less => order.is_lt(),
            Operator::Greater => order.is_gt(),
            Operator::AtMost => order.is_le(),
            Operator::AtLeast => order.is_ge(),
            Operator::Unequal => order.is_ne(),
            _ => order.is_eq(),
        }
    }

    pub fn divides(self) -> bool {
        matches!(self, Operator::Divide | Operator::Modulo)
    }

    /// Division rounds towards zero, and a remainder has the sign of the dividend. The divisor is not 0.
    pub fn apply(self, left: &IBig, right: &IBig, work: &mut Budget) -> Result<Computed<IBig>, Spent> {
        let magnitude = || IBig::from(left.unsigned_abs());
        Ok(Computed::Integer(match self {
            Operator::Add => Arithmetic::Add.apply(left, right, work)?,
            Operator::Subtract => Arithmetic::Subtract.apply(left, right, work)?,
            Operator::Multiply => Arithmetic::Multiply.apply(left, right, work)?,
            Operator::Divide => Arithmetic::Divide.apply(&magnitude(), right, work)? * left.sign(),
            Operator::Modulo => Arithmetic::Remainder.apply(&magnitude(), right, work)? * left.sign(),
            _ => return Ok(Computed::Truth(self.holds(left.cmp(right)))),
        }))
    }

    /// The same on machine integers, where there is a result and it fits one.
    #[inline(always)]
    pub fn apply_small(self, left: i64, right: i64) -> Option<Computed<i64>> {
        match self {
            Operator::Add => left.checked_add(right).map(Computed::Integer),
            Operator::Subtract => left.checked_sub(right).map(Computed::Integer),
            Operator::Multiply => left.checked_mul(right).map(Computed::Integer),
            Operator::Divide => left.checked_div(right).map(Computed::Integer),
            Operator::Modulo => left.checked_rem(right).map(Computed::Integer),
            _ => Some(Computed::Truth(self.holds(left.cmp(&right)))),
        }
    }
}
