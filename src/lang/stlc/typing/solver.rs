//! Finds types for bare binders under subtyping (exercise 7.13.3), so that computation can do the rest.
//!
//! A subtype has the shape of its supertype. So unification, with all base types taken as one, finds the
//! shapes; what is left is a set of inequalities between leaves, which `leaves.rs` searches.

use rustc_hash::FxHashSet;

use super::{Phrase, Typing, leaves};
use crate::engine::{Budget, Spent};
use crate::types::Type;

#[derive(Clone, Copy)]
enum Constraint {
    Equal(Type, Type),
    Below(Type, Type),
}

/// A type for each binder, or else why there is none.
type Solution = Result<Vec<Type>, &'static str>;

impl Typing<'_> {
    /// If no choice works, chooses types that get as far as any can, so that the fault shown is a real one.
    pub(super) fn choose_binders(&mut self, work: &mut Budget) -> Result<(), Spent> {
        let entries = 0..self.contexts.0.len();
        let bare: Vec<usize> = entries.filter(|&entry| self.types.is_unknown(self.declared(entry))).collect();
        if bare.is_empty() {
            return Ok(());
        }
        let binders: Vec<Type> = bare.iter().map(|&entry| self.declared(entry)).collect();
        let (mut constraints, found) = self.constraints();
        let mut solution = Err("clash");
        if let Some((found, goal)) = found.zip(self.goal) {
            // A derivation that ends at the goal itself is the plainer one.
            let exact = [&constraints[..], &[Constraint::Equal(found, goal)]].concat();
            solution = self.solve(&exact, &binders, work)?;
            constraints.push(Constraint::Below(found, goal));
        }
        if solution.is_err() {
            solution = self.solve(&constraints, &binders, work)?;
        }
        self.unsolved = solution.as_ref().err().copied();
        let chosen = solution.or_else(|_| self.furthest(&constraints, &binders, work))?;
        for (entry, declared) in bare.into_iter().zip(chosen) {
            self.contexts.0[entry].declared = declared;
        }
        self.types.unlink();
        Ok(())
    }

    /// What the rules of Figure 7.7 ask, and the type of the whole term if it has a rule throughout.
    fn constraints(&mut self) -> (Vec<Constraint>, Option<Type>) {
        let (mut constraints, mut found): (_, Vec<Type>) = (Vec::new(), Vec::new());
        for node in 0..self.within_rules() {
            found.push(match self.nodes[node].phrase {
                Phrase::Variable(Some(entry)) => self.declared(entry),
                Phrase::Lambda { entry, body, .. } => self.types.arrow(self.declared(entry), found[body]),
                Phrase::Application { function, argument, annotation } => {
                    let (domain, range) = (self.fresh(), self.fresh());
                    constraints.push(Constraint::Equal(found[function], self.types.arrow(domain, range)));
                    constraints.push(Constraint::Below(found[argument], domain));
                    constraints.extend(annotation.map(|written| Constraint::Equal(found[argument], written)));
                    range
                }
                Phrase::CastTo(inner, target) => {
                    constraints.push(Constraint::Below(found[inner], target));
                    target
                }
                _ => self.fresh(),
            });
        }
        (constraints, found.get(self.root()).copied())
    }

    /// A solution of the longest prefix that has one.
    fn furthest(
        &mut self,
        all: &[Constraint],
        binders: &[Type],
        work: &mut Budget,
    ) -> Result<Vec<Type>, Spent> {
        let (mut solvable, mut unsolvable) = (0, all.len());
        while solvable + 1 < unsolvable {
            let middle = solvable.midpoint(unsolvable);
            *if self.solve(&all[..middle], binders, work)?.is_ok() {
                &mut solvable
            } else {
                &mut unsolvable
            } = middle;
        }
        Ok(self.solve(&all[..solvable], binders, work)?.unwrap_or_default())
    }

    fn solve(
        &mut self,
        constraints: &[Constraint],
        binders: &[Type],
        work: &mut Budget,
    ) -> Result<Solution, Spent> {
        work.spend(self.types.count() as u64)?;
        self.types.unlink();
        let mut sides = Vec::new();
        for &constraint in constraints {
            match constraint {
                Constraint::Below(lower, upper) => sides.extend([lower, upper]),
                Constraint::Equal(left, right) => {
                    if let Some(mismatch) = self.types.unify(left, right, work)? {
                        return Ok(Err(mismatch.name()));
                    }
                }
            }
        }
        if let Some(reason) = self.give_shapes(&sides, work)? {
            return Ok(Err(reason));
        }
        let inequalities = self.decompose(&sides, work)?;
        let mut bases = self.types.reachable(&[&sides[..], &self.mentioned()].concat(), work)?;
        bases.retain(|&part| matches!(self.types.parts(part), Some((_, []))));
        if bases.is_empty() {
            bases.push(self.types.base("a"));
        }
        let Some(chosen) = leaves::search(&inequalities, &bases, &self.given.subtypes, work)? else {
            return Ok(Err("clash"));
        };
        let solution = self.types.rewrite(binders, work, &mut |types, leaf| match chosen.get(&leaf) {
            Some(&base) => base,
            None if types.is_unknown(leaf) => bases[0],
            None => leaf,
        });
        solution.map(Ok)
    }

    fn mentioned(&self) -> Vec<Type> {
        self.given.mentioned().collect()
    }

    /// Makes each unknown a tree of arrows with new leaves, so that the two sides of each pair have one shape.
    fn give_shapes(&mut self, sides: &[Type], work: &mut Budget) -> Result<Option<&'static str>, Spent> {
        let any_base = self.types.base("*");
        let mut shaped = Vec::new();
        let shapes = self.types.rewrite(sides, work, &mut |types, leaf| {
            let shape = if types.is_unknown(leaf) { types.fresh() } else { any_base };
            shaped.extend((shape != any_base).then_some((leaf, shape)));
            shape
        })?;
        for pair in shapes.chunks_exact(2) {
            if let Some(mismatch) = self.types.unify(pair[0], pair[1], work)? {
                return Ok(Some(mismatch.name()));
            }
        }
        while let Some((unknown, shape)) = shaped.pop() {
            let Some((domain_shape, range_shape)) = self.types.as_arrow(shape) else { continue };
            work.spend(40)?;
            let (domain, range) = (self.types.fresh(), self.types.fresh());
            let arrow = self.types.arrow(domain, range);
            self.types.unify(unknown, arrow, work)?;
            shaped.extend([(domain, domain_shape), (range, range_shape)]);
        }
        Ok(None)
    }

    /// The pairs of leaves that `sub-arrow` leads to.
    fn decompose(&self, sides: &[Type], work: &mut Budget) -> Result<Vec<[Type; 2]>, Spent> {
        let mut pending: Vec<[Type; 2]> =
            sides.chunks_exact(2).rev().map(|pair| [pair[0], pair[1]]).collect();
        let (mut leaves, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(pair) = pending.pop().map(|pair| pair.map(|side| self.types.find(side))) {
            work.spend(8)?;
            match pair.map(|side| self.types.as_arrow(side)) {
                _ if !seen.insert(pair) => {}
                [Some((from, to)), Some((other_from, other_to))] => {
                    pending.extend([[to, other_to], [other_from, from]]);
                }
                _ => leaves.push(pair),
            }
        }
        Ok(leaves)
    }
}
