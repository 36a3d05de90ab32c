//! Simple type theory, after Stump, *Programming Language Foundations*, chapter 7.

mod assignment;
mod derivation;
mod grammar;
mod parse;
mod program;
mod reduction;
mod report;
mod verbs;

use crate::calculus::{APP1, APP2, BETA, LAM};
use crate::language::{Language, RuleSchema, Subject, Verb, View};

pub static LANGUAGE: Language = Language {
    name: "stlc",
    title: "Simple type theory",
    summary: "The simply typed lambda calculus: principal types, derivations, and types along a reduction.",
    subject: Subject::Types,
    views: &[View::Result, View::Steps, View::Graph, View::Types, View::Translation, View::Compare],
    options: verbs::OPTIONS,
    keywords: &[&[
        "let", "type", "assume", "subtype", "prove", "unify", "lambda", "fun", "cast", "to", "from", "False",
    ]],
    symbols: &["λ", "→", "⊢", "⊥"],
    syntax: &[
        (r"\x y. x", "a function whose parameters' types are to be found"),
        (r"\x:a. x    \(f:a -> b) (x:a). f x", "parameters with their types"),
        ("a -> b -> a", "a type; every name is a base type, and arrows group to the right"),
        ("'a", "an unknown type, the same throughout the file"),
        ("~a", "`a → ⊥`"),
        ("f : a -> b, x : a |- f x : b", "a term with a context and a goal; either may be left out"),
        ("? |- f x", "find the context too"),
        ("(f x)[a]", "an application with the type of its argument"),
        (r"let id = \x. x;", "a definition, typed afresh at each use"),
        ("type N = (a -> a) -> a -> a;", "an abbreviation for a type"),
        ("assume zero : nat;", "an entry of the context"),
    ],
    rules: &[
        RuleSchema::new("assignment", "t-var", &["Γ(x) = T"], "Γ ⊢ x : T"),
        RuleSchema::new("assignment", "t-lam", &["Γ, x : T₁ ⊢ t : T₂"], "Γ ⊢ λx. t : T₁ → T₂"),
        RuleSchema::new("assignment", "t-app", &["Γ ⊢ t₁ : T₂ → T₁", "Γ ⊢ t₂ : T₂"], "Γ ⊢ t₁ t₂ : T₁"),
        BETA,
        LAM,
        APP1,
        APP2,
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
