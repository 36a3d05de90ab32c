//! A closure machine for `evaluate`, with its own stack. It never substitutes: a variable is looked up.
//!
//! By value and by name it uses exactly the rules that the stepper does, in the same order, so fuel means
//! the same to both. By need it also stores each thunk's value, and `rec` ties a cycle.

mod code;
mod matching;
mod memory;
mod read_back;
mod reading;

use std::rc::Rc;

use dashu_int::IBig;

use super::operator::{Computed, OPERATORS, Operator};
use super::phrase::Phrase;
use super::program::Program;
use super::reduction::{Strategy, Stuck};
use crate::calculus::{EMPTY, Heap, Part, Ref, Term};
use crate::engine::{Budget, Spent};
use crate::formula::words;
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

impl From<Spent> for Stop {
    fn from(spent: Spent) -> Self {
        Stop::Spent(spent)
    }
}

#[derive(Clone, Copy)]
enum State {
    Evaluate(Address, Ref),
    Return(Ref),
}

type Move = Result<State, Stop>;

impl Machine {
    /// It may use `fuel` rules, and do `work` besides what those allow.
    pub fn new(program: &Program, term: &Term, strategy: Strategy, fuel: u64, work: u64) -> Self {
        let (code, mut heap) = (Code::new(term, &program.file.known), Heap::new());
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
        self.run(State::Evaluate(0, EMPTY))
    }

    fn run(&mut self, mut state: State) -> Result<Ref, Stop> {
        loop {
            state = match state {
                State::Evaluate(address, mut environment) => {
                    if self.heap.is_crowded() {
                        environment = self.collect(environment)?;
                    }
                    self.work.spend(1)?;
                    self.enter(address, environment)?
                }
                State::Return(value) => match self.stack.pop() {
                    Some(frame) => self.resume(frame, value)?,
                    None => return Ok(value),
                },
            };
        }
    }

    /// Counts the use of one rule.
    #[inline(always)]
    fn step(&mut self) -> Result<(), Stop> {
        if self.steps >= self.fuel {
            return Err(Spent::Fuel.into());
        }
        self.steps += 1;
        Ok(())
    }

    #[inline(always)]
    fn after(&mut self, address: Address, environment: Ref, frame: Frame) -> Move {
        self.stack.push(frame);
        Ok(State::Evaluate(address, environment))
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
                Phrase::Integer(value) => self.add_integer(value.clone()).map(State::Return),
                _ => Err(Stop::Failed),
            },
            Op::Apply(function, argument) => {
                self.after(function, environment, Frame::Argument(argument, environment))
            }
            Op::Operate(operator, left, right) => match self.at_once(address, environment)? {
                Some(result) => Ok(State::Return(self.add_small(result))),
                None => self.after(left, environment, Frame::Right(operator, right, environment)),
            },
            Op::If(test, yes, no) => match self.at_once(test, environment)? {
                Some(Computed::Truth(holds)) => {
                    self.step().map(|()| State::Evaluate(if holds { yes } else { no }, environment))
                }
                Some(Computed::Integer(_)) => Err(Stop::Stuck(Stuck::NotBoolean)),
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
            Frame::Argument(argument, environment) => match self.as_section(value) {
                Some((operator, left)) => {
                    self.stack.push(Frame::Right(operator, argument, environment));
                    self.force(left)
                }
                None if self.strategy != Strategy::ByValue => {
                    let argument = self.suspend(argument, environment)?;
                    self.call(value, argument)
                }
                None => self.after(argument, environment, Frame::Call(value)),
            },
            Frame::Call(function) => self.call(function, value),
            Frame::Right(operator, right, environment) => {
                self.after(right, environment, Frame::Left(operator, value))
            }
            Frame::Left(operator, left) => self.operate(operator, left, value).map(State::Return),
            Frame::Branch(yes, no, environment) => match self.heap[value].shape() {
                Some(TRUE_SHAPE) => self.step().map(|()| State::Evaluate(yes, environment)),
                Some(FALSE_SHAPE) => self.step().map(|()| State::Evaluate(no, environment)),
                _ => Err(Stop::Stuck(Stuck::NotBoolean)),
            },
            Frame::Let(body, environment) => self.bind(value, body, environment),
            Frame::Project(index) => {
                match self.heap[value].shape().map(|shape| &self.code.shapes[shape as usize].builder) {
                    Some(&Builder::Tuple(width)) if (1..=width as u32).contains(&index) => {
                        self.step()?;
                        let component = self.part(value, width as u32 - index)?;
                        self.force(component)
                    }
                    _ => Err(Stop::Stuck(Stuck::NoComponent)),
                }
            }
            Frame::Inspect(address, environment, scrutinee) => {
                let scrutinee = match self.strategy {
                    Strategy::ByValue => value,
                    Strategy::ByName => self.graft(address, scrutinee, value)?,
                    Strategy::ByNeed => scrutinee,
                };
                self.inspect(address, environment, scrutinee)
            }
            Frame::Update(thunk) => {
                self.heap[thunk] = self.heap[value];
                Ok(State::Return(value))
            }
        }
    }

    /// A cell for a term, which is not evaluated.
    #[inline(always)]
    fn suspend(&mut self, term: Address, environment: Ref) -> Result<Ref, Stop> {
        let cell = match self.code.ops[term as usize] {
            Op::Variable(index) => return Ok(self.look_up(environment, index)?),
            Op::Defined(index) => return Ok(self.definitions[index as usize]),
            Op::Integer(value) => Cell::Integer(value),
            Op::Constant(shape) => Cell::Constant(shape, Some(term)),
            Op::Lambda(body) => Cell::Closure { term, body, environment },
            _ => Cell::Thunk(term, environment),
        };
        Ok(self.heap.add(cell))
    }

    /// Goes on to the value of a cell.
    #[inline(always)]
    fn force(&mut self, cell: Ref) -> Move {
        match self.heap[cell] {
            Cell::Thunk(address, environment) if self.strategy == Strategy::ByNeed => {
                self.heap[cell] = Cell::Busy;
                self.after(address, environment, Frame::Update(cell))
            }
            Cell::Thunk(address, environment) => Ok(State::Evaluate(address, environment)),
            // This is the one way to go deeper for ever without ever filling the heap.
            Cell::Recursive { .. } if self.stack.len() > MOST_CELLS => Err(TOO_MUCH.into()),
            Cell::Recursive { body, .. } => self.step().map(|()| State::Evaluate(body, cell)),
            Cell::Busy => Err(Stop::Circular),
            Cell::Failed => Err(Stop::Failed),
            _ => Ok(State::Return(cell)),
        }
    }

    /// `beta`, `let` and, by need, `rec`.
    #[inline(always)]
    fn bind(&mut self, given: Ref, body: Address, environment: Ref) -> Move {
        self.step()?;
        Ok(State::Evaluate(body, self.heap.add(Cell::Bind(given, environment))))
    }

    #[inline(always)]
    fn call(&mut self, function: Ref, argument: Ref) -> Move {
        match self.heap[function] {
            Cell::Closure { body, environment, .. } => self.bind(argument, body, environment),
            Cell::Constant(shape, _) | Cell::Data { shape, .. }
                if self.code.shapes[shape as usize].lacking > 0 =>
            {
                Ok(State::Return(self.heap.add(Cell::Data {
                    shape: shape + 1,
                    before: function,
                    last: argument,
                })))
            }
            _ => Err(Stop::Stuck(Stuck::NotFunction)),
        }
    }

    /// An operator that has its left operand.
    #[inline(always)]
    fn as_section(&self, value: Ref) -> Option<(Operator, Ref)> {
        let Cell::Data { shape, last, .. } = self.heap[value] else { return None };
        let Builder::Operator(index) = self.code.shapes[shape as usize].builder else { return None };
        Some((OPERATORS[index].0, last))
    }

    /// Takes the step of an operator whose operands are machine integers that are already at hand.
    #[inline(always)]
    fn at_once(&mut self, address: Address, environment: Ref) -> Result<Option<Computed<i64>>, Stop> {
        let Op::Operate(operator, left, right) = self.code.ops[address as usize] else { return Ok(None) };
        let Some(left) = self.at_hand(left, environment)? else { return Ok(None) };
        let result = self.at_hand(right, environment)?.and_then(|right| operator.apply_small(left, right));
        result.map(|result| self.step().map(|()| result)).transpose()
    }

    #[inline(always)]
    fn at_hand(&mut self, address: Address, environment: Ref) -> Result<Option<i64>, Stop> {
        let cell = match self.code.ops[address as usize] {
            Op::Integer(value) => return Ok(Some(value)),
            Op::Variable(index) => self.look_up(environment, index)?,
            _ => return Ok(None),
        };
        Ok(if let Cell::Integer(value) = self.heap[cell] { Some(value) } else { None })
    }

    #[inline(always)]
    fn operate(&mut self, operator: Operator, left: Ref, right: Ref) -> Result<Ref, Stop> {
        if let (Cell::Integer(left), Cell::Integer(right)) = (self.heap[left], self.heap[right])
            && let Some(result) = operator.apply_small(left, right)
        {
            return self.step().map(|()| self.add_small(result));
        }
        self.operate_slowly(operator, left, right)
    }

    #[cold]
    fn operate_slowly(&mut self, operator: Operator, left: Ref, right: Ref) -> Result<Ref, Stop> {
        let (left, right) =
            self.integer(left).zip(self.integer(right)).ok_or(Stop::Stuck(Stuck::NotInteger))?;
        if operator.divides() && right.is_zero() {
            return Err(Stop::Stuck(Stuck::DivisionByZero));
        }
        self.step()?;
        self.work.spend(words(&left).min(words(&right)) as u64 / 4)?;
        match operator.apply(&left, &right, &mut self.work)? {
            Computed::Integer(value) => self.add_integer(value),
            Computed::Truth(value) => Ok(self.add_small(Computed::Truth(value))),
        }
    }
}
