mod generate;
mod limits;
mod messages;
mod properties;

use serde_json::Value;

use crate::support::ask;

const STRATEGIES: [&str; 3] = ["call-by-value", "call-by-name", "call-by-need"];

fn run(verb: &str, program: &str, options: &[(&str, &str)]) -> Value {
    ask(verb, program, &[&[("lang", "fun")], options].concat())
}
