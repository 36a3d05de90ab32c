//! Intervals: an integer lies between two bounds, either of which may be infinite.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg};

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid};
use serde::{Serialize, Serializer};

use super::{Domain, Facts, merge};
use crate::formula::{Arithmetic, Comparison, Connective, Expr, Form, State, print_integer};
use crate::shape::Writer;

/// A longer bound is given up, so that repeated squaring stays cheap.
const BOUND_BITS: usize = 4_096;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bound {
    Below,
    At(IBig),
    Above,
}

impl Bound {
    pub const ZERO: Bound = Bound::At(IBig::ZERO);
    const ONE: Bound = Bound::At(IBig::ONE);
}

impl Neg for Bound {
    type Output = Bound;

    fn neg(self) -> Bound {
        match self {
            Bound::Below => Bound::Above,
            Bound::At(value) => Bound::At(-value),
            Bound::Above => Bound::Below,
        }
    }
}

/// Only two lower or two upper bounds are added, so opposite infinities never meet.
impl Add for Bound {
    type Output = Bound;

    fn add(self, other: Bound) -> Bound {
        match (self, other) {
            (Bound::At(one), Bound::At(other)) => Bound::At(one + other),
            (Bound::At(_), infinite) | (infinite, _) => infinite,
        }
    }
}

impl Mul for &Bound {
    type Output = Bound;

    fn mul(self, other: &Bound) -> Bound {
        match (self, other, self.cmp(&Bound::ZERO), other.cmp(&Bound::ZERO)) {
            (Bound::At(one), Bound::At(other), ..) => Bound::At(one * other),
            (.., Ordering::Equal, _) | (.., Ordering::Equal) => Bound::ZERO,
            (.., one, other) if one == other => Bound::Above,
            _ => Bound::Below,
        }
    }
}

impl Serialize for Bound {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Bound::Below => serializer.serialize_str("-inf"),
            Bound::At(value) => serializer.collect_str(value),
            Bound::Above => serializer.serialize_str("inf"),
        }
    }
}

/// Never empty.
#[derive(Clone, PartialEq, Eq, Serialize)]
pub struct Interval {
    pub low: Bound,
    pub high: Bound,
}

impl Interval {
    pub const ANY: Interval = Interval { low: Bound::Below, high: Bound::Above };

    pub fn exactly(value: IBig) -> Self {
        Interval { low: Bound::At(value.clone()), high: Bound::At(value) }
    }

    fn between(low: Bound, high: Bound) -> Option<Self> {
        (low <= high && low != Bound::Above && high != Bound::Below).then_some(Interval { low, high })
    }

    /// Reads a value of the option `state`.
    pub fn read(text: &str) -> Option<Self> {
        let bound = |text: &str| match text.trim() {
            "-inf" | "-∞" => Some(Bound::Below),
            "inf" | "+inf" | "∞" => Some(Bound::Above),
            digits => State::read_integer(digits).map(Bound::At),
        };
        match (text, text.split_once("..")) {
            ("pos" | "+", _) => Interval::between(Bound::ONE, Bound::Above),
            ("nonpos" | "-", _) => Interval::between(Bound::Below, Bound::ZERO),
            ("any" | "±", _) => Some(Interval::ANY),
            (_, Some((low, high))) => Interval::between(bound(low)?, bound(high)?),
            (_, None) => State::read_integer(text).map(Interval::exactly),
        }
    }

    fn negated(self) -> Self {
        Interval { low: -self.high, high: -self.low }
    }

    #[inline(never)]
    fn apply(self, operator: Arithmetic, right: Interval) -> Interval {
        let positive = right.low > Bound::ZERO;
        let result = match (operator, &right.low) {
            (Arithmetic::Add, _) => Interval { low: self.low + right.low, high: self.high + right.high },
            (Arithmetic::Subtract, _) => self.apply(Arithmetic::Add, right.negated()),
            (Arithmetic::Multiply, _) => {
                let mut corners = [
                    &self.low * &right.low,
                    &self.low * &right.high,
                    &self.high * &right.low,
                    &self.high * &right.high,
                ];
                corners.sort();
                let [low, _, _, high] = corners;
                Interval { low, high }
            }
            (Arithmetic::Divide, Bound::At(divisor)) if positive && right.low == right.high => {
                let divide = |bound| {
                    if let Bound::At(value) = bound { Bound::At(value.div_euclid(divisor)) } else { bound }
                };
                Interval { low: divide(self.low), high: divide(self.high) }
            }
            (Arithmetic::Divide, _) if self.low >= Bound::ZERO && right.low >= Bound::ZERO => {
                Interval { low: Bound::ZERO, ..self }
            }
            (Arithmetic::Remainder, _) if positive => {
                Interval { low: Bound::ZERO, high: right.high + -Bound::ONE }
            }
            (Arithmetic::Power, _) if self.low >= Bound::ZERO => {
                Interval { low: self.low.min(Bound::ONE), ..Interval::ANY }
            }
            _ => Interval::ANY,
        };
        let kept = |bound, infinite| {
            if matches!(&bound, Bound::At(value) if value.bit_len() > BOUND_BITS) { infinite } else { bound }
        };
        Interval { low: kept(result.low, Bound::Below), high: kept(result.high, Bound::Above) }
    }

    /// The part of this interval that can stand in the comparison to something in the other.
    fn trimmed(self, comparison: Comparison, other: Interval) -> Option<Interval> {
        let Interval { low, high } = self;
        let is_only = |bound: &Bound| other.low == other.high && *bound == other.low;
        match comparison {
            Comparison::Equal => Interval::between(low.max(other.low), high.min(other.high)),
            Comparison::Less => Interval::between(low, high.min(other.high + -Bound::ONE)),
            Comparison::AtMost => Interval::between(low, high.min(other.high)),
            Comparison::Greater => Interval::between(low.max(other.low + Bound::ONE), high),
            Comparison::AtLeast => Interval::between(low.max(other.low), high),
            Comparison::Unequal if is_only(&low) => Interval::between(low + Bound::ONE, high),
            Comparison::Unequal if is_only(&high) => Interval::between(low, high + -Bound::ONE),
            Comparison::Unequal | Comparison::Divides => Some(Interval { low, high }),
        }
    }
}

pub struct Intervals;

impl Intervals {
    #[inline(never)]
    fn assume_comparison(
        &self,
        comparison: Comparison,
        sides: [&Expr; 2],
        mut facts: Facts<Interval>,
    ) -> Option<Facts<Interval>> {
        let [left, right] = sides;
        for (comparison, side, other) in
            [(Some(comparison), left, right), (comparison.mirrored(), right, left)]
        {
            let Some(comparison) = comparison else { continue };
            let trimmed = self.term(side, &facts).trimmed(comparison, self.term(other, &facts))?;
            if let Form::Variable(name) = side.form() {
                facts.insert(name.clone(), trimmed);
            }
        }
        Some(facts)
    }
}

impl Domain for Intervals {
    type Value = Interval;

    fn describe(&self, range: &Interval) -> Interval {
        range.clone()
    }

    fn term(&self, term: &Expr, facts: &Facts<Interval>) -> Interval {
        match term.form() {
            Form::Number(value) => Interval::exactly(value.clone()),
            Form::Variable(name) => facts.get(name).cloned().unwrap_or(Interval::ANY),
            Form::Negate(operand) => self.term(operand, facts).negated(),
            Form::Arithmetic(operator, left, right) => {
                self.term(left, facts).apply(*operator, self.term(right, facts))
            }
            Form::If(_, yes, no) => self.join(&self.term(yes, facts), &self.term(no, facts)),
            _ => Interval::ANY,
        }
    }

    fn join(&self, one: &Interval, other: &Interval) -> Interval {
        Interval { low: (&one.low).min(&other.low).clone(), high: (&one.high).max(&other.high).clone() }
    }

    fn widen(&self, old: &Interval, new: &Interval) -> Interval {
        Interval {
            low: if new.low < old.low { Bound::Below } else { old.low.clone() },
            high: if new.high > old.high { Bound::Above } else { old.high.clone() },
        }
    }

    fn assume(&self, guard: &Expr, holds: bool, facts: Facts<Interval>) -> Option<Facts<Interval>> {
        match guard.form() {
            Form::Truth(value) => (*value == holds).then_some(facts),
            Form::Not(operand) => self.assume(operand, !holds, facts),
            Form::Compare(comparison, left, right) => {
                match if holds { Some(*comparison) } else { comparison.opposite() } {
                    Some(comparison) => self.assume_comparison(comparison, [left, right], facts),
                    None => Some(facts),
                }
            }
            Form::Connect(connective, left, right) if *connective != Connective::Iff => {
                let left_holds = holds != (*connective == Connective::Implies);
                if holds == (*connective == Connective::And) {
                    return self.assume(right, holds, self.assume(left, left_holds, facts)?);
                }
                let by_left = self.assume(left, left_holds, facts.clone());
                merge(by_left, self.assume(right, holds, facts), |one, other| self.join(one, other))
            }
            _ => Some(facts),
        }
    }

    fn print(&self, out: &mut Writer, interval: &Interval) {
        for (before, bound) in [("[", &interval.low), (", ", &interval.high)] {
            out.push(before);
            match bound {
                Bound::Below => out.symbol("−∞", "-inf"),
                Bound::At(value) => print_integer(out, value),
                Bound::Above => out.symbol("∞", "inf"),
            }
        }
        out.push("]");
    }
}
