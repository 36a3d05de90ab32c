//! The language `state`.

mod errors;
mod limits;
mod programs;
mod properties;

use serde_json::Value;

use crate::support;

fn ask(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    support::ask(verb, program, &[&[("lang", "state")], options].concat())
}
