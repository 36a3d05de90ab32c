//! Cuts a program into tokens, each in one spelling, and words what is wrong at a token.

use crate::procedural::Expressions;
use crate::source::{self, Error, Result, Section, Span};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "procedural/parse/grammar.pest"]
struct Grammar;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Name,
    Numeral,
    /// A reserved word or a sign.
    Fixed,
    Assertion,
    Invariant,
    Definition,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    /// The one spelling of a reserved word or a sign. Other tokens have none.
    pub sign: &'a str,
    pub text: &'a str,
    pub span: Span,
    /// For `(`: an `end` comes before its partner, outside inner parentheses.
    pub holds_end: bool,
}

const RESERVED: [&str; 18] = [
    "let", "rec", "in", "new", "if", "then", "else", "while", "do", "begin", "end", "deref", "skip", "Omega",
    "true", "false", "setref!", "0?",
];
const RESERVED_IF_PASSIVE: [&str; 4] = ["succ", "pred", "pif", "snapback"];

/// The spelling of a word, if it is reserved.
fn reserved(word: &str, expressions: Expressions) -> Option<&str> {
    let is_passive = expressions == Expressions::Passive;
    match word {
        "Ω" => Some("Omega"),
        "and" => Some("/\\"),
        "or" => Some("\\/"),
        "not" => Some("~"),
        "if0" if !is_passive => Some(word),
        "tt" | "true" if is_passive => Some("tt"),
        "ff" | "false" if is_passive => Some("ff"),
        "Y" | "rec" if is_passive => Some("Y"),
        "iszero" if is_passive => Some("0?"),
        _ => {
            (RESERVED.contains(&word) || (is_passive && RESERVED_IF_PASSIVE.contains(&word))).then_some(word)
        }
    }
}

fn classify(rule: Rule, text: &str, expressions: Expressions) -> (Kind, &str) {
    let sign = match (rule, text) {
        (Rule::assertion, _) => return (Kind::Assertion, ""),
        (Rule::invariant, _) => return (Kind::Invariant, ""),
        (Rule::definition, _) => return (Kind::Definition, ""),
        (Rule::quoted | Rule::digits, _) => return (Kind::Numeral, ""),
        (Rule::EOI, _) => return (Kind::End, ""),
        (Rule::word, _) => {
            return reserved(text, expressions).map_or((Kind::Name, ""), |it| (Kind::Fixed, it));
        }
        (Rule::not_sign, _) => "~",
        (_, "==") => "=",
        _ => source::usual_sign(text),
    };
    (Kind::Fixed, sign)
}

pub type Tokens<'a> = source::Tokens<Token<'a>>;

pub fn tokens(section: Section<'_>, expressions: Expressions) -> Result<Tokens<'_>> {
    let (mut all, mut open): (Vec<Token>, Vec<usize>) = (Vec::new(), Vec::new());
    for (pair, span) in source::cut_up::<Grammar, _>(Rule::file, section, |_| None)? {
        let text = pair.as_str().trim_end();
        let (kind, sign) = classify(pair.as_rule(), text, expressions);
        match (sign, open.last()) {
            ("(", _) => open.push(all.len()),
            (")", _) => drop(open.pop()),
            ("end", Some(&bracket)) => all[bracket].holds_end = true,
            _ => {}
        }
        all.push(Token { kind, sign, text, span, holds_end: false });
    }
    Ok(Tokens::new(all))
}

impl<'a> Tokens<'a> {
    /// Takes the next token, if it is this one.
    pub fn accept(&mut self, sign: &str) -> bool {
        self.take_if(|next| next.sign == sign).is_some()
    }

    pub fn expect(&mut self, sign: &str, help: &str) -> Result<()> {
        if self.accept(sign) { Ok(()) } else { Err(self.unexpected(help)) }
    }

    pub fn name(&mut self, help: &str) -> Result<Token<'a>> {
        match self.peek() {
            Token { kind: Kind::Name, .. } => Ok(self.take()),
            Token { kind: Kind::Fixed, text, span, .. }
                if text.starts_with(char::is_alphabetic) && text != "λ" =>
            {
                Err(Error::new(span, format!("`{text}` is a reserved word")).help(help))
            }
            _ => Err(self.unexpected(help)),
        }
    }

    /// The next token does not belong here. A well-known slip gets its own help in place of this one.
    pub fn unexpected(&self, help: &str) -> Error {
        let Token { kind, sign, text, span, .. } = self.peek();
        let message = match kind {
            Kind::End if self.is_empty() => "there is no program here yet".into(),
            Kind::End => "the program stops too soon".into(),
            Kind::Assertion => "an assertion is not expected here".into(),
            Kind::Invariant => "`invariant` is not expected here".into(),
            Kind::Definition => "a definition is not expected here".into(),
            _ => Error::unexpected(span, text).message,
        };
        Error::new(span, message).help(match (kind, sign) {
            (Kind::Assertion, _) | (_, "{" | "}") => {
                "assertions stand only round the whole program; group commands with `( )` or `begin end`"
            }
            (Kind::Invariant, _) => "an invariant stands between the test of a `while` and its `do`",
            (Kind::Definition, _) => "definitions come before the program",
            (_, "/" | "÷" | "%") => {
                "there is no division: the operators are `+`, `-`, `*` and the comparisons"
            }
            (_, "[" | "]") => "there are no arrays, and only round brackets group",
            _ => help,
        })
    }
}
