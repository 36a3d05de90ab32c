//! Threads for people: side by side in one configuration, a column each along a run, and all their
//! interleavings in a line.
//!
//! A finished thread vanishes, and those to its right move up. So a thread is named by where its commands
//! were written, which no step changes.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::engine::{Explored, Moment, Properties, Step, System};
use crate::imperative::{
    Command, Configuration, Inline, Kind, Runner, Site, active, threads, variables_over_time,
};
use crate::shape::{Block, Lane, Marked, NodeKind, Role, Table};
use crate::words::counted;

/// The most threads side by side, and the bytes of a lane and of a cell.
const WIDEST: usize = 12;
const LANE: usize = 400;
const CELL: usize = 160;

/// The number of the thread that each command is written in. What is outside every `∥` has 0.
struct Owners(FxHashMap<*const Kind, usize>);

impl Owners {
    fn new(runner: &Runner) -> Self {
        let (mut owners, mut count) = (FxHashMap::default(), 0);
        // An operand of `∥` has no number yet.
        let mut pending: Vec<_> = runner.start.command.iter().map(|whole| (whole, Some(0))).collect();
        while let Some((command, owner)) = pending.pop() {
            if let Kind::Parallel(left, right) = command.kind() {
                pending.extend([(right, None), (left, None)]);
                continue;
            }
            count += usize::from(owner.is_none());
            let owner = owner.unwrap_or(count);
            owners.insert(command.identity(), owner);
            pending.extend(command.kind().children().rev().map(|child| (child, Some(owner))));
        }
        Owners(owners)
    }

    fn of(&self, thread: &Command) -> usize {
        self.0.get(&active(thread).identity()).copied().unwrap_or_default()
    }

    fn is_sequential(&self) -> bool {
        self.0.values().all(|&owner| owner == 0)
    }
}

fn title(owner: usize) -> String {
    if owner == 0 { "Main".into() } else { format!("Thread {owner}") }
}

pub fn lanes(runner: &Runner, term: &Configuration, offered: &[Step<Site>]) -> Vec<Block> {
    let (owners, source) = (Owners::new(runner), &runner.source);
    let Some(command) = term.command.as_ref().filter(|_| !owners.is_sequential()) else { return Vec::new() };
    let lanes = threads(command).zip(runner.obstacles(term)).enumerate().take(WIDEST).map(
        |(index, (thread, obstacle))| {
            let step = offered.iter().position(|step| step.site.spot.thread == index);
            let awaited = obstacle.and_then(|obstacle| runner.awaited(&obstacle));
            let status = match step {
                Some(step) => runner.explain(term, &offered[step]),
                None => awaited.map(|awaited| format!("Waits for {awaited}.")).unwrap_or_default(),
            };
            let text = source.print_within(LANE, |out| Inline::default().print(out, thread));
            Lane { title: title(owners.of(thread)), text, status, step }
        },
    );
    let hidden = command.width().saturating_sub(WIDEST);
    let note = (hidden > 0).then(|| Block::note(format!("{} not shown.", counted(hidden, "more thread"))));
    let state = Block::text("Shared state", source.print_within(LANE, |out| term.state.print(out)));
    [Block::Lanes { label: "Threads".into(), lanes: lanes.collect() }, state]
        .into_iter()
        .chain(note)
        .collect()
}

/// Each step of a run in the column of the thread that took it, beside the state that it left.
pub fn interleaving(runner: &Runner, first: usize, run: &[Moment<Runner>]) -> Option<Table> {
    let (owners, source) = (Owners::new(runner), &runner.source);
    if owners.is_sequential() {
        return variables_over_time(runner, first, run);
    }
    let moves = run.windows(2).filter_map(|pair| {
        let [(before, Some(step)), (after, _)] = pair else { return None };
        Some((threads(before.command.as_ref()?).nth(step.site.spot.thread)?, &step.site.axiom, before, after))
    });
    let mut shown: BTreeSet<usize> = owners.0.values().copied().filter(|&owner| owner > 0).collect();
    if shown.len() > WIDEST {
        shown.clear();
    }
    shown.extend(moves.clone().map(|(thread, ..)| owners.of(thread)));

    let row = |number: usize,
               mover: Option<(usize, Marked)>,
               before: &Configuration,
               after: &Configuration| {
        let cells = shown.iter().map(|owner| match &mover {
            Some((moved, did)) if moved == owner => did.clone(),
            _ => Marked::default(),
        });
        let state = source.print_within(CELL, |out| after.print_state(out, Some(&before.state)));
        [Marked::from(number.to_string()).inside(Role::Dim)].into_iter().chain(cells).chain([state]).collect()
    };
    let (start, _) = run.first()?;
    let later = (first + 1..).zip(moves).map(|(number, (thread, axiom, before, after))| {
        let command = active(thread);
        let test = axiom.side(source).filter(|_| !matches!(command.kind(), Kind::Await(..)));
        let did =
            test.unwrap_or_else(|| source.print_within(CELL, |out| Inline::default().print(out, command)));
        row(number, Some((owners.of(thread), did)), before, after)
    });
    let rows = [row(first, None, start, start)].into_iter().chain(later).collect();
    let columns = ["Step".into()].into_iter().chain(shown.iter().copied().map(title)).chain(["State".into()]);
    Some(Table { label: "Interleaving".into(), columns: columns.collect(), rows })
}

pub fn summary(graph: &Explored<Runner>) -> String {
    let count = |wanted| graph.nodes.iter().filter(|(_, kind)| *kind == wanted).count();
    let runs = match Properties::new(graph).runs().map(ToString::to_string) {
        _ if !graph.complete => format!("In the first {}", counted(graph.nodes.len(), "configuration")),
        None => "Some interleavings never end".into(),
        Some(runs) if runs == "1" => "1 interleaving".into(),
        Some(runs) => format!("{runs} interleavings"),
    };
    let deadlocks = match count(NodeKind::Stuck) {
        0 => "no deadlock".into(),
        stuck => counted(stuck, "deadlock"),
    };
    format!("{runs}: {}, {deadlocks}", counted(count(NodeKind::Final), "final state"))
}
