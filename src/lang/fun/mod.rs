//! A functional language, eager or lazy, after Stump, *Programming Language Foundations*, chapter 11.

mod datatypes;
mod evaluate;
mod machine;
mod operator;
mod parse;
mod phrase;
mod print;
mod program;
mod reduction;
mod rules;
mod stepping;
mod typing;
mod verbs;

use crate::language::{Comment, Language, Subject, Verb, View};

pub static LANGUAGE: Language = Language {
    name: "fun",
    title: "Functional programming",
    summary: "Recursion, datatypes and inferred types, run by value as in OCaml or lazily as in Haskell.",
    subject: Subject::Types,
    views: &[View::Result, View::Steps, View::Graph, View::Types, View::Compare],
    options: verbs::OPTIONS,
    keywords: &[parse::KEYWORDS],
    own_comment: Some(Comment::Ml),
    predefined: program::predefined,
    symbols: &["λ", "→", "⇒", "×", "≤", "≥", "≠"],
    syntax: &[
        ("let square x = x * x;", "a definition; the program's one term comes last"),
        ("let rec f 0 = 1 | f n = n * f (n - 1);", "a recursive one, by clauses; `and` joins mutual ones"),
        (r"fun x y -> x + y    \x:int. x", "a function; types are inferred if left out"),
        ("let x = 1 in if x < 2 then x else 0", "a local definition, and a choice"),
        ("(1, true).2", "a tuple, and its second component"),
        ("[1, 2]    0 :: l    l @ m", "a list, one with a new head, and two joined"),
        ("match l with [] -> 0 | x :: r -> x", "the first arm whose pattern fits"),
        ("type 'a opt = None | Some of 'a;", "a datatype, as in OCaml"),
        ("data Tree a = Leaf | Node a (Tree a) (Tree a);", "a datatype, as in Haskell"),
        ("rec f : list int. cons 3 f", "a term that refers to itself"),
        (
            "map filter take zipWith length append concat",
            "defined already, with `head`, `tail`, `fst`, `snd` and `not`",
        ),
        ("#strategy call-by-need", "lazy evaluation, under which a list may be infinite"),
    ],
    rules: rules::RULES,
    verbs: &[
        (Verb::Evaluate, verbs::evaluate),
        (Verb::Typecheck, typing::typecheck),
        (Verb::Step, verbs::step),
        (Verb::Trace, verbs::trace),
        (Verb::Explore, verbs::explore),
        (Verb::Compare, verbs::compare),
    ],
    reduction: Some(verbs::reduction),
};
