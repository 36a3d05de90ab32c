//! How `evaluate` and `derive` report a run, whichever way it was made.

use super::{Configuration, Runner, Tree, multi_step};
use crate::answer::{Answer, Status};
use crate::engine::{Budget, End, Highlights, Moment, Run, Spent, ended, row, step_from};
use crate::limits;
use crate::shape::Block;
use crate::source::Source;
use crate::words::counted;

pub const EVALUATE_FUEL: u64 = 1_000_000;

/// The small steps that are listed beside an answer, and the bytes of each.
const LISTED_STEPS: u64 = 60;
const LISTED_TEXT: usize = 300;

pub struct Outcome {
    pub last: Configuration,
    pub end: End,
    pub count: u64,
}

impl Outcome {
    /// A counter of 0 cuts before the next command is looked at.
    pub fn cut_at(self, counter: u64) -> Self {
        let is_cut = self.count == counter && self.last.command.is_some();
        if is_cut { Outcome { end: End::Spent(Spent::Fuel), ..self } } else { self }
    }
}

/// The fields of a run's end, and its verdict. The last configuration says all that `value` does.
pub fn ending(runner: &Runner, outcome: &Outcome) -> Answer {
    let mut answer = ended(runner, &outcome.last, &outcome.end).with("count", outcome.count);
    answer.blocks.truncate(2);
    answer
}

/// The budget for a run of so many steps. It is less than a stepper's, as the default fuel is far more.
pub fn work_for(source: &Source, fuel: u64) -> Budget {
    source.budget((2 * limits::WORK).saturating_add(fuel.saturating_mul(60)))
}

/// The multi-step derivation of a run. If `counted`, the arrows say how many steps they are.
pub fn small_step_tree<'a>(runner: &'a Runner, outcome: &Outcome, counted: bool) -> Result<Tree<'a>, Spent> {
    Tree::build(&runner.abbreviations, "small-step", &mut |tree| {
        multi_step(runner, tree, outcome.count, counted, &mut work_for(&runner.source, outcome.count))
    })
}

/// The answer of `derive`. If the tree was too large, a run that is done becomes one that was stopped.
pub fn derived(
    runner: &Runner,
    outcome: &mut Outcome,
    counter: Option<u64>,
    tree: Result<Tree, Spent>,
) -> Answer {
    let tree = match tree {
        Ok(tree) => tree,
        Err(spent) => {
            if outcome.end.status() == Status::Done {
                outcome.end = End::Spent(spent);
            }
            return ending(runner, outcome).with("derivation", ());
        }
    };
    let mut answer = ending(runner, outcome);
    let steps = counted(outcome.count as usize, "step");
    match answer.status() {
        Status::Done => {
            answer.blocks[0] = Block::verdict(Status::Done, format!("The command finishes in {steps}."))
        }
        Status::OutOfFuel if counter == Some(outcome.count) => {
            answer.blocks[0] =
                Block::verdict(Status::OutOfFuel, format!("The counter cuts the run off after {steps}."));
        }
        _ => {}
    }
    tree.attach(answer)
}

/// The first steps of a run, as many as are listed.
pub fn beginning(runner: &Runner, outcome: &Outcome) -> Vec<Moment<Runner>> {
    Run::within(runner, &[], outcome.count.min(LISTED_STEPS)).replay(runner, 0).collect()
}

/// The beginning of a run, a configuration to a row.
pub fn listed(runner: &Runner, run: &[Moment<Runner>]) -> Block {
    let rows = run.iter().enumerate().map(|(number, (term, _))| {
        let before = number.checked_sub(1).map(|before| &run[before]);
        let came_from = step_from(before);
        row(runner, number, term, &Highlights { came_from, ..Highlights::default() }, LISTED_TEXT)
    });
    Block::Sequence { rows: rows.collect() }
}
