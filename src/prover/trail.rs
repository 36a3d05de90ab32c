//! The bookkeeping of a conflict-driven search: what has been assumed, what followed and why, and the
//! combinations that are known to fail.

use rustc_hash::{FxHashMap, FxHashSet};

use super::store::Prop;

/// Formulas, all on the trail, that cannot hold together.
pub type Conflict = Vec<Prop>;

#[derive(Clone)]
struct Entry {
    prop: Prop,
    /// How many guesses are in force.
    depth: usize,
    /// The earlier entries that imply this one.
    reason: Vec<Prop>,
}

#[derive(Clone, Default)]
pub struct Trail {
    entries: Vec<Entry>,
    positions: FxHashMap<Prop, usize>,
    depth: usize,
    /// Learned conflicts. Each is watched at its first two members, and matters only once one holds.
    learned: Vec<Conflict>,
    watchers: FxHashMap<Prop, Vec<usize>>,
    /// How many entries have been shown to their watchers.
    shown: usize,
    /// The last conflict in which each formula had a part.
    last_blamed: FxHashMap<Prop, usize>,
}

impl Trail {
    pub fn position(&self, prop: Prop) -> Option<usize> {
        self.positions.get(&prop).copied()
    }

    pub fn holds(&self, prop: Prop) -> bool {
        self.positions.contains_key(&prop)
    }

    pub fn last_blamed(&self, prop: Prop) -> usize {
        self.last_blamed.get(&prop).copied().unwrap_or(0)
    }

    pub fn guess(&mut self, prop: Prop) {
        self.depth += 1;
        self.push(prop, Vec::new());
    }

    pub fn imply(&mut self, prop: Prop, reason: &[Prop]) -> Result<(), Conflict> {
        if self.holds(!prop) {
            return Err([reason, &[!prop]].concat());
        }
        if !self.holds(prop) {
            self.push(prop, reason.to_vec());
        }
        Ok(())
    }

    fn push(&mut self, prop: Prop, reason: Vec<Prop>) {
        self.positions.insert(prop, self.entries.len());
        self.entries.push(Entry { prop, depth: self.depth, reason });
    }

    /// Takes back all guesses but the first `depth`, and what followed from them.
    pub fn retreat(&mut self, depth: usize) {
        while let Some(entry) = self.entries.pop_if(|entry| entry.depth > depth) {
            self.positions.remove(&entry.prop);
        }
        self.depth = depth;
        self.shown = self.shown.min(self.entries.len());
    }

    /// Where all but one member of a learned conflict hold, denies the last. Counts its work in `visits`.
    pub fn propagate(&mut self, visits: &mut u64) -> Result<(), Conflict> {
        while let Some(&Entry { prop, .. }) = self.entries.get(self.shown) {
            self.shown += 1;
            let mut watchers = self.watchers.remove(&prop).unwrap_or_default();
            let mut outcome = Ok(());
            *visits += watchers.len() as u64;
            watchers.retain(|&index| {
                let members = &mut self.learned[index];
                if members[0] == prop {
                    members.swap(0, 1);
                }
                if outcome.is_err() || self.positions.contains_key(&!members[0]) {
                    return true;
                }
                if let Some(at) = (2..members.len()).find(|&at| !self.positions.contains_key(&members[at])) {
                    members.swap(1, at);
                    self.watchers.entry(members[1]).or_default().push(index);
                    return false;
                }
                let members = members.clone();
                outcome = self.imply(!members[0], &members[1..]);
                true
            });
            if !watchers.is_empty() {
                self.watchers.insert(prop, watchers);
            }
            outcome?;
        }
        Ok(())
    }

    /// Traces a conflict back until just one member depends on its latest guess, retreats to where the
    /// others hold, and denies that one. False if the conflict depends on no guess.
    pub fn learn(&mut self, conflict: &[Prop]) -> bool {
        let stamp = self.learned.len() + 1;
        let mut seen = FxHashSet::default();
        let mut members = std::collections::BinaryHeap::new();
        let mut causes = conflict;
        let (latest, depth) = loop {
            for &cause in causes.iter().filter(|cause| seen.insert(**cause)) {
                self.last_blamed.insert(cause, stamp);
                members.extend(self.position(cause).filter(|&at| self.entries[at].depth > 0));
            }
            let Some(latest) = members.pop().map(|at| &self.entries[at]) else { return false };
            let depth = members.peek().map_or(0, |&at| self.entries[at].depth);
            if depth < latest.depth {
                break (latest.prop, depth);
            }
            causes = &latest.reason;
        };
        let others: Vec<Prop> =
            members.into_sorted_vec().iter().rev().map(|&at| self.entries[at].prop).collect();
        if let Some(&second) = others.first() {
            for watched in [latest, second] {
                self.watchers.entry(watched).or_default().push(self.learned.len());
            }
        }
        self.learned.push([&[latest], &others[..]].concat());
        self.retreat(depth);
        self.push(!latest, others);
        true
    }
}
