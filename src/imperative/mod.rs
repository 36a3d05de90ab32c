//! What the languages with commands share: their syntax, parser, printer and small steps, the derivations
//! of their runs, and the parts of a verifier.

mod abbreviations;
mod axiom;
mod command;
mod configuration;
mod dialect;
mod ending;
mod fault;
pub mod mistakes;
mod multi_step;
mod nesting;
mod obligation;
mod outcomes;
pub mod print;
mod program;
mod read;
pub mod repeats;
pub mod rules;
mod runner;
mod scheduled;
mod small_step;
mod starts;
mod step_tree;
#[cfg(test)]
mod tests;
mod tree;
mod verdict;

pub use abbreviations::Abbreviations;
pub use axiom::Axiom;
pub use command::{Command, Head, Kind, Place};
pub use configuration::{BOTTOM, Configuration, blocking_variable, finished, unbound, variables_over_time};
pub use dialect::Dialect;
pub use ending::{EVALUATE_FUEL, Outcome, beginning, derived, ending, listed, small_step_tree, work_for};
pub use fault::{Fault, quoted, quoted_state, run_from, shown};
use multi_step::multi_step;
pub use nesting::Token;
pub use obligation::{Obligation, decide_all, standing, undecided};
pub use print::Inline;
pub use program::{Claim, Program};
pub(crate) use read::reads_commands;
pub use read::{CommandRule, Sign, Tokens, surroundings};
pub use runner::{Runner, Site};
pub use scheduled::Scheduled;
pub use small_step::{Obstacle, Spot, active, advance, threads};
pub use starts::{SEARCH, completed, small_states};
pub use tree::{LOWERED, Piece, Tree, in_digits};
pub use verdict::{MOST_EXPLAINED, Owner, Refutation, headline, needs, unrefuted};
