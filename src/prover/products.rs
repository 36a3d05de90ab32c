//! Lemmas about products, each chosen because the model breaks it: signs, remainders, and tangent planes.

use std::collections::BTreeSet;

use dashu_int::IBig;
use dashu_int::ops::{Abs, RemEuclid};

use super::ideal::without;
use super::linear::{Linear, Unknown};
use super::refine::Refiner;
use super::store::Prop;
use super::system::System;
use crate::engine::{Budget, Spent};

/// The greatest modulus for which a product's remainder is worked out case by case.
const GREATEST_MODULUS: i32 = 12;

impl Refiner<'_> {
    /// The lemma that if some forms are at least 0, then so is another, provided that the model breaks it.
    pub fn inequalities(&mut self, premises: &[Linear], conclusion: Linear) {
        if premises.iter().all(|premise| self.value(premise) >= IBig::ZERO)
            && self.value(&conclusion) < IBig::ZERO
        {
            let premises: Vec<Prop> =
                premises.iter().map(|premise| self.store().nonnegative(premise.clone())).collect();
            let conclusion = self.store().nonnegative(conclusion);
            self.lemma(premises, conclusion);
        }
    }

    /// Each way to write a monomial of the case as an unknown times the rest.
    fn splittings(&mut self) -> Vec<(Linear, Linear, Linear)> {
        let mut splittings = Vec::new();
        for product in self.products() {
            let factors = self.store().factors(&product).to_vec();
            for x in BTreeSet::from_iter(&factors) {
                let rest = self.store().monomial(without(&factors, &[*x]));
                splittings.push((Linear::unknown(product), Linear::unknown(*x), rest));
            }
        }
        splittings
    }

    /// The rule of signs, for each product as it was written and each monomial. Then, where monomials share
    /// a factor `x`, for `x·(y − z)`, `x·(y − z ± 1)` and `x·(y + z − w)`: these make a quotient unique.
    pub fn signs(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        for [p, q] in self.store().factored.clone() {
            budget.spend(p.weight() + q.weight())?;
            if p.unknowns()
                .chain(q.unknowns())
                .all(|x| self.case.unknowns.contains(&x) || self.lowering.store.factors(&x).len() > 1)
            {
                self.sign(&p, &q, budget)?;
            }
        }
        let splittings = self.splittings();
        for (at, (_, x, y)) in splittings.iter().enumerate() {
            self.sign(x, y, budget)?;
            let sharing = |splittings: &[(Linear, Linear, Linear)]| -> Vec<Linear> {
                splittings.iter().filter(|other| other.1 == *x).map(|other| other.2.clone()).collect()
            };
            let (earlier, all) = (sharing(&splittings[..at]), sharing(&splittings));
            for z in &earlier {
                for gap in [0, 1, -1] {
                    self.sign(x, &y.minus(z).offset(gap), budget)?;
                }
                for w in all.iter().filter(|w| all.len() == 3 && *w != y && *w != z) {
                    self.sign(x, &y.plus(z).minus(w), budget)?;
                }
            }
        }
        Ok(())
    }

    /// A factor 0 makes the product 0. Otherwise each is at least 1 in size, and `(|p| − 1)·(|q| − 1) ≥ 0`.
    fn sign(&mut self, p: &Linear, q: &Linear, budget: &mut Budget) -> Result<(), Spent> {
        budget.spend(16)?;
        if let Some(zero) = [p, q].into_iter().find(|factor| self.value(factor).is_zero()) {
            let product = self.store().times(p, q, budget)?;
            for side in [product.negated(), product] {
                self.inequalities(&[zero.clone(), zero.negated()], side);
            }
        } else {
            let sizes = [p, q].map(|factor| factor.scaled(&self.value(factor).signum()).offset(-1));
            let product = self.store().times(&sizes[0], &sizes[1], budget)?;
            self.inequalities(&sizes, product);
        }
        Ok(())
    }

    /// If `x ≡ a` then `x·y ≡ a·y`, modulo each small coefficient that stands beside a product in an
    /// equation, or between two bounds.
    pub fn residues(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        let store = &self.lowering.store;
        let is_product = |x: Unknown| store.factors(&x).len() > 1;
        let mut system = System::of(self.case.atoms.iter().filter_map(|atom| store.inequality(*atom)));
        system.tidy().map_err(|_| Spent::Work)?;
        let forms = system.equations.iter().chain(system.bands().map(|(row, ..)| row)).map(|row| &row.form);
        let terms = forms.filter(|form| form.unknowns().any(is_product)).flat_map(|form| &form.terms);
        let mut moduli: BTreeSet<IBig> =
            terms.filter(|(x, _)| !is_product(*x)).map(|(_, a)| a.abs()).collect();
        moduli.retain(|modulus| !modulus.is_one() && *modulus <= GREATEST_MODULUS.into());
        for (product, x, y) in self.splittings() {
            for modulus in &moduli {
                let a = IBig::from(self.value(&x).rem_euclid(modulus));
                let error = product.minus(&y.scaled(&a));
                if !(self.value(&error) % modulus).is_zero() {
                    budget.spend(64)?;
                    let modulus = Linear::number(modulus.clone());
                    let premise = self.store().divides(&modulus, &x.clone().offset(-a), budget)?;
                    let conclusion = self.store().divides(&modulus, &error, budget)?;
                    self.lemma([premise], conclusion);
                }
            }
        }
        Ok(())
    }

    /// The last resort: makes each call and each product right at the model's own point. For `x·y` at
    /// `(a, b)` that is the sign of `(x − a)·(y − b)`, which also cuts off much of the plane around it.
    pub fn sample(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        for (product, x, y) in self.splittings() {
            let (a, b) = (self.value(&x), self.value(&y));
            if self.value(&product) == &a * &b {
                continue;
            }
            let (across, up) = (x.offset(-a), y.offset(-b));
            for p in [across.negated(), across] {
                for q in [up.negated(), up.clone()] {
                    let quadrant = self.store().times(&p, &q, budget)?;
                    self.inequalities(&[p.clone(), q], quadrant);
                }
            }
        }
        self.sample_calls(budget)
    }
}
