//! The rules of each system, as the page typesets them.

use crate::imperative::rules::{self, NO, YES};
use crate::language::RuleSchema as Rule;

const BIG: &str = "big-step";
const COUNTERS: &str = "counters";
const HOARE: &str = "hoare";

pub const RULES: &[Rule] = &[
    Rule::new(BIG, "skip", &[], "skip, σ ⇓ σ"),
    Rule::new(BIG, "assign", &[], "x := t, σ ⇓ σ[x ↦ ⟦t⟧σ]"),
    Rule::new(BIG, "seq", &["c₁, σ ⇓ σ′", "c₂, σ′ ⇓ σ″"], "c₁; c₂, σ ⇓ σ″"),
    Rule::new(BIG, "if-true", &[YES, "c₁, σ ⇓ σ′"], "if b then c₁ else c₂, σ ⇓ σ′"),
    Rule::new(BIG, "if-false", &[NO, "c₂, σ ⇓ σ′"], "if b then c₁ else c₂, σ ⇓ σ′"),
    Rule::new(BIG, "while-false", &[NO], "while b do c, σ ⇓ σ"),
    Rule::new(BIG, "while-true", &[YES, "c, σ ⇓ σ′", "while b do c, σ′ ⇓ σ″"], "while b do c, σ ⇓ σ″"),
    rules::SKIP,
    rules::ASSIGN,
    rules::SEQ_DONE,
    rules::SEQ_STEP,
    rules::IF_TRUE,
    rules::IF_FALSE,
    rules::WHILE_FALSE,
    rules::WHILE_TRUE,
    rules::MULTI_REFL,
    rules::MULTI_ONE,
    rules::MULTI_TRANS,
    Rule::new(COUNTERS, "skip", &[], "skip, σ ⇓₁ σ"),
    Rule::new(COUNTERS, "assign", &[], "x := t, σ ⇓₁ σ[x ↦ ⟦t⟧σ]"),
    Rule::new(COUNTERS, "seq", &["c₁, σ ⇓ₙ σ′", "c₂, σ′ ⇓ₘ σ″"], "c₁; c₂, σ ⇓ₙ₊ₘ σ″"),
    Rule::new(COUNTERS, "if-true", &[YES, "c₁, σ ⇓ₙ σ′"], "if b then c₁ else c₂, σ ⇓ₙ₊₁ σ′"),
    Rule::new(COUNTERS, "if-false", &[NO, "c₂, σ ⇓ₙ σ′"], "if b then c₁ else c₂, σ ⇓ₙ₊₁ σ′"),
    Rule::new(COUNTERS, "while-false", &[NO], "while b do c, σ ⇓₁ σ"),
    Rule::new(
        COUNTERS,
        "while-true",
        &[YES, "c, σ ⇓ₙ σ′", "while b do c, σ′ ⇓ₘ σ″"],
        "while b do c, σ ⇓ₙ₊ₘ₊₁ σ″",
    ),
    Rule::new(COUNTERS, "cut", &[], "c, σ ⇓₀ c, σ"),
    Rule::new(COUNTERS, "seq-cut-1", &["c₁, σ ⇓ₙ c₁′, σ′"], "c₁; c₂, σ ⇓ₙ c₁′; c₂, σ′"),
    Rule::new(COUNTERS, "if-true-cut", &[YES, "c₁, σ ⇓ₙ c′, σ′"], "if b then c₁ else c₂, σ ⇓ₙ₊₁ c′, σ′"),
    Rule::new(COUNTERS, "seq-cut-2", &["c₁, σ ⇓ₙ σ′", "c₂, σ′ ⇓ₘ c₂′, σ″"], "c₁; c₂, σ ⇓ₙ₊ₘ c₂′, σ″"),
    Rule::new(COUNTERS, "if-false-cut", &[NO, "c₂, σ ⇓ₙ c′, σ′"], "if b then c₁ else c₂, σ ⇓ₙ₊₁ c′, σ′"),
    Rule::new(
        COUNTERS,
        "while-cut-body",
        &[YES, "c, σ ⇓ₙ c′, σ′"],
        "while b do c, σ ⇓ₙ₊₁ c′; while b do c, σ′",
    ),
    Rule::new(COUNTERS, "while-cut-end", &[YES, "c, σ ⇓ₙ σ′"], "while b do c, σ ⇓ₙ₊₁ while b do c, σ′"),
    Rule::new(
        COUNTERS,
        "while-cut-rest",
        &[YES, "c, σ ⇓ₙ σ′", "while b do c, σ′ ⇓ₘ c″, σ″"],
        "while b do c, σ ⇓ₙ₊ₘ₊₁ c″, σ″",
    ),
    Rule::new(HOARE, "Skip", &[], "{F} skip {F}"),
    Rule::new(HOARE, "Assign", &[], "{[t/x]F} x := t {F}"),
    Rule::new(HOARE, "Sequence", &["{F} c₁ {F′}", "{F′} c₂ {F″}"], "{F} c₁; c₂ {F″}"),
    Rule::new(
        HOARE,
        "Conditional",
        &["{F ∧ b} c₁ {F′}", "{F ∧ ¬b} c₂ {F′}"],
        "{F} if b then c₁ else c₂ {F′}",
    ),
    Rule::new(HOARE, "While", &["{I ∧ b} c {I}"], "{I} while b do c {I ∧ ¬b}"),
    Rule::new(
        HOARE,
        "While-Total",
        &["[I ∧ b] c [I]", "⊨ I ∧ b ⇒ V ≥ 0", "⊨ I ∧ b ⇒ [V/v] post(c, V < v)"],
        "[I] while b do c [I ∧ ¬b]",
    ),
    Rule::new(HOARE, "Consequence", &["⊨ F₁′ ⇒ F₁", "{F₁} c {F₂}", "⊨ F₂ ⇒ F₂′"], "{F₁′} c {F₂′}"),
    Rule::new(HOARE, "valid", &["F is true in every state"], "⊨ F"),
];
