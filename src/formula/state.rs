//! States: finite maps from variables to integers, in the order of their names' code points.

use std::collections::BTreeMap;
use std::fmt;

use dashu_int::IBig;
use serde::{Serialize, Serializer};

use super::operators::words;
use super::{Name, print_integer, state_entries};
use crate::language::View;
use crate::shape::{Role, Writer};
use crate::source::{Error, Kind, OptionSpec, Result, Source};

pub const STATE_OPTION: OptionSpec =
    OptionSpec::new("state", "State", "the values of the variables", Kind::Text("x=3, y=-4")).shown_in(&[
        View::Result,
        View::Steps,
        View::Graph,
        View::Derivation,
        View::Analysis,
    ]);

/// It serialises as variable → decimal string, and displays as the option `state` is written: `x=1, y=2`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State(BTreeMap<Name, IBig>);

impl State {
    pub fn get(&self, name: &str) -> Option<&IBig> {
        self.0.get(name)
    }

    pub fn set(&mut self, name: Name, value: IBig) {
        self.0.insert(name, value);
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Name, &IBig)> {
        self.0.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The part of the state whose variables pass a test.
    pub fn only(&self, keep: impl Fn(&Name) -> bool) -> State {
        self.iter()
            .filter(|(name, _)| keep(name))
            .map(|(name, value)| (name.clone(), value.clone()))
            .collect()
    }

    /// Its variables and the words of their values, which measure the work of copying it.
    pub fn weight(&self) -> usize {
        self.0.values().map(|value| 1 + words(value)).sum()
    }

    /// This state, overridden variable by variable by the option `state`.
    pub fn with_option(mut self, source: &Source) -> Result<State> {
        for (name, text) in state_entries(source)? {
            let value = State::read_integer(&text).ok_or_else(|| {
                Error::new(source.option_span("state"), format!("`{name}` needs an integer, not `{text}`"))
                    .help("write a state as `x=3, y=-4`")
            })?;
            self.set(name, value);
        }
        Ok(self)
    }

    /// Decimal digits with an optional minus sign.
    pub fn read_integer(text: &str) -> Option<IBig> {
        let negative = text.trim().strip_prefix('-');
        let magnitude = super::read::numeral(negative.unwrap_or(text).trim())?;
        Some(if negative.is_some() { -magnitude } else { magnitude })
    }

    pub fn print(&self, out: &mut Writer) {
        self.print_marking(out, |_| None);
    }

    /// Prints `{x ↦ 1, y ↦ 2}`, with a mark on the entries that are given one.
    pub fn print_marking(&self, out: &mut Writer, mark: impl Fn(&Name) -> Option<Role>) {
        out.push("{");
        for (index, (name, value)) in self.iter().enumerate() {
            if out.is_full() {
                return;
            }
            out.push(if index == 0 { "" } else { ", " });
            let entry = |out: &mut Writer| {
                out.push(name);
                out.symbol(" ↦ ", " |-> ");
                print_integer(out, value);
            };
            match mark(name) {
                Some(role) => out.within(role, entry),
                None => entry(out),
            }
        }
        out.push("}");
    }
}

impl FromIterator<(Name, IBig)> for State {
    fn from_iter<I: IntoIterator<Item = (Name, IBig)>>(entries: I) -> Self {
        State(entries.into_iter().collect())
    }
}

impl fmt::Display for State {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut entries = self.iter().enumerate();
        entries.try_for_each(|(index, (name, value))| {
            write!(out, "{}{name}={value}", if index == 0 { "" } else { ", " })
        })
    }
}

impl Serialize for State {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(name, value)| (&**name, value.to_string())))
    }
}
