//! Linear forms `c + a₁x₁ + … + aₙxₙ` over the integers. Every term that the prover meets becomes one: a
//! product, a quotient or a call is just one more unknown.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivEuclid, Gcd, UnsignedAbs};
use rustc_hash::FxHashMap;

/// An index into the [`Store`](super::store::Store).
pub type Unknown = usize;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    /// Sorted by unknown, with no zero coefficient.
    pub terms: Vec<(Unknown, IBig)>,
    pub constant: IBig,
}

/// A value for each unknown. One that is not listed is 0.
#[derive(Clone, Debug, Default)]
pub struct Model(FxHashMap<Unknown, IBig>);

impl Model {
    pub fn get(&self, unknown: Unknown) -> IBig {
        self.0.get(&unknown).cloned().unwrap_or_default()
    }

    pub fn set(&mut self, unknown: Unknown, value: IBig) {
        self.0.insert(unknown, value);
    }

    pub fn value(&self, form: &Linear) -> IBig {
        let known = form.terms.iter().filter_map(|(x, a)| Some(a * self.0.get(x)?));
        known.fold(form.constant.clone(), |sum, term| sum + term)
    }

    /// Whether `form ≥ 0`.
    pub fn satisfies(&self, form: &Linear) -> bool {
        self.value(form) >= IBig::ZERO
    }
}

impl Linear {
    pub fn number(constant: impl Into<IBig>) -> Self {
        Linear { terms: Vec::new(), constant: constant.into() }
    }

    pub fn unknown(x: Unknown) -> Self {
        Linear { terms: vec![(x, IBig::ONE)], constant: IBig::ZERO }
    }

    /// Collects terms that come in any order.
    pub fn sum(mut terms: Vec<(Unknown, IBig)>, constant: IBig) -> Self {
        terms.sort_by_key(|(x, _)| *x);
        terms.dedup_by(|(y, b), (x, a)| {
            if x == y {
                *a += &*b;
            }
            x == y
        });
        terms.retain(|(_, a)| !a.is_zero());
        Linear { terms, constant }
    }

    pub fn as_number(&self) -> Option<&IBig> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn is_zero(&self) -> bool {
        self.as_number().is_some_and(IBig::is_zero)
    }

    pub fn unknowns(&self) -> impl Iterator<Item = Unknown> {
        self.terms.iter().map(|(x, _)| *x)
    }

    pub fn coefficient(&self, x: Unknown) -> Option<&IBig> {
        self.terms.binary_search_by_key(&x, |(y, _)| *y).ok().map(|at| &self.terms[at].1)
    }

    /// Whether the first coefficient is negative, which tells a form from its negation.
    pub fn leads_negative(&self) -> bool {
        self.terms.first().is_some_and(|(_, a)| *a < IBig::ZERO)
    }

    /// The units of work that it costs to build this form, or to compute with it.
    pub fn weight(&self) -> u64 {
        let cost = |a: &IBig| (1 + a.bit_len() as u64 / 256).pow(2);
        self.terms.iter().map(|(_, a)| cost(a)).sum::<u64>() + cost(&self.constant)
    }

    /// `a·self + b·other`.
    pub fn combine(&self, a: &IBig, other: &Linear, b: &IBig) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let mut others = other.terms.iter().peekable();
        for (x, c) in &self.terms {
            while let Some((y, d)) = others.next_if(|(y, _)| y < x) {
                terms.push((*y, b * d));
            }
            terms.push((*x, others.next_if(|(y, _)| y == x).map_or_else(|| a * c, |(_, d)| a * c + b * d)));
        }
        terms.extend(others.map(|(y, d)| (*y, b * d)));
        terms.retain(|(_, c)| !c.is_zero());
        Linear { terms, constant: a * &self.constant + b * &other.constant }
    }

    pub fn plus(&self, other: &Linear) -> Self {
        self.combine(&IBig::ONE, other, &IBig::ONE)
    }

    pub fn minus(&self, other: &Linear) -> Self {
        self.combine(&IBig::ONE, other, &IBig::NEG_ONE)
    }

    pub fn scaled(&self, factor: &IBig) -> Self {
        self.map(|a| a * factor)
    }

    pub fn negated(&self) -> Self {
        self.map(|a| -a)
    }

    pub fn offset(mut self, amount: impl Into<IBig>) -> Self {
        self.constant += amount.into();
        self
    }

    /// Changes each coefficient, and the constant.
    pub fn map(&self, change: impl Fn(&IBig) -> IBig) -> Self {
        let terms = self.terms.iter().map(|(x, a)| (*x, change(a))).filter(|(_, a)| !a.is_zero());
        Linear { terms: terms.collect(), constant: change(&self.constant) }
    }

    /// The constant, and the terms whose unknowns are chosen.
    pub fn only(&self, chosen: impl Fn(Unknown) -> bool) -> Self {
        let terms = self.terms.iter().filter(|(x, _)| chosen(*x)).cloned().collect();
        Linear { terms, constant: self.constant.clone() }
    }

    /// Cancels `x` with a multiple of `zero`, which is 0. The result has the sign of `self`.
    pub fn cancel(&self, x: Unknown, zero: &Linear) -> Option<Self> {
        let (a, b) = (zero.coefficient(x)?, self.coefficient(x)?);
        Some(self.combine(&a.abs(), zero, &(-b * a.signum())))
    }

    /// The greatest common divisor of the coefficients: 0 if there are none.
    pub fn content(&self) -> IBig {
        let mut divisor = IBig::ZERO;
        for (_, a) in &self.terms {
            divisor = gcd(&divisor, a);
            if divisor.is_one() {
                break;
            }
        }
        divisor
    }

    /// Divides by the greatest number that divides both the coefficients and the constant.
    pub fn lowest_terms(self) -> Self {
        let common = gcd(&self.content(), &self.constant);
        if common <= IBig::ONE { self } else { self.map(|a| a / &common) }
    }

    /// Divides `self ≥ 0` through, rounding as only integers allow: `2x − 1 ≥ 0` becomes `x − 1 ≥ 0`.
    pub fn tightened(self) -> Self {
        let divisor = self.content();
        if divisor <= IBig::ONE { self } else { self.map(|a| a.div_euclid(&divisor)) }
    }
}

pub fn gcd(a: &IBig, b: &IBig) -> IBig {
    if a.is_zero() { b.abs() } else { a.unsigned_abs().gcd(b.unsigned_abs()).into() }
}

/// The integer nearest to `a / b`, which leaves the smallest remainder. A tie leaves a positive one.
pub fn nearest_quotient(a: &IBig, b: &IBig) -> IBig {
    (a + (b.abs() - IBig::ONE) / 2u8).div_euclid(b)
}
