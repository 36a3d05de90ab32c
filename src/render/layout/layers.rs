//! Places any graph in layers, by Sugiyama's method: rank the nodes, order each layer, then space it.
//! A long edge holds a narrow slot in each layer that it crosses, so it never runs through a box.

use super::{Bends, Measures, route};
use crate::shape::{Graph, Node};

const ORDERING_SWEEPS: usize = 12;
const SPACING_SWEEPS: usize = 24;
const BEND_WIDTH: f32 = 16.0;

/// How much harder the strategy's edges pull, so that its path runs nearly straight down.
const PATH_PULL: f32 = 8.0;

/// Past this many slots, long edges are drawn straight: such a picture is a haze either way.
const MOST_SLOTS: usize = 40_000;

/// A node, or a bend of an edge.
#[derive(Default)]
struct Slot {
    rank: usize,
    width: f32,
    x: f32,
    /// Neighbours in the layers above and below, each with how hard it pulls.
    above: Vec<(usize, f32)>,
    below: Vec<(usize, f32)>,
}

pub fn place(graph: &mut Graph, measures: Measures) -> Vec<Bends> {
    let ranks = ranks(graph);
    let slot =
        |(node, &rank): (&Node, &usize)| Slot { rank, width: node.width + measures.gap, ..Slot::default() };
    let mut slots: Vec<Slot> = graph.nodes.iter().zip(&ranks).map(slot).collect();
    let mut bends = Vec::new();
    for edge in &graph.edges {
        if edge.from == edge.to {
            slots[edge.from].width += 2.0 * route::loop_width(&edge.label);
        }
        bends.push(link(&mut slots, edge.from, edge.to, if edge.on_path { PATH_PULL } else { 1.0 }));
    }
    let mut layers = vec![Vec::new(); ranks.iter().max().map_or(0, |last| last + 1)];
    slots.iter().enumerate().for_each(|(index, slot)| layers[slot.rank].push(index));
    let layers = order(&mut slots, layers);
    space(&mut slots, &layers);

    let point = |slot: &Slot| (slot.x, slot.rank as f32 * measures.pitch);
    graph.nodes.iter_mut().zip(&slots).for_each(|(node, slot)| node.centre = point(slot));
    bends.iter().map(|bends| bends.iter().map(|&bend| point(&slots[bend])).collect()).collect()
}

/// The longest path to each node, leaving out the edges that close a cycle in a depth-first search.
fn ranks(graph: &Graph) -> Vec<usize> {
    let size = graph.nodes.len();
    let mut next = vec![Vec::new(); size];
    graph.edges.iter().for_each(|edge| next[edge.from].push(edge.to));
    let (mut seen, mut finished, mut stack) = (vec![false; size], Vec::new(), Vec::new());
    for root in 0..size {
        if !std::mem::replace(&mut seen[root], true) {
            stack.push((root, next[root].iter()));
        }
        while let Some((node, onward)) = stack.last_mut() {
            if let Some(&to) = onward.find(|&&to| !seen[to]) {
                seen[to] = true;
                stack.push((to, next[to].iter()));
            } else {
                finished.push(*node);
                stack.pop();
            }
        }
    }
    let (mut ranks, mut ranked) = (vec![0; size], vec![false; size]);
    for &node in finished.iter().rev() {
        ranked[node] = true;
        for &to in next[node].iter().filter(|&&to| !ranked[to]) {
            ranks[to] = ranks[to].max(ranks[node] + 1);
        }
    }
    ranks
}

/// Joins two nodes through a new slot in each layer between them. Gives those slots, starting at `from`.
fn link(slots: &mut Vec<Slot>, from: usize, to: usize, pull: f32) -> Vec<usize> {
    let (top, bottom) = if slots[from].rank < slots[to].rank { (from, to) } else { (to, from) };
    let between = slots[top].rank + 1..slots[bottom].rank;
    if from == to || (!between.is_empty() && slots.len() > MOST_SLOTS) {
        return Vec::new();
    }
    let mut bends: Vec<usize> = (slots.len()..slots.len() + between.len()).collect();
    slots.extend(between.map(|rank| Slot { rank, width: BEND_WIDTH, ..Slot::default() }));
    for pair in [&[top], &bends[..], &[bottom]].concat().windows(2) {
        // Bends pull hardest on each other, which keeps a long edge straight.
        let pull = if pair[0] != top && pair[1] != bottom { 4.0 * pull } else { pull };
        slots[pair[0]].below.push((pair[1], pull));
        slots[pair[1]].above.push((pair[0], pull));
    }
    if top != from {
        bends.reverse();
    }
    bends
}

/// Sorts each layer by the mean place of its neighbours, down and up, and keeps the best order met.
fn order(slots: &mut [Slot], mut layers: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    let number = |slots: &mut [Slot], layer: &[usize]| {
        layer.iter().enumerate().for_each(|(place, &slot)| slots[slot].x = place as f32);
    };
    layers.iter().for_each(|layer| number(slots, layer));
    let mut best = (usize::MAX, Vec::new());
    for sweep in 0..ORDERING_SWEEPS {
        let downwards = sweep % 2 == 0;
        for rank in sweep_order(layers.len(), downwards) {
            for &slot in &layers[rank] {
                let neighbours = if downwards { &slots[slot].above } else { &slots[slot].below };
                slots[slot].x = mean(slots, neighbours.iter()).map_or(slots[slot].x, |(x, _)| x);
            }
            layers[rank].sort_by(|&one, &other| slots[one].x.total_cmp(&slots[other].x));
            number(slots, &layers[rank]);
        }
        let crossings = layers.iter().map(|layer| crossings_below(slots, layer)).sum();
        if crossings < best.0 {
            best = (crossings, layers.clone());
        }
    }
    best.1
}

fn sweep_order(layers: usize, downwards: bool) -> impl Iterator<Item = usize> {
    (0..layers).map(move |rank| if downwards { rank } else { layers - 1 - rank })
}

/// The weighted mean place of some neighbours, and their total pull.
fn mean<'a>(slots: &[Slot], neighbours: impl Iterator<Item = &'a (usize, f32)>) -> Option<(f32, f32)> {
    let (sum, pull) =
        neighbours.fold((0.0, 0.0), |(sum, all), &(slot, pull)| (sum + slots[slot].x * pull, all + pull));
    (pull > 0.0).then_some((sum / pull, pull))
}

fn crossings_below(slots: &[Slot], layer: &[usize]) -> usize {
    let (mut ends, mut crossings) = (Vec::new(), 0);
    for &slot in layer {
        let own = || slots[slot].below.iter().map(|&(end, _)| slots[end].x);
        crossings += own().map(|x| ends.len() - ends.partition_point(|&end| end <= x)).sum::<usize>();
        own().for_each(|x| ends.insert(ends.partition_point(|&end| end <= x), x));
    }
    crossings
}

fn space(slots: &mut [Slot], layers: &[Vec<usize>]) {
    slots.iter_mut().for_each(|slot| slot.x = 0.0);
    for sweep in 0..SPACING_SWEEPS {
        for rank in sweep_order(layers.len(), sweep % 2 == 0) {
            space_layer(slots, &layers[rank]);
        }
    }
}

/// Moves each slot as near to its neighbours as order and widths allow (least squares): slots that would
/// overlap are pooled into a block, which moves as one.
fn space_layer(slots: &mut [Slot], layer: &[usize]) {
    struct Block {
        slots: usize,
        shift: f32,
        pull: f32,
    }
    let (mut blocks, mut packed, mut used): (Vec<Block>, _, _) = (Vec::new(), Vec::new(), 0.0);
    for slot in layer.iter().map(|&slot| &slots[slot]) {
        let centre = used + slot.width / 2.0;
        used += slot.width;
        packed.push(centre);
        let (wanted, pull) = mean(slots, slot.above.iter().chain(&slot.below)).unwrap_or((0.0, 0.1));
        let mut block = Block { slots: 1, shift: wanted - centre, pull };
        while let Some(before) = blocks.pop_if(|before| before.shift > block.shift) {
            let pull = before.pull + block.pull;
            let shift = (before.shift * before.pull + block.shift * block.pull) / pull;
            block = Block { slots: before.slots + block.slots, shift, pull };
        }
        blocks.push(block);
    }
    let shifts = blocks.iter().flat_map(|block| std::iter::repeat_n(block.shift, block.slots));
    for ((&slot, centre), shift) in layer.iter().zip(packed).zip(shifts) {
        slots[slot].x = centre + shift;
    }
}
