//! Runs instructions. One step of fuel is one instruction.

use super::compile::{Address, Atom, Cell, Code, Instruction};
use super::memory::{Charge, Closure, Environment, Ledger, Meaning, Number, closure, lookup};
use crate::engine::{Budget, Spent};
use crate::formula::words;
use crate::procedural::Operator;

/// Looking past this many binders is work beyond the step itself.
const NEAR: u32 = 8;

/// What all threads share.
pub struct Machine<'a> {
    pub code: &'a Code,
    /// The globals, and then the variables of the open blocks.
    pub cells: Vec<Number>,
    pub ledger: Ledger,
    pub work: &'a mut Budget,
}

pub struct Thread {
    next: Address,
    pub accumulator: Number,
    pub environment: Environment,
    arguments: Vec<Closure>,
    operands: Vec<Number>,
    returns: Vec<(Address, Environment)>,
    charge: Option<Charge>,
}

/// Why a thread has stopped.
pub enum Event {
    Paused,
    Finished,
    Diverged,
    Forked([Address; 3]),
}

impl Thread {
    /// The arguments are closed, and the first comes first.
    pub fn new(next: Address, environment: Environment, arguments: &[Address]) -> Self {
        let arguments = arguments.iter().rev().map(|code| (Meaning::Code(*code), None)).collect();
        let (operands, returns) = (Vec::new(), Vec::new());
        Thread { next, accumulator: Number::ZERO, environment, arguments, operands, returns, charge: None }
    }
}

impl Machine<'_> {
    /// Runs a thread for at most `allowed` steps, which it counts down.
    pub fn advance(&mut self, thread: &mut Thread, allowed: &mut u64) -> Result<Event, Spent> {
        let before = *allowed;
        let event = self.execute(thread, allowed)?;
        self.work.spend(before - *allowed)?;
        let held = thread.arguments.capacity() + thread.operands.capacity() + thread.returns.capacity();
        thread.charge = None;
        thread.charge = Some(self.ledger.charge(2 * held + size_of::<Thread>() / 2)?);
        Ok(event)
    }

    fn execute(&mut self, thread: &mut Thread, allowed: &mut u64) -> Result<Event, Spent> {
        let Thread { accumulator, environment, arguments, operands, returns, .. } = thread;
        let (instructions, mut next, mut left) =
            (&self.code.instructions[..], thread.next as usize, *allowed);
        let event = loop {
            if left == 0 {
                break Event::Paused;
            }
            let instruction = &instructions[next];
            (next, left) = (next + 1, left - 1);
            match *instruction {
                Instruction::Load(Atom::Small(value)) => *accumulator = Number::Small(value),
                Instruction::Load(Atom::Contents(cell)) => {
                    let place = self.place(cell, environment)?;
                    accumulator.set(&self.cells[place]);
                }
                Instruction::LoadLarge(entry) => {
                    let large = &self.code.large[entry as usize];
                    self.work.spend(words(large) as u64 / 4)?;
                    *accumulator = self.ledger.number(large.clone())?;
                }
                Instruction::Save => operands.push(accumulator.clone()),
                Instruction::Operate(operator, Atom::Small(right)) => {
                    operate(operator, accumulator, &Number::Small(right), &self.ledger, self.work)?;
                }
                Instruction::Operate(operator, Atom::Contents(cell)) => {
                    let place = self.place(cell, environment)?;
                    operate(operator, accumulator, &self.cells[place], &self.ledger, self.work)?;
                }
                Instruction::Combine(operator) => {
                    let right = std::mem::replace(accumulator, operands.pop().unwrap_or(Number::ZERO));
                    operate(operator, accumulator, &right, &self.ledger, self.work)?;
                }
                Instruction::Fetch => *accumulator = self.cells[accumulator.place()].clone(),
                Instruction::Store(cell) => {
                    let place = self.place(cell, environment)?;
                    self.cells[place].set(accumulator);
                }
                Instruction::StoreSaved => {
                    self.cells[operands.pop().unwrap_or(Number::ZERO).place()] = accumulator.clone()
                }
                Instruction::Open => {
                    *environment =
                        self.ledger.bind(Meaning::Cell(self.cells.len() as u32), None, environment.take());
                    self.cells.push(accumulator.clone());
                }
                Instruction::Close => {
                    *environment = environment.take().and_then(|block| block.rest.clone());
                    self.cells.pop();
                }
                Instruction::Jump(target) => next = target as usize,
                Instruction::JumpIfZero(target) if accumulator.is_zero() => next = target as usize,
                Instruction::JumpIfZero(_) => {}
                Instruction::Link(back) => returns.push((back, environment.clone())),
                Instruction::Pass(index) => arguments.push(self.meaning(index, environment)?),
                Instruction::Delay(code) => arguments.push((Meaning::Code(code), environment.clone())),
                Instruction::DelayClosed(code) => arguments.push((Meaning::Code(code), None)),
                Instruction::Grab => {
                    let Some((meaning, scope)) = arguments.pop() else { break Event::Finished };
                    *environment = self.ledger.bind(meaning, scope, environment.take());
                }
                Instruction::Knot => {
                    *environment =
                        self.ledger.bind(Meaning::Recursive(next as Address), None, environment.take());
                }
                Instruction::Enter(_) | Instruction::Return => {
                    if let Instruction::Enter(index) = *instruction {
                        match self.meaning(index, environment)? {
                            (Meaning::Cell(place), _) => *accumulator = Number::Small(place.into()),
                            (Meaning::Code(code) | Meaning::Recursive(code), scope) => {
                                (next, *environment) = (code as usize, scope);
                                continue;
                            }
                        }
                    }
                    let Some((back, scope)) = returns.pop() else { break Event::Finished };
                    (next, *environment) = (back as usize, scope);
                }
                Instruction::Fork(operands) => break Event::Forked(operands),
                Instruction::Diverge => break Event::Diverged,
            }
        };
        (thread.next, *allowed) = (next as Address, left);
        Ok(event)
    }

    #[inline(always)]
    fn reach(&mut self, index: u32) -> Result<(), Spent> {
        if index < NEAR { Ok(()) } else { self.work.spend(u64::from(index / 2)) }
    }

    #[inline(always)]
    fn meaning(&mut self, index: u32, environment: &Environment) -> Result<Closure, Spent> {
        self.reach(index)?;
        Ok(lookup(environment, index).map_or((Meaning::Cell(0), None), closure))
    }

    #[inline(always)]
    fn place(&mut self, cell: Cell, environment: &Environment) -> Result<usize, Spent> {
        Ok(match cell {
            Cell::Global(place) => place as usize,
            Cell::Local(index) => {
                self.reach(index)?;
                match lookup(environment, index).map(|binding| binding.meaning) {
                    Some(Meaning::Cell(place)) => place as usize,
                    _ => 0,
                }
            }
        })
    }
}

/// Leaves the result in place of the left operand.
#[inline(always)]
fn operate(
    operator: Operator,
    left: &mut Number,
    right: &Number,
    ledger: &Ledger,
    work: &mut Budget,
) -> Result<(), Spent> {
    if let (Number::Small(left), Number::Small(right)) = (&mut *left, right)
        && let Some(result) = operator.apply_small(*left, *right)
    {
        *left = result;
        return Ok(());
    }
    operate_large(operator, left, right, ledger, work)
}

#[cold]
fn operate_large(
    operator: Operator,
    left: &mut Number,
    right: &Number,
    ledger: &Ledger,
    work: &mut Budget,
) -> Result<(), Spent> {
    let (one, other) = (left.to_integer(), right.to_integer());
    work.spend((words(&one) + words(&other)) as u64 / 4)?;
    *left = ledger.number(operator.apply(&one, &other, work)?)?;
    Ok(())
}
