//! `while`: the WHILE language of Stump's chapters 2 to 4, its semantics, and Hoare logic.

mod analysis;
mod big_step;
mod compile;
mod denotation;
mod equivalence;
mod hoare;
mod inputs;
mod machine;
mod parse;
mod print;
mod rules;
mod running;
mod symbolic;

use crate::engine;
use crate::formula::STATE_OPTION;
use crate::imperative::Dialect;
use crate::language::{Language, Subject, Verb, View};
use crate::source::{Choices, Kind, OptionSpec};

static DIALECT: Dialect = Dialect::new(parse::read);

pub static LANGUAGE: Language = Language {
    name: "while",
    title: "WHILE and Hoare logic",
    summary: "Assignments, conditionals and loops: run them, derive their runs, and prove them correct.",
    subject: Subject::Commands,
    views: &[
        View::Result,
        View::Steps,
        View::Graph,
        View::Derivation,
        View::Proof,
        View::Analysis,
        View::Translation,
        View::Compare,
    ],
    options: &[
        STATE_OPTION,
        OptionSpec::new(
            "semantics",
            "Semantics",
            "the system of rules that gives a run its meaning",
            Kind::Choice(running::Semantics::CHOICES),
        )
        .shown_in(&[View::Result, View::Derivation]),
        OptionSpec::new(
            "counter",
            "Counter",
            "with small steps or counters, the number of steps to derive",
            Kind::Count,
        )
        .shown_in(&[View::Derivation]),
        OptionSpec::new(
            "approximant",
            "Approximant",
            "with the denotational semantics, how far to follow the Kleene chain",
            Kind::Count,
        )
        .shown_in(&[View::Result]),
        OptionSpec::new(
            "analysis",
            "Analysis",
            "what to find out about the variables",
            Kind::Choice(analysis::Analysis::CHOICES),
        )
        .shown_in(&[View::Analysis]),
        OptionSpec::new("to", "To", "what to translate into", Kind::Choice(hoare::Target::CHOICES))
            .shown_in(&[View::Translation]),
        OptionSpec::new(
            "by",
            "By",
            "the relation to compare by",
            Kind::Choice(equivalence::Relation::CHOICES),
        )
        .shown_in(&[View::Compare]),
    ],
    keywords: &[
        crate::formula::KEYWORDS,
        &["skip", "fi", "while", "do", "od", "begin", "end", "invariant", "variant", "decreases"],
    ],
    own_comment: None,
    predefined: Vec::new,
    symbols: &["∧", "∨", "¬", "⇒", "≤", "≥", "≠", "∀", "∃", "↦"],
    syntax: &[
        ("x := x + 1; skip", "commands in a row"),
        ("if x < 0 then x := -x else skip fi", "a conditional; `else` and `fi` may be left out"),
        ("while x > 0 do x := x - 1 od", "a loop; without `od`, brackets or indentation end its body"),
        ("#state x=3, y=-4", "the start state"),
        ("{x >= 0} x := x + 1 {x > 0}", "a Hoare triple; assertions may also stand between commands"),
        ("[x >= 0] x := x + 1 [x > 0]", "the same, claiming that the command ends"),
        ("while i < n invariant i <= n variant n - i do", "a loop's notes"),
        ("+ - * / % ^", "integers of any size; division is Euclidean, and `x / 0` is 0"),
        ("~ /\\ \\/ => <=> forall exists", "formulas, over `= != < <= > >=` and `|` (divides)"),
        ("function f(n) = if n <= 0 then 1 else n * f(n - 1);", "a definition, before the program"),
    ],
    rules: rules::RULES,
    verbs: &[
        (Verb::Evaluate, |source| DIALECT.on_runner(source, running::evaluate)),
        (Verb::Typecheck, |source| DIALECT.typecheck(source)),
        (Verb::Step, |source| DIALECT.on_runner(source, engine::step)),
        (Verb::Trace, |source| DIALECT.on_runner(source, |runner| Ok(engine::trace(runner)))),
        (Verb::Explore, |source| DIALECT.on_runner(source, |runner| Ok(engine::explore(runner)))),
        (Verb::Derive, |source| DIALECT.on_runner(source, |runner| Ok(running::derive(runner)))),
        (Verb::Verify, |source| DIALECT.on_program(source, hoare::verify)),
        (Verb::Analyse, |source| DIALECT.on_program(source, analysis::analyse)),
        (Verb::Translate, |source| DIALECT.on_program(source, hoare::translate)),
        (Verb::Compare, equivalence::compare),
    ],
    reduction: Some(|source| DIALECT.reduction(source)),
};
