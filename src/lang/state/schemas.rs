//! The rules, as they are shown.

use crate::language::RuleSchema;

const FRESH: &[&str] = &["l is fresh"];

const fn rule(system: &'static str, name: &'static str, conclusion: &'static str) -> RuleSchema {
    RuleSchema::new(system, name, &[], conclusion)
}

pub const RULES: &[RuleSchema] = &[
    rule("C machine", "C1", "E[f b] ↦ E[δ(f, b)]"),
    rule("C machine", "C2", "E[(λx. M) V] ↦ E[M[x := V]]"),
    RuleSchema::new("C machine", "C3", FRESH, "E[(λ!x. M) V] ↦ E[M[x := Vˡ]]"),
    rule("C machine", "C4", "E[Vˡ] ↦ E[V[•ˡ := Vˡ]]"),
    rule("C machine", "C5", "E[(σ•ˡ. M) V] ↦ E[M][•ˡ := Vˡ]"),
    rule("CS machine", "CS1", "⟨E[f b], θ⟩ ↦ ⟨E[δ(f, b)], θ⟩"),
    rule("CS machine", "CS2", "⟨E[(λx. M) V], θ⟩ ↦ ⟨E[M[x := V]], θ⟩"),
    RuleSchema::new("CS machine", "CS3", FRESH, "⟨E[(λ!x. M) V], θ⟩ ↦ ⟨E[M[x := l]], θ[l := V]⟩"),
    rule("CS machine", "CS4", "⟨E[l], θ⟩ ↦ ⟨E[θ(l)], θ⟩"),
    rule("CS machine", "CS5", "⟨E[(σl. M) V], θ⟩ ↦ ⟨E[M], θ[l := V]⟩"),
    rule("CESK machine", "push", "⟨M N, ρ, θ, κ⟩ ↦ ⟨M, ρ, θ, arg(N, ρ) : κ⟩"),
    rule("CESK machine", "swap", "⟨V, ρ, θ, arg(N, ρ′) : κ⟩ ↦ ⟨N, ρ′, θ, fun(V, ρ) : κ⟩"),
    RuleSchema::new("CESK machine", "lookup", &["ρ(x) = ⟨V, ρ′⟩"], "⟨x, ρ, θ, κ⟩ ↦ ⟨V, ρ′, θ, κ⟩"),
    rule("CESK machine", "CESK1", "⟨b, ρ, θ, fun(f, ρ′) : κ⟩ ↦ ⟨δ(f, b), ∅, θ, κ⟩"),
    rule("CESK machine", "CESK2", "⟨V, ρ, θ, fun(λx. M, ρ′) : κ⟩ ↦ ⟨M, ρ′[x := ⟨V, ρ⟩], θ, κ⟩"),
    RuleSchema::new(
        "CESK machine",
        "CESK3",
        FRESH,
        "⟨V, ρ, θ, fun(λ!x. M, ρ′) : κ⟩ ↦ ⟨M, ρ′[x := l], θ[l := ⟨V, ρ⟩], κ⟩",
    ),
    RuleSchema::new("CESK machine", "CESK4", &["θ(ρ(x)) = ⟨V, ρ′⟩"], "⟨!x, ρ, θ, κ⟩ ↦ ⟨V, ρ′, θ, κ⟩"),
    rule("CESK machine", "CESK5", "⟨V, ρ, θ, fun(σx. M, ρ′) : κ⟩ ↦ ⟨M, ρ′, θ[ρ′(x) := ⟨V, ρ⟩], κ⟩"),
    rule("reduction", "delta", "f b → δ(f, b)"),
    rule("reduction", "beta-v", "(λx. M) V → M[x := V]"),
    rule("reduction", "beta-L", "(λ!x. M) V N → (λ!x. M N) V"),
    rule("reduction", "beta-R", "U ((λ!x. M) V) → (λ!x. U M) V"),
    rule("reduction", "sigma-L", "(σX. M) V N → (σX. M N) V"),
    rule("reduction", "sigma-R", "U ((σX. M) V) → (σX. U M) V"),
    rule("reduction", "D-L", "U X M → (λv. U v M) X"),
    rule("reduction", "D-R", "U (V X) → (λv. U (V v)) X"),
    rule("reduction", "D-sym", "Vˡ M → (λv. v M) Vˡ"),
    RuleSchema::new("computation", "beta-sigma", FRESH, "(λ!x. M) V ▷ M[x := Vˡ]"),
    rule("computation", "sigma-T", "(σ•ˡ. M) V ▷ M[•ˡ := Vˡ]"),
    rule("computation", "D-T", "U Vˡ ▷ U (V[•ˡ := Vˡ])"),
    rule("computation", "Stop", "Vˡ ▷ V[•ˡ := Vˡ]"),
];
