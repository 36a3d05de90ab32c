//! Krivine's machine, for the strategies that pass arguments unevaluated. Normal order and call-by-need
//! also store an argument's value for its other copies, as Sestoft's lazy machine does.

use super::cell::Cell;
use super::{Frame, Machine, Pause, SLICE};
use crate::calculus::Ref;
use crate::calculus::{Op, Strategy};

impl Machine {
    /// Takes the focus to a lambda, or to a variable with its arguments.
    #[inline]
    pub(super) fn evaluate_lazily(&mut self) -> Result<Cell, Pause> {
        let shares = matches!(self.rules.strategy, Strategy::NormalOrder | Strategy::ByNeed);
        let mut focus = self.focus;
        loop {
            let (mut position, mut environment) = match focus {
                Cell::Closure(position, environment) => (position, environment),
                Cell::Same(cell) => {
                    focus = self.enter(cell, shares);
                    continue;
                }
                neutral => return Ok(self.unwind(neutral)),
            };
            focus = loop {
                match self.program.ops[position as usize] {
                    Op::App(_) if self.moves >= SLICE => {
                        return self.pause(Cell::Closure(position, environment), Pause::Slice);
                    }
                    Op::App(argument) => {
                        let argument = match self.program.ops[argument as usize] {
                            // A closure round a variable would only make a chain that grows.
                            Op::Bound(index) => self.variable(environment, index),
                            _ => self.heap.add(Cell::Closure(argument, environment)),
                        };
                        self.stack.push(Frame::Argument(argument));
                        self.moves += 2;
                        position += 1;
                    }
                    Op::Lam(_) => match self.stack.last() {
                        Some(Frame::Argument(_)) if self.steps == self.fuel => {
                            return self.pause(Cell::Closure(position, environment), Pause::Fuel);
                        }
                        Some(&Frame::Argument(argument)) => {
                            self.stack.pop();
                            self.steps += 1;
                            environment = self.heap.add(Cell::Bind(argument, environment));
                            position += 1;
                        }
                        Some(&Frame::Update(cell)) => {
                            self.stack.pop();
                            self.heap[cell] = Cell::Closure(position, environment);
                        }
                        _ => return Ok(Cell::Closure(position, environment)),
                    },
                    Op::Bound(index) => {
                        let cell = self.variable(environment, index);
                        match self.enter(cell, shares) {
                            Cell::Closure(code, captured) => (position, environment) = (code, captured),
                            other => break other,
                        }
                    }
                    _ => return Ok(self.unwind(Cell::Closure(position, environment))),
                }
            };
        }
    }

    #[inline]
    pub(super) fn variable(&mut self, environment: Ref, index: u32) -> Ref {
        self.moves += u64::from(index);
        self.heap.look_up(environment, index)
    }

    /// What a cell holds. If that is work to be shared, arranges for its value to be stored.
    #[inline]
    fn enter(&mut self, cell: Ref, shares: bool) -> Cell {
        let contents = self.heap[cell];
        if let Cell::Closure(position, _) = contents
            && shares
            && matches!(self.program.ops[position as usize], Op::App(_))
        {
            self.heap[cell] = match self.stack.last() {
                // Both will get the same value, so one frame serves, and a loop does not fill the stack.
                Some(&Frame::Update(waiting)) => Cell::Same(waiting),
                _ => {
                    self.stack.push(Frame::Update(cell));
                    Cell::Busy
                }
            };
        }
        contents
    }

    /// Applies a variable to all the arguments on the stack.
    #[inline]
    fn unwind(&mut self, mut neutral: Cell) -> Cell {
        while let Some(frame) = self.stack.pop() {
            match frame {
                Frame::Argument(argument) => neutral = Cell::Applied(self.heap.add(neutral), argument),
                Frame::Update(cell) => self.heap[cell] = neutral,
                Frame::Pending(_) | Frame::Evaluated(_) => {}
            }
        }
        neutral
    }
}
