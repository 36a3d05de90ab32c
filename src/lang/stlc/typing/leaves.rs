//! Solves inequalities between unknowns and base types. The declared order need not be a lattice, and then
//! the problem is NP-complete; so this narrows each unknown's candidates, and guesses when that stalls.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::engine::{Budget, Spent};
use crate::lang::stlc::subtyping::Subtypes;
use crate::types::Type;

struct Search {
    /// For each base type, those at or above it.
    above: Vec<FixedBitSet>,
    inequalities: Vec<[usize; 2]>,
    /// For each leaf, the base types that it may still be, and the inequalities that it is in.
    candidates: Vec<FixedBitSet>,
    mentions: Vec<Vec<usize>>,
    /// The candidates before each narrowing, to undo it.
    trail: Vec<(usize, FixedBitSet)>,
    /// The inequalities to look at again.
    pending: Vec<usize>,
}

/// A base type for each leaf, if there is a way. Any leaf that is not among the `bases` is an unknown.
pub fn search(
    inequalities: &[[Type; 2]],
    bases: &[Type],
    subtypes: &Subtypes,
    work: &mut Budget,
) -> Result<Option<FxHashMap<Type, Type>>, Spent> {
    // The base types are the first leaves, each its own only candidate.
    let mut numbers: FxHashMap<Type, usize> = bases.iter().copied().zip(0..).collect();
    let mut number = |leaf| {
        let next = numbers.len();
        *numbers.entry(leaf).or_insert(next)
    };
    let inequalities: Vec<[usize; 2]> = inequalities.iter().map(|pair| pair.map(&mut number)).collect();
    work.spend(numbers.len() as u64 * (8 + bases.len() as u64 / 8))?;
    let mut above = Vec::new();
    for &base in bases {
        let uppers = subtypes.above(base, work)?;
        above.push(set_of(bases.len(), &mut uppers.iter().chain([&base]).map(|upper| numbers[upper])));
    }
    let mut mentions = vec![Vec::new(); numbers.len()];
    for (index, pair) in inequalities.iter().enumerate() {
        pair.iter().for_each(|&leaf| mentions[leaf].push(index));
    }
    let range = |leaf| if leaf < bases.len() { leaf..leaf + 1 } else { 0..bases.len() };
    let candidates = (0..numbers.len()).map(|leaf| set_of(bases.len(), &mut range(leaf))).collect();
    let pending = (0..inequalities.len()).collect();
    let mut search = Search { above, inequalities, candidates, mentions, trail: Vec::new(), pending };
    Ok(search.run(work)?.then(|| {
        let chosen = |leaf: usize| bases[search.candidates[leaf].minimum().unwrap_or_default()];
        numbers.into_iter().map(|(leaf, number)| (leaf, chosen(number))).collect()
    }))
}

fn set_of(capacity: usize, members: &mut dyn Iterator<Item = usize>) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(capacity);
    set.extend(members);
    set
}

impl Search {
    fn run(&mut self, work: &mut Budget) -> Result<bool, Spent> {
        // Each guess: a leaf, the base type tried for it, and the length of the trail before.
        let mut guesses: Vec<(usize, usize, usize)> = Vec::new();
        let mut leaf = 0;
        loop {
            let (base, is_taken);
            if self.propagate(work)? {
                let open =
                    (leaf..self.candidates.len()).find(|&leaf| self.candidates[leaf].count_ones(..) > 1);
                let Some(open) = open else { return Ok(true) };
                work.spend((open - leaf) as u64)?;
                (leaf, base, is_taken) = (open, self.candidates[open].minimum().unwrap_or_default(), true);
                guesses.push((leaf, base, self.trail.len()));
            } else {
                let Some((guessed, tried, length)) = guesses.pop() else { return Ok(false) };
                for (narrowed, earlier) in self.trail.drain(length..).rev() {
                    self.candidates[narrowed] = earlier;
                }
                (leaf, base, is_taken) = (guessed, tried, false);
            }
            self.keep(leaf, &|candidate| (candidate == base) == is_taken);
        }
    }

    /// Drops every candidate that has no partner across some inequality. False if a leaf is left with none.
    fn propagate(&mut self, work: &mut Budget) -> Result<bool, Spent> {
        while let Some(index) = self.pending.pop() {
            let [lower, upper] = self.inequalities[index];
            let mut reached = FixedBitSet::with_capacity(self.above.len());
            let mut supported = reached.clone();
            for base in self.candidates[lower].ones() {
                work.spend(4 + self.above.len() as u64 / 16)?;
                reached.union_with(&self.above[base]);
                supported.set(base, !self.above[base].is_disjoint(&self.candidates[upper]));
            }
            if supported.is_clear() {
                self.pending.clear();
                return Ok(false);
            }
            self.keep(lower, &|base| supported[base]);
            self.keep(upper, &|base| reached[base]);
        }
        Ok(true)
    }

    fn keep(&mut self, leaf: usize, keeps: &dyn Fn(usize) -> bool) {
        let kept = set_of(self.above.len(), &mut self.candidates[leaf].ones().filter(|&base| keeps(base)));
        if kept != self.candidates[leaf] {
            self.trail.push((leaf, std::mem::replace(&mut self.candidates[leaf], kept)));
            self.pending.extend(&self.mentions[leaf]);
        }
    }
}
