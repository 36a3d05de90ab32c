//! What the operators mean. Each is total: division is Euclidean, `a / 0 = 0` and `a % 0 = a`.

use std::fmt;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid, RemEuclid, UnsignedAbs};

use super::Expr;
use crate::engine::{Budget, Spent};
use crate::limits;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Integer(IBig),
    Truth(bool),
}

impl Value {
    pub fn literal(&self) -> Expr {
        match self {
            Value::Integer(value) => Expr::integer(value.clone()),
            Value::Truth(value) => Expr::truth(*value),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Integer(value) => value.fmt(out),
            Value::Truth(value) => value.fmt(out),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Divides,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Connective {
    And,
    Or,
    Implies,
    Iff,
}

const TOO_LARGE: Spent = Spent::Size("an integer");

/// The whole 64-bit words in an integer, which measure the work of handling it.
pub fn words(value: &IBig) -> usize {
    value.bit_len() / 64
}

/// Roughly the work of a fast multiplication or division.
fn product_cost(one: usize, other: usize) -> u64 {
    one.max(other) as u64 * (one.min(other).isqrt() as u64 + 1)
}

impl Arithmetic {
    pub fn apply(self, left: &IBig, right: &IBig, work: &mut Budget) -> Result<IBig, Spent> {
        work.spend(match self {
            Arithmetic::Add | Arithmetic::Subtract => (words(left) + words(right)) as u64 / 4,
            _ => product_cost(words(left), words(right)),
        })?;
        let result = match self {
            Arithmetic::Add => left + right,
            Arithmetic::Subtract => left - right,
            Arithmetic::Multiply => left * right,
            Arithmetic::Divide if right.is_zero() => IBig::ZERO,
            Arithmetic::Divide => left.div_euclid(right),
            Arithmetic::Remainder if right.is_zero() => left.clone(),
            Arithmetic::Remainder => left.rem_euclid(right).into(),
            Arithmetic::Power => power(left, right, work)?,
        };
        if result.bit_len() > limits::INTEGER_BITS { Err(TOO_LARGE) } else { Ok(result) }
    }

    /// The same on machine integers, where the result is one too.
    #[inline(always)]
    pub fn apply_small(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Arithmetic::Add => left.checked_add(right),
            Arithmetic::Subtract => left.checked_sub(right),
            Arithmetic::Multiply => left.checked_mul(right),
            Arithmetic::Divide if right == 0 => Some(0),
            Arithmetic::Divide => left.checked_div_euclid(right),
            Arithmetic::Remainder if right == 0 => Some(left),
            Arithmetic::Remainder => left.checked_rem_euclid(right),
            Arithmetic::Power => left.checked_pow(right.max(0).try_into().ok()?),
        }
    }
}

fn power(base: &IBig, exponent: &IBig, work: &mut Budget) -> Result<IBig, Spent> {
    if *exponent <= IBig::ZERO {
        return Ok(IBig::ONE);
    }
    let bits = base.unsigned_abs().bit_len();
    if bits <= 1 {
        return Ok(if exponent.bit(0) { base.clone() } else { base * base });
    }
    let exponent = usize::try_from(exponent).map_err(|_| TOO_LARGE)?;
    let least_bits = (bits - 1).saturating_mul(exponent);
    if least_bits > limits::INTEGER_BITS {
        return Err(TOO_LARGE);
    }
    work.spend(product_cost(least_bits / 64, least_bits / 64))?;
    Ok(base.pow(exponent))
}

impl Comparison {
    pub fn apply(self, left: &IBig, right: &IBig, work: &mut Budget) -> Result<bool, Spent> {
        match self {
            Comparison::Divides => Ok(Arithmetic::Remainder.apply(right, left, work)?.is_zero()),
            _ => Ok(self.apply_small(left.cmp(right) as i64, 0)),
        }
    }

    #[inline(always)]
    pub fn apply_small(self, left: i64, right: i64) -> bool {
        match self {
            Comparison::Equal => left == right,
            Comparison::Unequal => left != right,
            Comparison::Less => left < right,
            Comparison::Greater => left > right,
            Comparison::AtMost => left <= right,
            Comparison::AtLeast => left >= right,
            Comparison::Divides if left == 0 => right == 0,
            Comparison::Divides => right.wrapping_rem(left) == 0,
        }
    }

    /// The comparison that holds exactly when this one does not.
    pub fn opposite(self) -> Option<Comparison> {
        match self {
            Comparison::Equal => Some(Comparison::Unequal),
            Comparison::Unequal => Some(Comparison::Equal),
            Comparison::Less => Some(Comparison::AtLeast),
            Comparison::Greater => Some(Comparison::AtMost),
            Comparison::AtMost => Some(Comparison::Greater),
            Comparison::AtLeast => Some(Comparison::Less),
            Comparison::Divides => None,
        }
    }

    /// The comparison that says the same with its sides exchanged.
    pub fn mirrored(self) -> Option<Comparison> {
        match self {
            Comparison::Equal | Comparison::Unequal => Some(self),
            Comparison::Less => Some(Comparison::Greater),
            Comparison::Greater => Some(Comparison::Less),
            Comparison::AtMost => Some(Comparison::AtLeast),
            Comparison::AtLeast => Some(Comparison::AtMost),
            Comparison::Divides => None,
        }
    }
}

impl Connective {
    pub fn apply(self, left: bool, right: bool) -> bool {
        match self {
            Connective::And => left && right,
            Connective::Or => left || right,
            Connective::Implies => !left || right,
            Connective::Iff => left == right,
        }
    }

    /// The result, if the left operand alone settles it.
    pub fn settled_by(self, left: bool) -> Option<bool> {
        let result = self.apply(left, true);
        (result == self.apply(left, false)).then_some(result)
    }
}
