//! The untyped lambda calculus, after Stump, *Programming Language Foundations*, chapters 5, 6 and 9.

mod analysis;
mod big_step;
pub(super) mod compare;
mod de_bruijn;
pub(super) mod hints;
pub(super) mod names;
pub(super) mod options;
mod parallel;
mod parse;
mod prelude;
mod program;
pub(super) mod reading;
pub(super) mod resolve;
pub(super) mod syntax;
#[cfg(test)]
mod tests;
pub(super) mod tokens;
mod verbs;
pub mod workload;

use crate::calculus::{APP1, APP2, BETA, LAM};
use crate::language::{Language, RuleSchema, Subject, Verb, View};

pub static LANGUAGE: Language = Language {
    name: "lambda",
    title: "Untyped lambda calculus",
    summary: "Functions and nothing else: beta reduction, strategies, encodings and confluence.",
    subject: Subject::Rewriting,
    views: &[
        View::Result,
        View::Steps,
        View::Graph,
        View::Derivation,
        View::Analysis,
        View::Translation,
        View::Compare,
    ],
    options: options::OPTIONS,
    keywords: &[&["let", "in", "fun", "lambda"]],
    own_comment: None,
    predefined: prelude::names,
    symbols: &["λ"],
    syntax: &[
        (r"\x y. x", "a function, also written with `λ`; its body reaches as far right as it can"),
        ("f a b", "application, which groups to the left"),
        (r"let id = \x. x;", "a definition; unfolding it is not a step"),
        ("twice f x = f (f x)", "a definition with parameters, ended by its line"),
        ("let x = s in t", "the redex `(λx. t) s`"),
        ("3   (a, b)   [a, b]", "a numeral, a pair and a list, in the chosen encoding"),
        ("[s/x]t", "`t` with `s` in place of `x`"),
        (
            "plus mult pred is-zero",
            "from the prelude, as are `true`, `if`, `fst`, `cons`, `Y`, `fix` and more",
        ),
    ],
    rules: &[
        BETA,
        RuleSchema::new("reduction", "beta-v", &[], "(λx. t) v ⇝ [v/x]t"),
        RuleSchema::new("reduction", "beta-l", &[], "(λx. t)ˡ t′ ⇝ [t′/x]t"),
        RuleSchema::new("reduction", "eta", &["x ∉ FV(t)"], "λx. t x ⇝ t"),
        LAM,
        APP1,
        APP2,
        RuleSchema::new("big-step", "app", &["t₁ ⇓ λx. t", "t₂ ⇓ v₂", "[v₂/x]t ⇓ v"], "t₁ t₂ ⇓ v"),
        RuleSchema::new("big-step", "lam", &[], "λx. t ⇓ λx. t"),
        RuleSchema::new("big-step", "var", &[], "x ⇓ x"),
        RuleSchema::new("parallel", "par-var", &[], "x ⇒ x"),
        RuleSchema::new("parallel", "par-lam", &["t ⇒ t′"], "λx. t ⇒ λx. t′"),
        RuleSchema::new("parallel", "par-app", &["t₁ ⇒ t₁′", "t₂ ⇒ t₂′"], "t₁ t₂ ⇒ t₁′ t₂′"),
        RuleSchema::new("parallel", "par-beta", &["t₁ ⇒ t₁′", "t₂ ⇒ t₂′"], "(λx. t₁) t₂ ⇒ [t₂′/x]t₁′"),
    ],
    verbs: &[
        (Verb::Evaluate, verbs::evaluate),
        (Verb::Typecheck, verbs::typecheck),
        (Verb::Step, verbs::step),
        (Verb::Trace, verbs::trace),
        (Verb::Explore, verbs::explore),
        (Verb::Derive, verbs::derive),
        (Verb::Analyse, verbs::analyse),
        (Verb::Translate, verbs::translate),
        (Verb::Compare, verbs::compare),
    ],
    reduction: Some(verbs::reduction),
};
