//! Prints a command on one line, so that it parses again.

use std::cell::Cell;

use super::command::is_implicit;
use super::{Command, Head, Kind, Spot};
use crate::formula::{Definitions, Expr, Printer, Style};
use crate::shape::{Role, Writer};

/// The marks on a spot, given the command that stands there.
pub type Marks<'a> = &'a dyn Fn(Spot, &Command) -> Vec<Role>;

#[derive(Default)]
pub struct Inline<'a> {
    pub marks: Option<Marks<'a>>,
    /// Loops to print by their names.
    pub named: &'a [(Command, String)],
    /// The latest spot that the text has come to.
    pub spot: Cell<Option<Spot>>,
}

/// How a command stands among those round it.
#[derive(Clone, Copy)]
struct Stance {
    /// Nothing has to run before it.
    live: bool,
    /// A `;` comes after it.
    followed: bool,
}

impl Inline<'_> {
    pub fn print(&self, out: &mut Writer, command: &Command) {
        self.any(out, command, self.marks.is_some());
    }

    fn any(&self, out: &mut Writer, command: &Command, live: bool) {
        if !matches!(command.kind(), Kind::Parallel(..)) {
            return self.list(out, command, live);
        }
        for (index, thread) in command.operands().enumerate() {
            if out.is_full() {
                return;
            }
            if index > 0 {
                out.symbol(" ∥ ", " || ");
            }
            if is_chain(thread) { self.bracketed(out, thread, live) } else { self.list(out, thread, live) }
        }
    }

    fn list(&self, out: &mut Writer, command: &Command, mut live: bool) {
        let mut items = command.items().peekable();
        while let Some(item) = items.next().filter(|_| !out.is_full()) {
            let stance = Stance { live: std::mem::take(&mut live), followed: items.peek().is_some() };
            if is_chain(item) {
                self.bracketed(out, item, stance.live);
            } else {
                let marks = if stance.live { self.open_marks(out, item, false) } else { 0 };
                self.item(out, item, stance);
                (0..marks).for_each(|_| out.close());
            }
            if stance.followed {
                out.push(if item.is_assertion() { " " } else { "; " });
            }
        }
    }

    /// Moves on to the next thread or to its next guard, and gives the number of marks opened there.
    #[inline(never)]
    fn open_marks(&self, out: &mut Writer, command: &Command, is_guard: bool) -> usize {
        let spot = match self.spot.get() {
            None => Spot::default(),
            Some(last) if is_guard => Spot { guard: Some(last.guard.map_or(0, |index| index + 1)), ..last },
            Some(last) => Spot { thread: last.thread + 1, guard: None },
        };
        self.spot.set(Some(spot));
        let roles = self.marks.map(|marks| marks(spot, command)).unwrap_or_default();
        roles.iter().for_each(|role| out.open(*role));
        roles.len()
    }

    fn item(&self, out: &mut Writer, command: &Command, stance: Stance) {
        if let Some((_, name)) = self.named.iter().find(|(named, _)| named == command) {
            return out.push(name);
        }
        head(out, command, Style::Mathematics);
        match command.kind() {
            Kind::If(_, yes, no) => {
                self.body(out, yes, false);
                keyword(out, " ", "else", "");
                self.body(out, no, stance.followed);
            }
            Kind::While(_, body) | Kind::Await(_, body) => self.body(out, body, stance.followed),
            Kind::Alternative(set) | Kind::Repetition(set) => {
                self.set(out, set, stance.live);
                keyword(out, " ", if command.is_loop() { "od" } else { "fi" }, "");
            }
            Kind::Guarded(..) | Kind::Box(..) => self.set(out, command, stance.live),
            _ => {}
        }
    }

    fn set(&self, out: &mut Writer, set: &Command, live: bool) {
        for (index, choice) in set.operands().enumerate() {
            if out.is_full() {
                return;
            }
            if index > 0 {
                out.symbol(" □ ", " [] ");
            }
            if let Kind::Guarded(guard, body) = choice.kind() {
                let marks = if live { self.open_marks(out, choice, true) } else { 0 };
                Printer::new(Style::Mathematics).print_closed(out, guard);
                out.symbol(" → ", " -> ");
                self.list(out, body, false);
                (0..marks).for_each(|_| out.close());
            } else {
                out.push("(");
                self.set(out, choice, live);
                out.push(")");
            }
        }
    }

    /// Brackets also keep what follows a body out of it.
    fn body(&self, out: &mut Writer, body: &Command, followed: bool) {
        out.push(" ");
        match body.kind() {
            Kind::Skip | Kind::Assign(..) if !followed => head(out, body, Style::Mathematics),
            _ => self.bracketed(out, body, false),
        }
    }

    fn bracketed(&self, out: &mut Writer, command: &Command, live: bool) {
        out.push("(");
        self.any(out, command, live);
        out.push(")");
    }
}

fn is_chain(command: &Command) -> bool {
    matches!(command.kind(), Kind::Sequence(..) | Kind::Parallel(..))
}

pub fn keyword(out: &mut Writer, before: &str, word: &str, after: &str) {
    out.push(before);
    out.push_as(Role::Keyword, word);
    out.push(after);
}

/// A command up to its first body.
#[inline(never)]
pub fn head(out: &mut Writer, command: &Command, style: Style) {
    let printer = Printer::new(style);
    let test = |out: &mut Writer, word, guard| {
        keyword(out, "", word, " ");
        printer.print_closed(out, guard);
        keyword(out, " ", "then", "");
    };
    match command.kind() {
        Kind::Skip => keyword(out, "", "skip", ""),
        Kind::Abort => keyword(out, "", "abort", ""),
        Kind::Assign(..) | Kind::Simultaneous(_) => {
            for (index, name) in command.targets().enumerate() {
                out.push(if index == 0 { "" } else { ", " });
                out.push(name);
            }
            for (index, term) in command.expressions().enumerate() {
                out.push(if index == 0 { " := " } else { ", " });
                printer.print_closed(out, term);
            }
        }
        Kind::If(guard, ..) => test(out, "if", guard),
        Kind::Await(guard, _) if is_implicit(guard) => keyword(out, "", "atomic", ""),
        Kind::Await(guard, _) => test(out, "await", guard),
        Kind::While(head, _) => {
            keyword(out, "", "while", " ");
            printer.print_closed(out, &head.guard);
            for (word, note) in notes(head).filter(|(word, _)| *word == "variant" || head.has_invariant()) {
                keyword(out, " ", word, " ");
                printer.print_closed(out, note);
            }
            keyword(out, " ", "do", "");
        }
        Kind::Alternative(_) => keyword(out, "", "if", " "),
        Kind::Repetition(_) => keyword(out, "", "do", " "),
        Kind::Assert(formula) => assertion(out, formula, false),
        Kind::Sequence(..) | Kind::Parallel(..) | Kind::Guarded(..) | Kind::Box(..) => {}
    }
}

pub fn notes(head: &Head) -> impl Iterator<Item = (&'static str, &Expr)> {
    [("invariant", &head.invariant)]
        .into_iter()
        .chain(head.variant.iter().map(|variant| ("variant", variant)))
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

/// What a whole snippet begins with.
pub fn preamble(out: &mut Writer, language: &str, definitions: &Definitions) {
    out.push(&format!("#lang {language}\n"));
    definitions.print(out);
}
