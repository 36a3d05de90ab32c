//! The CEK machine, for the two by-value strategies. They differ in which half of an application is first.

use super::value::{Cell, Shape, Value};
use super::{Machine, Pause};
use crate::calculus::{EMPTY, Op, Ref, Strategy};

impl Machine<'_> {
    /// Takes the focus to a value, or to the whole term that is stuck.
    pub(super) fn evaluate_strictly(&mut self, mut focus: Value) -> Result<Value, Pause> {
        loop {
            if self.needs_tidying() {
                return Err(Pause::Tidy(focus));
            }
            let Shape::Closure(position, environment) = focus.shape() else { return Ok(self.plug(focus)) };
            let value = match self.ops[position as usize] {
                Op::App(argument) => {
                    let (first, second) = self.in_order(position + 1, argument);
                    self.stack.push(Shape::Pending(second, environment).into());
                    focus = Shape::Closure(first, environment).into();
                    continue;
                }
                Op::Bound(index) => {
                    let cell = self.variable(environment, index);
                    self.heap[cell].value
                }
                Op::Free(_) if !self.rules.variables_are_values => return Ok(self.plug(focus)),
                _ => focus,
            };
            let Some(frame) = self.stack.pop() else { return Ok(value) };
            focus = if let Shape::Pending(second, environment) = frame.shape() {
                let first = self.heap.add(Cell { value, rest: EMPTY });
                self.stack.push(Shape::Evaluated(first).into());
                Shape::Closure(second, environment).into()
            } else {
                let (function, argument) = self.in_order(self.other_half(frame), value);
                match self.as_lambda(function) {
                    None => self.stuck(function, argument),
                    Some(_) if self.fuel == 0 => {
                        self.stack.push(frame);
                        return Err(Pause::Fuel(value));
                    }
                    Some((body, rest)) => {
                        self.fuel -= 1;
                        Shape::Closure(body, self.heap.add(Cell { value: argument, rest })).into()
                    }
                }
            };
        }
    }

    /// Turns a function and its argument into the first and second to be evaluated, and back.
    fn in_order<T>(&self, one: T, other: T) -> (T, T) {
        if self.rules.strategy == Strategy::RightToLeft { (other, one) } else { (one, other) }
    }

    fn as_lambda(&self, value: Value) -> Option<(u32, Ref)> {
        let Shape::Closure(position, environment) = value.shape() else { return None };
        matches!(self.ops[position as usize], Op::Lam(_)).then_some((position + 1, environment))
    }

    /// The half of an application that a frame holds.
    fn other_half(&self, frame: Value) -> Value {
        match frame.shape() {
            Shape::Pending(position, environment) => Shape::Closure(position, environment).into(),
            Shape::Evaluated(cell) => self.heap[cell].value,
            _ => frame,
        }
    }

    fn stuck(&mut self, function: Value, argument: Value) -> Value {
        let rest = self.heap.add(Cell { value: function, rest: EMPTY });
        Shape::Stuck(self.heap.add(Cell { value: argument, rest })).into()
    }

    /// Puts a stuck term back in its context.
    fn plug(&mut self, mut term: Value) -> Value {
        while let Some(frame) = self.stack.pop() {
            let (function, argument) = match frame.shape() {
                Shape::Pending(..) => self.in_order(term, self.other_half(frame)),
                _ => self.in_order(self.other_half(frame), term),
            };
            term = self.stuck(function, argument);
        }
        term
    }
}
