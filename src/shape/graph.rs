//! Nodes and arrows. Whoever builds a graph leaves its geometry empty, for `render::layout` to fill in.

use serde::Serialize;

use super::{Marked, Sort};

pub type Point = (f32, f32);

#[derive(Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Graph {
    pub label: String,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub arrangement: Arrangement,
    pub size: Point,
    pub node_height: f32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Arrangement {
    /// Any graph, with its arrows pointing down where they can.
    #[default]
    Layers,
    /// A tree with its root at node 0, parents before children, and children in the order of their edges.
    Tree,
    /// The same, drawn as a syntax tree: no boxes and no arrowheads.
    Syntax,
}

#[derive(Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Node {
    pub label: Marked,
    /// More of the label, where the layout had to shorten it.
    pub longer: Option<Marked>,
    pub kind: NodeKind,
    /// A word or two beside it: "start", "normal form".
    pub caption: Option<&'static str>,
    /// The strategy passes through it.
    pub on_path: bool,
    /// Nodes of one group share a colour.
    pub group: Option<usize>,
    pub centre: Point,
    pub width: f32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum NodeKind {
    #[default]
    Plain,
    Final,
    Stuck,
    /// It has steps that are not drawn.
    Cut,
}

#[derive(Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub on_path: bool,
    /// The step is silent.
    pub faint: bool,
    pub sort: Option<Sort>,
    /// A start, and then three points for each cubic Bézier curve.
    pub curve: Vec<Point>,
    pub label_at: Point,
}

impl Node {
    pub fn new(label: impl Into<Marked>) -> Self {
        Node { label: label.into(), ..Node::default() }
    }
}

impl Edge {
    pub fn new(from: usize, to: usize, label: impl Into<String>) -> Self {
        Edge { from, to, label: label.into(), ..Edge::default() }
    }
}

impl NodeKind {
    /// Whether it has no step, be it done or stuck.
    pub fn is_final(self) -> bool {
        matches!(self, NodeKind::Final | NodeKind::Stuck)
    }
}
