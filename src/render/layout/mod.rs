//! Gives a graph its geometry, in pixels: a place for every node and a curve for every edge.

mod layers;
mod route;
mod tree;

use crate::shape::{Arrangement, Graph, Node, Point};

/// Characters of a label on one line, and on two. More would make the picture too wide to take in.
const ONE_LINE: usize = 34;
const TWO_LINES: usize = 72;
const MARGIN: f32 = 44.0;

/// The page's style sheet uses the same sizes of font.
#[derive(Clone, Copy)]
struct Measures {
    font: f32,
    padding: f32,
    height: f32,
    /// From the centre of one layer to the next.
    pitch: f32,
    gap: f32,
}

const BOXES: Measures = Measures { font: 24.0, padding: 18.0, height: 48.0, pitch: 128.0, gap: 36.0 };
const TALL_BOXES: Measures = Measures { height: 78.0, pitch: 158.0, ..BOXES };
const SYNTAX: Measures = Measures { font: 21.0, padding: 4.0, height: 28.0, pitch: 54.0, gap: 16.0 };

/// Where one edge crosses each layer between its ends.
type Bends = Vec<Point>;

pub fn lay_out(graph: &mut Graph) {
    let is_long = |node: &Node| node.label.text.chars().count() > ONE_LINE;
    let wraps = graph.arrangement != Arrangement::Syntax && graph.nodes.iter().any(is_long);
    let measures = match graph.arrangement {
        Arrangement::Syntax => SYNTAX,
        _ if wraps => TALL_BOXES,
        _ => BOXES,
    };
    graph.node_height = measures.height;
    for node in &mut graph.nodes {
        let whole = node.label.clone();
        node.label.abridge(TWO_LINES);
        node.longer = (node.label.text != whole.text).then_some(whole);
        if wraps && node.label.text.chars().count() > ONE_LINE / 2 {
            break_line(&mut node.label.text);
        }
        let widest = node.label.text.lines().map(text_width).fold(0.0, f32::max);
        node.width = (widest * measures.font + 2.0 * measures.padding).round();
    }
    let bends = match graph.arrangement {
        Arrangement::Layers => {
            route::merge_parallel_edges(&mut graph.edges);
            layers::place(graph, measures)
        }
        Arrangement::Tree | Arrangement::Syntax => {
            tree::place(graph, measures);
            vec![Bends::new(); graph.edges.len()]
        }
    };
    route::draw_edges(graph, &bends, measures);
    frame(graph, measures);
}

/// Turns one space into a line break: near the middle, outside brackets, and after punctuation if it can.
fn break_line(text: &mut String) {
    let middle = text.chars().count() as i32 / 2;
    let (mut depth, mut previous, mut best) = (0, ' ', None);
    for (place, (byte, character)) in (0..).zip(text.char_indices()) {
        depth = 0.max(depth + i32::from("([{".contains(character)) - i32::from(")]}".contains(character)));
        let pause = match previous {
            ',' => 12,
            ';' | '.' | ')' => 4,
            _ => 0,
        };
        let cost = (place - middle).abs() + 6 * depth.min(2) - if depth == 0 { pause } else { pause / 4 };
        if character == ' ' && best.is_none_or(|(least, _)| cost < least) {
            best = Some((cost, byte));
        }
        previous = character;
    }
    if let Some((_, byte)) = best {
        text.replace_range(byte..=byte, "\n");
    }
}

/// Moves the drawing to start at the margin, and records its size.
fn frame(graph: &mut Graph, measures: Measures) {
    let margin = if graph.arrangement == Arrangement::Syntax { MARGIN / 2.0 } else { MARGIN };
    let boxes = graph.nodes.iter().map(|node| (node.centre, node.width));
    let labels = graph.edges.iter().map(|edge| (edge.label_at, route::label_width(&edge.label)));
    let joints = graph.edges.iter().flat_map(|edge| edge.curve.iter().map(|&point| (point, 0.0)));
    let (mut left, mut right, mut bottom) = (f32::MAX, 0.0_f32, 0.0_f32);
    for ((x, y), width) in boxes.chain(labels).chain(joints) {
        (left, right, bottom) = (left.min(x - width / 2.0), right.max(x + width / 2.0), bottom.max(y));
    }
    let (across, down) = (margin / 2.0 - left.min(right), margin + measures.height / 2.0);
    let centres = graph.nodes.iter_mut().map(|node| &mut node.centre);
    let on_edges = graph.edges.iter_mut().flat_map(|edge| edge.curve.iter_mut().chain([&mut edge.label_at]));
    for (x, y) in centres.chain(on_edges) {
        (*x, *y) = ((*x + across).round(), (*y + down).round());
    }
    graph.size = (right + across + margin / 2.0, bottom + 2.0 * down);
}

/// The width of mathematics in ems, near enough to that of STIX to size a box.
pub fn text_width(text: &str) -> f32 {
    let width = |character| match character {
        ' ' | '.' | ',' | ':' | ';' | '\'' | '|' | '·' | 'i' | 'j' | 'l' | 't' => 0.29,
        '(' | ')' | '[' | ']' | 'r' | 's' | 'z' | '-' | '/' => 0.38,
        'm' | 'w' | 'A'..='Z' | '=' | '<' | '>' | '+' | '−' | '≤' | '≥' | '≠' | '∧' | '∨' => 0.72,
        '\u{2026}' | '\u{2190}'.. => 0.98,
        _ => 0.51,
    };
    text.chars().map(width).sum()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::shape::Edge;

    fn laid_out(arrangement: Arrangement, size: usize, edges: &[(usize, usize)]) -> Graph {
        let nodes = (0..size).map(|node| Node::new("x ".repeat(node * 7 % 11 + 1))).collect();
        let edges = edges.iter().map(|&(from, to)| Edge::new(from, to, "β")).collect();
        let mut graph = Graph { nodes, edges, arrangement, ..Graph::default() };
        lay_out(&mut graph);
        graph
    }

    fn is_legible(graph: &Graph) -> bool {
        let inside = |&(x, y): &Point| (0.0..=graph.size.0).contains(&x) && (0.0..=graph.size.1).contains(&y);
        let apart = |one: &Node, other: &Node| {
            one.centre.1 != other.centre.1
                || (one.centre.0 - other.centre.0).abs() > (one.width + other.width) / 2.0
        };
        graph
            .nodes
            .iter()
            .enumerate()
            .all(|(at, one)| inside(&one.centre) && graph.nodes[..at].iter().all(|other| apart(one, other)))
            && graph.edges.iter().all(|edge| edge.curve.len() % 3 == 1 && edge.curve.iter().all(inside))
    }

    proptest! {
        #[test]
        fn no_boxes_overlap_in_a_graph(edges in prop::collection::vec((0..12_usize, 0..12_usize), 0..40)) {
            prop_assert!(is_legible(&laid_out(Arrangement::Layers, 12, &edges)));
        }

        #[test]
        fn no_boxes_overlap_in_a_tree(parents in prop::collection::vec(0..100_usize, 0..30)) {
            let edges: Vec<_> = parents.iter().enumerate().map(|(at, parent)| (parent % (at + 1), at + 1)).collect();
            prop_assert!(is_legible(&laid_out(Arrangement::Tree, edges.len() + 1, &edges)));
        }
    }

    #[test]
    fn a_long_configuration_breaks_before_its_state() {
        let mut text = "(x := 1; y := 1) ∥ x := 2, {x ↦ 0, y ↦ 0}".to_owned();
        break_line(&mut text);
        assert_eq!(text, "(x := 1; y := 1) ∥ x := 2,\n{x ↦ 0, y ↦ 0}");
    }

    #[test]
    fn arrows_point_down_unless_they_close_a_cycle() {
        let graph = laid_out(Arrangement::Layers, 4, &[(0, 1), (0, 3), (1, 2), (2, 3), (2, 0)]);
        let falls = |edge: &Edge| graph.nodes[edge.from].centre.1 < graph.nodes[edge.to].centre.1;
        assert_eq!(graph.edges.iter().map(falls).collect::<Vec<_>>(), [true, true, true, true, false]);
    }
}
