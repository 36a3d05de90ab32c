//! The verbs: each reads the program, and hands it to the engine or to what `lambda` already has.

use super::combinators::to_lambda;
use super::program::{Program, calculus};
use super::{Relation, machine, translation};
use crate::answer::{Answer, Status};
use crate::calculus::{Calculus, Definitions, alpha_compared, evaluate_with, too_large};
use crate::engine::{self, Reduction};
use crate::lang::lambda::compare::convertible;
use crate::limits;
use crate::source::{Result, Source};

pub fn reduction(source: &Source) -> Result<Box<dyn Reduction>> {
    Program::load(source).map(engine::reduction)
}

/// Does a job with the program, and adds its hints.
fn with_program(source: &Source, job: fn(&Program) -> Result<Answer>) -> Result<Answer> {
    let program = Program::load(source)?;
    Ok(program.with_hints(job(&program)?))
}

pub fn evaluate(source: &Source) -> Result<Answer> {
    with_program(source, |program| {
        let Calculus { start, rules, .. } = &program.calculus;
        let answer = evaluate_with(&program.calculus, program, |fuel, work| {
            machine::run(start, rules.strategy, fuel, work)
        });
        Ok(answer.show_all(program.abstraction()))
    })
}

pub fn typecheck(source: &Source) -> Result<Answer> {
    with_program(source, |_| {
        Ok(Answer::new(Status::Untyped).verdict("Combinators have no types here, so every term can be run."))
    })
}

pub fn step(source: &Source) -> Result<Answer> {
    with_program(source, engine::step)
}

pub fn trace(source: &Source) -> Result<Answer> {
    with_program(source, |program| Ok(engine::trace(program)))
}

pub fn explore(source: &Source) -> Result<Answer> {
    with_program(source, |program| Ok(engine::explore(program)))
}

pub fn translate(source: &Source) -> Result<Answer> {
    with_program(source, translation::back_to_lambda)
}

pub fn compare(source: &Source) -> Result<Answer> {
    let (program, second) = Program::load_both(source)?;
    let combinators = &program.calculus;
    let meaning = |term| to_lambda(term, &mut source.budget(limits::WORK)).map_err(too_large);
    Ok(program.with_hints(match source.choice("by") {
        Relation::Alpha => alpha_compared(combinators, "terms", [&combinators.start, &second]),
        Relation::Weak => convertible(combinators, &second, false),
        relation @ (Relation::Beta | Relation::BetaEta) => {
            let lambda = calculus(source, meaning(&combinators.start)?, Definitions::default());
            convertible(&lambda, &meaning(&second)?, relation == Relation::BetaEta)
        }
    }))
}
