//! The untyped lambda calculus.

mod errors;
mod limits;
mod properties;

use proptest::prelude::*;
use serde_json::Value;

fn ask(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    crate::support::ask(verb, program, &[&[("lang", "lambda")], options].concat())
}

/// Random terms, rich in redexes and in chances of capture. `binders` are the ways to open a lambda.
pub fn terms(binders: &'static [&'static str]) -> impl Strategy<Value = String> {
    let variable = prop::sample::select(&["x", "y", "x'"][..]).prop_map(String::from);
    variable.prop_recursive(5, 20, 2, move |term| {
        let lambda = (prop::sample::select(binders), term.clone());
        let lambda = lambda.prop_map(|(binder, body)| format!("(\\{binder}. {body})"));
        let applied =
            |function| (function, term.clone()).prop_map(|(left, right)| format!("({left} {right})"));
        prop_oneof![lambda.clone(), applied(term.clone()), applied(lambda.boxed())]
    })
}
