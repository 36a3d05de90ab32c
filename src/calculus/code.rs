//! A term laid flat, in pre-order, at eight bytes a node. Machines run it and write their results in it,
//! and the printer reads it, so a normal form of millions of nodes never has to become a tree.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Annotation, Binder, Form, Label, Name, Place, Term};

/// One node. Its first child, if it has any, comes next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Op {
    /// With the position of its argument.
    App(u32),
    Bound(u32),
    /// The rest index [`Tables`].
    Lam(u32),
    Free(u32),
    /// A definition that is shown by its name.
    Folded(u32),
    Annotated(u32),
}

#[derive(Default)]
pub struct Tables {
    pub binders: Vec<Rc<Binder>>,
    pub names: Vec<Name>,
    pub annotations: Vec<Annotation>,
}

pub struct Code {
    pub ops: Vec<Op>,
    pub tables: Rc<Tables>,
}

/// What stands for a subterm that is not laid out.
pub enum Leaf {
    Free(Name),
    Folded(Name),
}

impl Code {
    pub fn new(term: &Term) -> Code {
        Code::abridged(term, |_, _| None)
    }

    /// Lays a term out. `abridge` sees each node in turn, and may put a leaf in place of its subterm.
    pub(super) fn abridged(term: &Term, mut abridge: impl FnMut(&Term, Place) -> Option<Leaf>) -> Code {
        fn entry<T>(table: &mut Vec<T>, item: T) -> u32 {
            table.push(item);
            table.len() as u32 - 1
        }
        let (mut ops, mut tables) = (Vec::new(), Tables::default());
        let mut constants = FxHashMap::default();
        // Each argument waits with the application that must learn where it starts.
        let mut pending = vec![(term, Place::default(), None)];
        while let Some((term, place, application)) = pending.pop() {
            let here = ops.len();
            if let Some(application) = application {
                ops[application] = Op::App(here as u32);
            }
            let leaf = abridge(term, place);
            if leaf.is_none() {
                let [first, second] = term.children(place);
                pending.extend(second.map(|child| (child.term, child.place, Some(here))));
                pending.extend(first.map(|child| (child.term, child.place, None)));
            }
            ops.push(match (leaf, term.form()) {
                (Some(Leaf::Free(name)), _) => Op::Free(entry(&mut tables.names, name)),
                (Some(Leaf::Folded(name)), _) => Op::Folded(entry(&mut tables.names, name)),
                (None, Form::Free(name)) => Op::Free(entry(&mut tables.names, name.clone())),
                // To a machine it is a free variable, and no binder may take its name.
                (None, Form::Constant(constant)) => {
                    let named = || entry(&mut tables.names, constant.to_string().into());
                    Op::Free(*constants.entry(&**constant).or_insert_with(named))
                }
                (None, Form::Bound(index)) => Op::Bound(*index),
                (None, Form::Lam(binder, _)) => Op::Lam(entry(&mut tables.binders, binder.clone())),
                (None, Form::App(..)) => Op::App(0),
                (None, Form::Annotated(annotation, _)) => {
                    Op::Annotated(entry(&mut tables.annotations, **annotation))
                }
            });
        }
        Code { ops, tables: Rc::new(tables) }
    }

    pub fn to_term(&self) -> Term {
        let mut built: Vec<Term> = Vec::new();
        for op in self.ops.iter().rev() {
            let mut child = || built.pop().unwrap_or_else(|| Term::bound(0));
            let term = match *op {
                Op::Bound(index) => Term::bound(index),
                Op::Free(name) | Op::Folded(name) => Term::free(self.name(name).clone()),
                Op::Lam(binder) => Term::new(Form::Lam(self.binder(binder).clone(), child()), Label::None),
                Op::App(_) => Term::app(child(), child()),
                Op::Annotated(entry) => Term::annotated(self.tables.annotations[entry as usize], child()),
            };
            built.push(term);
        }
        built.pop().unwrap_or_else(|| Term::bound(0))
    }

    pub fn name(&self, entry: u32) -> &Name {
        &self.tables.names[entry as usize]
    }

    pub fn binder(&self, entry: u32) -> &Rc<Binder> {
        &self.tables.binders[entry as usize]
    }

    pub fn is_beta_normal(&self) -> bool {
        !self.ops.windows(2).any(|pair| matches!(pair, [Op::App(_), Op::Lam(_)]))
    }

    /// Each node with its position, and the position just after its subterm.
    pub fn nodes(&self) -> impl Iterator<Item = (u32, Op, u32)> {
        let mut arguments: Vec<u32> = Vec::new();
        (0..).zip(&self.ops).map(move |(position, &op)| {
            arguments.pop_if(|start| *start == position);
            let end = arguments.last().copied().unwrap_or(self.ops.len() as u32);
            if let Op::App(argument) = op {
                arguments.push(argument);
            }
            (position, op, end)
        })
    }
}
