//! The few shapes in which any result is shown. The page has one component for each, and the command one
//! printer. A `String` here is prose, in which backticks surround mathematics.

mod derivation;
mod graph;
mod marked;
mod outline;

use std::collections::BTreeMap;

use serde::Serialize;

pub use derivation::{Derivation, Inference};
pub use graph::{Arrangement, Edge, Graph, Node, NodeKind, Point};
pub use marked::{Marked, Role, Writer};
pub use outline::{Check, Explanation, Outline, OutlineLine};

use crate::answer::Status;
use crate::language::View;
use crate::words::counted;

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "shape", rename_all = "camelCase")]
pub enum Block {
    /// The answer in words. It comes first.
    Verdict {
        tone: Tone,
        title: String,
        text: String,
    },
    /// A term, a type or a state, with a short label.
    Text {
        label: String,
        text: Marked,
    },
    /// A remark or a hint.
    Note {
        text: String,
    },
    Sequence {
        rows: Vec<Row>,
    },
    Table(Table),
    /// Things that can act, side by side: threads, or actions.
    Lanes {
        label: String,
        lanes: Vec<Lane>,
    },
    /// Parts of one step, to be ticked. The set with these bits is the offered step `steps[bits]`.
    Checklist {
        label: String,
        items: Vec<Marked>,
        steps: Vec<usize>,
    },
    /// Amounts to compare. Each bar is a stack, with one amount for each of the series.
    Bars {
        label: String,
        series: Vec<&'static str>,
        bars: Vec<Bar>,
    },
    /// Sets a numeric option as it is dragged.
    Slider {
        label: String,
        option: &'static str,
        value: u64,
        most: u64,
    },
    /// Results side by side, each under its heading.
    Beside {
        columns: Vec<(String, Vec<Block>)>,
    },
    Derivation(Derivation),
    Outline(Outline),
    Graph(Graph),
    Action(Action),
}

impl Block {
    pub fn verdict(status: Status, text: impl Into<String>) -> Self {
        Block::Verdict { tone: status.tone(), title: status.title(), text: text.into() }
    }

    pub fn text(label: impl Into<String>, text: impl Into<Marked>) -> Self {
        Block::Text { label: label.into(), text: text.into() }
    }

    /// The note under a list that was cut short by `count` of a `noun`, if it was.
    pub fn unlisted(count: usize, noun: &str) -> Option<Self> {
        (count > 0).then(|| Block::note(format!("{} not listed.", counted(count, &format!("more {noun}")))))
    }

    pub fn note(text: impl Into<String>) -> Self {
        Block::Note { text: text.into() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Tone {
    Good,
    Bad,
    Unsure,
}

/// A term in a sequence, with the step that led to it.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Row {
    pub number: usize,
    pub term: Marked,
    /// Shown beside the term, such as its type.
    pub aside: Option<Marked>,
    pub arrival: Option<Arrival>,
}

#[derive(Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Arrival {
    pub rule: &'static str,
    /// Written under the arrow: `β`.
    pub symbol: Option<String>,
    /// What the step did: `[two/m]`.
    pub detail: Option<Marked>,
    /// An observer would not see it.
    pub silent: bool,
    pub sort: Option<Sort>,
}

/// A kind of step, where a language has several. Each index has its colour.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Sort {
    pub index: usize,
    pub name: &'static str,
    pub arrow: &'static str,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Bar {
    pub label: String,
    pub amounts: Vec<u64>,
    /// A word or two after it, such as "out of fuel".
    pub remark: Option<String>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Lane {
    pub title: String,
    pub text: Marked,
    /// What it would do, or what it waits for.
    pub status: String,
    /// The offered step that its button takes. `None` if it is blocked.
    pub step: Option<usize>,
}

#[derive(Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Table {
    pub label: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Marked>>,
}

/// A button that opens a view, with other options or another snippet.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Action {
    pub label: String,
    pub view: View,
    pub options: BTreeMap<&'static str, String>,
    pub source: Option<String>,
    /// Steps to take at once.
    pub path: Vec<usize>,
}

impl Action {
    pub fn new(label: impl Into<String>, view: View) -> Self {
        Action { label: label.into(), view, options: BTreeMap::new(), source: None, path: Vec::new() }
    }

    pub fn option(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.options.insert(name, value.into());
        self
    }

    pub fn path(self, path: Vec<usize>) -> Self {
        Action { path, ..self }
    }

    pub fn source(self, source: String) -> Self {
        Action { source: Some(source), ..self }
    }
}
