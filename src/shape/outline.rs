//! A program, one command to a line, with assertions or facts between the lines.

use serde::Serialize;

use super::{Action, Marked, Tone};
use crate::source::Location;

#[derive(Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Outline {
    pub lines: Vec<OutlineLine>,
}

#[derive(Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct OutlineLine {
    /// Its line in the source, if the user wrote it.
    pub number: Option<usize>,
    pub indent: usize,
    /// Commands are marked `Code`, the user's assertions `Written`, and computed ones `Dim`.
    pub text: Marked,
    /// A word or two in the margin, such as "widened".
    pub remark: Option<String>,
    pub check: Option<Check>,
}

/// The obligation that a line follows from the line above.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Check {
    pub label: &'static str,
    /// Valid, invalid or undecided.
    pub tone: Tone,
    /// Where the editor ticks or crosses it.
    pub span: Location,
    pub explanation: Option<Explanation>,
}

impl Check {
    pub fn validity(&self) -> &'static str {
        match self.tone {
            Tone::Good => "valid",
            Tone::Bad => "invalid",
            Tone::Unsure => "unknown",
        }
    }
}

/// Why an obligation is not valid.
#[derive(Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Explanation {
    pub headline: String,
    pub sentences: Vec<String>,
    /// Each with its label, such as "Start state".
    pub states: Vec<(String, Marked)>,
    pub actions: Vec<Action>,
}
