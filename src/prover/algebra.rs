//! Refutes a case that the Omega test could solve only because it takes each monomial for a free unknown.
//!
//! First the equations, stated or implied, are substituted into the products. Then the hypotheses are
//! multiplied in pairs, since `p ≥ 0` and `q ≥ 0` give `p·q ≥ 0`. The Omega test draws the conclusion.

use dashu_int::IBig;
use rustc_hash::FxHashSet;

use super::ideal::Ideal;
use super::linear::{Linear, Model, Unknown};
use super::omega;
use super::refine::Refiner;
use super::store::{Prop, Store};
use super::system::{Origin, Row, System, blamed};
use crate::engine::{Budget, Spent};

/// Each product makes the Omega test slower, so they are added a few at a time, as its solutions break them.
const PRODUCTS_AT_ONCE: usize = 4;

impl Refiner<'_> {
    /// Uses only those products that have no new monomial.
    pub fn algebra(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        self.multiply_out(0, budget)
    }

    /// Allows new monomials, which may cancel between several products.
    pub fn wider_algebra(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        self.multiply_out(2, budget)
    }

    fn multiply_out(&mut self, new_monomials: usize, budget: &mut Budget) -> Result<(), Spent> {
        let products = self.products();
        let store = &mut self.lowering.store;
        let Some(degree) = products.iter().map(|x| store.factors(x).len()).max() else { return Ok(()) };
        let mut factors: Vec<Unknown> = products.iter().flat_map(|x| store.factors(x)).copied().collect();
        factors.sort_unstable();
        factors.dedup();
        let system = System::of(self.case.atoms.iter().filter_map(|atom| store.inequality(*atom)));
        let mut algebra = Algebra { store, budget, system, ideal: Ideal::default(), degree, factors };
        match algebra.refute(new_monomials)? {
            Some(blame) => self.lemma(blamed(&self.case.atoms, blame), Prop::FALSE),
            None => {
                let ideal = algebra.ideal;
                self.congruence_by(&ideal, budget)?;
            }
        }
        Ok(())
    }

    /// Calls are equal whose arguments the equations make equal.
    fn congruence_by(&mut self, ideal: &Ideal, budget: &mut Budget) -> Result<(), Spent> {
        for (one, other) in self.differing_calls(budget)? {
            let mut blame = Some(0);
            for (a, b) in one.arguments.iter().zip(&other.arguments) {
                let Some(origin) = blame else { break };
                let difference = ideal.reduce(self.store(), Row { form: a.minus(b), origin }, budget)?;
                blame = difference.form.is_zero().then_some(difference.origin);
            }
            if let Some(blame) = blame {
                let equal = self.store().equal(&one.result, &other.result);
                self.lemma(blamed(&self.case.atoms, blame), equal);
            }
        }
        Ok(())
    }
}

struct Algebra<'a> {
    store: &'a mut Store,
    budget: &'a mut Budget,
    /// The hypotheses of the case.
    system: System,
    ideal: Ideal,
    /// The greatest degree in the case.
    degree: usize,
    /// The unknowns that occur in products.
    factors: Vec<Unknown>,
}

impl Algebra<'_> {
    /// The hypotheses that contradict each other, if any are found.
    fn refute(&mut self, new_monomials: usize) -> Result<Option<Origin>, Spent> {
        if let Err(blame) = self.system.tidy() {
            return Ok(Some(blame));
        }
        let (_, system) = self.substitute(self.system.equations.clone())?;
        let implied = match omega::solve(system.clone(), self.budget)? {
            Ok(model) => self.implied_equations(&system, &model)?,
            Err(blame) => return Ok(Some(blame)),
        };
        let (hypotheses, mut system) = self.substitute(implied)?;
        let mut products = self.products(&hypotheses, &system, new_monomials)?;
        loop {
            let model = match omega::solve(system.clone(), self.budget)? {
                Ok(model) => model,
                Err(blame) => return Ok(Some(blame)),
            };
            let before = system.inequalities.len();
            let broken = products.extract_if(.., |product| !model.satisfies(&product.form));
            system.inequalities.extend(broken.take(PRODUCTS_AT_ONCE));
            if system.inequalities.len() == before {
                return Ok(None);
            }
        }
    }

    /// The inequalities once these equations too are substituted, and a system of all that is then known.
    fn substitute(&mut self, equations: Vec<Row>) -> Result<(Vec<Row>, System), Spent> {
        self.ideal.extend(self.store, equations, self.degree + 1, self.budget)?;
        let mut hypotheses: Vec<Row> = Vec::new();
        let mut system = self.system.clone();
        for row in &self.system.inequalities {
            let reduced = self.ideal.reduce(self.store, row.clone(), self.budget)?;
            if reduced.form != row.form {
                system.inequalities.push(reduced.clone());
            }
            if reduced.form.as_number().is_none() {
                hypotheses.push(Row { form: reduced.form.tightened(), ..reduced });
            }
        }
        system.equations.extend(self.ideal.equations());
        Ok((hypotheses, system))
    }

    /// Equations that follow from the hypotheses, among those that the model suggests: a tight inequality,
    /// the value of a factor, or two equal factors. Each failed attempt gives a model that rules out others.
    fn implied_equations(&mut self, known: &System, model: &Model) -> Result<Vec<Row>, Spent> {
        let mut guesses: Vec<Linear> = self.system.inequalities.iter().map(|row| row.form.clone()).collect();
        for (at, &x) in self.factors.iter().enumerate() {
            self.budget.spend(at as u64)?;
            guesses.push(Linear::unknown(x).offset(-model.get(x)));
            guesses.extend(self.factors[..at].iter().map(|&y| Linear::unknown(x).minus(&Linear::unknown(y))));
        }
        guesses.retain(|guess| model.value(guess).is_zero());
        let mut equations = Vec::new();
        'guesses: while let Some(guess) = guesses.pop() {
            let mut origin = 0;
            for nonzero in [guess.clone(), guess.negated()] {
                let mut system = known.clone();
                system.inequalities.push(Row { form: nonzero.offset(-1), origin: 0 });
                match omega::solve(system, self.budget)? {
                    Err(blame) => origin |= blame,
                    Ok(other) => {
                        guesses.retain(|guess| other.value(guess).is_zero());
                        continue 'guesses;
                    }
                }
            }
            equations.push(Row { form: guess, origin });
        }
        Ok(equations)
    }

    /// Products that cannot be negative: `t·(t ± 1)` for each factor and each sum or difference of two, and
    /// those of two hypotheses. The ones with fewest new monomials come first.
    fn products(
        &mut self,
        hypotheses: &[Row],
        system: &System,
        new_monomials: usize,
    ) -> Result<Vec<Row>, Spent> {
        let known: FxHashSet<Unknown> = system.rows().flat_map(|row| row.form.unknowns()).collect();
        let mut pairs = Vec::new();
        for (at, &x) in self.factors.iter().enumerate() {
            let x = Linear::unknown(x);
            let others = self.factors[..at].iter().map(|&y| Linear::unknown(y));
            for t in others.flat_map(|y| [x.plus(&y), x.minus(&y)]).chain([x.clone()]) {
                self.budget.spend(4)?;
                pairs.extend([IBig::ONE, IBig::NEG_ONE].map(|step| (t.clone(), t.clone().offset(step), 0)));
            }
        }
        let degree = |row: &Row| row.form.unknowns().map(|x| self.store.factors(&x).len()).max().unwrap_or(0);
        for (at, p) in hypotheses.iter().enumerate() {
            for q in hypotheses[..=at].iter().filter(|q| degree(p) + degree(q) <= self.degree) {
                self.budget.spend(4)?;
                pairs.push((p.form.clone(), q.form.clone(), p.origin | q.origin));
            }
        }
        let mut products = Vec::new();
        for (p, q, origin) in pairs {
            let form = self.store.times(&p, &q, self.budget)?;
            let product = self.ideal.reduce(self.store, Row { form, origin }, self.budget)?;
            products.push((product.form.unknowns().filter(|x| !known.contains(x)).count(), product));
        }
        products.retain(|(new, _)| *new <= new_monomials);
        products.sort_by_key(|(new, product)| (*new, product.form.terms.len()));
        Ok(products.into_iter().map(|(_, product)| product).collect())
    }
}
