//! Substituting equations into products, by Buchberger's algorithm.
//!
//! An equation becomes a rule that rewrites its greatest monomial, wherever that divides another. Where two
//! rules overlap, the difference of their results is a new rule, so the order of rewriting does not matter.

use std::cmp::Ordering;
use std::collections::VecDeque;

use super::linear::Unknown;
use super::store::Store;
use super::system::Row;
use crate::engine::{Budget, Spent};

/// Rewriting is sound with any number of rules, and textbook proofs need few.
const MOST_RULES: usize = 48;

#[derive(Default)]
pub struct Ideal {
    /// Each equation, with its greatest monomial.
    rules: Vec<(Option<Unknown>, Row)>,
}

impl Ideal {
    /// Adds equations, and their consequences up to this degree.
    pub fn extend(
        &mut self,
        store: &mut Store,
        equations: Vec<Row>,
        degree: usize,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let mut pending = VecDeque::from(equations);
        while let Some(equation) = pending.pop_front().filter(|_| self.rules.len() < MOST_RULES) {
            let rule = self.reduce(store, equation, budget)?;
            if rule.form.is_zero() {
                continue;
            }
            let lead = rule.form.unknowns().max_by(|x, y| order(store, *x, *y));
            for (other_lead, other) in &self.rules {
                let (Some(lead), Some(other_lead)) = (lead, other_lead) else { continue };
                let (own, others) = (store.factors(&lead), store.factors(other_lead));
                let missing = without(others, own);
                if missing.len() < others.len() && own.len() + missing.len() <= degree {
                    // This multiple has a monomial that both rules rewrite. The earlier rule will.
                    let missing = store.monomial(missing);
                    let form = store.times(&rule.form, &missing, budget)?;
                    pending.push_back(Row { form, origin: rule.origin | other.origin });
                }
            }
            self.rules.push((lead, rule));
        }
        Ok(())
    }

    pub fn equations(&self) -> impl Iterator<Item = Row> {
        self.rules.iter().map(|(_, row)| row.clone())
    }

    /// Rewrites until no rule applies. Where the equations hold, the result has the sign of the row.
    pub fn reduce(&self, store: &mut Store, mut row: Row, budget: &mut Budget) -> Result<Row, Spent> {
        loop {
            budget.spend(1 + (row.form.terms.len() * self.rules.len()) as u64 / 4)?;
            let matches = row.form.unknowns().filter_map(|x| {
                let divides = |lead: &Unknown| is_within(store.factors(lead), store.factors(&x));
                self.rules.iter().find_map(|(lead, rule)| Some((x, lead.filter(divides)?, rule)))
            });
            let Some((x, lead, rule)) = matches.max_by(|one, other| order(store, one.0, other.0)) else {
                return Ok(row);
            };
            let cofactor = store.monomial(without(store.factors(&x), store.factors(&lead)));
            let zero = store.times(&rule.form, &cofactor, budget)?;
            let form = row.form.cancel(x, &zero).ok_or(Spent::Work)?;
            budget.spend(form.weight())?;
            row = Row { form: form.lowest_terms(), origin: row.origin | rule.origin };
        }
    }
}

/// By degree, and then by factors. Multiplying two monomials by a third keeps their order.
fn order(store: &Store, x: Unknown, y: Unknown) -> Ordering {
    let (these, those) = (store.factors(&x), store.factors(&y));
    these.len().cmp(&those.len()).then_with(|| these.cmp(those))
}

/// Whether one sorted list of factors is part of another.
fn is_within(part: &[Unknown], whole: &[Unknown]) -> bool {
    let mut whole = whole.iter();
    part.iter().all(|x| whole.any(|y| x == y))
}

/// The factors that are left when those of `other` are struck out, as far as they occur.
pub fn without(factors: &[Unknown], other: &[Unknown]) -> Vec<Unknown> {
    let mut left = factors.to_vec();
    for x in other {
        if let Some(at) = left.iter().position(|y| x == y) {
            left.remove(at);
        }
    }
    left
}
