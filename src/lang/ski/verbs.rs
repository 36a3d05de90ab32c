//! The verbs: each reads the program, and hands it to the engine or to what `lambda` already has.

use super::combinators::to_lambda;
use super::program::Program;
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

pub fn evaluate(source: &Source) -> Result<Answer> {
    let program = Program::load(source)?;
    let Calculus { start, rules, .. } = &program.calculus;
    let answer = evaluate_with(&program.calculus, &program, |fuel, work| {
        machine::run(start, rules.strategy, fuel, work)
    });
    Ok(answer.show_all(program.abstraction()))
}

pub fn typecheck(source: &Source) -> Result<Answer> {
    Program::load(source)?;
    Ok(Answer::new(Status::Untyped).verdict("Combinators have no types here, so every term can be run."))
}

pub fn step(source: &Source) -> Result<Answer> {
    engine::step(&Program::load(source)?)
}

pub fn trace(source: &Source) -> Result<Answer> {
    Ok(engine::trace(&Program::load(source)?))
}

pub fn explore(source: &Source) -> Result<Answer> {
    Ok(engine::explore(&Program::load(source)?))
}

pub fn translate(source: &Source) -> Result<Answer> {
    translation::back_to_lambda(&Program::load(source)?)
}

pub fn compare(source: &Source) -> Result<Answer> {
    let (Program { calculus, .. }, second) = Program::load_both(source)?;
    let meaning = |term| to_lambda(term, &mut source.budget(limits::WORK)).map_err(too_large);
    Ok(match source.choice("by") {
        Relation::Alpha => alpha_compared(&calculus, "terms", [&calculus.start, &second]),
        Relation::Weak => convertible(&calculus, &second, false),
        relation @ (Relation::Beta | Relation::BetaEta) => {
            let lambda = super::program::calculus(source, meaning(&calculus.start)?, Definitions::default());
            convertible(&lambda, &meaning(&second)?, relation == Relation::BetaEta)
        }
    })
}
