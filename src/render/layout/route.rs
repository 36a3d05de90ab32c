//! Draws the edges between placed nodes, as cubic Bézier curves.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Bends, Measures, text_width};
use crate::shape::{Arrangement, Edge, Graph, Node, Point};

const LABEL_FONT: f32 = 18.0;
const LOOP_REACH: f32 = 56.0;
/// Space left between an arrow and a box.
const CLEARANCE: f32 = 3.0;
/// How far apart the two arrows of a two-cycle are bowed.
const BOW: f32 = 10.0;
const PORT_SPACING: f32 = 40.0;

pub fn label_width(label: &str) -> f32 {
    text_width(label) * LABEL_FONT * 1.1
}

/// The room that a loop needs to the right of its node.
pub fn loop_width(label: &str) -> f32 {
    LOOP_REACH + label_width(label)
}

/// Makes one arrow, with all the labels, of the edges between the same two nodes.
pub fn merge_parallel_edges(edges: &mut Vec<Edge>) {
    let mut first = FxHashMap::default();
    for edge in std::mem::take(edges) {
        let at = *first.entry((edge.from, edge.to)).or_insert(edges.len());
        match edges.get_mut(at) {
            Some(merged) => {
                merged.label = format!("{}, {}", merged.label, edge.label);
                merged.on_path |= edge.on_path;
                merged.faint &= edge.faint;
            }
            None => edges.push(edge),
        }
    }
}

pub fn draw_edges(graph: &mut Graph, bends: &[Bends], measures: Measures) {
    let pairs: FxHashSet<_> = graph.edges.iter().map(|edge| (edge.from, edge.to)).collect();
    let ports = ports(graph, bends, measures);
    for ((edge, bends), ends) in graph.edges.iter_mut().zip(bends).zip(ports) {
        if edge.from == edge.to {
            draw_loop(edge, &graph.nodes[edge.from]);
        } else {
            let has_twin = bends.is_empty() && pairs.contains(&(edge.to, edge.from));
            draw_arrow(edge, ends, bends, has_twin, measures);
        }
    }
}

/// A node, and whether this is its bottom.
type Side = (usize, bool);
/// Where an edge is heading, its index, and which of its two ends this is.
type End = (f32, usize, usize);

/// Where each edge starts and ends. The edges on one side of a box are spread along it, in the order of
/// where they are going.
fn ports(graph: &Graph, bends: &[Bends], measures: Measures) -> Vec<[Point; 2]> {
    let mut sides: BTreeMap<Side, Vec<End>> = BTreeMap::new();
    for (index, edge) in graph.edges.iter().enumerate().filter(|(_, edge)| edge.from != edge.to) {
        let (from, to) = (graph.nodes[edge.from].centre, graph.nodes[edge.to].centre);
        let falls = from.1 < to.1;
        // Of two opposite arrows, the one that falls keeps to the left.
        let heading = |bend: Option<&Point>, other: Point| bend.unwrap_or(&other).0 + f32::from(!falls);
        sides.entry((edge.from, falls)).or_default().push((heading(bends[index].first(), to), index, 0));
        sides.entry((edge.to, !falls)).or_default().push((heading(bends[index].last(), from), index, 1));
    }
    let mut ports = vec![[(0.0, 0.0); 2]; graph.edges.len()];
    for ((node, is_bottom), mut ends) in sides {
        ends.sort_by(|one, other| one.0.total_cmp(&other.0));
        let Node { centre: (x, y), width, .. } = graph.nodes[node];
        let count = ends.len() as f32;
        let room = if graph.arrangement == Arrangement::Syntax { 0.0 } else { width - 16.0 };
        let spacing = (room / count).min(PORT_SPACING);
        let slack = (room - spacing * count).max(0.0) / 2.0;
        let lean = ((ends.iter().map(|end| end.0).sum::<f32>() / count - x) / 4.0).clamp(-slack, slack);
        let height = (measures.height / 2.0 + CLEARANCE) * if is_bottom { 1.0 } else { -1.0 };
        for (place, (_, edge, end)) in ends.into_iter().enumerate() {
            ports[edge][end] = (x + lean + (place as f32 - (count - 1.0) / 2.0) * spacing, y + height);
        }
    }
    ports
}

fn draw_loop(edge: &mut Edge, node: &Node) {
    let (x, y) = (node.centre.0 + node.width / 2.0 + CLEARANCE, node.centre.1);
    let far = x + LOOP_REACH;
    edge.curve = vec![(x, y + 9.0), (far, y + 36.0), (far, y - 36.0), (x, y - 9.0)];
    edge.label_at = (far - 6.0 + label_width(&edge.label) / 2.0, y);
}

fn draw_arrow(
    edge: &mut Edge,
    [start, end]: [Point; 2],
    bends: &[Point],
    has_twin: bool,
    measures: Measures,
) {
    let down = (end.1 - start.1).signum();
    let half = down * measures.height / 2.0;
    let bow = if has_twin { -down * BOW } else { 0.0 };
    let mut curve = vec![start];
    let mut here = start;
    // Beside other nodes an edge runs straight down its slot; at its own ends it points at the box.
    let control = |near: Point, far: Point| {
        let lean = if near == start || near == end { (far.0 - near.0) / 3.0 + bow } else { 0.0 };
        (near.0 + lean, near.1 + (far.1 - near.1) / if lean == 0.0 { 2.0 } else { 3.0 })
    };
    for there in bends.iter().flat_map(|&(x, y)| [(x, y - half), (x, y + half)]).chain([end]) {
        curve.extend([control(here, there), control(there, here), there]);
        here = there;
    }

    let middle = |axis: fn(&Point) -> f32| {
        (axis(&curve[0]) + 3.0 * axis(&curve[1]) + 3.0 * axis(&curve[2]) + axis(&curve[3])) / 8.0
    };
    let (across, along) = (curve[3].0 - start.0, (curve[3].1 - start.1).abs());
    let side = if has_twin {
        bow.signum()
    } else if across < -1.0 {
        -1.0
    } else {
        1.0
    };
    let steepness = along / across.hypot(along);
    let aside = side * (12.0 * steepness + label_width(&edge.label) / 2.0);
    edge.label_at = (
        middle(|point| point.0) + aside,
        middle(|point| point.1) - down * 14.0 * across.abs() / across.hypot(along),
    );
    edge.curve = curve;
}
