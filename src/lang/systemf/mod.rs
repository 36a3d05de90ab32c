//! System F, after Stump, *Programming Language Foundations*, chapter 10. It is `fomega` without type
//! operators and casts, and has the same parser, checker, reducer and printer.

use super::fomega::{TypeSystem, VERBS, options, reduction};
use crate::language::{Language, RuleSchema, Subject, View};

pub static LANGUAGE: Language = Language {
    name: "systemf",
    title: "System F",
    summary: "The polymorphic lambda calculus: functions of types, Church data, and erasure.",
    subject: Subject::Types,
    views: &[View::Result, View::Steps, View::Graph, View::Types, View::Translation, View::Compare],
    options: &options(TypeSystem::OF_SYSTEM_F),
    keywords: &[&["let", "type", "assume", "lambda", "fun", "forall", "All"]],
    own_comment: None,
    predefined: Vec::new,
    symbols: &["λ", "Λ", "∀", "→", "⊢"],
    syntax: &[
        (r"\x:T. t    t s", "a function of a term, and its application"),
        (r"/\X. t    \X. t", "a function of a type; after `\\` a capital says so"),
        ("t [T]", "an instance; `f x [T]` is `(f x) [T]`"),
        ("forall X. T    T -> U", "types; a free name is a base type"),
        ("x : A |- x : A", "a term with a context and a goal; either may be left out"),
        (r"let id = \X. \x:X. x;", "a definition"),
        ("type pair A B = forall X. (A -> B -> X) -> X;", "an abbreviation, used with all its arguments"),
        ("assume x : A;", "an entry of the context"),
        ("3", "a Church numeral"),
    ],
    rules: &[
        RuleSchema::new("computation", "t-var", &["Γ(x) = T"], "Γ ⊢ x : T"),
        RuleSchema::new("computation", "t-lam", &["Γ, x : T₁ ⊢ t : T₂"], "Γ ⊢ λx:T₁. t : T₁ → T₂"),
        RuleSchema::new("computation", "t-app", &["Γ ⊢ t₁ : T₂ → T₁", "Γ ⊢ t₂ : T₂"], "Γ ⊢ t₁ t₂ : T₁"),
        RuleSchema::new("computation", "t-tlam", &["Γ, X : ⋆ ⊢ t : T"], "Γ ⊢ ΛX. t : ∀X. T"),
        RuleSchema::new("computation", "t-tapp", &["Γ ⊢ t : ∀X. T′"], "Γ ⊢ t [T] : [T/X]T′"),
        RuleSchema::new("assignment", "t-lam", &["Γ, x : T₁ ⊢ t : T₂"], "Γ ⊢ λx. t : T₁ → T₂"),
        RuleSchema::new("assignment", "t-gen", &["Γ, X : ⋆ ⊢ t : T"], "Γ ⊢ t : ∀X. T"),
        RuleSchema::new("assignment", "t-inst", &["Γ ⊢ t : ∀X. T′"], "Γ ⊢ t : [T/X]T′"),
        RuleSchema::new("reduction", "beta", &[], "(λx:T. t) s ⇝ [s/x]t"),
        RuleSchema::new("reduction", "beta-type", &[], "(ΛX. t) [T] ⇝ [T/X]t"),
    ],
    verbs: VERBS,
    reduction: Some(reduction),
};
