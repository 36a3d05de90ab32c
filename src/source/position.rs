//! Places in a text: byte spans inside the core, and lines, columns and UTF-16 offsets outside it.

use serde::{Deserialize, Serialize};

/// A range of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start, end }
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, later: Span) -> Self {
        Span::new(self.start, later.end)
    }
}

/// A place in a text. Offsets are in UTF-16 units; lines and columns count characters, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Location {
    pub start: usize,
    pub end: usize,
    pub line: usize,
    pub column: usize,
}

/// A text with an index, so that locating a span does not read the text from its start.
pub struct Lines {
    text: String,
    index: Vec<Position>,
}

#[derive(Clone, Copy)]
struct Position {
    byte: usize,
    unit: usize,
    line: usize,
    column: usize,
}

const START: Position = Position { byte: 0, unit: 0, line: 1, column: 1 };
const INDEX_EVERY: usize = 64;

impl Lines {
    pub fn new(text: &str) -> Self {
        let index = positions(text, START).step_by(INDEX_EVERY).collect();
        Lines { text: text.to_owned(), index }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn locate(&self, span: Span) -> Location {
        let start = self.seek(span.start, |position| position.byte);
        Self::between(start, self.seek(span.end, |position| position.byte))
    }

    /// Locates a range of UTF-16 units, such as a mark.
    pub fn locate_units(&self, start: usize, end: usize) -> Location {
        Self::between(self.seek(start, |position| position.unit), self.seek(end, |position| position.unit))
    }

    fn between(start: Position, end: Position) -> Location {
        Location { start: start.unit, end: end.unit, line: start.line, column: start.column }
    }

    fn seek(&self, offset: usize, measure: fn(&Position) -> usize) -> Position {
        let nearest = self.index[self.index.partition_point(|position| measure(position) <= offset) - 1];
        let reached = positions(&self.text, nearest).take_while(|position| measure(position) <= offset);
        reached.last().unwrap_or(nearest)
    }
}

/// The position of each character from `from` on, and of the end.
fn positions(text: &str, from: Position) -> impl Iterator<Item = Position> {
    std::iter::successors(Some(from), |here| {
        let rest = &text[here.byte..];
        let next = rest.chars().next()?;
        let ends_line = next == '\n' || (next == '\r' && !rest.starts_with("\r\n"));
        let width = usize::from(next != '\u{feff}');
        let (line, column) = if ends_line { (here.line + 1, 1) } else { (here.line, here.column + width) };
        Some(Position { byte: here.byte + next.len_utf8(), unit: here.unit + next.len_utf16(), line, column })
    })
}
