//! Prints commands: on one line, so that they parse again, and line by line for an outline.

use super::syntax::{Claim, Command, Head, Kind};
use crate::formula::{Definitions, Expr, Printer, Style};
use crate::imperative::{Commands, LOWERED, in_digits};
use crate::shape::{Marked, OutlineLine, Role, Writer};
use crate::source::{Source, Span};

/// Prints a command on one line.
#[derive(Clone, Copy, Default)]
pub struct Inline<'a> {
    /// The marks on the command that runs next.
    pub active: &'a [Role],
    /// Loops to print by their names.
    pub named: &'a [(Command, String)],
}

impl Inline<'_> {
    pub fn print(self, out: &mut Writer, command: &Command) {
        self.list(out, command);
    }

    fn list(mut self, out: &mut Writer, command: &Command) {
        let mut items = command.items().peekable();
        while let Some(item) = items.next().filter(|_| !out.is_full()) {
            let followed = items.peek().is_some();
            if matches!(item.kind(), Kind::Sequence(..)) {
                self.bracketed(out, item);
            } else {
                let marks = std::mem::take(&mut self.active);
                marks.iter().for_each(|role| out.open(*role));
                self.item(out, item, followed);
                marks.iter().for_each(|_| out.close());
            }
            self.active = &[];
            if followed {
                out.push(if item.is_assertion() { " " } else { "; " });
            }
        }
    }

    fn item(self, out: &mut Writer, command: &Command, followed: bool) {
        if let Some((_, name)) = self.named.iter().find(|(named, _)| named == command) {
            return out.push(name);
        }
        head(out, command, Style::Mathematics);
        match command.kind() {
            Kind::If(_, yes, no) => {
                self.body(out, yes, false);
                keyword(out, " ", "else", "");
                self.body(out, no, followed);
            }
            Kind::While(_, body) => self.body(out, body, followed),
            _ => {}
        }
    }

    /// Brackets also keep what follows a body out of it.
    fn body(self, out: &mut Writer, body: &Command, followed: bool) {
        out.push(" ");
        match body.kind() {
            Kind::Skip | Kind::Assign(..) if !followed => head(out, body, Style::Mathematics),
            _ => self.bracketed(out, body),
        }
    }

    fn bracketed(self, out: &mut Writer, command: &Command) {
        out.push("(");
        self.list(out, command);
        out.push(")");
    }
}

fn keyword(out: &mut Writer, before: &str, word: &str, after: &str) {
    out.push(before);
    out.push_as(Role::Keyword, word);
    out.push(after);
}

/// A command up to its first body.
#[inline(never)]
pub fn head(out: &mut Writer, command: &Command, style: Style) {
    let printer = Printer::new(style);
    match command.kind() {
        Kind::Skip => keyword(out, "", "skip", ""),
        Kind::Assign(name, term) => {
            out.push(name);
            out.push(" := ");
            printer.print_closed(out, term);
        }
        Kind::If(guard, ..) => {
            keyword(out, "", "if", " ");
            printer.print_closed(out, guard);
            keyword(out, " ", "then", "");
        }
        Kind::While(head, _) => {
            keyword(out, "", "while", " ");
            printer.print_closed(out, &head.guard);
            for (word, note) in notes(head).filter(|(word, _)| *word == "variant" || head.has_invariant()) {
                keyword(out, " ", word, " ");
                printer.print_closed(out, note);
            }
            keyword(out, " ", "do", "");
        }
        Kind::Assert(formula) => assertion(out, formula, false),
        Kind::Sequence(..) => {}
    }
}

fn notes(head: &Head) -> impl Iterator<Item = (&'static str, &Expr)> {
    [("invariant", &head.invariant)]
        .into_iter()
        .chain(head.variant.iter().map(|variant| ("variant", variant)))
}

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

pub fn brackets(total: bool) -> [&'static str; 2] {
    if total { ["[", "]"] } else { ["{", "}"] }
}

pub fn assertion(out: &mut Writer, formula: &Expr, total: bool) {
    let [open, close] = brackets(total);
    out.push(open);
    formula.print(out);
    out.push(close);
}

pub fn triple(out: &mut Writer, claim: &Claim, command: &Command) {
    assertion(out, &claim.precondition, claim.total);
    out.push(" ");
    Inline::default().print(out, command);
    out.push(" ");
    assertion(out, &claim.postcondition, claim.total);
}

/// What a whole snippet begins with.
pub fn preamble(out: &mut Writer, definitions: &Definitions) {
    out.push("#lang while\n");
    definitions.print(out);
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

/// Names for a program's loops, which would otherwise be written out in most judgements of a tree.
pub struct Abbreviations {
    source: Source,
    loops: Vec<(Command, String)>,
}

/// With more loops than this, the legend would be no easier to read than the tree.
const MOST_NAMES: usize = 6;
const LEGEND_LINE: usize = 600;

impl Abbreviations {
    pub fn new(source: &Source, command: &Command) -> Self {
        let mut loops: Vec<&Command> = Vec::new();
        for part in command.parts().filter(|part| part.is_loop()) {
            if loops.len() < MOST_NAMES && !loops.contains(&part) {
                loops.push(part);
            }
        }
        let name = |number| match loops.len() {
            1 => "W".to_owned(),
            _ if source.ascii() => format!("W{number}"),
            _ => format!("W{}", in_digits(number, LOWERED)),
        };
        let loops = (1..).zip(&loops).map(|(number, &named)| (named.clone(), name(number))).collect();
        Abbreviations { source: source.clone(), loops }
    }
}

impl Commands for Abbreviations {
    type Command = Command;

    fn print_command(&self, out: &mut Writer, command: &Command, brief: bool) {
        Inline { named: if brief { &self.loops } else { &[] }, ..Inline::default() }.print(out, command);
    }

    fn legend(&self) -> Vec<Marked> {
        let line = |(index, (named, name)): (usize, &(Command, String))| {
            self.source.print_within(LEGEND_LINE, |out| {
                out.push(&format!("{name} = "));
                Inline { named: &self.loops[index + 1..], ..Inline::default() }.print(out, named);
            })
        };
        self.loops.iter().enumerate().map(line).collect()
    }
}
