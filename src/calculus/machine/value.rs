//! What the machines compute with. A value is two words, so that it travels in registers.

use crate::calculus::{EMPTY, Heap, Ref, Traced};

/// A [`Shape`], packed: its kind in the top bits of `head`.
#[derive(Clone, Copy)]
pub struct Value {
    head: u32,
    cell: Ref,
}

#[derive(Clone, Copy)]
pub enum Shape {
    /// The code at a position, with its environment, which may need work.
    Closure(u32, Ref),
    /// The same for a lambda, which needs none.
    Function(u32, Ref),
    /// Whatever that cell holds, now or later.
    Same(Ref),
    /// The variable of a lambda that is being read back, counted from the outermost, and the list of its
    /// arguments, last first.
    Bound(u32, Ref),
    /// The same for a free variable, by its position in the code.
    Free(u32, Ref),
    /// An application that a by-value strategy cannot reduce, as a list: its argument, then its function.
    Stuck(Ref),
    /// A closure under evaluation, which has let go of its environment.
    Busy,
    /// Only on the stack, as are the rest: store the value in hand here, for the other copies.
    Update(Ref),
    /// The value in hand is the first half of an application: evaluate this other half.
    Pending(u32, Ref),
    /// The value in hand is the second half of an application, and this cell holds the first.
    Evaluated(Ref),
}

/// Bits for a position or a level. The limits on size keep both well below this.
const BITS: u32 = 28;

impl From<Shape> for Value {
    #[inline(always)]
    fn from(shape: Shape) -> Value {
        let (kind, number, cell) = match shape {
            Shape::Closure(position, environment) => (0, position, environment),
            Shape::Function(position, environment) => (1, position, environment),
            Shape::Same(cell) => (2, 0, cell),
            Shape::Bound(level, arguments) => (3, level, arguments),
            Shape::Free(position, arguments) => (4, position, arguments),
            Shape::Stuck(halves) => (5, 0, halves),
            Shape::Busy => (6, 0, EMPTY),
            Shape::Update(cell) => (7, 0, cell),
            Shape::Pending(position, environment) => (8, position, environment),
            Shape::Evaluated(cell) => (9, 0, cell),
        };
        Value { head: kind << BITS | number, cell }
    }
}

impl Value {
    #[inline(always)]
    pub fn shape(self) -> Shape {
        let Value { head, cell } = self;
        let number = head & ((1 << BITS) - 1);
        match head >> BITS {
            0 => Shape::Closure(head, cell),
            1 => Shape::Function(number, cell),
            2 => Shape::Same(cell),
            3 => Shape::Bound(number, cell),
            4 => Shape::Free(number, cell),
            5 => Shape::Stuck(cell),
            6 => Shape::Busy,
            7 => Shape::Update(cell),
            8 => Shape::Pending(number, cell),
            _ => Shape::Evaluated(cell),
        }
    }

    /// The cell that it refers to: a variable's arguments, if it is one.
    #[inline(always)]
    pub fn cell(&mut self) -> &mut Ref {
        &mut self.cell
    }
}

/// A link in a list of values, which is an environment or a variable's arguments. An argument that is not
/// yet evaluated lives in the link that binds it, so a beta step makes just one cell.
#[derive(Clone, Copy)]
pub struct Cell {
    pub value: Value,
    pub rest: Ref,
}

const MOVED: u32 = u32::MAX;

impl Traced for Cell {
    const BLANK: Self = Cell { value: Value { head: 0, cell: EMPTY }, rest: EMPTY };

    #[inline(always)]
    fn moved(to: Ref) -> Self {
        Cell { value: Value { head: MOVED, cell: to }, rest: EMPTY }
    }

    #[inline(always)]
    fn destination(self) -> Option<Ref> {
        if self.value.head == MOVED { Some(self.value.cell) } else { None }
    }

    #[inline(always)]
    fn references(&mut self) -> impl Iterator<Item = &mut Ref> {
        [&mut self.value.cell, &mut self.rest].into_iter()
    }
}

impl Heap<Cell> {
    /// Replaces a reference to a finished value by that value, so that a loop does not keep a chain of all
    /// its old environments.
    pub fn shorten_references(&mut self) {
        for at in 0..self.cells_mut().len() {
            if let Shape::Same(other) = self.cells_mut()[at].value.shape()
                && !matches!(self[other].value.shape(), Shape::Closure(..) | Shape::Busy)
            {
                self.cells_mut()[at].value = self[other].value;
            }
        }
    }

    /// The cell of a variable.
    #[inline(always)]
    pub fn look_up(&self, mut environment: Ref, mut index: u32) -> Ref {
        while index > 0 {
            (environment, index) = (self[environment].rest, index - 1);
        }
        environment
    }
}
