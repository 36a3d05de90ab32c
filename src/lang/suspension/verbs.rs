//! The verbs that run a program. `step` and `explore` always rewrite; the others may use the procedure.

use super::options::Semantics;
use super::print;
use super::procedure::Stepping;
use super::program::{Programs, load};
use super::run::Counts;
use crate::answer::{Answer, Status};
use crate::engine::{self, End, Reduction, System, concluded};
use crate::limits;
use crate::shape::{Block, Marked};
use crate::source::{Result, Source};

const FUEL: u64 = 10_000_000;
/// Bytes of a term at which a run was cut off.
const UNFINISHED: usize = 4_000_000;

pub fn reduction(source: &Source) -> Result<Box<dyn Reduction>> {
    let rewriting = load(source)?;
    Ok(match rewriting.rules.semantics {
        Semantics::Procedure => {
            engine::reduction_within(Stepping::new(load(source)?), engine::reduction(rewriting))
        }
        _ => engine::reduction(rewriting),
    })
}

pub fn evaluate(source: &Source) -> Result<Answer> {
    let system = load(source)?;
    let (outcome, end) = system.finish(source.fuel(FUEL));
    let is_cut_off = matches!(end, End::Spent(_));
    let mut printed =
        print::within(source, if is_cut_off { UNFINISHED } else { limits::TERM_TEXT }, &outcome.term);
    let term = (!printed.cut).then(|| printed.text.clone());
    if is_cut_off || printed.cut {
        printed.clip(print::SHOWN);
    }
    let answer = concluded(printed, &end, || system.value(&outcome.term)).with("term", term);
    Ok(with_counts(answer, outcome.counts))
}

pub fn trace(source: &Source) -> Result<Answer> {
    fn traced<S: System>(system: &S) -> (Answer, u64) {
        let (run, listing) = engine::traced(system);
        (listing.answer(system, &run), run.count() as u64)
    }
    let system = load(source)?;
    let (answer, steps) = match system.rules.semantics {
        Semantics::Procedure => traced(&Stepping::new(load(source)?)),
        _ => traced(&system),
    };
    Ok(with_counts(answer, system.advance(steps, &mut source.work_for(steps)).counts))
}

fn with_counts(answer: Answer, counts: Counts) -> Answer {
    let Counts { beta, read, merge, .. } = counts;
    let merging = if merge > 0 { format!(", merging {merge}") } else { String::new() };
    let cost = format!("contractions {beta}, reading {read}{merging}");
    answer.with("counts", counts).show(Block::text("Cost", Marked::words(&cost)))
}

pub fn step(source: &Source) -> Result<Answer> {
    engine::step(&load(source)?)
}

pub fn explore(source: &Source) -> Result<Answer> {
    Ok(engine::explore(&load(source)?))
}

pub fn typecheck(source: &Source) -> Result<Answer> {
    let programs = Programs::one(source)?;
    programs.formed(programs.semantics())?;
    Ok(Answer::new(Status::Untyped).verdict("The term is well formed. The notation has no types."))
}
