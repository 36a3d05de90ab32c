//! Printed mathematics, with marks on the stretches that mean something.

use serde::Serialize;

/// What a stretch of text is. Unmarked letters are variables, and are set in italics.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "role", content = "index", rename_all = "camelCase")]
pub enum Role {
    /// A defined name, a constant or a plain word: set upright.
    Name,
    Keyword,
    /// Program text, as in the editor.
    Code,
    /// Of less interest, such as a context.
    Dim,
    /// Where the next step happens.
    Next,
    /// Where the step of this index happens. It can be clicked.
    Redex(usize),
    /// The parts of that redex, and the places where its argument will land.
    Function(usize),
    Argument(usize),
    Landing(usize),
    /// What the last step put here: a copy of an argument, or a new value.
    Copy,
    /// A binder that was renamed to avoid capture.
    Renamed,
    /// A binder, and the occurrences that it binds.
    Binder(usize),
    Bound(usize),
    /// Things that belong together, in one colour for each index.
    Group(usize),
    /// An annotation that the user wrote, among computed ones.
    Written,
    /// The part that fails.
    Fault,
    /// What a rule computes, as opposed to what it is given.
    Output,
    /// A region that belongs to the step, such as its context or a closed subterm.
    Shaded,
    /// A subscript or a superscript, as it is typed: `_c`, `^l` or `^{l}`.
    Script,
    /// Left out at the flick of a switch, as the terms of a derivation are to leave a proof.
    Erasable,
}

impl Role {
    /// Whether a folded definition takes over the mark from a subterm that it hides.
    pub fn outlasts_folding(self) -> bool {
        matches!(self, Role::Redex(_) | Role::Next)
    }

    /// Whether, on a lambda, it marks only the name.
    pub fn is_on_binder(self) -> bool {
        matches!(self, Role::Renamed | Role::Binder(_))
    }
}

/// Offsets are in UTF-16 units.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Mark {
    pub start: usize,
    pub end: usize,
    pub kind: Role,
}

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Marked {
    pub text: String,
    /// Properly nested, in the order of their opening.
    pub marks: Vec<Mark>,
    /// The text was too long, and ends in an ellipsis.
    pub cut: bool,
}

impl Marked {
    /// Words, as opposed to mathematics.
    pub fn words(text: &str) -> Self {
        Marked::from(text).inside(Role::Name)
    }

    /// The text, unless it was cut short.
    pub fn whole(self) -> Option<String> {
        (!self.cut).then_some(self.text)
    }

    /// The same text, all of it under one more mark.
    pub fn inside(mut self, role: Role) -> Self {
        self.marks.insert(0, Mark { start: 0, end: units(&self.text), kind: role });
        self
    }

    /// The stretches that have a role.
    #[cfg(test)]
    pub fn stretches(&self, role: Role) -> Vec<String> {
        let units: Vec<u16> = self.text.encode_utf16().collect();
        let marks = self.marks.iter().filter(|mark| mark.kind == role);
        marks.map(|mark| String::from_utf16_lossy(&units[mark.start..mark.end])).collect()
    }

    /// Shortens the text to about `characters` by leaving out its middle, so that a state at its end stays.
    pub fn abridge(&mut self, characters: usize) {
        let starts: Vec<usize> = self.text.char_indices().map(|(byte, _)| byte).collect();
        if starts.len() <= characters + 3 {
            return;
        }
        if self.cut {
            return self.clip(starts[characters]);
        }
        let (head, tail) = (starts[characters / 2], starts[starts.len() - characters / 2]);
        let (gap_start, gap_end) = (units(&self.text[..head]), units(&self.text[..tail]));
        let moved = |offset: usize| {
            if offset >= gap_end { offset - gap_end + gap_start + 1 } else { offset.min(gap_start) }
        };
        self.marks.iter_mut().for_each(|mark| (mark.start, mark.end) = (moved(mark.start), moved(mark.end)));
        self.marks.retain(|mark| mark.start < mark.end);
        self.text.replace_range(head..tail, "…");
    }

    /// Shortens the text to at most `bytes`, and an ellipsis.
    pub fn clip(&mut self, bytes: usize) {
        if self.text.len() > bytes + '…'.len_utf8() {
            let mut out = Writer::new(false, bytes);
            out.append(self);
            *self = out.finish();
        }
    }
}

impl<T: Into<String>> From<T> for Marked {
    fn from(text: T) -> Self {
        Marked { text: text.into(), ..Marked::default() }
    }
}

/// Builds marked text. Past its limit it ignores what it is given, and a printer should stop.
pub struct Writer {
    marked: Marked,
    units: usize,
    open: Vec<Option<usize>>,
    ascii: bool,
    limit: usize,
}

/// Nobody reads this far, and marks on a huge term would outweigh its text.
const MOST_MARKS: usize = 200_000;

impl Writer {
    pub fn new(ascii: bool, limit: usize) -> Self {
        Writer { marked: Marked::default(), units: 0, open: Vec::new(), ascii, limit }
    }

    pub fn is_full(&self) -> bool {
        self.marked.cut
    }

    /// Ends the text here, because the printer has left something out.
    pub fn cut(&mut self) {
        self.marked.cut = true;
    }

    /// How many more bytes fit.
    pub fn room(&self) -> usize {
        self.limit - self.marked.text.len()
    }

    #[inline]
    pub fn push(&mut self, mut text: &str) {
        if self.is_full() {
            return;
        }
        if text.len() > self.room() {
            self.marked.cut = true;
            text = &text[..(0..=self.room()).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)];
        }
        // Most of what is printed is one letter, space or bracket, which is not worth a call to copy.
        if let &[byte @ ..0x80] = text.as_bytes() {
            self.marked.text.push(byte.into());
            self.units += 1;
        } else {
            self.marked.text.push_str(text);
            self.units += units(text);
        }
    }

    /// Writes a symbol in the spelling that the user chose.
    pub fn symbol(&mut self, unicode: &str, ascii: &str) {
        self.push(if self.ascii { ascii } else { unicode });
    }

    /// Starts a mark, which the matching [`Writer::close`] ends.
    pub fn open(&mut self, role: Role) {
        let marks = &mut self.marked.marks;
        let kept = !self.marked.cut && marks.len() < MOST_MARKS;
        self.open.push(kept.then_some(marks.len()));
        if kept {
            marks.push(Mark { start: self.units, end: self.units, kind: role });
        }
    }

    pub fn close(&mut self) {
        if let Some(Some(index)) = self.open.pop() {
            self.marked.marks[index].end = self.units;
        }
    }

    pub fn within(&mut self, role: Role, write: impl FnOnce(&mut Writer)) {
        self.open(role);
        write(self);
        self.close();
    }

    pub fn push_as(&mut self, role: Role, text: &str) {
        self.within(role, |out| out.push(text));
    }

    /// Writes text that was printed earlier, with its marks.
    pub fn append(&mut self, other: &Marked) {
        let start = self.units;
        self.push(&other.text);
        let end = self.units;
        let kept = other.marks.iter().take_while(|mark| start + mark.start < end);
        self.marked.marks.extend(kept.map(|mark| Mark {
            start: start + mark.start,
            end: end.min(start + mark.end),
            kind: mark.kind,
        }));
    }

    pub fn finish(mut self) -> Marked {
        while !self.open.is_empty() {
            self.close();
        }
        if self.marked.cut {
            self.marked.text.push_str(if self.ascii { "..." } else { "…" });
        }
        self.marked
    }
}

fn units(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.encode_utf16().count() }
}
