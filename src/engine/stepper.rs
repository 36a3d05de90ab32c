//! The Steps view: a window on a run, with every step that the current term offers.

use serde::{Deserialize, Serialize};

use super::system::{show, show_folded};
use super::{Highlights, Moment, Run, Step, System, step_from};
use crate::answer::Status;
use crate::limits;
use crate::shape::{Arrival, Block, Marked, Row, Sort, Tone};

/// Rows shown on each side of the current one.
const MARGIN: usize = 12;
/// Steps of a run in a figure.
const LISTED: usize = 200;
/// Bytes of the current term, and of each other row.
const CURRENT_TEXT: usize = 6_000;
const ROW_TEXT: usize = 400;
/// A last term of more bytes than this is shown with its definitions folded.
const BRIEF: usize = 60;

/// Which part of which run to show.
#[derive(Clone, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Window {
    /// The steps that the user picked. The strategy takes the rest.
    pub path: Vec<usize>,
    /// How many steps precede the current term.
    pub at: usize,
    /// The offered step to explain, if not the one that the run takes.
    pub focus: Option<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Stepper {
    pub rows: Vec<Row>,
    pub at: usize,
    pub count: usize,
    /// How many steps the current term offers, and which of them the run takes.
    pub offered: usize,
    pub taken: Option<usize>,
    /// The kind of each offered step.
    pub sorts: Vec<Option<Sort>>,
    pub focus: Option<Focus>,
    /// Shown under the current term.
    pub stage: Vec<Block>,
    /// A closer look at the current term and step.
    pub blocks: Vec<Block>,
    pub ending: Ending,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Focus {
    pub index: Option<usize>,
    pub explanation: String,
    /// Where this step leads.
    pub row: Option<Row>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Ending {
    pub count: usize,
    pub tone: Tone,
    pub title: String,
    pub sentence: String,
    pub term: Marked,
    pub aside: Option<Marked>,
    pub value: Option<String>,
}

/// Whether the program looks different with its definitions folded.
pub fn has_names<S: System>(system: &S) -> bool {
    let start = system.start();
    show_folded(system, &start, CURRENT_TEXT).text
        != show(system, &start, &Highlights::default(), CURRENT_TEXT).text
}

pub fn ending<S: System>(system: &S, run: &Run<S>) -> Ending {
    let status = run.end.status();
    let written_out = show(system, &run.last, &Highlights::default(), ROW_TEXT);
    Ending {
        count: run.count(),
        tone: status.tone(),
        title: status.title(),
        sentence: run.end.sentence(),
        term: if written_out.text.len() <= BRIEF {
            written_out
        } else {
            show_folded(system, &run.last, ROW_TEXT)
        },
        aside: system.aside(&run.last),
        value: (status == Status::Done).then(|| system.value(&run.last)).flatten(),
    }
}

pub fn row<S: System>(
    system: &S,
    number: usize,
    term: &S::Term,
    highlights: &Highlights<S>,
    bytes: usize,
) -> Row {
    let arrival = highlights.came_from.map(|(before, step)| Arrival {
        rule: system.rule_in_run(before, step),
        symbol: system.symbol(step),
        detail: system.detail(before, step),
        silent: system.is_silent(step),
        sort: system.sort(step),
    });
    Row { number, term: show(system, term, highlights, bytes), aside: system.aside(term), arrival }
}

/// `printed` holds the rows round the last window on this run. After a step, nearly all serve again.
pub fn stepper<S: System>(
    system: &S,
    run: &Run<S>,
    ending: Ending,
    window: &Window,
    folded: bool,
    printed: &mut Vec<Row>,
) -> Stepper {
    let at = window.at.min(run.count());
    let first = at.saturating_sub(MARGIN);
    // One more at the front, for the step that leads into the first row.
    let lead = first.saturating_sub(1);
    let moments: Vec<_> = run.replay(system, lead).take(at + MARGIN + 1 - lead).collect();
    let (term, next) = &moments[at - lead];
    let mut work = system.source().budget(limits::WORK);
    let offered = system.steps(term, &mut work).unwrap_or_default();
    let taken = offered.iter().position(|step| Some(step) == next.as_ref());

    let row_at = |number: usize| {
        let known = printed.iter().find(|row| row.number == number && number != at).cloned();
        known.unwrap_or_else(|| {
            row_among(system, &moments, number, lead, folded, (number == at).then_some(&offered))
        })
    };
    let rows: Vec<Row> = (first..lead + moments.len()).map(row_at).collect();
    *printed = rows.iter().filter(|row| row.number != at).cloned().collect();

    let index = window.focus.filter(|&index| index < offered.len()).or(taken);
    let focused = index.map(|index| &offered[index]).or(next.as_ref());
    let focus = focused.map(|step: &Step<S::Site>| {
        let highlights = Highlights { folded, came_from: Some((term, step)), ..Highlights::default() };
        let result = system.follow(term, step, &mut work).ok();
        let row = result.map(|result| row(system, at + 1, &result, &highlights, ROW_TEXT));
        Focus { index, explanation: system.explain(term, step), row }
    });

    let mut blocks = system.closer_look(term, focused);
    blocks.extend(system.history(first, &moments[first - lead..=at - lead]).map(Block::Table));
    Stepper {
        rows,
        at,
        count: run.count(),
        offered: offered.len(),
        taken,
        sorts: offered.iter().map(|step| system.sort(step)).collect(),
        focus,
        stage: system.stage(term, &offered),
        blocks,
        ending,
    }
}

pub fn listing<S: System>(system: &S, run: &Run<S>, ending: Ending, folded: bool) -> Vec<Block> {
    let moments: Vec<_> = run.replay(system, 0).take(LISTED + 1).collect();
    let rows = (0..moments.len()).map(|number| row_among(system, &moments, number, 0, folded, None));
    let reading = ending.value.map(|value| format!(" It reads as `{value}`.")).unwrap_or_default();
    let verdict = Block::Verdict { tone: ending.tone, title: ending.title, text: ending.sentence + &reading };
    let unlisted = Block::unlisted(run.count().saturating_sub(LISTED), "step");
    [Block::Sequence { rows: rows.collect() }].into_iter().chain(unlisted).chain([verdict]).collect()
}

/// The row of this number, among moments that start at `first`. Only the current row is offered steps.
fn row_among<S: System>(
    system: &S,
    moments: &[Moment<S>],
    number: usize,
    first: usize,
    folded: bool,
    offered: Option<&[Step<S::Site>]>,
) -> Row {
    let (term, next) = &moments[number - first];
    let before = number.checked_sub(1).map(|before| &moments[before - first]);
    let came_from = step_from(before);
    let highlights =
        Highlights { folded, offered: offered.unwrap_or_default(), next: next.as_ref(), came_from };
    row(system, number, term, &highlights, if offered.is_some() { CURRENT_TEXT } else { ROW_TEXT })
}

/// The first `count` steps of a run as a path, or as many as can be written as one.
pub fn trail<S: System>(system: &S, run: &Run<S>, count: usize) -> Vec<usize> {
    let mut work = system.source().work_for(count as u64);
    let indices = run.replay(system, 0).take(count).map_while(|(term, taken)| {
        system.steps(&term, &mut work).ok()?.iter().position(|step| Some(step) == taken.as_ref())
    });
    indices.collect()
}
