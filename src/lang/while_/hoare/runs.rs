//! Runs that speak against a triple: one that breaks it, and ones that reach a state where an obligation is false.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::conditions::Conditions;
use crate::answer::Status;
use crate::engine::{Budget, Spent};
use crate::formula::{Evaluator, Name, State};
use crate::imperative::{
    Claim, Command, Configuration, Obligation, Outcome, Program, SEARCH, active, advance, completed,
    small_states,
};
use crate::lang::while_::inputs::inputs;
use crate::lang::while_::machine::Machine;
use crate::lang::while_::symbolic::{Executor, Fate};
use crate::prover::{self, Verdict};
use crate::source::{Source, Span};

/// How often loops are unrolled, and the work for each such formula.
const UNROLLINGS: [usize; 2] = [1, 6];
const UNROLLED_WORK: u64 = prover::WORK / 32;
/// The obligations whose counterexamples are tried as start states.
const MOST_CANDIDATES: usize = 8;

/// A run that starts in the precondition, and ends outside the postcondition or fails to end.
pub struct Failure {
    pub start: State,
    pub run: Outcome,
}

/// The start of a run that comes to an obligation's counterexample.
pub struct Sighting {
    pub start: State,
    /// It is the run that breaks the triple.
    pub fails: bool,
}

pub struct Runs<'a> {
    source: &'a Source,
    claim: &'a Claim,
    annotated: &'a Command,
    command: Command,
    machine: Machine<'a>,
    evaluator: Evaluator<'a>,
    /// The variables that a start state needs.
    inputs: BTreeSet<Name>,
    /// Enough steps for a short run, however long the program.
    fuel: u64,
}

impl<'a> Runs<'a> {
    pub fn new(source: &'a Source, program: &'a Program, annotated: &'a Command, claim: &'a Claim) -> Self {
        let command = annotated.erased();
        let mut inputs = inputs(&command, claim.postcondition.free_variables());
        inputs.extend(claim.precondition.free_variables());
        let machine = Machine::new(Some(&command), &program.definitions);
        let fuel = SEARCH.short_run + annotated.parts().count() as u64;
        Runs {
            source,
            claim,
            annotated,
            command,
            machine,
            evaluator: prover::evaluator(&program.definitions),
            inputs,
            fuel,
        }
    }

    pub fn has_loop(&self) -> bool {
        self.command.parts().any(Command::is_loop)
    }

    /// Looks for a failing run, cheap places first.
    pub fn failure(&self, obligations: &[Obligation]) -> Option<Failure> {
        let try_start = |verdict: &Verdict| match verdict {
            Verdict::Invalid(state) => self.try_candidate(state),
            _ => None,
        };
        let invalid = obligations.iter().filter(|obligation| obligation.is_invalid()).take(MOST_CANDIDATES);
        let mut candidates = invalid.map(|obligation| &obligation.verdict);
        if let Some(failure) = self.search(SEARCH.glance).or_else(|| candidates.find_map(try_start)) {
            return Some(failure);
        }
        if !self.has_loop() {
            return match self.unrolled(0, prover::WORK) {
                Verdict::Valid => None,
                verdict => try_start(&verdict).or_else(|| self.search(SEARCH.thorough)),
            };
        }
        let unrolled =
            UNROLLINGS.into_iter().find_map(|rounds| try_start(&self.unrolled(rounds, UNROLLED_WORK)));
        unrolled.or_else(|| self.search(SEARCH.thorough))
    }

    /// Whether the claim holds of the runs in which no loop makes more than so many rounds.
    pub fn unrolled(&self, rounds: usize, units: u64) -> Verdict {
        let work = &mut self.source.budget(units);
        let mut executor = Executor::new(self.evaluator.definitions, rounds, work);
        let mut decide = || -> Result<Verdict, Spent> {
            let end = executor.run(&self.command)?;
            let mut goal =
                end.has_fate(Fate::Ends).implies(&end.apply(&self.claim.postcondition, executor.work)?);
            if self.claim.total {
                goal = goal.and(&end.has_fate(Fate::Diverges).negated());
            }
            Ok(executor.decide(&self.claim.precondition.implies(&goal)))
        };
        decide().unwrap_or_else(|spent| Verdict::Unknown(spent.to_string()))
    }

    fn search(&self, units: u64) -> Option<Failure> {
        let work = &mut self.source.budget(units);
        small_states(&self.inputs, &self.claim.precondition, self.evaluator, work, |start, work| {
            self.fails(start, self.fuel, work)
        })
    }

    fn try_candidate(&self, state: &State) -> Option<Failure> {
        let (start, work) = (completed(state, &self.inputs), &mut self.source.budget(prover::WORK));
        let allowed = self.evaluator.truth(&self.claim.precondition, &start, work) == Ok(true);
        allowed.then(|| self.fails(&start, self.fuel + SEARCH.long_run, work))?
    }

    fn fails(&self, start: &State, fuel: u64, work: &mut Budget) -> Option<Failure> {
        work.within(SEARCH.work_per_step * fuel, |work| {
            let run = if self.claim.total {
                self.machine.run(start, fuel, work)
            } else {
                self.machine.run_counted(start, fuel, work)
            };
            let fails = match run.end.status() {
                Status::Done => {
                    self.evaluator.truth(&self.claim.postcondition, &run.last.state, work) == Ok(false)
                }
                status => status == Status::Diverges,
            };
            fails.then(|| Failure { start: start.clone(), run })
        })
    }

    /// Watches the failing run, and then some small ones. Where one comes to a state that falsifies an
    /// obligation, that state becomes the obligation's counterexample.
    pub fn sightings(&self, conditions: &mut Conditions, failure: Option<&Failure>) -> Vec<Option<Sighting>> {
        let mut watch =
            Watch { open: FxHashMap::default(), seen: conditions.obligations.iter().map(|_| None).collect() };
        let mut variables = self.inputs.clone();
        variables.extend(inputs(self.annotated, BTreeSet::new()));
        for (index, site) in conditions
            .sites
            .iter()
            .enumerate()
            .filter(|(index, _)| !conditions.obligations[*index].is_valid())
        {
            watch.open.entry(site.command.as_ref().map(Command::span)).or_default().push(index);
        }
        let obligations = &mut conditions.obligations;
        if let Some(Failure { start, run }) = failure {
            let steps = run.count.saturating_mul(8) + self.fuel;
            self.watch(
                &mut watch,
                obligations,
                &completed(start, &variables),
                steps,
                &mut self.source.budget(prover::WORK),
            );
            watch.seen.iter_mut().flatten().for_each(|sighting| sighting.fails = true);
        }
        let work = &mut self.source.budget(SEARCH.glance);
        small_states(&variables, &self.claim.precondition, self.evaluator, work, |start, work| {
            self.watch(&mut watch, obligations, start, self.fuel, work);
            watch.open.values().all(Vec::is_empty).then_some(())
        });
        watch.seen
    }

    fn watch(
        &self,
        watch: &mut Watch,
        obligations: &mut [Obligation],
        start: &State,
        steps: u64,
        work: &mut Budget,
    ) {
        let mut look = |place: Option<Span>, state: &State, work: &mut Budget| {
            let Some(open) = watch.open.get_mut(&place) else { return };
            open.retain(|&index| {
                let formula = obligations[index].formula();
                let is_false = work
                    .within(SEARCH.glance / 4, |work| self.evaluator.truth(&formula, state, work))
                    == Ok(false);
                if is_false {
                    obligations[index].verdict =
                        Verdict::Invalid(completed(state, &formula.free_variables()));
                    watch.seen[index] =
                        Some(Sighting { start: completed(start, &self.inputs), fails: false });
                }
                !is_false
            });
        };
        look(None, start, work);
        let mut now = Configuration { command: Some(self.annotated.clone()), state: Rc::new(start.clone()) };
        for _ in 0..steps {
            let Some(command) = now.command.as_ref().map(active).filter(|_| work.spend(12).is_ok()) else {
                return;
            };
            look(Some(command.span()), &now.state, work);
            if advance(self.evaluator, &mut now, work).is_err() {
                return;
            }
        }
    }
}

struct Watch {
    /// The obligations still to be seen failing, at the start and at each loop and assertion.
    open: FxHashMap<Option<Span>, Vec<usize>>,
    seen: Vec<Option<Sighting>>,
}
