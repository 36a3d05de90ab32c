//! The grammar, and the names and actions that both processes and formulas are made of.

use pest::iterators::{Pair, Pairs};

use super::syntax::{Action, Name, Store};
use crate::source::{self, Error, Result, Section};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "lang/ccs/grammar.pest"]
struct Grammar;

const RESERVED: [&str; 6] = ["tau", "τ", "new", "nil", "agent", "set"];
/// The letters that Unicode joins with a bar above them, and the same without it.
const BARRED: [&str; 2] = ["āēīōūȳḡǟȫǖǣᾱῑῡӣӯĀĒĪŌŪȲḠ", "aeiouygäöüæαιυиуAEIOUYG"];

pub fn parse(rule: Rule, section: Section<'_>) -> Result<Pairs<'_, Rule>> {
    source::parse::<Grammar, _>(rule, section, describe)
}

pub fn advice(token: &str) -> Option<&'static str> {
    Some(match token {
        "\\" => "put brackets round what is restricted, as in `(a.b) \\ {b}`",
        "[" => "put brackets round what is relabelled, as in `(a.b)[c/b]`",
        _ => return None,
    })
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::main | Rule::nil | Rule::program => "a process",
        Rule::identifier => "an identifier with a capital",
        Rule::action => "an action",
        Rule::name => "a name in lower case",
        Rule::names => "names in braces",
        Rule::truth | Rule::falsity | Rule::property => "a formula, such as `tt` or `<a>tt`",
        Rule::and => "`and`",
        Rule::or => "`or`",
        Rule::any_action => "`-`",
        Rule::plus => "`+`",
        Rule::bar => "`|`",
        Rule::dot => "`.`",
        Rule::comma => "`,`",
        Rule::slash => "`/`",
        Rule::equals => "`=`",
        Rule::semicolon => "`;`",
        Rule::close => "`)`",
        Rule::close_square => "`]`",
        Rule::close_brace => "`}`",
        Rule::close_angle => "`>`",
        _ => return None,
    })
}

pub fn action(store: &mut Store, section: Section, pair: Pair<Rule>) -> Result<Action> {
    let mut bars = 0;
    for token in pair.into_inner() {
        match token.as_rule() {
            Rule::overbar => bars += 1,
            Rule::name => {
                let (name, written_above) = unbarred(store, section, &token)?;
                return Ok(Action::Label { name, barred: (bars + written_above) % 2 == 1 });
            }
            _ => {}
        }
    }
    Ok(Action::Tau)
}

/// The names directly inside a pair, in a place where a co-name makes no sense.
pub fn names(store: &mut Store, section: Section, pair: Pair<Rule>) -> Result<Vec<Name>> {
    let read = |token: Pair<Rule>| match unbarred(store, section, &token)? {
        (name, 0) => Ok(name),
        _ => Err(Error::new(section.span(&token), "a co-name cannot stand here")
            .help("write the name without its bar: that covers the co-name too")),
    };
    pair.into_inner().filter(|token| token.as_rule() == Rule::name).map(read).collect()
}

/// A name, and how many bars are written above its last letter.
fn unbarred(store: &mut Store, section: Section, token: &Pair<Rule>) -> Result<(Name, usize)> {
    let written = token.as_str();
    let mut text = written.trim_end_matches(['\u{304}', '\u{305}']).to_owned();
    let mut bars = written[text.len()..].chars().count();
    if let Some((_, plain)) =
        BARRED[0].chars().zip(BARRED[1].chars()).find(|(barred, _)| text.ends_with(*barred))
    {
        text.pop();
        text.push(plain);
        bars += 1;
    }
    if RESERVED.contains(&text.as_str()) {
        return Err(Error::new(section.span(token), format!("`{text}` is not a name, so it has no co-name"))
            .help("leave out the bar, or choose another name"));
    }
    Ok((store.name(&text), bars))
}
