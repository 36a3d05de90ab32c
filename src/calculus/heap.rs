//! The machines' memory: small cells in one vector, with a copying collector. Allocation is a push, and a
//! long run needs only as much as it keeps alive.

use std::mem;
use std::ops::{Index, IndexMut};

/// The address of a cell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ref(u32);

/// The environment with no variables.
pub const EMPTY: Ref = Ref(0);

/// What a machine keeps in a heap.
pub trait Traced: Copy {
    /// What stands at [`EMPTY`].
    const BLANK: Self;

    /// What the collector leaves behind, and where that says the cell went.
    fn moved(to: Ref) -> Self;
    fn destination(self) -> Option<Ref>;

    fn references(&mut self) -> impl Iterator<Item = &mut Ref>;
}

/// Cells that may be allocated between two collections, at the least. They fit in a processor's cache.
const NURSERY: usize = 1 << 14;
const FIRST_ROOM: usize = 64;

pub struct Heap<Cell> {
    cells: Vec<Cell>,
    spare: Vec<Cell>,
    collect_at: usize,
}

impl<Cell: Traced> Heap<Cell> {
    pub fn new() -> Self {
        let mut cells = Vec::with_capacity(FIRST_ROOM);
        cells.push(Cell::BLANK);
        Heap { cells, spare: Vec::new(), collect_at: NURSERY }
    }

    #[inline]
    pub fn add(&mut self, cell: Cell) -> Ref {
        self.cells.push(cell);
        Ref(self.cells.len() as u32 - 1)
    }

    pub fn cells_mut(&mut self) -> &mut [Cell] {
        &mut self.cells
    }

    /// Whether one more cell would have it ask for memory.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.cells.len() == self.cells.capacity()
    }

    pub fn make_room(&mut self) {
        self.cells.reserve(FIRST_ROOM);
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
        *reference = match self.spare[old].destination() {
            Some(new) => new,
            None => self.add(self.spare[old]),
        };
        self.spare[old] = Cell::moved(*reference);
    }
}

impl<Cell> Index<Ref> for Heap<Cell> {
    type Output = Cell;

    #[inline]
    fn index(&self, at: Ref) -> &Cell {
        &self.cells[at.0 as usize]
    }
}

impl<Cell> IndexMut<Ref> for Heap<Cell> {
    #[inline]
    fn index_mut(&mut self, at: Ref) -> &mut Cell {
        &mut self.cells[at.0 as usize]
    }
}
