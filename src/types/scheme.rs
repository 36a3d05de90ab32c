//! Type schemes `∀α₁ … αₙ. T`, as in Hindley-Milner: made by generalisation, and used by instantiation.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Type, Types};
use crate::engine::{Budget, Spent};

#[derive(Clone)]
pub struct Scheme {
    /// Only the scheme can reach these unknowns, so nothing ever solves them.
    pub quantified: Vec<Type>,
    pub body: Type,
}

impl From<Type> for Scheme {
    fn from(body: Type) -> Self {
        Scheme { quantified: Vec::new(), body }
    }
}

impl Types {
    /// Quantifies the unknowns of `body` that are in none of the `assumed` types.
    pub fn generalise(&self, body: Type, assumed: &[&[Type]], work: &mut Budget) -> Result<Scheme, Spent> {
        let mut quantified = self.unknowns(&[body], work)?;
        if !quantified.is_empty() {
            let fixed: FxHashSet<Type> = self.unknowns(&assumed.concat(), work)?.into_iter().collect();
            quantified.retain(|unknown| !fixed.contains(unknown));
        }
        Ok(Scheme { quantified, body })
    }

    /// The body, with a fresh unknown for each quantified one.
    pub fn instantiate(&mut self, scheme: &Scheme, work: &mut Budget) -> Result<Type, Spent> {
        if scheme.quantified.is_empty() {
            return Ok(scheme.body);
        }
        let fresh: FxHashMap<Type, Type> = scheme.quantified.iter().map(|&old| (old, self.fresh())).collect();
        Ok(self.rewrite(&[scheme.body], work, &mut |_, leaf| *fresh.get(&leaf).unwrap_or(&leaf))?[0])
    }
}
