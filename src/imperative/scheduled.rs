//! The verbs of a language in which a configuration may have several steps, and a strategy picks one.

use super::outcomes::{self, Possibilities, Relation};
use super::repeats::{self, Deterministic, Stop};
use super::{
    Configuration, Dialect, EVALUATE_FUEL, Outcome, Runner, beginning, derived, ending, listed,
    small_step_tree, work_for,
};
use crate::answer::Answer;
use crate::engine::{self, Budget, End, Moment, Schedule, System};
use crate::formula::STATE_OPTION;
use crate::language::{Handler, Verb, View};
use crate::shape::Block;
use crate::source::{Choices, Kind, OptionSpec};

pub trait Scheduled {
    const DIALECT: &'static Dialect;

    const VIEWS: &'static [View] = &[View::Result, View::Steps, View::Graph, View::Derivation, View::Compare];

    const OPTIONS: &'static [OptionSpec] = &[
        STATE_OPTION.shown_in(Self::VIEWS),
        Schedule::STRATEGY,
        Schedule::SEED,
        OptionSpec::new("counter", "Counter", "the number of steps to derive", Kind::Count)
            .shown_in(&[View::Derivation]),
        OptionSpec::new("by", "By", "the relation to compare by", Kind::Choice(Relation::CHOICES))
            .shown_in(&[View::Compare]),
    ];

    const VERBS: &'static [(Verb, Handler)] = &[
        (Verb::Evaluate, |source| {
            Self::DIALECT.on_runner(source, |runner| Ok(evaluate(runner, Self::show_run)))
        }),
        (Verb::Typecheck, |source| Self::DIALECT.typecheck(source)),
        (Verb::Step, |source| Self::DIALECT.on_runner(source, engine::step)),
        (Verb::Trace, |source| Self::DIALECT.on_runner(source, |runner| Ok(engine::trace(runner)))),
        (Verb::Explore, |source| Self::DIALECT.on_runner(source, |runner| Ok(engine::explore(runner)))),
        (Verb::Derive, |source| Self::DIALECT.on_runner(source, |runner| Ok(derive(runner)))),
        (Verb::Compare, |source| {
            Self::DIALECT.compare(source, |[first, second]| {
                let runner = |program| Runner::new(Self::DIALECT, source, program);
                Ok(outcomes::compare([&runner(first)?, &runner(second)?]))
            })
        }),
    ];

    /// The beginning of a run, as `evaluate` shows it.
    fn show_run(runner: &Runner, run: &[Moment<Runner>]) -> Option<Block> {
        Some(listed(runner, run))
    }
}

impl Deterministic for Runner {
    type Now = Configuration;

    fn step(&self, now: &mut Configuration, taken: u64, work: &mut Budget) -> Result<(), End> {
        let step = self.choose(now, taken as usize, work).map_err(End::Spent)?;
        let step = step.ok_or_else(|| End::Halted(self.halt(now)))?;
        self.take_in_place(now, &step, work).map_err(End::Spent)
    }

    /// Equal commands take a walk to compare, and a loop comes back to its own in every round.
    fn same(&self, one: &Configuration, other: &Configuration, _: &mut usize) -> bool {
        one.state == other.state && one.command == other.command
    }
}

fn run(runner: &Runner, fuel: u64, watchful: bool) -> Outcome {
    let work = &mut work_for(&runner.source, fuel.saturating_mul(2));
    let Stop { now, end, count } = repeats::run(runner, runner.start(), fuel, watchful, work);
    Outcome { last: now, end, count }
}

fn evaluate(runner: &Runner, show_run: fn(&Runner, &[Moment<Runner>]) -> Option<Block>) -> Answer {
    let outcome = run(runner, runner.source.fuel(EVALUATE_FUEL), runner.repeats_diverge());
    let beginning = beginning(runner, &outcome);
    let unlisted = (outcome.count as usize + 1).saturating_sub(beginning.len());
    let answer = ending(runner, &outcome);
    if !beginning.iter().flat_map(|(_, step)| step).any(|step| step.site.choice.is_some()) {
        return answer;
    }
    answer
        .show_all(Possibilities::new(runner).overview())
        .show_all(show_run(runner, &beginning))
        .show_all(Block::unlisted(unlisted, "step"))
}

fn derive(runner: &Runner) -> Answer {
    let (fuel, counter) = (runner.source.fuel(Runner::FUEL), runner.source.count("counter"));
    let mut outcome = match counter {
        Some(counter) => run(runner, fuel.min(counter), false).cut_at(counter),
        None => run(runner, fuel, runner.repeats_diverge()),
    };
    let tree = small_step_tree(runner, &outcome, counter.is_some());
    derived(runner, &mut outcome, counter, tree)
}
