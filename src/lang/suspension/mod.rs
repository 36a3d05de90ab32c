//! Delayed substitution, after Nadathur, *A Fine-Grained Notation for Lambda Terms and Its Use in
//! Intensional Operations*.
//!
//! Indices and substitutions are the subject here, so the language has terms of its own.

mod analysis;
mod compare;
mod eager;
mod expression;
mod form;
mod formation;
mod machine;
mod marks;
mod options;
mod parse;
mod picture;
mod print;
mod procedure;
mod program;
mod rewriting;
mod rules;
mod run;
#[cfg(test)]
mod tests;
mod translation;
mod verbs;

use crate::language::{Language, RuleSchema, Subject, Verb, View};

const fn axiom(name: &'static str, conclusion: &'static str) -> RuleSchema {
    provided(name, conclusion, &[])
}

const fn provided(
    name: &'static str,
    conclusion: &'static str,
    provisos: &'static [&'static str],
) -> RuleSchema {
    RuleSchema::new("reduction", name, provisos, conclusion)
}

pub static LANGUAGE: Language = Language {
    name: "suspension",
    title: "Suspension notation",
    summary: "De Bruijn indices, and substitutions that wait until they are needed.",
    subject: Subject::Rewriting,
    views: &[View::Result, View::Steps, View::Graph, View::Analysis, View::Translation, View::Compare],
    options: options::OPTIONS,
    keywords: &[&["let", "nil"]],
    own_comment: None,
    predefined: Vec::new,
    symbols: &["λ", "⟦", "⟧", "∷", "⦃", "⦄", "⟪", "⟫"],
    syntax: &[
        (r"\ \ #2 #1", "nameless lambdas; `#1` belongs to the nearest"),
        (r"\x y. x c", "bound names become indices, and other names are constants"),
        (
            "[[t, ol, nl, e]]",
            "`t` was under `ol` lambdas and is now under `nl`; `e` has an entry for each old one",
        ),
        ("(s, 0) :: nil", "a lambda that was contracted with `s`, which stood under `0` lambdas"),
        ("@1 :: e", "a lambda that is still there, with `1` other around it"),
        ("{{e1, nl, ol, e2}}", "two environments being merged"),
        ("<<et, nl, ol, e>>", "an entry being merged with an environment"),
        (r"(\_c #1 a)_c", "marks: `_c` for closed, `_o` for perhaps open"),
        (r"let id = \ #1;", "a definition, which is pasted in as it stands"),
    ],
    rules: &[
        axiom("beta", "(λ t) s → S(t; s, #1, #2, …)"),
        axiom("beta-s", "(λ t) s → ⟦t, 1, 0, (s, 0) ∷ nil⟧"),
        provided(
            "beta-s'",
            "(λ ⟦t, ol + 1, nl + 1, @nl ∷ e⟧) s → ⟦t, ol + 1, nl, (s, nl) ∷ e⟧",
            &["ind(e) ≤ nl"],
        ),
        axiom("r1", "⟦c, ol, nl, e⟧ → c"),
        axiom("r2", "⟦#i, 0, nl, nil⟧ → #(i + nl)"),
        axiom("r3", "⟦#1, ol, nl, @l ∷ e⟧ → #(nl − l)"),
        axiom("r4", "⟦#1, ol, nl, (t, l) ∷ e⟧ → ⟦t, 0, nl − l, nil⟧"),
        provided("r5", "⟦#i, ol, nl, et ∷ e⟧ → ⟦#(i − 1), ol − 1, nl, e⟧", &["i > 1"]),
        axiom("r6", "⟦t s, ol, nl, e⟧ → ⟦t, ol, nl, e⟧ ⟦s, ol, nl, e⟧"),
        axiom("r7", "⟦λ t, ol, nl, e⟧ → λ ⟦t, ol + 1, nl + 1, @nl ∷ e⟧"),
        axiom("m1", "⟦⟦t, o₁, n₁, e₁⟧, o₂, n₂, e₂⟧ → ⟦t, o₁ + (o₂ ∸ n₁), n₂ + (n₁ ∸ o₂), ⦃e₁, n₁, o₂, e₂⦄⟧"),
        axiom("m2", "⦃nil, nl, 0, nil⦄ → nil"),
        provided("m3", "⦃nil, nl, ol, et ∷ e⦄ → ⦃nil, nl − 1, ol − 1, e⦄", &["nl ≥ 1"]),
        axiom("m4", "⦃nil, 0, ol, e⦄ → e"),
        axiom("m5", "⦃et ∷ e₁, nl, ol, e₂⦄ → ⟪et, nl, ol, e₂⟫ ∷ ⦃e₁, nl, ol, e₂⦄"),
        axiom("m6", "⟪et, nl, 0, nil⟫ → et"),
        provided("m7", "⟪@m, nl, ol, @l ∷ e⟫ → @(l + (nl ∸ ol))", &["nl = m + 1"]),
        provided("m8", "⟪@m, nl, ol, (t, l) ∷ e⟫ → (t, l + (nl ∸ ol))", &["nl = m + 1"]),
        provided("m9", "⟪(t, nl), nl, ol, et ∷ e⟫ → (⟦t, ol, l, et ∷ e⟧, l + (nl ∸ ol))", &["l = ind(et)"]),
        provided("m10", "⟪et, nl, ol, et′ ∷ e⟫ → ⟪et, nl − 1, ol − 1, e⟫", &["nl ≠ ind(et)"]),
        axiom("bump", "⟦⟦t, ol, nl, e⟧, 0, n, nil⟧ → ⟦t, ol, nl + n, e⟧"),
        axiom("nulle", "⟦t, 0, 0, nil⟧ → t"),
        provided("cl", "⟦t, ol, nl, e⟧ → t", &["t is closed"]),
        axiom("a-beta-s", "((λᵘ t) s)ᵛ → ⟦t, 1, 0, (s, 0) ∷ nil⟧ᵛ"),
        axiom("a-beta-s'", "((λᵘ ⟦t, ol + 1, nl + 1, @nl ∷ e⟧ᵒ) s)ᵛ → ⟦t, ol + 1, nl, (s, nl) ∷ e⟧ᵛ"),
        axiom("ar1", "⟦c, ol, nl, e⟧ᵘ → c"),
        axiom("ar2", "⟦#i, 0, nl, nil⟧ᵘ → #(i + nl)"),
        axiom("ar3", "⟦#1, ol, nl, @l ∷ e⟧ᵘ → #(nl − l)"),
        axiom("ar4", "⟦#1, ol, nl, (t, l) ∷ e⟧ᵘ → ⟦t, 0, nl − l, nil⟧ᵘ"),
        provided("ar5", "⟦#i, ol, nl, et ∷ e⟧ᵘ → ⟦#(i − 1), ol − 1, nl, e⟧ᵘ", &["i > 1"]),
        axiom("ar6", "⟦(t s)ᵘ, ol, nl, e⟧ᵛ → (⟦t, ol, nl, e⟧ᵛ ⟦s, ol, nl, e⟧ᵛ)ᵛ"),
        axiom("ar7", "⟦λᵘ t, ol, nl, e⟧ᵛ → λᵛ ⟦t, ol + 1, nl + 1, @nl ∷ e⟧ᵒ"),
        axiom("ar8", "⟦(t s)ᶜ, ol, nl, e⟧ᵘ → (t s)ᶜ"),
        axiom("ar9", "⟦λᶜ t, ol, nl, e⟧ᵘ → λᶜ t"),
        axiom("ar10", "⟦⟦t, ol, nl, e⟧ᶜ, ol′, nl′, e′⟧ᵘ → ⟦t, ol, nl, e⟧ᶜ"),
        axiom("ar11", "⟦⟦t, ol, nl, e⟧ᵒ, 0, n, nil⟧ᵒ → ⟦t, ol, nl + n, e⟧ᵒ"),
        axiom("ar12", "⟦t, 0, 0, nil⟧ᵘ → t"),
        provided(
            "lookup",
            "⟦#i, ol, nl, e⟧ → #(i − ol + nl) | #(nl − l) | ⟦t, 0, nl − l, nil⟧",
            &["i > ol | e[i] = @l | e[i] = (t, l)"],
        ),
    ],
    verbs: &[
        (Verb::Evaluate, verbs::evaluate),
        (Verb::Typecheck, verbs::typecheck),
        (Verb::Step, verbs::step),
        (Verb::Trace, verbs::trace),
        (Verb::Explore, verbs::explore),
        (Verb::Analyse, analysis::analyse),
        (Verb::Translate, translation::translate),
        (Verb::Compare, compare::compare),
    ],
    reduction: Some(verbs::reduction),
};
