//! The verbs that run a program, and the options that choose how.

use super::calculus::{Calculus, Rules, Strategy, is_functional};
use super::cek::Machine;
use super::phases;
use super::translate::{compiled, unrolling};
use crate::answer::{Answer, Status};
use crate::calculus::{Term, too_large};
use crate::engine::{self, End, Reduction, Run, Spent, System};
use crate::limits;
use crate::procedural::{
    EVALUATE_FUEL, Expressions, FreeNames, Program, Running, Setting, evaluated, run, work_for,
};
use crate::shape::{Block, Marked};
use crate::source::{Error, Result, Source, choices};

choices! { pub enum Engine {
    Calculus = "calculus" "Calculus",
    Cek = "cek" "Machine",
    Coroutines = "coroutines" "Coroutines",
} }

/// The states of the machine that are tabulated for a person.
const LISTED: usize = 1_000;

pub fn load(source: &Source, free_names: FreeNames, unroll: Option<u64>) -> Result<Program> {
    Setting::new(source, Expressions::Active)?.load(free_names, unroll)
}

fn calculus(source: &Source) -> Calculus {
    Calculus { rules: source.choice("calculus"), strategy: source.choice("strategy"), ..Calculus::default() }
}

/// The calculus, for `step` and `explore`.
pub fn reducing(source: &Source) -> Result<Running> {
    let program = load(source, FreeNames::Inferred, source.count("unroll"))?;
    Ok(Running { program, semantics: Box::new(calculus(source)) })
}

fn machine(source: &Source) -> Option<Machine> {
    let engine: Engine = source.choice("semantics");
    (engine != Engine::Calculus).then_some(Machine { has_compiler: engine == Engine::Coroutines })
}

/// The program for a run, unrolled if that is asked or needed.
fn to_run(source: &Source) -> Result<Program> {
    let is_compiled = source.choice::<Engine>("semantics") == Engine::Cek;
    let program = load(
        source,
        FreeNames::Unbound,
        if is_compiled { Some(unrolling(source)) } else { source.count("unroll") },
    )?;
    if machine(source).is_some() {
        program.ground_for("the machine")?;
    } else if source.choice::<Strategy>("strategy") == Strategy::TwoPhase {
        program.ground_for("a run in two phases")?;
        if source.choice::<Rules>("calculus") != Rules::All {
            return Err(Error::new(
                source.option_span("calculus"),
                "a run in two phases needs the whole calculus",
            )
            .help("choose the calculus `ia`, or another strategy"));
        }
    }
    Ok(program)
}

/// The system that a run follows, and in two phases its residue.
fn running(source: &Source) -> Result<(Running, Option<Term>)> {
    let mut program = to_run(source)?;
    if let Some(machine) = machine(source) {
        if !machine.has_compiler {
            program.term = compiled(&program)?;
        }
        return Ok((Running { program, semantics: Box::new(machine) }, None));
    }
    let mut running = Running { program, semantics: Box::new(calculus(source)) };
    if source.choice::<Strategy>("strategy") != Strategy::TwoPhase {
        return Ok((running, None));
    }
    let standard = Run::new(&running);
    if standard.end.status() != Status::Done {
        return Ok((running, None));
    }
    let work = &mut source.work_for(8 * source.fuel(Running::FUEL));
    let (plan, residue) = phases::plan(&running, work).map_err(too_large)?;
    running.semantics = Box::new(Calculus { plan, residue: Some(residue.clone()), ..calculus(source) });
    Ok((running, Some(residue)))
}

/// The page can step a phrase with free names too, as long as it does so in the calculus.
pub fn reduction(source: &Source) -> Result<Box<dyn Reduction>> {
    let needs_program =
        machine(source).is_some() || source.choice::<Strategy>("strategy") == Strategy::TwoPhase;
    Ok(engine::reduction(if needs_program { running(source)?.0 } else { reducing(source)? }))
}

pub fn trace(source: &Source) -> Result<Answer> {
    let (running, residue) = running(source)?;
    let (run, listing) = engine::traced(&running);
    let mut answer = listing.answer(&running, &run);
    if machine(source).is_some() {
        let states: Vec<_> = run.replay(&running, 0).take(LISTED).collect();
        answer.blocks.retain(|block| matches!(block, Block::Verdict { .. } | Block::Text { .. }));
        let table = running.history(0, &states).map(Block::Table);
        answer
            .blocks
            .splice(0..0, table.into_iter().chain(Block::unlisted(run.count() + 1 - states.len(), "state")));
    }
    let (Some(residue), setting) = (residue, &running.program.setting) else { return Ok(answer) };
    let functional = run.rules.iter().filter(|rule| is_functional(rule)).count();
    let phases = format!("{functional} functional, then {} imperative", run.count() - functional);
    Ok(answer
        .with("functionalCount", functional)
        .with("residue", setting.text(&residue))
        .show(Block::text("Phases", Marked::words(&phases)))
        .show(setting.shown("Residue", &residue, Vec::new())))
}

pub fn evaluate(source: &Source) -> Result<Answer> {
    let (program, fuel) = (to_run(source)?, source.fuel(EVALUATE_FUEL));
    let by_steps = |running: &Running, work| {
        let run = Run::spending(running, &[], fuel, source.budget(work));
        let is_cut_short = matches!(run.end, End::Spent(Spent::Work | Spent::Size(_)));
        (engine::ended(running, &run.last, &run.end), is_cut_short)
    };
    let machine = machine(source);
    // Closures keep the result of the whole calculus on a program. A machine's fuel counts its own steps, so
    // it runs first for as long as that is cheap.
    if machine.is_some() {
        if let Some((answer, false)) =
            running(source).ok().map(|(running, ..)| by_steps(&running, limits::WORK / 8))
        {
            return Ok(answer);
        }
    } else if program.ground().is_none() || source.choice::<Rules>("calculus") != Rules::All {
        return Ok(by_steps(&Running { program, semantics: Box::new(calculus(source)) }, limits::WORK).0);
    }
    let outcome = run(&program.term, &program.globals, fuel, &mut work_for(source, fuel));
    let is_unrolled = source.option("unroll").is_some();
    Ok(evaluated(
        &program,
        &outcome,
        machine.unwrap_or(Machine { has_compiler: !is_unrolled }).reached_omega(),
    ))
}
