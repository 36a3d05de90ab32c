//! The verb `evaluate`: the fastest route to the term at which the stepper would stop.
//!
//! A machine cannot see that it has come back to a term. So if it has not finished after a while, the
//! stepper takes a few steps to look for a loop; a quick run never pays for that. Those steps also give a
//! term to show for a run that does not end.

use super::machine::Machine;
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

pub fn evaluate<D: Dialect>(calculus: &Calculus<D>) -> Answer {
    let Calculus { source, rules, start, .. } = calculus;
    let fuel = source.fuel(FUEL);
    let mut evaluation = Evaluation::new(source, *rules, start, fuel);
    let spent = match evaluation.run(fuel.min(PATIENCE)) {
        Ok(code) => return finished(calculus, evaluation, &code),
        Err(spent) => spent,
    };
    let (run, is_final) = look_out(calculus, fuel);
    if is_final {
        return ended(calculus, &run.last, &run.end);
    }
    match if spent == Spent::Fuel { evaluation.run(fuel) } else { Err(spent) } {
        Ok(code) => finished(calculus, evaluation, &code),
        Err(spent) => unfinished(calculus, &run, spent),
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

fn finished<D: Dialect>(calculus: &Calculus<D>, evaluation: Evaluation, code: &Code) -> Answer {
    // Printing and reading the result may need the machine's memory.
    drop(evaluation);
    let Calculus { source, rules, dialect, .. } = calculus;
    let at_value = match code.ops[0] {
        Op::Free(_) => rules.variables_are_values,
        root => matches!(root, Op::Lam(_)),
    };
    let printed = source.print(|out| calculus.notation().write_code(code, out));
    concluded(printed, &End::Halted(calculus.halted(at_value)), || dialect.value(source, code))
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
    let fuel = source.fuel(FUEL);
    as_term(&Evaluation::new(source, Rules::default(), term, fuel).run(fuel)?)
}

fn as_term(code: &Code) -> Result<Term, Spent> {
    if code.ops.len() > limits::TERM_NODES as usize {
        Err(Spent::Size("the term"))
    } else {
        Ok(code.to_term())
    }
}

/// A run that can be taken further.
struct Evaluation<'a> {
    source: &'a Source,
    rules: Rules,
    start: &'a Term,
    /// Applicative order has none. It reduces a body before substituting into it, and whether it ends
    /// depends on that, so it needs the reduced body as a term.
    machine: Option<Machine>,
}

impl<'a> Evaluation<'a> {
    fn new(source: &'a Source, rules: Rules, start: &'a Term, fuel: u64) -> Self {
        let has_machine = rules.strategy != Strategy::Applicative;
        let machine = has_machine.then(|| Machine::new(source, Code::new(start), rules, fuel));
        Evaluation { source, rules, start, machine }
    }

    /// Runs until `fuel` steps have been taken in all.
    fn run(&mut self, fuel: u64) -> Result<Code, Spent> {
        let mut work = work_for(self.source, fuel);
        let Some(machine) = &mut self.machine else {
            return Ok(Code::new(&innermost(self.start, self.rules, fuel, &mut work)?));
        };
        let code = machine.run(fuel)?;
        if !(self.rules.eta && self.rules.strategy.is_full()) {
            return Ok(code);
        }
        // Eta steps can wait until the end, where they make no new beta redex.
        Ok(Code::new(&innermost(&as_term(&code)?, self.rules, u64::MAX, &mut work)?))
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
