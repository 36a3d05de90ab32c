//! Turns shapes into something to look at.

pub mod figure;
pub mod layout;
pub mod text;
