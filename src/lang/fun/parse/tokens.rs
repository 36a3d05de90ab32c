//! Cuts a program into tokens, each in one spelling, and words what is wrong at a token.

use dashu_int::IBig;

use crate::formula::{numeral, too_long};
use crate::lang::fun::datatypes::is_capitalised;
use crate::source::{self, Error, Result, Section, Span, Tokens};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "lang/fun/parse/grammar.pest"]
struct Grammar;

pub const KEYWORDS: &[&str] = &[
    "let", "rec", "and", "in", "if", "then", "else", "match", "with", "function", "fun", "lambda", "type",
    "data", "of", "deriving", "mod", "true", "false", "nil", "cons",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Name,
    Capitalised,
    /// A name that can be used but not bound: `List.map`, `~`.
    Reserved,
    TypeVariable,
    Integer,
    /// A keyword or a sign.
    Fixed,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    /// The one spelling of a keyword or a sign. Other tokens have none.
    pub sign: &'a str,
    pub text: &'a str,
    pub span: Span,
    /// From here on stand a pattern and an arrow, as far as can be told without looking inside brackets.
    pub starts_arm: bool,
    /// The end of this top-level item is followed by more.
    pub precedes_more: bool,
}

fn classify(rule: Rule, text: &str) -> (Kind, &str) {
    let sign = match (rule, text) {
        (Rule::qualified, _) | (_, "~" | "¬") => return (Kind::Reserved, ""),
        (Rule::digits, _) => return (Kind::Integer, ""),
        (Rule::type_variable, _) => return (Kind::TypeVariable, ""),
        (Rule::EOI, _) => return (Kind::End, ""),
        (Rule::lambda_sign, _) | (_, "lambda" | "fun") => "\\",
        (_, "True") => "true",
        (_, "False") => "false",
        (_, "data") => "type",
        (_, "%") => "mod",
        (_, "nil_int" | "nil_bool" | "_") => text,
        (Rule::word, _) if is_capitalised(text) => return (Kind::Capitalised, ""),
        (Rule::word, _) if !KEYWORDS.contains(&text) => return (Kind::Name, ""),
        (Rule::and_sign, _) => "&&",
        (Rule::or_sign, _) | (_, "||") => "||",
        (_, "++") => "@",
        _ => source::usual_sign(text),
    };
    (Kind::Fixed, sign)
}

impl Token<'_> {
    pub fn starts_pattern_atom(self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Capitalised | Kind::Integer)
            || matches!(self.sign, "_" | "true" | "false" | "nil" | "(" | "[")
    }

    pub fn is_arrow(self) -> bool {
        matches!(self.sign, "->" | "=>")
    }

    pub fn ends_item(self) -> bool {
        matches!(self.sign, ";" | ";;")
    }

    pub fn integer(self) -> Result<IBig> {
        numeral(self.text).ok_or_else(|| too_long(self.span))
    }

    /// The complaint that something else was `expected` here.
    pub fn unexpected(self, expected: &str) -> Error {
        let error = match self.kind {
            Kind::End => Error::new(self.span, "the program stops too soon"),
            _ => Error::unexpected(self.span, self.text),
        };
        let help = match self.sign {
            "\"" | "'" | "“" => "there are no strings or characters",
            "{" => "there are no records or blocks; group with `(` and `)`",
            ":=" | "!" => "there are no references; name a value with `let x = … in …`",
            ".." => "there are no ranges; write a recursive function that builds the list",
            "$" => "there is no `$`; put the argument in parentheses",
            "^" => "there is no power operator; define one with `let rec`",
            "`" => "a function cannot be written between its arguments; write `f x y`",
            _ => return error.help(format!("expected {expected}")),
        };
        error.help(help)
    }
}

/// The tokens of a section, with one of kind `End` last.
pub fn tokens(section: Section<'_>) -> Result<Tokens<Token<'_>>> {
    let mut tokens: Vec<Token> = source::cut_up::<Grammar, _>(Rule::file, section, |_| None)?
        .map(|(pair, span)| {
            let (kind, sign) = classify(pair.as_rule(), pair.as_str());
            Token { kind, sign, text: pair.as_str(), span, starts_arm: false, precedes_more: false }
        })
        .collect();
    look_ahead(&mut tokens);
    Ok(Tokens::new(tokens))
}

/// Notes at each token what the parser would have to look ahead for, in one pass from the end.
fn look_ahead(tokens: &mut [Token]) {
    let (mut starts_arm, mut precedes_more, mut is_last) = (false, false, true);
    // For each bracket that the pass is in, whether an arm goes on after it.
    let mut outside = Vec::new();
    for token in tokens.iter_mut().rev().skip(1) {
        starts_arm = match token.sign {
            ")" | "]" => {
                outside.push(starts_arm);
                false
            }
            "(" | "[" => outside.pop().unwrap_or_default(),
            "-" | "::" | "cons" => starts_arm,
            _ => token.is_arrow() || (starts_arm && token.starts_pattern_atom()),
        };
        precedes_more |= token.ends_item() && outside.is_empty() && !is_last;
        (token.starts_arm, token.precedes_more, is_last) = (starts_arm, precedes_more, false);
    }
}
