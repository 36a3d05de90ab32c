//! Runs the grammar, and words what it expected.

use crate::lang::stlc::described;
use crate::source::{self, Result, Section, Source, advised};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "lang/fomega/grammar.pest"]
#[grammar = "lang/stlc/typed.pest"]
struct Grammar;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;
pub type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;

pub fn pairs<'a>(source: &Source, section: Section<'a>) -> Result<Pairs<'a>> {
    let parse = |start| {
        source::parse::<Grammar, _>(start, section, describe).map_err(|error| advised(source, error, advice))
    };
    if super::has_operators(source) {
        return parse(Rule::fomega);
    }
    parse(Rule::systemf).map_err(|error| match parse(Rule::fomega) {
        Ok(_) => error.help("type operators, their kinds and casts are not in System F; try `#lang fomega`"),
        Err(_) => error,
    })
}

fn advice(token: &str) -> Option<&'static str> {
    Some(match token {
        "+" => "there are no sums, and there is no arithmetic; encode them as functions",
        "*" | "×" => {
            "`*` is a kind, and there are no products; encode one as `forall X. (A -> B -> X) -> X`"
        }
        "∃" => "there are no existential types; encode one as `forall Y. (forall X. T -> Y) -> Y`",
        _ => return None,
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
