//! The rules, as they are shown beside a derivation or a step.

use crate::language::RuleSchema;

const fn typing(
    name: &'static str,
    premises: &'static [&'static str],
    conclusion: &'static str,
) -> RuleSchema {
    RuleSchema::new("typing", name, premises, conclusion)
}

const fn step(name: &'static str, premises: &'static [&'static str], conclusion: &'static str) -> RuleSchema {
    RuleSchema::new("reduction", name, premises, conclusion)
}

pub const RULES: &[RuleSchema] = &[
    typing("t-var", &["Γ(x) = ∀α₁ … αₙ. T"], "Γ ⊢ x : [T₁/α₁, …, Tₙ/αₙ]T"),
    typing("t-int", &[], "Γ ⊢ n : int"),
    typing("t-true", &[], "Γ ⊢ true : bool"),
    typing("t-false", &[], "Γ ⊢ false : bool"),
    typing("t-op", &[], "Γ ⊢ (+) : int → int → int,   Γ ⊢ (<) : int → int → bool"),
    typing("t-nil", &[], "Γ ⊢ nil : list T"),
    typing("t-con", &["C : ∀α₁ … αₙ. T"], "Γ ⊢ C : [T₁/α₁, …, Tₙ/αₙ]T"),
    typing("t-lam", &["Γ, x : T₁ ⊢ t : T₂"], "Γ ⊢ λx. t : T₁ → T₂"),
    typing("t-app", &["Γ ⊢ t₁ : T₂ → T₁", "Γ ⊢ t₂ : T₂"], "Γ ⊢ t₁ t₂ : T₁"),
    typing("t-if", &["Γ ⊢ t₁ : bool", "Γ ⊢ t₂ : T", "Γ ⊢ t₃ : T"], "Γ ⊢ if t₁ then t₂ else t₃ : T"),
    typing("t-tuple", &["Γ ⊢ t₁ : T₁", "…", "Γ ⊢ tₙ : Tₙ"], "Γ ⊢ (t₁, …, tₙ) : T₁ × … × Tₙ"),
    typing("t-proj", &["Γ ⊢ t : T₁ × … × Tₙ"], "Γ ⊢ t.i : Tᵢ"),
    typing("t-cons", &["Γ ⊢ t₁ : T", "Γ ⊢ t₂ : list T"], "Γ ⊢ t₁ :: t₂ : list T"),
    typing(
        "t-match",
        &["Γ ⊢ t : T", "Γᵢ ⊢ pᵢ : T", "Γ, Γᵢ ⊢ tᵢ : T′"],
        "Γ ⊢ match t with p₁ ⇒ t₁ | … | pₙ ⇒ tₙ : T′",
    ),
    typing("t-rec", &["Γ, f : T ⊢ t : T"], "Γ ⊢ rec f. t : T"),
    typing(
        "t-let",
        &["Γ ⊢ t₁ : T₁", "Γ, x : ∀α₁ … αₙ. T₁ ⊢ t₂ : T₂", "α₁ … αₙ not free in Γ"],
        "Γ ⊢ let x = t₁ in t₂ : T₂",
    ),
    typing("t-ascribe", &["Γ ⊢ t : T"], "Γ ⊢ (t : T) : T"),
    step("beta", &[], "(λx. t) t′ ⇝ [t′/x]t"),
    step("rec", &[], "rec f. t ⇝ [rec f. t / f]t"),
    step("let", &[], "let x = t′ in t ⇝ [t′/x]t"),
    step("if-true", &[], "if true then t else t′ ⇝ t"),
    step("if-false", &[], "if false then t else t′ ⇝ t′"),
    step("proj", &["1 ≤ i ≤ n"], "(t₁, …, tₙ).i ⇝ tᵢ"),
    step("match-nil", &[], "match [] with … | [] ⇒ t | … ⇝ t"),
    step("match-cons", &[], "match t₁ :: t₂ with … | x :: r ⇒ t | … ⇝ [t₁/x, t₂/r]t"),
    step("match", &["p is the first pattern that fits"], "match σp with … | p ⇒ t | … ⇝ σt"),
    step("add", &["n₃ = n₁ + n₂"], "n₁ + n₂ ⇝ n₃"),
    step("sub", &["n₃ = n₁ − n₂"], "n₁ − n₂ ⇝ n₃"),
    step("mul", &["n₃ = n₁ × n₂"], "n₁ × n₂ ⇝ n₃"),
    step("div", &["n₂ ≠ 0", "n₃ = n₁ / n₂, rounded towards 0"], "n₁ / n₂ ⇝ n₃"),
    step("mod", &["n₂ ≠ 0", "n₃ = n₁ − (n₁ / n₂) × n₂"], "n₁ mod n₂ ⇝ n₃"),
    step("eq", &["b says whether n₁ = n₂"], "n₁ = n₂ ⇝ b"),
    step("ne", &["b says whether n₁ ≠ n₂"], "n₁ ≠ n₂ ⇝ b"),
    step("lt", &["b says whether n₁ < n₂"], "n₁ < n₂ ⇝ b"),
    step("gt", &["b says whether n₁ > n₂"], "n₁ > n₂ ⇝ b"),
    step("le", &["b says whether n₁ ≤ n₂"], "n₁ ≤ n₂ ⇝ b"),
    step("ge", &["b says whether n₁ ≥ n₂"], "n₁ ≥ n₂ ⇝ b"),
];
