//! Runs the grammar, and words what it expected.

use crate::source::{self, Result, Section};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "lang/stlc/grammar.pest"]
struct Grammar;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;
pub type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;

pub fn pairs(start: Rule, section: Section<'_>) -> Result<Pairs<'_>> {
    source::parse::<Grammar, _>(start, section, describe)
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::term | Rule::variable | Rule::judgement => "a term",
        Rule::type_ | Rule::type_name | Rule::pattern | Rule::call => "a type",
        Rule::name | Rule::entry => "a name",
        Rule::dot | Rule::full_stop => "`.`",
        Rule::arrow_sign => "`->`",
        Rule::maps_to_sign => "`|->`",
        Rule::turnstile => "`|-`",
        Rule::below => "`<:`",
        Rule::equals => "`=`",
        Rule::colon => "`:`",
        Rule::comma => "`,`",
        Rule::semicolon => "the `;` that ends every declaration",
        Rule::close_round => "`)`",
        Rule::close_square => "`]`",
        _ => return None,
    })
}

/// The first part of a pair that is of this kind.
pub fn part<'a>(pair: &Pair<'a>, rule: Rule) -> Option<Pair<'a>> {
    pair.clone().into_inner().find(|inner| inner.as_rule() == rule)
}
