//! Shows the registers of the CS and CESK machines, and the three machines in lock step (Theorem 4.1).

use std::rc::Rc;

use super::cesk::Cesk;
use super::closure::{Binding, Closure, Unloader};
use super::labelled::{Convention, Labelled, Store};
use super::print::{Notation, colour};
use super::rule::Semantics;
use super::syntax::{Label, label_of, symbol};
use super::system::{Running, State};
use crate::calculus::Term;
use crate::engine::{Budget, Moment, Spent};
use crate::limits;
use crate::shape::{Block, Marked, Role, Table, Writer};

/// Bytes of a register under the current term, and in a table.
const STAGED: usize = 1_500;
const TABULATED: usize = 160;
/// The garbage that is shown is the newest.
const GARBAGE: usize = 6;
/// The rows of a lock step.
const ROWS: usize = 12;

struct Panels<'a> {
    notation: &'a Notation,
    bytes: usize,
}

type Register = (&'static str, Marked);

impl Panels<'_> {
    fn print(&self, write: &dyn Fn(&mut Writer)) -> Marked {
        self.notation.source.print_within(self.bytes, write)
    }

    fn control(&self, term: &Term, next: Option<u32>) -> Marked {
        self.print(&|out| self.notation.write_control(term, next, out))
    }

    fn budget(&self) -> Budget {
        self.notation.source.budget(limits::WORK / 300)
    }

    fn store(&self, mut labels: Vec<Label>, relevant: &Store, write: &dyn Fn(Label, &mut Writer)) -> Marked {
        labels.sort_unstable();
        let unshown = (labels.len() - relevant.len()).saturating_sub(GARBAGE);
        let mut older = 0..unshown;
        labels.retain(|label| relevant.contains_key(label) || older.next().is_none());
        self.print(&|out| {
            out.push("{");
            if unshown > 0 {
                out.within(Role::Dim, |out| out.symbol("…, ", "..., "));
            }
            separated(out, ", ", labels.len(), &|index, out| {
                let label = labels[index];
                let mut entry = self.print(&|out| {
                    out.push_as(colour(label), &self.notation.label(label));
                    out.symbol(" ↦ ", " |-> ");
                    write(label, out);
                });
                if !relevant.contains_key(&label) {
                    entry.marks.retain(|mark| !matches!(mark.kind, Role::Group(_)));
                    entry = entry.inside(Role::Dim);
                }
                out.append(&entry);
            });
            out.push("}");
        })
    }

    fn cs(&self, state: &Labelled) -> Vec<Register> {
        let value = |label, out: &mut Writer| self.notation.write_control(state.tree(label), None, out);
        vec![
            ("Control", self.control(&state.skeleton, state.transition().map(|site| site.spot.position))),
            ("Store", self.store(state.store.keys().copied().collect(), &state.relevant(), &value)),
        ]
    }

    /// A closure's term with its variables by name, and the part of its environment that it uses.
    fn opened(&self, closure: &Closure) -> [Marked; 2] {
        let mut used: Vec<&Binding> = Vec::new();
        let term = closure.replacing(&mut self.budget(), &mut |binding| {
            if used.len() < self.bytes && !used.iter().any(|known| std::ptr::eq(*known, binding)) {
                used.push(binding);
            }
            Term::free(binding.name.clone())
        });
        let write = |term: Result<Term, Spent>, out: &mut Writer| {
            self.notation.write_control(&term.unwrap_or_else(|_| symbol("…")), None, out);
        };
        let environment = self.print(&|out| {
            out.push("{");
            separated(out, ", ", used.len(), &|index, out| {
                let Binding { name, value, .. } = used[index];
                if label_of(&value.term).is_some() {
                    out.push_as(Role::Keyword, "!");
                }
                out.push(name);
                out.symbol(" ↦ ", " |-> ");
                write(Unloader::default().term(value, &mut self.budget()), out);
            });
            out.push("}");
        });
        [self.print(&|out| write(term.clone(), out)), environment]
    }

    fn cesk(&self, machine: &Cesk, relevant: &Store) -> Vec<Register> {
        let value = |label, out: &mut Writer| match &machine.store[&label] {
            Closure { term, .. } if term.reach() == 0 => self.notation.write_control(term, None, out),
            closure => tuple(&self.opened(closure), out),
        };
        let stack = self.print(&|out| {
            separated(out, " : ", machine.stack.len() + 1, &|index, out| {
                let Some(frame) = machine.stack.iter().rev().nth(index) else {
                    return out.push_as(Role::Name, "stop");
                };
                let parts = self.opened(&frame.closure);
                out.push_as(Role::Name, if frame.is_function { "fun" } else { "arg" });
                out.push("(");
                separated(out, ", ", 1 + usize::from(frame.closure.term.reach() > 0), &|at, out| {
                    out.append(&parts[at])
                });
                out.push(")");
            });
        });
        let [control, environment] = self.opened(&machine.control);
        let store = self.store(machine.store.keys().copied().collect(), relevant, &value);
        vec![("Control", control), ("Environment", environment), ("Store", store), ("Stack", stack)]
    }

    fn registers(&self, state: &State) -> Vec<Register> {
        match &state.cesk {
            Some((machine, _)) => self.cesk(machine, &state.term.store),
            None => self.cs(&state.term),
        }
    }

    fn together(&self, registers: Vec<Register>) -> Marked {
        let parts: Vec<Marked> = registers.into_iter().map(|(_, text)| text).collect();
        self.notation.source.print(|out| tuple(&parts, out))
    }
}

fn separated(out: &mut Writer, between: &str, count: usize, write: &dyn Fn(usize, &mut Writer)) {
    for index in 0..count {
        out.push(if index > 0 { between } else { "" });
        if out.is_full() {
            return;
        }
        write(index, out);
    }
}

fn tuple(parts: &[Marked], out: &mut Writer) {
    out.symbol("⟨", "<");
    separated(out, ", ", parts.len(), &|index, out| out.append(&parts[index]));
    out.symbol("⟩", ">");
}

/// The registers of a machine with a store. The CS machine's control is split at its redex.
pub fn stage(running: &Running, state: &State) -> Vec<Block> {
    if !running.semantics.has_store() {
        return Vec::new();
    }
    let panels = Panels { notation: &running.notation, bytes: STAGED };
    let mut registers = panels.registers(state);
    if let Some(site) = state.term.transition().filter(|_| state.cesk.is_none()) {
        let focus = state.term.skeleton.focus(site.spot.position);
        let context = ("Context", panels.control(&focus.plug(symbol("[ ]")), None));
        registers.splice(..1, [context, ("Redex", panels.control(focus.term, Some(0)))]);
    }
    registers.into_iter().map(|(label, text)| Block::text(label, text)).collect()
}

/// The start of a run of a machine with a store, with a column for each register.
pub fn states(running: &Running, run: &[Moment<Running>]) -> Table {
    let panels = Panels { notation: &running.notation, bytes: TABULATED };
    let (mut table, mut rule) = (Table { label: "States".into(), ..Table::default() }, "");
    for (number, (state, step)) in run.iter().enumerate() {
        let lead = [("Step", number.to_string().into()), ("Rule", Marked::words(rule))];
        let (columns, row) =
            lead.into_iter().chain(panels.registers(state)).map(|(name, it)| (name.into(), it)).unzip();
        table.columns = columns;
        table.rows.push(row);
        rule = step.as_ref().map_or("", |step| step.rule);
    }
    table
}

/// The three machines after `first` numbered rules, and after each further one up to `last`.
pub fn lock_step(running: &Running, first: usize, last: usize) -> Table {
    let columns = ["Step", "Rule", "CESK", "CS", "C"].map(String::from).to_vec();
    let mut table = Table { label: "In lock step".into(), columns, rows: Vec::new() };
    // Where the work runs out, the table just ends.
    let _ = fill(running, first.max(last.saturating_sub(ROWS)), last, &mut table.rows);
    table
}

fn fill(running: &Running, first: usize, last: usize, rows: &mut Vec<Vec<Marked>>) -> Result<(), Spent> {
    let (notation, panels) = (&running.notation, Panels { notation: &running.notation, bytes: TABULATED });
    let work = &mut notation.source.budget(limits::WORK / 10);
    // Only the fastest machine runs up to the row before the first. The others start from its state.
    let mut cesk = Cesk::new(&running.program);
    let from = first.saturating_sub(1);
    cesk.run(from as u64, false, work)?;
    let mut c = cesk.unload(work)?.0;
    let mut cs = Labelled { store: Rc::new(cesk.unload_store(work)?), ..c.clone() };
    let mut rule = String::new();
    for number in from..=last {
        if number >= first {
            let registers = [panels.cesk(&cesk, &cesk.unload(work)?.0.store), panels.cs(&cs)];
            let machines =
                registers.map(|it| panels.together(it)).into_iter().chain([notation.shown(&c, TABULATED)]);
            rows.push(
                [number.to_string().into(), Marked::words(&rule)].into_iter().chain(machines).collect(),
            );
        }
        let (Some(in_cs), Some(in_c)) = (cs.transition(), c.transition()) else { break };
        rule = format!("{} {}", in_c.rule as usize + 1, in_c.rule.name(Semantics::Calculus));
        cesk.run(1, false, work)?;
        cs = cs.after(in_cs, work)?;
        c = c.after(in_c, work)?.canonical(&Convention::default(), work)?.1;
    }
    Ok(())
}

/// The lock step from the start, for a program that is short enough to be read in it.
pub fn opening(running: &Running) -> Option<Table> {
    let fits = running.semantics.is_machine() && !running.notation.shown(&running.program, TABULATED).cut;
    fits.then(|| lock_step(running, 0, ROWS)).filter(|table| table.rows.len() > 1)
}
