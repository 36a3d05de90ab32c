//! Equality in model P, where the arguments have only finitely many meanings. Each of those is definable,
//! so a disagreement comes with a context, and Proposition 4 carries agreement over to every context.

use super::equations::approximant;
use super::models::{Reading, meaning};
use crate::calculus::Term;
use crate::engine::Budget;
use crate::formula::State;
use crate::procedural::{Experiment, Ground, Primitive, Typing, tuples};
use crate::types::{Type, Types};

const MOST_TUPLES: usize = 10_000;
/// The steps for each approximant on each tuple.
const FUEL: u64 = 100_000;
/// No chain of functions of two truth values is longer than the number of their points.
const HEIGHT: u64 = 9;

/// An element of T⊥.
type Flat = Option<bool>;

pub enum Finding {
    /// On all of so many tuples.
    Agree(usize),
    /// Arguments on which they differ, the simplest first.
    Differ(Vec<Vec<Term>>),
}

/// How many truth values a type takes, if it takes at most two and nothing else.
fn truth_arity(types: &Types, of: Type) -> Option<(usize, Ground)> {
    let (arguments, result) = Ground::after_arguments(types, of);
    let is_truth = |argument: &Type| Ground::of(types, *argument) == Some(Ground::Truth);
    (arguments.len() <= 2 && arguments.iter().all(is_truth)).then_some((arguments.len(), result))
}

fn is_below(lower: &[Flat], upper: &[Flat]) -> bool {
    lower.iter().zip(upper).all(|(lower, upper)| lower.is_none() || lower == upper)
}

/// A term for each monotone function of so many truth values, from the smallest term.
fn elements(arity: usize) -> Vec<Term> {
    let flats = [None, Some(true), Some(false)];
    let extended = |rows: Vec<Vec<Flat>>| {
        rows.into_iter().flat_map(|row| flats.map(|last| [&row[..], &[last]].concat()))
    };
    // Every point comes after those below it.
    let points = (0..arity).fold(vec![Vec::new()], |points, _| extended(points).collect());
    let tables = points.iter().fold(vec![Vec::new()], |tables, point| {
        let is_monotone = |table: &Vec<Flat>| {
            let last = &table[table.len() - 1..];
            points
                .iter()
                .zip(table)
                .all(|(lower, value)| !is_below(lower, point) || is_below(&[*value], last))
        };
        extended(tables).filter(is_monotone).collect()
    });
    let mut terms: Vec<Term> = tables.iter().map(|table| defined(arity, &points, table)).collect();
    terms.sort_by_key(Term::size);
    terms
}

/// `λx⃗. if T tt (if F ff Ω)`, where `T` and `F` say that the arguments are above a point with that result.
fn defined(arity: usize, points: &[Vec<Flat>], table: &[Flat]) -> Term {
    let truth = |value| Primitive::Truth(value).term();
    let is_above = |point: &Vec<Flat>| {
        let literals = (0..arity as u32).rev().zip(point).filter_map(|(index, value)| {
            Some(if (*value)? {
                Term::bound(index)
            } else {
                Primitive::If.on([Term::bound(index), truth(false), truth(true)])
            })
        });
        literals.reduce(|one, other| Primitive::ParallelIf.on([one, other, truth(false)]))
    };
    let body = [false, true].into_iter().fold(Primitive::Omega.term(), |otherwise, result| {
        let giving =
            || points.iter().zip(table).filter(|(_, value)| **value == Some(result)).map(|(point, _)| point);
        let least = giving().filter(|point| giving().all(|other| other == *point || !is_below(other, point)));
        match least.map(is_above).collect::<Option<Vec<Term>>>() {
            // It has this result even at ⊥.
            None => truth(result),
            Some(tests) => match tests
                .into_iter()
                .reduce(|one, other| Primitive::ParallelIf.on([one, truth(true), other]))
            {
                Some(test) => Primitive::If.on([test, truth(result), otherwise]),
                None => otherwise,
            },
        }
    });
    ["y", "x"][2 - arity..].iter().fold(body, |body, name| Term::lam((*name).into(), None, body))
}

/// Tries every tuple of arguments on two terms of PPCF, if there are few enough and each has a known result.
pub fn compare(experiment: &Experiment, typing: &Typing, work: &mut Budget) -> Option<Finding> {
    let types = &typing.types;
    let domain = |of: &Type| {
        truth_arity(&experiment.setting.types, *of).filter(|(_, result)| *result == Ground::Truth)
    };
    let arities: Vec<usize> =
        experiment.arguments.iter().map(|of| Some(domain(of)?.0)).collect::<Option<_>>()?;
    let domains = [0, 1, 2].map(elements);
    let lengths: Vec<usize> = arities.iter().map(|arity| domains[*arity].len()).collect();
    let count = lengths.iter().fold(1, |count: usize, length| count.saturating_mul(*length));
    if count > MOST_TUPLES || experiment.result != Ground::Truth {
        return None;
    }
    // Where every recursion is in a domain of finite height, the cut-off gives its exact meaning.
    let mut recursions =
        typing.nodes.iter().filter(|node| Primitive::of(node.part.term) == Some(Primitive::Fix));
    let is_exact = recursions
        .all(|node| types.as_arrow(node.assigned).and_then(|(_, of)| truth_arity(types, of)).is_some());

    let (mut differing, mut agreeing) = (Vec::new(), 0);
    for tuple in tuples(&lengths, work) {
        let arguments: Vec<Term> =
            arities.iter().zip(tuple).map(|(arity, index)| domains[*arity][index].clone()).collect();
        let results = experiment.sides.each_ref().map(|side| {
            let (program, state) =
                (arguments.iter().cloned().fold(side.clone(), Term::app), State::default());
            let found = if is_exact {
                approximant(&program, &Reading::Always, &state, HEIGHT, FUEL, work)
            } else {
                meaning(&program, &Reading::Always, &state, FUEL, work)
            };
            found.outcome.result.ok()
        });
        match results {
            [Some(left), Some(right)] if left == right => agreeing += 1,
            [Some(_), Some(_)] => differing.push(arguments),
            _ => {}
        }
    }
    if agreeing == count { Some(Finding::Agree(count)) } else { Some(Finding::Differ(differing)) }
}
