//! Turns shapes into something to look at.

pub mod layout;
pub mod text;
