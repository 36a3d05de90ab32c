//! The words in which any verifier gives its verdict on a triple, and says why an obligation is invalid.

use super::{Fault, Obligation, quoted, quoted_state, run_from, shown, standing};
use crate::answer::{Answer, Status};
use crate::formula::{Expr, State};
use crate::shape::Block;
use crate::source::Source;
use crate::words::counted;

/// Each explanation reads the whole program, and nobody mends more than this many at once.
pub const MOST_EXPLAINED: usize = 30;

/// The answer for a triple that no run refutes. If it is `total`, it claims that the runs end.
pub fn unrefuted(obligations: &[Obligation], total: bool) -> Answer {
    let status = standing(obligations);
    let open = counted(obligations.iter().filter(|obligation| !obligation.is_valid()).count(), "obligation");
    Answer::new(status).with("counterexample", ()).verdict(match status {
        Status::Proved if total => {
            "From the precondition every run ends, and the postcondition then holds.".into()
        }
        Status::Proved => "From the precondition, every run that ends does so in the postcondition.".into(),
        Status::Unproved => {
            "The annotations do not make a proof. The program may be right: no failing run was found.".into()
        }
        _ => format!("The prover could not decide {open}, and no failing run was found."),
    })
}

/// A run that breaks a triple.
pub struct Refutation<'a> {
    pub start: &'a State,
    pub last: &'a State,
    /// The part of the last state that the run computed and the postcondition is about.
    pub results: State,
    pub ends: bool,
}

impl Refutation<'_> {
    /// The run is shown, unless the explanation of an obligation tells of it.
    pub fn answer(&self, source: &Source, is_told: bool) -> Answer {
        let outcome = match self.ends {
            true if self.results.is_empty() => "ends, and the postcondition is false".into(),
            true => {
                format!("ends with {}, and the postcondition is false", quoted_state(source, &self.results))
            }
            false => "never ends".to_owned(),
        };
        let answer = Answer::new(Status::Refuted)
            .with("counterexample", self.start)
            .with("state", self.last)
            .verdict(format!("From {} the run {outcome}.", quoted_state(source, self.start)));
        if is_told {
            return answer;
        }
        let states = [
            shown(source, "Start state", self.start),
            shown(source, if self.ends { "Final state" } else { "Comes back to" }, self.last),
        ];
        answer
            .show_all(states.map(|(label, state)| Block::text(label, state)))
            .show(Block::Action(run_from(self.start)))
    }
}

/// The annotation in which a failing conjunct was written.
#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Postcondition,
    OwnInvariant,
    Invariant(usize),
    Assertion(usize),
}

impl Owner {
    pub fn name(self) -> String {
        match self {
            Owner::Postcondition => "the postcondition".into(),
            Owner::OwnInvariant => "the invariant".into(),
            Owner::Invariant(line) => format!("the invariant of the loop on line {line}"),
            Owner::Assertion(line) => format!("the assertion on line {line}"),
        }
    }
}

/// What an annotation asks for, as it was `written`, and what that comes to in the counterexample.
pub fn needs(source: &Source, kind: &str, owner: Owner, fault: &Fault, written: &Expr) -> String {
    let (when, place) = match (owner, fault.conjunct.is(written)) {
        (Owner::OwnInvariant, false) if kind == "preserved" => ("after the body ", "there"),
        (_, false) => ("after the commands in between, ", "there"),
        (_, true) => ("", "here"),
    };
    let says = if fault.says == *written {
        "that is false".into()
    } else {
        format!("{place} that says {}", quoted(source, &fault.says))
    };
    format!("But {when}{} needs {}, and {says}.", owner.name(), quoted(source, written))
}

/// The fault in a line. `is_reached` says whether a run comes to the counterexample.
pub fn headline(kind: &str, owner: Owner, is_reached: bool) -> String {
    let goal = owner.name();
    match (kind, owner) {
        ("bounded", _) if is_reached => "The variant is negative while the loop goes on.".into(),
        ("bounded", _) => "The invariant does not keep the variant from being negative.".into(),
        ("decreases", _) if is_reached => "The variant does not fall.".into(),
        ("decreases", _) => "The invariant does not ensure that the variant falls.".into(),
        ("preserved", Owner::OwnInvariant) => "The body does not keep the invariant.".into(),
        ("precondition", Owner::Invariant(_)) => "The invariant is false when the loop is reached.".into(),
        ("precondition", _) => format!("The precondition does not lead to {goal}."),
        ("exit", _) if is_reached => format!("The loop can stop before {goal} holds."),
        ("assertion", _) => format!("This assertion does not lead to {goal}."),
        _ if is_reached => format!("The body does not establish {goal}."),
        _ => format!("The invariant is too weak to give {goal}."),
    }
}
