//! Places a tree: each subtree has a strip of its own, and a parent stands over its children.

use super::Measures;
use crate::shape::Graph;

pub fn place(graph: &mut Graph, measures: Measures) {
    let size = graph.nodes.len();
    let mut children = vec![Vec::new(); size];
    for edge in &graph.edges {
        children[edge.from].push(edge.to);
    }
    // How far each subtree reaches on either side of its root, and each node's offset from its parent.
    let mut reach = vec![(0.0_f32, 0.0_f32); size];
    let mut offset = vec![0.0; size];
    for node in (0..size).rev() {
        let half = (graph.nodes[node].width + measures.gap) / 2.0;
        let mut used = 0.0;
        for &child in &children[node] {
            offset[child] = used + reach[child].0;
            used = offset[child] + reach[child].1;
        }
        let outermost = children[node].first().zip(children[node].last());
        let middle = outermost.map_or(0.0, |(&first, &last)| (offset[first] + offset[last]) / 2.0);
        children[node].iter().for_each(|&child| offset[child] -= middle);
        reach[node] = (half.max(middle), half.max(used - middle));
    }
    for (node, children) in children.iter().enumerate() {
        let (x, y) = graph.nodes[node].centre;
        for &child in children {
            graph.nodes[child].centre = (x + offset[child], y + measures.pitch);
        }
    }
}
