//! Configurations `c, σ`, which become a bare `σ` once the command has finished, and how results show them.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Command, Inline, Runner};
use crate::answer::{Record, Status};
use crate::engine::{Halt, Moment, Spent};
use crate::formula::{Name, State, Undefined, print_integer};
use crate::shape::{Marked, Role, Table, Writer};

/// The most variables in a table, and the most bytes in one of its cells.
const COLUMNS: usize = 16;
const CELL: usize = 40;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub command: Option<Command>,
    pub state: Rc<State>,
}

impl Configuration {
    /// Another command in the same state.
    pub fn with(&self, command: Option<Command>) -> Self {
        Configuration { command, state: self.state.clone() }
    }

    /// Prints it, marking the variables that differ from an earlier state.
    pub fn print(&self, out: &mut Writer, before: Option<&State>, inline: &Inline) {
        if let Some(remaining) = &self.command {
            inline.print(out, remaining);
            out.push(", ");
        }
        self.print_state(out, before);
    }

    pub fn print_state(&self, out: &mut Writer, before: Option<&State>) {
        self.state.print_marking(out, |name| changed(before, &self.state, name).then_some(Role::Copy));
    }

    /// The fields `state` and, for a run that never ends, `value`.
    pub fn fields(&self, status: Status) -> Record {
        let fields = Record::new().with("state", &*self.state);
        if status == Status::Diverges { fields.with("value", BOTTOM) } else { fields }
    }
}

/// The `value` of a command that has none.
pub const BOTTOM: &str = "bottom";

fn changed(before: Option<&State>, now: &State, name: &Name) -> bool {
    before.is_some_and(|before| before.get(name) != now.get(name))
}

pub fn finished() -> Halt {
    Halt::Done("The command has finished.".into())
}

pub fn unbound(name: &str) -> Halt {
    Halt::Stuck(format!("The variable `{name}` has no value. Give it one with a line `#state {name}=0`."))
}

/// What an expression without a value means for a run: it is stuck on a variable, or it must be stopped.
pub fn blocking_variable(undefined: Undefined) -> Result<Name, Spent> {
    match undefined {
        Undefined::Unbound(name) => Ok(name),
        // A run's fuel counts steps, so more of it would buy no more calls.
        Undefined::Spent(Spent::Fuel) => Err(Spent::Size("a recursion")),
        Undefined::Spent(spent) => Err(spent),
        Undefined::Undecided(_) => Err(Spent::Work),
    }
}

/// The variables over time, from the configuration after `first` steps.
pub fn variables_over_time(runner: &Runner, first: usize, run: &[Moment<Runner>]) -> Option<Table> {
    let names: BTreeSet<&Name> = run.last()?.0.state.iter().map(|(name, _)| name).take(COLUMNS).collect();
    let rows = run.iter().enumerate().map(|(index, (now, _))| {
        let before = index.checked_sub(1).map(|earlier| &*run[earlier].0.state);
        let cells = names.iter().map(|name| {
            let Some(value) = now.state.get(name) else { return Marked::default() };
            let cell = runner.source.print_within(CELL, |out| print_integer(out, value));
            if changed(before, &now.state, name) { cell.inside(Role::Copy) } else { cell }
        });
        [Marked::from((first + index).to_string()).inside(Role::Dim)].into_iter().chain(cells).collect()
    });
    let columns = ["Step".to_owned()].into_iter().chain(names.iter().map(|name| format!("`{name}`")));
    (!names.is_empty()).then(|| Table {
        label: "Variables".into(),
        columns: columns.collect(),
        rows: rows.collect(),
    })
}
