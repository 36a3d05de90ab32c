//! Turns a value of the machine back into the term that the stepper would have come to.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::code::Address;
use super::memory::Cell;
use super::{Going, Machine};
use crate::calculus::{Form, Ref, Term};
use crate::engine::Budget;
use crate::lang::fun::phrase;

/// The work of making a term of one cell.
const BUILDING: u64 = 8;

impl Machine {
    /// `None` if the value is cyclic, or takes more than this `work`.
    pub fn read_back(&mut self, value: Ref, work: &mut Budget) -> Option<Term> {
        // A cell is entered before its parts are read, and has its term after.
        let mut terms: FxHashMap<Ref, Option<Term>> = FxHashMap::default();
        let mut pending = vec![(value, false)];
        while let Some((cell, has_parts)) = pending.pop() {
            if has_parts {
                let term = self.term_of(cell, &terms, work)?.checked().ok()?;
                terms.insert(cell, Some(term));
            } else if let Entry::Vacant(unseen) = terms.entry(cell) {
                work.spend(BUILDING).ok()?;
                unseen.insert(None);
                pending.push((cell, true));
                let parts = match self.closed_over(cell) {
                    Some((term, environment)) => {
                        self.variables(term, environment, work).ok()?.into_values().collect()
                    }
                    None => self.parts_reversed(cell),
                };
                pending.extend(parts.into_iter().map(|part| (part, false)));
            }
        }
        terms.remove(&value)?
    }

    fn closed_over(&self, cell: Ref) -> Option<(Address, Ref)> {
        match self.heap[cell] {
            Cell::Closure { term, environment, .. }
            | Cell::Recursive { term, rest: environment, .. }
            | Cell::Thunk(term, environment) => Some((term, environment)),
            _ => None,
        }
    }

    /// The free variables of a term, each with its cell.
    fn variables(
        &mut self,
        term: Address,
        environment: Ref,
        work: &mut Budget,
    ) -> Going<FxHashMap<u32, Ref>> {
        let (term, mut cells) = (self.code.terms[term as usize].clone(), FxHashMap::default());
        for (part, place) in term.walk_where(|_, child| child.term.reach() > child.place.depth) {
            work.spend(1)?;
            if let Form::Bound(index) = *part.form() {
                cells.insert(index - place.depth, self.look_up(environment, index - place.depth)?);
            }
        }
        Ok(cells)
    }

    /// A part that has no term yet is one that the cell is itself a part of.
    fn term_of(
        &mut self,
        cell: Ref,
        terms: &FxHashMap<Ref, Option<Term>>,
        work: &mut Budget,
    ) -> Option<Term> {
        let known = |part: &Ref| terms.get(part)?.clone();
        if let Some((term, environment)) = self.closed_over(cell) {
            let variables = self.variables(term, environment, work).ok()?;
            let meanings: FxHashMap<u32, Term> =
                variables.iter().map(|(index, part)| Some((*index, known(part)?))).collect::<Option<_>>()?;
            let closed = self.code.terms[term as usize].map(work, |part, place, _| {
                Ok(match *part.form() {
                    _ if part.reach() <= place.depth => Some(part.clone()),
                    Form::Bound(index) => meanings.get(&(index - place.depth)).cloned(),
                    _ => None,
                })
            });
            return closed.ok();
        }
        match self.heap[cell] {
            Cell::Constant(_, Some(term)) => Some(self.code.terms[term as usize].clone()),
            Cell::Constant(shape, None) | Cell::Data { shape, .. } => {
                let arguments = self.parts_reversed(cell).iter().rev().map(known).collect::<Option<_>>()?;
                Some(self.code.shapes[shape as usize].builder.on(arguments))
            }
            _ => self.integer(cell).map(|value| phrase::integer((*value).clone())),
        }
    }
}
