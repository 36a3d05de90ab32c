//! The procedure's graph: cells that can be shared, and overwritten for all who share them.

use std::cell::RefCell;
use std::mem;
use std::rc::Rc;

use crate::lang::suspension::expression::Expr;
use crate::lang::suspension::form::{Form, Mark, copy, dismantle};

#[derive(Clone)]
pub struct Cell(Rc<Slot>);

struct Slot {
    content: RefCell<Content>,
    _alive: Rc<()>,
}

#[derive(Clone)]
pub enum Content {
    Node(Mark, Form<Cell>),
    /// The same term as another cell, whatever becomes of that.
    Pointer(Cell),
}

/// Makes cells, and knows how many are alive: each holds a count.
#[derive(Default)]
pub struct Heap(Rc<()>);

impl Heap {
    pub fn cell(&self, mark: Mark, form: Form<Cell>) -> Cell {
        Cell(Rc::new(Slot { content: RefCell::new(Content::Node(mark, form)), _alive: self.0.clone() }))
    }

    /// An environment or an entry, which takes no mark and is never overwritten.
    pub fn plain(&self, form: Form<Cell>) -> Cell {
        self.cell(Mark::None, form)
    }

    pub fn alive(&self) -> usize {
        Rc::strong_count(&self.0)
    }

    /// A term's graph, which is a tree unless it `keeps_sharing`.
    pub fn load(&self, term: &Expr, keeps_sharing: bool) -> Cell {
        let open = |node: &Expr| (keeps_sharing.then(|| node.identity()), node.mark(), node.form().clone());
        copy(term, open, |_, mark, form| self.cell(mark, form))
    }
}

impl Cell {
    pub fn content(&self) -> Content {
        self.0.content.borrow().clone()
    }

    pub fn set(&self, mark: Mark, form: Form<Cell>) {
        self.0.content.replace(Content::Node(mark, form));
    }

    /// The paper's `assign`: makes this a pointer to where another cell leads.
    pub fn assign(&self, other: &Cell) {
        self.0.content.replace(Content::Pointer(other.resolve().0));
    }

    /// The paper's `deref`: the cell at the end of the pointers, and its node.
    pub fn resolve(&self) -> (Cell, Mark, Form<Cell>) {
        let mut cell = self.clone();
        loop {
            match cell.content() {
                Content::Pointer(next) => cell = next,
                Content::Node(mark, form) => return (cell, mark, form),
            }
        }
    }

    pub fn form(&self) -> Form<Cell> {
        self.resolve().2
    }

    fn identity(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// The term of the graph, with one node for each cell, and the identity of the node of `watched`.
    pub fn term(&self, watched: Option<&Cell>) -> (Expr, Option<usize>) {
        let (watched, mut found) = (watched.map(Cell::identity), None);
        let open = |cell: &Cell| {
            let (cell, mark, form) = cell.resolve();
            (Some(cell.identity()), mark, form)
        };
        let term = copy(self, open, |identity, mark, form| {
            let node = Expr::new(mark, form);
            found = found.or((identity == watched).then(|| node.identity()));
            node
        });
        (term, found)
    }
}

impl Slot {
    /// Empties the slot, and those that only its pointer holds. Gives the node at the end of them.
    fn hollow(&mut self) -> Option<Form<Cell>> {
        let take =
            |slot: &mut Slot| mem::replace(slot.content.get_mut(), Content::Node(Mark::None, Form::Nil));
        let mut content = take(self);
        loop {
            match content {
                Content::Node(_, form) => return Some(form),
                Content::Pointer(next) => content = take(&mut Rc::into_inner(next.0)?),
            }
        }
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        if let Some(form) = self.hollow().filter(|form| form.parts().next().is_some()) {
            dismantle(form, |part| Rc::into_inner(part.0)?.hollow());
        }
    }
}
