//! Signs (Stump, 2.8): an integer is positive, or not positive, or either. Guards are ignored.

use serde::Serialize;

use super::intervals::{Bound, Interval};
use super::{Domain, Facts};
use crate::formula::{Arithmetic, Expr, Form};
use crate::shape::{Role, Writer};

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Sign {
    Pos,
    Nonpos,
    Any,
}

pub struct Signs {
    /// Use the book's table, which is unsound at zero.
    pub book: bool,
}

impl Domain for Signs {
    type Value = Sign;

    fn describe(&self, range: &Interval) -> Sign {
        match range {
            Interval { low, .. } if *low > Bound::ZERO => Sign::Pos,
            Interval { high, .. } if *high <= Bound::ZERO => Sign::Nonpos,
            _ => Sign::Any,
        }
    }

    fn term(&self, term: &Expr, facts: &Facts<Sign>) -> Sign {
        use Arithmetic::{Add, Divide, Multiply, Subtract};
        use Sign::{Any, Nonpos, Pos};
        match term.form() {
            Form::Number(value) if value.is_zero() => Nonpos,
            Form::Number(_) => Pos,
            Form::Variable(name) => facts.get(name).copied().unwrap_or(Any),
            Form::Negate(operand) => match self.term(operand, facts) {
                Pos => Nonpos,
                Nonpos if self.book => Pos,
                _ => Any,
            },
            Form::Arithmetic(operator, left, right) => {
                let operator = if self.book && *operator == Divide { Multiply } else { *operator };
                match (operator, self.term(left, facts), self.term(right, facts)) {
                    (_, Any, _) | (_, _, Any) => Any,
                    (Add, left, right) if left == right => left,
                    (Subtract, left, right) if left != right => left,
                    (Multiply, left, right) if left != right => Nonpos,
                    (Multiply, left, _) if left == Pos || self.book => Pos,
                    _ => Any,
                }
            }
            _ => Any,
        }
    }

    fn join(&self, one: &Sign, other: &Sign) -> Sign {
        if one == other { *one } else { Sign::Any }
    }

    fn print(&self, out: &mut Writer, sign: &Sign) {
        let word = match sign {
            Sign::Pos => "pos",
            Sign::Nonpos => "nonpos",
            Sign::Any => "any",
        };
        out.push_as(Role::Name, word);
    }
}
