//! The verb `evaluate`: the fastest route to the term at which the stepper would stop.
//!
//! A machine cannot see that it has come back to a term. So if it has not finished after a while, the
//! stepper takes a few steps to look for a loop; a quick run never pays for that. Those steps also give a
//! term to show for a run that does not end.

use super::machine::{Machine, normalise};
use super::term::holds;
use super::{Built, Calculus, Code, Dialect, Op, Rules, State, Strategy, Style, Term};
use crate::answer::{Answer, Status};
use crate::engine::{Budget, End, Run, Spent, System, concluded, ended};
use crate::limits;
use crate::source::Source;
use crate::words::counted;

const FUEL: u64 = 10_000_000;
/// The steps that are taken before looking for a loop, and the steps within which one is found.
const PATIENCE: u64 = 200_000;
const LOOKOUT: u64 = 100;
/// With no more fuel than this, the stepper spends all of it, and so stops just where `trace` does.
const LITTLE_FUEL: u64 = 10_000;

/// How a run came out, and who found that.
pub enum Outcome<D: Dialect> {
    /// A machine finished at this term, after so many steps, if it counts them.
    Finished(Code, u64),
    /// The stepper settled it.
    Stepped(Run<Calculus<D>>),
    /// A machine had to stop. These were the stepper's first steps.
    Unfinished(Run<Calculus<D>>, Spent),
}

/// Whether a machine may save steps that the strategy would take.
#[derive(Clone, Copy, PartialEq)]
pub enum Steps {
    Fewest,
    Exact,
}

pub fn evaluate<D: Dialect>(calculus: &Calculus<D>) -> Answer {
    let Calculus { source, rules, start, .. } = calculus;
    // This order reduces a body before substituting into it, and whether it ends depends on that. So it needs the
    // reduced body as a term, which no environment machine has.
    let outcome = if rules.strategy == Strategy::Applicative {
        patiently(calculus, |fuel| {
            Ok((Code::new(&innermost(start, *rules, fuel, &mut work_for(source, fuel))?), 0))
        })
    } else {
        outcome(calculus, &Code::new(start), Steps::Fewest)
    };
    match outcome {
        Outcome::Finished(code, _) => finished(calculus, &code),
        Outcome::Stepped(run) => ended(calculus, &run.last, &run.end),
        Outcome::Unfinished(run, spent) => unfinished(calculus, &run, spent),
    }
}

/// How the strategy's run ends, and after how many steps. A machine counts them if there is one that can.
pub fn count<D: Dialect>(calculus: &Calculus<D>) -> (End, u64) {
    let Calculus { rules, start, .. } = calculus;
    let stepped = |run: Run<Calculus<D>>| (run.end.clone(), run.count() as u64);
    if rules.eta || rules.strategy == Strategy::Applicative {
        return stepped(Run::new(calculus));
    }
    match outcome(calculus, &Code::new(start), Steps::Exact) {
        Outcome::Finished(code, steps) => (ending(calculus, &code), steps),
        Outcome::Stepped(run) => stepped(run),
        Outcome::Unfinished(run, spent) => (End::Spent(spent), run.count() as u64),
    }
}

/// Runs a program, which is the calculus's start laid flat, under any strategy but applicative order.
pub fn outcome<D: Dialect>(calculus: &Calculus<D>, program: &Code, steps: Steps) -> Outcome<D> {
    let Calculus { source, rules, .. } = calculus;
    let machine = Machine::new(source, program, *rules, source.fuel(FUEL));
    let mut machine = if steps == Steps::Exact { machine.counting() } else { machine };
    patiently(calculus, |fuel| {
        let mut code = machine.run(fuel)?;
        // Eta steps can wait until the end, where they make no new beta redex.
        if rules.eta && rules.strategy.is_full() {
            code = Code::new(&innermost(&as_term(&code)?, *rules, u64::MAX, &mut work_for(source, fuel))?);
        }
        Ok((code, machine.steps()))
    })
}

/// Gives `run` a little fuel, then looks for a loop, and then gives it all. It says how many steps it took.
fn patiently<D: Dialect>(
    calculus: &Calculus<D>,
    mut run: impl FnMut(u64) -> Result<(Code, u64), Spent>,
) -> Outcome<D> {
    let fuel = calculus.source.fuel(FUEL);
    let spent = match run(fuel.min(PATIENCE)) {
        Ok((code, steps)) => return Outcome::Finished(code, steps),
        Err(spent) => spent,
    };
    let (first_steps, is_final) = look_out(calculus, fuel);
    if is_final {
        return Outcome::Stepped(first_steps);
    }
    match if spent == Spent::Fuel { run(fuel) } else { Err(spent) } {
        Ok((code, steps)) => Outcome::Finished(code, steps),
        Err(spent) => Outcome::Unfinished(first_steps, spent),
    }
}

/// The same for a `system` that has a `machine` of its own for the outermost strategies.
pub fn evaluate_with<D: Dialect>(
    calculus: &Calculus<D>,
    system: &impl System<Term = State>,
    machine: impl FnOnce(u64, &mut Budget) -> Result<Term, Spent>,
) -> Answer {
    let Calculus { source, rules, start, .. } = calculus;
    let fuel = source.fuel(FUEL);
    let (run, is_final) = look_out(calculus, fuel);
    if is_final {
        return ended(system, &run.last, &run.end);
    }
    let work = &mut work_for(source, fuel);
    let is_innermost = rules.strategy == Strategy::Applicative;
    match if is_innermost { innermost(start, *rules, fuel, work) } else { machine(fuel, work) }
        .map(State::at_rest)
    {
        Ok(last) => ended(system, &last, &End::Halted(system.halt(&last))),
        Err(spent) => unfinished(calculus, &run, spent),
    }
}

/// The stepper's first steps, and whether they settle the answer.
fn look_out<D: Dialect>(calculus: &Calculus<D>, fuel: u64) -> (Run<Calculus<D>>, bool) {
    let run = Run::within(calculus, &[], if fuel <= LITTLE_FUEL { fuel } else { LOOKOUT });
    let is_final = run.end.status() != Status::OutOfFuel || fuel <= LITTLE_FUEL;
    (run, is_final)
}

fn work_for(source: &Source, fuel: u64) -> Budget {
    source.budget(limits::WORK.saturating_add(fuel.saturating_mul(4)))
}

fn ending<D: Dialect>(calculus: &Calculus<D>, code: &Code) -> End {
    End::Halted(calculus.halted(match code.ops[0] {
        Op::Free(_) => calculus.rules.variables_are_values,
        root => matches!(root, Op::Lam(_)),
    }))
}

fn finished<D: Dialect>(calculus: &Calculus<D>, code: &Code) -> Answer {
    let Calculus { source, dialect, .. } = calculus;
    let printed = source.print(|out| calculus.notation().write_code(code, out));
    concluded(printed, &ending(calculus, code), || dialect.value(source, code))
}

/// The machine's own term is too large to be of use, so this gives the last one that the stepper reached.
fn unfinished<D: Dialect>(calculus: &Calculus<D>, run: &Run<Calculus<D>>, spent: Spent) -> Answer {
    let (term, label) = (run.last.term(), format!("After the first {}", counted(run.count(), "step")));
    Answer::new(Status::OutOfFuel)
        .with("term", calculus.whole(term).ok())
        .with("value", None::<()>)
        .with("count", run.count())
        .verdict(End::Spent(spent).sentence())
        .show(calculus.shown(&label, term, Style::default()))
}

/// The beta normal form of a term, if `evaluate` would reach it.
pub fn normal_form(source: &Source, term: &Term) -> Result<Term, Spent> {
    as_term(&normalise(source, &Code::new(term), source.fuel(FUEL))?)
}

fn as_term(code: &Code) -> Result<Term, Spent> {
    if code.ops.len() > limits::TERM_NODES as usize {
        Err(Spent::Size("the term"))
    } else {
        Ok(code.to_term())
    }
}

/// Contracts the first redex in post-order until there is none, without going back to the root each time.
fn innermost(term: &Term, rules: Rules, mut fuel: u64, work: &mut Budget) -> Result<Term, Spent> {
    let reducible = if rules.eta { holds::BETA | holds::ETA_SHAPE } else { holds::BETA | holds::COMBINATOR };
    term.rewrite(
        work,
        |term, _, _| Ok((!term.holds(reducible)).then(|| term.clone())),
        |_, _, term, work| {
            if rules.axiom(&term, work)?.is_none() {
                return Ok(Built::Done(term));
            }
            fuel = fuel.checked_sub(1).ok_or(Spent::Fuel)?;
            Ok(Built::Again(term.contractum(work)?))
        },
    )
}
