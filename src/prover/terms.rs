//! The operators on terms that are not linear. Each multiplies out what it can, and names the rest by an
//! unknown, with a definition where linear arithmetic can state one.

use dashu_int::IBig;
use dashu_int::ops::{Abs, DivEuclid, RemEuclid};

use super::linear::{Linear, Unknown, gcd, nearest_quotient};
use super::store::{Function, Prop, Store, Symbol};
use crate::engine::{Budget, Spent};

/// The greatest exponents for which a power of a sum, and one of a monomial, is multiplied out.
const MOST_EXPANDED: [usize; 2] = [64, 1_024];

impl Store {
    /// The factors of a monomial, the greatest first.
    pub fn factors<'a>(&'a self, x: &'a Unknown) -> &'a [Unknown] {
        match &**self.symbol(*x) {
            Symbol::Product(factors) => factors,
            _ => std::slice::from_ref(x),
        }
    }

    pub fn monomial(&mut self, mut factors: Vec<Unknown>) -> Linear {
        factors.sort_unstable_by(|x, y| y.cmp(x));
        match factors[..] {
            [] => Linear::number(1),
            [x] => Linear::unknown(x),
            _ => {
                let level = factors.iter().map(|x| self.level_of(*x)).max().unwrap_or(0);
                Linear::unknown(self.unknown(Symbol::Product(factors), level))
            }
        }
    }

    /// Multiplies out.
    pub fn times(&mut self, p: &Linear, q: &Linear, budget: &mut Budget) -> Result<Linear, Spent> {
        budget.spend(p.weight().saturating_mul(q.weight()))?;
        let constant = &p.constant * &q.constant;
        let mut terms = p.combine(&q.constant, q, &p.constant).terms;
        for (x, a) in &p.terms {
            for (y, b) in &q.terms {
                let factors = [self.factors(x), self.factors(y)].concat();
                budget.spend(2 * factors.len() as u64)?;
                terms.extend(self.monomial(factors).unknowns().map(|product| (product, a * b)));
            }
        }
        Ok(Linear::sum(terms, constant))
    }

    /// A product that the formula itself contains.
    pub fn product(&mut self, p: &Linear, q: &Linear, budget: &mut Budget) -> Result<Linear, Spent> {
        if p.as_number().is_none() && q.as_number().is_none() {
            self.factored.push([p.clone(), q.clone()]);
        }
        self.times(p, q, budget)
    }

    pub fn apply(&mut self, function: Function, arguments: Vec<Linear>) -> Unknown {
        let level = arguments.iter().map(|argument| self.level_of_form(argument)).max().unwrap_or(0);
        self.unknown(Symbol::Apply(function, arguments), level)
    }

    pub fn conditional(&mut self, test: Prop, then: &Linear, otherwise: &Linear) -> Linear {
        if test == Prop::TRUE || then == otherwise {
            return then.clone();
        }
        if test == Prop::FALSE {
            return otherwise.clone();
        }
        let level = self.level(test).max(self.level_of_form(then)).max(self.level_of_form(otherwise));
        let x = self.unknown(Symbol::Conditional(test, then.clone(), otherwise.clone()), level);
        let value = Linear::unknown(x);
        let (then, otherwise) = (self.equal(&value, then), self.equal(&value, otherwise));
        let definition = self.branch(test, then, otherwise);
        self.define(x, definition);
        value
    }

    /// `a / b` is the `q` with `0 ≤ a − b·q < |b|`, or 0 if `b` is 0.
    pub fn quotient(&mut self, a: &Linear, b: &Linear, budget: &mut Budget) -> Result<Linear, Spent> {
        budget.spend(a.weight() + b.weight())?;
        if let Some(divisor) = b.as_number() {
            return Ok(self.quotient_by_number(a, divisor));
        }
        let x = self.apply(Function::Quotient, vec![a.clone(), b.clone()]);
        let q = Linear::unknown(x);
        let remainder = a.minus(&self.product(b, &q, budget)?);
        let mut cases = Vec::new();
        for size in [b.clone(), b.negated()] {
            let range = [
                self.positive(&size),
                self.nonnegative(remainder.clone()),
                self.positive(&size.minus(&remainder)),
            ];
            cases.push(self.all(range));
        }
        let by_zero = [self.zero(b), self.zero(&q), self.equal(&remainder, a)];
        cases.push(self.all(by_zero));
        let definition = self.any(cases);
        self.define(x, definition);
        Ok(q)
    }

    /// Takes out whole multiples and common factors first, so that `(x + 2) / 2` shares the unknown of `x / 2`.
    fn quotient_by_number(&mut self, a: &Linear, divisor: &IBig) -> Linear {
        if divisor.is_zero() {
            return Linear::default();
        }
        let size = divisor.abs();
        let mut whole = a.map(|c| nearest_quotient(c, &size));
        whole.constant = (&a.constant).div_euclid(&size);
        let rest = a.minus(&whole.scaled(&size));
        if rest.as_number().is_none() {
            let common = gcd(&rest.content(), &size);
            let (rest, size) = (rest.map(|c| c.div_euclid(&common)), Linear::number(size / &common));
            let x = self.apply(Function::Quotient, vec![rest.clone(), size.clone()]);
            let remainder = rest.minus(&Linear::unknown(x).scaled(&size.constant));
            let range = [self.positive(&size.minus(&remainder)), self.nonnegative(remainder)];
            let definition = self.all(range);
            self.define(x, definition);
            whole = whole.plus(&Linear::unknown(x));
        }
        whole.scaled(&divisor.signum())
    }

    pub fn remainder(&mut self, a: &Linear, b: &Linear, budget: &mut Budget) -> Result<Linear, Spent> {
        let quotient = self.quotient(a, b, budget)?;
        Ok(a.minus(&self.times(b, &quotient, budget)?))
    }

    /// `d | a`. For a number, `d | t + c` is put as `t % d = −c % d`, so that every `c` shares one quotient.
    pub fn divides(&mut self, d: &Linear, a: &Linear, budget: &mut Budget) -> Result<Prop, Spent> {
        let (mut a, mut residue) = (a.clone(), IBig::ZERO);
        if let Some(modulus) = d.as_number().filter(|modulus| !modulus.is_zero()) {
            a = a.map(|c| c - nearest_quotient(c, modulus) * modulus);
            if a.leads_negative() {
                a = a.negated();
            }
            residue = (-std::mem::take(&mut a.constant)).rem_euclid(modulus).into();
        }
        let remainder = self.remainder(&a, d, budget)?;
        Ok(self.zero(&remainder.offset(-residue)))
    }

    /// `a ^ n`. A power of a product is the product of the powers, whatever the sign of `n`.
    pub fn power(&mut self, a: &Linear, n: &Linear, budget: &mut Budget) -> Result<Linear, Spent> {
        let is_monomial = a.terms.len() == 1 && a.constant.is_zero();
        let most = MOST_EXPANDED[usize::from(is_monomial)];
        if let Some(n) = n.as_number().filter(|n| **n <= most.into() || a.as_number().is_some()) {
            return self.power_by_squaring(a, n, budget);
        }
        let mut bases = vec![a.clone()];
        if let ([(x, c)], true) = (&a.terms[..], is_monomial) {
            bases = self.factors(x).iter().map(|x| Linear::unknown(*x)).collect();
            bases.push(Linear::number(c.clone()));
        }
        let mut power = Linear::number(1);
        for base in bases.into_iter().filter(|base| *base != Linear::number(1)) {
            let factor = Linear::unknown(self.apply(Function::Power, vec![base, n.clone()]));
            power = self.product(&power, &factor, budget)?;
        }
        Ok(power)
    }

    fn power_by_squaring(&mut self, a: &Linear, n: &IBig, budget: &mut Budget) -> Result<Linear, Spent> {
        let (mut power, mut square, mut n) = (Linear::number(1), a.clone(), n.clone());
        while n > IBig::ZERO {
            budget.spend(Linear::number(n.clone()).weight())?;
            if !(&n % IBig::from(2)).is_zero() {
                power = self.product(&power, &square, budget)?;
            }
            n /= 2u8;
            if !n.is_zero() {
                square = self.product(&square, &square, budget)?;
            }
        }
        Ok(power)
    }
}
