//! A whole program: its definitions, its command, what it claims, and the state that it starts in.

use super::Command;
use crate::formula::{Definitions, Expr, State};
use crate::source::{Error, Span};

/// What a triple claims of its command.
#[derive(Clone)]
pub struct Claim {
    pub precondition: Expr,
    pub postcondition: Expr,
    /// Written `[P] c [Q]`: the command ends, too.
    pub total: bool,
}

pub struct Program {
    pub definitions: Definitions,
    /// A bare state has none.
    pub command: Option<Command>,
    pub claim: Option<Claim>,
    pub state: State,
    pub warnings: Vec<Error>,
    /// The place just after the last token.
    pub end: Span,
}

impl Program {
    /// The command as it runs. A bare state does nothing.
    pub fn erased(&self) -> Command {
        self.command.as_ref().map_or_else(Command::skip, Command::erased)
    }

    pub fn alpha_equal(&self, other: &Program) -> bool {
        let same_command = match (&self.command, &other.command) {
            (Some(one), Some(other)) => one.matches(other, Expr::alpha_equal),
            (one, other) => one.is_none() && other.is_none(),
        };
        let same_claim = match (&self.claim, &other.claim) {
            (Some(one), Some(other)) => {
                one.total == other.total
                    && one.precondition.alpha_equal(&other.precondition)
                    && one.postcondition.alpha_equal(&other.postcondition)
            }
            (one, other) => one.is_none() && other.is_none(),
        };
        same_command && same_claim && self.state == other.state
    }
}
