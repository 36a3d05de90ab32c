//! System Fω, after Stump, *Programming Language Foundations*, chapter 10. System F is this with less, so its
//! verbs are these too.

mod compare;
mod erasure;
mod grammar;
mod meanings;
mod parse;
mod print;
mod program;
mod reading;
mod reduction;
mod syntax;
mod system;
mod typing;
mod verbs;

pub use typing::TypeSystem;
pub use verbs::{VERBS, options, reduction};

use crate::language::{Language, RuleSchema, Subject, View};
use crate::source::Source;

/// The switch between the two calculi.
fn has_operators(source: &Source) -> bool {
    source.language.name == LANGUAGE.name
}

pub static LANGUAGE: Language = Language {
    name: "fomega",
    title: "System Fω",
    summary: "Polymorphism with type operators: kinds, conversion, casts, and reduction among types.",
    subject: Subject::Types,
    views: &[View::Result, View::Steps, View::Graph, View::Types, View::Translation, View::Compare],
    options: &options(TypeSystem::OF_F_OMEGA),
    keywords: &[&["let", "type", "assume", "lambda", "fun", "forall", "All", "cast", "to"]],
    own_comment: None,
    predefined: Vec::new,
    symbols: &["λ", "Λ", "∀", "→", "⋆", "⊢"],
    syntax: &[
        (r"\x:T. t    t s", "a function of a term, and its application"),
        (r"\X:K. t    t [T]", "a function of a type, and its application; an omitted kind is `*`"),
        ("forall X:K. T    T -> U", "types of terms"),
        (r"\X:K. T    T U", "in a type: an operator, and its application"),
        ("*    * -> *", "kinds"),
        ("cast t to T", "an explicit conversion"),
        ("F : * -> *, x : F A |- x : F A", "a term with a context and a goal; either may be left out"),
        ("type list nat", "a program that is a type: it is kinded and reduced"),
        ("type pair A B = forall X. (A -> B -> X) -> X;", "a definition of a type operator"),
        (r"let id = \X. \x:X. x;", "a definition of a term"),
        ("assume F : * -> *;", "an entry of the context"),
        ("3", "a Church numeral"),
    ],
    rules: &[
        RuleSchema::new("conversion", "t-var", &["Γ(x) = T"], "Γ ⊢ x : T"),
        RuleSchema::new("conversion", "t-lam", &["Γ ⊢ T : ⋆", "Γ, x : T ⊢ t : T′"], "Γ ⊢ λx:T. t : T → T′"),
        RuleSchema::new("conversion", "t-app", &["Γ ⊢ t₁ : T → T′", "Γ ⊢ t₂ : T"], "Γ ⊢ t₁ t₂ : T′"),
        RuleSchema::new("conversion", "t-tlam", &["Γ, X : K ⊢ t : T"], "Γ ⊢ ΛX:K. t : ∀X:K. T"),
        RuleSchema::new("conversion", "t-tapp", &["Γ ⊢ t : ∀X:K. T′", "Γ ⊢ T : K"], "Γ ⊢ t [T] : [T/X]T′"),
        RuleSchema::new("conversion", "t-conv", &["Γ ⊢ t : T", "T = T′"], "Γ ⊢ t : T′"),
        RuleSchema::new("casts", "t-cast", &["Γ ⊢ t : T", "T = T′"], "Γ ⊢ cast t to T′ : T′"),
        RuleSchema::new("kinding", "k-var", &["Γ(X) = K"], "Γ ⊢ X : K"),
        RuleSchema::new("kinding", "k-arrow", &["Γ ⊢ T₁ : ⋆", "Γ ⊢ T₂ : ⋆"], "Γ ⊢ T₁ → T₂ : ⋆"),
        RuleSchema::new("kinding", "k-forall", &["Γ, X : K ⊢ T : ⋆"], "Γ ⊢ ∀X:K. T : ⋆"),
        RuleSchema::new("kinding", "k-lam", &["Γ, X : K ⊢ T : K′"], "Γ ⊢ λX:K. T : K → K′"),
        RuleSchema::new("kinding", "k-app", &["Γ ⊢ T₁ : K → K′", "Γ ⊢ T₂ : K"], "Γ ⊢ T₁ T₂ : K′"),
        RuleSchema::new("contexts", "wf-empty", &[], "· ⊢"),
        RuleSchema::new("contexts", "wf-term", &["Γ ⊢", "Γ ⊢ T : ⋆"], "Γ, x : T ⊢"),
        RuleSchema::new("contexts", "wf-type", &["Γ ⊢"], "Γ, X : K ⊢"),
        RuleSchema::new("equality", "eq-beta", &[], "(λX:K. T′) T = [T/X]T′"),
        RuleSchema::new("equality", "eq-app1", &["T₁ = T₁′"], "T₁ T₂ = T₁′ T₂"),
        RuleSchema::new("equality", "eq-app2", &["T₂ = T₂′"], "T₁ T₂ = T₁ T₂′"),
        RuleSchema::new("equality", "eq-lam", &["T = T′"], "λX:K. T = λX:K. T′"),
        RuleSchema::new("equality", "eq-forall", &["T = T′"], "∀X:K. T = ∀X:K. T′"),
        RuleSchema::new("equality", "eq-arrow1", &["T₁ = T₁′"], "T₁ → T₂ = T₁′ → T₂"),
        RuleSchema::new("equality", "eq-arrow2", &["T₂ = T₂′"], "T₁ → T₂ = T₁ → T₂′"),
        RuleSchema::new("equality", "eq-sym", &["T₂ = T₁"], "T₁ = T₂"),
        RuleSchema::new("equality", "eq-trans", &["T₁ = T₂", "T₂ = T₃"], "T₁ = T₃"),
        RuleSchema::new("equality", "eq-refl", &[], "T = T"),
        RuleSchema::new("reduction", "beta", &[], "(λx:T. t) s ⇝ [s/x]t"),
        RuleSchema::new("reduction", "beta-type", &[], "(ΛX:K. t) [T] ⇝ [T/X]t"),
        RuleSchema::new("reduction", "beta-tyop", &[], "(λX:K. T′) T ⇝ [T/X]T′"),
        RuleSchema::new(
            "reduction",
            "cast-app",
            &[],
            "(cast λx:T. t to T₁ → T₂) s ⇝ cast [(cast s to T)/x]t to T₂",
        ),
        RuleSchema::new(
            "reduction",
            "cast-inst",
            &[],
            "(cast ΛX:K. t to ∀X:K. T) [T′] ⇝ cast [T′/X]t to [T′/X]T",
        ),
        RuleSchema::new("reduction", "cast-cast", &[], "cast (cast t to T′) to T ⇝ cast t to T"),
    ],
    verbs: VERBS,
    reduction: Some(reduction),
};
