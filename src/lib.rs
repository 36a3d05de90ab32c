//! Executable programming-language semantics.
//!
//! Each verb takes a snippet and the caller's options, and gives an [`Answer`]. No verb panics or does
//! I/O, and a fault in the snippet is an answer too, with [`Status::Error`].
//!
//! ```
//! use contractum::{Options, Status, evaluate};
//!
//! let answer = evaluate("#lang lambda\nmult 2 3", &Options::new().with("strategy", "call-by-name"));
//! assert_eq!(answer.status(), Status::Done);
//! assert_eq!(answer.get::<String>("value").as_deref(), Some("6"));
//! ```

mod answer;
mod calculus;
mod engine;
mod expect;
mod formula;
mod host;
mod imperative;
mod lang;
mod language;
mod limits;
mod page;
mod procedural;
mod prover;
mod render;
mod shape;
mod source;
mod types;
mod words;

// For this repository's own wasm shell and benchmark. These may change in any release.
#[doc(hidden)]
pub mod wasm;
#[doc(hidden)]
pub use lang::workload;

use std::collections::BTreeMap;

pub use answer::{Answer, Status};
pub use source::{Diagnostic, Location, Options};

use host::Host;
use language::Verb;

/// Runs the program to its end, by the fastest route that keeps the chosen semantics.
pub fn evaluate(source: &str, options: &Options) -> Answer {
    ask(Verb::Evaluate, source, options)
}

/// Types the program, and builds the derivation.
pub fn typecheck(source: &str, options: &Options) -> Answer {
    ask(Verb::Typecheck, source, options)
}

/// Takes the steps in the option `path`, and lists every step that can follow.
pub fn step(source: &str, options: &Options) -> Answer {
    ask(Verb::Step, source, options)
}

/// Follows the strategy, one rule at a time.
pub fn trace(source: &str, options: &Options) -> Answer {
    ask(Verb::Trace, source, options)
}

/// Builds the reduction graph, and decides its properties.
pub fn explore(source: &str, options: &Options) -> Answer {
    ask(Verb::Explore, source, options)
}

/// Builds the big-step derivation.
pub fn derive(source: &str, options: &Options) -> Answer {
    ask(Verb::Derive, source, options)
}

/// Decides a Hoare triple or a formula.
pub fn verify(source: &str, options: &Options) -> Answer {
    ask(Verb::Verify, source, options)
}

/// Runs the static analysis named by the option `analysis`.
pub fn analyse(source: &str, options: &Options) -> Answer {
    ask(Verb::Analyse, source, options)
}

/// Translates into the language or notation named by the option `to`.
pub fn translate(source: &str, options: &Options) -> Answer {
    ask(Verb::Translate, source, options)
}

/// Compares two programs, separated by a line `===`, under the relation named by the option `by`.
pub fn compare(source: &str, options: &Options) -> Answer {
    ask(Verb::Compare, source, options)
}

/// Draws the option `view` as a figure that stands alone, in the field `figure`. The option `format` is
/// `svg`, `html`, `latex` or `dot`.
pub fn render(source: &str, options: &Options) -> Answer {
    page::render(&Host::whole(), source, options)
}

/// Runs the verb of the snippet's view, and holds the answer to its `#expect` lines. If one fails, the status
/// is `refuted`, with `diagnostics`.
pub fn check(source: &str, options: &Options) -> Answer {
    expect::check(&Host::whole(), source, options)
}

/// Every option that some language accepts, with a line of help.
pub fn known_options() -> impl Iterator<Item = (&'static str, &'static str)> {
    let mut known = BTreeMap::from([("lang", "the language, where the source has no #lang line")]);
    for spec in lang::LANGUAGES.iter().flat_map(|language| language.all_options()) {
        known.entry(spec.name).or_insert(spec.help);
    }
    known.into_iter()
}

fn ask(verb: Verb, text: &str, options: &Options) -> Answer {
    Host::whole().ask(verb, text, options)
}
