//! Stepping, tracing and exploring, for any [`System`]: a kind of term with named steps.

mod budget;
mod drawing;
mod exercise;
mod explore;
mod multi_step;
mod properties;
mod reduction;
mod run;
mod schedule;
mod stepper;
mod system;
mod trace;
mod verbs;

pub use budget::{Budget, Progress, Spent};
pub use drawing::{Exploration, Unfolding};
pub use exercise::{Exercise, Spellings};
pub use explore::Explored;
pub use multi_step::{MultiStep, multi_step};
pub use properties::{Properties, Property};
pub use reduction::{Reduction, reduction, reduction_within};
pub use run::{End, Moment, Run, given_path, step_from};
pub use schedule::Schedule;
pub use stepper::{Stepper, Window, row};
pub use system::{Halt, Highlights, Step, System};
pub use trace::{trace, traced};
pub use verbs::{concluded, ended, explore, step, stepped};
