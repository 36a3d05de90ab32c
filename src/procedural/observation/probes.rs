//! Probes: arguments that leave a record, in the cell `a`, of how they are used.

use crate::calculus::Term;
use crate::engine::{Budget, Spent};
use crate::procedural::program::parameter;
use crate::procedural::{Expressions, Ground, Operator, Primitive, Setting, numeral};
use crate::types::{Type, Types};

pub const CELLS: [&str; 2] = ["a", "b"];

/// A procedure of very many arguments does not get every pair of acts.
const MOST_PAIRS: usize = 2_500;

pub fn cell(index: usize) -> Term {
    Term::free(CELLS[index].into())
}

pub fn contents(variable: Term) -> Term {
    Primitive::Deref.on([variable])
}

pub fn operate(operator: Operator, left: Term, right: Term) -> Term {
    Primitive::Operator(operator).on([left, right])
}

/// `a := 10 * !a + M`
fn log(entry: Term) -> Term {
    let shifted = operate(Operator::TIMES, numeral(10), contents(cell(0)));
    Primitive::Assign.on([cell(0), operate(Operator::PLUS, shifted, entry)])
}

/// `λy⃗. body`
fn procedure(arity: usize, body: Term, work: &mut Budget) -> Result<Term, Spent> {
    work.spend(8 + 4 * arity as u64)?;
    Ok((0..arity).rev().fold(body, |body, index| Term::lam(parameter(index, arity, "y"), None, body)))
}

/// The simplest body of each type, in the probe for argument `number`.
fn first_body(ground: Ground, number: usize) -> Term {
    match ground {
        Ground::Command => log(numeral(number)),
        Ground::Number => numeral(1),
        Ground::Truth => Primitive::Truth(true).term(),
        Ground::Variable => cell(0),
    }
}

/// Each parameter, applied to first probes until it is ground.
fn uses(types: &Types, parameters: &[Type], work: &mut Budget) -> Result<Vec<(Term, Ground)>, Spent> {
    let mut uses = Vec::new();
    for (index, of) in (0..parameters.len() as u32).rev().zip(parameters) {
        let (arguments, ground) = Ground::after_arguments(types, *of);
        let mut applied = Term::bound(index);
        for (number, argument) in (1..).zip(arguments) {
            let (own, result) = Ground::after_arguments(types, argument);
            applied = Term::app(applied, procedure(own.len(), first_body(result, number), work)?);
        }
        uses.push((applied, ground));
    }
    Ok(uses)
}

/// A command that shows that a use took place, and what came of it.
fn act((used, ground): &(Term, Ground)) -> Term {
    match ground {
        Ground::Command => used.clone(),
        Ground::Number => log(used.clone()),
        Ground::Truth => log(Primitive::If.on([used.clone(), numeral(1), numeral(2)])),
        Ground::Variable => {
            Primitive::Assign.on([used.clone(), operate(Operator::PLUS, contents(used.clone()), numeral(1))])
        }
    }
}

/// The probes for argument `number`, from the simplest.
pub fn of_type(setting: &Setting, of: Type, number: usize, work: &mut Budget) -> Result<Vec<Term>, Spent> {
    let (parameters, ground) = Ground::after_arguments(&setting.types, of);
    let uses = uses(&setting.types, &parameters, work)?;
    let acts: Vec<Term> = uses.iter().map(act).collect();
    let then = |first: &Term, second: &Term| Primitive::Sequence.on([first.clone(), second.clone()]);
    let pairs =
        acts.iter().flat_map(|first| acts.iter().map(move |second| then(first, second))).take(MOST_PAIRS);
    let commands =
        [log(numeral(number)), Primitive::Skip.term()].into_iter().chain(acts.clone()).chain(pairs);

    let mut bodies = vec![first_body(ground, number)];
    match ground {
        Ground::Command => bodies.extend(commands.skip(1)),
        Ground::Number => {
            bodies.extend([numeral(0), numeral(2), contents(cell(0))]);
            if setting.expressions == Expressions::Active {
                bodies.push(numeral(-1));
                bodies
                    .extend(commands.flat_map(|it| [then(&it, &numeral(0)), then(&it, &contents(cell(0)))]));
            }
        }
        Ground::Truth => {
            bodies.extend([
                Primitive::Truth(false).term(),
                operate(Operator::EQUAL, contents(cell(0)), numeral(0)),
            ]);
        }
        Ground::Variable => bodies.push(cell(1)),
    }
    // A use of type `comm` is an act, so it is there already.
    let fitting = || {
        uses.iter().filter(|(_, of)| *of == ground && ground != Ground::Command).map(|(used, _)| used.clone())
    };
    bodies.extend(fitting().chain([Primitive::Omega.term()]));
    if setting.source.switch("snapback") && ground != Ground::Variable {
        bodies.extend(fitting().map(|used| Primitive::Snapback.on([log(numeral(number)), used])));
    }
    bodies.into_iter().map(|body| procedure(parameters.len(), body, work)).collect()
}
