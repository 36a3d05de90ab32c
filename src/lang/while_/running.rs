//! The verbs `evaluate` and `derive`. The machine says how the run ends; a semantics then shows why.

use super::machine::{Machine, Outcome, work_for};
use super::small_step::Runner;
use super::{big_step, denotation};
use crate::answer::{Answer, Status};
use crate::engine::{End, Highlights, Run, Spent, System, ended};
use crate::imperative::{Tree, multi_step};
use crate::language::View;
use crate::shape::{Action, Arrival, Block, Row};
use crate::source::{Result, choices};
use crate::words::counted;

choices! {
    pub enum Semantics {
        BigStep = "big-step" "Big steps",
        SmallStep = "small-step" "Small steps",
        Counters = "counters" "Big steps with counters",
        Denotational = "denotational" "Denotational",
    }
}

pub const EVALUATE_FUEL: u64 = 1_000_000;

/// The small steps that are listed beside a tree with counters, and the bytes of each.
const LISTED_STEPS: u64 = 60;
const LISTED_TEXT: usize = 300;

pub fn evaluate(runner: &Runner) -> Result<Answer> {
    let source = &runner.source;
    let fuel = source.fuel(EVALUATE_FUEL);
    let machine = Machine::new(runner.start.command.as_ref(), &runner.definitions);
    let outcome = machine.run(&runner.start.state, fuel, &mut work_for(source, fuel));
    match (source.choice("semantics"), source.count("approximant")) {
        (Semantics::Denotational, Some(last)) => denotation::chain(runner, &machine, &outcome, last),
        (Semantics::Denotational, None) => Ok(denotation::meaning(runner, &outcome)),
        _ => Ok(ending(runner, &outcome)),
    }
}

/// The fields of a run's end, and its verdict. The last configuration says all that `value` does.
pub fn ending(runner: &Runner, outcome: &Outcome) -> Answer {
    let mut answer = ended(runner, &outcome.last, &outcome.end).with("count", outcome.count);
    answer.blocks.truncate(2);
    answer
}

pub fn derive(runner: &Runner) -> Answer {
    let source = &runner.source;
    let semantics = source.choice("semantics");
    let counter =
        source.count("counter").filter(|_| matches!(semantics, Semantics::SmallStep | Semantics::Counters));
    let mut outcome = run(runner, counter);
    let work = || work_for(source, outcome.count);
    let tree = match (semantics, &runner.start.command) {
        (Semantics::SmallStep, _) | (_, None) => Tree::build(source, runner, "small-step", |tree| {
            multi_step(runner, tree, outcome.count, counter.is_some(), &mut work())
        }),
        (Semantics::Counters, Some(command)) => Tree::build(source, runner, "counters", |tree| {
            big_step::derive(runner, tree, command, outcome.count, true, &mut work())
        }),
        (_, Some(command)) if outcome.end.status() == Status::Done => {
            Tree::build(source, runner, "big-step", |tree| {
                big_step::derive(runner, tree, command, outcome.count, false, &mut work())
            })
        }
        _ => return without_final_state(runner, &outcome),
    };
    let tree = match tree {
        Ok(tree) => tree,
        Err(spent) => {
            if outcome.end.status() == Status::Done {
                outcome.end = End::Spent(spent);
            }
            return ending(runner, &outcome).with("derivation", ());
        }
    };
    let mut answer = ending(runner, &outcome);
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
    let answer = tree.attach(answer);
    if semantics == Semantics::Counters { answer.show_all(beside_counters(runner, &outcome)) } else { answer }
}

fn run(runner: &Runner, counter: Option<u64>) -> Outcome {
    let fuel = runner.source.fuel(Runner::FUEL).min(counter.unwrap_or(u64::MAX));
    let machine = Machine::new(runner.start.command.as_ref(), &runner.definitions);
    let work = &mut work_for(&runner.source, fuel);
    let Some(counter) = counter else { return machine.run(&runner.start.state, fuel, work) };
    let outcome = machine.run_counted(&runner.start.state, fuel, work);
    // A counter of 0 cuts before the next command is looked at.
    let is_cut = outcome.count == counter && outcome.last.command.is_some();
    if is_cut { Outcome { end: End::Spent(Spent::Fuel), ..outcome } } else { outcome }
}

fn without_final_state(runner: &Runner, outcome: &Outcome) -> Answer {
    let counted = Action::new("Derive the first steps with a counter", View::Derivation)
        .option("semantics", "counters")
        .option("counter", outcome.count.min(8).to_string());
    ending(runner, outcome)
        .with("derivation", ())
        .show(Block::note("Big steps derive only a run that reaches a final state."))
        .show(Block::Action(counted))
}

/// The same run in small steps, and buttons that move the counter.
fn beside_counters(runner: &Runner, outcome: &Outcome) -> Vec<Block> {
    let run = Run::within(runner, &[], outcome.count.min(LISTED_STEPS));
    let (mut rows, mut before) = (Vec::new(), None);
    for (number, (term, step)) in run.replay(runner, 0).enumerate() {
        let came_from = before.as_ref().map(|(term, step)| (term, step));
        let highlights = Highlights { came_from, ..Highlights::default() };
        let printed = runner.source.print_within(LISTED_TEXT, |out| runner.print(&term, &highlights, out));
        let arrival = came_from.map(|(term, step)| Arrival {
            silent: false,
            rule: step.rule,
            symbol: None,
            detail: runner.detail(term, step),
        });
        rows.push(Row { number, term: printed, aside: None, arrival });
        before = step.map(|step| (term, step));
    }
    let button = |label, counter: u64| {
        Block::Action(Action::new(label, View::Derivation).option("counter", counter.to_string()))
    };
    let fewer = outcome.count.checked_sub(1).map(|counter| button("One step fewer", counter));
    let more = outcome.last.command.as_ref().map(|_| button("One step more", outcome.count + 1));
    fewer.into_iter().chain(more).chain([Block::Sequence { rows }]).collect()
}
