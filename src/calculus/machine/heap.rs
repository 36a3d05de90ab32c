//! The machines' memory: small cells in one vector, with a copying collector. Allocation is a push, and a
//! long run needs only as much as it keeps alive.

use std::mem;
use std::ops::{Index, IndexMut};

/// The address of a cell.
#[derive(Clone, Copy)]
pub struct Ref(u32);

/// The environment with no variables.
pub const EMPTY: Ref = Ref(0);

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

/// Cells that may be allocated between two collections, at the least. They fit in a processor's cache.
const NURSERY: usize = 1 << 16;

pub struct Heap {
    cells: Vec<Cell>,
    spare: Vec<Cell>,
    collect_at: usize,
}

impl Heap {
    pub fn new() -> Self {
        Heap { cells: vec![Cell::Busy], spare: Vec::new(), collect_at: NURSERY }
    }

    #[inline]
    pub fn add(&mut self, cell: Cell) -> Ref {
        self.cells.push(cell);
        Ref(self.cells.len() as u32 - 1)
    }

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

    pub fn is_crowded(&self) -> bool {
        self.cells.len() >= self.collect_at
    }

    /// Keeps only what the roots reach, and gives the number of cells and roots.
    pub fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a mut Ref>) -> usize {
        mem::swap(&mut self.cells, &mut self.spare);
        self.cells.clear();
        self.keep(&mut { EMPTY });
        let roots = roots.map(|root| self.keep(root)).count();
        let mut scanned = 0;
        while let Some(mut cell) = self.cells.get(scanned).copied() {
            cell.references().for_each(|reference| self.keep(reference));
            self.cells[scanned] = cell;
            scanned += 1;
        }
        let live = self.cells.len() + roots;
        self.collect_at = self.cells.len() + NURSERY.max(live * 2);
        live
    }

    #[inline]
    fn keep(&mut self, reference: &mut Ref) {
        let old = reference.0 as usize;
        *reference = match self.spare[old] {
            Cell::Moved(new) => new,
            cell => self.add(cell),
        };
        self.spare[old] = Cell::Moved(*reference);
    }
}

impl Cell {
    #[inline]
    pub fn references(&mut self) -> impl Iterator<Item = &mut Ref> {
        let (first, second) = match self {
            Cell::Bind(first, second) | Cell::Applied(first, second) => (Some(first), Some(second)),
            Cell::Closure(_, only) | Cell::Same(only) => (Some(only), None),
            Cell::Level(_) | Cell::Busy | Cell::Moved(_) => (None, None),
        };
        first.into_iter().chain(second)
    }
}

impl Index<Ref> for Heap {
    type Output = Cell;

    #[inline]
    fn index(&self, at: Ref) -> &Cell {
        &self.cells[at.0 as usize]
    }
}

impl IndexMut<Ref> for Heap {
    #[inline]
    fn index_mut(&mut self, at: Ref) -> &mut Cell {
        &mut self.cells[at.0 as usize]
    }
}
