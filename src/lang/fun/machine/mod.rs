//! A closure machine for `evaluate`, with its own stack. It never substitutes: a variable is looked up.
//!
//! By value and by name it uses exactly the rules that the stepper does, in the same order, so fuel means
//! the same to both. By need it also stores each thunk's value, and `rec` ties a cycle.

mod code;
mod matching;
mod memory;
mod operating;
mod read_back;
mod reading;

use std::rc::Rc;

use dashu_int::IBig;

use super::operator::{Computed, Operator};
use super::phrase::Phrase;
use super::program::Program;
use super::reduction::Stuck;
use crate::calculus::{EMPTY, Heap, Part, Ref, Strategy, Term};
use crate::engine::{Budget, Spent};
use code::{Address, Builder, Code, FALSE_SHAPE, Op, TRUE_SHAPE};
use memory::{Cell, FRESH_WORDS, Frame, MOST_CELLS, TOO_MUCH};
pub use reading::{Reading, take};

/// The moves of the machine that are allowed for each step of fuel.
const WORK_PER_STEP: u64 = 60;

pub struct Machine {
    code: Code,
    strategy: Strategy,
    /// How much of a lazy value is read.
    take: u64,
    heap: Heap<Cell>,
    stack: Vec<Frame>,
    /// A thunk for each definition.
    definitions: Vec<Ref>,
    /// The parts of the value that the reading has still to come to.
    unread: Vec<Ref>,
    /// What each test of the current case looks at.
    inspected: Vec<Ref>,
    longs: Vec<Rc<IBig>>,
    room_for_longs: usize,
    steps: u64,
    fuel: u64,
    work: Budget,
}

/// Why there is no value.
#[derive(Clone, Copy)]
pub enum Stop {
    Stuck(Stuck),
    /// A thunk needs its own value.
    Circular,
    /// A thunk is needed whose evaluation has failed before.
    Failed,
    Spent(Spent),
}

/// The reason is boxed so that a move's result fits in registers.
type Going<T> = Result<T, Box<Stop>>;

impl From<Spent> for Box<Stop> {
    #[cold]
    fn from(spent: Spent) -> Self {
        Box::new(Stop::Spent(spent))
    }
}

impl From<Stuck> for Box<Stop> {
    #[cold]
    fn from(why: Stuck) -> Self {
        Box::new(Stop::Stuck(why))
    }
}

/// Code to evaluate in an environment, or else a value for the top frame. It is one word, not an enum of two.
#[derive(Clone, Copy)]
#[repr(align(8))]
struct State {
    address: Address,
    cell: Ref,
}

impl State {
    const NO_CODE: Address = Address::MAX;

    fn evaluate(address: Address, environment: Ref) -> State {
        State { address, cell: environment }
    }

    fn give(value: Ref) -> State {
        State { address: State::NO_CODE, cell: value }
    }
}

type Move = Going<State>;

impl Machine {
    /// It may use `fuel` rules, and do `work` besides what those allow.
    pub fn new(program: &Program, term: &Term, strategy: Strategy, fuel: u64, work: u64) -> Self {
        let (code, mut heap) = (Code::new(term, &program.file.known, &program.synonyms), Heap::new());
        let definitions = code.definitions.iter().map(|&body| heap.add(Cell::Thunk(body, EMPTY))).collect();
        let work = program.source().budget(fuel.saturating_mul(WORK_PER_STEP).saturating_add(work));
        let take = if strategy == Strategy::ByValue { u64::MAX } else { take(program.source()) };
        let (stack, unread, inspected, longs) = Default::default();
        let (room_for_longs, steps) = (FRESH_WORDS, 0);
        Machine {
            code,
            strategy,
            take,
            heap,
            stack,
            definitions,
            unread,
            inspected,
            longs,
            room_for_longs,
            steps,
            fuel,
            work,
        }
    }

    /// The rules used so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Takes the program to its first value.
    pub fn evaluate(&mut self) -> Result<Ref, Stop> {
        self.run(State::evaluate(0, EMPTY)).map_err(|stop| *stop)
    }

    fn run(&mut self, mut state: State) -> Going<Ref> {
        loop {
            while state.address != State::NO_CODE {
                let environment = if self.heap.is_crowded() { self.collect(state.cell)? } else { state.cell };
                self.work.spend(1)?;
                state = self.enter(state.address, environment)?;
            }
            let Some(frame) = self.stack.pop() else { return Ok(state.cell) };
            state = self.resume(frame, state.cell)?;
        }
    }

    /// Counts the use of one rule.
    #[inline(always)]
    fn step(&mut self) -> Going<()> {
        if self.steps >= self.fuel {
            return Err(Spent::Fuel.into());
        }
        self.steps += 1;
        Ok(())
    }

    #[inline(always)]
    fn after(&mut self, address: Address, environment: Ref, frame: Frame) -> Move {
        self.stack.push(frame);
        Ok(State::evaluate(address, environment))
    }

    #[inline(always)]
    fn enter(&mut self, address: Address, environment: Ref) -> Move {
        let is_eager = self.strategy == Strategy::ByValue;
        match self.code.ops[address as usize] {
            Op::Variable(_) | Op::Defined(_) | Op::Integer(_) | Op::Constant(_) | Op::Lambda(_) => {
                let cell = self.suspend(address, environment)?;
                self.force(cell)
            }
            Op::Long => match Phrase::of(Part::root(&self.code.terms[address as usize])) {
                Phrase::Integer(value) => self.add_integer(value.clone()).map(State::give),
                _ => Err(Stop::Failed.into()),
            },
            Op::Apply(function, argument) => self.apply(function, argument, environment),
            Op::Operate(operator, left, right) => {
                self.after(left, environment, Frame::Right(operator, right, environment))
            }
            Op::Simple(operator, .., left) => match self.at_once(address, environment)? {
                Some(result) => Ok(State::give(self.add_small(result))),
                None => self.after(left, environment, Frame::Right(operator, left + 1, environment)),
            },
            Op::If(test, yes, no) => match self.at_once(test, environment)? {
                Some(Computed::Truth(holds)) => {
                    self.step()?;
                    self.go_to(if holds { yes } else { no }, environment)
                }
                Some(Computed::Integer(_)) => Err(Stuck::NotBoolean.into()),
                None => self.after(test, environment, Frame::Branch(yes, no, environment)),
            },
            Op::Let(bound, body) if is_eager => self.after(bound, environment, Frame::Let(body, environment)),
            Op::Let(bound, body) => {
                let bound = self.suspend(bound, environment)?;
                self.bind(bound, body, environment)
            }
            Op::Rec(body) if self.strategy == Strategy::ByNeed => {
                let knot = self.heap.add(Cell::Busy);
                self.stack.push(Frame::Update(knot));
                self.bind(knot, body, environment)
            }
            Op::Rec(body) => {
                let recursion = self.heap.add(Cell::Recursive { term: address, body, rest: environment });
                self.force(recursion)
            }
            Op::Project(tuple, index) => self.after(tuple, environment, Frame::Project(index)),
            Op::Match(scrutinee, ..) if is_eager => {
                self.after(scrutinee, environment, Frame::Inspect(address, environment, EMPTY))
            }
            Op::Match(scrutinee, ..) => {
                let scrutinee = self.suspend(scrutinee, environment)?;
                self.inspect(address, environment, scrutinee)
            }
        }
    }

    #[inline(always)]
    fn resume(&mut self, frame: Frame, value: Ref) -> Move {
        match frame {
            Frame::Argument(argument, environment) => self.supply(value, argument, environment),
            Frame::Call(function) => self.call(function, value),
            Frame::Right(operator, right, environment) => {
                self.after(right, environment, Frame::Left(operator, value))
            }
            Frame::Left(operator, left) => self.operate(operator, left, value).map(State::give),
            Frame::Branch(yes, no, environment) => match self.heap[value].shape() {
                Some(TRUE_SHAPE) => self.step().map(|()| State::evaluate(yes, environment)),
                Some(FALSE_SHAPE) => self.step().map(|()| State::evaluate(no, environment)),
                _ => Err(Stuck::NotBoolean.into()),
            },
            Frame::Let(body, environment) => self.bind(value, body, environment),
            Frame::Project(index) => {
                match self.heap[value].shape().map(|shape| &self.code.shapes[shape as usize].builder) {
                    Some(&Builder::Tuple(width)) if (1..=width as u32).contains(&index) => {
                        self.step()?;
                        let component = self.part(value, width as u32 - index)?;
                        self.force(component)
                    }
                    _ => Err(Stuck::NoComponent.into()),
                }
            }
            Frame::Inspect(address, environment, scrutinee) => {
                let scrutinee = match self.strategy {
                    Strategy::ByValue => value,
                    Strategy::ByName => self.graft(address, scrutinee, value)?,
                    _ => scrutinee,
                };
                self.inspect(address, environment, scrutinee)
            }
            Frame::Update(thunk) => {
                self.heap[thunk] = self.heap[value];
                Ok(State::give(value))
            }
        }
    }

    /// A cell for a term, which is not evaluated.
    #[inline(always)]
    fn suspend(&mut self, term: Address, environment: Ref) -> Going<Ref> {
        Ok(match self.code.ops[term as usize] {
            Op::Variable(index) => self.look_up(environment, index)?,
            Op::Defined(index) => self.definitions[index as usize],
            Op::Integer(value) => self.heap.add(Cell::Integer(value)),
            Op::Constant(shape) => self.heap.add(Cell::Constant(shape, Some(term))),
            Op::Lambda(body) => self.heap.add(Cell::Closure { term, body, environment }),
            _ => self.heap.add(Cell::Thunk(term, environment)),
        })
    }

    /// Goes on to the value of a cell.
    #[inline(always)]
    fn force(&mut self, cell: Ref) -> Move {
        match self.heap[cell] {
            Cell::Thunk(address, environment) if self.strategy == Strategy::ByNeed => {
                self.heap[cell] = Cell::Busy;
                self.after(address, environment, Frame::Update(cell))
            }
            Cell::Thunk(address, environment) => Ok(State::evaluate(address, environment)),
            // This is the one way to go deeper for ever without ever filling the heap.
            Cell::Recursive { .. } if self.stack.len() > MOST_CELLS => Err(TOO_MUCH.into()),
            Cell::Recursive { body, .. } => self.step().map(|()| State::evaluate(body, cell)),
            Cell::Busy => Err(Stop::Circular.into()),
            Cell::Failed => Err(Stop::Failed.into()),
            _ => Ok(State::give(cell)),
        }
    }

    /// `beta`, `let` and, by need, `rec`.
    #[inline(always)]
    fn bind(&mut self, given: Ref, body: Address, environment: Ref) -> Move {
        self.step()?;
        Ok(State::evaluate(body, self.heap.add(Cell::Bind(given, environment))))
    }

    /// Gives a function the term that is its argument.
    #[inline(always)]
    fn supply(&mut self, function: Ref, argument: Address, environment: Ref) -> Move {
        if let Some((operator, left)) = self.as_section(function) {
            self.stack.push(Frame::Right(operator, argument, environment));
            return self.force(left);
        }
        let given = match self.strategy {
            Strategy::ByValue => self.ready(argument, environment)?,
            _ => Some(self.suspend(argument, environment)?),
        };
        match given {
            Some(given) => self.call(function, given),
            None => self.after(argument, environment, Frame::Call(function)),
        }
    }

    #[inline(always)]
    fn call(&mut self, function: Ref, argument: Ref) -> Move {
        match self.heap[function] {
            Cell::Closure { body, environment, .. } => self.bind(argument, body, environment),
            Cell::Constant(shape, _) | Cell::Data { shape, .. }
                if self.code.shapes[shape as usize].lacking > 0 =>
            {
                Ok(State::give(self.heap.add(Cell::Data {
                    shape: shape + 1,
                    before: function,
                    last: argument,
                })))
            }
            _ => Err(Stuck::NotFunction.into()),
        }
    }

    /// An operator that has its left operand.
    #[inline(always)]
    fn as_section(&self, value: Ref) -> Option<(Operator, Ref)> {
        let Cell::Data { shape, last, .. } = self.heap[value] else { return None };
        let Builder::Operator(operator) = self.code.shapes[shape as usize].builder else { return None };
        Some((operator, last))
    }
}
