//! Krivine's machine, for the strategies that pass arguments unevaluated. With `SHARES` it also stores an
//! argument's value for its other copies, as Sestoft's lazy machine does.
//!
//! It pauses for more room where a vector would grow. Then its loop makes no call, and runs in registers.

use super::value::{Cell, Shape, Value};
use super::{Machine, Pause};
use crate::calculus::{EMPTY, Op, Ref};

impl Machine<'_> {
    /// Takes a value to a lambda, or to a variable with its arguments.
    #[inline(always)]
    pub(super) fn evaluate_lazily<const SHARES: bool>(&mut self, mut focus: Value) -> Result<Value, Pause> {
        loop {
            let (mut position, mut environment) = match focus.shape() {
                Shape::Closure(position, environment) | Shape::Function(position, environment) => {
                    (position, environment)
                }
                Shape::Same(cell) => {
                    focus = self.enter::<SHARES>(cell)?;
                    continue;
                }
                _ => return self.unwind(focus),
            };
            focus = loop {
                match self.ops[position as usize] {
                    Op::App(argument) => {
                        if self.needs_tidying() || is_full(&self.stack) {
                            return Err(Pause::Tidy(Shape::Closure(position, environment).into()));
                        }
                        let argument = self.delay(argument, environment);
                        self.stack.push(argument);
                        position += 1;
                    }
                    Op::Lam(_) => {
                        let function = Shape::Function(position, environment).into();
                        let Some(&frame) = self.stack.last() else { return Ok(function) };
                        if let Shape::Update(cell) = frame.shape() {
                            self.heap[cell].value = function;
                        } else if self.fuel == 0 {
                            return Err(Pause::Fuel(function));
                        } else {
                            environment = self.link(frame, environment).ok_or(Pause::Tidy(function))?;
                            self.fuel -= 1;
                            position += 1;
                        }
                        self.stack.pop();
                    }
                    Op::Bound(index) => {
                        let cell = self.variable(environment, index);
                        break self.enter::<SHARES>(cell)?;
                    }
                    _ => break Shape::Free(position, EMPTY).into(),
                }
            };
        }
    }

    /// An argument, to be evaluated later or never.
    #[inline(always)]
    fn delay(&mut self, position: u32, environment: Ref) -> Value {
        match self.ops[position as usize] {
            // A closure round a variable would only make a chain that grows.
            Op::Bound(index) => {
                let cell = self.variable(environment, index);
                let value = self.heap[cell].value;
                if let Shape::Closure(..) = value.shape() { Shape::Same(cell).into() } else { value }
            }
            Op::Lam(_) => Shape::Function(position, environment).into(),
            _ => Shape::Closure(position, environment).into(),
        }
    }

    /// What a cell holds. If that is work to be shared, arranges for its value to be stored.
    #[inline(always)]
    fn enter<const SHARES: bool>(&mut self, cell: Ref) -> Result<Value, Pause> {
        let value = self.heap[cell].value;
        if SHARES && let Shape::Closure(..) = value.shape() {
            self.heap[cell].value = match self.stack.last().map(|frame| frame.shape()) {
                // Both will get the same value, so one frame serves, and a loop does not fill the stack.
                Some(Shape::Update(waiting)) => Shape::Same(waiting).into(),
                _ if is_full(&self.stack) => return Err(Pause::Tidy(Shape::Same(cell).into())),
                _ => {
                    self.stack.push(Shape::Update(cell).into());
                    Shape::Busy.into()
                }
            };
        }
        Ok(value)
    }

    /// Applies a variable to all the arguments on the stack.
    #[inline(always)]
    fn unwind(&mut self, mut variable: Value) -> Result<Value, Pause> {
        while let Some(&frame) = self.stack.last() {
            match frame.shape() {
                Shape::Update(cell) => self.heap[cell].value = variable,
                _ => *variable.cell() = self.link(frame, *variable.cell()).ok_or(Pause::Tidy(variable))?,
            }
            self.stack.pop();
        }
        Ok(variable)
    }

    /// A new cell, if there is room for one.
    #[inline(always)]
    fn link(&mut self, value: Value, rest: Ref) -> Option<Ref> {
        if self.heap.is_full() { None } else { Some(self.heap.add(Cell { value, rest })) }
    }
}

#[inline(always)]
fn is_full(stack: &Vec<Value>) -> bool {
    stack.len() == stack.capacity()
}
