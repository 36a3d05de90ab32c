//! Quantifier elimination, by Cooper's method: `∃x. F` is a finite disjunction, since if any `x` will do,
//! so will one just above a lower bound.
//!
//! Most of those disjuncts are false or repeat others, so they are not all written out. The solver finds
//! a solution of `F` that the disjuncts so far miss, and only the disjunct that covers it is added.

use dashu_int::IBig;
use dashu_int::ops::{DivEuclid, RemEuclid};

use super::cases::Solver;
use super::linear::{Linear, Model, Unknown};
use super::store::{Function, Level, Prop, Store, Symbol};
use super::system::{Bounds, Row, Shadow, System, pivot};
use crate::engine::{Budget, Spent};

/// Whether the variables of this level occur in the formula only in ways that linear arithmetic defines.
pub fn applies(store: &Store, body: Prop, level: Level) -> bool {
    let unknowns = store.atoms(body, level).into_iter().flat_map(Linear::unknowns);
    unknowns.filter(|x| store.level_of(*x) >= level).all(|x| match &**store.symbol(x) {
        Symbol::Variable(_) | Symbol::Conditional(..) => true,
        Symbol::Apply(Function::Quotient, operands) => operands[1].as_number().is_some(),
        _ => false,
    })
}

/// A formula that holds just if some values of the unknowns of this level satisfy `body`.
pub fn eliminate(store: &mut Store, body: Prop, level: Level, budget: &mut Budget) -> Result<Prop, Spent> {
    let mut solver = Solver::default();
    solver.assume(body);
    let mut disjuncts = Vec::new();
    while solver.solve(store, budget)?.is_some() {
        // The trail has just satisfied `body`, so following it meets no conflict.
        let case = solver.case(store, &[body], level, &mut 0).map_err(|_| Spent::Work)?;
        let system = System::of(case.atoms.iter().filter_map(|atom| store.inequality(*atom)));
        let mut projection =
            Projection { store, level, model: solver.model.clone(), facts: case.outer, budget };
        projection.project(system)?;
        let facts = projection.facts;
        let disjunct = store.all(facts);
        solver.assume(!disjunct);
        disjuncts.push(disjunct);
    }
    Ok(store.any(disjuncts))
}

/// Finds facts about the outer unknowns that hold in the model, and that imply a system has a solution.
struct Projection<'a> {
    store: &'a mut Store,
    level: Level,
    model: Model,
    facts: Vec<Prop>,
    budget: &'a mut Budget,
}

impl Projection<'_> {
    fn is_inner(&self, x: Unknown) -> bool {
        self.store.level_of(x) >= self.level
    }

    fn project(&mut self, mut system: System) -> Result<(), Spent> {
        loop {
            self.budget.spend(system.weight())?;
            // The model satisfies the system, so it holds no contradiction.
            system.tidy().map_err(|_| Spent::Work)?;
            if let Some(equation) = system.equations.pop() {
                self.use_equation(&mut system, equation)?;
            } else if let Some(x) = system.cheapest(|x| self.is_inner(x)) {
                let bounds = system.take_bounds(x);
                self.use_bounds(&mut system, bounds)?;
            } else {
                self.facts
                    .extend(system.inequalities.into_iter().map(|row| self.store.nonnegative(row.form)));
                return Ok(());
            }
        }
    }

    /// `∃x. a·x + t = 0` is `a | t`. Euclid's algorithm first leaves just one inner unknown.
    fn use_equation(&mut self, system: &mut System, equation: Row) -> Result<(), Spent> {
        let inner = equation.form.only(|x| self.is_inner(x));
        match pivot(&inner) {
            None => self.facts.push(self.store.zero(&equation.form)),
            Some((x, is_unit)) if is_unit || inner.terms.len() == 1 => {
                let modulus = Linear::number(inner.content());
                self.facts.push(self.store.divides(
                    &modulus,
                    &equation.form.only(|y| y != x),
                    self.budget,
                )?);
                system.cancel(x, &equation, self.budget)?;
            }
            Some((x, _)) => {
                system.equations.push(equation);
                let shift = system.reduce_by(x, &inner, self.budget)?;
                self.model.set(x, self.model.get(x) + self.model.value(&shift));
            }
        }
        Ok(())
    }

    /// The dark shadow covers many disjuncts at once. Outside it, `x` moves to its nearest bound, on the
    /// side with the smaller coefficients, and the distance that is left makes an equation.
    fn use_bounds(&mut self, system: &mut System, bounds: Bounds) -> Result<(), Spent> {
        let shadow = bounds.shadow(Shadow::Dark, self.budget)?;
        if shadow.iter().all(|row| self.model.satisfies(&row.form)) {
            system.inequalities.extend(shadow);
            return Ok(());
        }
        let Bounds { x, lower, upper } = bounds;
        let size = |side: &[(IBig, Row)]| side.iter().map(|(a, _)| a).sum::<IBig>();
        let (side, towards) = if size(&lower) <= size(&upper) { (&lower, -1) } else { (&upper, 1) };
        let room = |(a, row): &(IBig, Row)| self.model.value(&row.form).div_euclid(a);
        if let Some(nearest @ (a, row)) = side.iter().min_by_key(|bound| room(bound)) {
            let distance = IBig::from(self.model.value(&row.form).rem_euclid(a));
            let moved = self.model.get(x) + room(nearest) * towards;
            self.model.set(x, moved);
            system.equations.push(Row { form: row.form.clone().offset(-distance), origin: row.origin });
        }
        system.inequalities.extend(lower.into_iter().chain(upper).map(|(_, row)| row));
        Ok(())
    }
}
