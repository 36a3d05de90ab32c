//! Trace equivalence, by following the set of states that each side can be in. The search is breadth first
//! and takes labels in order, so the first trace that it finds is the shortest and the least.

use rustc_hash::FxHashSet;

use super::lts::{Lts, State, by_action, labelled, states_of};
use crate::engine::{Budget, Spent};
use crate::lang::ccs::syntax::{Action, Store};

/// Where each side can be.
pub type Sets = [Vec<State>; 2];

/// The start, and then each action of a trace with where it leads. At the end one side is nowhere.
pub type Parting = Vec<(Option<Action>, Sets)>;

pub fn parting(lts: &Lts, store: &Store, work: &mut Budget) -> Result<Option<Parting>, Spent> {
    let start = [lts.unobserved(lts.starts[0], work)?, lts.unobserved(lts.starts[1], work)?];
    let mut seen = FxHashSet::from_iter([start.clone()]);
    let mut found: Vec<(Option<(usize, Action)>, Sets)> = vec![(None, start)];
    let mut next = 0;
    while let Some((_, sets)) = found.get(next) {
        if sets.iter().flatten().any(|&state| lts.is_cut[state]) {
            return Err(Spent::Size("the graph"));
        }
        let moves = [lts.moves_from(&sets[0], work)?, lts.moves_from(&sets[1], work)?];
        let offered = moves.iter().flat_map(|moves| by_action(moves)).map(|group| group[0].0);
        let mut actions: Vec<Action> =
            offered.filter(|&action| !(lts.is_weak && action == Action::Tau)).collect();
        actions.sort_by_cached_key(|&action| store.label(action));
        actions.dedup();
        for action in actions {
            let sets: Sets = moves.each_ref().map(|moves| states_of(labelled(moves, action)).collect());
            work.spend(40 + 2 * (sets[0].len() + sets[1].len()) as u64)?;
            let has_parted = sets.iter().any(Vec::is_empty);
            if seen.insert(sets.clone()) {
                found.push((Some((next, action)), sets));
            }
            if has_parted {
                let back =
                    std::iter::successors(found.last(), |(from, _)| from.map(|(before, _)| &found[before]));
                let mut trace: Parting =
                    back.map(|(from, sets)| (from.map(|(_, action)| action), sets.clone())).collect();
                trace.reverse();
                return Ok(Some(trace));
            }
        }
        next += 1;
    }
    Ok(None)
}
