//! `arith`: first-order arithmetic over the integers. Its syntax and its evaluator are in `formula`, and
//! its prover in `prover`, since the languages with commands share them.

mod deduction;
mod equations;
mod meaning;
mod syntax;
mod translate;
mod validity;
mod variables;

use crate::answer::{Answer, Status};
use crate::formula::STATE_OPTION;
use crate::language::{Language, RuleSchema, Subject, Verb, View};
use crate::source::{Choices, Kind, OptionSpec, Result, Source, choices};
use syntax::Program;

choices! {
    enum Semantics {
        Denotational = "denotational" "Defining equations",
        NaturalDeduction = "natural-deduction" "Natural deduction",
    }
}

pub static LANGUAGE: Language = Language {
    name: "arith",
    title: "First-order arithmetic",
    summary: "Terms and formulas over the integers: their meaning in a state, and a prover for validity.",
    subject: Subject::Commands,
    views: &[View::Result, View::Derivation, View::Proof, View::Analysis, View::Translation, View::Compare],
    options: &[
        STATE_OPTION.shown_in(&[View::Result, View::Derivation]),
        OptionSpec::new(
            "semantics",
            "Rules",
            "the rules that a derivation uses",
            Kind::Choice(Semantics::CHOICES),
        )
        .shown_in(&[View::Derivation]),
        OptionSpec::new(
            "goal",
            "Goal",
            "whether to prove the formula true in every state, or in some state",
            Kind::Choice(validity::Goal::CHOICES),
        )
        .shown_in(&[View::Proof]),
        OptionSpec::new(
            "analysis",
            "Analysis",
            "the analysis to run",
            Kind::Choice(variables::Analysis::CHOICES),
        ),
        OptionSpec::new("to", "To", "what to translate into", Kind::Choice(translate::Target::CHOICES))
            .shown_in(&[View::Translation]),
        OptionSpec::new(
            "substitute",
            "Substitute",
            "a variable, and the term to put for it",
            Kind::Text("x := y + 1"),
        )
        .shown_in(&[View::Translation]),
        OptionSpec::new("by", "By", "the relation to compare by", Kind::Choice(validity::By::CHOICES))
            .shown_in(&[View::Compare]),
    ],
    keywords: &[crate::formula::KEYWORDS],
    own_comment: None,
    predefined: Vec::new,
    symbols: &["∀", "∃", "¬", "∧", "∨", "⇒", "⇔", "≤", "≥", "≠", "↦"],
    syntax: &[
        ("x * y + 1", "a term, with `+ - * / % ^`"),
        ("0 <= i < n", "comparisons: `= != < > <= >=`"),
        ("d | n", "`d` divides `n`"),
        ("~p /\\ q \\/ r", "not, and, or"),
        ("p => q <=> r", "implies; if and only if"),
        ("forall x. exists y. y > x", "quantifiers reach as far right as they can"),
        ("if x < 0 then -x else x", "a conditional term or formula"),
        ("function sq(x) = x * x;", "a function; `abs`, `min` and `max` are given"),
        ("predicate Even x = 2 | x;", "a predicate"),
        ("x + 1, {x |-> 4}", "a term in a state"),
    ],
    rules: RULES,
    verbs: &[
        (Verb::Evaluate, meaning::evaluate),
        (Verb::Derive, derive),
        (Verb::Verify, validity::verify),
        (Verb::Analyse, variables::analyse),
        (Verb::Translate, translate::translate),
        (Verb::Compare, validity::compare),
        (Verb::Typecheck, typecheck),
    ],
    reduction: None,
};

fn derive(source: &Source) -> Result<Answer> {
    let program = Program::read(source)?;
    Ok(match source.choice("semantics") {
        Semantics::Denotational => equations::derive(source, &program),
        Semantics::NaturalDeduction => deduction::derive(source, &program.expr),
    })
}

fn typecheck(source: &Source) -> Result<Answer> {
    Program::read(source)?;
    Ok(Answer::new(Status::Untyped)
        .verdict("Arithmetic has no types. Each term and formula is in its proper place."))
}

const fn equation(
    name: &'static str,
    premises: &'static [&'static str],
    conclusion: &'static str,
) -> RuleSchema {
    RuleSchema::new("denotational", name, premises, conclusion)
}

const TERMS: &[&str] = &["⟦t⟧σ = m", "⟦t′⟧σ = n"];
const FORMULAS: &[&str] = &["⟦F⟧σ = a", "⟦F′⟧σ = b"];

const RULES: &[RuleSchema] = &[
    equation("var", &[], "⟦x⟧σ = σ(x)"),
    equation("num", &[], "⟦n⟧σ = n"),
    equation("add", TERMS, "⟦t + t′⟧σ = m + n"),
    equation("sub", TERMS, "⟦t − t′⟧σ = m − n"),
    equation("mul", TERMS, "⟦t·t′⟧σ = m·n"),
    equation("div", TERMS, "⟦t / t′⟧σ = m / n"),
    equation("mod", TERMS, "⟦t % t′⟧σ = m % n"),
    equation("pow", TERMS, "⟦t^t′⟧σ = mⁿ"),
    equation("neg", &["⟦t⟧σ = n"], "⟦−t⟧σ = −n"),
    equation("true", &[], "⟦True⟧σ = True"),
    equation("false", &[], "⟦False⟧σ = False"),
    equation("pred", TERMS, "⟦t ⋈ t′⟧σ = (m ⋈ n)"),
    equation("not", &["⟦F⟧σ = a"], "⟦¬F⟧σ = ¬a"),
    equation("and", FORMULAS, "⟦F ∧ F′⟧σ = a ∧ b"),
    equation("or", FORMULAS, "⟦F ∨ F′⟧σ = a ∨ b"),
    equation("implies", FORMULAS, "⟦F ⇒ F′⟧σ = (a ⇒ b)"),
    equation("iff", FORMULAS, "⟦F ⇔ F′⟧σ = (a ⇔ b)"),
    equation("call", &["⟦t₁⟧σ = n₁", "…", "⟦tₖ⟧σ = nₖ"], "⟦f(t₁, …, tₖ)⟧σ = f(n₁, …, nₖ)"),
    equation("cond", &["⟦F⟧σ = True", "⟦e⟧σ = v"], "⟦if F then e else e′⟧σ = v"),
    equation("cond", &["⟦F⟧σ = False", "⟦e′⟧σ = v"], "⟦if F then e else e′⟧σ = v"),
    equation("forall", &[], "⟦∀x. F⟧σ = ⋀ₙ ⟦F⟧σ[x ↦ n]"),
    equation("exists", &[], "⟦∃x. F⟧σ = ⋁ₙ ⟦F⟧σ[x ↦ n]"),
    RuleSchema::new("natural-deduction", "true-intro", &[], "True"),
    RuleSchema::new("natural-deduction", "and-intro", &["F", "F′"], "F ∧ F′"),
];
