//! The rules of small steps that several languages share, as the page typesets them.

use crate::language::RuleSchema as Rule;

pub const SMALL: &str = "small-step";
pub const YES: &str = "⟦b⟧σ = True";
pub const NO: &str = "⟦b⟧σ = False";

pub const SKIP: Rule = Rule::new(SMALL, "skip", &[], "skip, σ ⇝ σ");
pub const ASSIGN: Rule = Rule::new(SMALL, "assign", &[], "x := t, σ ⇝ σ[x ↦ ⟦t⟧σ]");
pub const SEQ_DONE: Rule = Rule::new(SMALL, "seq-done", &["c₁, σ ⇝ σ′"], "c₁; c₂, σ ⇝ c₂, σ′");
pub const SEQ_STEP: Rule = Rule::new(SMALL, "seq-step", &["c₁, σ ⇝ c₁′, σ′"], "c₁; c₂, σ ⇝ c₁′; c₂, σ′");
pub const IF_TRUE: Rule = Rule::new(SMALL, "if-true", &[YES], "if b then c₁ else c₂, σ ⇝ c₁, σ");
pub const IF_FALSE: Rule = Rule::new(SMALL, "if-false", &[NO], "if b then c₁ else c₂, σ ⇝ c₂, σ");
pub const WHILE_FALSE: Rule = Rule::new(SMALL, "while-false", &[NO], "while b do c, σ ⇝ σ");
pub const WHILE_TRUE: Rule = Rule::new(SMALL, "while-true", &[YES], "while b do c, σ ⇝ c; while b do c, σ");
pub const MULTI_REFL: Rule = Rule::new(SMALL, "multi-refl", &[], "C ⇝* C");
pub const MULTI_ONE: Rule = Rule::new(SMALL, "multi-one", &["C ⇝ C′"], "C ⇝* C′");
pub const MULTI_TRANS: Rule = Rule::new(SMALL, "multi-trans", &["C ⇝* C′", "C′ ⇝* C″"], "C ⇝* C″");
