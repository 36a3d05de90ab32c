//! Which variables a command may read before it has assigned them.

use std::collections::BTreeSet;

use crate::formula::{Expr, Name};
use crate::imperative::{Command, Kind};

/// The variables whose first values can matter to a run, or to those that are `observed` after it.
pub fn inputs(command: &Command, observed: BTreeSet<Name>) -> BTreeSet<Name> {
    let mut walk = Walk::default();
    walk.command(command);
    walk.found.extend(observed.into_iter().filter(|name| !walk.written.contains(name)));
    walk.found
}

#[derive(Default)]
struct Walk {
    found: BTreeSet<Name>,
    /// The variables that every run has assigned by here, and the same in the order of their first assignments.
    written: BTreeSet<Name>,
    order: Vec<Name>,
}

impl Walk {
    fn command(&mut self, command: &Command) {
        for item in command.items() {
            self.head(item);
            let before = self.order.len();
            match item.kind() {
                Kind::Sequence(..) => self.command(item),
                Kind::If(_, yes, no) => {
                    self.command(yes);
                    let in_first = self.forget(before);
                    self.command(no);
                    self.keep_only(&in_first, before);
                }
                Kind::While(_, body) => {
                    self.command(body);
                    self.keep_only(&[], before);
                }
                _ => {}
            }
        }
    }

    #[inline(never)]
    fn head(&mut self, item: &Command) {
        let read = item.expressions().flat_map(Expr::free_variables);
        self.found.extend(read.filter(|name| !self.written.contains(name)));
        item.targets().for_each(|name| self.write(name));
    }

    fn write(&mut self, name: &Name) {
        if self.written.insert(name.clone()) {
            self.order.push(name.clone());
        }
    }

    /// Takes back all but the first so many of the written variables, and gives them.
    #[inline(never)]
    fn forget(&mut self, kept: usize) -> Vec<Name> {
        let later = self.order.split_off(kept);
        later.iter().for_each(|name| _ = self.written.remove(name));
        later
    }

    /// The same, but for those among `certain`.
    #[inline(never)]
    fn keep_only(&mut self, certain: &[Name], kept: usize) {
        let both: Vec<&Name> = certain.iter().filter(|name| self.written.contains(*name)).collect();
        self.forget(kept);
        both.into_iter().for_each(|name| self.write(name));
    }
}
