//! System F.

mod errors;
mod properties;
