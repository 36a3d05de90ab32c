//! Runs a program to its end. The operands of a parallel conditional are threads that take turns. They can
//! share the cells, because an expression that has a `pif` in it cannot assign.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::compile::{Address, Code};
use super::memory::{Ledger, Number};
use super::thread::{Event, Machine, Thread};
use crate::engine::{Budget, Spent};
use crate::formula::State;
use crate::procedural::Outcome;

/// The steps in one turn of a thread that runs alone, and of one among others.
const LONG_TURN: u64 = 1 << 14;
const SHORT_TURN: u64 = 128;
/// The work of starting three threads.
const FORK: u64 = 100;
/// A thread counts as memory only once it has had a turn, so those that wait need a bound of their own.
const MOST_THREADS: usize = 800_000;

/// What an operand has come to: `None` if it diverges.
type Ended = Option<Number>;

struct Task {
    thread: Thread,
    /// The task that waits for it, and which of its operands it is.
    parent: Option<(u64, usize)>,
    /// If it waits: the number of the first of its three operands, and those that have ended.
    operands: Option<(u64, [Option<Ended>; 3])>,
}

#[derive(Default)]
struct Scheduler {
    tasks: FxHashMap<u64, Task>,
    ready: VecDeque<u64>,
    started: u64,
}

impl Code {
    /// Runs the code at `entry` on closed arguments.
    pub fn run(
        &self,
        entry: Address,
        arguments: &[Address],
        globals: &State,
        fuel: u64,
        work: &mut Budget,
    ) -> Outcome {
        let mut machine = Machine { code: self, cells: Vec::new(), ledger: Ledger::default(), work };
        let mut left = fuel;
        let mut finish = || {
            for (_, value) in globals.iter() {
                machine.cells.push(machine.ledger.number(value.clone())?);
            }
            Scheduler::default().finish(&mut machine, Thread::new(entry, None, arguments), &mut left)
        };
        let result = finish().map(|result| result.as_ref().map(Number::to_integer));
        let cells = machine.cells.iter().zip(globals.iter()).map(|(contents, _)| contents.to_integer());
        Outcome { result, cells: cells.collect(), steps: fuel - left }
    }
}

impl Scheduler {
    fn start(&mut self, thread: Thread, parent: Option<(u64, usize)>) {
        self.tasks.insert(self.started, Task { thread, parent, operands: None });
        self.ready.push_back(self.started);
        self.started += 1;
    }

    fn finish(&mut self, machine: &mut Machine, first: Thread, fuel: &mut u64) -> Result<Ended, Spent> {
        self.start(first, None);
        while let Some(number) = self.ready.pop_front() {
            let alive = self.tasks.len();
            let Some(task) = self.tasks.get_mut(&number) else { continue };
            let turn = if self.ready.is_empty() { LONG_TURN } else { SHORT_TURN }.min(*fuel);
            let mut unused = turn;
            let event = machine.advance(&mut task.thread, &mut unused)?;
            *fuel -= turn - unused;
            let result = match event {
                Event::Paused if *fuel == 0 => return Err(Spent::Fuel),
                Event::Paused => {
                    self.ready.push_back(number);
                    continue;
                }
                Event::Forked(_) if alive > MOST_THREADS => return Err(Spent::Size("the machine's memory")),
                Event::Forked(operands) => {
                    machine.work.spend(FORK)?;
                    task.operands = Some((self.started, [None, None, None]));
                    let environment = task.thread.environment.clone();
                    for (index, code) in operands.into_iter().enumerate() {
                        self.start(Thread::new(code, environment.clone(), &[]), Some((number, index)));
                    }
                    continue;
                }
                Event::Finished => Some(task.thread.accumulator.clone()),
                Event::Diverged => None,
            };
            if let Some(whole) = self.report(number, result) {
                return Ok(whole);
            }
        }
        Ok(None)
    }

    /// Tells the task that waits how one has ended. Gives the result of the program, if that settles it.
    fn report(&mut self, mut number: u64, mut result: Ended) -> Option<Ended> {
        loop {
            let Some((parent, index)) = self.tasks.remove(&number)?.parent else { return Some(result) };
            let (first, known) = self.tasks.get_mut(&parent)?.operands.as_mut()?;
            known[index] = Some(result);
            let (first, decided) = (*first, decide(known));
            let dropped = known[0].clone().flatten().map(|test| first + if test.is_zero() { 1 } else { 2 });
            self.cancel(if decided.is_some() {
                (first..first + 3).collect()
            } else {
                Vec::from_iter(dropped)
            });
            let Some(value) = decided? else {
                (number, result) = (parent, None);
                continue;
            };
            let task = self.tasks.get_mut(&parent)?;
            (task.thread.accumulator, task.operands) = (value, None);
            self.ready.push_front(parent);
            return None;
        }
    }

    fn cancel(&mut self, mut numbers: Vec<u64>) {
        while let Some(number) = numbers.pop() {
            if let Some((first, _)) = self.tasks.remove(&number).and_then(|task| task.operands) {
                numbers.extend(first..first + 3);
            }
        }
    }
}

/// The result of `pif`, once enough is known of its operands.
fn decide(known: &[Option<Ended>; 3]) -> Option<Ended> {
    match known {
        [Some(Some(test)), yes, no] => if test.is_zero() { no } else { yes }.clone(),
        [_, Some(Some(yes)), Some(Some(no))] if yes.to_integer() == no.to_integer() => {
            Some(Some(yes.clone()))
        }
        [Some(None), Some(_), Some(_)] | [Some(None), Some(None), _] | [Some(None), _, Some(None)] => {
            Some(None)
        }
        [_, Some(None), Some(None)] => Some(None),
        _ => None,
    }
}
