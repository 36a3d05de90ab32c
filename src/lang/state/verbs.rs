//! The verbs that run a program.

use std::rc::Rc;

use super::cesk::Cesk;
use super::panels;
use super::print::Notation;
use super::program::{Reading, check_closed, check_pure};
use super::rule::Semantics;
use super::system::{Running, State};
use crate::answer::{Answer, Status};
use crate::calculus::too_large;
use crate::engine::{self, End, Moment, Reduction, Run, Spent, System};
use crate::language::View;
use crate::limits;
use crate::shape::{Action, Block, Marked};
use crate::source::{Result, Source};
use crate::words::counted;

const EVALUATE_FUEL: u64 = 1_000_000;
/// A repeat within this many steps is always looked for.
const WATCHED: u64 = 1_000;
/// The states of a machine that are tabulated for a person, and the nodes in all their terms.
const LISTED: usize = 500;
const LISTED_NODES: u32 = 1_000_000;

pub fn load(source: &Source) -> Result<Running> {
    let (reading, semantics) = (Reading::new(source, &[source.program()])?, source.choice("semantics"));
    let program = reading.tabulated(&reading.written[0])?;
    match semantics {
        Semantics::Calculus => {}
        Semantics::LambdaV => check_pure(&reading.written[0], "#semantics calculus")?,
        Semantics::C | Semantics::Cs | Semantics::Cesk => check_closed(&program)?,
    }
    Running::new(&Rc::new(Notation::new(source, &reading.names)), semantics, &program).map_err(too_large)
}

pub fn typecheck(source: &Source) -> Result<Answer> {
    load(source)?;
    Ok(Answer::new(Status::Untyped)
        .verdict("This language has no types. The program is well formed, so it can be run."))
}

/// The system whose graph is drawn: the three machines have the same.
fn drawn(running: &Running) -> Result<Running> {
    running
        .under(if running.semantics.is_machine() { Semantics::C } else { running.semantics })
        .map_err(too_large)
}

pub fn explore(source: &Source) -> Result<Answer> {
    Ok(engine::explore(&drawn(&load(source)?)?))
}

pub fn reduction(source: &Source) -> Result<Box<dyn Reduction>> {
    let running = load(source)?;
    if !running.semantics.has_store() {
        return Ok(engine::reduction(running));
    }
    let rules = engine::reduction(drawn(&running)?);
    Ok(engine::reduction_within(running, rules))
}

pub fn trace(source: &Source) -> Result<Answer> {
    let running = load(source)?;
    let (run, listing) = engine::traced(&running);
    let mut answer = listing.answer(&running, &run);
    if !running.semantics.has_store() {
        return Ok(answer);
    }
    let mut nodes = 0;
    let has_room = |(state, _): &Moment<Running>| {
        let before = nodes;
        nodes += state.term.skeleton.size();
        before < LISTED_NODES
    };
    let states: Vec<_> = run.replay(&running, 0).take(LISTED).take_while(has_room).collect();
    let unlisted = Block::unlisted(run.count() + 1 - states.len(), "state");
    answer.blocks.retain(|block| matches!(block, Block::Verdict { .. } | Block::Text { .. }));
    answer.blocks.splice(0..0, [Block::Table(panels::states(&running, &states))].into_iter().chain(unlisted));
    let (locations, garbage) = run.last.locations();
    let store = format!("{}, {garbage} of them garbage", counted(locations, "location"));
    Ok(answer
        .with("locationCount", locations)
        .with("garbageCount", garbage)
        .show_all((locations > 0).then(|| Block::text("Store", Marked::words(&store)))))
}

pub fn evaluate(source: &Source) -> Result<Answer> {
    let (running, fuel) = (load(source)?, source.fuel(EVALUATE_FUEL));
    let ending = match running.semantics {
        Semantics::Calculus => by_computation(&running, fuel),
        _ => on_the_machine(&running, fuel),
    };
    let answer = match ending {
        Ok((state, end)) => engine::ended(&running, &state, &end),
        Err(spent) => Answer::new(Status::OutOfFuel)
            .with("term", ())
            .with("value", ())
            .verdict(End::Spent(spent).sentence()),
    };
    let Some(table) = panels::opening(&running) else { return Ok(answer) };
    Ok(answer
        .show(Block::Table(table))
        .show(Block::Action(Action::new("Step through the whole run", View::Steps))))
}

type Ending = std::result::Result<(State, End), Spent>;

/// The fuel counts the steps of the calculus, so those are taken for as long as that is cheap. After that a
/// closed program may still be finished by the machine, which ends alike (Theorem 7.2).
fn by_computation(running: &Running, fuel: u64) -> Ending {
    let is_closed = running.program.free_variable().is_none();
    let work = running.source().budget(if is_closed { limits::WORK / 2 } else { 2 * limits::WORK });
    let run = Run::spending(running, &[], fuel, work);
    if is_closed
        && matches!(run.end, End::Spent(Spent::Work))
        && let Ok(ending @ (_, End::Halted(_) | End::Repeats(_))) =
            on_the_machine(&running.under(Semantics::C)?, fuel)
    {
        return Ok((ending.0, if let End::Repeats(_) = ending.1 { End::Repeats(None) } else { ending.1 }));
    }
    Ok((run.last, run.end))
}

/// Runs the CESK machine, counting the steps that the chosen system would take. The machine cannot see that
/// a term has come back, so where it does not halt the stepper looks for that, at both ends of the run.
fn on_the_machine(running: &Running, fuel: u64) -> Ending {
    let source = running.source();
    let work = &mut source.budget((3 * limits::WORK).saturating_add(fuel.saturating_mul(16)));
    let (mut machine, counts_all) = (Cesk::new(&running.program), running.semantics == Semantics::Cesk);
    let repeat = |running: &Running, steps: u64, units| {
        let run = Run::spending(running, &[], steps.min(fuel), source.budget(units));
        matches!(run.end, End::Repeats(_)).then_some((run.last, run.end))
    };
    let first = fuel.min(EVALUATE_FUEL);
    let halted = machine.run(first, counts_all, work);
    if halted != Ok(true) {
        let early = repeat(running, WATCHED, limits::WORK);
        if let Some(ending) = early.or_else(|| repeat(running, Running::FUEL, limits::WORK / 10)) {
            return Ok(ending);
        }
        halted?;
        machine.run(fuel - first, counts_all, work)?;
    }
    let state = State::of_machine(machine, &mut source.work_for(0))?;
    let is_over = match &state.cesk {
        Some((machine, _)) if counts_all => machine.next(work).is_ok_and(|step| step.is_none()),
        _ => state.term.transition().is_none(),
    };
    let repeats_late = || {
        let rest = Running::new(&running.notation, Semantics::C, &state.term).ok();
        rest.and_then(|rest| repeat(&rest, WATCHED, limits::WORK / 30)).is_some()
    };
    let end = if is_over {
        End::Halted(running.halt(&state))
    } else if fuel > Running::FUEL && repeats_late() {
        End::Repeats(None)
    } else {
        End::Spent(Spent::Fuel)
    };
    Ok((state, end))
}
