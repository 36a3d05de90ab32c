//! Idealized Algol with passive expressions, after O'Hearn, *Note on Algol and Conservatively Extending
//! Functional Programming* (1995).

mod compare;
mod equations;
mod finite;
mod meanings;
mod models;
mod ppcf;
mod transitions;
mod verbs;

use crate::engine;
use crate::formula::STATE_OPTION;
use crate::language::{Language, RuleSchema, Subject, Verb, View};
use crate::procedural::{self, Expressions::Passive, FreeNames};
use crate::source::{Choice, Choices, Kind, OptionSpec};

const STRATEGIES: &[Choice] = &[Choice { value: "standard", label: "Standard" }];

const fn transition(
    name: &'static str,
    premises: &'static [&'static str],
    conclusion: &'static str,
) -> RuleSchema {
    RuleSchema::new("transitions", name, premises, conclusion)
}

pub static LANGUAGE: Language = Language {
    name: "reynolds",
    title: "Reynolds's Algol",
    summary: "PCF with commands and variables, where expressions only read the state: its transitions and three models.",
    subject: Subject::Procedures,
    views: &[View::Result, View::Steps, View::Graph, View::Types, View::Proof, View::Compare],
    options: &[
        STATE_OPTION,
        OptionSpec::new(
            "semantics",
            "Semantics",
            "the transitions, or a model",
            Kind::Choice(models::Model::CHOICES),
        )
        .shown_in(&[View::Result, View::Compare]),
        OptionSpec::new(
            "snapback",
            "Snapback",
            "allow the operation that undoes a change of state",
            Kind::Switch,
        )
        .shown_in(&[View::Compare]),
        OptionSpec::new("strategy", "Strategy", "the order of the transitions", Kind::Choice(STRATEGIES)),
        OptionSpec::new("by", "By", "the relation to compare by", Kind::Choice(compare::Relation::CHOICES))
            .shown_in(&[View::Compare]),
    ],
    keywords: &[
        crate::formula::KEYWORDS,
        procedural::KEYWORDS,
        &["succ", "pred", "iszero", "tt", "ff", "Y", "pif", "snapback", "nat", "bool"],
    ],
    own_comment: None,
    predefined: Vec::new,
    symbols: &["λ", "Ω", "→", "∧", "∨", "¬", "≤"],
    syntax: &[
        ("new x := 0 in x := x + 1; y := !x", "a block, which is a command; `!x` reads a variable"),
        (r"\x y. x + y    λx^bool. x", "procedures; their arguments are passed by name"),
        ("let twice c = (c; c);", "a definition, which ends at the first `;` outside brackets"),
        ("let rec f n = if 0? n then 1 else n * f (pred n);", "a recursive one, by `Y`"),
        ("if b then m else n    if b m n", "the conditional, at `nat`, `bool`, `var` or `comm`"),
        ("pif b m n", "the parallel conditional: if both branches agree, the test need not end"),
        ("while !i < 9 do (c; i := !i + 1)", "a loop; brackets or `begin end` group commands"),
        ("succ pred 0? + - * tt ff Omega", "constants; numbers are natural, and `-` stops at 0"),
        ("#state x=3, y=4", "global variables"),
        ("{x = n} x := !x + 1 {x > n}", "a Hoare triple; a loop takes `invariant I` before `do`"),
    ],
    rules: &[
        RuleSchema::new("typing", "var", &["Γ(x) = t"], "Γ ⊢ x : t"),
        RuleSchema::new("typing", "const", &["t is a type of c"], "Γ ⊢ c : t"),
        RuleSchema::new("typing", "abs", &["Γ, x : t ⊢ M : s"], "Γ ⊢ λx. M : t → s"),
        RuleSchema::new("typing", "app", &["Γ ⊢ M : s → t", "Γ ⊢ N : s"], "Γ ⊢ M N : t"),
        transition("beta", &[], "(λx. M) N → M[x := N]"),
        transition("Y", &[], "Y M → M (Y M)"),
        transition("Omega", &[], "Ω → Ω"),
        transition("succ", &[], "succ n → n + 1"),
        transition("pred", &[], "pred n → max(n − 1, 0)"),
        transition("iszero", &["b is tt just if n is 0"], "0? n → b"),
        transition("delta", &["d = n op m"], "n op m → d"),
        transition("if-true", &[], "if tt M N → M"),
        transition("if-false", &[], "if ff M N → N"),
        transition("pif-true", &[], "pif tt M N → M"),
        transition("pif-false", &[], "pif ff M N → N"),
        transition("pif-same", &["d is a datum"], "pif B d d → d"),
        transition("pif-par", &["each operand that can step does"], "pif B M N → pif B′ M′ N′"),
        transition("deref", &["x holds n"], "!x → n"),
        transition("assign", &["x now holds n"], "x := n → skip"),
        transition("seq", &[], "skip; C → C"),
        transition("pop", &[], "new x := n in skip → skip"),
    ],
    verbs: &[
        (Verb::Evaluate, verbs::evaluate),
        (Verb::Typecheck, |source| procedural::typecheck(source, Passive, ppcf::report)),
        (Verb::Step, |source| engine::step(&verbs::running(source, FreeNames::Inferred)?)),
        (Verb::Trace, |source| Ok(engine::trace(&verbs::running(source, FreeNames::Unbound)?))),
        (Verb::Explore, |source| Ok(engine::explore(&verbs::running(source, FreeNames::Inferred)?))),
        (Verb::Verify, |source| procedural::verify(source, Passive)),
        (Verb::Compare, compare::compare),
    ],
    reduction: Some(|source| Ok(engine::reduction(verbs::running(source, FreeNames::Inferred)?))),
};
