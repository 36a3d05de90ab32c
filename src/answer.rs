//! What a verb gives back: a status, named fields for programs, and shapes for people.

use std::fmt;

use serde::de::DeserializeOwned;
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::value::{RawValue, to_raw_value};

use crate::render;
use crate::shape::{Block, Tone};
use crate::source::Diagnostic;

/// How a verb came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    Done,
    Stuck,
    Diverges,
    OutOfFuel,
    Typed,
    IllTyped,
    Untyped,
    Ok,
    Complete,
    Truncated,
    Proved,
    Refuted,
    Unproved,
    Unknown,
    Equivalent,
    Different,
    Error,
}

impl Status {
    /// Whether this is an answer that holds, for which the command exits with 0.
    pub fn holds(self) -> bool {
        use Status::*;
        matches!(self, Done | Typed | Untyped | Ok | Complete | Proved | Equivalent)
    }

    pub(crate) fn tone(self) -> Tone {
        match self {
            _ if self.holds() => Tone::Good,
            Status::OutOfFuel | Status::Truncated | Status::Unproved | Status::Unknown => Tone::Unsure,
            _ => Tone::Bad,
        }
    }

    pub(crate) fn title(self) -> String {
        match self {
            Status::OutOfFuel => "Out of fuel".to_owned(),
            Status::IllTyped => "Ill-typed".to_owned(),
            Status::Ok => "Done".to_owned(),
            _ => format!("{self:?}"),
        }
    }
}

/// An entry of the field `hints`: advice that never changes the answer.
#[derive(Clone, PartialEq, serde::Serialize)]
pub struct Hint {
    pub code: &'static str,
    pub message: String,
}

/// A JSON object under construction. Each value is kept as text, so a deep derivation costs no stack.
#[derive(Clone, Default)]
pub struct Record(Vec<(&'static str, Box<RawValue>)>);

impl Record {
    pub fn new() -> Self {
        Record::default()
    }

    /// Adds a field, or replaces it.
    pub fn with(mut self, name: &'static str, value: impl Serialize) -> Self {
        self.set(name, to_raw_value(&value).unwrap_or_default());
        self
    }

    /// Adds the fields of another record.
    pub fn and(mut self, other: Record) -> Self {
        for (name, value) in other.0 {
            self.set(name, value);
        }
        self
    }

    /// The length of its JSON, near enough to charge against a limit on output.
    pub fn bytes(&self) -> usize {
        self.0.iter().map(|(name, value)| name.len() + value.get().len()).sum()
    }

    fn set(&mut self, name: &'static str, value: Box<RawValue>) {
        match self.0.iter_mut().find(|(known, _)| *known == name) {
            Some(field) => field.1 = value,
            None => self.0.push((name, value)),
        }
    }
}

impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.0.len()))?;
        for (name, value) in &self.0 {
            map.serialize_entry(name, value)?;
        }
        map.end()
    }
}

/// The result of a verb. `Display` prints it for a person, apart from its diagnostics and warnings.
#[derive(Clone)]
pub struct Answer {
    status: Status,
    fields: Record,
    pub(crate) blocks: Vec<Block>,
}

impl Answer {
    pub fn status(&self) -> Status {
        self.status
    }

    /// A field, by its name in the JSON: `answer.get::<String>("term")`.
    /// `None` if it is absent or is not a `T`.
    pub fn get<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        let (_, value) = self.fields.0.iter().find(|(known, _)| *known == name)?;
        serde_json::from_str(value.get()).ok()
    }

    /// The object that JavaScript gets, and that the command prints with `--json`.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&self.fields).unwrap_or_default()
    }

    pub(crate) fn new(status: Status) -> Self {
        Answer { status, fields: Record::new().with("status", status), blocks: Vec::new() }
    }

    pub(crate) fn error(diagnostic: Diagnostic) -> Self {
        Answer::new(Status::Error).with("diagnostics", [diagnostic])
    }

    pub(crate) fn with(self, name: &'static str, value: impl Serialize) -> Self {
        Answer { fields: self.fields.with(name, value), ..self }
    }

    pub(crate) fn and(self, fields: Record) -> Self {
        Answer { fields: self.fields.and(fields), ..self }
    }

    /// Says the status in words.
    pub(crate) fn verdict(self, text: impl Into<String>) -> Self {
        let verdict = Block::verdict(self.status, text);
        self.show(verdict)
    }

    /// Gives the verdict a heading of its own, where the status would mislead.
    pub(crate) fn titled(mut self, heading: &str) -> Self {
        if let Some(Block::Verdict { title, .. }) = self.blocks.first_mut() {
            *title = heading.to_owned();
        }
        self
    }

    pub(crate) fn show(self, block: Block) -> Self {
        self.show_all([block])
    }

    pub(crate) fn show_all(mut self, blocks: impl IntoIterator<Item = Block>) -> Self {
        self.blocks.extend(blocks);
        self
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        render::text::write(out, &self.blocks)
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.to_json())
    }
}
