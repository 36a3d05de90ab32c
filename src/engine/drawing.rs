//! The Graph and Tree views: reductions as pictures, with the strategy's path marked.

use serde::Serialize;

use super::explore::{edge, kind_of, node};
use super::properties::{Properties, Property};
use super::{Budget, Explored, System};
use crate::limits;
use crate::shape::{Arrangement, Edge, Graph, Node, NodeKind};
use crate::source::Choices;

/// Unless `max-nodes` says otherwise, a graph is drawn whole if it is small, and else only its beginning.
const SMALL_GRAPH: u64 = 80;
const BEGINNING: u64 = 12;
/// The most that a page can hold.
const MOST_NODES: u64 = 4_000;

/// A tree starts with its levels open until they would pass one of these.
const FIRST_TREE_NODES: usize = 16;
const FIRST_TREE_WIDTH: usize = 4;
const FIRST_TREE_DEPTH: usize = 5;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Exploration {
    pub graph: Graph,
    pub summary: String,
    pub complete: bool,
    /// A value of `max-nodes` that would show more.
    pub grow_to: Option<usize>,
    /// The steps of the strategy that are in the picture.
    pub path_length: usize,
    /// How the start reaches each node: the node before, and the index of the step from it.
    pub arrivals: Vec<Option<(usize, usize)>>,
    /// Empty unless the graph is complete.
    pub properties: Vec<Finding>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Finding {
    pub name: &'static str,
    pub holds: bool,
    /// The definition, or the failure; `(A)`, `(B)` and `(C)` are the nodes in `pins`.
    pub text: &'static str,
    pub pins: Vec<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Unfolding {
    pub graph: Graph,
    /// The path from the root to each node.
    pub paths: Vec<Vec<usize>>,
}

pub fn exploration<S: System>(system: &S, folded: bool) -> Exploration {
    let given = system.source().count("max-nodes");
    let mut most = given.unwrap_or(SMALL_GRAPH).min(MOST_NODES);
    let mut explored = Explored::new(system, most);
    if given.is_none() && explored.can_grow {
        most = BEGINNING;
        explored = Explored::new(system, most);
    }
    let mut graph = explored.draw(system, folded);
    let path_length = mark_strategy(system, &explored, &mut graph);
    let properties = Properties::new(&explored);
    let findings = Property::ALL.iter().map(|&property| finding(&properties, property));
    Exploration {
        graph,
        summary: system.summary(&explored),
        complete: explored.complete,
        grow_to: (explored.can_grow && most < MOST_NODES).then(|| (most.max(1) * 3).min(MOST_NODES) as usize),
        path_length,
        arrivals: explored.find(&system.start()).map(|start| explored.arrivals(start)).unwrap_or_default(),
        properties: if explored.complete {
            findings.chain(determinism(&explored)).collect()
        } else {
            Vec::new()
        },
    }
}

/// Follows the strategy while it stays in the graph and finds new edges. Gives the steps taken.
fn mark_strategy<S: System>(system: &S, explored: &Explored<S>, graph: &mut Graph) -> usize {
    let mut work = system.source().budget(limits::WORK);
    let mut term = system.start();
    let mut taken = 0;
    while let Some(from) = explored.find(&term) {
        graph.nodes[from].on_path = true;
        let Ok(Some(step)) = system.choose(&term, taken, &mut work) else { break };
        let Ok(next) = system.follow(&term, &step, &mut work) else { break };
        let wanted = (from, step.name(), explored.find(&next));
        let found =
            explored.edges.iter().position(|(from, step, to)| (*from, step.name(), Some(*to)) == wanted);
        match found {
            Some(edge) if !graph.edges[edge].on_path => graph.edges[edge].on_path = true,
            // A step that shares work skips several edges, and may still land in the graph.
            None if wanted.2.is_some_and(|to| !graph.nodes[to].on_path) => {}
            _ => break,
        }
        term = next;
        taken += 1;
    }
    taken
}

fn finding(properties: &Properties, property: Property) -> Finding {
    use Property::*;
    let name = property.choice().label;
    let Some((x, witness)) = properties.failure(property) else {
        let text = match property {
            Confluent => "Any two paths from one node can be continued until they meet.",
            Terminating => "No path goes on for ever.",
            Diamond => "Any two steps from one node meet again after exactly one more step each.",
            RelaxedDiamond => "Any two steps from one node meet again after at most one more step each.",
            LocallyConfluent => "Any two steps from one node can be continued until they meet.",
            SemiConfluent => "Any step and any path from one node can be continued until they meet.",
            ChurchRosser => "Any two nodes joined by steps, taken in either direction, reach a common node.",
            Normalising => "Every node reaches a node with no step.",
            UniqueNormalForms => "No node reaches two different nodes with no step.",
        };
        return Finding { name, holds: true, text, pins: Vec::new() };
    };
    let text = match (property, &witness[..]) {
        (Diamond, [y, z]) if y == z => "(A) steps to (B), which has no step with which to close a diamond.",
        (Diamond, _) => "(A) steps to (B) and to (C), and they cannot meet in exactly one step each.",
        (RelaxedDiamond, _) => "(A) steps to (B) and to (C), and they cannot meet in at most one step each.",
        (LocallyConfluent, _) => "(A) steps to (B) and to (C), and they never meet.",
        (SemiConfluent, _) => "(A) steps to (B) and also reaches (C), and those two never meet.",
        (Confluent, _) => "(A) reaches both (B) and (C), and they never meet.",
        (ChurchRosser, _) => "(A) and (B) are joined by steps taken in either direction, but never meet.",
        (Normalising, _) => "From (A), no path ever ends.",
        (Terminating, [y]) if *y == x => "(A) lies on a cycle.",
        (Terminating, _) => "(A) reaches (B), which lies on a cycle.",
        (UniqueNormalForms, _) => "(A) reaches both (B) and (C), and neither has a step.",
    };
    let mut pins = [vec![x], witness].concat();
    pins.truncate(["(A)", "(B)", "(C)"].iter().filter(|pin| text.contains(**pin)).count());
    Finding { name, holds: false, text, pins }
}

/// Where steps have labels, the word means something else, so nothing is said.
fn determinism<S: System>(explored: &Explored<S>) -> Option<Finding> {
    let fork = explored.successors.iter().enumerate().find_map(|(x, next)| {
        let y = *next.first()?;
        Some(vec![x, y, *next.iter().find(|&&z| z != y)?])
    });
    let text = if fork.is_some() {
        "(A) can step to (B) or to (C)."
    } else {
        "No node has two different successors."
    };
    let finding =
        Finding { name: "Deterministic", holds: fork.is_none(), text, pins: fork.unwrap_or_default() };
    (!S::LABELLED).then_some(finding)
}

pub fn unfolding<S: System>(system: &S, toggled: &[Vec<usize>], folded: bool) -> Unfolding {
    let open_depth = first_depth(system, &mut system.source().budget(limits::WORK));
    let mut work = system.source().budget(limits::WORK);
    let mut graph = Graph { arrangement: Arrangement::Tree, ..Graph::default() };
    let mut found = vec![(system.start(), Vec::new(), true)];
    while let Some((term, path, on_path)) = found.get(graph.nodes.len()).cloned() {
        let from = graph.nodes.len();
        let steps = system.steps(&term, &mut work);
        let mut kind = steps.as_ref().map_or(NodeKind::Cut, |steps| kind_of(system, &term, steps));
        let is_open = (path.len() < open_depth) != toggled.contains(&path);
        let chosen = system.choose(&term, path.len(), &mut work).ok().flatten().filter(|_| on_path);
        for (index, step) in steps.unwrap_or_default().iter().enumerate() {
            let has_room = is_open && (found.len() as u64) < MOST_NODES;
            let Some(next) = has_room.then(|| system.take(&term, step, &mut work).ok()).flatten() else {
                kind = NodeKind::Cut;
                break;
            };
            let on_path = Some(step) == chosen.as_ref();
            graph.edges.push(Edge { on_path, ..edge(system, from, step, found.len()) });
            found.push((next, [&path[..], &[index]].concat(), on_path));
        }
        graph.nodes.push(Node { on_path, ..node(system, &term, kind, folded) });
    }
    graph.nodes[0].caption.get_or_insert("start");
    Unfolding { graph, paths: found.into_iter().map(|(_, path, _)| path).collect() }
}

/// How many levels of the tree start open: at least one, and more while the picture stays small.
fn first_depth<S: System>(system: &S, work: &mut Budget) -> usize {
    let (mut level, mut nodes) = (vec![system.start()], 1);
    for depth in 0..FIRST_TREE_DEPTH {
        let mut below = Vec::new();
        for term in &level {
            let steps = system.steps(term, work).unwrap_or_default();
            let few = steps.iter().take(FIRST_TREE_WIDTH + 1);
            below.extend(few.filter_map(|step| system.take(term, step, work).ok()));
        }
        nodes += below.len();
        if nodes > FIRST_TREE_NODES || below.len() > FIRST_TREE_WIDTH {
            return depth.max(1);
        }
        level = below;
    }
    FIRST_TREE_DEPTH
}
