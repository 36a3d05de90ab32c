//! System Fω.

mod errors;
pub mod generate;
mod limits;
mod properties;

use serde_json::Value;

pub const STRATEGIES: &[&str] =
    &["normal-order", "applicative", "head", "call-by-name", "call-by-value", "right-to-left"];

pub fn ask(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    crate::support::ask(verb, program, &[&[("lang", "fomega")], options].concat())
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not text"))
}

/// Whether two types are related `by` alpha or beta.
pub fn types_agree(by: &str, one: &Value, other: &Value) -> bool {
    let pair = format!("type {}\n===\ntype {}", text(one), text(other));
    one == other || ask("compare", &pair, &[("by", by)])["status"] == "equivalent"
}
