//! Reads a program: the commands of `while`, with `∥` and `await` and without annotations.

use pest::iterators::Pair;

use crate::formula::{Expr, Reader};
use crate::imperative::mistakes::with_advice;
use crate::imperative::{Command, CommandRule, Kind, Program, Token, Tokens, reads_commands, surroundings};
use crate::source::{self, Error, Result, Section, Source, Span};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "formula/formula.pest"]
#[grammar = "imperative/commands.pest"]
#[grammar = "lang/concurrent/grammar.pest"]
struct Grammar;

reads_commands!(Rule);

pub fn read(source: &Source, section: Section, reader: &mut Reader) -> Result<Program> {
    let pairs = source::parse::<Grammar, _>(Rule::source, section, Rule::described).map_err(|error| {
        // Bars after a whole operand fail only where they stand inside a test.
        let (before, rest) = source.text().split_at_checked(error.span.start).unwrap_or_default();
        let follows_operand = before.trim_end().ends_with(|last: char| last.is_alphanumeric() || last == ')');
        if follows_operand && rest.starts_with("||") {
            not_disjunction(error.span.start)
        } else {
            with_advice(source, "while b do … od", error)
        }
    })?;
    let (program, pairs) = surroundings(section, pairs, reader)?;
    let bars = pairs.iter().find(|pair| pair.as_rule() == Rule::parallel_sign).map(|pair| section.span(pair));
    let nested = Tokens { section, reader }.nest(source, program, pairs, token);
    let program = nested.map_err(|error| after_threads(source, bars, error))?;
    program.command.iter().try_for_each(check_bodies)?;
    Ok(program)
}

/// A closer after `||` may have lost its construct to it. `bars` are the first in the program.
fn after_threads(source: &Source, bars: Option<Span>, error: Error) -> Error {
    let is_stray = error.message.contains("belongs to no")
        && matches!(source.text().get(error.span.start..error.span.end), Some("else" | "fi" | "od"));
    if !is_stray || bars.is_none_or(|bars| bars.start > error.span.start) {
        return error;
    }
    error.help("remove it, or bracket the threads before it: `||` ends every body out to the nearest bracket")
}

fn token(tokens: &Tokens, pair: Pair<Rule>) -> Result<Token> {
    let span = tokens.section.span(&pair);
    let note =
        pair.clone().into_inner().find(|inner| matches!(inner.as_rule(), Rule::invariant | Rule::variant));
    if let Some(note) = note {
        return Err(annotation(tokens.section.span(&note)));
    }
    match pair.as_rule() {
        Rule::parallel_sign => Ok(Token::Parallel),
        Rule::atomic_word => Ok(Token::Await(span, Expr::truth(true))),
        Rule::await_head => tokens.head(pair).map(|(span, head)| Token::Await(span, head.guard)),
        Rule::bare_await => Ok(Token::Simple(Kind::Await(tokens.head(pair)?.1.guard, Command::skip()))),
        Rule::parallel_test => Err(not_disjunction(span.start)),
        Rule::annotation => Err(annotation(span)),
        _ => tokens.token(pair),
    }
}

/// The body of an `await` is one step, so it must end, and by itself.
fn check_bodies(command: &Command) -> Result<()> {
    for outer in command.parts() {
        let Kind::Await(_, body) = outer.kind() else { continue };
        let forbidden = body.parts().find_map(|part| match part.kind() {
            Kind::While(..) => Some("a `while`"),
            Kind::Parallel(..) => Some("`||`"),
            Kind::Await(..) => Some("another `await` or `atomic`"),
            _ => None,
        });
        if let Some(forbidden) = forbidden {
            return Err(Error::new(outer.span(), format!("this body runs as one step, so it cannot hold {forbidden}"))
                .help("keep to assignments, `skip` and `if`; brackets end a body early, as in `await b then (c); d`"));
        }
    }
    Ok(())
}

fn not_disjunction(bars: usize) -> Error {
    Error::new(Span::new(bars, bars + 2), "`||` stands between two commands here; it does not join tests")
        .help("write `\\/` or `or` in a test, and `:=` for an assignment")
}

fn annotation(span: Span) -> Error {
    Error::new(span, "`concurrent` has no assertions, invariants or variants")
        .help("remove it; only `#lang while` proves programs correct")
}
