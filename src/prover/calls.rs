//! Lemmas about recursive definitions and powers: what they unfold to, and what equal arguments imply.

use dashu_int::IBig;

use super::linear::{Linear, Unknown};
use super::lower::Lowered;
use super::refine::{Call, Refiner};
use super::store::{Function, Prop};
use super::termination::terminates;
use crate::engine::{Budget, Spent};

/// The calls in the formula are unfolded, and then the calls that this produced.
pub const GENERATIONS: usize = 2;

/// The work allowed for evaluating one call at the model's values.
const SAMPLE_WORK: u64 = 20_000;

impl Refiner<'_> {
    pub fn unfold(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        let mut calls = self.calls();
        calls.retain(|call| self.generation(call.unknown) < GENERATIONS);
        for call in calls {
            let first_new = self.store().next_unknown();
            let outcome = match call.function {
                Function::Quantified(_) => self.instantiate(&call, budget),
                _ if self.unfolded.contains(&call.unknown) => Ok(()),
                Function::Defined(index) if self.terminates(index, budget) => {
                    self.unfold_definition(&call, budget)
                }
                Function::Power => self.unfold_power(&call, budget),
                Function::Defined(_) | Function::Quotient => Ok(()),
            };
            self.descend(first_new, self.generation(call.unknown) + 1);
            outcome?;
        }
        Ok(())
    }

    pub fn generation(&self, x: Unknown) -> usize {
        self.generations.get(&x).copied().unwrap_or(0)
    }

    /// Gives a generation to the unknowns from `first` on, unless they have one.
    pub fn descend(&mut self, first: Unknown, generation: usize) {
        for x in first..self.store().next_unknown() {
            self.generations.entry(x).or_insert(generation);
        }
    }

    /// Without this test, `f(n) = f(n) + 1` would prove anything.
    pub fn terminates(&mut self, index: usize, budget: &mut Budget) -> bool {
        let evaluator = self.lowering.evaluator;
        let ask = || terminates(&evaluator.definitions.all()[index], evaluator, budget);
        self.terminating.as_mut().is_some_and(|known| *known.entry(index).or_insert_with(ask))
    }

    fn unfold_definition(&mut self, call: &Call, budget: &mut Budget) -> Result<(), Spent> {
        let (parameters, body) = self.lowering.meaning(call.function);
        let body = self.lowering.lower(
            &body,
            parameters.into_iter().zip(call.arguments.clone()),
            0,
            None,
            budget,
        )?;
        let store = self.store();
        let equation = match body {
            Lowered::Term(value) => store.equal(&call.result, &value),
            Lowered::Formula(holds) => {
                let called = store.positive(&call.result);
                store.branch(called, holds, !holds)
            }
        };
        store.define(call.unknown, equation);
        self.unfolded.insert(call.unknown);
        Ok(())
    }

    /// `aⁿ = if n ≤ 0 then 1 else a·aⁿ⁻¹`.
    fn unfold_power(&mut self, call: &Call, budget: &mut Budget) -> Result<(), Spent> {
        let (store, a, n) = (self.store(), &call.arguments[0], &call.arguments[1]);
        let lower = store.power(a, &n.clone().offset(-1), budget)?;
        let unfolded = store.product(a, &lower, budget)?;
        let (recurs, step, base) = (
            store.positive(n),
            store.equal(&call.result, &unfolded),
            store.equal(&call.result, &Linear::number(1)),
        );
        let equation = store.branch(recurs, step, base);
        store.define(call.unknown, equation);
        self.unfolded.insert(call.unknown);
        Ok(())
    }

    /// Equal arguments give equal results.
    pub fn congruence(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        for (one, other) in self.differing_calls(budget)? {
            let differences: Vec<Linear> =
                one.arguments.iter().zip(&other.arguments).map(|(a, b)| a.minus(b)).collect();
            if differences.iter().all(|difference| self.value(difference).is_zero()) {
                self.equations(&differences, &one.result.minus(&other.result));
            }
        }
        Ok(())
    }

    /// The lemma that if some forms are 0, then so is another.
    fn equations(&mut self, premises: &[Linear], conclusion: &Linear) {
        let premises: Vec<Prop> = premises.iter().map(|premise| self.store().zero(premise)).collect();
        let conclusion = self.store().zero(conclusion);
        self.lemma(premises, conclusion);
    }

    /// What unfolding cannot show without induction: powers keep their sign, grow, and `aᵐ⁺ⁿ = aᵐ·aⁿ`.
    pub fn laws_of_powers(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        let mut powers = self.calls();
        powers.retain(|call| call.function == Function::Power);
        for one in &powers {
            let (a, m, power) = (&one.arguments[0], &one.arguments[1], &one.result);
            let at_least = |bound: i32| a.clone().offset(-bound);
            self.inequalities(&[at_least(0)], power.clone());
            self.inequalities(&[at_least(1)], power.clone().offset(-1));
            self.inequalities(&[at_least(1), at_least(1).negated()], power.negated().offset(1));
            self.inequalities(&[at_least(2)], power.minus(m).offset(-1));
            for other in powers.iter().filter(|other| other.arguments[0] == *a) {
                let n = &other.arguments[1];
                self.inequalities(&[at_least(1), n.minus(m)], other.result.minus(power));
                let doubled = other.result.minus(power).minus(power);
                self.inequalities(&[at_least(2), m.clone(), n.minus(m).offset(-1)], doubled);
                for whole in
                    powers.iter().filter(|whole| whole.arguments[0] == *a && one.unknown <= other.unknown)
                {
                    budget.spend(8)?;
                    let gap = whole.arguments[1].minus(m).minus(n);
                    let is_original = [one, other].iter().all(|part| self.generation(part.unknown) == 0);
                    if is_original && self.value(&gap).is_zero() {
                        let store = self.store();
                        let product = store.times(power, &other.result, budget)?;
                        let premises =
                            [store.nonnegative(m.clone()), store.nonnegative(n.clone()), store.zero(&gap)];
                        let law = store.equal(&whole.result, &product);
                        self.lemma(premises, law);
                    }
                }
            }
        }
        Ok(())
    }

    /// Where the model's arguments are met, a call has the value that evaluation gives.
    pub fn sample_calls(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        for call in self.calls() {
            budget.spend(1)?;
            let numbers: Vec<IBig> = call.arguments.iter().map(|argument| self.value(argument)).collect();
            let met: Vec<Linear> =
                call.arguments.iter().zip(&numbers).map(|(a, n)| a.clone().offset(-n)).collect();
            let value =
                budget.within(SAMPLE_WORK, |budget| self.lowering.evaluate(call.function, numbers, budget));
            if let Some(value) = value.filter(|value| *value != self.value(&call.result)) {
                self.equations(&met, &call.result.offset(-value));
            }
        }
        Ok(())
    }
}
