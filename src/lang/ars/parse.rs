//! Reads a program and computes its relation. The objects are collected first, since a reflexive closure
//! speaks of those that are written after it too.

use pest::iterators::Pair;
use rustc_hash::FxHashMap;

use super::relation::{self, Relation};
use crate::engine::{Budget, Spent};
use crate::limits;
use crate::source::{self, Error, Result, Section, Source, Span};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "lang/ars/grammar.pest"]
struct Grammar;

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::object | Rule::chain => "an object",
        Rule::name => "the name of a relation",
        Rule::literal => "edges in braces",
        Rule::both_ways | Rule::forwards | Rule::backwards => "an arrow",
        Rule::union | Rule::compose | Rule::caret => "an operator",
        Rule::star | Rule::plus | Rule::reflexive | Rule::inverse | Rule::power => {
            "an exponent (`*`, `+`, `=`, `-1` or a number)"
        }
        Rule::equals => "`=`",
        Rule::comma => "`,`",
        Rule::close => "`)`",
        Rule::close_brace => "`}`",
        _ => return None,
    })
}

const EXPONENTS: &str = "a closure or an inverse needs `^`: `r^*`, `r^+`, `r^=`, `r^-1`";

fn advice(token: &str) -> Option<&'static str> {
    Some(match token {
        "+" | "⁺" | "⁻" => EXPONENTS,
        "∘" => "composition is written `r . s`, with `r` first",
        "{" => "braces hold the edges of a relation, as in `use {a -> b}`",
        "=" => "a relation is named with `let r = {a -> b}`",
        "-" | "<" => "the arrows are `->`, `<-` and `<->`",
        _ => return None,
    })
}

/// A bare `*` is composition, so `r*` fails only at whatever follows it.
fn with_advice(source: &Source, error: Error) -> Error {
    let before = source.text().get(..error.span.start).unwrap_or_default().trim_end();
    match before.strip_suffix('*') {
        Some(operand) if !operand.ends_with('^') => source::advised(source, error, |_| Some(EXPONENTS)),
        _ => source::advised(source, error, advice),
    }
}

/// The objects in order of first mention, and the relation on their indices.
pub struct Program {
    pub objects: Vec<String>,
    pub relation: Relation,
    pub warning: Option<Error>,
}

struct Reader<'a> {
    section: Section<'a>,
    objects: FxHashMap<&'a str, usize>,
    named: FxHashMap<&'a str, Relation>,
    work: Budget,
}

/// What has been read inside one pair of brackets: a union of products, the last of them unfinished.
#[derive(Default)]
struct Level {
    products: Vec<Relation>,
    factors: Vec<Relation>,
}

pub fn read(source: &Source, section: Section) -> Result<Program> {
    let items = source::parse::<Grammar, _>(Rule::program, section, describe)
        .map_err(|error| with_advice(source, error))?;
    let work = source.budget(limits::WORK * 4);
    let mut reader = Reader { section, objects: FxHashMap::default(), named: FxHashMap::default(), work };
    let (mut objects, mut warning) = (Vec::new(), None);
    for object in items.clone().flatten().filter(|pair| pair.as_rule() == Rule::object) {
        warning = warning.or_else(|| long_arrow(source, section.span(&object).end));
        reader.objects.entry(object.as_str()).or_insert_with(|| {
            objects.push(object.as_str().to_owned());
            objects.len() - 1
        });
    }
    let mut parts = Vec::new();
    for item in items {
        let span = section.span(&item);
        match item.as_rule() {
            Rule::chain => {
                parts.push(Relation::new(reader.edges(item), &mut reader.work).map_err(too_large(span))?);
            }
            Rule::usage => parts.push(reader.relation(item.into_inner().skip(1), span)?),
            Rule::binding => {
                let mut tokens = item.into_inner();
                let name = tokens.nth(1).map_or("", |name| name.as_str());
                let relation = reader.relation(tokens.skip(1), span)?;
                reader.named.insert(name, relation);
            }
            _ => {}
        }
    }
    if objects.is_empty() {
        return Err(
            Error::new(section.end(), "there are no objects yet").help("write an edge, such as `a -> b`")
        );
    }
    let relation = Relation::union(&parts, &mut reader.work).map_err(too_large(section.end()))?;
    Ok(Program { objects, relation, warning })
}

/// The warning for a `-->` after the object that ends here. It looks like an edge, but is a comment.
fn long_arrow(source: &Source, end: usize) -> Option<Error> {
    let rest = source.text().get(end..)?.trim_start_matches([' ', '\t']);
    let after = rest.strip_prefix("--")?.trim_start_matches('-').strip_prefix('>')?;
    let [from, to] = [rest, after].map(|suffix| source.text().len() - suffix.len());
    let message = "`--` starts a comment, so the rest of this line is not read";
    Some(Error::new(Span::new(from, to), message).help("write each edge with one dash: `a -> b`"))
}

fn too_large(span: Span) -> impl Fn(Spent) -> Error {
    move |spent| {
        Error::new(span, format!("this relation cannot be computed: {spent}")).help("use fewer objects")
    }
}

impl<'a> Reader<'a> {
    fn edges(&self, chain: Pair<Rule>) -> Vec<relation::Pair> {
        let (mut edges, mut last, mut arrow) = (Vec::new(), None, Rule::forwards);
        for token in chain.into_inner() {
            if token.as_rule() != Rule::object {
                arrow = token.as_rule();
                continue;
            }
            let y = self.objects[token.as_str()];
            match (last.replace(y), arrow) {
                (None, _) => {}
                (Some(x), Rule::both_ways) => edges.extend([(x, y), (y, x)]),
                (Some(x), Rule::backwards) => edges.push((y, x)),
                (Some(x), _) => edges.push((x, y)),
            }
        }
        edges
    }

    fn relation(&mut self, tokens: impl Iterator<Item = Pair<'a, Rule>>, whole: Span) -> Result<Relation> {
        let (mut level, mut outer) = (Level::default(), Vec::new());
        for token in tokens {
            if token.as_rule() == Rule::name {
                level.factors.push(self.look_up(&token)?);
            } else {
                self.apply(token, &mut level, &mut outer).map_err(too_large(whole))?;
            }
        }
        level.finish(&mut self.work).map_err(too_large(whole))
    }

    fn look_up(&self, token: &Pair<Rule>) -> Result<Relation> {
        let name = token.as_str();
        self.named.get(name).cloned().ok_or_else(|| {
            Error::new(self.section.span(token), format!("there is no relation `{name}`"))
                .help(format!("define it before this place, as in `let {name} = {{a -> b}}`"))
        })
    }

    fn apply(
        &mut self,
        token: Pair<Rule>,
        level: &mut Level,
        outer: &mut Vec<Level>,
    ) -> std::result::Result<(), Spent> {
        let objects = self.objects.len();
        let mut operand = || level.factors.pop().unwrap_or_default();
        let factor = match token.as_rule() {
            Rule::literal => {
                let edges = token.into_inner().flat_map(|chain| self.edges(chain)).collect();
                Relation::new(edges, &mut self.work)?
            }
            Rule::star => operand().transitive(&mut self.work)?.reflexive(objects, &mut self.work)?,
            Rule::plus => operand().transitive(&mut self.work)?,
            Rule::reflexive => operand().reflexive(objects, &mut self.work)?,
            Rule::inverse => operand().inverse(&mut self.work)?,
            Rule::power => operand().power(token.as_str(), objects, &mut self.work)?,
            Rule::close => {
                std::mem::replace(level, outer.pop().unwrap_or_default()).finish(&mut self.work)?
            }
            Rule::open => {
                outer.push(std::mem::take(level));
                return Ok(());
            }
            Rule::union => return level.end_product(&mut self.work),
            _ => return Ok(()),
        };
        level.factors.push(factor);
        Ok(())
    }
}

impl Level {
    fn end_product(&mut self, work: &mut Budget) -> std::result::Result<(), Spent> {
        let mut factors = self.factors.drain(..);
        let first = factors.next().unwrap_or_default();
        self.products.push(factors.try_fold(first, |product, factor| product.then(&factor, work))?);
        Ok(())
    }

    fn finish(mut self, work: &mut Budget) -> std::result::Result<Relation, Spent> {
        self.end_product(work)?;
        Relation::union(&self.products, work)
    }
}
