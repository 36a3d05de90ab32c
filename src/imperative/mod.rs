//! What the languages with commands share: configurations, their derivations, and the parts of a verifier.

mod configuration;
mod fault;
mod multi_step;
mod obligation;
mod starts;
mod tree;

pub use configuration::{BOTTOM, Configuration, blocking_variable, finished, history, unbound};
pub use fault::{Fault, quoted, quoted_state, run_from, shown};
pub use multi_step::{STEPS_TO, SmallSteps, multi_step};
pub use obligation::{Obligation, decide_all, standing, undecided};
pub use starts::{SEARCH, completed, small_states};
pub use tree::{Commands, LOWERED, Piece, Tree, in_digits};
