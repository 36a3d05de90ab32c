//! Combinators, after Stump, *Programming Language Foundations*, section 9.2.

mod abstraction;
mod clauses;
mod combinators;
mod machine;
mod program;
mod reduction;
#[cfg(test)]
mod tests;
mod translation;
mod verbs;

pub use translation::from_lambda;

use super::lambda::options::{ENCODING, READ, VARIABLES};
use crate::calculus::Strategy;
use crate::language::{Language, RuleSchema, Subject, Verb, View};
use crate::source::{Choice, Choices, Kind, OptionSpec, choices};

choices! { pub enum Basis { Sk = "sk" "S and K", Ski = "ski" "S, K and I" } }
choices! { enum Relation {
    Alpha = "alpha" "Identity",
    Weak = "weak" "Combinator steps",
    Beta = "beta" "Beta, as lambda terms",
    BetaEta = "beta-eta" "Beta and eta, as lambda terms",
} }

pub const BASIS: OptionSpec = OptionSpec::new(
    "basis",
    "Basis",
    "whether I is a combinator, or short for S K K",
    Kind::Choice(Basis::CHOICES),
);

const STRATEGIES: &[Choice] = &[
    Strategy::CHOICES[Strategy::NormalOrder as usize],
    Strategy::CHOICES[Strategy::Applicative as usize],
    Strategy::CHOICES[Strategy::ByName as usize],
];
const TARGETS: &[Choice] = &[Choice { value: "lambda", label: "Lambda calculus" }];

pub static LANGUAGE: Language = Language {
    name: "ski",
    title: "Combinators",
    summary: "Two constants in place of bound variables: S, K, and bracket abstraction.",
    subject: Subject::Rewriting,
    views: &[View::Result, View::Steps, View::Graph, View::Translation, View::Compare],
    options: &[
        Strategy::option(STRATEGIES),
        BASIS.shown_in(&[View::Result, View::Steps, View::Graph]),
        VARIABLES,
        ENCODING,
        READ,
        OptionSpec::new("to", "Into", "what to translate into", Kind::Choice(TARGETS)),
        OptionSpec::new("by", "By", "the relation to compare by", Kind::Choice(Relation::CHOICES))
            .shown_in(&[View::Compare]),
    ],
    keywords: &[&["let", "fun", "lambda"]],
    own_comment: None,
    predefined: Vec::new,
    symbols: &["λ*", "λ"],
    syntax: &[
        ("S K K a", "application, which groups to the left; any other name is a variable"),
        ("S(KS)K", "the letters `S`, `K` and `I` need no spaces"),
        ("I", "short for `S K K`, unless the basis has it"),
        ("let B = S (K S) K;", "a definition; unfolding it is not a step"),
        (r"\* x (x x)", "bracket abstraction, also written `λ*`; it is carried out before anything runs"),
        (r"\x y. y x", "the same, once for each name"),
    ],
    rules: &[
        RuleSchema::new("reduction", "S", &[], "S a b c ⇝ a c (b c)"),
        RuleSchema::new("reduction", "K", &[], "K a b ⇝ a"),
        RuleSchema::new("reduction", "I", &[], "I a ⇝ a"),
        RuleSchema::new("abstraction", "variable", &[], "λ*x. x = I"),
        RuleSchema::new("abstraction", "constant", &["x ∉ FV(d)"], "λ*x. d = K d"),
        RuleSchema::new(
            "abstraction",
            "application",
            &["x ∈ FV(d₁ d₂)"],
            "λ*x. d₁ d₂ = S (λ*x. d₁) (λ*x. d₂)",
        ),
    ],
    verbs: &[
        (Verb::Evaluate, verbs::evaluate),
        (Verb::Typecheck, verbs::typecheck),
        (Verb::Step, verbs::step),
        (Verb::Trace, verbs::trace),
        (Verb::Explore, verbs::explore),
        (Verb::Translate, verbs::translate),
        (Verb::Compare, verbs::compare),
    ],
    reduction: Some(verbs::reduction),
};
