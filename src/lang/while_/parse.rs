//! Reads a program: its definitions, its claim, its state, and the tokens of its command.

use pest::iterators::Pair;

use super::nesting::{Bracket, Nesting, Token};
use super::syntax::{Claim, Head, Kind, Program};
use crate::formula::{Expr, FormulaRule, Reader, Sort, State, reads_formulas};
use crate::source::{self, Error, Result, Section, Source, Span};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "formula/formula.pest"]
#[grammar = "lang/while_/grammar.pest"]
struct Grammar;

reads_formulas!(Rule);

fn describe(rule: Rule) -> Option<&'static str> {
    match rule {
        Rule::assignment | Rule::skip_word => Some("a command"),
        Rule::assign_sign => Some("`:=`"),
        Rule::semicolon => Some("`;`"),
        Rule::then_word => Some("`then`"),
        Rule::do_word => Some("`do`"),
        Rule::state => Some("a state such as `{x |-> 1}`"),
        _ => rule.expected(),
    }
}

pub fn program(source: &Source) -> Result<Program> {
    read(source, source.program(), &mut Reader::new(false)?)
}

/// The two programs of `compare`. The second has the definitions of both.
pub fn both_programs(source: &Source, lenient: bool) -> Result<[Program; 2]> {
    let ([first, second], mut reader) = (source.both_programs()?, Reader::new(lenient)?);
    Ok([read(source, first, &mut reader)?, read(source, second, &mut reader)?])
}

fn read(source: &Source, section: Section, reader: &mut Reader) -> Result<Program> {
    let (mut state, mut pairs) = (State::default(), Vec::new());
    for pair in source::parse::<Grammar, _>(Rule::source, section, describe)? {
        match pair.as_rule() {
            Rule::definition => reader.define(section, pair)?,
            Rule::state => state = reader.state(section, pair)?,
            Rule::state_comma | Rule::EOI => {}
            _ => pairs.push(pair),
        }
    }
    let tokens = Tokens { section, reader };
    let claim = tokens.take_claim(&mut pairs)?;
    let mut nesting = Nesting::new(source);
    let is_bare_state = pairs.is_empty() && claim.is_none();
    for pair in pairs {
        nesting.take(section.span(&pair), tokens.token(pair)?)?;
    }
    let command = if is_bare_state { None } else { Some(nesting.finish(section.end())?) };
    let (definitions, warnings) = (reader.definitions.clone(), nesting.warnings);
    Ok(Program { definitions, command, claim, state, warnings, end: section.end() })
}

struct Tokens<'a> {
    section: Section<'a>,
    reader: &'a Reader,
}

impl Tokens<'_> {
    /// Takes the postcondition off the end, and then the precondition off the front.
    fn take_claim(&self, pairs: &mut Vec<Pair<Rule>>) -> Result<Option<Claim>> {
        let is_assertion =
            |pair: &Pair<Rule>| matches!(pair.as_rule(), Rule::assertion | Rule::total_assertion);
        if let [.., last, semicolon] = &pairs[..]
            && is_assertion(last)
            && semicolon.as_rule() == Rule::semicolon
        {
            pairs.pop();
        }
        let Some(last) = pairs.pop_if(|last| is_assertion(last)) else { return Ok(None) };
        let total = last.as_rule() == Rule::total_assertion;
        let precondition = match pairs.first() {
            Some(first) if first.as_rule() == last.as_rule() => self.inner(pairs.remove(0), Sort::Formula)?,
            Some(first) if is_assertion(first) => return Err(misplaced_brackets(self.section.span(&last))),
            _ => Expr::truth(true),
        };
        Ok(Some(Claim { precondition, postcondition: self.inner(last, Sort::Formula)?, total }))
    }

    fn token(&self, pair: Pair<Rule>) -> Result<Token> {
        let span = self.section.span(&pair);
        Ok(match pair.as_rule() {
            Rule::skip_word => Token::Simple(Kind::Skip),
            Rule::assignment => {
                let name = pair.clone().into_inner().next().map_or("", |name| name.as_str());
                Token::Simple(Kind::Assign(name.into(), self.inner(pair, Sort::Term)?))
            }
            Rule::assertion => Token::Simple(Kind::Assert(self.inner(pair, Sort::Formula)?)),
            Rule::if_head => {
                let (span, head) = self.head(pair)?;
                Token::If(span, head.guard)
            }
            Rule::while_head => {
                let (span, head) = self.head(pair)?;
                Token::While(span, head)
            }
            Rule::semicolon => Token::Semicolon,
            Rule::else_word => Token::Else,
            Rule::fi_word => Token::Fi,
            Rule::od_word => Token::Od,
            Rule::end_word => Token::End,
            Rule::open_group => Token::Open(Bracket::Round),
            Rule::begin_word => Token::Open(Bracket::Begin),
            Rule::close_group => Token::Close,
            Rule::total_assertion => return Err(misplaced_brackets(span)),
            Rule::equation => {
                let sign = span.start + pair.as_str().find('=').unwrap_or_default();
                return Err(Error::new(Span::new(sign, sign + 1), "`=` compares; it does not assign")
                    .help("write `:=` for an assignment"));
            }
            _ => return Err(braced_commands(span)),
        })
    }

    /// The head of an `if` or a `while`, with the span of its keyword and guard.
    fn head(&self, pair: Pair<Rule>) -> Result<(Span, Head)> {
        let (mut span, mut head) = (self.section.span(&pair), Head::plain(Expr::truth(true)));
        for inner in pair.into_inner() {
            let place = self.section.span(&inner);
            match inner.as_rule() {
                Rule::expr => (span, head.guard) = (span.to(place), self.reader.guard(self.section, inner)?),
                Rule::invariant if head.has_invariant() => {
                    let more = self.inner(inner, Sort::Formula)?;
                    let both = head.invariant.and(&more).form().clone();
                    head.invariant =
                        Expr::at(head.invariant.span().to(more.span()), both).checked().map_err(|_| {
                            Error::new(place, "this loop has too many invariants")
                                .help("join some of them in a predicate")
                        })?;
                }
                Rule::invariant => head.invariant = self.inner(inner, Sort::Formula)?,
                Rule::variant if head.variant.is_some() => {
                    return Err(Error::new(place, "this loop already has a variant").help("keep one of them"));
                }
                Rule::variant => head.variant = Some(self.inner(inner, Sort::Term)?),
                Rule::braced_commands => return Err(braced_commands(place)),
                _ => {}
            }
        }
        Ok((span, head))
    }

    /// The one expression in a pair.
    fn inner(&self, pair: Pair<Rule>, sort: Sort) -> Result<Expr> {
        let expr = pair.clone().into_inner().find(|inner| inner.as_rule() == Rule::expr);
        self.reader.expr(self.section, expr.unwrap_or(pair), Some(sort))
    }
}

fn braced_commands(span: Span) -> Error {
    Error::new(Span::new(span.start, span.start + 1), "braces never group commands; they hold assertions")
        .help("write `while … do … od` or `if … then … else … fi`, or group with `( … )`")
}

fn misplaced_brackets(span: Span) -> Error {
    Error::new(span, "square brackets go round both the precondition and the postcondition, and nothing else")
        .help("write `[P] c [Q]` for total correctness, or `{P} c {Q}` for partial")
}
