//! Satisfiability without quantifiers: a search for one case of a formula that the Omega test can solve.
//!
//! A case picks one alternative of each disjunction that it meets, so the branches that it does not take
//! cost nothing. The atoms so far are solved before each split, which prunes early, and the solution shows
//! which disjunction to split next: one that it makes false. Conflicts are learned, and never met twice.

use rustc_hash::FxHashSet;

use super::linear::{Model, Unknown};
use super::omega;
use super::store::{Level, Node, Prop, Store};
use super::system::{System, blamed};
use super::trail::{Conflict, Trail};
use crate::engine::{Budget, Spent};

#[derive(Clone, Default)]
pub struct Solver {
    assumptions: Vec<Prop>,
    trail: Trail,
    /// After a search that succeeds, this satisfies its case.
    pub model: Model,
}

/// Atoms that imply a formula, once the open disjunctions are settled.
#[derive(Default)]
pub struct Case {
    pub atoms: Vec<Prop>,
    /// The unknowns that the atoms depend on. The case implies their definitions too.
    pub unknowns: Vec<Unknown>,
    /// Parts that were not looked into, being of too low a level.
    pub outer: Vec<Prop>,
    open: Vec<Prop>,
}

/// How many nodes to look at in judging whether the model satisfies a formula.
const GLANCE: u32 = 48;

impl Solver {
    pub fn assume(&mut self, prop: Prop) {
        self.assumptions.push(prop);
    }

    /// A case of the assumptions that has a solution, if there is one.
    pub fn solve(&mut self, store: &Store, budget: &mut Budget) -> Result<Option<Case>, Spent> {
        self.trail.retreat(0);
        let assumptions = self.assumptions.clone();
        loop {
            let mut work = 0;
            let case = self.stable_case(store, &assumptions, &mut work);
            budget.spend(work)?;
            let conflict = match case {
                Err(conflict) => conflict,
                Ok(None) => continue,
                Ok(Some(case)) => match self.satisfy(store, &case.atoms, budget)? {
                    Some(conflict) => conflict,
                    None if case.open.is_empty() => return Ok(Some(case)),
                    None => {
                        budget.spend(4 * case.open.len() as u64)?;
                        self.split(store, &case.open);
                        continue;
                    }
                },
            };
            budget.spend(8 + 2 * conflict.len() as u64)?;
            if !self.trail.learn(&conflict) {
                self.assume(Prop::FALSE);
                return Ok(None);
            }
        }
    }

    /// The case so far, unless its own consequences have settled a disjunction that it took for open.
    fn stable_case(
        &mut self,
        store: &Store,
        roots: &[Prop],
        work: &mut u64,
    ) -> Result<Option<Case>, Conflict> {
        self.trail.propagate(work)?;
        let case = self.case(store, roots, 0, work)?;
        self.trail.propagate(work)?;
        let mut is_stable = true;
        for &disjunction in &case.open {
            if let Node::All(parts) = store.node(disjunction) {
                is_stable &= self.alternative(disjunction, parts)?.is_none();
            }
        }
        Ok(is_stable.then_some(case))
    }

    /// Follows the trail down from the roots, drawing the consequences that need no guess.
    pub fn case(
        &mut self,
        store: &Store,
        roots: &[Prop],
        level: Level,
        work: &mut u64,
    ) -> Result<Case, Conflict> {
        let mut case = Case::default();
        let (mut seen, mut seen_unknowns) = (FxHashSet::default(), FxHashSet::default());
        roots.iter().try_for_each(|root| self.trail.imply(*root, &[]))?;
        let mut pending: Vec<Prop> = roots.iter().rev().copied().collect();
        while let Some(prop) = pending.pop() {
            *work += 1;
            if !seen.insert(prop) {
                continue;
            }
            match store.node(prop) {
                _ if store.level(prop) < level => case.outer.push(prop),
                Node::Atom(form) => {
                    case.atoms.push(prop);
                    *work += form.terms.len() as u64;
                    let mut unknowns: Vec<Unknown> = form.unknowns().collect();
                    while let Some(x) = unknowns.pop() {
                        if store.level_of(x) >= level && seen_unknowns.insert(x) {
                            case.unknowns.push(x);
                            unknowns.extend(store.operands(x));
                            self.trail.imply(store.definition(x), &[])?;
                            pending.push(store.definition(x));
                        }
                    }
                }
                Node::All(parts) if !prop.is_negated() => {
                    parts.iter().try_for_each(|part| self.trail.imply(*part, &[prop]))?;
                    pending.extend(parts.iter().rev());
                }
                Node::All(parts) => {
                    *work += parts.len() as u64;
                    match self.alternative(prop, parts)? {
                        Some(alternative) => pending.push(alternative),
                        None => case.open.push(prop),
                    }
                }
            }
        }
        Ok(case)
    }

    /// The alternative of `¬(parts)` that came to hold first, or else the only one left.
    fn alternative(&mut self, disjunction: Prop, parts: &[Prop]) -> Result<Option<Prop>, Conflict> {
        let holding = parts.iter().filter_map(|&part| Some((self.trail.position(!part)?, !part)));
        if let Some((_, first)) = holding.min() {
            return Ok(Some(first));
        }
        let mut left = parts.iter().filter(|part| !self.trail.holds(**part));
        let (only, None) = (left.next().copied(), left.next()) else { return Ok(None) };
        let reason: Vec<Prop> =
            parts.iter().copied().filter(|part| Some(*part) != only).chain([disjunction]).collect();
        let Some(only) = only else { return Err(reason) };
        self.trail.imply(!only, &reason).map(|()| Some(!only))
    }

    /// Makes the model satisfy the atoms, or finds some that conflict.
    fn satisfy(
        &mut self,
        store: &Store,
        atoms: &[Prop],
        budget: &mut Budget,
    ) -> Result<Option<Conflict>, Spent> {
        if atoms.iter().all(|atom| self.seems_true(store, *atom)) {
            return Ok(None);
        }
        let system = System::of(atoms.iter().filter_map(|atom| store.inequality(*atom)));
        Ok(omega::solve(system, budget)?
            .map(|model| self.model = model)
            .err()
            .map(|blame| blamed(atoms, blame)))
    }

    /// Guesses an alternative of a disjunction that the model makes false, preferring one from a recent
    /// conflict. If there is none, guesses as the model does for all of them.
    fn split(&mut self, store: &Store, open: &[Prop]) {
        let failing = open.iter().rev().filter(|disjunction| !self.seems_true(store, **disjunction));
        let failing = failing.max_by_key(|disjunction| self.trail.last_blamed(**disjunction));
        for &disjunction in failing.map_or(open, std::slice::from_ref) {
            let Node::All(parts) = store.node(disjunction) else { continue };
            let left = parts.iter().map(|part| !*part).filter(|choice| !self.trail.holds(!*choice));
            let best =
                left.min_by_key(|choice| (!self.trail.holds(*choice), !self.seems_true(store, *choice)));
            if let Some(choice) = best.filter(|choice| !self.trail.holds(*choice)) {
                self.trail.guess(choice);
            }
        }
    }

    /// Whether a glance shows that the model satisfies a formula. For an atom it is exact.
    pub fn seems_true(&self, store: &Store, prop: Prop) -> bool {
        self.glance(store, prop, &mut { GLANCE }) == Some(true)
    }

    fn glance(&self, store: &Store, prop: Prop, nodes: &mut u32) -> Option<bool> {
        *nodes = nodes.checked_sub(1)?;
        let truth = match store.node(prop) {
            Node::Atom(form) => self.model.satisfies(form),
            Node::All(parts) => {
                let mut truths = parts.iter().map(|part| self.glance(store, *part, nodes));
                truths.find(|truth| *truth != Some(true)).unwrap_or(Some(true))?
            }
        };
        Some(truth != prop.is_negated())
    }
}
