//! The verbs: each reads the program, and hands it to the system that the options name.

use super::de_bruijn::Free;
use super::options::{Analysis, Relation, Semantics, Target};
use super::parallel::{self, Parallel};
use super::program::{Program, load, load_both};
use super::{analysis, big_step, compare, de_bruijn};
use crate::answer::{Answer, Status};
use crate::calculus::{self, alpha_compared, too_large};
use crate::engine::{self, Reduction, Run};
use crate::lang::ski;
use crate::limits;
use crate::source::{Result, Source};

/// Does a job with the reduction system of the option `semantics`, and adds the program's hints.
macro_rules! with_system {
    ($source:expr, |$system:ident| $job:expr) => {{
        let program = reducing($source)?;
        if $source.choice::<Semantics>("semantics") == Semantics::Parallel {
            let $system = &Parallel(program);
            Ok($system.0.dialect.remark_on($job))
        } else {
            let $system = &program;
            Ok($system.dialect.remark_on($job))
        }
    }};
}

/// The program, with its redexes labelled if the semantics needs that.
fn reducing(source: &Source) -> Result<Program> {
    let mut program = load(source)?;
    if source.choice::<Semantics>("semantics") == Semantics::Labelled {
        program.start =
            parallel::labelled(&program.start, &mut source.budget(limits::WORK)).map_err(too_large)?;
        program.rules.labelled = true;
    }
    Ok(program)
}

pub fn reduction(source: &Source) -> Result<Box<dyn Reduction>> {
    let program = reducing(source)?;
    Ok(match source.choice("semantics") {
        Semantics::Parallel => engine::reduction(Parallel(program)),
        Semantics::Beta | Semantics::Labelled => engine::reduction(program),
    })
}

pub fn evaluate(source: &Source) -> Result<Answer> {
    if source.choice::<Semantics>("semantics") == Semantics::Beta {
        let program = load(source)?;
        return Ok(program.dialect.remark_on(calculus::evaluate(&program)));
    }
    with_system!(source, |system| {
        let run = Run::new(system);
        engine::ended(system, &run.last, &run.end)
    })
}

pub fn step(source: &Source) -> Result<Answer> {
    with_system!(source, |system| engine::step(system)?)
}

pub fn trace(source: &Source) -> Result<Answer> {
    with_system!(source, |system| engine::trace(system))
}

pub fn explore(source: &Source) -> Result<Answer> {
    with_system!(source, |system| engine::explore(system))
}

pub fn typecheck(source: &Source) -> Result<Answer> {
    let answer =
        Answer::new(Status::Untyped).verdict("This calculus has no types, so every term can be run.");
    Ok(load(source)?.dialect.remark_on(answer))
}

pub fn derive(source: &Source) -> Result<Answer> {
    let mut program = load(source)?;
    let answer = big_step::derive(&mut program);
    Ok(program.dialect.remark_on(answer))
}

pub fn analyse(source: &Source) -> Result<Answer> {
    let program = load(source)?;
    let answer = match source.choice("analysis") {
        Analysis::Shape => analysis::shape(&program),
        Analysis::Development => analysis::development(&program),
        Analysis::Count => Ok(analysis::count(&program)),
    };
    Ok(program.dialect.remark_on(answer.map_err(too_large)?))
}

pub fn translate(source: &Source) -> Result<Answer> {
    let program = load(source)?;
    let answer = match source.choice("to") {
        Target::DeBruijn => de_bruijn::translate(&program, Free::Numbered),
        Target::Suspension => de_bruijn::translate(&program, Free::Constants),
        Target::Ski => ski::from_lambda(&program),
    };
    Ok(program.dialect.remark_on(answer?))
}

pub fn compare(source: &Source) -> Result<Answer> {
    let (program, second) = load_both(source)?;
    let answer = match source.choice("by") {
        Relation::Alpha => alpha_compared(&program, "terms", [&program.start, &second]),
        Relation::Beta => compare::convertible(&program, &second, false),
        Relation::BetaEta => compare::convertible(&program, &second, true),
        Relation::Parallel => compare::in_parallel(&program, &second),
    };
    Ok(program.dialect.remark_on(answer))
}
