//! Runs the grammar, and reads each of its pieces as a token.

use dashu_int::IBig;

use super::delta::{IF, Operator, WORDS};
use super::names::Mention;
use super::syntax::{Sort, integer, symbol};
use crate::calculus::Term;
use crate::formula::{numeral, too_long};
use crate::source::{self, Error, Result, Section, Span};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "lang/state/grammar.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub enum Token<'a> {
    Lambda(Vec<Mention>),
    /// With its target, if that is a variable.
    Sigma(Option<Mention>),
    Let(Mention),
    Letrec(Mention),
    Declaration(Mention),
    Assignment(Mention),
    Variable(Mention),
    Constant(Term),
    Numeral(IBig),
    Operator(Operator),
    Bullet(&'a str),
    Label(&'a str),
    Hole,
    /// A keyword or a punctuation mark. The empty word ends the text.
    Word(&'a str),
}

pub fn tokens(section: Section<'_>) -> Result<Vec<(Token<'_>, Span)>> {
    let pieces = source::cut_up::<Grammar, _>(Rule::file, section, describe)?;
    pieces.map(|(piece, span)| Ok((read(&piece, section)?, span))).collect()
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::digits => "a term",
        Rule::operator => "one of the operators `+ - * = != < <= > >=`",
        Rule::variable | Rule::name => "a name",
        Rule::label | Rule::label_name => "a label such as `^l`",
        Rule::dot => "`.`",
        Rule::equals => "`=`",
        Rule::semicolon => "`;`",
        _ => return None,
    })
}

pub const NO_ARROWS: &str = "there are no arrows; a procedure is written `\\x. M`";

pub fn advice(token: &str) -> Option<&'static str> {
    Some(match token {
        "/" | "%" | "÷" => "there is no division",
        "&&" | "||" | r"/\" | "∧" | "∨" => "join two tests with `if`, as in `if a then b else false`",
        "," => "arguments and declarations come one at a time, as in `f x y` and `var x; var y;`",
        "->" | "→" | "=>" | "⇒" => NO_ARROWS,
        "{" | "}" => "a block is written `begin M; N end`",
        _ => return None,
    })
}

fn read<'a>(piece: &Pair<'a>, section: Section) -> Result<Token<'a>> {
    let (text, span) = (piece.as_str(), section.span(piece));
    let parts = |rule| piece.clone().into_inner().flatten().filter(move |part| part.as_rule() == rule);
    let label = || parts(Rule::label_name).next().map_or("", |name| name.as_str());
    let mut variables: Vec<_> = parts(Rule::variable).map(|variable| mention(&variable, section)).collect();
    let value = |digits: &str| numeral(digits).ok_or_else(|| too_long(span));
    Ok(match piece.as_rule() {
        Rule::binders => Token::Lambda(variables),
        Rule::capability => Token::Sigma(variables.pop()),
        Rule::binding if variables.len() > 1 => return Err(with_parameters(&variables)),
        Rule::binding if text.starts_with("letrec") => Token::Letrec(variables.remove(0)),
        Rule::binding => Token::Let(variables.remove(0)),
        Rule::declaration => Token::Declaration(variables.remove(0)),
        Rule::assignment => Token::Assignment(variables.remove(0)),
        Rule::variable => Token::Variable(mention(piece, section)),
        Rule::digits => Token::Numeral(value(text)?),
        Rule::unit => Token::Constant(integer(0)),
        Rule::conditional => Token::Constant(symbol(IF)),
        Rule::constant => {
            Token::Constant(symbol(WORDS.into_iter().find(|word| *word == text).unwrap_or("not")))
        }
        Rule::section => {
            let sign = parts(Rule::operator).next().map_or(Operator::spelt(""), |sign| operator(&sign));
            let is_negative = piece.clone().into_inner().any(|part| part.as_rule() == Rule::minus_sign);
            Token::Constant(
                match parts(Rule::digits).next().map(|left| value(left.as_str())).transpose()? {
                    Some(left) => sign.section(integer(if is_negative { -left } else { left })),
                    None => sign.term(),
                },
            )
        }
        Rule::operator => Token::Operator(operator(piece)),
        Rule::bullet => Token::Bullet(label()),
        Rule::label => Token::Label(label()),
        Rule::hole => Token::Hole,
        _ => Token::Word(text),
    })
}

fn with_parameters(variables: &[Mention]) -> Error {
    let (name, parameter) = (&variables[0].name, &variables[1]);
    if &**name == "rec" {
        return Error::new(variables[0].span, "`letrec` is one word").help("write `letrec f = M in N`");
    }
    Error::new(parameter.span, "`let` takes no parameters")
        .help(format!("write `let {name} = \\{}. …`", parameter.name))
}

fn mention(variable: &Pair, section: Section) -> Mention {
    let text = variable.as_str();
    let name = variable.clone().into_inner().as_str();
    let marked = if text.ends_with("_λ") { Sort::Plain } else { Sort::Assignable };
    Mention { name: name.into(), mark: (name != text).then_some(marked), span: section.span(variable) }
}

fn operator(sign: &Pair) -> Operator {
    Operator::spelt(match sign.clone().into_inner().next().map(|inner| inner.as_rule()) {
        Some(Rule::at_most_sign) => "<=",
        Some(Rule::at_least_sign) => ">=",
        Some(Rule::unequal_sign) => "!=",
        Some(Rule::times_sign) => "*",
        Some(Rule::minus_sign) => "-",
        _ => &sign.as_str()[..1],
    })
}
