//! Two explored processes as one numbered transition system, whose moves are strong or weak.

use rustc_hash::FxHashSet;

use crate::engine::{Budget, Explored, Spent};
use crate::lang::ccs::syntax::{Action, Term};
use crate::lang::ccs::system::Ccs;
use crate::shape::NodeKind;

pub type State = usize;
pub type Move = (Action, State);
/// A state of the first process, and one of the second.
pub type Pair = [State; 2];

pub struct Lts {
    /// The states of the first process, and then those of the second.
    pub terms: Vec<Term>,
    pub starts: Pair,
    /// Some of its steps were left out.
    pub is_cut: Vec<bool>,
    /// A move `a` is `τ* a τ*`, and a move `τ` is `τ*`.
    pub is_weak: bool,
    /// The single steps from each state, sorted.
    pub forwards: Vec<Vec<Move>>,
    backwards: Vec<Vec<Move>>,
}

impl Lts {
    pub fn new(graphs: &[Explored<Ccs>; 2], is_weak: bool) -> Self {
        let nodes = || graphs.iter().flat_map(|graph| &graph.nodes);
        let starts = [0, graphs[0].nodes.len()];
        let mut forwards = vec![Vec::new(); nodes().count()];
        let mut backwards = forwards.clone();
        for (graph, start) in graphs.iter().zip(starts) {
            for (from, step, to) in &graph.edges {
                forwards[start + from].push((step.site.action(), start + to));
                backwards[start + to].push((step.site.action(), start + from));
            }
        }
        forwards.iter_mut().chain(&mut backwards).for_each(|steps| steps.sort_unstable());
        let (terms, is_cut) = nodes().map(|&(term, kind)| (term, kind == NodeKind::Cut)).unzip();
        Lts { terms, starts, is_cut, is_weak, forwards, backwards }
    }

    /// Every move from some states, sorted.
    pub fn moves_from(&self, states: &[State], work: &mut Budget) -> Result<Vec<Move>, Spent> {
        self.moves(&self.forwards, states, work)
    }

    /// Every move into some states, as its action and its source, sorted.
    pub fn moves_into(&self, states: &[State], work: &mut Budget) -> Result<Vec<Move>, Spent> {
        self.moves(&self.backwards, states, work)
    }

    /// Where a state can be before anything is seen to happen.
    pub fn unobserved(&self, state: State, work: &mut Budget) -> Result<Vec<State>, Spent> {
        if self.is_weak { silent_closure(&self.forwards, vec![state], work) } else { Ok(vec![state]) }
    }

    fn moves(&self, steps: &[Vec<Move>], states: &[State], work: &mut Budget) -> Result<Vec<Move>, Spent> {
        if !self.is_weak {
            return single_steps(steps, states, work);
        }
        let before = silent_closure(steps, states.to_vec(), work)?;
        let mut moves: Vec<Move> = before.iter().map(|&state| (Action::Tau, state)).collect();
        for group in by_action(&single_steps(steps, &before, work)?).filter(|group| group[0].0 != Action::Tau)
        {
            let after = silent_closure(steps, states_of(group).collect(), work)?;
            moves.extend(after.into_iter().map(|state| (group[0].0, state)));
        }
        Ok(moves)
    }
}

fn single_steps(steps: &[Vec<Move>], states: &[State], work: &mut Budget) -> Result<Vec<Move>, Spent> {
    let mut moves: Vec<Move> = states.iter().flat_map(|&state| &steps[state]).copied().collect();
    work.spend((1 + states.len() + moves.len()) as u64)?;
    moves.sort_unstable();
    moves.dedup();
    Ok(moves)
}

fn silent_closure(
    steps: &[Vec<Move>],
    mut states: Vec<State>,
    work: &mut Budget,
) -> Result<Vec<State>, Spent> {
    let mut seen: FxHashSet<State> = states.iter().copied().collect();
    let mut next = 0;
    while let Some(&state) = states.get(next) {
        let silent = labelled(&steps[state], Action::Tau);
        work.spend(1 + silent.len() as u64 / 2)?;
        states.extend(states_of(silent).filter(|&target| seen.insert(target)));
        next += 1;
    }
    states.sort_unstable();
    Ok(states)
}

pub fn by_action(sorted: &[Move]) -> impl Iterator<Item = &[Move]> {
    sorted.chunk_by(|one, next| one.0 == next.0)
}

pub fn labelled(sorted: &[Move], action: Action) -> &[Move] {
    &sorted[sorted.partition_point(|made| made.0 < action)..sorted.partition_point(|made| made.0 <= action)]
}

pub fn states_of(moves: &[Move]) -> impl Iterator<Item = State> + Clone {
    moves.iter().map(|&(_, state)| state)
}

/// The pair in which the challenger, who is side 0 or 1, has one state and the defender the other.
pub fn pair(challenger: usize, own: State, other: State) -> Pair {
    if challenger == 0 { [own, other] } else { [other, own] }
}
