//! The verb `trace`. Steps are printed as they are taken, since taking them again would double the time.

use super::system::show_folded;
use super::verbs::{LINE, ended, plain, step_entry};
use super::{Run, Step, System};
use crate::answer::{Answer, Record};
use crate::language::Verb;
use crate::limits;
use crate::shape::{Arrival, Block, Row};

/// Past so many bytes nobody reads closely, so a row is only the first bytes of its term, with nothing folded.
const LONG_TRACE: usize = 4_000_000;
const LATE_LINE: usize = 160;

pub fn trace<S: System>(system: &S) -> Answer {
    let (run, listing) = traced(system);
    listing.answer(system, &run)
}

/// The strategy's run, and its steps as far as the limit on output.
pub fn traced<S: System>(system: &S) -> (Run<S>, Listing) {
    let start = system.start();
    let first = Row {
        number: 0,
        term: show_folded(system, &start, LINE),
        aside: system.aside(&start),
        arrival: None,
    };
    let mut listing = Listing { steps: Vec::new(), rows: vec![first], bytes: 0 };
    let run = Run::watched(system, &mut |before, step, after| listing.add(system, before, step, after));
    (run, listing)
}

pub struct Listing {
    steps: Vec<Record>,
    rows: Vec<Row>,
    bytes: usize,
}

impl Listing {
    fn add<S: System>(&mut self, system: &S, before: &S::Term, step: &Step<S::Site>, after: &S::Term) {
        if self.bytes > limits::OUTPUT {
            return;
        }
        let text = plain(system, after).text;
        let entry = step_entry(system, Verb::Trace, before, step, after, &text);
        self.bytes += entry.bytes();
        if self.bytes > limits::OUTPUT {
            return;
        }
        let term = if self.bytes < LONG_TRACE {
            show_folded(system, after, LINE)
        } else {
            system.source().print_within(LATE_LINE, |out| out.push(&text))
        };
        let arrival = Some(Arrival { rule: system.rule_in_run(before, step), ..Arrival::default() });
        self.steps.push(entry);
        self.rows.push(Row { number: self.steps.len(), term, aside: system.aside(after), arrival });
    }

    /// Its `count` and `rules` are always whole.
    pub fn answer<S: System>(self, system: &S, run: &Run<S>) -> Answer {
        let left_out = run.count() - self.steps.len();
        let mut answer = ended(system, &run.last, &run.end)
            .with("count", run.count())
            .with("rules", &run.rules)
            .with("steps", self.steps)
            .with("stepsLeftOut", left_out)
            .show(Block::text("Steps", run.count().to_string()));
        let unlisted = Block::unlisted(left_out, "step");
        answer.blocks.splice(0..0, [Block::Sequence { rows: self.rows }].into_iter().chain(unlisted));
        answer
    }
}
