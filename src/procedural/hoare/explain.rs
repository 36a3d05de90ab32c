//! Says why an obligation is invalid. Only a run that breaks the triple blames the program.

use super::Triple;
use super::symbolic::Site;
use crate::engine::Budget;
use crate::formula::{Expr, State};
use crate::imperative::{
    Fault, Obligation, Owner, completed, headline, needs, quoted_state, run_from, shown,
};
use crate::prover;
use crate::shape::Explanation;
use crate::source::Span;

const AT_THE_END: &str = "all that is known at the end is true";

pub(super) struct Explainer<'a> {
    pub triple: &'a Triple,
    pub is_refuted: bool,
    /// Some loop was given no invariant.
    pub lacks_invariant: bool,
    pub work: Budget,
}

impl Explainer<'_> {
    pub fn explain(&mut self, obligation: &Obligation, site: &Site, state: &State) -> Explanation {
        let source = self.triple.source();
        let evaluator = prover::evaluator(&self.triple.program.setting.arithmetic.definitions);
        let fault = Fault::find(&obligation.goal, state, evaluator, &mut self.work);
        let as_written =
            |conjunct: &&Expr| conjunct.span() == fault.conjunct.span() && conjunct.span() != Span::default();
        let written = site.annotation.conjuncts().into_iter().find(as_written).unwrap_or(&fault.conjunct);
        let owner = if site.position.is_some() { Owner::OwnInvariant } else { Owner::Postcondition };
        let (title, setting) = match (obligation.kind, site.is_exact) {
            ("entry", true) => {
                (headline("precondition", Owner::Invariant(0), true), "the precondition is true")
            }
            ("entry", false) => (
                "The invariant may be false when the loop is reached.".into(),
                "all that is known before the loop is true",
            ),
            ("preserved", _) => (
                headline("preserved", owner, false),
                "the invariant is true and the test holds, so the body runs",
            ),
            (_, true) => (headline("precondition", owner, true), "the precondition is true"),
            (_, false) if self.is_refuted => ("The postcondition does not follow.".into(), AT_THE_END),
            (_, false) => (headline("exit", owner, false), AT_THE_END),
        };
        let start = completed(state, &self.triple.variables);
        let run = format!("This happens in the run from {}.", quoted_state(source, &start));
        let conclusion = match (site.is_exact, self.is_refuted) {
            (true, true) if site.position.is_some() => Some(run),
            (true, false) => Some(format!(
                "{run} No run was found that breaks the triple, so look first at {}.",
                owner.name()
            )),
            (_, true) => None,
            (false, false) if self.lacks_invariant => {
                Some("A loop has no invariant, so nothing is known of what it assigns.".into())
            }
            (false, false) => Some(if site.position.is_some() {
                "If a run can come to this state, the invariant is wrong. If none can, it is too weak.".into()
            } else {
                "If no run can come to this state, make an invariant rule it out.".into()
            }),
        };
        let sentences =
            [format!("In this state {setting}."), needs(source, obligation.kind, owner, &fault, written)];
        Explanation {
            headline: title,
            sentences: sentences.into_iter().chain(conclusion).collect(),
            states: vec![if site.is_exact {
                shown(source, "Start state", &start)
            } else {
                shown(source, "Counterexample", state)
            }],
            actions: site.is_exact.then(|| run_from(&start)).into_iter().collect(),
        }
    }
}
