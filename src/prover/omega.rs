//! Pugh's Omega test: has a system of linear equations and inequalities a solution in the integers?
//!
//! Unknowns are eliminated one at a time, and a solution is built by undoing the eliminations. Each row
//! remembers its origin, so a refutation names the hypotheses that it used.

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;

use super::linear::{Linear, Model, Unknown};
use super::simplex;
use super::system::{Bounds, Origin, Row, Shadow, System, pivot};
use crate::engine::{Budget, Spent};

pub type Solution = Result<Model, Origin>;

/// Inexact eliminations inside one another. Only they use the stack.
const MOST_SPLITS: usize = 60;

/// An elimination that adds more rows than this, or splits into more planes, is worth a short cut.
const FEW_ROWS: usize = 2;
const FEW_PLANES: u8 = 24;

pub fn solve(system: System, budget: &mut Budget) -> Result<Solution, Spent> {
    Omega { budget, splits: 0, trusts_simplex: true }.solve(system)
}

struct Omega<'a> {
    budget: &'a mut Budget,
    splits: usize,
    /// Until the simplex method has once given up.
    trusts_simplex: bool,
}

/// How to find the value of an unknown that was eliminated.
enum Undo {
    Assign(Unknown, Linear),
    Between(Bounds),
}

impl Omega<'_> {
    fn solve(&mut self, mut system: System) -> Result<Solution, Spent> {
        let mut undo = Vec::new();
        let solution = loop {
            if let Some(equation) = system.equations.pop() {
                let origin = equation.origin;
                if !self.use_equation(&mut system, equation, &mut undo)? {
                    break Err(origin);
                }
                continue;
            }
            self.budget.spend(4 + system.weight())?;
            if let Err(origin) = system.tidy() {
                break Err(origin);
            }
            if !system.equations.is_empty() {
                continue;
            }
            let Some(x) = system.cheapest(|_| true) else { break Ok(Model::default()) };
            let band = system.narrowest_band();
            let bounds = system.take_bounds(x);
            if let Some(solution) = self.short_cut(&system, &bounds) {
                break solution;
            }
            if !bounds.are_exact() {
                self.splits += 1;
                if self.splits > MOST_SPLITS {
                    return Err(Spent::Work);
                }
                let solution = self.split(system, &bounds, band)?;
                self.splits -= 1;
                break solution;
            }
            system.inequalities.extend(bounds.shadow(Shadow::Real, self.budget)?);
            undo.push(Undo::Between(bounds));
        };
        Ok(solution.map(|mut model| {
            for step in undo.iter().rev() {
                match step {
                    Undo::Assign(x, form) => model.set(*x, model.value(form)),
                    Undo::Between(bounds) => _ = bounds.extend(&mut model),
                }
            }
            model
        }))
    }

    /// Tries the simplex method in place of a costly elimination.
    fn short_cut(&mut self, rest: &System, bounds: &Bounds) -> Option<Solution> {
        let (lower, upper) = (bounds.lower.len(), bounds.upper.len());
        let is_costly = || {
            lower * upper > lower + upper + FEW_ROWS
                || !bounds.are_exact() && count(&splinters(bounds)) > FEW_PLANES.into()
        };
        if !self.trusts_simplex || !is_costly() {
            return None;
        }
        let rows: Vec<Row> = rest.inequalities.iter().chain(bounds.rows()).cloned().collect();
        let solution =
            self.budget.within(self.budget.left() / 2, |budget| simplex::solve(&rows, budget)).ok();
        self.trusts_simplex = solution.is_some();
        solution
    }

    /// Solves an equation for an unknown whose coefficient is ±1, or else makes its coefficients smaller.
    /// False if it has no solution.
    fn use_equation(&mut self, system: &mut System, row: Row, undo: &mut Vec<Undo>) -> Result<bool, Spent> {
        let divisor = row.form.content();
        if divisor.is_zero() || !(&row.form.constant % &divisor).is_zero() {
            return Ok(row.form.is_zero());
        }
        let row = Row { form: row.form.tightened(), ..row };
        match pivot(&row.form) {
            Some((x, true)) => {
                system.cancel(x, &row, self.budget)?;
                undo.extend(Linear::unknown(x).cancel(x, &row.form).map(|value| Undo::Assign(x, value)));
            }
            Some((x, false)) => {
                system.equations.push(row.clone());
                let shift = system.reduce_by(x, &row.form, self.budget)?;
                undo.push(Undo::Assign(x, Linear::unknown(x).minus(&shift)));
            }
            None => {}
        }
        Ok(true)
    }

    /// An inexact elimination. A solution casts a real shadow; and it lies in the dark shadow, or else on
    /// one of a few planes close to a bound.
    fn split(
        &mut self,
        mut rest: System,
        bounds: &Bounds,
        band: Option<(Row, IBig)>,
    ) -> Result<Solution, Spent> {
        let mut blame = 0;
        let mut planes = splinters(bounds);
        let band = band.filter(|(_, width)| *width < count(&planes));
        for &shadow in if band.is_some() { &[Shadow::Real][..] } else { &[Shadow::Real, Shadow::Dark] } {
            let mut system = rest.clone();
            system.inequalities.extend(bounds.shadow(shadow, self.budget)?);
            match self.solve(system)? {
                Ok(mut model) => {
                    if bounds.extend(&mut model) {
                        return Ok(Ok(model));
                    }
                }
                Err(origin) if shadow == Shadow::Real => return Ok(Err(origin)),
                Err(origin) => blame = bounds.rows().fold(origin, |blame, row| blame | row.origin),
            }
        }
        // A narrow band holds every solution, in fewer planes.
        if let Some(band) = band {
            planes = vec![band];
        }
        rest.inequalities.extend(bounds.rows().cloned());
        for (row, last) in planes {
            let mut distance = IBig::ZERO;
            while distance <= last {
                let mut system = rest.clone();
                system.equations.push(Row { form: row.form.clone().offset(-&distance), origin: row.origin });
                match self.solve(system)? {
                    Ok(model) => return Ok(Ok(model)),
                    Err(origin) => blame |= origin,
                }
                self.budget.spend(rest.weight())?;
                distance += IBig::ONE;
            }
        }
        Ok(Err(blame))
    }
}

/// The bounds of one side, each with the furthest that a solution outside the dark shadow can be from it.
fn splinters(bounds: &Bounds) -> Vec<(Row, IBig)> {
    let near = |side: &[(IBig, Row)], opposite: &[(IBig, Row)]| -> Vec<_> {
        let most = &opposite.iter().map(|(b, _)| b.clone()).fold(IBig::ONE, Ord::max);
        side.iter().map(|(a, row)| (row.clone(), (a * most - a - most).div_euclid(most))).collect()
    };
    let (below, above) = (near(&bounds.lower, &bounds.upper), near(&bounds.upper, &bounds.lower));
    if count(&below) <= count(&above) { below } else { above }
}

fn count(planes: &[(Row, IBig)]) -> IBig {
    planes.iter().map(|(_, last)| last + IBig::ONE).sum()
}
