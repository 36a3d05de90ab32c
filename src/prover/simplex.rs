//! A short cut for the Omega test, whose shadows multiply on dense systems: the simplex method finds a
//! rational solution, and branching rounds it. That may go on for ever, so it is allowed few branches.

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;

use super::linear::{Linear, Model, Unknown};
use super::omega::Solution;
use super::system::{Origin, Row};
use crate::engine::{Budget, Spent};

const MOST_BRANCHES: usize = 400;

/// Solves inequalities in the integers, or gives up with [`Spent::Work`].
pub fn solve(inequalities: &[Row], budget: &mut Budget) -> Result<Solution, Spent> {
    let first_slack = inequalities.iter().flat_map(|row| row.form.unknowns()).max().map_or(0, |x| x + 1);
    let mut tableau = Tableau { first_slack, origins: Vec::new(), rows: Vec::new() };
    inequalities.iter().try_for_each(|row| tableau.add(row, budget))?;
    // Breadth first, since one side of a branch may never end.
    let (mut pending, mut blame) = (std::collections::VecDeque::from([tableau]), 0);
    for _ in 0..MOST_BRANCHES {
        let Some(mut tableau) = pending.pop_front() else { return Ok(Err(blame)) };
        if let Some(origin) = tableau.repair(budget)? {
            blame |= origin;
            continue;
        }
        let (model, fractional) = tableau.rounded();
        if inequalities.iter().all(|row| model.satisfies(&row.form)) {
            return Ok(Ok(model));
        }
        let x = fractional.ok_or(Spent::Work)?;
        let excess = Linear::unknown(x).offset(-model.get(x));
        for form in [excess.negated(), excess.offset(-1)] {
            let mut branch = tableau.clone();
            branch.add(&Row { form, origin: 0 }, budget)?;
            pending.push_back(branch);
        }
    }
    Err(Spent::Work)
}

/// Each inequality `p ≥ 0` is an equation `p = s`, whose slack `s` must not be negative.
#[derive(Clone)]
struct Tableau {
    first_slack: Unknown,
    /// The origin of each slack's inequality.
    origins: Vec<Origin>,
    /// Equations, each solved for an unknown that occurs in no other. All other unknowns are taken as 0.
    rows: Vec<(Unknown, Linear)>,
}

impl Tableau {
    /// Solves the new equation for an unknown of the system if it can, since those may have any sign.
    fn add(&mut self, row: &Row, budget: &mut Budget) -> Result<(), Spent> {
        let slack = self.first_slack + self.origins.len();
        self.origins.push(row.origin);
        let mut form = row.form.minus(&Linear::unknown(slack));
        for (solved, equation) in &self.rows {
            budget.spend(equation.weight())?;
            form = form.cancel(*solved, equation).map_or(form, Linear::lowest_terms);
        }
        let x = form.unknowns().find(|x| *x < self.first_slack).unwrap_or(slack);
        self.rows.push((x, form));
        self.pivot(self.rows.len() - 1, x, budget)
    }

    /// Solves a row for `x`, giving it a negative coefficient, so that its sign is that of the constant.
    fn pivot(&mut self, at: usize, x: Unknown, budget: &mut Budget) -> Result<(), Spent> {
        let form = &self.rows[at].1;
        let equation = form.scaled(&-form.coefficient(x).ok_or(Spent::Work)?.signum());
        for (_, form) in &mut self.rows {
            if let Some(cancelled) = form.cancel(x, &equation) {
                budget.spend(2 * cancelled.weight())?;
                *form = cancelled.lowest_terms();
            }
        }
        self.rows[at] = (x, equation);
        Ok(())
    }

    /// Pivots until no slack is negative, or else gives the origin of a contradiction. Always taking the
    /// first candidate is Bland's rule, which never cycles.
    fn repair(&mut self, budget: &mut Budget) -> Result<Option<Origin>, Spent> {
        loop {
            let is_negative =
                |(x, form): &(Unknown, Linear)| *x >= self.first_slack && form.constant < IBig::ZERO;
            let negative = (0..self.rows.len()).filter(|&at| is_negative(&self.rows[at]));
            let Some(at) = negative.min_by_key(|&at| self.rows[at].0) else { return Ok(None) };
            let form = &self.rows[at].1;
            match form.terms.iter().find(|(_, a)| *a > IBig::ZERO) {
                Some(&(raising, _)) => self.pivot(at, raising, budget)?,
                None => {
                    let origins = form.unknowns().map(|slack| self.origins[slack - self.first_slack]);
                    return Ok(Some(origins.fold(0, |all, one| all | one)));
                }
            }
        }
    }

    /// The solution rounded down, and an unknown that this changed: in turn, so that none is neglected.
    fn rounded(&self) -> (Model, Option<Unknown>) {
        let (mut model, mut fractional) = (Model::default(), Vec::new());
        for (x, form) in self.rows.iter().filter(|(x, _)| *x < self.first_slack) {
            let denominator = form.coefficient(*x).map_or(IBig::ONE, |a| -a);
            model.set(*x, (&form.constant).div_euclid(&denominator));
            fractional.extend((!(&form.constant % denominator).is_zero()).then_some(*x));
        }
        let turn = self.origins.len().checked_rem(fractional.len());
        (model, turn.map(|turn| fractional[turn]))
    }
}
