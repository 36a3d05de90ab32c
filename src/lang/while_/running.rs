//! The verbs `evaluate` and `derive`. The machine says how the run ends; a semantics then shows why.

use super::machine::Machine;
use super::{big_step, denotation};
use crate::answer::{Answer, Status};
use crate::engine::System;
use crate::imperative::{
    EVALUATE_FUEL, Outcome, Runner, Tree, beginning, derived, ending, listed, small_step_tree, work_for,
};
use crate::language::View;
use crate::shape::{Action, Block};
use crate::source::{Result, choices};

choices! {
    pub enum Semantics {
        BigStep = "big-step" "Big steps",
        SmallStep = "small-step" "Small steps",
        Counters = "counters" "Big steps with counters",
        Denotational = "denotational" "Denotational",
    }
}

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

pub fn derive(runner: &Runner) -> Answer {
    let source = &runner.source;
    let semantics = source.choice("semantics");
    let counter =
        source.count("counter").filter(|_| matches!(semantics, Semantics::SmallStep | Semantics::Counters));
    let mut outcome = run(runner, counter);
    let work = || work_for(source, outcome.count);
    let tree = match (semantics, &runner.start.command) {
        (Semantics::SmallStep, _) | (_, None) => small_step_tree(runner, &outcome, counter.is_some()),
        (Semantics::Counters, Some(command)) => Tree::build(&runner.abbreviations, "counters", &mut |tree| {
            big_step::derive(runner, tree, command, outcome.count, true, &mut work())
        }),
        (_, Some(command)) if outcome.end.status() == Status::Done => {
            Tree::build(&runner.abbreviations, "big-step", &mut |tree| {
                big_step::derive(runner, tree, command, outcome.count, false, &mut work())
            })
        }
        _ => return without_final_state(runner, &outcome),
    };
    let is_counted = semantics == Semantics::Counters && tree.is_ok();
    let answer = derived(runner, &mut outcome, counter, tree);
    if is_counted { answer.show(listed(runner, &beginning(runner, &outcome))) } else { answer }
}

fn run(runner: &Runner, counter: Option<u64>) -> Outcome {
    let fuel = runner.source.fuel(Runner::FUEL).min(counter.unwrap_or(u64::MAX));
    let machine = Machine::new(runner.start.command.as_ref(), &runner.definitions);
    let work = &mut work_for(&runner.source, fuel);
    let Some(counter) = counter else { return machine.run(&runner.start.state, fuel, work) };
    machine.run_counted(&runner.start.state, fuel, work).cut_at(counter)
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
