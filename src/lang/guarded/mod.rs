//! `guarded`: Dijkstra's guarded commands (Stump, 8.1 and 8.2).

mod parse;

use crate::engine::{Explored, Properties, Property};
use crate::imperative::rules::{self, NO, SMALL, YES};
use crate::imperative::{Dialect, Runner, Scheduled};
use crate::language::{Language, RuleSchema as Rule, Subject};

struct Guarded;

impl Scheduled for Guarded {
    const DIALECT: &'static Dialect = &Dialect { summary, ..Dialect::new(parse::read) };
}

/// Which of the book's three kinds of program this is, from its start state.
fn summary(graph: &Explored<Runner>) -> String {
    let properties = Properties::new(graph);
    let kind = match properties.deterministic() {
        _ if !graph.complete => return graph.summary(),
        Some(true) => "Deterministic",
        _ if properties.failure(Property::Confluent).is_none() => "Confluent but not deterministic",
        _ => "Not confluent",
    };
    format!("{kind}: {}", graph.summary())
}

pub static LANGUAGE: Language = Language {
    name: "guarded",
    title: "Guarded commands",
    summary: "Any true guard may be chosen: follow one run, or see whether all of them agree.",
    subject: Subject::Concurrency,
    views: Guarded::VIEWS,
    options: Guarded::OPTIONS,
    keywords: &[crate::formula::KEYWORDS, &["skip", "abort", "fi", "do", "od"]],
    own_comment: None,
    predefined: Vec::new,
    symbols: &["→", "□", "∧", "∨", "¬", "≤", "≥", "≠", "↦"],
    syntax: &[
        (
            "if x >= y -> z := x [] x <= y -> z := y fi",
            "runs any one true guard's command, and fails if none is true",
        ),
        ("do x > 0 -> x := x - 1 [] x < 0 -> x := x + 1 od", "repeats while some guard is true"),
        ("x := x + 1; skip", "statements in a row"),
        ("x, y := y, x", "assigns at once: all the terms are evaluated first"),
        ("abort", "fails"),
        ("~ /\\ \\/ => <=>", "guards, over `= != < <= > >=`; `->` never means implies"),
        ("#state x=3, y=-4", "the start state"),
    ],
    rules: &[
        rules::SKIP,
        rules::ASSIGN,
        rules::SEQ_DONE,
        rules::SEQ_STEP,
        Rule::new(SMALL, "if", &["G, σ ⇝ S, σ"], "if G fi, σ ⇝ S, σ"),
        Rule::new(SMALL, "do", &["G, σ ⇝ S, σ"], "do G od, σ ⇝ S; do G od, σ"),
        Rule::new(SMALL, "do-done", &["G, σ done"], "do G od, σ ⇝ σ"),
        Rule::new(SMALL, "box-left", &["G, σ ⇝ S, σ"], "G □ G′, σ ⇝ S, σ"),
        Rule::new(SMALL, "box-right", &["G′, σ ⇝ S, σ"], "G □ G′, σ ⇝ S, σ"),
        Rule::new(SMALL, "box-done", &["G, σ done", "G′, σ done"], "G □ G′, σ done"),
        Rule::new(SMALL, "guard-true", &[YES], "b → S, σ ⇝ S, σ"),
        Rule::new(SMALL, "guard-false", &[NO], "b → S, σ done"),
        rules::MULTI_REFL,
        rules::MULTI_ONE,
        rules::MULTI_TRANS,
    ],
    verbs: Guarded::VERBS,
    reduction: Some(|source| Guarded::DIALECT.reduction(source)),
};
