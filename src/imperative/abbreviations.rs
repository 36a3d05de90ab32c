//! Names for a program's loops, which would otherwise be written out in most judgements of a tree.

use super::{Command, Inline, LOWERED, in_digits};
use crate::shape::{Marked, Writer};
use crate::source::Source;

#[derive(Clone)]
pub struct Abbreviations {
    pub(super) source: Source,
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

    /// A `brief` command has names in place of its loops.
    pub(super) fn print(&self, out: &mut Writer, command: &Command, brief: bool) {
        Inline { named: if brief { &self.loops } else { &[] }, ..Inline::default() }.print(out, command);
    }

    pub(super) fn legend(&self) -> Vec<Marked> {
        let line = |(index, (named, name)): (usize, &(Command, String))| {
            self.source.print_within(LEGEND_LINE, |out| {
                out.push(&format!("{name} = "));
                Inline { named: &self.loops[index + 1..], ..Inline::default() }.print(out, named);
            })
        };
        self.loops.iter().enumerate().map(line).collect()
    }
}
