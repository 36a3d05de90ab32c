//! The tokens of a program, each with the layout of its line.

use pest::iterators::Pairs;

use crate::source::{self, Result, Section, Span};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "lang/lambda/grammar.pest"]
struct Grammar;

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Rule,
    pub text: &'a str,
    pub span: Span,
    pub starts_line: bool,
    /// The spaces with which its line starts.
    pub indent: usize,
}

pub fn pairs(rule: Rule, section: Section<'_>) -> Result<Pairs<'_, Rule>> {
    source::parse::<Grammar, _>(rule, section, |rule| (rule == Rule::name).then_some("a term"))
}

/// The tokens, of which the last is `EOI`.
pub fn tokens(section: Section<'_>) -> Result<Vec<Token<'_>>> {
    let (mut previous_end, mut indent) = (None, 0);
    let pairs = pairs(Rule::program, section)?;
    let tokens = pairs.map(|pair| {
        let (kind, place) = (pair.as_rule(), pair.as_span());
        let span = if kind == Rule::EOI { section.end() } else { section.span(&pair) };
        let starts_line = previous_end.is_none_or(|end| pair.get_input()[end..place.start()].contains('\n'));
        if starts_line {
            indent =
                pair.get_input()[..place.start()].bytes().rev().take_while(|&byte| byte != b'\n').count();
        }
        previous_end = Some(place.end());
        Token { kind, text: pair.as_str(), span, starts_line, indent }
    });
    Ok(tokens.collect())
}

/// Cuts a word into letters, each with its digits, subscripts and primes.
pub fn letters(word: &str) -> impl Iterator<Item = &str> {
    let is_subscript = |next| matches!(next, 'ₐ'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ');
    let mut rest = word;
    std::iter::from_fn(move || {
        let mut later = rest.char_indices().skip(1);
        let cut = later.find(|&(_, next)| next.is_alphabetic() && !is_subscript(next));
        let (letter, after) = rest.split_at(cut.map_or(rest.len(), |(at, _)| at));
        rest = after;
        Some(letter).filter(|letter| !letter.is_empty())
    })
}
