//! Milner's Calculus of Communicating Systems, after Stump, *Programming Language Foundations*, 8.5 and 8.6.

mod derivation;
mod equivalence;
mod grammar;
mod logic;
mod parse;
mod print;
mod syntax;
mod system;
mod transition;
mod verbs;

use crate::engine::Schedule;
use crate::language::{Comment, Language, RuleSchema, Subject, Verb, View};
use crate::source::{Choices, Kind, OptionSpec};

const fn rule(name: &'static str, premises: &'static [&'static str], conclusion: &'static str) -> RuleSchema {
    RuleSchema::new("transitions", name, premises, conclusion)
}

pub static LANGUAGE: Language = Language {
    name: "ccs",
    title: "CCS",
    summary: "Milner's communicating processes: transitions, bisimulation, traces and Hennessy-Milner logic.",
    subject: Subject::Concurrency,
    views: &[View::Result, View::Steps, View::Graph, View::Derivation, View::Proof, View::Compare],
    options: &[
        Schedule::strategy(system::Strategy::CHOICES),
        Schedule::SEED,
        OptionSpec::new(
            "by",
            "By",
            "the relation to compare by",
            Kind::Choice(equivalence::Relation::CHOICES),
        )
        .shown_in(&[View::Compare]),
        OptionSpec::new(
            "formula",
            "Formula",
            "the Hennessy-Milner formula to verify",
            Kind::Text("[a]<b>tt"),
        )
        .shown_in(&[View::Proof]),
    ],
    keywords: &[&["tau", "new", "nil", "agent", "set"]],
    own_comment: Some(Comment::Star),
    predefined: Vec::new,
    symbols: &["τ", "ν"],
    syntax: &[
        ("a.P    'a.P    tau.P", "do `a`, its complement, or a silent step; then `P`"),
        ("0", "do nothing; `a` alone is `a.0`"),
        ("P + Q", "do what either does, and drop the other"),
        ("P | Q", "run both; `a` and `'a` may synchronise"),
        (r"new a P    P \ {a, b}", "make names private"),
        ("P[b/a]", "rename `a` to `b`"),
        ("A = a.A;", "a definition, which starts with a capital and may be recursive"),
        ("set L = {a, b};", r"a set of names, for `P \ L`"),
        ("#formula <a>tt and [b]ff", "some `a` step is possible, and no `b` step"),
        ("#formula [[a]]<<b>>tt", "the same modalities, passing over silent steps"),
    ],
    rules: &[
        rule("prefix", &[], "α.P –α→ P"),
        rule("sum-left", &["P –α→ P′"], "P + Q –α→ P′"),
        rule("sum-right", &["Q –α→ Q′"], "P + Q –α→ Q′"),
        rule("par-left", &["P –α→ P′"], "P | Q –α→ P′ | Q"),
        rule("par-right", &["Q –α→ Q′"], "P | Q –α→ P | Q′"),
        rule("sync", &["P –ℓ→ P′", "Q –'ℓ→ Q′"], "P | Q –τ→ P′ | Q′"),
        rule("def", &["A = P", "P –α→ P′"], "A –α→ P′"),
        rule("new", &["P –α→ P′", "α ∉ {a, 'a}"], "new a P –α→ new a P′"),
        rule("relabel", &["P –α→ P′"], "P[f] –f(α)→ P′[f]"),
        rule("multi-refl", &[], "P –·→* P"),
        rule("multi-one", &["P –α→ P′"], "P –α→* P′"),
        rule("multi-trans", &["P –γ→* P″", "P″ –γ′→* P′"], "P –γ γ′→* P′"),
    ],
    verbs: &[
        (Verb::Evaluate, verbs::evaluate),
        (Verb::Typecheck, verbs::typecheck),
        (Verb::Step, verbs::step),
        (Verb::Trace, verbs::trace),
        (Verb::Explore, verbs::explore),
        (Verb::Derive, verbs::derive),
        (Verb::Verify, verbs::verify),
        (Verb::Compare, verbs::compare),
    ],
    reduction: Some(verbs::reduction),
};
