//! Environment machines. They never substitute: a variable is looked up when it is needed, and the final
//! term is read back from the closures at the end.
//!
//! `lazy` and `strict` each take a term to its weak head form, and `read_back` drives them.

mod lazy;
mod read_back;
mod strict;
mod value;

use std::mem;

use super::{Code, EMPTY, Heap, Op, Ref, Rules, Strategy};
use crate::engine::{Budget, Spent};
use crate::limits;
use crate::source::Source;
use read_back::Task;
use value::{Cell, Shape, Value};

/// The moves between two looks at the budget and the heap.
const SLICE: u64 = 1 << 16;
/// A move is far cheaper than the engine's unit of work.
const MOVES_PER_UNIT: u64 = 8;
/// The units of work allowed for each step of fuel.
const UNITS_PER_STEP: u64 = 6;

/// The beta normal form, if it takes at most `fuel` steps.
pub fn normalise(source: &Source, code: &Code, fuel: u64) -> Result<Code, Spent> {
    Machine::new(source, code, Rules::default(), fuel).run(fuel)
}

/// A machine stops at this focus when it needs more fuel, or a look at its budget and its heap.
enum Pause {
    Fuel(Value),
    Tidy(Value),
}

pub struct Machine<'a> {
    program: &'a Code,
    ops: &'a [Op],
    rules: Rules,
    /// Whether an argument's value is stored for its other copies.
    shares: bool,
    heap: Heap<Cell>,
    /// What is being evaluated or read back, and under how many lambdas of the result.
    focus: Value,
    depth: u32,
    /// Whether the focus is to be evaluated before it is read back.
    evaluates: bool,
    stack: Vec<Value>,
    tasks: Vec<Task>,
    result: Vec<Op>,
    /// The steps that it was given in all, and those that are left.
    given: u64,
    fuel: u64,
    /// Made in the current slice.
    moves: u64,
    work: Budget,
}

impl<'a> Machine<'a> {
    /// `fuel` is the most that it will be given.
    pub fn new(source: &Source, program: &'a Code, rules: Rules, fuel: u64) -> Self {
        Machine {
            program,
            ops: &program.ops,
            rules,
            shares: matches!(rules.strategy, Strategy::NormalOrder | Strategy::ByNeed),
            heap: Heap::new(),
            focus: Shape::Closure(0, EMPTY).into(),
            depth: 0,
            evaluates: true,
            stack: Vec::with_capacity(32),
            tasks: Vec::with_capacity(32),
            result: Vec::with_capacity(64),
            given: 0,
            fuel: 0,
            moves: 0,
            work: source.budget(limits::WORK.saturating_add(fuel.saturating_mul(UNITS_PER_STEP))),
        }
    }

    /// The same machine, taking just the steps that the strategy takes: normal order shares nothing.
    pub fn counting(self) -> Self {
        Machine { shares: self.rules.strategy == Strategy::ByNeed, ..self }
    }

    /// The beta steps taken so far.
    pub fn steps(&self) -> u64 {
        self.given - self.fuel
    }

    /// Runs until `fuel` steps have been taken in all. If that is too few, it can be run again with more.
    pub fn run(&mut self, fuel: u64) -> Result<Code, Spent> {
        (self.given, self.fuel) = (fuel, fuel - self.steps());
        loop {
            match self.advance() {
                Ok(()) => {
                    return Ok(Code {
                        ops: mem::take(&mut self.result),
                        tables: self.program.tables.clone(),
                    });
                }
                Err(Pause::Fuel(focus)) => {
                    self.focus = focus;
                    return Err(Spent::Fuel);
                }
                Err(Pause::Tidy(focus)) => {
                    self.focus = focus;
                    self.tidy()?;
                }
            }
        }
    }

    #[inline(never)]
    fn advance(&mut self) -> Result<(), Pause> {
        if self.rules.strategy.is_by_value() {
            self.read_back(Self::evaluate_strictly)
        } else if self.shares {
            self.read_back(Self::evaluate_lazily::<true>)
        } else {
            self.read_back(Self::evaluate_lazily::<false>)
        }
    }

    #[inline(always)]
    fn needs_tidying(&mut self) -> bool {
        self.moves += 1;
        self.moves >= SLICE
    }

    fn tidy(&mut self) -> Result<(), Spent> {
        self.work.spend(mem::take(&mut self.moves) / MOVES_PER_UNIT)?;
        let mut held = self.result.len().max(self.stack.len() + self.tasks.len());
        if self.heap.is_crowded() {
            let arguments = self.tasks.iter_mut().map(|task| &mut task.argument);
            let roots = self.stack.iter_mut().chain(arguments).chain([&mut self.focus]);
            held = held.max(self.heap.collect(roots.map(Value::cell)));
            self.heap.shorten_references();
        }
        self.heap.make_room();
        self.stack.reserve(1);
        if held > limits::MACHINE_NODES { Err(Spent::Size("the term")) } else { Ok(()) }
    }

    /// The cell of a variable.
    #[inline(always)]
    fn variable(&mut self, environment: Ref, index: u32) -> Ref {
        self.moves += u64::from(index);
        self.heap.look_up(environment, index)
    }
}
