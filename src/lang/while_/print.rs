//! Prints triples, and programs line by line for an outline.

use crate::formula::{Printer, Style};
use crate::imperative::print::{assertion, head, keyword, notes};
use crate::imperative::{Claim, Command, Head, Inline, Kind};
use crate::shape::{OutlineLine, Role, Writer};
use crate::source::{Source, Span};

/// The head of a loop in a proof outline, where its notes are mathematics and are always shown.
pub fn annotated_head(out: &mut Writer, head: &Head) {
    out.within(Role::Code, |out| {
        keyword(out, "", "while", " ");
        Printer::new(Style::Code).print_closed(out, &head.guard);
    });
    for (word, note) in notes(head) {
        out.within(Role::Code, |out| keyword(out, " ", word, " "));
        out.within(if note.span() == Span::default() { Role::Dim } else { Role::Written }, |out| {
            note.print(out)
        });
    }
    out.within(Role::Code, |out| keyword(out, " ", "do", ""));
}

pub fn triple(out: &mut Writer, claim: &Claim, command: &Command) {
    assertion(out, &claim.precondition, claim.total);
    out.push(" ");
    Inline::default().print(out, command);
    out.push(" ");
    assertion(out, &claim.postcondition, claim.total);
}

/// The lines of a program in an outline. What stands between them is up to the caller.
#[derive(Clone, Copy)]
pub struct Listing<'a>(pub &'a Source);

impl Listing<'_> {
    pub fn line(self, indent: usize, place: Option<Span>, write: impl FnOnce(&mut Writer)) -> OutlineLine {
        let number = place.filter(|span| *span != Span::default()).map(|span| self.0.locate(span).line);
        OutlineLine { number, indent, text: self.0.print(write), ..OutlineLine::default() }
    }

    fn code(
        self,
        indent: usize,
        place: Option<Span>,
        followed: bool,
        write: impl FnOnce(&mut Writer),
    ) -> OutlineLine {
        self.line(indent, place, |out| {
            out.open(Role::Code);
            write(out);
            out.push(if followed { ";" } else { "" });
        })
    }

    /// A simple command, or the head of a compound one.
    pub fn head(self, indent: usize, command: &Command, followed: bool) -> OutlineLine {
        let is_simple = matches!(command.kind(), Kind::Skip | Kind::Assign(..));
        self.code(indent, command.place().head, followed && is_simple, |out| head(out, command, Style::Code))
    }

    pub fn otherwise(self, indent: usize, command: &Command) -> OutlineLine {
        self.code(indent, command.place().otherwise, false, |out| keyword(out, "", "else", ""))
    }

    pub fn closer(self, indent: usize, command: &Command, followed: bool) -> OutlineLine {
        let word = if command.is_loop() { "od" } else { "fi" };
        self.code(indent, command.place().closer, followed, |out| keyword(out, "", word, ""))
    }
}
