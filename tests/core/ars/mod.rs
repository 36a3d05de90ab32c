//! Abstract reduction systems, and through them the engine's properties of graphs.

mod errors;
mod properties;
