//! What the machine holds: cells in a collected heap, and a stack of what is left to do. Neither is ever
//! walked or freed by recursion, so depth and cycles cost nothing.

use std::mem;
use std::rc::Rc;

use dashu_int::IBig;

use super::code::Address;
use super::{Going, Machine};
use crate::calculus::{EMPTY, Ref, Traced};
use crate::engine::Spent;
use crate::formula::words;
use crate::lang::fun::operator::{Computed, Operator};
use crate::limits;

/// Cells and frames that may be alive at once.
pub const MOST_CELLS: usize = limits::MACHINE_NODES / 4 * 3;
/// Words of long integers that may be made between two collections, at the least.
pub const FRESH_WORDS: usize = 1 << 20;
pub const TOO_MUCH: Spent = Spent::Size("the memory in use");

#[derive(Clone, Copy)]
pub enum Cell {
    /// An environment: the nearest variable, and the rest.
    Bind(Ref, Ref),
    /// An environment whose nearest variable is the `rec` term itself, which the cell also stands for.
    Recursive {
        term: Address,
        body: Address,
        rest: Ref,
    },
    Integer(i64),
    /// An index into the table of long integers.
    Long(u32),
    Closure {
        term: Address,
        body: Address,
        environment: Ref,
    },
    /// A shape with no arguments, and its term if the program has one.
    Constant(u32, Option<Address>),
    /// A shape, with the data that has all its arguments but the last.
    Data {
        shape: u32,
        before: Ref,
        last: Ref,
    },
    /// A term that has not been evaluated, with its environment.
    Thunk(Address, Ref),
    /// By need: a thunk under evaluation, and one whose evaluation came to nothing.
    Busy,
    Failed,
    Moved(Ref),
}

/// What to do with the value being computed. Most frames hold some code and its environment.
#[derive(Clone, Copy)]
pub enum Frame {
    /// Apply it to this argument.
    Argument(Address, Ref),
    /// Give it to this function.
    Call(Ref),
    /// It is a left operand, and this is the right.
    Right(Operator, Address, Ref),
    /// It is a right operand, and this is the left.
    Left(Operator, Ref),
    Branch(Address, Address, Ref),
    Let(Address, Ref),
    Project(u32),
    /// It is the scrutinee of this match, or else the part of that scrutinee which a pattern needs.
    Inspect(Address, Ref, Ref),
    /// By need: store it in this thunk.
    Update(Ref),
}

impl Traced for Cell {
    const BLANK: Self = Cell::Failed;

    fn moved(to: Ref) -> Self {
        Cell::Moved(to)
    }

    fn destination(self) -> Option<Ref> {
        if let Cell::Moved(to) = self { Some(to) } else { None }
    }

    #[inline]
    fn references(&mut self) -> impl Iterator<Item = &mut Ref> {
        let (first, second) = match self {
            Cell::Bind(first, second) | Cell::Data { before: first, last: second, .. } => {
                (Some(first), Some(second))
            }
            Cell::Recursive { rest: only, .. }
            | Cell::Closure { environment: only, .. }
            | Cell::Thunk(_, only) => (Some(only), None),
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }
}

impl Frame {
    fn references(&mut self) -> impl Iterator<Item = &mut Ref> {
        use Frame::*;
        let (first, second) = match self {
            Inspect(_, first, second) => (Some(first), Some(second)),
            Argument(_, only)
            | Call(only)
            | Right(.., only)
            | Left(_, only)
            | Branch(.., only)
            | Let(_, only)
            | Update(only) => (Some(only), None),
            Project(_) => (None, None),
        };
        first.into_iter().chain(second)
    }
}

impl Cell {
    pub fn shape(self) -> Option<u32> {
        if let Cell::Constant(shape, _) | Cell::Data { shape, .. } = self { Some(shape) } else { None }
    }

    pub fn is_value(self) -> bool {
        !matches!(self, Cell::Thunk(..) | Cell::Recursive { .. } | Cell::Busy | Cell::Failed)
    }
}

impl Machine {
    /// What a variable stands for. Only a long search is worth charging for.
    #[inline(always)]
    pub(super) fn look_up(&mut self, mut environment: Ref, index: u32) -> Going<Ref> {
        if index > 8 {
            self.work.spend(u64::from(index / 2))?;
        }
        for _ in 0..index {
            if let Cell::Bind(_, rest) | Cell::Recursive { rest, .. } = self.heap[environment] {
                environment = rest;
            }
        }
        Ok(if let Cell::Bind(value, _) = self.heap[environment] { value } else { environment })
    }

    /// The argument of some data that has this many after it.
    #[inline]
    pub(super) fn part(&mut self, mut data: Ref, mut from_last: u32) -> Going<Ref> {
        self.work.spend(u64::from(from_last))?;
        while let Cell::Data { before, last, .. } = self.heap[data] {
            if from_last == 0 {
                return Ok(last);
            }
            (data, from_last) = (before, from_last - 1);
        }
        Ok(EMPTY)
    }

    /// The arguments of some data, from the last to the first.
    pub(super) fn parts_reversed(&self, mut data: Ref) -> Vec<Ref> {
        let mut parts = Vec::new();
        while let Cell::Data { before, last, .. } = self.heap[data] {
            parts.push(last);
            data = before;
        }
        parts
    }

    pub(super) fn integer(&self, value: Ref) -> Option<Rc<IBig>> {
        match self.heap[value] {
            Cell::Integer(small) => Some(Rc::new(small.into())),
            Cell::Long(index) => Some(self.longs[index as usize].clone()),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn add_small(&mut self, result: Computed<i64>) -> Ref {
        self.heap.add(match result {
            Computed::Integer(value) => Cell::Integer(value),
            Computed::Truth(value) => Cell::Constant(value.into(), None),
        })
    }

    /// It may collect, so no other reference may be held across it.
    pub(super) fn add_integer(&mut self, value: IBig) -> Going<Ref> {
        if let Ok(small) = i64::try_from(&value) {
            return Ok(self.heap.add(Cell::Integer(small)));
        }
        let size = words(&value) + 1;
        self.work.spend(size as u64 / 4 + 8)?;
        self.longs.push(Rc::new(value));
        let cell = self.heap.add(Cell::Long(self.longs.len() as u32 - 1));
        self.room_for_longs = self.room_for_longs.saturating_sub(size);
        if self.room_for_longs == 0 { self.collect(cell) } else { Ok(cell) }
    }

    /// Frees what the machine can no longer reach, and says where `held` has gone.
    #[cold]
    pub(super) fn collect(&mut self, mut held: Ref) -> Going<Ref> {
        let frames = self.stack.iter_mut().flat_map(Frame::references);
        let live =
            self.heap.collect(frames.chain(&mut self.definitions).chain(&mut self.unread).chain([&mut held]));
        let (old, mut live_words) = (mem::take(&mut self.longs), 0);
        for cell in self.heap.cells_mut().iter_mut().filter(|_| !old.is_empty()) {
            if let Cell::Long(index) = cell {
                live_words += words(&old[*index as usize]) + 8;
                self.longs.push(old[*index as usize].clone());
                *index = self.longs.len() as u32 - 1;
            }
        }
        self.room_for_longs = FRESH_WORDS.max(live_words);
        self.work.spend(live as u64)?;
        if live > MOST_CELLS || live_words > limits::PENDING_WORDS { Err(TOO_MUCH.into()) } else { Ok(held) }
    }
}
