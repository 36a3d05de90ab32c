//! A snippet as it was written, and in the plain spelling that grammars read. Every span in the core is a
//! place in the plain text; this file takes it back to the user's.

use super::spelling::Respeller;
use super::{Diagnostic, Error, Lines, Location, Span};

pub struct Text {
    written: Lines,
    plain: String,
    /// The offsets in each text after every change of length.
    shifts: Vec<Shift>,
}

#[derive(Clone, Copy, Default)]
struct Shift {
    plain: usize,
    written: usize,
}

impl Text {
    pub fn new(written: &str) -> Self {
        let (mut plain, mut shifts) = (String::with_capacity(written.len()), vec![Shift::default()]);
        let (respeller, mut read) = (Respeller::new(written), 0);
        for line in written.split_inclusive(['\n', '\r']) {
            respeller.line(line, &mut plain, |taken, length| {
                read += taken;
                let last = shifts[shifts.len() - 1];
                if read + last.plain != length + last.written {
                    shifts.push(Shift { plain: length, written: read });
                }
            });
        }
        Text { written: Lines::new(written), plain, shifts }
    }

    pub fn written(&self) -> &str {
        self.written.text()
    }

    pub fn plain(&self) -> &str {
        &self.plain
    }

    pub fn locate(&self, span: Span) -> Location {
        self.written.locate(Span::new(self.written_offset(span.start), self.written_offset(span.end)))
    }

    pub fn diagnostic(&self, Error { span, message, help }: Error) -> Diagnostic {
        Diagnostic::new(&message, self.locate(span), help.as_deref())
    }

    /// The lines that a span touches, as they were written.
    pub(super) fn written_around(&self, span: Span) -> &str {
        let bytes = self.written().as_bytes();
        let [start, end] = [span.start, span.end].map(|at| self.written_offset(at).min(bytes.len()));
        let breaks = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let first = bytes[..start].iter().rposition(breaks).map_or(0, |at| at + 1);
        let last = bytes[end..].iter().position(breaks).map_or(bytes.len(), |at| end + at);
        self.written().get(first..last).unwrap_or_default()
    }

    fn written_offset(&self, offset: usize) -> usize {
        let shift = self.shifts[self.shifts.partition_point(|shift| shift.plain <= offset) - 1];
        shift.written.saturating_add(offset - shift.plain)
    }
}
