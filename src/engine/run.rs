//! Follows the strategy to its end. A run keeps one term in every few, and replays steps for the rest.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Budget, Halt, Spent, Step, System};
use crate::answer::Status;
use crate::source::{Error, Result, Source};

const KEEP_EVERY: usize = 32;

/// No fuel buys a longer run than this, since a run remembers something of every step.
const LONGEST: u64 = 20_000_000;

/// How a run ended.
#[derive(Clone)]
pub enum End {
    Halted(Halt),
    /// It came back to a term: the one after this many steps, if that is known.
    Repeats(Option<usize>),
    Spent(Spent),
}

impl End {
    pub fn status(&self) -> Status {
        match self {
            End::Halted(Halt::Done(_)) => Status::Done,
            End::Halted(Halt::Stuck(_)) => Status::Stuck,
            End::Halted(Halt::Diverges(_)) | End::Repeats(_) => Status::Diverges,
            End::Spent(_) => Status::OutOfFuel,
        }
    }

    pub fn sentence(&self) -> String {
        match self {
            End::Halted(Halt::Done(why) | Halt::Stuck(why) | Halt::Diverges(why)) => why.clone(),
            End::Repeats(Some(0)) => "The run is back at its start, so it never ends.".into(),
            End::Repeats(Some(step)) => {
                format!("The run is back where it was at step {step}, so it never ends.")
            }
            End::Repeats(None) => "The run comes back to where it has been, so it never ends.".into(),
            End::Spent(Spent::Fuel) => "The run has not ended yet. A larger `#fuel` lets it go on.".into(),
            End::Spent(spent) => format!("The run was stopped, because {spent}."),
        }
    }
}

pub struct Run<S: System> {
    /// The steps that the user picked, before the strategy took over.
    pub path: Vec<usize>,
    pub rules: Vec<&'static str>,
    pub last: S::Term,
    pub end: End,
    kept: Vec<S::Term>,
}

/// A term of a run, with the step taken from it.
pub type Moment<S> = (<S as System>::Term, Option<Step<<S as System>::Site>>);

/// Hears of each step as it is taken, between the terms before and after it.
type Watcher<'a, S> =
    &'a mut dyn FnMut(&<S as System>::Term, &Step<<S as System>::Site>, &<S as System>::Term);

/// The term before another in a run, with the step between them.
pub fn step_from<Term, Step>(before: Option<&(Term, Option<Step>)>) -> Option<(&Term, &Step)> {
    before.and_then(|(term, step)| Some((term, step.as_ref()?)))
}

impl<S: System> Run<S> {
    /// Follows the strategy from the start.
    pub fn new(system: &S) -> Self {
        Run::after(system, &[])
    }

    /// The same, watched.
    pub(super) fn watched(system: &S, watcher: Watcher<S>) -> Self {
        let fuel = system.source().fuel(S::FUEL);
        Run::follow(system, &[], fuel, system.source().work_for(fuel.min(LONGEST)), watcher)
    }

    /// Takes as much of `path` as exists, and follows the strategy from there.
    pub fn after(system: &S, path: &[usize]) -> Self {
        Run::within(system, path, system.source().fuel(S::FUEL))
    }

    /// The same, for at most `fuel` steps.
    pub fn within(system: &S, path: &[usize], fuel: u64) -> Self {
        Run::spending(system, path, fuel, system.source().work_for(fuel.min(LONGEST)))
    }

    /// The same, with a budget of work that the caller sets.
    pub fn spending(system: &S, path: &[usize], fuel: u64, work: Budget) -> Self {
        Run::follow(system, path, fuel, work, &mut |_, _, _| {})
    }

    fn follow(system: &S, path: &[usize], fuel: u64, work: Budget, watcher: Watcher<S>) -> Self {
        let start = system.start();
        let (rules, kept) = (Vec::new(), vec![start.clone()]);
        let mut run = Run { path: path.to_vec(), rules, last: start, end: End::Spent(Spent::Fuel), kept };
        run.end = run.finish(system, fuel.min(LONGEST), work, watcher).unwrap_or_else(End::Spent);
        run.path.truncate(run.count());
        run
    }

    pub fn count(&self) -> usize {
        self.rules.len()
    }

    fn finish(
        &mut self,
        system: &S,
        fuel: u64,
        mut work: Budget,
        watcher: Watcher<S>,
    ) -> std::result::Result<End, Spent> {
        let mut seen: FxHashMap<u64, usize> = FxHashMap::default();
        loop {
            let count = self.count();
            if count < self.path.len() && self.path[count] >= system.steps(&self.last, &mut work)?.len() {
                self.path.truncate(count);
            }
            // Only a repeat under the strategy alone shows divergence.
            if count >= self.path.len()
                && system.repeats_diverge()
                && let Some(earlier) = seen.insert(FxBuildHasher.hash_one(&self.last), count)
                && self.replay(system, earlier).next().is_some_and(|(term, _)| term == self.last)
            {
                return Ok(End::Repeats(Some(earlier)));
            }
            let Some(step) = self.next_step(system, &self.last, count, &mut work)? else {
                return Ok(End::Halted(system.halt(&self.last)));
            };
            if count as u64 >= fuel {
                return Err(Spent::Fuel);
            }
            let next = system.follow(&self.last, &step, &mut work)?;
            self.rules.push(system.rule_in_run(&self.last, &step));
            watcher(&self.last, &step, &next);
            self.last = next;
            if self.count().is_multiple_of(KEEP_EVERY) {
                self.kept.push(self.last.clone());
            }
        }
    }

    fn next_step(
        &self,
        system: &S,
        term: &S::Term,
        taken: usize,
        work: &mut Budget,
    ) -> std::result::Result<Option<Step<S::Site>>, Spent> {
        match self.path.get(taken) {
            Some(&index) => Ok(system.steps(term, work)?.into_iter().nth(index)),
            None => system.choose(term, taken, work),
        }
    }

    /// The run from the term after `from` steps. The last term comes with no step.
    pub fn replay(&self, system: &S, from: usize) -> impl Iterator<Item = Moment<S>> {
        let from = from.min(self.count());
        let mut work = system.source().budget(u64::MAX);
        let mut upcoming = Some(self.kept[from / KEEP_EVERY].clone());
        let moments = (from - from % KEEP_EVERY..=self.count()).map_while(move |taken| {
            let term = upcoming.take()?;
            if taken == self.count() {
                return Some((term, None));
            }
            let step = self.next_step(system, &term, taken, &mut work).ok()??;
            upcoming = system.follow(&term, &step, &mut work).ok();
            Some((term, Some(step)))
        });
        moments.skip(from % KEEP_EVERY)
    }
}

/// The option `path`.
pub fn given_path(source: &Source) -> Result<Vec<usize>> {
    let indices = source.option("path").unwrap_or_default().split([',', ' ']).filter(|part| !part.is_empty());
    let read = |index: &str| {
        index.parse().map_err(|_| {
            Error::new(source.option_span("path"), format!("`{index}` is not the index of a step"))
                .help("a path is a list of numbers counted from 0, such as `0,2,1`")
        })
    };
    indices.map(read).collect()
}
