//! `arith`, and through it the prover.

mod judge;
mod limits;
mod messages;
mod properties;
mod random;

use serde_json::Value;

fn ask(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    crate::support::ask(verb, program, &[&[("lang", "arith")], options].concat())
}

/// A field of text.
fn field(verb: &str, program: &str, options: &[(&str, &str)], name: &str) -> String {
    let answer = ask(verb, program, options);
    answer[name].as_str().unwrap_or_else(|| panic!("no {name} for {program}: {answer}")).to_owned()
}

fn verdict(formula: &str) -> String {
    field("verify", formula, &[], "status")
}
