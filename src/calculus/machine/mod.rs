//! Environment machines. They never substitute: a variable is looked up when it is needed, and the final
//! term is read back from the closures at the end.
//!
//! `lazy` and `strict` each take a term to its weak head form. This file reads that back, and the strategy
//! decides how much more is evaluated on the way: for normal order everything, which makes the whole a
//! lazy normalisation by evaluation.

mod cell;
mod lazy;
mod strict;

use std::mem;

use super::{Code, Op, Rules, Strategy};
use super::{EMPTY, Heap, Ref, Traced};
use crate::engine::{Budget, Spent};
use crate::limits;
use crate::source::Source;
use cell::Cell;

/// The moves between two looks at the budget and the heap.
const SLICE: u64 = 1 << 16;
/// A move is far cheaper than the engine's unit of work.
const MOVES_PER_UNIT: u64 = 8;
/// The units of work allowed for each step of fuel.
const UNITS_PER_STEP: u64 = 6;

/// The beta normal form, if it takes at most `fuel` steps.
pub fn normalise(source: &Source, code: &Code, fuel: u64) -> Result<Code, Spent> {
    let code = Code { ops: code.ops.clone(), tables: code.tables.clone() };
    Machine::new(source, code, Rules::default(), fuel).run(fuel)
}

/// What to do with the value in hand.
#[derive(Clone, Copy)]
enum Frame {
    /// Apply it to this.
    Argument(Ref),
    /// Store it here, for the other copies.
    Update(Ref),
    /// It is the first half of an application: evaluate this other half.
    Pending(Ref),
    /// It is the second half of an application, and this was the first.
    Evaluated(Ref),
}

/// An argument that is still to be read back.
struct Task {
    argument: Ref,
    depth: u32,
    /// The position of its application in the result.
    application: u32,
}

/// A machine stops like this when it needs more fuel or a look at its budget.
enum Pause {
    Fuel,
    Slice,
}

pub struct Machine {
    program: Code,
    rules: Rules,
    heap: Heap<Cell>,
    /// What is being evaluated or read back, and under how many lambdas of the result.
    focus: Cell,
    depth: u32,
    /// Whether the focus is to be evaluated before it is read back.
    evaluates: bool,
    stack: Vec<Frame>,
    tasks: Vec<Task>,
    result: Vec<Op>,
    steps: u64,
    fuel: u64,
    /// Made in the current slice.
    moves: u64,
    work: Budget,
}

impl Machine {
    /// `fuel` is the most that it will be given.
    pub fn new(source: &Source, program: Code, rules: Rules, fuel: u64) -> Self {
        Machine {
            program,
            rules,
            heap: Heap::new(),
            focus: Cell::Closure(0, EMPTY),
            depth: 0,
            evaluates: true,
            stack: Vec::new(),
            tasks: Vec::new(),
            result: Vec::new(),
            steps: 0,
            fuel: 0,
            moves: 0,
            work: source.budget(limits::WORK.saturating_add(fuel.saturating_mul(UNITS_PER_STEP))),
        }
    }

    /// Runs until `fuel` steps have been taken in all. If that is too few, it can be run again with more.
    pub fn run(&mut self, fuel: u64) -> Result<Code, Spent> {
        self.fuel = fuel;
        loop {
            match self.advance() {
                Ok(()) => {
                    return Ok(Code {
                        ops: mem::take(&mut self.result),
                        tables: self.program.tables.clone(),
                    });
                }
                Err(Pause::Fuel) => return Err(Spent::Fuel),
                Err(Pause::Slice) => self.tidy()?,
            }
        }
    }

    fn tidy(&mut self) -> Result<(), Spent> {
        self.work.spend(mem::take(&mut self.moves) / MOVES_PER_UNIT)?;
        let mut held = self.result.len().max(self.stack.len() + self.tasks.len());
        if self.heap.is_crowded() {
            let frames = self.stack.iter_mut().map(|frame| match frame {
                Frame::Argument(cell)
                | Frame::Update(cell)
                | Frame::Pending(cell)
                | Frame::Evaluated(cell) => cell,
            });
            let tasks = self.tasks.iter_mut().map(|task| &mut task.argument);
            held = held.max(self.heap.collect(frames.chain(tasks).chain(self.focus.references())));
        }
        if held > limits::MACHINE_NODES { Err(Spent::Size("the term")) } else { Ok(()) }
    }

    /// Writes the result, node by node.
    fn advance(&mut self) -> Result<(), Pause> {
        let strategy = self.rules.strategy;
        while self.moves < SLICE {
            self.moves += 1;
            if self.evaluates {
                self.focus =
                    if strategy.is_by_value() { self.evaluate_strictly()? } else { self.evaluate_lazily()? };
                self.evaluates = false;
            }
            let leaf = match self.focus {
                Cell::Level(level) => Op::Bound(self.depth - 1 - level),
                Cell::Applied(function, argument) => {
                    self.write_application(self.heap[function], argument);
                    continue;
                }
                Cell::Closure(position, environment) => match self.program.ops[position as usize] {
                    lambda @ Op::Lam(_) => {
                        let variable = self.heap.add(Cell::Level(self.depth));
                        self.focus =
                            Cell::Closure(position + 1, self.heap.add(Cell::Bind(variable, environment)));
                        self.depth += 1;
                        self.result.push(lambda);
                        let is_leading = self.depth as usize == self.result.len();
                        self.evaluates = strategy.is_full() || (strategy == Strategy::Head && is_leading);
                        continue;
                    }
                    Op::App(argument) => {
                        let argument = self.heap.add(Cell::Closure(argument, environment));
                        self.write_application(Cell::Closure(position + 1, environment), argument);
                        continue;
                    }
                    Op::Bound(index) => {
                        self.moves += u64::from(index);
                        self.focus = self.heap[self.heap.look_up(environment, index)];
                        continue;
                    }
                    free => free,
                },
                Cell::Same(other) => {
                    self.focus = self.heap[other];
                    continue;
                }
                // Never values; going round would only spend the budget.
                Cell::Bind(..) | Cell::Busy | Cell::Moved(_) => continue,
            };
            self.result.push(leaf);
            let Some(Task { argument, depth, application }) = self.tasks.pop() else { return Ok(()) };
            self.result[application as usize] = Op::App(self.result.len() as u32);
            (self.focus, self.depth, self.evaluates) = (Cell::Same(argument), depth, strategy.is_full());
        }
        Err(Pause::Slice)
    }

    #[inline]
    fn write_application(&mut self, function: Cell, argument: Ref) {
        self.tasks.push(Task { argument, depth: self.depth, application: self.result.len() as u32 });
        self.result.push(Op::App(0));
        self.focus = function;
    }

    #[cold]
    fn pause(&mut self, focus: Cell, why: Pause) -> Result<Cell, Pause> {
        self.focus = focus;
        Err(why)
    }
}
