//! CCS, against a direct reading of its rules and against its laws.

mod errors;
mod limits;
mod model;
mod properties;
