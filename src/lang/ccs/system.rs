//! A process as a labelled transition system, for the engine to step, run and draw.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::derivation::Tree;
use super::syntax::{Action, Form, Store, Term};
use super::transition::{Transition, transitions};
use crate::answer::{Record, Status};
use crate::engine::{Budget, Explored, Halt, Highlights, Schedule, Spent, Step, System};
use crate::language::Verb;
use crate::limits;
use crate::shape::{Block, Derivation, Lane, Marked, Role, Writer};
use crate::source::{Diagnostic, Source, choices};

choices! {
    pub enum Strategy {
        First = "first" "First step",
        Last = "last" "Last step",
        TauFirst = "tau-first" "Silent steps first",
        Random = "random" "Random step",
    }
}

/// Steps that get a button, and bytes of a process on a button or in a table.
const BUTTONS: usize = 24;
pub const BRIEF: usize = 300;
/// A larger transition system is not drawn beside a verdict.
pub const DRAWN: usize = 80;

#[derive(Clone)]
pub struct Ccs {
    pub source: Source,
    /// Stepping adds processes to it, and never changes one.
    pub store: Rc<RefCell<Store>>,
    pub start: Term,
    pub warnings: Vec<Diagnostic>,
}

impl Ccs {
    pub fn explored(&self) -> Explored<Ccs> {
        Explored::new(self, self.source.max_nodes())
    }

    pub fn printed(&self, term: Term, bytes: usize) -> Marked {
        self.source.print_within(bytes, |out| self.store.borrow().print(term.process, out))
    }

    /// Actions in a row, as people see them.
    pub fn printed_actions(&self, actions: impl IntoIterator<Item = Action>) -> Marked {
        self.source.print(|out| {
            for (index, action) in actions.into_iter().enumerate() {
                out.push(if index == 0 { "" } else { " " });
                self.store.borrow().print_action(action, out);
            }
        })
    }

    fn derivation(&self, step: &Step<Transition>) -> Option<Derivation> {
        // Every step of a process may be derived at once, so each has a share of the room.
        let mut tree = Tree::new(self, limits::OUTPUT / step.site.among.div_ceil(4));
        tree.transition(&step.site).ok().map(|_| tree.derivation)
    }

    /// The actions of the prefixes that take part in a step, as they are written.
    fn participants(&self, step: &Step<Transition>) -> Vec<String> {
        let action = |prefix| step.site.prefix(&self.store.borrow(), prefix).0;
        step.site.prefixes().map(|prefix| self.printed_actions([action(prefix)]).text).collect()
    }

    fn has_prefix(&self, term: Term) -> bool {
        let store = self.store.borrow();
        let (mut pending, mut seen) = (vec![term.process], FxHashSet::default());
        while let Some(process) = pending.pop() {
            match store.form(process) {
                _ if !seen.insert(process) => {}
                Form::Prefix(..) => return true,
                Form::Identifier(name) => pending.push(store.body(name)),
                form => pending.extend(form.parts()),
            }
        }
        false
    }
}

impl System for Ccs {
    type Term = Term;
    type Site = Transition;

    const FUEL: u64 = 1_000;
    const FINAL: &'static str = "finished state";
    const LABELLED: bool = true;

    fn source(&self) -> &Source {
        &self.source
    }

    fn start(&self) -> Term {
        self.start
    }

    fn steps(&self, term: &Term, work: &mut Budget) -> Result<Vec<Step<Transition>>, Spent> {
        let store = self.store.borrow();
        let found = transitions(&store, term.process, work)?;
        let step = |site: Transition| {
            let rule = if site.meeting().is_some() { "sync" } else { "prefix" };
            let label = store.label(site.action());
            work.spend(label.len() as u64 / 16)?;
            Ok(Step { rule, label: Some(label), site })
        };
        found.into_iter().map(step).collect()
    }

    fn take(&self, _: &Term, step: &Step<Transition>, work: &mut Budget) -> Result<Term, Spent> {
        let mut store = self.store.borrow_mut();
        let target = step.site.target(&mut store, work)?;
        store.term(target, work)
    }

    fn halt(&self, term: &Term) -> Halt {
        if self.has_prefix(*term) {
            Halt::Stuck(
                "This is a deadlock: actions are left, but each is restricted and has no partner.".into(),
            )
        } else {
            Halt::Done("The process has finished: no action is left in it.".into())
        }
    }

    fn print(&self, term: &Term, highlights: &Highlights<Self>, out: &mut Writer) {
        // A prefix's own step comes before its synchronisations, so in reverse it is the innermost mark.
        let offered =
            highlights.offered.iter().enumerate().rev().map(|(index, step)| (step, Role::Redex(index)));
        let mut marks = Vec::new();
        for (step, role) in highlights.next.map(|step| (step, Role::Next)).into_iter().chain(offered) {
            marks.extend(step.site.prefixes().map(|prefix| (step.site.place(prefix).leaf, role)));
        }
        marks.sort_by_key(|&(leaf, _)| leaf);
        marks.dedup();
        self.store.borrow().print_marked(term.process, &marks, out);
    }

    fn choose(
        &self,
        term: &Term,
        taken: usize,
        work: &mut Budget,
    ) -> Result<Option<Step<Transition>>, Spent> {
        let mut steps = self.steps(term, work)?;
        if self.source.choice::<Strategy>("strategy") == Strategy::TauFirst
            && let Some(silent) = steps.iter().position(|step| self.is_silent(step))
        {
            return Ok(Some(steps.swap_remove(silent)));
        }
        Ok(Schedule::new(&self.source).pick(steps, taken))
    }

    fn repeats_diverge(&self) -> bool {
        Schedule::new(&self.source).repeats_diverge()
    }

    fn term_fields(&self, _: &Term, _: Status) -> Record {
        Record::new().with("warnings", &self.warnings)
    }

    fn step_fields(&self, verb: Verb, _: &Term, step: &Step<Transition>, _: &Term) -> Record {
        match verb {
            Verb::Step => Record::new().with("derivation", self.derivation(step).map(|tree| tree.nested())),
            _ => Record::new(),
        }
    }

    fn symbol(&self, step: &Step<Transition>) -> Option<String> {
        Some(self.printed_actions([step.site.action()]).text)
    }

    fn is_silent(&self, step: &Step<Transition>) -> bool {
        step.site.action() == Action::Tau
    }

    fn detail(&self, _: &Term, step: &Step<Transition>) -> Option<Marked> {
        step.site.meeting().map(|_| self.participants(step).join(" | ").into())
    }

    fn explain(&self, _: &Term, step: &Step<Transition>) -> String {
        let seen = self.printed_actions([step.site.action()]).text;
        match &self.participants(step)[..] {
            [one, other] => {
                format!("The prefixes `{one}` and `{other}` synchronise, and all that shows is `{seen}`.")
            }
            [own] if *own != seen => {
                format!("The prefix `{own}` acts, and relabelling turns it into `{seen}`.")
            }
            _ if self.is_silent(step) => "The process takes a silent step.".into(),
            _ => format!("The process does `{seen}` with its environment."),
        }
    }

    fn stage(&self, term: &Term, offered: &[Step<Transition>]) -> Vec<Block> {
        let mut work = self.source.work_for(0);
        let lane = |(index, step): (usize, &Step<Transition>)| {
            let text = self.printed(self.take(term, step, &mut work).ok()?, BRIEF);
            let status = match &self.participants(step)[..] {
                [one, other] => format!("`{one}` meets `{other}`"),
                _ => String::new(),
            };
            Some(Lane { title: format!("`{}`", self.symbol(step)?), text, status, step: Some(index) })
        };
        let lanes: Vec<Lane> = offered.iter().enumerate().take(BUTTONS).filter_map(lane).collect();
        let label = match offered.len() {
            0 => return Vec::new(),
            all if all > lanes.len() => format!("The first {} of {all} actions", lanes.len()),
            _ => "Actions".into(),
        };
        vec![Block::Lanes { label, lanes }]
    }

    fn closer_look(&self, _: &Term, step: Option<&Step<Transition>>) -> Vec<Block> {
        step.and_then(|step| self.derivation(step)).map(Block::Derivation).into_iter().collect()
    }
}
