//! Finite abstract reduction systems, after Stump, *Programming Language Foundations*, section 9.1.

mod parse;
mod reduction;
mod relation;
mod verbs;

use crate::language::{Language, RuleSchema, Subject, Verb, View};
use crate::source::{Choice, Kind, OptionSpec};

pub static LANGUAGE: Language = Language {
    name: "ars",
    title: "Abstract reduction systems",
    summary: "Finite relations as graphs: confluence, termination, the diamond property, and closures.",
    subject: Subject::Rewriting,
    views: &[View::Graph, View::Steps, View::Result, View::Compare],
    options: &[
        OptionSpec::new("start", "Start", "the object to start from", Kind::Text("a")).shown_in(&[
            View::Graph,
            View::Steps,
            View::Result,
        ]),
        OptionSpec::new(
            "by",
            "By",
            "the relation to compare by",
            Kind::Choice(&[Choice { value: "alpha", label: "Same objects and edges" }]),
        ),
    ],
    keywords: &[&["let", "use"]],
    own_comment: None,
    predefined: Vec::new,
    symbols: &["→", "←", "↔", "∪", "·"],
    syntax: &[
        ("a -> b -> c", "two edges"),
        ("a <- b <-> c", "an edge backwards, and one each way"),
        ("(1, 2)", "an edge, as a pair"),
        ("d", "an object alone"),
        ("let r = {a -> b, b -> c}", "a named relation"),
        ("use r", "add the edges of a relation to the system"),
        ("r | s    r . s", "union; composition, with `r` first"),
        ("r^*    r^+    r^=", "the reflexive-transitive, transitive and reflexive closures"),
        ("r^-1    r^3", "the inverse; three steps in a row"),
    ],
    rules: &[RuleSchema::new("reduction", "edge", &["(x, y) ∈ R"], "x → y")],
    verbs: &[
        (Verb::Evaluate, verbs::evaluate),
        (Verb::Typecheck, verbs::typecheck),
        (Verb::Step, verbs::step),
        (Verb::Trace, verbs::trace),
        (Verb::Explore, verbs::explore),
        (Verb::Compare, verbs::compare),
    ],
    reduction: Some(verbs::reduction),
};
