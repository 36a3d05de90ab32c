//! The fast route to the end of a run: call by name on closures, with stacks of its own.
//!
//! An argument is the address of its code with the environment that it was written in, and it is run anew
//! at each use. A call in tail position takes no stack, so a loop holds steady in memory.

mod compile;
mod memory;
mod parallel;
mod thread;

pub use compile::Code;
