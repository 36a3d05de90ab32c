//! The field `value`. The parts of a lazy value are evaluated as they are read, from left to right, on the
//! fuel that is left and as far as the option `take` allows.

use std::fmt::Write;

use dashu_int::IBig;

use super::code::{Builder, Shape};
use super::memory::{Cell, Frame};
use super::{Machine, Stop};
use crate::calculus::Ref;
use crate::engine::Spent;
use crate::lang::fun::phrase::{CONS, NIL};
use crate::limits;
use crate::source::Source;

#[derive(Default)]
pub struct Reading {
    pub text: String,
    /// A larger `take` would show more.
    pub is_prefix: bool,
    /// A part is stuck, or one did not finish.
    pub is_stuck: bool,
    pub is_unfinished: bool,
}

/// What is still to be written. Each but text has its cell on the machine's list of those unread.
enum Task {
    Text(&'static str),
    /// A part inside so many declared constructors.
    Part {
        depth: u64,
        is_argument: bool,
    },
    /// The rest of a list, after so many elements.
    Tail {
        depth: u64,
        shown: u64,
    },
}

pub fn take(source: &Source) -> u64 {
    source.count("take").unwrap_or(20)
}

impl Machine {
    pub fn read(&mut self, value: Ref) -> Result<Reading, Spent> {
        let (mut reading, mut tasks) =
            (Reading::default(), vec![Task::Part { depth: 0, is_argument: false }]);
        self.unread.push(value);
        while let Some(task) = tasks.pop() {
            match task {
                Task::Text(text) => reading.text += text,
                Task::Part { depth, is_argument } => match self.next_unread(&mut reading) {
                    Some(part) => self.read_part(part, depth, is_argument, &mut reading, &mut tasks),
                    None => reading.text += "?",
                },
                Task::Tail { depth, shown } => {
                    let tail = self.next_unread(&mut reading);
                    self.read_tail(tail, depth, shown, &mut reading, &mut tasks);
                }
            }
            if reading.text.len() > limits::OUTPUT || tasks.len() > limits::MACHINE_NODES {
                return Err(Spent::Size("the value"));
            }
        }
        Ok(reading)
    }

    /// The value of the next part, if it has one.
    fn next_unread(&mut self, reading: &mut Reading) -> Option<Ref> {
        let part = self.unread.pop()?;
        let stop = match self.force(part).and_then(|state| self.run(state)) {
            Ok(value) => return Some(value),
            Err(stop) => *stop,
        };
        for frame in self.stack.drain(..) {
            if let Frame::Update(thunk) = frame {
                self.heap[thunk] = Cell::Failed;
            }
        }
        match stop {
            Stop::Stuck(_) => reading.is_stuck = true,
            Stop::Failed => {}
            // By name such a part would use up the fuel, and the two must read alike.
            Stop::Circular | Stop::Spent(_) => (reading.is_unfinished, self.fuel) = (true, self.steps),
        }
        None
    }

    fn shape_of(&self, value: Ref) -> Option<Shape> {
        let shape = &self.code.shapes[self.heap[value].shape()? as usize];
        (shape.lacking == 0).then(|| shape.clone())
    }

    fn read_part(
        &mut self,
        value: Ref,
        depth: u64,
        is_argument: bool,
        reading: &mut Reading,
        tasks: &mut Vec<Task>,
    ) {
        if let Some(integer) = self.integer(value) {
            let (open, close) = if is_argument && *integer < IBig::ZERO { ("(", ")") } else { ("", "") };
            return write!(reading.text, "{open}{integer}{close}").unwrap_or_default();
        }
        let Some(Shape { builder, given, .. }) = self.shape_of(value) else { return reading.text += "<fun>" };
        let (separator, part) = match &builder {
            Builder::Constructor(name) if matches!(&**name, NIL | CONS) => {
                reading.text += "[";
                return self.read_tail(Some(value), depth, 0, reading, tasks);
            }
            Builder::Constructor(_) if given > 0 && depth >= self.take => {
                reading.is_prefix = true;
                return reading.text += "...";
            }
            Builder::Constructor(name) => {
                let (open, close) = if is_argument && given > 0 { ("(", ")") } else { ("", "") };
                reading.text.extend([open, &**name, if given > 0 { " " } else { "" }]);
                tasks.push(Task::Text(close));
                (" ", (depth + 1, true))
            }
            Builder::Tuple(_) | Builder::Operator(_) => {
                reading.text += "(";
                tasks.push(Task::Text(")"));
                (", ", (depth, false))
            }
        };
        let (depth, is_argument) = part;
        let parts = self.parts_reversed(value);
        tasks.extend(
            parts.iter().flat_map(|_| [Task::Text(separator), Task::Part { depth, is_argument }]).skip(1),
        );
        self.unread.extend(parts);
    }

    fn read_tail(
        &mut self,
        tail: Option<Ref>,
        depth: u64,
        shown: u64,
        reading: &mut Reading,
        tasks: &mut Vec<Task>,
    ) {
        let builder = tail.and_then(|tail| self.shape_of(tail)).map(|shape| shape.builder);
        let is = |wanted: &str| matches!(&builder, Some(Builder::Constructor(name)) if &**name == wanted);
        if is(NIL) {
            return reading.text += "]";
        }
        reading.text += if shown > 0 { ", " } else { "" };
        match tail.filter(|_| is(CONS) && shown < self.take) {
            Some(tail) => {
                tasks.extend([
                    Task::Tail { depth, shown: shown + 1 },
                    Task::Part { depth, is_argument: false },
                ]);
                self.unread.extend(self.parts_reversed(tail));
            }
            None => {
                reading.is_prefix |= is(CONS);
                reading.text += "...]";
            }
        }
    }
}
