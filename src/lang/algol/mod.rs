//! Idealized Algol with active expressions, after Weeks and Felleisen, *On the Orthogonality of Assignments
//! and Procedures in Algol* (1993).

mod calculus;
mod cek;
mod compare;
mod phases;
mod rules;
mod translate;
mod verbs;

use crate::engine;
use crate::formula::STATE_OPTION;
use crate::language::{Language, Subject, Verb, View};
use crate::procedural::{self, Expressions::Active, Notation};
use crate::source::{Choice, Choices, Kind, OptionSpec};

const ABBREVIATIONS: &[Choice] =
    &[Choice { value: "on", label: "At any type" }, Choice { value: "off", label: "At ground types only" }];

const fn choice(
    name: &'static str,
    label: &'static str,
    help: &'static str,
    choices: &'static [Choice],
) -> OptionSpec {
    OptionSpec::new(name, label, help, Kind::Choice(choices))
}

pub static LANGUAGE: Language = Language {
    name: "algol",
    title: "Idealized Algol",
    summary: "Call-by-name procedures over assignments and blocks: the copy rule compiles, and a stack machine runs.",
    subject: Subject::Procedures,
    views: &[
        View::Result,
        View::Steps,
        View::Graph,
        View::Types,
        View::Proof,
        View::Translation,
        View::Compare,
    ],
    options: &[
        STATE_OPTION,
        choice("strategy", "Strategy", "which redex to contract next", calculus::Strategy::CHOICES)
            .shown_in(&[View::Steps]),
        choice("semantics", "Semantics", "the calculus, or a machine", verbs::Engine::CHOICES)
            .shown_in(&[View::Result, View::Steps]),
        choice("calculus", "Calculus", "the rules that may be used", calculus::Rules::CHOICES)
            .shown_in(&[View::Graph]),
        choice("notation", "Notation", "how phrases are printed", Notation::CHOICES).shown_in(&[
            View::Steps,
            View::Types,
            View::Translation,
        ]),
        choice(
            "abbreviations",
            "if0, begin and Ω",
            "the types that `if0`, `begin` and `Omega` may have",
            ABBREVIATIONS,
        ),
        OptionSpec::new("unroll", "Unroll", "how many times each recursion is unrolled", Kind::Count),
        choice("to", "Into", "what to translate into", translate::Target::CHOICES)
            .shown_in(&[View::Translation]),
        choice("by", "By", "the relation to compare by", compare::Relation::CHOICES)
            .shown_in(&[View::Compare]),
    ],
    keywords: &[crate::formula::KEYWORDS, procedural::KEYWORDS, &["if0", "setref", "ref"]],
    own_comment: None,
    predefined: Vec::new,
    symbols: &["λ", "Ω", "⌜", "⌝", "→", "∧", "∨", "¬", "≤"],
    syntax: &[
        ("new x := 0 in x := !x + 1; !x", "a block; `!x` reads a variable, and an expression may assign"),
        (r"\x y. x + y", "a procedure; its arguments are passed by name"),
        ("let twice c = (c; c);", "a definition, which ends at the first `;` outside brackets"),
        ("let rec f n = if0 n 1 (n * f (n - 1));", "a recursive one; `if0 L M N` is `M` if `L` is 0"),
        ("if !x < 0 then x := 0 else skip", "0 is false, and any other integer true"),
        ("while !i < 9 do (c; i := !i + 1)", "a loop; brackets or `begin end` group commands"),
        ("new(x, ⌜0⌝).(setref! x (deref x))", "the notation of the paper, which can be mixed in"),
        (r"\f: int -> comm. \v: int ref. f !v", "types, which are inferred if left out"),
        ("#state x=3, y=-4", "global variables"),
        ("{x = n} x := !x + 1 {x > n}", "a Hoare triple; a loop takes `invariant I` before `do`"),
    ],
    rules: rules::RULES,
    verbs: &[
        (Verb::Evaluate, verbs::evaluate),
        (Verb::Typecheck, |source| procedural::typecheck(source, Active, |_, answer| answer)),
        (Verb::Step, |source| engine::step(&verbs::reducing(source)?)),
        (Verb::Trace, verbs::trace),
        (Verb::Explore, |source| Ok(engine::explore(&verbs::reducing(source)?))),
        (Verb::Verify, |source| procedural::verify(source, Active)),
        (Verb::Translate, translate::translate),
        (Verb::Compare, compare::compare),
    ],
    reduction: Some(verbs::reduction),
};
