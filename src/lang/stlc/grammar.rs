//! Runs the grammar, and words what it expected.

use crate::source::{self, Result, Section, Source, advised};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "lang/stlc/grammar.pest"]
#[grammar = "lang/stlc/typed.pest"]
struct Grammar;

pub type Pair<'a> = pest::iterators::Pair<'a, Rule>;
pub type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;

pub fn pairs<'a>(source: &Source, start: Rule, section: Section<'a>) -> Result<Pairs<'a>> {
    source::parse::<Grammar, _>(start, section, describe).map_err(|error| advised(source, error, advice))
}

fn advice(token: &str) -> Option<&'static str> {
    Some(match token {
        "forall" | "All" | "∀" | "Λ" => "polymorphism is in `systemf`",
        // The first half of `\/` is taken for a lambda.
        r"/\" | "∧" | "&" | "&&" | "/" | "||" | "∨" | "<->" | "↔" => {
            "the only connectives are `->`, `~` and `_|_`"
        }
        "*" | "×" => "there are no products",
        "+" => "there are no sums, and there is no arithmetic",
        _ if token.starts_with(|first: char| first.is_ascii_digit()) => {
            "there are no numerals, so declare constants, as in `assume zero : nat;`"
        }
        _ => return None,
    })
}

/// The words for the rules that a grammar has of its own, and for those that all the typed calculi have.
macro_rules! described {
    ($rule:expr, $($own:pat => $words:expr,)*) => {
        match $rule {
            $($own => Some($words),)*
            Rule::term | Rule::variable | Rule::judgement => Some("a term"),
            Rule::type_ | Rule::type_name => Some("a type"),
            Rule::name | Rule::entry => Some("a name"),
            Rule::dot | Rule::full_stop => Some("`.`"),
            Rule::arrow_sign => Some("`->`"),
            Rule::turnstile => Some("`|-`"),
            Rule::equals => Some("`=`"),
            Rule::colon => Some("`:`"),
            Rule::comma => Some("`,`"),
            Rule::semicolon => Some("the `;` that ends every declaration"),
            Rule::close_round => Some("`)`"),
            Rule::close_square => Some("`]`"),
            _ => None,
        }
    };
}
pub(crate) use described;

fn describe(rule: Rule) -> Option<&'static str> {
    described! { rule,
        Rule::pattern | Rule::call => "a type",
        Rule::maps_to_sign => "`|->`",
        Rule::below => "`<:`",
    }
}

/// The first part of a pair that is of this kind.
pub fn part<'a>(pair: &Pair<'a>, rule: Rule) -> Option<Pair<'a>> {
    pair.clone().into_inner().find(|inner| inner.as_rule() == rule)
}
