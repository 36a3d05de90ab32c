//! The algebra of relations on the objects `0..n` (Stump 9.1.1). A relation is its sorted list of pairs,
//! so that a large, sparse one costs only what it holds.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::engine::{Budget, Spent};

pub type Pair = (usize, usize);
type Computed = Result<Relation, Spent>;

const MOST_PAIRS: usize = 2_000_000;

#[derive(Clone, Default)]
pub struct Relation(Rc<[Pair]>);

impl Relation {
    pub fn new(mut pairs: Vec<Pair>, work: &mut Budget) -> Computed {
        work.spend(4 * pairs.len() as u64)?;
        pairs.sort();
        pairs.dedup();
        Ok(Relation(pairs.into()))
    }

    pub fn identity(objects: usize, work: &mut Budget) -> Computed {
        Relation::new((0..objects).map(|x| (x, x)).collect(), work)
    }

    pub fn pairs(&self) -> &[Pair] {
        &self.0
    }

    /// In object order.
    pub fn successors(&self, x: usize) -> impl Iterator<Item = usize> {
        let first = self.0.partition_point(|&(from, _)| from < x);
        self.0[first..].iter().take_while(move |&&(from, _)| from == x).map(|&(_, to)| to)
    }

    pub fn union(relations: &[Relation], work: &mut Budget) -> Computed {
        if let [only] = relations {
            return Ok(only.clone());
        }
        work.spend(relations.iter().map(|relation| 4 * relation.0.len() as u64).sum())?;
        Relation::new(relations.iter().flat_map(Relation::pairs).copied().collect(), work)
    }

    pub fn inverse(&self, work: &mut Budget) -> Computed {
        Relation::new(self.0.iter().map(|&(x, y)| (y, x)).collect(), work)
    }

    pub fn reflexive(self, objects: usize, work: &mut Budget) -> Computed {
        Relation::union(&[self, Relation::identity(objects, work)?], work)
    }

    /// A step of this relation, and then a step of the other.
    pub fn then(&self, other: &Relation, work: &mut Budget) -> Computed {
        self.continued(other, false, work)
    }

    pub fn transitive(&self, work: &mut Budget) -> Computed {
        Relation::union(&[self.clone(), self.continued(self, true, work)?], work)
    }

    /// The power whose exponent has these decimal digits, by `r^(10k + d) = (r^k)^10 · r^d`.
    pub fn power(&self, digits: &str, objects: usize, work: &mut Budget) -> Computed {
        let mut power = Relation::identity(objects, work)?;
        for digit in digits.bytes() {
            let twice = power.then(&power, work)?;
            let five_times = twice.then(&twice, work)?.then(&power, work)?;
            power = five_times.then(&five_times, work)?;
            for _ in b'0'..digit {
                power = power.then(self, work)?;
            }
        }
        Ok(power)
    }

    /// A step of this relation, and then one step of the other, or with `repeat` one or more.
    fn continued(&self, other: &Relation, repeat: bool, work: &mut Budget) -> Computed {
        let mut pairs = Vec::new();
        for row in self.0.chunk_by(|one, next| one.0 == next.0) {
            let mut reached = FxHashSet::default();
            let mut pending: Vec<usize> = row.iter().map(|&(_, y)| y).collect();
            while let Some(y) = pending.pop() {
                work.spend(4)?;
                for z in other.successors(y) {
                    work.spend(1)?;
                    if reached.insert(z) {
                        pairs.push((row[0].0, z));
                        pending.extend(repeat.then_some(z));
                    }
                }
            }
            if pairs.len() > MOST_PAIRS {
                return Err(Spent::Size("the relation"));
            }
        }
        Relation::new(pairs, work)
    }
}
