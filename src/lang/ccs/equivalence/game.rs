//! Simulation and bisimilarity (Stump 8.6.2, 8.6.3) as a game: one side moves, and the other must reply with
//! the same action. Two states are related if the defender can reply for ever.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lts::{Lts, Pair, State, labelled, pair, states_of};
use crate::engine::{Budget, Spent};

/// A solved game.
pub enum Game {
    /// Either side may challenge. The block of each state after each round, from round 0 on.
    Bisimulation(Vec<Vec<u32>>),
    /// Only the first side challenges. The pairs that it wins, with the rounds that it needs.
    Simulation(FxHashMap<Pair, usize>),
}

impl Game {
    /// Splits blocks by the blocks that their states can move to, until nothing changes or the starts part.
    pub fn bisimulation(lts: &Lts, work: &mut Budget) -> Result<Game, Spent> {
        let size = lts.terms.len();
        let (mut rounds, mut blocks) = (vec![vec![0; size]], vec![Vec::from_iter(0..size)]);
        loop {
            work.spend(4 * size as u64)?;
            let mut signatures = vec![Vec::new(); size];
            for (block, members) in blocks.iter().enumerate() {
                for (action, source) in lts.moves_into(members, work)? {
                    signatures[source].push((action, block as u32));
                }
            }
            // Each round's signatures refine the last's, so equal signatures mean equal blocks before too.
            let (mut numbers, mut finer) = (FxHashMap::default(), Vec::new());
            let number = |(state, signature)| {
                let block = *numbers.entry(signature).or_insert(finer.len());
                finer.resize(finer.len().max(block + 1), Vec::new());
                finer[block].push(state);
                block as u32
            };
            let round: Vec<u32> = signatures.into_iter().enumerate().map(number).collect();
            let is_settled = finer.len() == blocks.len() || round[lts.starts[0]] != round[lts.starts[1]];
            rounds.push(round);
            if is_settled {
                return Ok(Game::Bisimulation(rounds));
            }
            blocks = finer;
        }
    }

    /// Lists the pairs that play can reach, and then works back from the challenges that have no reply.
    pub fn simulation(lts: &Lts, work: &mut Budget) -> Result<Game, Spent> {
        // Each challenge, with the pair that it is made in and the replies that are not yet known to lose.
        let mut challenges: Vec<(Pair, usize)> = Vec::new();
        let mut replied_to: FxHashMap<Pair, Vec<u32>> = FxHashMap::from_iter([(lts.starts, Vec::new())]);
        let (mut pending, mut won) = (vec![lts.starts], VecDeque::new());
        while let Some(position @ [p, q]) = pending.pop() {
            work.spend(16 + lts.forwards[p].len() as u64)?;
            if lts.forwards[p].iter().any(|&(action, _)| labelled(&lts.forwards[q], action).is_empty()) {
                won.push_back((position, 1));
                continue;
            }
            for &(action, target) in &lts.forwards[p] {
                let replies = labelled(&lts.forwards[q], action);
                work.spend(4 + 2 * replies.len() as u64)?;
                for next in states_of(replies).map(|reply| [target, reply]) {
                    let waiting = replied_to.entry(next).or_insert_with(|| {
                        pending.push(next);
                        Vec::new()
                    });
                    waiting.push(challenges.len() as u32);
                }
                challenges.push((position, replies.len()));
            }
        }
        let mut needed = FxHashMap::default();
        while let Some((position, rounds)) = won.pop_front() {
            needed.entry(position).or_insert(rounds);
            for challenge in replied_to.remove(&position).unwrap_or_default() {
                let (before, replies) = &mut challenges[challenge as usize];
                *replies -= 1;
                won.extend((*replies == 0).then_some((*before, rounds + 1)));
            }
        }
        Ok(Game::Simulation(needed))
    }

    /// The sides that may challenge.
    pub fn challengers(&self) -> std::ops::Range<usize> {
        0..if matches!(self, Game::Simulation(_)) { 1 } else { 2 }
    }

    /// The rounds in which the challenger wins from a pair, if it does.
    pub fn rounds(&self, position @ [p, q]: Pair) -> Option<usize> {
        match self {
            Game::Simulation(needed) => needed.get(&position).copied(),
            Game::Bisimulation(rounds) => Some(rounds.partition_point(|blocks| blocks[p] == blocks[q]))
                .filter(|&round| round < rounds.len()),
        }
    }

    /// A small relation that holds the starts and a reply to every step. The starts must be related.
    pub fn relation(&self, lts: &Lts, work: &mut Budget) -> Result<Vec<Pair>, Spent> {
        let (mut pairs, mut known) = (vec![lts.starts], FxHashSet::from_iter([lts.starts]));
        let mut next = 0;
        while let Some(&position) = pairs.get(next) {
            next += 1;
            for side in self.challengers() {
                let moves = lts.moves_from(&[position[1 - side]], work)?;
                for &(action, target) in &lts.forwards[position[side]] {
                    let replies = labelled(&moves, action);
                    work.spend(1 + replies.len() as u64)?;
                    let mut outcomes = states_of(replies).map(|reply| pair(side, target, reply));
                    if !outcomes.clone().any(|outcome| known.contains(&outcome))
                        && let Some(outcome) = outcomes.find(|&outcome| self.rounds(outcome).is_none())
                    {
                        known.insert(outcome);
                        pairs.push(outcome);
                    }
                }
            }
        }
        Ok(pairs)
    }

    /// A colour for each state, such that states of one colour on different sides are related.
    pub fn colours(&self, lts: &Lts, relation: &[Pair]) -> Vec<Option<usize>> {
        let mut colours = vec![None; lts.terms.len()];
        let mut numbers = FxHashMap::default();
        for &[p, q] in relation {
            let class: State = match self {
                Game::Bisimulation(rounds) => rounds[rounds.len() - 1][q] as usize,
                Game::Simulation(_) => q,
            };
            let fresh = numbers.len();
            let colour = *numbers.entry(class).or_insert(fresh);
            colours[p].get_or_insert(colour);
            colours[q].get_or_insert(colour);
        }
        colours
    }
}
