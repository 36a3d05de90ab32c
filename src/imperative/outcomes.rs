//! `compare` by `outcomes`: whether two programs can end in the same states, can both get stuck, and can
//! both run for ever. Each set of outcomes is read off a reduction graph.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::print::preamble;
use super::{Runner, quoted_state};
use crate::answer::{Answer, Status};
use crate::engine::{Explored, Highlights, Properties, Property, System};
use crate::formula::State;
use crate::language::View;
use crate::shape::{Action, Block, Marked, NodeKind, Role, Table};
use crate::source::{Source, choices};
use crate::words::counted;

choices! {
    pub enum Relation {
        Outcomes = "outcomes" "Same outcomes",
        Alpha = "alpha" "Same syntax",
    }
}

/// The most outcomes in the table, the bytes of each, and the most buttons that replay one.
const ROWS: usize = 40;
const CELL: usize = 300;
const BUTTONS: usize = 4;

const ORDINALS: [&str; 2] = ["first", "second"];

#[derive(Clone, PartialEq, Eq, Hash)]
enum Possibility {
    Ends(Rc<State>),
    Stuck,
    Diverges,
}

impl Possibility {
    /// As the field `witness` names it.
    fn name(&self, source: &Source) -> String {
        match self {
            Possibility::Ends(state) => source.print(|out| state.print(out)).text,
            Possibility::Stuck => "stuck".into(),
            Possibility::Diverges => "diverges".into(),
        }
    }

    /// What a program "can" do.
    fn phrase(&self, source: &Source) -> String {
        match self {
            Possibility::Ends(state) if state.is_empty() => "end in the empty state".into(),
            Possibility::Ends(state) => format!("end with {}", quoted_state(source, state)),
            Possibility::Stuck => "get stuck".into(),
            Possibility::Diverges => "run for ever".into(),
        }
    }

    fn cell(&self, source: &Source) -> Marked {
        match self {
            Possibility::Ends(state) => source.print_within(CELL, |out| state.print(out)),
            Possibility::Stuck => Marked::words("gets stuck"),
            Possibility::Diverges => Marked::words("runs for ever"),
        }
    }
}

/// All that a program can come to.
pub struct Possibilities<'a> {
    runner: &'a Runner,
    graph: Explored<Runner>,
    /// Each with a node that shows it.
    found: Vec<(Possibility, usize)>,
    all: FxHashSet<Possibility>,
}

impl<'a> Possibilities<'a> {
    pub fn new(runner: &'a Runner) -> Self {
        let graph = Explored::new(runner, runner.source.max_nodes());
        let of_kind =
            |wanted| graph.finals().filter(|&node| graph.nodes[node].1 == wanted).collect::<Vec<_>>();
        let ends = of_kind(NodeKind::Final).into_iter();
        let ends = ends.map(|node| (Possibility::Ends(graph.nodes[node].0.state.clone()), node));
        let stuck = of_kind(NodeKind::Stuck).first().map(|&node| (Possibility::Stuck, node));
        let cycle = Properties::new(&graph).witness(Property::Terminating, 0);
        let endless = cycle.into_iter().flatten().map(|node| (Possibility::Diverges, node));
        let found: Vec<_> = ends.chain(stuck).chain(endless).collect();
        let all = found.iter().map(|(possibility, _)| possibility.clone()).collect();
        Possibilities { runner, graph, found, all }
    }

    /// A button that takes the steps of a shortest run to a node.
    fn replay(&self, label: String, mut node: usize) -> Option<Action> {
        let (arrivals, mut path) = (self.graph.arrivals(0), Vec::new());
        while let Some((before, index)) = arrivals[node] {
            path.push(index);
            node = before;
        }
        path.reverse();
        (node == 0).then(|| Action::new(label, View::Steps).path(path))
    }

    /// What stands beside one run, to say that there are others.
    pub fn overview(&self) -> Vec<Block> {
        let nodes = self.graph.nodes.len();
        let mut graph = Action::new("See every run", View::Graph);
        let mut note =
            format!("This is one run of several, which reach more than {}.", counted(nodes, "configuration"));
        if self.graph.complete {
            graph = graph.option("max-nodes", nodes.to_string());
            note = format!("This is one run of several. {}.", self.runner.summary(&self.graph));
        }
        let stuck = self.found.iter().find(|(possibility, _)| *possibility == Possibility::Stuck);
        let stuck = stuck.and_then(|(_, node)| self.replay("Replay a run that gets stuck".into(), *node));
        [Block::note(note), Block::Action(graph)].into_iter().chain(stuck.map(Block::Action)).collect()
    }

    /// The program as a snippet of its own.
    fn snippet(&self) -> String {
        let Runner { source, definitions, start, .. } = self.runner;
        let printed = source.print(|out| {
            preamble(out, source.language.name, definitions);
            self.runner.print(start, &Highlights::default(), out);
        });
        printed.text
    }
}

pub fn compare(runners: [&Runner; 2]) -> Answer {
    let (source, sides) = (&runners[0].source, runners.map(Possibilities::new));
    if let Some(side) = sides.iter().position(|side| !side.graph.complete) {
        let (graph, ordinal) = (&sides[side].graph, ORDINALS[side]);
        let advice = if graph.can_grow { " A larger `#max-nodes` looks further." } else { "" };
        return Answer::new(Status::Unknown).verdict(format!(
            "The graph of the {ordinal} program was cut off at {}, so its outcomes are not all known.{advice}",
            counted(graph.nodes.len(), "node")
        ));
    }
    let tagged = (0..2)
        .flat_map(|side| sides[side].found.iter().map(move |(possibility, node)| (side, possibility, *node)));
    let (common, lone): (Vec<_>, Vec<_>) =
        tagged.partition(|(side, possibility, _)| sides[1 - side].all.contains(possibility));
    let answer = match lone.first() {
        None => Answer::new(Status::Equivalent)
            .verdict("From this state the two programs have the same outcomes."),
        Some((side, possibility, _)) => Answer::new(Status::Different)
            .with("witness", possibility.name(source))
            .verdict(format!("Only the {} program can {}.", ORDINALS[*side], possibility.phrase(source))),
    };
    let listed: Vec<_> = lone.iter().chain(common.iter().filter(|(side, ..)| *side == 0)).collect();
    let rows = listed.iter().take(ROWS).map(|(_, possibility, _)| {
        let marks = sides.iter().map(|side| match side.all.contains(possibility) {
            true => Marked::words("yes"),
            false => Marked::words("no").inside(Role::Fault),
        });
        [possibility.cell(source)].into_iter().chain(marks).collect()
    });
    let columns = ["Outcome", "First", "Second"].map(String::from).to_vec();
    let unlisted = listed.len().saturating_sub(ROWS);
    let buttons = lone.iter().take(BUTTONS).filter_map(|&(side, possibility, node)| {
        let label = format!("See the {} {}", ORDINALS[side], possibility.phrase(source));
        let action = sides[side].replay(label, node)?;
        // Every other view runs the first program of a snippet.
        Some(Block::Action(if side == 0 { action } else { action.source(sides[side].snippet()) }))
    });
    answer
        .show(Block::Table(Table { label: "Outcomes".into(), columns, rows: rows.collect() }))
        .show_all(Block::unlisted(unlisted, "outcome"))
        .show_all(buttons)
}
