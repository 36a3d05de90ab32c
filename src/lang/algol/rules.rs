//! Figures 1 and 2, as they are shown.

use crate::language::RuleSchema;

const fn typing(
    name: &'static str,
    premises: &'static [&'static str],
    conclusion: &'static str,
) -> RuleSchema {
    RuleSchema::new("typing", name, premises, conclusion)
}

const fn reduction(
    name: &'static str,
    conditions: &'static [&'static str],
    conclusion: &'static str,
) -> RuleSchema {
    RuleSchema::new("reduction", name, conditions, conclusion)
}

pub const RULES: &[RuleSchema] = &[
    typing("num", &[], "Γ ⊢ n : int"),
    typing("op", &[], "Γ ⊢ op : int → int → int"),
    typing("var", &["Γ(x) = τ"], "Γ ⊢ x : τ"),
    typing("abs", &["Γ, x : τ ⊢ M : τ′"], "Γ ⊢ λx. M : τ → τ′"),
    typing("rec", &["Γ ⊢ M : τ → τ"], "Γ ⊢ rec M : τ"),
    typing("app", &["Γ ⊢ M : τ′ → τ", "Γ ⊢ N : τ′"], "Γ ⊢ M N : τ"),
    typing("new", &["Γ ⊢ M : int", "Γ, x : int ref ⊢ N : ς", "ς ∈ {int, comm}"], "Γ ⊢ new x := M in N : ς"),
    typing("deref", &["Γ ⊢ M : int ref"], "Γ ⊢ !M : int"),
    typing("setref", &["Γ ⊢ M : int ref", "Γ ⊢ N : int"], "Γ ⊢ M := N : comm"),
    typing("skip", &[], "Γ ⊢ skip : comm"),
    typing("if0", &["Γ ⊢ L : int", "Γ ⊢ M : o", "Γ ⊢ N : o"], "Γ ⊢ if0 L M N : o"),
    typing("begin", &["Γ ⊢ M : comm", "Γ ⊢ N : o"], "Γ ⊢ M; N : o"),
    typing("omega", &[], "Γ ⊢ Ω : o"),
    reduction("beta", &[], "(λx. M) N → M[x := N]"),
    reduction("fix", &[], "rec M → M (rec M)"),
    reduction("delta", &["k = n op m"], "n op m → k"),
    reduction("pop", &["v is a numeral or skip"], "new x := n in v → v"),
    reduction("D", &["x ∉ TR(E)"], "new x := n in E[!x] → new x := n in E[n]"),
    reduction("sigma", &["x ∉ TR(E)"], "new x := n in E[x := m] → new x := m in E[skip]"),
    reduction("T", &[], "if0 0 M N → M"),
    reduction("F", &["n ≠ 0"], "if0 n M N → N"),
    reduction("B", &[], "skip; M → M"),
    reduction("Omega", &[], "Ω → Ω"),
];
