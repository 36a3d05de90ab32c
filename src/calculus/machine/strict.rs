//! The CEK machine, for the two by-value strategies. They differ in which half of an application is first.

use super::cell::Cell;
use super::{Frame, Machine, Pause, SLICE};
use crate::calculus::Ref;
use crate::calculus::{Op, Strategy};

impl Machine {
    /// Takes the focus to a value, or to the whole term that is stuck.
    pub(super) fn evaluate_strictly(&mut self) -> Result<Cell, Pause> {
        let mut focus = self.focus;
        loop {
            self.moves += 1;
            if self.moves >= SLICE {
                return self.pause(focus, Pause::Slice);
            }
            let value = match focus {
                Cell::Same(value) => value,
                Cell::Closure(position, environment) => match self.program.ops[position as usize] {
                    Op::App(argument) => {
                        let (first, second) = self.in_order(position + 1, argument);
                        let second = self.heap.add(Cell::Closure(second, environment));
                        self.stack.push(Frame::Pending(second));
                        focus = Cell::Closure(first, environment);
                        continue;
                    }
                    Op::Bound(index) => self.variable(environment, index),
                    Op::Free(_) if !self.rules.variables_are_values => return Ok(self.plug(focus)),
                    _ => self.heap.add(focus),
                },
                stuck => return Ok(self.plug(stuck)),
            };
            focus = match self.stack.pop() {
                Some(Frame::Pending(second)) => {
                    self.stack.push(Frame::Evaluated(value));
                    self.heap[second]
                }
                Some(frame @ Frame::Evaluated(first)) => {
                    let (function, argument) = self.in_order(first, value);
                    match self.as_lambda(function) {
                        None => Cell::Applied(function, argument),
                        Some(_) if self.steps == self.fuel => {
                            self.stack.push(frame);
                            return self.pause(Cell::Same(value), Pause::Fuel);
                        }
                        Some((body, environment)) => {
                            self.steps += 1;
                            Cell::Closure(body, self.heap.add(Cell::Bind(argument, environment)))
                        }
                    }
                }
                _ => return Ok(self.heap[value]),
            };
        }
    }

    /// Turns a function and its argument into the first and second to be evaluated, and back.
    fn in_order<T>(&self, one: T, other: T) -> (T, T) {
        if self.rules.strategy == Strategy::RightToLeft { (other, one) } else { (one, other) }
    }

    fn as_lambda(&self, value: Ref) -> Option<(u32, Ref)> {
        let Cell::Closure(position, environment) = self.heap[value] else { return None };
        matches!(self.program.ops[position as usize], Op::Lam(_)).then_some((position + 1, environment))
    }

    /// Puts a stuck term back in its context.
    fn plug(&mut self, mut term: Cell) -> Cell {
        while let Some(frame) = self.stack.pop() {
            let inner = self.heap.add(term);
            let (function, argument) = match frame {
                Frame::Pending(second) => self.in_order(inner, second),
                Frame::Evaluated(first) => self.in_order(first, inner),
                Frame::Argument(_) | Frame::Update(_) => continue,
            };
            term = Cell::Applied(function, argument);
        }
        term
    }
}
