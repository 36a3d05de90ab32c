//! Simple type theory.

mod errors;
mod limits;
mod logic;
mod properties;
mod systems;
mod unification;

use proptest::prelude::*;
use serde_json::Value;

fn ask(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    crate::support::ask(verb, program, &[&[("lang", "stlc")], options].concat())
}

/// Random types with these leaves, each arrow in parentheses.
fn types(leaves: &'static [&'static str], depth: u32) -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(leaves).prop_map(String::from);
    leaf.prop_recursive(depth, 12, 2, |part| {
        (part.clone(), part).prop_map(|(from, to)| format!("({from} -> {to})"))
    })
}

/// A type with its unknowns made base types, so that they cannot bend to fit.
fn rigid(of: &Value) -> String {
    of.as_str().unwrap().replace('\'', "base_")
}
