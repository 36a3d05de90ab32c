//! Prints processes by a loop. Where `+` and `|` meet, the brackets are always written.

use super::syntax::{Action, Form, Process, Relabelling, Store};
use crate::shape::{Role, Writer};

/// What a place can hold without brackets.
#[derive(Clone, Copy, PartialEq)]
enum Room {
    Anything,
    Sum,
    Par,
    Prefixed,
    Atom,
}

enum Task {
    /// A process is active if no prefix stands before it.
    Process {
        process: Process,
        room: Room,
        is_active: bool,
    },
    Text(&'static str),
    Relabelling(Relabelling),
}

impl Store {
    pub fn print_action(&self, action: Action, out: &mut Writer) {
        match action {
            Action::Tau => out.symbol("τ", "tau"),
            Action::Label { name, barred } => {
                out.push(if barred { "'" } else { "" });
                out.push(self.spelling(name));
            }
        }
    }

    pub fn print(&self, process: Process, out: &mut Writer) {
        self.print_marked(process, &[], out);
    }

    /// The active prefixes and identifiers are numbered from the left, and get their roles in `marks`,
    /// which is sorted by that number.
    pub fn print_marked(&self, process: Process, mut marks: &[(usize, Role)], out: &mut Writer) {
        let mut tasks = vec![Task::Process { process, room: Room::Anything, is_active: true }];
        let mut leaves = 0;
        while let Some(task) = tasks.pop().filter(|_| !out.is_full()) {
            match task {
                Task::Text(text) => out.push(text),
                Task::Relabelling(relabelling) => self.print_relabelling(relabelling, out),
                Task::Process { process, room, is_active } => {
                    let form = self.form(process);
                    if !fits(form, room) {
                        out.push("(");
                        tasks.push(Task::Text(")"));
                    }
                    let mut own: &[_] = &[];
                    if is_active && matches!(form, Form::Prefix(..) | Form::Identifier(_)) {
                        (own, marks) = marks.split_at(marks.partition_point(|&(leaf, _)| leaf == leaves));
                        leaves += 1;
                    }
                    own.iter().for_each(|&(_, role)| out.open(role));
                    self.print_head(form, is_active, &mut tasks, out);
                    own.iter().for_each(|_| out.close());
                }
            }
        }
    }

    /// Prints what comes before the parts, and leaves those as tasks.
    fn print_head(&self, form: Form, is_active: bool, tasks: &mut Vec<Task>, out: &mut Writer) {
        let part = |process, room| Task::Process { process, room, is_active };
        match form {
            Form::Nil => out.push("0"),
            Form::Identifier(name) => out.push_as(Role::Name, self.spelling(name)),
            Form::Prefix(action, process) => {
                self.print_action(action, out);
                tasks.extend([
                    Task::Process { process, room: Room::Prefixed, is_active: false },
                    Task::Text("."),
                ]);
            }
            Form::Sum(left, right) => {
                tasks.extend([part(right, Room::Sum), Task::Text(" + "), part(left, Room::Prefixed)]);
            }
            Form::Par(left, right) => {
                tasks.extend([part(right, Room::Par), Task::Text(" | "), part(left, Room::Prefixed)]);
            }
            Form::New(name, body) => {
                out.push_as(Role::Keyword, "new");
                [" ", self.spelling(name), " "].into_iter().for_each(|text| out.push(text));
                tasks.push(part(body, Room::Prefixed));
            }
            Form::Relabel(body, relabelling) => {
                tasks.extend([Task::Relabelling(relabelling), part(body, Room::Atom)])
            }
        }
    }

    fn print_relabelling(&self, relabelling: Relabelling, out: &mut Writer) {
        for (index, &(old, new)) in self.pairs(relabelling).iter().enumerate() {
            let before = if index == 0 { "[" } else { ", " };
            [before, self.spelling(new), "/", self.spelling(old)].into_iter().for_each(|text| out.push(text));
        }
        out.push("]");
    }

    /// ` –a→`, or for a weak step ` =a⇒`.
    pub fn print_arrow(&self, actions: impl IntoIterator<Item = Action>, is_weak: bool, out: &mut Writer) {
        if is_weak {
            out.push(" =")
        } else {
            out.symbol(" –", " -")
        }
        for (index, action) in actions.into_iter().enumerate() {
            if out.is_full() {
                break;
            }
            out.push(if index == 0 { "" } else { " " });
            self.print_action(action, out);
        }
        if is_weak { out.symbol("⇒", "=>") } else { out.symbol("→", "->") }
    }

    /// `P –a→ P′`.
    pub fn print_transition(
        &self,
        [from, to]: [Process; 2],
        action: Action,
        is_weak: bool,
        out: &mut Writer,
    ) {
        self.print(from, out);
        self.print_arrow([action], is_weak, out);
        out.push(" ");
        self.print(to, out);
    }
}

fn fits(form: Form, room: Room) -> bool {
    match form {
        Form::Sum(..) => matches!(room, Room::Anything | Room::Sum),
        Form::Par(..) => matches!(room, Room::Anything | Room::Par),
        Form::Prefix(..) | Form::New(..) => room != Room::Atom,
        Form::Nil | Form::Identifier(_) | Form::Relabel(..) => true,
    }
}
