//! The language `while`, held to a model that shares no code with it.

mod analyses;
mod checker;
pub mod generate;
mod hoare;
mod limits;
mod messages;
mod model;
mod runs;

use serde_json::Value;

/// Asks about a program, and has the answer printed in ASCII.
fn ask(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    crate::support::ask(verb, program, &[&[("lang", "while"), ("ascii", "on")], options].concat())
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not a string"))
}
