//! Simple type theory.

mod errors;
mod limits;
mod properties;

use serde_json::Value;

fn ask(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    crate::support::ask(verb, program, &[&[("lang", "stlc")], options].concat())
}
