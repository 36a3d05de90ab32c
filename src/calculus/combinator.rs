//! Constants that reduce once they have all their arguments. A term knows where such redexes are, as it
//! does for beta, so the same strategies serve both.

use std::hash::{Hash, Hasher};

use super::{Constant, Part, Term};

pub struct Combinator {
    /// Also the name of its rule.
    pub name: &'static str,
    pub arity: u8,
    /// What it contracts to, given just that many arguments.
    pub contract: fn(&[Term]) -> Term,
}

impl Eq for Combinator {}

impl PartialEq for Combinator {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Hash for Combinator {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl Term {
    pub fn as_combinator(&self) -> Option<&'static Combinator> {
        if let Constant::Combinator(combinator) = self.as_constant()? { Some(combinator) } else { None }
    }

    /// The combinator and its arguments, if this application supplies the last of them.
    pub fn as_combinator_redex(&self) -> Option<(&'static Combinator, Vec<Term>)> {
        let root = Part::root(self);
        root.application().filter(|(function, _)| function.term.lacking() == 1)?;
        let (head, arguments) = root.spine();
        Some((head.term.as_combinator()?, arguments.iter().map(|part| part.term.clone()).collect()))
    }
}
