//! What the machines keep in their heap.

use crate::calculus::{EMPTY, Heap, Ref, Traced};

#[derive(Clone, Copy)]
pub enum Cell {
    /// An environment: the value of the nearest variable, and the rest.
    Bind(Ref, Ref),
    /// The code at a position, with its environment. It is a value if the code is a lambda.
    Closure(u32, Ref),
    /// The variable of a lambda that is being read back, counted from the outermost.
    Level(u32),
    /// An application that cannot be reduced.
    Applied(Ref, Ref),
    /// Whatever that other cell is.
    Same(Ref),
    /// A closure under evaluation, which has let go of its environment.
    Busy,
    /// Left behind by the collector.
    Moved(Ref),
}

impl Traced for Cell {
    const BLANK: Self = Cell::Busy;

    fn moved(to: Ref) -> Self {
        Cell::Moved(to)
    }

    fn destination(self) -> Option<Ref> {
        if let Cell::Moved(to) = self { Some(to) } else { None }
    }

    #[inline]
    fn references(&mut self) -> impl Iterator<Item = &mut Ref> {
        let (first, second) = match self {
            Cell::Bind(first, second) | Cell::Applied(first, second) => (Some(first), Some(second)),
            Cell::Closure(_, only) | Cell::Same(only) => (Some(only), None),
            Cell::Level(_) | Cell::Busy | Cell::Moved(_) => (None, None),
        };
        first.into_iter().chain(second)
    }
}

impl Heap<Cell> {
    /// The value of a variable.
    #[inline]
    pub fn look_up(&self, mut environment: Ref, mut index: u32) -> Ref {
        while let Cell::Bind(value, rest) = self[environment] {
            if index == 0 {
                return value;
            }
            (environment, index) = (rest, index - 1);
        }
        EMPTY
    }
}
