//! Delayed meanings and environments. They are freed as soon as nothing can read them, and by a loop.

use std::cell::RefCell;
use std::rc::Rc;

use dashu_int::IBig;

use crate::calculus::Part;

/// A stack of the live cells.
pub type Cells = Rc<Vec<IBig>>;

#[derive(Clone, Default)]
pub enum Meaning<'a> {
    #[default]
    Bottom,
    Phrase(Part<'a>, Environment<'a>),
    /// A number, a truth value or a location, whatever the state.
    Constant(IBig),
    /// `fᵏ(⊥)`
    Power(Delayed<'a>, u64),
    /// `λs′. m s`
    ReadIn(Delayed<'a>, Cells),
}

#[derive(Clone)]
pub struct Delayed<'a>(Rc<Node<'a>>);

/// The default is empty.
#[derive(Clone, Default)]
pub struct Environment<'a>(Option<Rc<Node<'a>>>);

struct Node<'a> {
    content: RefCell<Content<'a>>,
    _counted: Rc<()>,
}

enum Content<'a> {
    Meaning(Meaning<'a>),
    Binding(Delayed<'a>, Environment<'a>),
}

/// Makes nodes, and knows how many are alive.
#[derive(Default)]
pub struct Heap(Rc<()>);

impl Heap {
    pub fn size(&self) -> usize {
        Rc::strong_count(&self.0)
    }

    fn node<'a>(&self, content: Content<'a>) -> Rc<Node<'a>> {
        Rc::new(Node { content: RefCell::new(content), _counted: self.0.clone() })
    }

    pub fn delay<'a>(&self, meaning: Meaning<'a>) -> Delayed<'a> {
        Delayed(self.node(Content::Meaning(meaning)))
    }

    pub fn bind<'a>(&self, value: Delayed<'a>, rest: Environment<'a>) -> Environment<'a> {
        Environment(Some(self.node(Content::Binding(value, rest))))
    }
}

impl<'a> Delayed<'a> {
    pub fn meaning(&self) -> Meaning<'a> {
        match &*self.0.content.borrow() {
            Content::Meaning(meaning) => meaning.clone(),
            Content::Binding(..) => Meaning::Bottom,
        }
    }

    pub fn remember(&self, value: IBig) {
        self.0.content.replace(Content::Meaning(Meaning::Constant(value)));
    }
}

impl<'a> Environment<'a> {
    /// What the variable with this de Bruijn index stands for.
    pub fn get(self, index: u32) -> Option<Delayed<'a>> {
        let split = |environment: Self| match &*environment.0?.content.borrow() {
            Content::Binding(value, rest) => Some((value.clone(), rest.clone())),
            Content::Meaning(_) => None,
        };
        let own = (0..index).try_fold(self, |environment, _| Some(split(environment)?.1))?;
        Some(split(own)?.0)
    }
}

impl<'a> Node<'a> {
    /// Empties it, and gives the nodes that it held.
    fn hollow(&mut self) -> [Option<Rc<Node<'a>>>; 2] {
        match std::mem::replace(self.content.get_mut(), Content::Meaning(Meaning::Bottom)) {
            Content::Binding(value, rest) => [rest.0, Some(value.0)],
            Content::Meaning(Meaning::Phrase(_, environment)) => [environment.0, None],
            Content::Meaning(Meaning::Power(inner, _) | Meaning::ReadIn(inner, _)) => [Some(inner.0), None],
            Content::Meaning(Meaning::Bottom | Meaning::Constant(_)) => [None, None],
        }
    }
}

impl Drop for Node<'_> {
    fn drop(&mut self) {
        let ([mut next, other], mut pending) = (self.hollow(), Vec::new());
        pending.extend(other.filter(|other| Rc::strong_count(other) == 1));
        while let Some(shared) = next.take().or_else(|| pending.pop()) {
            if let Some(mut node) = Rc::into_inner(shared) {
                let [first, second] = node.hollow();
                next = first;
                pending.extend(second);
            }
        }
    }
}
