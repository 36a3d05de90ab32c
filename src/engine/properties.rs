//! The properties of an abstract reduction system (Stump 9.1), decided on a finite graph.
//!
//! Every path ends up in a *sink*: a strongly connected component with no way out. Two nodes can meet
//! exactly when they reach a common sink, so all the kinds of confluence are questions about sets of sinks.

use dashu_int::UBig;
use fixedbitset::FixedBitSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::unionfind::UnionFind;

use super::{Explored, System};
use crate::answer::Record;
use crate::shape::{Marked, Table};
use crate::source::{Choices, choices};

choices! {
    pub enum Property {
        Confluent = "confluent" "Confluent",
        Terminating = "terminating" "Terminating",
        Diamond = "diamond" "Diamond",
        RelaxedDiamond = "relaxedDiamond" "Relaxed diamond",
        LocallyConfluent = "locallyConfluent" "Locally confluent",
        SemiConfluent = "semiConfluent" "Semi-confluent",
        ChurchRosser = "churchRosser" "Church–Rosser",
        Normalising = "normalising" "Normalising",
        UniqueNormalForms = "uniqueNormalForms" "Unique normal forms",
    }
}

/// The nodes, besides `x` itself, that show why `x` lacks a property.
pub type Witness = Vec<usize>;

/// Up to this many nodes, questions about two of them are answered from a table. A dense graph asks many.
const TABULATED: usize = 4_096;

/// For each node, the nodes that it steps to, and those that it meets in exactly one step each.
fn tabulate(next: &[Vec<usize>]) -> Vec<(FixedBitSet, FixedBitSet)> {
    let empty = FixedBitSet::with_capacity(next.len());
    let mut before = vec![empty.clone(); next.len()];
    for (from, targets) in next.iter().enumerate() {
        targets.iter().for_each(|&to| before[to].insert(from));
    }
    let row = |targets: &Vec<usize>| {
        let mut meets = empty.clone();
        targets.iter().for_each(|&to| meets.union_with(&before[to]));
        (targets.iter().copied().collect(), meets)
    };
    next.iter().map(row).collect()
}

pub struct Properties {
    complete: bool,
    branches: bool,
    finals: usize,
    /// Sorted, with no repeats.
    next: Vec<Vec<usize>>,
    /// Empty if the graph is too large or is truncated.
    table: Vec<(FixedBitSet, FixedBitSet)>,
    /// One node of each sink.
    sinks: Vec<usize>,
    /// The sinks that each node reaches.
    reaches: Vec<FixedBitSet>,
    /// The sinks that are normal forms.
    normal: FixedBitSet,
    /// For each node, a node on a cycle that it reaches.
    cycle: Vec<Option<usize>>,
    /// Nodes joined by steps in either direction have the same number.
    family: Vec<usize>,
    /// The sinks in each family.
    family_sinks: Vec<Vec<usize>>,
    /// The maximal runs from the first node.
    runs: UBig,
}

impl Properties {
    pub fn new<S: System>(graph: &Explored<S>) -> Self {
        let size = graph.nodes.len();
        let mut arrows = DiGraph::<(), ()>::new();
        let ids: Vec<_> = (0..size).map(|_| arrows.add_node(())).collect();
        let mut families = UnionFind::new(size);
        let mut next = graph.successors.clone();
        for (from, targets) in next.iter_mut().enumerate() {
            targets.sort_unstable();
            targets.dedup();
            for &to in targets.iter() {
                arrows.add_edge(ids[from], ids[to], ());
                families.union(from, to);
            }
        }
        let mut found = Properties {
            complete: graph.complete,
            branches: graph.branches,
            finals: graph.finals().count(),
            table: if graph.complete && size <= TABULATED { tabulate(&next) } else { Vec::new() },
            next,
            sinks: Vec::new(),
            reaches: vec![FixedBitSet::new(); size],
            normal: FixedBitSet::with_capacity(size),
            cycle: vec![None; size],
            family: families.into_labeling(),
            family_sinks: vec![Vec::new(); size],
            runs: UBig::ZERO,
        };
        let mut runs = vec![UBig::ZERO; size];
        // Components come after all that they reach.
        for component in kosaraju_scc(&arrows) {
            let members: Vec<usize> = component.iter().map(|id| id.index()).collect();
            found.add_component(&members);
            let onward = &graph.successors[members[0]];
            runs[members[0]] = onward.iter().map(|&to| &runs[to]).sum::<UBig>().max(UBig::ONE);
        }
        found.runs = runs.swap_remove(0);
        found
    }

    fn add_component(&mut self, members: &[usize]) {
        let first = members.iter().copied().min().unwrap_or_default();
        let mut cycle = (members.len() > 1 || self.next[first].contains(&first)).then_some(first);
        let mut reaches = FixedBitSet::new();
        for &to in members.iter().flat_map(|&member| &self.next[member]) {
            cycle = cycle.or(self.cycle[to]);
            // A truncated graph has a false sink at every cut, and its sinks are never asked for.
            if self.complete {
                reaches.union_with(&self.reaches[to]);
            }
        }
        if self.complete && reaches.is_clear() {
            let sink = self.sinks.len();
            reaches.grow_and_insert(sink);
            self.normal.set(sink, self.next[first].is_empty());
            self.family_sinks[self.family[first]].push(sink);
            self.sinks.push(first);
        }
        for &member in members {
            self.reaches[member] = reaches.clone();
            self.cycle[member] = cycle;
        }
    }

    /// Why `x` lacks the property, if it does. The graph must be complete.
    pub fn witness(&self, property: Property, x: usize) -> Option<Witness> {
        let steps = |y: usize, z: usize| match self.table.get(y) {
            Some((targets, _)) => targets[z],
            None => self.next[y].binary_search(&z).is_ok(),
        };
        let meet_in_one = |y: usize, z: usize| match self.table.get(y) {
            Some((_, meets)) => meets[z],
            None => self.next[y].iter().any(|&w| steps(z, w)),
        };
        let two = |sinks: &mut dyn Iterator<Item = usize>| {
            Some(vec![self.sinks[sinks.next()?], self.sinks[sinks.next()?]])
        };
        match property {
            Property::Diamond => self.peak(x, meet_in_one),
            Property::RelaxedDiamond => {
                self.peak(x, |y, z| y == z || steps(y, z) || steps(z, y) || meet_in_one(y, z))
            }
            Property::LocallyConfluent if self.reaches[x].count_ones(..) == 1 => None,
            Property::LocallyConfluent => self.peak(x, |y, z| !self.reaches[y].is_disjoint(&self.reaches[z])),
            Property::SemiConfluent => self.next[x].iter().find_map(|&y| {
                self.reaches[x].difference(&self.reaches[y]).next().map(|sink| vec![y, self.sinks[sink]])
            }),
            Property::Confluent => two(&mut self.reaches[x].ones()),
            Property::ChurchRosser => {
                let missed = self.family_sinks[self.family[x]].iter().find(|&&sink| !self.reaches[x][sink]);
                missed.map(|&sink| vec![self.sinks[sink]])
            }
            Property::Normalising => self.reaches[x].is_disjoint(&self.normal).then(Vec::new),
            Property::Terminating => self.cycle[x].map(|node| vec![node]),
            Property::UniqueNormalForms => two(&mut self.reaches[x].intersection(&self.normal)),
        }
    }

    /// Successors of `x` that do not meet: two different ones if possible, as that is the clearer picture.
    fn peak(&self, x: usize, meet: impl Fn(usize, usize) -> bool) -> Option<Witness> {
        let next = &self.next[x];
        let pairs = next.iter().enumerate().flat_map(|(at, &y)| next[at + 1..].iter().map(move |&z| (y, z)));
        pairs.chain(next.iter().map(|&y| (y, y))).find(|&(y, z)| !meet(y, z)).map(|(y, z)| vec![y, z])
    }

    /// The first node that lacks the property, and why.
    pub fn failure(&self, property: Property) -> Option<(usize, Witness)> {
        (0..self.next.len()).find_map(|x| Some((x, self.witness(property, x)?)))
    }

    /// Whether no node has two different successors, if that is known.
    pub fn deterministic(&self) -> Option<bool> {
        (self.branches || self.complete).then_some(!self.branches)
    }

    /// The number of maximal runs from the first node, if they are all known and all end.
    pub fn runs(&self) -> Option<&UBig> {
        (self.complete && self.cycle.iter().all(Option::is_none)).then_some(&self.runs)
    }

    /// The fields of `explore`, which list nodes in the given order. Node 0 is the root.
    pub fn fields(&self, terms: &[String], order: &[usize]) -> Record {
        let cyclic = self.cycle.iter().any(Option::is_some);
        let (mut lacking, mut everywhere, mut at_root) = (Record::new(), Record::new(), Record::new());
        for &property in Property::ALL.iter().filter(|_| self.complete) {
            let nodes: Vec<usize> =
                order.iter().copied().filter(|&x| self.witness(property, x).is_some()).collect();
            let key = property.choice().value;
            everywhere = everywhere.with(key, nodes.is_empty());
            at_root = at_root.with(key, !nodes.contains(&0));
            lacking = lacking.with(key, nodes.iter().map(|&x| &terms[x]).collect::<Vec<_>>());
        }
        let confluent = match self.complete {
            true => Some(self.failure(Property::Confluent).is_none()),
            false => (self.finals > 1).then_some(false),
        };
        Record::new()
            .with("cyclic", cyclic)
            .with("confluent", confluent)
            .with("pathCount", self.runs().map(UBig::to_string))
            .with("properties", self.complete.then_some(everywhere))
            .with("root", self.complete.then_some(at_root))
            .with("lacking", self.complete.then_some(lacking))
    }

    pub fn table(&self) -> Option<Table> {
        let row = |&property: &Property| {
            let failure = self.failure(property).map(|(x, _)| format!("fails at node {x}"));
            vec![Marked::words(property.choice().label), Marked::words(failure.as_deref().unwrap_or("holds"))]
        };
        let rows = || Property::ALL.iter().map(row).collect();
        self.complete.then(|| Table { label: "Properties".into(), columns: Vec::new(), rows: rows() })
    }
}
