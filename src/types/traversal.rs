//! Reading and rewriting types. Each shared part is visited once, so the cost follows the store.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Type, Types};
use crate::engine::{Budget, Spent};

impl Types {
    /// These types and all their parts, each once, from left to right and parts before wholes.
    pub fn reachable(&self, roots: &[Type], work: &mut Budget) -> Result<Vec<Type>, Spent> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<(Type, bool)> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((next, parts_are_done)) = pending.pop() {
            work.spend(1)?;
            let next = self.find(next);
            if parts_are_done {
                found.push(next);
            } else if seen.insert(next) {
                pending.push((next, true));
                let parts = self.parts(next).map_or(&[][..], |(_, parts)| parts);
                pending.extend(parts.iter().rev().map(|&part| (part, false)));
            }
        }
        Ok(found)
    }

    /// The unknowns in these types, each once.
    pub fn unknowns(&self, roots: &[Type], work: &mut Budget) -> Result<Vec<Type>, Spent> {
        let mut found = self.reachable(roots, work)?;
        found.retain(|&part| self.is_unknown(part));
        Ok(found)
    }

    /// These types, with `replace` applied once to each unknown and each base type.
    pub fn rewrite(
        &mut self,
        roots: &[Type],
        work: &mut Budget,
        replace: &mut dyn FnMut(&mut Types, Type) -> Type,
    ) -> Result<Vec<Type>, Spent> {
        let mut rewritten: FxHashMap<Type, Type> = FxHashMap::default();
        for old in self.reachable(roots, work)? {
            work.spend(8)?;
            let new = match self.parts(old) {
                Some((former, parts @ [_, ..])) => {
                    let parts: Vec<Type> = parts.iter().map(|&part| rewritten[&self.find(part)]).collect();
                    self.formed(former.clone(), &parts)
                }
                _ => replace(self, old),
            };
            rewritten.insert(old, new);
        }
        Ok(roots.iter().map(|&root| rewritten[&self.find(root)]).collect())
    }
}
