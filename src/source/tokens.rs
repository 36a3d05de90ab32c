//! Tokens: for a parser that nests them with a stack of its own, and for advice on one that is out of place.

use pest::iterators::Pair;
use pest::{Parser, RuleType};

use super::{Error, Result, Section, Source, Span, parse};
use crate::limits;

/// Runs a grammar that only cuts a section into tokens, and gives each with its place. The empty one, which ends
/// the text, stands just after the last token.
pub fn cut_up<'a, P: Parser<R>, R: RuleType>(
    rule: R,
    section: Section<'a>,
    describe: fn(R) -> Option<&'static str>,
) -> Result<impl Iterator<Item = (Pair<'a, R>, Span)>> {
    let placed = move |pair: Pair<'a, R>| {
        let span = if pair.as_str().is_empty() { section.end() } else { section.span(&pair) };
        (pair, span)
    };
    let pairs = parse::<P, R>(rule, section, describe)?;
    if pairs.len() > limits::TOKENS
        && let Some((_, span)) = pairs.clone().nth(limits::TOKENS).map(placed)
    {
        return Err(Error::new(span, "the program is too long")
            .help(format!("the limit is {} words and signs", limits::TOKENS)));
    }
    Ok(pairs.map(placed))
}

/// The usual ASCII spelling of a sign that lexical.pest lets be written in several ways. Other text is left as it is.
pub fn usual_sign(text: &str) -> &str {
    match text {
        "λ" => "\\",
        "→" => "->",
        "⇒" => "=>",
        "∧" | "&&" => "/\\",
        "∨" | "||" => "\\/",
        "¬" => "~",
        "≤" => "<=",
        "≥" => ">=",
        "≠" | "<>" => "!=",
        "×" | "·" | "⋅" => "*",
        "≔" => ":=",
        "∷" => "::",
        _ => text,
    }
}

/// Adds to a grammar's complaint what the language has to say about the token at its place.
pub fn advised(source: &Source, error: Error, advice: fn(&str) -> Option<&'static str>) -> Error {
    let Some(expected) = error.help.as_ref().filter(|help| help.starts_with("expected")) else {
        return error;
    };
    let token = source.text().get(error.span.start..error.span.end).unwrap_or_default();
    let is_keyword = source.language.keywords.iter().any(|words| words.contains(&token));
    let help = match advice(token) {
        _ if is_keyword && expected.contains("a name") => format!("{expected}; `{token}` is a reserved word"),
        Some(advice) => format!("{expected}; {advice}"),
        None => return error,
    };
    error.help(help)
}

/// A place in a list of tokens. The last of them is the end of the text, which is never passed.
pub struct Tokens<T> {
    all: Vec<T>,
    next: usize,
}

impl<T: Copy> Tokens<T> {
    pub fn new(all: Vec<T>) -> Self {
        Tokens { all, next: 0 }
    }

    pub fn peek(&self) -> T {
        self.all[self.next]
    }

    /// The token after the next.
    pub fn second(&self) -> T {
        self.all[(self.next + 1).min(self.all.len() - 1)]
    }

    pub fn rest(&self) -> &[T] {
        &self.all[self.next..]
    }

    pub fn take(&mut self) -> T {
        let token = self.peek();
        self.next = (self.next + 1).min(self.all.len() - 1);
        token
    }

    pub fn take_if(&mut self, is_wanted: impl FnOnce(T) -> bool) -> Option<T> {
        is_wanted(self.peek()).then(|| self.take())
    }

    /// The token that was taken last, or else the first.
    pub fn last(&self) -> T {
        self.all[self.next.saturating_sub(1)]
    }

    pub fn is_empty(&self) -> bool {
        self.all.len() == 1
    }

    pub fn rewind(&mut self) {
        self.next = 0;
    }
}
