//! A program that is ready to run, as the engine sees it.

use std::rc::Rc;

use super::axiom::DETAIL;
use super::small_step::{Offer, advance_thread, offer, spine_work};
use super::{
    Abbreviations, Axiom, Command, Configuration, Dialect, Inline, Obstacle, Program, Spot, active, finished,
    quoted, threads, unbound,
};
use crate::answer::{Record, Status};
use crate::engine::{Budget, Explored, Halt, Highlights, Moment, Schedule, Spent, Step, System};
use crate::formula::Definitions;
use crate::language::Verb;
use crate::limits;
use crate::prover::evaluator;
use crate::shape::{Block, Marked, Role, Table, Writer};
use crate::source::{Result, Source};

/// The work of a step that is offered and not taken.
const OFFERING: u64 = 24;

#[derive(Clone)]
pub struct Runner {
    pub source: Source,
    pub definitions: Rc<Definitions>,
    pub start: Configuration,
    pub(super) dialect: &'static Dialect,
    pub abbreviations: Abbreviations,
    schedule: Schedule,
}

#[derive(Clone, PartialEq)]
pub struct Site {
    pub spot: Spot,
    pub axiom: Axiom,
    /// Its index among the steps on offer, and their number, if there are several.
    pub choice: Option<(usize, usize)>,
}

impl Runner {
    pub fn new(dialect: &'static Dialect, source: &Source, program: &Program) -> Result<Self> {
        let state = Rc::new(program.state.clone().with_option(source)?);
        let (erased, schedule) = (program.erased(), Schedule::new(source));
        Ok(Runner {
            source: source.clone(),
            definitions: Rc::new(program.definitions.clone()),
            abbreviations: Abbreviations::new(source, &erased),
            start: Configuration { command: program.command.is_some().then_some(erased), state },
            dialect,
            schedule,
        })
    }

    /// The same program from another start.
    pub(super) fn starting_at(&self, start: Configuration) -> Self {
        Runner { start, ..self.clone() }
    }

    fn offer(&self, thread: &Command, term: &Configuration, work: &mut Budget) -> Offer {
        work.spend(spine_work(thread, 0) / 4).map_err(Obstacle::Spent)?;
        offer(evaluator(&self.definitions), active(thread), &term.state, work)
    }

    pub(super) fn take_in_place(
        &self,
        now: &mut Configuration,
        step: &Step<Site>,
        work: &mut Budget,
    ) -> Spending<()> {
        let Site { spot, axiom, .. } = &step.site;
        let rebuilding = now.command.as_ref().map_or(0, |command| spine_work(command, spot.thread));
        work.spend(rebuilding + now.state.weight() as u64 / 2)?;
        advance_thread(now, spot.thread, axiom);
        Ok(())
    }

    /// For each thread, why it cannot move, if it cannot.
    pub fn obstacles(&self, term: &Configuration) -> Vec<Option<Obstacle>> {
        let work = &mut self.source.budget(limits::WORK);
        term.command.iter().flat_map(threads).map(|thread| self.offer(thread, term, work).err()).collect()
    }

    /// What a blocked thread needs: "`x = 1`", "a value for `y`".
    pub fn awaited(&self, obstacle: &Obstacle) -> Option<String> {
        match obstacle {
            Obstacle::Awaits(guard) => Some(quoted(&self.source, guard)),
            Obstacle::Unbound(name) => Some(format!("a value for `{name}`")),
            Obstacle::Aborts | Obstacle::NoTrueGuard | Obstacle::Spent(_) => None,
        }
    }

    fn deadlock(&self, obstacles: &[Obstacle]) -> Halt {
        let awaited: Vec<_> =
            obstacles.iter().take(3).filter_map(|obstacle| self.awaited(obstacle)).collect();
        let who = if obstacles.len() == 1 { "The only one left" } else { "One" };
        let awaited = awaited.join(", another for ");
        let hint = obstacles.iter().find_map(|obstacle| match obstacle {
            Obstacle::Unbound(name) => Some(format!(" A line `#state {name}=0` gives it one.")),
            _ => None,
        });
        Halt::Stuck(format!(
            "Deadlock: no thread can move. {who} waits for {awaited}.{}",
            hint.unwrap_or_default()
        ))
    }
}

type Spending<T> = std::result::Result<T, Spent>;

impl System for Runner {
    type Term = Configuration;
    type Site = Site;

    const FINAL: &'static str = "final state";

    fn source(&self) -> &Source {
        &self.source
    }

    fn start(&self) -> Configuration {
        self.start.clone()
    }

    fn steps(&self, term: &Configuration, work: &mut Budget) -> Spending<Vec<Step<Site>>> {
        let (mut steps, mut held) = (Vec::new(), 0);
        for (thread, command) in term.command.iter().flat_map(threads).enumerate() {
            match self.offer(command, term, work) {
                Ok(axioms) => {
                    for (guard, axiom) in axioms {
                        held += axiom.words();
                        steps.push(Step::new(
                            axiom.rule(),
                            Site { spot: Spot { thread, guard }, axiom, choice: None },
                        ));
                    }
                }
                Err(Obstacle::Spent(spent)) => return Err(spent),
                Err(_) => {}
            }
            if held > limits::PENDING_WORDS {
                return Err(Spent::Size("the list of steps"));
            }
        }
        let count = steps.len();
        for (index, step) in steps.iter_mut().enumerate() {
            step.site.choice = (count > 1).then_some((index, count));
        }
        Ok(steps)
    }

    fn take(&self, term: &Configuration, step: &Step<Site>, work: &mut Budget) -> Spending<Configuration> {
        let mut next = term.clone();
        self.take_in_place(&mut next, step, work).map(|()| next)
    }

    fn halt(&self, term: &Configuration) -> Halt {
        let obstacles: Vec<Obstacle> = self.obstacles(term).into_iter().flatten().collect();
        match &obstacles[..] {
            [] => finished(),
            [Obstacle::Unbound(name)] => unbound(name),
            [Obstacle::Aborts] => Halt::Stuck("The run has come to `abort`, so it fails.".into()),
            [Obstacle::NoTrueGuard] => Halt::Stuck("No guard is true, so the run fails.".into()),
            blocked => self.deadlock(blocked),
        }
    }

    fn print(&self, term: &Configuration, highlights: &Highlights<Self>, out: &mut Writer) {
        let Highlights { offered, next, came_from, .. } = highlights;
        let marks = |spot: Spot, command: &Command| {
            let index = offered.binary_search_by_key(&spot, |step| step.site.spot).ok();
            // A set is not lit itself; its guards are.
            let could_move = spot.guard.is_some() || command.set().is_none();
            let idle = (could_move && !offered.is_empty()).then_some(Role::Dim);
            let next = next.filter(|step| step.site.spot == spot).map(|_| Role::Next);
            next.into_iter().chain(index.map(Role::Redex).or(idle)).collect()
        };
        let inline = Inline { marks: Some(&marks), ..Inline::default() };
        let before = came_from.map(|(before, _)| &*before.state);
        term.print(out, before, &inline);
    }

    fn choose(&self, term: &Configuration, taken: usize, work: &mut Budget) -> Spending<Option<Step<Site>>> {
        let steps = self.steps(term, work)?;
        work.spend(OFFERING * steps.len().saturating_sub(1) as u64)?;
        Ok(self.schedule.pick(steps, taken))
    }

    fn repeats_diverge(&self) -> bool {
        self.schedule.repeats_diverge()
    }

    fn term_fields(&self, term: &Configuration, status: Status) -> Record {
        term.fields(status)
    }

    fn step_fields(&self, _: Verb, term: &Configuration, step: &Step<Site>, next: &Configuration) -> Record {
        let derivation = self.step_tree(term, step, next).map(|tree| tree.finish().nested());
        Record::new().with("state", &*next.state).with("derivation", derivation)
    }

    fn value(&self, term: &Configuration) -> Option<String> {
        Some(term.state.to_string())
    }

    fn detail(&self, _: &Configuration, step: &Step<Site>) -> Option<Marked> {
        let effect = step.site.axiom.detail(&self.source);
        let Some((index, count)) = step.site.choice else { return effect };
        Some(self.source.print_within(2 * DETAIL, |out| {
            if let Some(effect) = &effect {
                out.append(effect);
                out.push(" ");
            }
            out.push_as(Role::Name, &format!("(choice {} of {count})", index + 1));
        }))
    }

    fn explain(&self, _: &Configuration, step: &Step<Site>) -> String {
        step.site.axiom.explain(&self.source)
    }

    fn stage(&self, term: &Configuration, offered: &[Step<Site>]) -> Vec<Block> {
        (self.dialect.stage)(self, term, offered)
    }

    fn closer_look(&self, term: &Configuration, step: Option<&Step<Site>>) -> Vec<Block> {
        let tree = step.and_then(|step| {
            let mut next = term.clone();
            advance_thread(&mut next, step.site.spot.thread, &step.site.axiom);
            self.step_tree(term, step, &next)
        });
        tree.map(|tree| Block::Derivation(tree.finish())).into_iter().collect()
    }

    fn history(&self, first: usize, run: &[Moment<Self>]) -> Option<Table> {
        (self.dialect.history)(self, first, run)
    }

    fn summary(&self, graph: &Explored<Self>) -> String {
        (self.dialect.summary)(graph)
    }
}
