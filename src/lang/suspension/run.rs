//! Runs a system to its end by the fastest route, and counts its steps.

use serde::Serialize;

use super::expression::Expr;
use super::options::Semantics;
use super::rewriting::Rewriting;
use super::rules::{Kind, Rule, Rules};
use super::{machine, procedure};
use crate::engine::{Budget, End, Run, Spent, System};
use crate::limits;
use crate::source::Source;

/// The most nodes or cells that a run may keep alive.
pub const MOST_NODES: usize = 3_000_000;

/// The steps within which a repeated term is noticed, and the work allowed for that.
const LOOKOUT: u64 = Rewriting::FUEL;
const LOOKOUT_WORK: u64 = limits::WORK / 10;

#[derive(Clone, Copy, Default, Serialize)]
pub struct Counts {
    pub beta: u64,
    pub read: u64,
    pub merge: u64,
    #[serde(skip)]
    pub steps: u64,
}

impl Counts {
    pub fn add(&mut self, rule: Rule) {
        self.steps += 1;
        match rule.kind() {
            Kind::Contraction => self.beta += 1,
            Kind::Reading => self.read += 1,
            Kind::Merging => self.merge += 1,
        }
    }
}

/// Where a machine stopped, and why if it was not done.
pub struct Outcome {
    pub term: Expr,
    pub counts: Counts,
    pub end: Result<(), Spent>,
}

/// The work that a machine may do in so many steps.
pub fn work_for(source: &Source, fuel: u64) -> Budget {
    source.budget(limits::WORK.saturating_add(fuel.saturating_mul(2)))
}

impl Rewriting {
    /// The first `steps` steps of the trace.
    pub fn advance(&self, steps: u64, work: &mut Budget) -> Outcome {
        match self.rules.semantics {
            Semantics::Procedure => procedure::run(self.rules.strategy, &self.start, false, steps, work),
            _ => machine::run(self.rules, &self.start, steps, work),
        }
    }

    /// The whole run. A machine cannot see that it has come back to a term, so the stepper looks for that
    /// in a run that is not soon over.
    pub fn finish(&self, fuel: u64) -> (Outcome, End) {
        let advance = |steps| self.advance(steps, &mut work_for(&self.source, steps));
        let mut outcome = advance(fuel.min(LOOKOUT));
        if outcome.end == Err(Spent::Fuel) && self.rules.semantics != Semantics::Procedure {
            let run = Run::spending(self, &[], fuel.min(LOOKOUT), self.source.budget(LOOKOUT_WORK));
            if let End::Repeats(_) = run.end {
                return (advance(run.count() as u64), run.end);
            }
        }
        if outcome.end == Err(Spent::Fuel) && fuel > LOOKOUT {
            outcome = advance(fuel);
        }
        let end = outcome.end.map_or_else(End::Spent, |()| End::Halted(self.rules.halt(&outcome.term)));
        (outcome, end)
    }
}

/// Runs on from a term that a run has reached, whose parts the procedure may share.
pub fn resume(rules: Rules, term: &Expr, fuel: u64, work: &mut Budget) -> Outcome {
    match rules.semantics {
        Semantics::Procedure if !rules.stop_at(term) => {
            procedure::run(rules.strategy, term, true, fuel, work)
        }
        _ => machine::run(rules, term, fuel, work),
    }
}
