//! The models P, S and C, and the least approximant that gives a program its meaning.
//!
//! The three differ in one thing. In S an argument is a function of the state, and is read where it is
//! used. In P, and in C at the types of PPCF, it is a value, read in the state of the application.

use rustc_hash::FxHashSet;

use super::equations::approximant;
use super::ppcf::Ppcf;
use crate::calculus::Term;
use crate::engine::Budget;
use crate::formula::State;
use crate::procedural::{Outcome, Typing};
use crate::source::choices;

choices! { pub enum Model {
    Operational = "operational" "Transitions",
    P = "P" "Model P",
    S = "S" "Model S",
    C = "C" "Model C",
} }

/// Which applications take their argument as a value.
pub enum Reading {
    Never,
    Always,
    /// Those at these positions.
    At(FxHashSet<u32>),
}

impl Reading {
    /// That of model C: wherever the function has a type of PPCF.
    pub fn by_types(typing: &Typing) -> Self {
        let mut ppcf = Ppcf::new(&typing.types);
        // A function comes just after its application.
        let functions =
            typing.nodes.iter().filter(|node| node.part.position() > 0 && ppcf.has(node.assigned));
        Reading::At(functions.map(|node| node.part.position() - 1).collect())
    }
}

/// The meaning of a program when every recursion is cut off at one depth.
pub struct Approximant {
    pub outcome: Outcome,
    /// The deepest that any recursion went, and whether one was cut off.
    pub depth: u64,
    pub was_cut: bool,
    /// The globals in the first states that snapback threw away.
    pub discarded: Vec<State>,
}

/// The meaning of a program, with the least `k` that gives it. `fuel` is for each approximant.
pub fn meaning(term: &Term, reading: &Reading, globals: &State, fuel: u64, work: &mut Budget) -> Approximant {
    let mut steps = 0;
    let mut at = |cut_off| {
        let mut found = approximant(term, reading, globals, cut_off, fuel, work);
        steps += found.outcome.steps;
        found.outcome.steps = steps;
        found
    };
    let is_short = |found: &Approximant| found.was_cut && found.outcome.result == Ok(None);
    let (mut enough, mut lowest, mut best) = (0, 0, at(0));
    while is_short(&best) {
        (lowest, enough) = (enough + 1, (2 * enough).max(1));
        best = at(enough);
    }
    // Only a parallel conditional can do with less than the depth that was reached, so that is tried first.
    let mut tried = best.depth.saturating_sub(1);
    while matches!(best.outcome.result, Ok(Some(_))) && lowest < best.depth {
        match at(tried) {
            found if found.outcome.result == Ok(None) => lowest = tried + 1,
            found => best = found,
        }
        tried = lowest.midpoint(best.depth.saturating_sub(1));
    }
    best
}
