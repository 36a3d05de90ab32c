//! Proof obligations: implications that must be valid for a triple to hold, each at its place in the source.

use crate::answer::{Record, Status};
use crate::formula::{Definitions, Expr};
use crate::prover::{self, Verdict};
use crate::shape::{Block, Check, Explanation, Tone};
use crate::source::{Source, Span};

/// All obligations together get the work of this many hard ones, and this much more for each.
const HARD_OBLIGATIONS: u64 = 5;
const EASY_WORK: u64 = 3_000;

pub struct Obligation {
    pub kind: &'static str,
    pub premise: Expr,
    pub goal: Expr,
    pub span: Span,
    pub verdict: Verdict,
}

impl Obligation {
    pub fn new(kind: &'static str, premise: &Expr, goal: &Expr, span: Span) -> Self {
        Obligation {
            kind,
            premise: premise.clone(),
            goal: goal.clone(),
            span,
            verdict: Verdict::Unknown(String::new()),
        }
    }

    pub fn formula(&self) -> Expr {
        self.premise.implies(&self.goal)
    }

    pub fn is_valid(&self) -> bool {
        self.verdict == Verdict::Valid
    }

    pub fn is_invalid(&self) -> bool {
        matches!(self.verdict, Verdict::Invalid(_))
    }

    /// Its entry in the field `obligations`.
    pub fn fields(&self, source: &Source) -> Record {
        let (status, counterexample) = match &self.verdict {
            Verdict::Valid => ("valid", None),
            Verdict::Invalid(state) => ("invalid", Some(state)),
            Verdict::Unknown(_) => ("unknown", None),
        };
        Record::new()
            .with("kind", self.kind)
            .with("formula", source.print(|out| self.formula().print(out)).text)
            .with("span", source.locate(self.span))
            .with("status", status)
            .with("counterexample", counterexample)
    }

    /// Its tick or cross in an outline.
    pub fn check(&self, source: &Source, explanation: Option<Explanation>) -> Check {
        let tone = match self.verdict {
            Verdict::Valid => Tone::Good,
            Verdict::Invalid(_) => Tone::Bad,
            Verdict::Unknown(_) => Tone::Unsure,
        };
        Check { label: self.kind, tone, span: source.locate(self.span), explanation }
    }
}

pub fn decide_all(source: &Source, obligations: &mut [Obligation], definitions: &Definitions) {
    let mut work = source.budget(HARD_OBLIGATIONS * prover::WORK + EASY_WORK * obligations.len() as u64);
    let count = obligations.len() as u64;
    for (later, obligation) in (0..count).rev().zip(obligations) {
        let share = work.left().saturating_sub(later * EASY_WORK).min(prover::WORK);
        obligation.verdict =
            work.within(share, |work| prover::decide(&obligation.formula(), definitions, work));
    }
}

/// How a triple stands if no run refutes it.
pub fn standing(obligations: &[Obligation]) -> Status {
    match obligations {
        _ if obligations.iter().all(Obligation::is_valid) => Status::Proved,
        _ if obligations.iter().any(Obligation::is_invalid) => Status::Unproved,
        _ => Status::Unknown,
    }
}

/// The explanation of an obligation that the prover gave up on.
pub fn undecided(reason: &str) -> Explanation {
    let actions = match prover::smt_lib_action() {
        Block::Action(action) => vec![action],
        _ => Vec::new(),
    };
    Explanation {
        headline: "The prover could not decide this step.".into(),
        sentences: vec![
            reason.to_owned(),
            "That says nothing against the program or its annotations.".into(),
        ],
        states: Vec::new(),
        actions,
    }
}
