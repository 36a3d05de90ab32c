//! Lemmas about the quantifiers that Cooper's method cannot eliminate, since their variable is multiplied
//! or passed to a function. A witness is a value that makes the body of `∃` true, or that of `∀` false.

use super::calls::GENERATIONS;
use super::ideal::without;
use super::linear::{Linear, Unknown};
use super::refine::{Call, Refiner};
use super::store::{Function, Level, Prop, Symbol};
use crate::engine::{Budget, Spent};
use crate::formula::{Form, Quantifier};

impl Refiner<'_> {
    /// A quantifier that the model says has a witness is given a new variable for it. One that has none
    /// is tried at each variable of the case.
    pub fn instantiate(&mut self, call: &Call, budget: &mut Budget) -> Result<(), Spent> {
        let (witnessed, _) = self.witnessed(call);
        if !self.solver.seems_true(&self.lowering.store, witnessed) {
            let is_variable = |x: &&Unknown| matches!(**self.lowering.store.symbol(**x), Symbol::Variable(_));
            let variables: Vec<Unknown> = self.case.unknowns.iter().filter(is_variable).copied().collect();
            for x in variables {
                if self.generation(x) < GENERATIONS {
                    self.deny_witness(call, Linear::unknown(x), budget)?;
                }
            }
        } else if self.unfolded.insert(call.unknown) {
            let witness = Linear::unknown(self.store().variable(0));
            let is_witness = self.is_witness(call, witness, 0, Some(true), budget)?;
            self.lemma([witnessed], is_witness);
        }
        Ok(())
    }

    /// Tries a quantifier that has no witness where the atoms of its body change their truth: for
    /// `c·x + t ≥ 0`, at `−t / c` and just below.
    pub fn instantiate_at_bounds(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        for call in self.calls() {
            if !matches!(call.function, Function::Quantified(_)) || self.generation(call.unknown) > 0 {
                continue;
            }
            let (witnessed, _) = self.witnessed(&call);
            if self.solver.seems_true(&self.lowering.store, witnessed) {
                continue;
            }
            let first_new = self.store().next_unknown();
            let x = self.store().variable(1);
            let body = self.is_witness(&call, Linear::unknown(x), 1, None, budget)?;
            let atoms: Vec<Linear> = self.store().atoms(body, 1).into_iter().cloned().collect();
            for atom in atoms {
                let store = self.store();
                let t = atom.only(|y| store.level_of(y) == 0);
                let mut c = Linear::default();
                for (y, a) in atom.minus(&t).terms {
                    c = c.plus(&store.monomial(without(store.factors(&y), &[x])).scaled(&a));
                }
                if store.level_of_form(&c) == 0 {
                    let bound = store.quotient(&t.negated(), &c, budget)?;
                    self.deny_witness(&call, bound.clone().offset(-1), budget)?;
                    self.deny_witness(&call, bound, budget)?;
                }
            }
            self.descend(first_new, GENERATIONS);
        }
        Ok(())
    }

    fn deny_witness(&mut self, call: &Call, value: Linear, budget: &mut Budget) -> Result<(), Spent> {
        let (witnessed, _) = self.witnessed(call);
        if self.tried.insert((call.unknown, value.clone())) {
            let is_witness = self.is_witness(call, value, 0, Some(false), budget)?;
            self.lemma([is_witness], witnessed);
        }
        Ok(())
    }

    /// That a quantifier has a witness, and the truth of its body there: true for `∃`, and false for `∀`.
    fn witnessed(&mut self, call: &Call) -> (Prop, bool) {
        let exists =
            matches!(self.lowering.meaning(call.function).1.form(), Form::Quantified(Quantifier::Exists, ..));
        (self.store().positive(&call.result).is(exists), exists)
    }

    fn is_witness(
        &mut self,
        call: &Call,
        value: Linear,
        level: Level,
        wanted: Option<bool>,
        budget: &mut Budget,
    ) -> Result<Prop, Spent> {
        let (_, exists) = self.witnessed(call);
        let (parameters, formula) = self.lowering.meaning(call.function);
        let Form::Quantified(_, name, body) = formula.form() else { return Err(Spent::Work) };
        let values = parameters.into_iter().zip(call.arguments.clone()).chain([(name.clone(), value)]);
        let body = self.lowering.lower(body, values, level, wanted.map(|wanted| wanted == exists), budget)?;
        Ok(body.formula().is(exists))
    }
}
