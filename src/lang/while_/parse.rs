//! Reads a program: the commands that `concurrent` has too, with assertions among them and a claim round them.

use pest::iterators::Pair;

use crate::formula::{Expr, Reader, Sort};
use crate::imperative::mistakes::with_advice;
use crate::imperative::{Claim, CommandRule, Kind, Program, Token, Tokens, reads_commands, surroundings};
use crate::source::{self, Error, Result, Section, Source, Span};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "formula/formula.pest"]
#[grammar = "imperative/commands.pest"]
#[grammar = "lang/while_/grammar.pest"]
struct Grammar;

reads_commands!(Rule);

pub fn read(source: &Source, section: Section, reader: &mut Reader) -> Result<Program> {
    let pairs = source::parse::<Grammar, _>(Rule::source, section, Rule::described)
        .map_err(|error| with_advice(source, "while b do … od", error))?;
    let (program, mut pairs) = surroundings(section, pairs, reader)?;
    let tokens = Tokens { section, reader };
    let claim = take_claim(&tokens, &mut pairs)?;
    tokens.nest(source, Program { claim, ..program }, pairs, token)
}

/// Takes the postcondition off the end, and then the precondition off the front.
fn take_claim(tokens: &Tokens, pairs: &mut Vec<Pair<Rule>>) -> Result<Option<Claim>> {
    let is_assertion = |pair: &Pair<Rule>| matches!(pair.as_rule(), Rule::assertion | Rule::total_assertion);
    if let [.., last, semicolon] = &pairs[..]
        && is_assertion(last)
        && semicolon.as_rule() == Rule::semicolon
    {
        pairs.pop();
    }
    let Some(last) = pairs.pop_if(|last| is_assertion(last)) else { return Ok(None) };
    let total = last.as_rule() == Rule::total_assertion;
    let precondition = match pairs.first() {
        Some(first) if first.as_rule() == last.as_rule() => tokens.inner(pairs.remove(0), Sort::Formula)?,
        Some(first) if is_assertion(first) => return Err(misplaced_brackets(tokens.section.span(&last))),
        _ => Expr::truth(true),
    };
    Ok(Some(Claim { precondition, postcondition: tokens.inner(last, Sort::Formula)?, total }))
}

fn token(tokens: &Tokens, pair: Pair<Rule>) -> Result<Token> {
    match pair.as_rule() {
        Rule::assertion => Ok(Token::Simple(Kind::Assert(tokens.inner(pair, Sort::Formula)?))),
        Rule::total_assertion => Err(misplaced_brackets(tokens.section.span(&pair))),
        _ => tokens.token(pair),
    }
}

fn misplaced_brackets(span: Span) -> Error {
    Error::new(span, "square brackets go round both the precondition and the postcondition, and nothing else")
        .help("write `[P] c [Q]` for total correctness, or `{P} c {Q}` for partial")
}
