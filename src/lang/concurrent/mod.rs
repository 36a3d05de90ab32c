//! `concurrent`: WHILE with parallel composition and `await` (Stump, 8.3 and 8.4).

mod parse;
mod threads;

use crate::engine::Moment;
use crate::imperative::rules::{self, SMALL, YES};
use crate::imperative::{Dialect, Runner, Scheduled};
use crate::language::{Language, RuleSchema as Rule, Subject};
use crate::shape::Block;

struct Concurrent;

impl Scheduled for Concurrent {
    const DIALECT: &'static Dialect = &Dialect {
        read: parse::read,
        stage: threads::lanes,
        history: threads::interleaving,
        summary: threads::summary,
    };

    fn show_run(runner: &Runner, run: &[Moment<Runner>]) -> Option<Block> {
        threads::interleaving(runner, 0, run).map(Block::Table)
    }
}

pub static LANGUAGE: Language = Language {
    name: "concurrent",
    title: "Concurrent WHILE",
    summary: "Threads that share their variables: pick a schedule, or find every race and deadlock.",
    subject: Subject::Concurrency,
    views: Concurrent::VIEWS,
    options: Concurrent::OPTIONS,
    keywords: &[
        crate::formula::KEYWORDS,
        &["skip", "fi", "while", "do", "od", "begin", "end", "await", "atomic"],
    ],
    own_comment: None,
    predefined: Vec::new,
    symbols: &["∥", "∧", "∨", "¬", "≤", "≥", "≠", "↦"],
    syntax: &[
        ("x := 1; y := 1 || x := 2", "two threads; `;` binds tighter than `||`"),
        ("(x := 1 || y := 2); z := x + y", "`z := x + y` runs when both threads have finished"),
        ("await x = 0 then (x := 1)", "waits for the test, then runs the body in the same step"),
        ("await x = 0", "only waits"),
        ("atomic (t := x; x := t + 1)", "one step, with no waiting"),
        ("if x < 0 then x := -x else skip fi", "the test is a step of its own"),
        ("while x = 0 \\/ y = 0 do skip od", "a loop; `||` never means or"),
        ("#state x=0, y=0", "the start state"),
    ],
    rules: &[
        rules::SKIP,
        rules::ASSIGN,
        rules::SEQ_DONE,
        rules::SEQ_STEP,
        rules::IF_TRUE,
        rules::IF_FALSE,
        rules::WHILE_FALSE,
        rules::WHILE_TRUE,
        Rule::new(SMALL, "par-left-done", &["c₁, σ ⇝ σ′"], "c₁ ∥ c₂, σ ⇝ c₂, σ′"),
        Rule::new(SMALL, "par-right-done", &["c₂, σ ⇝ σ′"], "c₁ ∥ c₂, σ ⇝ c₁, σ′"),
        Rule::new(SMALL, "par-left", &["c₁, σ ⇝ c₁′, σ′"], "c₁ ∥ c₂, σ ⇝ c₁′ ∥ c₂, σ′"),
        Rule::new(SMALL, "par-right", &["c₂, σ ⇝ c₂′, σ′"], "c₁ ∥ c₂, σ ⇝ c₁ ∥ c₂′, σ′"),
        Rule::new(SMALL, "await", &[YES, "d, σ ⇝* σ′"], "await b then d, σ ⇝ σ′"),
        rules::MULTI_REFL,
        rules::MULTI_ONE,
        rules::MULTI_TRANS,
    ],
    verbs: Concurrent::VERBS,
    reduction: Some(|source| Concurrent::DIALECT.reduction(source)),
};
