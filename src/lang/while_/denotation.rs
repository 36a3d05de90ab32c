//! ⟦c⟧σ, and the Kleene chain ⊥ ⊑ F(⊥) ⊑ F²(⊥) ⊑ … whose limit is the meaning of a loop (Stump, 2.7).
//!
//! Fⁿ(⊥) is defined where the loop makes fewer than n rounds, and there it agrees with the limit. So one run
//! gives the whole chain: it is ⊥ up to the most rounds that an outermost loop makes, and then the result.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::machine::Machine;
use crate::answer::{Answer, Status};
use crate::engine::System;
use crate::formula::{Name, State, Undefined};
use crate::imperative::{BOTTOM, Command, Configuration, Outcome, Runner, active, advance, ending, work_for};
use crate::language::View;
use crate::limits;
use crate::prover::evaluator;
use crate::shape::{Action, Block, Marked, Role, Table, Writer};
use crate::source::{Error, Result};

/// The approximants that are shown, the grid's start states on each side of the given one, and their fuel.
const SHOWN: u64 = 8;
const NEIGHBOURS: i64 = 3;
const GRID_FUEL: u64 = 2_000;
const CELL: usize = 120;

fn bottom(out: &mut Writer) {
    out.within(Role::Dim, |out| out.symbol("⊥", "_|_"));
}

pub fn meaning(runner: &Runner, outcome: &Outcome) -> Answer {
    let mut answer = ending(runner, outcome);
    if matches!(answer.status(), Status::Done | Status::Diverges) {
        let equation = runner.source.print(|out| {
            out.symbol("⟦c⟧", "[[c]]");
            runner.start.state.print(out);
            out.push(" = ");
            if outcome.last.command.is_none() { outcome.last.state.print(out) } else { bottom(out) }
        });
        answer.blocks[1] = Block::text("Denotation", equation);
    }
    let chain = Action::new("Show the Kleene chain", View::Result).option("approximant", "5");
    answer.show_all(outermost_loops(runner).next().map(|_| Block::Action(chain)))
}

fn outermost_loops(runner: &Runner) -> impl Iterator<Item = &Command> {
    runner
        .start
        .command
        .iter()
        .flat_map(|command| command.parts_outside(Command::is_loop))
        .filter(|part| part.is_loop())
}

/// The least n at which no outermost loop cuts this run off, or `last + 1` if that is less. `None` if it
/// is too much work to find.
fn threshold(runner: &Runner, state: &Rc<State>, outcome: &Outcome, last: u64) -> Option<u64> {
    if !matches!(outcome.end.status(), Status::Done | Status::Stuck) {
        return Some(last + 1);
    }
    let mut tests: FxHashMap<_, u64> = outermost_loops(runner).map(|outer| (outer.span(), 0)).collect();
    let mut now = Configuration { command: runner.start.command.clone(), state: state.clone() };
    let (mut most, mut work) = (0, work_for(&runner.source, outcome.count));
    while let Some(command) = now.command.as_ref().map(active).filter(|_| most <= last) {
        if let Some(count) = tests.get_mut(&command.span()) {
            *count += 1;
            most = most.max(*count);
        }
        match advance(evaluator(&runner.definitions), &mut now, &mut work) {
            Ok(()) => {}
            Err(Undefined::Unbound(_)) => break,
            Err(_) => return None,
        }
    }
    Some(most)
}

pub fn chain(runner: &Runner, machine: &Machine, outcome: &Outcome, last: u64) -> Result<Answer> {
    let source = &runner.source;
    let value = (outcome.end.status() == Status::Done).then(|| outcome.last.state.to_string());
    let is_short = last <= (limits::OUTPUT / (value.as_ref().map_or(0, String::len) + 32)) as u64;
    let Some(first) = is_short.then(|| threshold(runner, &runner.start.state, outcome, last)).flatten()
    else {
        return Err(Error::new(source.option_span("approximant"), "this chain is too long to list")
            .help("choose a smaller `approximant`"));
    };
    let chain: Vec<_> = (0..=last).map(|n| if n < first { Some(BOTTOM) } else { value.as_deref() }).collect();
    let answer = match (first <= last, outcome.end.status()) {
        (true, Status::Stuck) => return Ok(ending(runner, outcome).with("chain", chain)),
        (true, _) => {
            let mut answer = ending(runner, outcome);
            let text =
                format!("The chain reaches the meaning of the command at `n = {first}`, and stays there.");
            answer.blocks = vec![Block::verdict(Status::Done, text)];
            answer
        }
        (false, status) => {
            let why = match status {
                Status::Diverges => "The run never ends, so the whole chain is `⊥`.".to_owned(),
                Status::OutOfFuel => {
                    "The run has not ended within the fuel, so the chain is shown as `⊥`.".to_owned()
                }
                _ => format!(
                    "The chain is still `⊥` at `n = {last}`, which allows a loop fewer than {last} rounds."
                ),
            };
            let start = source.print(|out| runner.print(&runner.start, &<_>::default(), out));
            let fields =
                runner.start.fields(Status::OutOfFuel).with("term", start.text).with("value", BOTTOM);
            Answer::new(Status::OutOfFuel).and(fields).verdict(why)
        }
    };
    let links = source.print(|out| {
        for n in 0..=last.min(first + 1).min(4 * SHOWN) {
            out.symbol(if n == 0 { "" } else { " ⊑ " }, if n == 0 { "" } else { " <= " });
            if n < first { bottom(out) } else { outcome.last.state.print(out) }
        }
        out.symbol(" ⊑ …", " <= ...");
    });
    let grid = grid(runner, machine, last.min(SHOWN));
    Ok(answer.with("chain", chain).show(Block::text("Chain", links)).show_all(grid.map(Block::Table)))
}

/// The approximants at start states that differ from the given one in a variable of the first loop.
fn grid(runner: &Runner, machine: &Machine, last: u64) -> Option<Table> {
    let (source, first_loop) = (&runner.source, outermost_loops(runner).next()?);
    let assigned = first_loop.assigned();
    let tested = first_loop.expressions().next()?.free_variables();
    let preference = |name: &Name| (!tested.contains(name), !assigned.contains(name));
    let (varied, centre) = runner.start.state.iter().min_by_key(|(name, _)| preference(name))?;
    let rows = (-NEIGHBOURS..=NEIGHBOURS).map(|offset| {
        let mut state = (*runner.start.state).clone();
        state.set(varied.clone(), centre + offset);
        let state = Rc::new(state);
        let outcome = machine.run(&state, GRID_FUEL, &mut source.budget(limits::WORK / 16));
        let first = threshold(runner, &state, &outcome, last);
        let cell = |n| match (outcome.end.status(), first) {
            (_, None) => Marked::from("?"),
            (Status::OutOfFuel, _) if outcome.count < GRID_FUEL => Marked::from("?"),
            (_, Some(first)) if n < first => source.print(bottom),
            (Status::Done, _) => source.print_within(CELL, |out| outcome.last.state.print(out)),
            _ => Marked::words("stuck"),
        };
        let start = source.print_within(CELL, |out| {
            state.print_marking(out, |name| (name == varied).then_some(Role::Copy))
        });
        [start].into_iter().chain((0..=last).map(cell)).collect()
    });
    let columns = ["Start state".to_owned()].into_iter().chain((0..=last).map(|n| format!("`n = {n}`")));
    Some(Table { label: "Approximants".into(), columns: columns.collect(), rows: rows.collect() })
}
