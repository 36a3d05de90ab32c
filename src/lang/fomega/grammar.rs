//! Runs the grammar, and words what it expected.

use crate::lang::stlc::described;
use crate::source::{self, Result, Section};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "lang/fomega/grammar.pest"]
#[grammar = "lang/stlc/typed.pest"]
struct Grammar;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;
pub type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;

pub fn pairs(section: Section<'_>, has_operators: bool) -> Result<Pairs<'_>> {
    let parse = |start| source::parse::<Grammar, _>(start, section, describe);
    if has_operators {
        return parse(Rule::fomega);
    }
    parse(Rule::systemf).map_err(|error| match parse(Rule::fomega) {
        Ok(_) => error.help("type operators, their kinds and casts are not in System F; try `#lang fomega`"),
        Err(_) => error,
    })
}

fn describe(rule: Rule) -> Option<&'static str> {
    described! { rule,
        Rule::kind => "a kind",
        Rule::kinded => "a name",
        Rule::star => "`*`",
        Rule::kind_arrow => "`->`",
    }
}

/// The parts of a pair that are of one of these kinds.
pub fn parts<'a>(pair: &Pair<'a>, rules: &'static [Rule]) -> impl Iterator<Item = Pair<'a>> + use<'a> {
    pair.clone().into_inner().filter(|inner| rules.contains(&inner.as_rule()))
}
