//! Turns shapes into something to look at.

pub mod text;
