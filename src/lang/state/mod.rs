//! Assignment in a call-by-value lambda calculus, after Felleisen and Friedman, *A Syntactic Theory of
//! Sequential State* (1989).

mod cesk;
mod closure;
mod compare;
mod delta;
mod join;
mod labelled;
mod names;
mod panels;
mod parse;
mod print;
mod program;
mod redex;
mod rule;
mod schemas;
mod syntax;
mod system;
#[cfg(test)]
mod tests;
mod tokens;
mod translate;
mod unfold;
mod verbs;

use crate::engine;
use crate::language::{Language, Subject, Verb, View};
use crate::source::{Choice, Choices, Kind, OptionSpec};

const STRATEGIES: &[Choice] = &[Choice { value: "standard", label: "Standard" }];

pub static LANGUAGE: Language = Language {
    name: "state",
    title: "The calculus of state",
    summary: "Call by value with assignment: three machines in lock step, and a calculus in which effects bubble to the root.",
    subject: Subject::Procedures,
    views: &[View::Result, View::Steps, View::Graph, View::Translation, View::Compare],
    options: &[
        OptionSpec::new(
            "semantics",
            "Semantics",
            "a machine or a calculus",
            Kind::Choice(rule::Semantics::CHOICES),
        )
        .shown_in(&[View::Result, View::Steps, View::Graph]),
        OptionSpec::new("strategy", "Strategy", "which step to take next", Kind::Choice(STRATEGIES)),
        OptionSpec::new("to", "Into", "what to translate into", Kind::Choice(translate::Target::CHOICES))
            .shown_in(&[View::Translation]),
        OptionSpec::new("by", "By", "the relation to compare by", Kind::Choice(compare::Relation::CHOICES))
            .shown_in(&[View::Compare]),
        OptionSpec::new(
            "context",
            "Context",
            "a term with one hole, in which operational equivalence runs both sides",
            Kind::Text("let x = 0 in [] 1"),
        )
        .shown_in(&[View::Compare]),
    ],
    keywords: &[
        &["let", "letrec", "in", "if", "then", "else", "begin", "var", "result", "end", "sigma"],
        &delta::WORDS,
    ],
    own_comment: None,
    predefined: Vec::new,
    symbols: &["λ", "σ", "•", "^", "≠", "≤", "≥"],
    syntax: &[
        (r"\x y. x + y", "a procedure; its arguments are passed by value"),
        (r"\!x. x", "its parameter is assignable; so is any variable that is assigned"),
        ("(sigma x. M) N", "assigns the value of `N` to `x`, and then runs `M`; `σ` does not bind `x`"),
        ("let x = 0 in x := x + 1", "a local variable, and an assignment, which gives 0"),
        ("begin var x; x := 1; f x end", "a block; `begin M result N` is `begin M; N end`"),
        ("if x < 2 then 1 else f (x - 1)", "a conditional; with no `else` it gives 0"),
        (r"letrec f = \n. f n in f 0", "recursion, by assigning a procedure to its own name"),
        (r"let twice = \f x. f (f x);", "a definition, which is written out at each use"),
        (r"(\y. @^l)^l", "a value with the label `l`; the bullet `•ˡ` inside it stands for the whole"),
        ("succ, pred, iszero, not, (-), (5 -)", "constants; an operator takes one integer at a time"),
    ],
    rules: schemas::RULES,
    verbs: &[
        (Verb::Evaluate, verbs::evaluate),
        (Verb::Typecheck, verbs::typecheck),
        (Verb::Step, |source| engine::step(&verbs::load(source)?)),
        (Verb::Trace, verbs::trace),
        (Verb::Explore, verbs::explore),
        (Verb::Translate, translate::translate),
        (Verb::Compare, compare::compare),
    ],
    reduction: Some(verbs::reduction),
};
