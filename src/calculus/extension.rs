//! What a calculus with annotations and casts adds to beta. It gives its axioms and its values, and gets the
//! contexts and the strategies of `redex.rs`.

use super::{Side, Term};
use crate::engine::{Budget, Spent};

pub trait Extension {
    /// The rule by which the whole of a term is a redex, in place of plain beta. Whether it is may depend on
    /// its children and theirs, but on nothing deeper that a step could change.
    fn rule(&self, term: &Term, by_value: bool, work: &mut Budget) -> Result<Option<&'static str>, Spent>;

    fn contractum(&self, redex: &Term, work: &mut Budget) -> Result<Term, Spent>;

    /// The body and what is put for its variable, if contracting the redex does no more than that.
    fn substitution<'a>(&self, redex: &'a Term) -> Option<(&'a Term, &'a Term)>;

    fn is_value(&self, term: &Term) -> bool;

    /// Whether a step may happen on this side of a node, if that does not depend on the strategy.
    fn passes(&self, parent: &Term, side: Side) -> Option<bool>;

    /// Whether a redex can be anything but a lambda applied, so that no subterm may be skipped.
    fn has_other_redexes(&self) -> bool;
}
