//! A subterm that knows its position, for rules that take a construct apart and must say where they apply.

use super::{Constant, Place, Term};

#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub term: &'a Term,
    pub place: Place,
}

impl<'a> Part<'a> {
    pub fn root(term: &'a Term) -> Self {
        Part { term, place: Place::default() }
    }

    pub fn position(self) -> u32 {
        self.place.position
    }

    /// A lambda's body, or an application's function and argument.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Part<'a>> {
        let children = self.term.children(self.place).into_iter().flatten();
        children.map(|child| Part { term: child.term, place: child.place })
    }

    pub fn body(self) -> Option<Self> {
        self.children().next().filter(|_| self.term.is_lambda())
    }

    pub fn application(self) -> Option<(Self, Self)> {
        let [Some(function), Some(argument)] = self.term.children(self.place) else { return None };
        Some((
            Part { term: function.term, place: function.place },
            Part { term: argument.term, place: argument.place },
        ))
    }

    /// `h t₁ … tₙ` as its head and its arguments.
    pub fn spine(mut self) -> (Self, Vec<Self>) {
        let mut arguments = Vec::new();
        while let Some((function, argument)) = self.application() {
            arguments.push(argument);
            self = function;
        }
        arguments.reverse();
        (self, arguments)
    }

    /// The constant at the head, if it has exactly `N` arguments. It never looks further down than that.
    pub fn construct<const N: usize>(mut self) -> Option<(&'a Constant, [Self; N])> {
        let mut parts = [self; N];
        for part in parts.iter_mut().rev() {
            (self, *part) = self.application()?;
        }
        Some((self.term.as_constant()?, parts))
    }
}
