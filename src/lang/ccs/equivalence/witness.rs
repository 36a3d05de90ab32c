//! The challenger's winning strategy as a Hennessy-Milner formula, true of the first state and false of the
//! second. It has the least depth possible, and a part is kept only if some reply needs it.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::game::Game;
use super::lts::{Lts, Pair, State, labelled, pair, states_of};
use crate::engine::{Budget, Spent};
use crate::lang::ccs::syntax::{Action, Store};
use crate::shape::{Role, Writer};

/// `<a>(F and …)` if the first side challenges, and `[a](F or …)` if the second does.
struct Modal {
    side: usize,
    action: Action,
    parts: Vec<usize>,
    holds: FixedBitSet,
}

/// The last formula is the whole.
pub struct Witness {
    formulas: Vec<Modal>,
}

/// A move, and all the replies to it.
pub struct Challenge {
    pub side: usize,
    pub action: Action,
    pub target: State,
    pub replies: Vec<State>,
}

impl Witness {
    pub fn new(lts: &Lts, game: &Game, work: &mut Budget) -> Result<Witness, Spent> {
        let mut witness = Witness { formulas: Vec::new() };
        let mut known: FxHashMap<Pair, usize> = FxHashMap::default();
        let mut open = vec![(lts.starts, best_challenge(lts, game, lts.starts, work)?, Vec::new())];
        while let Some((position, challenge, mut parts)) = open.pop() {
            work.spend((challenge.replies.len() * (parts.len() + 1)) as u64)?;
            let Some(reply) = witness.unbeaten(&challenge, &parts) else {
                known.insert(position, witness.add(lts, &challenge, parts, work)?);
                continue;
            };
            let next = pair(challenge.side, challenge.target, reply);
            parts.extend(known.get(&next));
            open.push((position, challenge, parts));
            if !known.contains_key(&next) {
                open.push((next, best_challenge(lts, game, next, work)?, Vec::new()));
            }
        }
        Ok(witness)
    }

    pub fn whole(&self) -> usize {
        self.formulas.len() - 1
    }

    /// Whether a formula comes out at a state as it should for the other side than `side`.
    fn beats(&self, formula: usize, side: usize, state: State) -> bool {
        self.formulas[formula].holds[state] == (side == 1)
    }

    fn unbeaten(&self, challenge: &Challenge, parts: &[usize]) -> Option<State> {
        let is_beaten = |reply| parts.iter().any(|&part| self.beats(part, challenge.side, reply));
        challenge.replies.iter().copied().find(|&reply| !is_beaten(reply))
    }

    fn add(
        &mut self,
        lts: &Lts,
        challenge: &Challenge,
        mut parts: Vec<usize>,
        work: &mut Budget,
    ) -> Result<usize, Spent> {
        let &Challenge { side, action, .. } = challenge;
        for index in (0..parts.len()).rev() {
            work.spend((challenge.replies.len() * parts.len()) as u64)?;
            let part = parts.remove(index);
            if self.unbeaten(challenge, &parts).is_some() {
                parts.insert(index, part);
            }
        }
        work.spend((lts.terms.len() * (parts.len() + 1)) as u64)?;
        let is_safe = |&state: &State| !parts.iter().any(|&part| self.beats(part, side, state));
        let safe: Vec<State> = (0..lts.terms.len()).filter(is_safe).collect();
        let mut holds = FixedBitSet::with_capacity(lts.terms.len());
        holds.extend(states_of(labelled(&lts.moves_into(&safe, work)?, action)));
        if side == 1 {
            holds.toggle_range(..);
        }
        self.formulas.push(Modal { side, action, parts, holds });
        Ok(self.whole())
    }

    /// The move that a formula calls for at a pair that it separates, and the formula for after each reply.
    pub fn play(
        &self,
        lts: &Lts,
        formula: usize,
        position: Pair,
        work: &mut Budget,
    ) -> Option<(Challenge, Vec<usize>)> {
        let &Modal { side, action, ref parts, .. } = &self.formulas[formula];
        let mut targets = |state| {
            let moves = lts.moves_from(&[state], work).ok()?;
            Some(states_of(labelled(&moves, action)).collect::<Vec<_>>())
        };
        let beater = |state| parts.iter().copied().find(|&part| self.beats(part, side, state));
        let target = targets(position[side])?.into_iter().find(|&target| beater(target).is_none())?;
        let replies = targets(position[1 - side])?;
        let onward = replies.iter().map(|&reply| beater(reply)).collect::<Option<_>>()?;
        Some((Challenge { side, action, target, replies }, onward))
    }

    pub fn print(&self, formula: usize, store: &Store, is_weak: bool, out: &mut Writer) {
        enum Task {
            Formula(usize),
            Connective(&'static str),
            Close,
        }
        let mut tasks = vec![Task::Formula(formula)];
        while let Some(task) = tasks.pop().filter(|_| !out.is_full()) {
            match task {
                Task::Close => out.push(")"),
                Task::Connective(word) => out.push_as(Role::Keyword, word),
                Task::Formula(formula) => {
                    let Modal { side, action, parts, .. } = &self.formulas[formula];
                    let [open, close, unit, connective] =
                        [["<", ">", "tt", " and "], ["[", "]", "ff", " or "]][*side];
                    let times = 1 + usize::from(is_weak);
                    out.push(&open.repeat(times));
                    store.print_action(*action, out);
                    out.push(&close.repeat(times));
                    let Some((&first, rest)) = parts.split_first() else {
                        out.push_as(Role::Keyword, unit);
                        continue;
                    };
                    if !rest.is_empty() {
                        out.push("(");
                        tasks.push(Task::Close);
                    }
                    tasks.extend(
                        rest.iter()
                            .rev()
                            .flat_map(|&part| [Task::Formula(part), Task::Connective(connective)]),
                    );
                    tasks.push(Task::Formula(first));
                }
            }
        }
    }
}

/// Of the moves that win soonest, the one whose replies take the fewest rounds to beat in all.
fn best_challenge(lts: &Lts, game: &Game, position: Pair, work: &mut Budget) -> Result<Challenge, Spent> {
    let rounds = game.rounds(position).unwrap_or_default();
    let moves = [lts.moves_from(&[position[0]], work)?, lts.moves_from(&[position[1]], work)?];
    let mut best: Option<(usize, Challenge)> = None;
    for side in game.challengers() {
        for &(action, target) in &moves[side] {
            let replies = states_of(labelled(&moves[1 - side], action));
            work.spend(1 + replies.size_hint().0 as u64)?;
            let left = |reply| game.rounds(pair(side, target, reply)).filter(|&left| left < rounds);
            if let Some(cost) = replies.clone().map(left).sum::<Option<usize>>()
                && best.as_ref().is_none_or(|(least, _)| cost < *least)
            {
                // The longest-lasting reply comes first, as its formula may beat the others too.
                let mut replies: Vec<State> = replies.collect();
                replies.sort_by_key(|&reply| std::cmp::Reverse(left(reply)));
                best = Some((cost, Challenge { side, action, target, replies }));
            }
        }
    }
    best.map(|(_, challenge)| challenge).ok_or(Spent::Work)
}
