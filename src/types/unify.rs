//! First-order unification, by linking equal types. Types that were found equal are linked too, and the
//! occurs check visits each type once, so the cost follows the store and not the written-out types.

use rustc_hash::FxHashSet;

use super::{Shape, Type, Types};
use crate::engine::{Budget, Spent};

/// Why two types cannot be made equal, with the parts of them that show it.
#[derive(Clone, Copy)]
pub enum Mismatch {
    Clash(Type, Type),
    Occurs { unknown: Type, within: Type },
}

impl Mismatch {
    pub fn name(self) -> &'static str {
        match self {
            Mismatch::Clash(..) => "clash",
            Mismatch::Occurs { .. } => "occurs",
        }
    }
}

/// What one equation comes to.
enum Move {
    Delete,
    Decompose(Vec<(Type, Type)>),
    Solve,
    Fail(Mismatch),
}

enum Task {
    Equate(Type, Type),
    /// The parts of these two are now equal.
    Link(Type, Type),
}

impl Types {
    /// Makes two types equal. If they cannot be, says why and changes nothing.
    pub fn unify(&mut self, left: Type, right: Type, work: &mut Budget) -> Result<Option<Mismatch>, Spent> {
        let mut linked = Vec::new();
        let mut tasks = vec![Task::Equate(left, right)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Link(left, right) => linked.extend(self.link(left, right)),
                Task::Equate(left, right) => match self.examine(left, right, work)? {
                    Move::Delete => {}
                    Move::Solve => linked.extend(self.link(left, right)),
                    Move::Decompose(parts) => {
                        tasks.push(Task::Link(left, right));
                        tasks.extend(parts.into_iter().rev().map(|(left, right)| Task::Equate(left, right)));
                    }
                    Move::Fail(mismatch) => {
                        let mismatch = self.resolved(mismatch, work);
                        linked.into_iter().for_each(|undone: Type| self.entries[undone.0].link = None);
                        return mismatch.map(Some);
                    }
                },
            }
        }
        Ok(None)
    }

    /// The same mismatch, in types that still show it once the links that led to it are undone.
    fn resolved(&mut self, mismatch: Mismatch, work: &mut Budget) -> Result<Mismatch, Spent> {
        Ok(match mismatch {
            Mismatch::Clash(one, other) => Mismatch::Clash(self.find(one), self.find(other)),
            Mismatch::Occurs { unknown, within } => {
                let within = self.rewrite(&[within], work, &mut |_, leaf| leaf)?[0];
                Mismatch::Occurs { unknown: self.find(unknown), within }
            }
        })
    }

    /// Solves all that can be solved of a list of equations, always working on the first that has a rule,
    /// and gives the first that is left. It may differ from the first to fail: `X = X → Y` fails the
    /// occurs check, but a later `X = a` turns it into a clash.
    pub fn first_unsolved(
        &self,
        equations: impl DoubleEndedIterator<Item = (Type, Type)>,
        work: &mut Budget,
    ) -> Result<Option<Mismatch>, Spent> {
        // The links are made in a copy, which needs no table since it makes no new type.
        let mut trial = Types { entries: self.entries.clone(), ..Types::default() };
        let mut pending: Vec<_> = equations.rev().collect();
        let mut stuck = Vec::new();
        while let Some((left, right)) = pending.pop() {
            match trial.examine(left, right, work)? {
                Move::Delete => {}
                Move::Decompose(parts) => pending.extend(parts.into_iter().rev()),
                Move::Solve => {
                    trial.link(left, right);
                    pending.extend(stuck.drain(..).rev().map(|(equation, _)| equation));
                }
                Move::Fail(clash @ Mismatch::Clash(..)) if stuck.is_empty() => return Ok(Some(clash)),
                Move::Fail(mismatch) => stuck.push(((left, right), mismatch)),
            }
        }
        Ok(stuck.first().map(|(_, mismatch)| *mismatch))
    }

    fn examine(&self, left: Type, right: Type, work: &mut Budget) -> Result<Move, Spent> {
        work.spend(1)?;
        let mut solve = |unknown, within| {
            let occurs = self.occurs(unknown, within, work)?;
            Ok(if occurs { Move::Fail(Mismatch::Occurs { unknown, within }) } else { Move::Solve })
        };
        match (self.shape(left), self.shape(right)) {
            _ if self.find(left) == self.find(right) => Ok(Move::Delete),
            (Shape::Unknown(_), _) => solve(left, right),
            (_, Shape::Unknown(_)) => solve(right, left),
            (Shape::Formed(one, these), Shape::Formed(other, those))
                if one == other && these.len() == those.len() =>
            {
                Ok(Move::Decompose(these.iter().copied().zip(those.iter().copied()).collect()))
            }
            _ => Ok(Move::Fail(Mismatch::Clash(left, right))),
        }
    }

    fn occurs(&self, unknown: Type, within: Type, work: &mut Budget) -> Result<bool, Spent> {
        let unknown = self.find(unknown);
        let (mut pending, mut seen) = (vec![within], FxHashSet::default());
        while let Some(next) = pending.pop().map(|next| self.find(next)) {
            work.spend(1)?;
            match self.shape(next) {
                _ if next == unknown => return Ok(true),
                Shape::Formed(_, parts) if seen.insert(next) => pending.extend(parts.iter()),
                _ => {}
            }
        }
        Ok(false)
    }

    /// Links one type to the other, keeping whichever says more, and gives the one that was linked.
    fn link(&mut self, left: Type, right: Type) -> Option<Type> {
        let mut pair = [self.find(left), self.find(right)];
        pair.sort_by_key(|of| (matches!(self.shape(*of), Shape::Formed(..)), self.entries[of.0].rank));
        let [lesser, kept] = pair;
        (lesser != kept).then(|| {
            self.entries[lesser.0].link = Some(kept);
            let rank = self.entries[lesser.0].rank.saturating_add(1);
            self.entries[kept.0].rank = self.entries[kept.0].rank.max(rank);
            lesser
        })
    }
}
