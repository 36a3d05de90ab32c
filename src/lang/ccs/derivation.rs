//! The derivations of `P –α→ P′` and `P –γ→* P′` (Stump, Figures 8.7 and 8.8), built from the prefixes down.

use super::syntax::{Action, Form, Process, Term};
use super::system::Ccs;
use super::transition::{Transition, is_left};
use crate::engine::{MultiStep, Spent, Step};
use crate::shape::{Derivation, Inference, Writer};

pub struct Tree<'a> {
    ccs: &'a Ccs,
    pub derivation: Derivation,
    /// Bytes left for judgements.
    room: usize,
}

/// A place, with the transition that has been derived for it.
#[derive(Clone, Copy)]
struct Derived {
    at: usize,
    action: Action,
    target: Process,
    inference: usize,
}

impl<'a> Tree<'a> {
    pub fn new(ccs: &'a Ccs, room: usize) -> Self {
        Tree { ccs, derivation: Derivation::new("transitions"), room }
    }

    pub fn transition(&mut self, transition: &Transition) -> Result<usize, Spent> {
        let mut sides = Vec::new();
        for prefix in transition.prefixes() {
            let (action, rest) = transition.prefix(&self.ccs.store.borrow(), prefix);
            let axiom = self.infer("prefix", transition, prefix, action, rest, &[])?;
            sides.push(self.descend(transition, axiom, transition.meeting())?);
        }
        let Some(meeting) = transition.meeting() else { return Ok(sides[0].inference) };
        let both = self.ccs.store.borrow_mut().make(Form::Par(sides[0].target, sides[1].target))?;
        let sync = self.infer("sync", transition, meeting, Action::Tau, both, &sides)?;
        Ok(self.descend(transition, sync, None)?.inference)
    }

    /// Applies the rule of each operator around a premise, stopping short of `until`.
    fn descend(
        &mut self,
        transition: &Transition,
        mut premise: Derived,
        until: Option<usize>,
    ) -> Result<Derived, Spent> {
        while let Some(at) = transition.place(premise.at).parent.filter(|&at| Some(at) != until) {
            let mut store = self.ccs.store.borrow_mut();
            let (rule, action) = match (store.form(transition.place(at).process), is_left(at, premise.at)) {
                (Form::Sum(..), true) => ("sum-left", premise.action),
                (Form::Sum(..), false) => ("sum-right", premise.action),
                (Form::Par(..), true) => ("par-left", premise.action),
                (Form::Par(..), false) => ("par-right", premise.action),
                (Form::New(..), _) => ("new", premise.action),
                (Form::Relabel(_, relabelling), _) => ("relabel", store.relabel(premise.action, relabelling)),
                _ => ("def", premise.action),
            };
            let target = transition.around(&mut store, at, premise.at, premise.target)?;
            drop(store);
            premise = self.infer(rule, transition, at, action, target, &[premise])?;
        }
        Ok(premise)
    }

    fn infer(
        &mut self,
        rule: &'static str,
        transition: &Transition,
        at: usize,
        action: Action,
        target: Process,
        premises: &[Derived],
    ) -> Result<Derived, Spent> {
        let store = self.ccs.store.borrow();
        let ends = [transition.place(at).process, target];
        let premises = premises.iter().map(|premise| premise.inference).collect();
        let inference = self.add(rule, premises, |out| store.print_transition(ends, action, false, out))?;
        Ok(Derived { at, action, target, inference })
    }

    fn add(
        &mut self,
        rule: &'static str,
        premises: Vec<usize>,
        judgement: impl FnOnce(&mut Writer),
    ) -> Result<usize, Spent> {
        let conclusion = self.ccs.source.print_within(self.room, judgement);
        self.room = self.room.saturating_sub(conclusion.text.len());
        self.derivation.add(Inference::new(rule, conclusion, premises))
    }
}

impl MultiStep<Ccs> for Tree<'_> {
    fn one(&mut self, _: &Term, step: &Step<Transition>, _: &Term) -> Result<usize, Spent> {
        self.transition(&step.site)
    }

    fn many(
        &mut self,
        rule: &'static str,
        [from, to]: [&Term; 2],
        steps: &[Step<Transition>],
        premises: Vec<usize>,
    ) -> Result<usize, Spent> {
        let store = self.ccs.store.borrow();
        self.add(rule, premises, |out| {
            store.print(from.process, out);
            if steps.is_empty() {
                out.symbol(" –·→", " -.->");
            } else {
                store.print_arrow(steps.iter().map(|step| step.site.action()), false, out);
            }
            out.push("* ");
            store.print(to.process, out);
        })
    }
}
