//! The reduction graph, built breadth first. Terms that are equal up to bound names are one node.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::system::show;
use super::{Budget, Halt, Highlights, Spent, Step, System};
use crate::limits;
use crate::shape::{Edge, Graph, Marked, Node, NodeKind};
use crate::words::counted;

/// Bytes of a term that a drawn node can show when asked.
pub const NODE_TEXT: usize = 1_200;

pub struct Explored<S: System> {
    /// The roots come first.
    pub nodes: Vec<(S::Term, NodeKind)>,
    /// Distinct in source, name and target.
    pub edges: Vec<(usize, Step<S::Site>, usize)>,
    /// The target of every step of each node, repeats included.
    pub successors: Vec<Vec<usize>>,
    pub complete: bool,
    /// Some node steps to two different terms, whether or not there was room for them.
    pub branches: bool,
    /// It was cut off by `most` nodes, so asking for more would show more.
    pub can_grow: bool,
    index: FxHashMap<S::Term, usize>,
    most: usize,
}

impl<S: System> Explored<S> {
    pub fn new(system: &S, most_nodes: u64) -> Self {
        let most = most_nodes.clamp(1, limits::NODES);
        let mut graph = Explored {
            nodes: Vec::new(),
            edges: Vec::new(),
            successors: Vec::new(),
            complete: true,
            branches: false,
            can_grow: false,
            index: FxHashMap::default(),
            most: most as usize,
        };
        for root in system.roots() {
            graph.complete &= graph.add(root).is_some();
        }
        // Every node is kept, so the work allowed also bounds the memory.
        let mut work = system.source().budget(limits::WORK / 2);
        let mut next = 0;
        while next < graph.nodes.len() {
            graph.nodes[next].1 = graph.expand(system, next, &mut work).unwrap_or(NodeKind::Cut);
            graph.complete &= graph.nodes[next].1 != NodeKind::Cut;
            next += 1;
        }
        graph
    }

    /// The node of a term, if it has one.
    pub fn find(&self, term: &S::Term) -> Option<usize> {
        self.index.get(term).copied()
    }

    /// The node of a term, made if there is room.
    fn add(&mut self, term: S::Term) -> Option<usize> {
        if let Some(node) = self.find(&term) {
            return Some(node);
        }
        if self.nodes.len() == self.most {
            self.can_grow = (self.most as u64) < limits::NODES;
            return None;
        }
        self.index.insert(term.clone(), self.nodes.len());
        self.nodes.push((term, NodeKind::Cut));
        self.successors.push(Vec::new());
        Some(self.nodes.len() - 1)
    }

    fn expand(&mut self, system: &S, from: usize, work: &mut Budget) -> Result<NodeKind, Spent> {
        work.spend(1)?;
        let term = self.nodes[from].0.clone();
        let steps = system.steps(&term, work)?;
        let mut kind = kind_of(system, &term, &steps);
        let mut drawn = FxHashSet::default();
        let mut first = None;
        for step in &steps {
            if self.edges.len() >= limits::EDGES {
                return Err(Spent::Size("the graph"));
            }
            let target = system.take(&term, step, work)?;
            if steps.len() > 1 && !self.branches {
                self.branches = *first.get_or_insert_with(|| target.clone()) != target;
            }
            let Some(to) = self.add(target) else {
                kind = NodeKind::Cut;
                continue;
            };
            self.successors[from].push(to);
            if drawn.insert((step.name(), to)) {
                self.edges.push((from, step.clone(), to));
            }
        }
        Ok(kind)
    }

    /// The nodes with no step, stuck ones included.
    pub fn finals(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&node| self.nodes[node].1.is_final())
    }

    /// For each node that `start` reaches, the node before it on a shortest path, and the index of the step.
    pub fn arrivals(&self, start: usize) -> Vec<Option<(usize, usize)>> {
        let mut arrivals = vec![None; self.nodes.len()];
        let mut queue = VecDeque::from([start]);
        while let Some(from) = queue.pop_front() {
            // Where steps were left out, the rest have lost their indices.
            let known = self.successors[from].iter().filter(|_| self.nodes[from].1 != NodeKind::Cut);
            for (index, &to) in known.enumerate() {
                if to != start && arrivals[to].is_none() {
                    arrivals[to] = Some((from, index));
                    queue.push_back(to);
                }
            }
        }
        arrivals
    }

    pub fn summary(&self) -> String {
        let count = |wanted| self.nodes.iter().filter(|(_, kind)| *kind == wanted).count();
        let mut parts = vec![
            counted(self.nodes.len(), "node"),
            counted(self.edges.len(), "edge"),
            counted(count(NodeKind::Final), S::FINAL),
        ];
        if count(NodeKind::Stuck) > 0 {
            parts.push(format!("{} stuck", count(NodeKind::Stuck)));
        }
        parts.join(", ")
    }

    pub fn draw(&self, system: &S, folded: bool) -> Graph {
        self.draw_with(
            system,
            self.nodes.iter().map(|(term, kind)| node(system, term, *kind, folded)).collect(),
        )
    }

    /// The same for a terminal, where every term has been printed already.
    pub(super) fn draw_printed(&self, system: &S, terms: &[String]) -> Graph {
        let drawn = |((term, kind), text): (&(S::Term, NodeKind), &String)| {
            let label = system.source().print_within(NODE_TEXT, |out| out.push(text));
            labelled(system, term, *kind, label)
        };
        self.draw_with(system, self.nodes.iter().zip(terms).map(drawn).collect())
    }

    fn draw_with(&self, system: &S, mut nodes: Vec<Node>) -> Graph {
        if let Some(start) = self.find(&system.start()) {
            nodes[start].caption.get_or_insert("start");
        }
        let edges = self.edges.iter().map(|(from, step, to)| edge(system, *from, step, *to)).collect();
        Graph { nodes, edges, ..Graph::default() }
    }
}

pub fn kind_of<S: System>(system: &S, term: &S::Term, steps: &[Step<S::Site>]) -> NodeKind {
    match steps {
        _ if !system.lists_every_step(term) => NodeKind::Cut,
        [] if matches!(system.halt(term), Halt::Stuck(_)) => NodeKind::Stuck,
        [] => NodeKind::Final,
        _ => NodeKind::Plain,
    }
}

pub fn node<S: System>(system: &S, term: &S::Term, kind: NodeKind, folded: bool) -> Node {
    labelled(
        system,
        term,
        kind,
        show(system, term, &Highlights { folded, ..Highlights::default() }, NODE_TEXT),
    )
}

fn labelled<S: System>(system: &S, term: &S::Term, kind: NodeKind, mut label: Marked) -> Node {
    if let Some(aside) = system.node_aside(term) {
        label = system.source().print(|out| {
            out.append(&label);
            out.push(", ");
            out.append(&aside);
        });
    }
    let caption = match kind {
        NodeKind::Final => Some(S::FINAL),
        NodeKind::Stuck => Some("stuck"),
        NodeKind::Plain | NodeKind::Cut => None,
    };
    Node { kind, caption, ..Node::new(label) }
}

pub fn edge<S: System>(system: &S, from: usize, step: &Step<S::Site>, to: usize) -> Edge {
    let label = system.symbol(step).unwrap_or_else(|| step.name().to_owned());
    Edge { faint: system.is_silent(step), sort: system.sort(step), ..Edge::new(from, to, label) }
}
