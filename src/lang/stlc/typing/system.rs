//! The eight systems: which terms each has a rule for, and which questions it refuses.

use super::{Phrase, annotation_of, is_cast, written_in};
use crate::calculus::{Form, Term, too_large};
use crate::engine::Budget;
use crate::lang::stlc::program::Given;
use crate::source::{Choices, Error, Result, Span, choices};
use crate::types::{Type, Types};

choices! {
    pub enum System {
        Assignment = "assignment" "Type assignment",
        Checking = "checking" "Type checking",
        Computation = "computation" "Type computation",
        Constraints = "constraints" "Constraints",
        Logic = "logic" "Curry-Howard",
        Subtyping = "subtyping" "Subtyping built in",
        Declarative = "declarative" "Subsumption",
        Alternating = "alternating" "Alternating rules",
    }
}

impl System {
    /// The system of a program that names none.
    pub fn suiting(given: &Given, term: &Term) -> System {
        let is_plain = given.subtypes.is_empty() && !term.walk().any(|(subterm, _)| is_cast(subterm));
        if is_plain { System::Assignment } else { System::Subtyping }
    }

    pub(super) fn infers(self) -> bool {
        matches!(self, System::Assignment | System::Constraints | System::Logic)
    }

    /// Whether an argument may have a subtype of the domain.
    pub(super) fn subsumes(self) -> bool {
        matches!(self, System::Subtyping | System::Declarative | System::Alternating)
    }

    pub(super) fn has_rule(self, phrase: Phrase) -> bool {
        match phrase {
            Phrase::Variable(entry) => entry.is_some(),
            Phrase::Lambda { annotation, .. } => annotation.is_some() || self != System::Computation,
            Phrase::Application { annotation, .. } => annotation.is_some() || self != System::Checking,
            Phrase::CastTo(..) => self == System::Computation || self.subsumes(),
            Phrase::CastFrom(..) => self == System::Checking,
            Phrase::Abort(_) | Phrase::Dne => self == System::Logic,
        }
    }

    /// Refuses a question that the system cannot be asked. `place` says where an unknown is written.
    pub fn admit(
        self,
        types: &Types,
        given: &Given,
        (term, goal): (&Term, Option<Type>),
        place: &dyn Fn(Type) -> Span,
        work: &mut Budget,
    ) -> Result<()> {
        if self.infers() {
            return Ok(());
        }
        let only_inference = |span, what: &str| {
            Error::new(span, format!("the system `{}` cannot find {what}", self.choice().value))
                .help("write the types out, or choose `#system assignment`")
        };
        if let Some(span) = given.open {
            return Err(only_inference(span, "a context"));
        }
        let written = term.walk().filter_map(|(subterm, _)| match subterm.form() {
            Form::Lam(binder, _) => binder.annotation,
            _ => annotation_of(subterm).map(written_in),
        });
        let written: Vec<Type> = given.mentioned().chain(written).chain(goal).collect();
        if let Some(&unknown) = types.unknowns(&written, work).map_err(too_large)?.first() {
            return Err(only_inference(place(unknown), "an unknown type"));
        }
        if self == System::Checking && goal.is_none() {
            return Err(Error::new(term.span(), "type checking needs a type to check this term against")
                .help("write it after the term, as in `\\x. x : a -> a`"));
        }
        let is_bare =
            |term: &Term| matches!(term.form(), Form::Lam(binder, _) if binder.annotation.is_none());
        if self.subsumes()
            && given.subtypes.mentioned().any(|side| types.as_arrow(side).is_some())
            && let Some((lambda, _)) = term.walk().find(|(subterm, _)| is_bare(subterm))
        {
            return Err(Error::new(lambda.span(), "this binder needs its type").help(
                "binders' types can be found only if every `subtype` declaration is between base types",
            ));
        }
        Ok(())
    }
}
