//! Simple type theory, after Stump, *Programming Language Foundations*, chapter 7.

mod erasure;
mod generality;
mod grammar;
mod logic;
mod parse;
mod program;
mod reduction;
mod rules;
mod subtyping;
mod typing;
mod unification;
mod verbs;

pub use erasure::{TARGET, translation};
pub(super) use grammar::described;

use crate::language::{Language, Subject, Verb, View};

pub static LANGUAGE: Language = Language {
    name: "stlc",
    title: "Simple type theory",
    summary: "The simply typed lambda calculus: inference, unification, subtyping, and terms as proofs.",
    subject: Subject::Types,
    views: &[
        View::Result,
        View::Steps,
        View::Graph,
        View::Types,
        View::Proof,
        View::Translation,
        View::Compare,
    ],
    options: verbs::OPTIONS,
    keywords: &[&[
        "let", "type", "assume", "subtype", "prove", "unify", "lambda", "fun", "cast", "to", "from", "False",
    ]],
    own_comment: None,
    predefined: Vec::new,
    symbols: &["λ", "→", "⊢", "⊥", "↦"],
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
        ("subtype bool <: nat;", "a subtyping between base types"),
        ("cast t to T    cast t from T", "an explicit use of subtyping"),
        ("nat -> bool <: bool -> nat", "a subtyping query, for the Proof view"),
        ("prove a, a -> b |- b", "a formula with hypotheses, for the Proof view"),
        ("unify X -> a = f(Y) -> Y", "equations to solve in the Steps view; capitals are unknowns"),
        ("{X |-> f(Y)}", "a substitution, to compare with another by `generality`"),
    ],
    rules: rules::RULES,
    verbs: &[
        (Verb::Evaluate, verbs::evaluate),
        (Verb::Typecheck, verbs::typecheck),
        (Verb::Step, verbs::step),
        (Verb::Trace, verbs::trace),
        (Verb::Explore, verbs::explore),
        (Verb::Verify, verbs::verify),
        (Verb::Translate, verbs::translate),
        (Verb::Compare, verbs::compare),
    ],
    reduction: Some(verbs::reduction),
};
