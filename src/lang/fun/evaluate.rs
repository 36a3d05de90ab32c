//! The verb `evaluate`: the machine's result, and beside it how the other strategies fare.

use std::rc::Rc;

use super::machine::{Machine, Reading, Stop, take};
use super::program::Program;
use super::reduction::{STRATEGIES, strategy};
use super::stepping::{Stepping, finished};
use crate::answer::{Answer, Status};
use crate::calculus::{Strategy, Term};
use crate::engine::{End, Halt, Run, System};
use crate::language::View;
use crate::limits;
use crate::shape::{Action, Block, Marked, Role, Table};
use crate::source::Choices;
use crate::words::counted;

const FUEL: u64 = 10_000_000;
/// The most fuel for a strategy that was not asked for.
const ASIDE_FUEL: u64 = 50_000;
/// The work of reading a value back as a term, and of stepping to the term at which a run has stopped.
const TERM_WORK: u64 = limits::WORK / 10;
/// Bytes of a term that is shown, and of a value in the table.
const SHOWN: usize = 6_000;
const CELL: usize = 60;

pub struct Outcome {
    pub end: End,
    pub reading: Option<Reading>,
    /// The term at which the run ends, where that is known.
    term: Option<Term>,
    /// The rules used up to the first value, and with those of its reading.
    count: u64,
    total: u64,
}

impl Outcome {
    /// The run that the user asked for.
    pub fn of(program: &Program, term: &Term) -> Outcome {
        let source = program.source();
        Outcome::new(program, term, strategy(source), source.fuel(FUEL), limits::WORK)
    }

    fn new(program: &Program, term: &Term, strategy: Strategy, fuel: u64, work: u64) -> Outcome {
        let mut machine = Machine::new(program, term, strategy, fuel, work);
        let value = machine.evaluate();
        let term =
            value.ok().and_then(|value| machine.read_back(value, &mut program.source().budget(work / 10)));
        let count = machine.steps();
        // A value that is too large to read is a value all the same.
        let reading = value.ok().and_then(|value| machine.read(value).ok());
        let end = match value {
            Ok(_) => End::Halted(finished()),
            Err(Stop::Stuck(why)) => End::Halted(Halt::Stuck(why.sentence("a value"))),
            Err(Stop::Circular | Stop::Failed) => End::Halted(Halt::Diverges(
                "A value is needed in order to compute itself, so the run never ends.".into(),
            )),
            Err(Stop::Spent(spent)) => End::Spent(spent),
        };
        Outcome { end, reading, term, count, total: machine.steps() }
    }

    /// The machine has no term for a run that stops short, or for a cycle. The stepper has, if it is quick; and it
    /// notices a loop.
    fn consult(&mut self, stepping: &Stepping) {
        let (source, is_by_need) = (stepping.source(), stepping.strategy == Strategy::ByNeed);
        let is_spent = matches!(self.end, End::Spent(_));
        let fuel = match source.fuel(FUEL) {
            fuel if is_spent => fuel.min(Stepping::FUEL),
            fuel => fuel,
        };
        let run = Run::spending(stepping, &[], fuel, source.budget(TERM_WORK));
        let is_same_place = match run.end {
            End::Repeats(_) => true,
            End::Halted(_) => !is_spent,
            End::Spent(_) => !is_by_need && is_spent && run.count() as u64 == self.count,
        };
        if is_same_place {
            self.term = Some(run.last);
            if matches!(run.end.status(), Status::Stuck | Status::Diverges) {
                self.end = run.end;
            }
        }
    }

    fn is_complete(&self) -> bool {
        self.reading.as_ref().is_some_and(|reading| !reading.is_unfinished)
    }

    fn row(&self, strategy: Strategy) -> Vec<Marked> {
        let mut result = match (&self.reading, self.end.status()) {
            (Some(reading), _) => Marked::words(&reading.text),
            (_, Status::Stuck) => Marked::words("stuck").inside(Role::Fault),
            (_, Status::Diverges) => Marked::words("never ends").inside(Role::Dim),
            _ => Marked::words("no value so far").inside(Role::Dim),
        };
        result.clip(CELL);
        let steps = match self.end.status() {
            Status::Diverges => String::new(),
            Status::Stuck => self.total.to_string(),
            _ if self.is_complete() => self.total.to_string(),
            _ => format!("over {}", self.total),
        };
        vec![Marked::words(strategy.choice().label), Marked::words(&steps), result]
    }
}

pub fn evaluate(program: &Rc<Program>) -> Answer {
    let (source, printer) = (program.source(), program.printer());
    let strategy = strategy(source);
    let mut outcome = Outcome::of(program, &program.terms[0]);
    if outcome.term.is_none() {
        outcome.consult(&Stepping::new(program.clone(), strategy));
    }
    let value = outcome.reading.as_ref().map(|reading| &reading.text);
    // The reading of plain data is a term too.
    let plain = value.filter(|value| strategy != Strategy::ByName && !value.contains(['?', '<', '.']));
    let term = outcome.term.as_ref().and_then(|term| printer.whole(term));
    let shown = outcome.term.as_ref().filter(|_| value.is_none_or(|value| value == "<fun>"));
    let is_unread = value.is_none() && outcome.end.status() == Status::Done;
    let label = if value.is_some() { "Function" } else { "Stopped at" };
    Answer::new(outcome.end.status())
        .with("term", term.as_ref().or(plain))
        .with("value", value)
        .with("count", (outcome.end.status() != Status::Diverges).then_some(outcome.count))
        .verdict(outcome.end.sentence())
        .show_all(value.map(|value| Block::text("Value", Marked::words(value))))
        .show_all(shown.map(|term| Block::text(label, printer.shown(term, SHOWN))))
        .show_all(is_unread.then(|| Block::note("The value is too large to show, or is endless.")))
        .show_all(outcome.reading.iter().flat_map(|reading| remarks(reading, take(source))))
        .show_all(side_by_side(program, strategy, &outcome))
}

fn remarks(reading: &Reading, take: u64) -> impl Iterator<Item = Block> {
    let more = Action::new("Show more", View::Result)
        .option("take", take.saturating_add(take.clamp(1, 20)).to_string());
    let remarks = [
        (reading.is_prefix, Block::Action(more)),
        (
            reading.is_stuck,
            Block::note(
                "A part of the value is stuck. It is shown as `?`, or as `...` if it is the rest of a list.",
            ),
        ),
        (
            reading.is_unfinished,
            Block::note(
                "A part of the value did not finish. It is shown as `?`, or as `...` if it is the rest of a list.",
            ),
        ),
    ];
    remarks.into_iter().filter_map(|(applies, block)| applies.then_some(block))
}

/// The steps that each strategy takes to the value as it is shown, and what sharing saves.
fn side_by_side(program: &Program, chosen: Strategy, outcome: &Outcome) -> impl Iterator<Item = Block> {
    let fuel = program.source().fuel(FUEL).min(ASIDE_FUEL);
    let run =
        |&strategy| (strategy != chosen).then(|| Outcome::new(program, &program.terms[0], strategy, fuel, 0));
    let others = STRATEGIES.each_ref().map(run);
    let all @ [_, by_name, by_need] = others.each_ref().map(|other| other.as_ref().unwrap_or(outcome));
    let rows = all.iter().zip(STRATEGIES).map(|(outcome, strategy)| outcome.row(strategy)).collect();
    let columns = ["Strategy", "Steps", "Result"].map(String::from).to_vec();
    let table = all
        .iter()
        .any(|outcome| outcome.total > 0)
        .then(|| Block::Table(Table { label: "Each strategy, up to the value shown".into(), columns, rows }));

    let saved = by_name.total.checked_sub(by_need.total).filter(|&saved| saved > 0 && by_need.is_complete());
    let note = saved.map(|saved| {
        let bound = if by_name.is_complete() { "" } else { "more than " };
        let saved = counted(saved as usize, "step");
        Block::note(format!(
            "Call-by-need evaluates each term at most once, and so saves {bound}{saved} of call-by-name."
        ))
    });
    table.into_iter().chain(note)
}
