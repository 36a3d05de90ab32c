//! Says why an obligation is invalid: what holds in the state, what fails there, and whose fault that is.
//! A run that breaks the triple blames the program. Anything less blames only an annotation.

use std::collections::BTreeSet;

use super::conditions::Site;
use super::runs::{Failure, Sighting};
use crate::engine::Budget;
use crate::formula::{Evaluator, Expr, Form, Name, State};
use crate::imperative::print::preamble;
use crate::imperative::{
    Claim, Command, Fault, Head, Inline, Kind, Obligation, Owner, completed, headline, needs, quoted,
    quoted_state, run_from, shown,
};
use crate::lang::while_::inputs::inputs;
use crate::shape::{Action, Explanation};
use crate::source::Source;

/// Bytes in the snippet that a button runs.
const SNIPPET: usize = 100_000;

pub struct Explainer<'a> {
    pub source: &'a Source,
    pub command: &'a Command,
    pub claim: &'a Claim,
    pub evaluator: Evaluator<'a>,
    pub failure: Option<&'a Failure>,
    pub work: Budget,
    /// The hints that were given, for the field `hints`.
    pub hints: Vec<String>,
}

fn head_of(site: &Site) -> Option<&Head> {
    match site.command.as_ref()?.kind() {
        Kind::While(head, _) => Some(head),
        _ => None,
    }
}

impl Explainer<'_> {
    pub fn explain(
        &mut self,
        obligation: &Obligation,
        site: &Site,
        state: &State,
        sighting: Option<&Sighting>,
    ) -> Explanation {
        let fault = Fault::find(&obligation.goal, state, self.evaluator, &mut self.work);
        let (owner, written) = self.origin(&fault.conjunct, site);
        let is_reached = sighting.is_some() || site.command.is_none();
        let mut sentences =
            vec![self.setting(obligation, site), self.shortfall(obligation, site, &fault, owner, &written)];
        let mut states = Vec::new();
        let action = match sighting {
            Some(Sighting { start, fails }) => {
                sentences.push(self.blame(obligation, owner, start, *fails));
                states.push(shown(self.source, "Start state", start));
                states.extend(site.command.is_some().then(|| shown(self.source, "Goes wrong in", state)));
                let end = self
                    .failure
                    .filter(|failure| *fails && failure.run.last.command.is_none())
                    .map(|failure| &*failure.run.last.state);
                let is_news = |end: &&State| {
                    site.command.is_none() || state.iter().any(|(name, value)| end.get(name) != Some(value))
                };
                states.extend(end.filter(is_news).map(|end| shown(self.source, "Final state", end)));
                Some(run_from(start))
            }
            None => {
                let start = completed(
                    state,
                    &inputs(&site.onward.erased(), state.iter().map(|(name, _)| name.clone()).collect()),
                );
                let start = start
                    .iter()
                    .chain(state.iter())
                    .map(|(name, value)| (name.clone(), value.clone()))
                    .collect();
                states.push(shown(
                    self.source,
                    if is_reached { "Start state" } else { "Counterexample" },
                    state,
                ));
                if is_reached {
                    sentences.push(self.blame(obligation, owner, state, false));
                    Some(run_from(&start))
                } else {
                    sentences.extend(self.weakness(obligation, site, state, &fault));
                    self.run_onward(site, &start)
                }
            }
        };
        Explanation {
            headline: headline(obligation.kind, owner, is_reached),
            sentences,
            states,
            actions: action.into_iter().collect(),
        }
    }

    /// Whose conjunct this is, and the conjunct as it was written there.
    fn origin(&self, conjunct: &Expr, site: &Site) -> (Owner, Expr) {
        let span = conjunct.span();
        let line = |part: &Command| self.source.locate(part.span()).line;
        let annotations = self.command.parts().filter_map(|part| match part.kind() {
            Kind::While(head, _) if site.command.as_ref().is_some_and(|own| own.span() == part.span()) => {
                Some((part, &head.invariant, true))
            }
            Kind::While(Head { invariant: formula, .. }, _) | Kind::Assert(formula) => {
                Some((part, formula, false))
            }
            _ => None,
        });
        let covers = |formula: &Expr| formula.span().start <= span.start && span.end <= formula.span().end;
        let (owner, formula) = match annotations.into_iter().find(|(_, formula, _)| covers(formula)) {
            Some((part, formula, true)) if part.is_loop() => (Owner::OwnInvariant, formula),
            Some((part, formula, _)) if part.is_loop() => (Owner::Invariant(line(part)), formula),
            Some((part, formula, _)) => (Owner::Assertion(line(part)), formula),
            None => (Owner::Postcondition, &self.claim.postcondition),
        };
        (owner, formula.conjuncts().into_iter().find(|part| part.span() == span).unwrap_or(conjunct).clone())
    }

    /// What is true in the state.
    fn setting(&self, obligation: &Obligation, site: &Site) -> String {
        let Some(head) = head_of(site) else {
            let known = if site.command.is_some() { "assertion" } else { "precondition" };
            return format!("In this state the {known} is true.");
        };
        let guard = quoted(self.source, &head.guard);
        let invariant = if head.has_invariant() {
            "In this state the invariant is true and"
        } else {
            "The loop has no invariant, so `True` stands in. In this state"
        };
        match obligation.kind {
            "exit" => format!("{invariant} the guard {guard} is false, so the loop ends."),
            _ => format!("{invariant} the guard {guard} holds, so the body runs."),
        }
    }

    /// What is false in it.
    fn shortfall(
        &self,
        obligation: &Obligation,
        site: &Site,
        fault: &Fault,
        owner: Owner,
        written: &Expr,
    ) -> String {
        let quote = |expr: &Expr| quoted(self.source, expr);
        let variant = head_of(site).and_then(|head| head.variant.as_ref()).map(quote).unwrap_or_default();
        match (obligation.kind, fault.says.form()) {
            ("bounded", Form::Compare(_, value, _)) => {
                format!("But the variant {variant} is {}.", quote(value))
            }
            ("decreases", Form::Compare(_, after, before)) => {
                format!(
                    "But the variant {variant} is {} before the round, and can be {} after it.",
                    quote(before),
                    quote(after)
                )
            }
            ("bounded" | "decreases", _) => format!("But {} is false.", quote(&fault.says)),
            _ => needs(self.source, obligation.kind, owner, fault, written),
        }
    }

    /// The conclusion, where a run does reach the state.
    fn blame(&self, obligation: &Obligation, owner: Owner, start: &State, fails: bool) -> String {
        let start = quoted_state(self.source, start);
        let suspect = if matches!(obligation.kind, "bounded" | "decreases") {
            "the variant".into()
        } else {
            owner.name()
        };
        let (run, passes) = (
            format!("the run from {start}"),
            if obligation.kind == "precondition" { "" } else { " comes here, and" },
        );
        match self.failure {
            Some(failure) if fails && failure.run.last.command.is_some() => {
                format!("The program is wrong: {run}{passes} never ends.")
            }
            Some(_) if fails => {
                format!("The program is wrong: {run}{passes} ends with the postcondition false.")
            }
            Some(_) => format!("This happens in {run}."),
            None => format!(
                "This happens in {run}. No run was found that breaks the triple, so look first at {suspect}."
            ),
        }
    }

    /// The conclusion, where no run was seen to reach the state.
    fn weakness(
        &mut self,
        obligation: &Obligation,
        site: &Site,
        state: &State,
        fault: &Fault,
    ) -> Vec<String> {
        if obligation.kind == "decreases" {
            return vec![self.past_inner_loops(site).unwrap_or_else(|| too_weak("invariant"))];
        }
        let annotation = if obligation.kind == "assertion" { "assertion" } else { "invariant" };
        let hint = self.lost_fact(site, state, fault).map(|lost| {
            format!("{lost}. But only what the {annotation} says is known here, so add that fact to it.")
        });
        self.hints.extend(hint.clone().filter(|hint| !self.hints.contains(hint)));
        [too_weak(annotation)].into_iter().chain(hint).collect()
    }

    /// After an inner loop, `decreases` speaks of new variables, so no run was checked against it.
    fn past_inner_loops(&self, site: &Site) -> Option<String> {
        let Kind::While(head, body) = site.command.as_ref()?.kind() else { return None };
        let measured = head.variant.as_ref()?.free_variables();
        let mut inner_loops = body.parts().filter(|part| part.is_loop()).peekable();
        inner_loops.peek()?;
        let forgotten = inner_loops.find_map(|inner| {
            let name = inner.assigned().intersection(&measured).next()?.clone();
            Some((name, self.source.locate(inner.span()).line))
        });
        Some(match forgotten {
            Some((name, line)) => format!(
                "The inner loop on line {line} assigns `{name}`, so afterwards only its own invariant says what \
                 `{name}` is. Save the variant in a new variable before that loop, and compare the two in its invariant."
            ),
            None => {
                "If a run can come to this state, look first at the variant. If none can, make the invariant \
                     rule it out."
                    .into()
            }
        })
    }

    /// A fact about unchanged variables that would have ruled the state out.
    fn lost_fact(&mut self, site: &Site, state: &State, fault: &Fault) -> Option<String> {
        let untouched = |formula: &Expr, assigned: &BTreeSet<Name>| {
            let variables = formula.free_variables();
            !variables.is_empty() && variables.is_disjoint(assigned)
        };
        let assigned = self.command.assigned();
        let mut given =
            self.claim.precondition.conjuncts().into_iter().filter(|fact| untouched(fact, &assigned));
        if let Some(fact) = given.find(|fact| self.evaluator.truth(fact, state, &mut self.work) == Ok(false))
        {
            return Some(format!(
                "The precondition gives {}, which no command changes",
                quoted(self.source, fact)
            ));
        }
        let own_loop = site.command.as_ref().filter(|command| command.is_loop())?;
        untouched(&fault.conjunct, &own_loop.assigned())
            .then(|| format!("The loop cannot change whether {} holds", quoted(self.source, &fault.conjunct)))
    }

    /// No start state leads to this one, so the button runs the program from the obligation's place.
    fn run_onward(&self, site: &Site, state: &State) -> Option<Action> {
        let snippet = self.source.print_within(SNIPPET, |out| {
            preamble(out, "while", self.evaluator.definitions);
            Inline::default().print(out, &site.onward.erased());
        });
        let action = Action { label: "Run on from this state".into(), ..run_from(state) };
        (!snippet.cut && !site.onward.is_assertion()).then(|| action.source(snippet.text))
    }
}

fn too_weak(annotation: &str) -> String {
    format!(
        "No run that was tried comes to this state. If none can, the {annotation} is too weak: make it rule this state out."
    )
}

/// A result's JSON leaves its buttons out, so they are tried here.
#[cfg(test)]
mod tests {
    use crate::shape::Block;
    use crate::{Options, Status, trace, verify};

    #[test]
    fn every_button_runs_without_getting_stuck() {
        for program in [
            "{x > 0} if x > 5 then y := z else y := 0 fi {y = 0}",
            "{n >= 0} i := 0; while i < n invariant i < n do (i := i + 1; t := u) {i = n}",
            "function f(n) = 2 * n; k := 7; while x > 0 do (x := x - d); y := f(k) + w {y = 14 + w}",
            "y := 1; {y > 0} z := y + w; v := u {z = w + 1}",
            "[True] while x > 0 variant x do (while y > 0 variant y do y := y - e) [True]",
        ] {
            let options = Options::new().with("lang", "while").with("fuel", 50);
            let lines = verify(program, &options).blocks.into_iter().flat_map(|block| match block {
                Block::Outline(outline) => outline.lines,
                _ => Vec::new(),
            });
            let buttons: Vec<_> =
                lines.filter_map(|line| line.check?.explanation).flat_map(|why| why.actions).collect();
            assert!(!buttons.is_empty(), "{program}");
            for button in buttons {
                let options = options.clone().with("state", &button.options["state"]);
                let run = trace(button.source.as_deref().unwrap_or(program), &options);
                assert!(!matches!(run.status(), Status::Stuck | Status::Error), "{program}: {run:?}");
            }
        }
    }
}
