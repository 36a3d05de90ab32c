//! Builds a derivation of judgements `Γ ⊢ …` that can be read: people see a long context as `Γ₁`, with a
//! line in the legend, while programs get it in full.

use std::collections::{BTreeMap, BTreeSet};

use super::{Context, Contexts};
use crate::engine::Spent;
use crate::shape::{Derivation, Inference, Marked, Role, Writer};
use crate::source::Source;

/// Bytes of a type that is a result, and of one judgement.
pub const TYPE_TEXT: usize = 1_000_000;
/// Bytes of the longest context that is written out, and of a line of the legend.
const SHORT_CONTEXT: usize = 36;
const LEGEND_LINE: usize = 400;

pub struct Sequents<'a> {
    source: &'a Source,
    before: Vec<Context>,
    write_entry: &'a WriteEntry<'a>,
    shown: BTreeMap<Context, Shown>,
    pub derivation: Derivation,
}

/// Writes the entry of this index, `x : T`, with definitions folded if asked.
type WriteEntry<'a> = dyn Fn(usize, bool, &mut Writer) + 'a;

struct Shown {
    text: Marked,
    is_abbreviated: bool,
}

impl<'a> Sequents<'a> {
    /// `used` are the contexts of the judgements to come, and `system` is that of the rule schemas.
    pub fn new<T>(
        source: &'a Source,
        system: &'static str,
        contexts: &Contexts<T>,
        used: BTreeSet<Context>,
        write_entry: &'a WriteEntry<'a>,
    ) -> Self {
        let before = contexts.0.iter().map(|entry| entry.before).collect();
        let derivation = Derivation::new(system);
        let mut sequents = Sequents { source, before, write_entry, shown: BTreeMap::new(), derivation };
        used.into_iter().for_each(|context| sequents.show(context));
        sequents
    }

    /// An inference of `Γ ⊢ …`, still to be added. `write` gives the rest, folded for people and then in full.
    pub fn inference(
        &self,
        rule: &'static str,
        context: Context,
        premises: Vec<usize>,
        write: &dyn Fn(bool, &mut Writer),
    ) -> Result<Inference, Spent> {
        let [shown, whole] = [true, false].map(|folded| {
            self.source.print_within(TYPE_TEXT, |out| {
                out.within(Role::Dim, |out| {
                    match self.shown.get(&context).filter(|_| folded) {
                        Some(shown) => out.append(&shown.text),
                        None => self.write_entries(None, context, folded, out),
                    }
                    out.symbol(" ⊢", " |-");
                });
                out.push(" ");
                write(folded, out);
            })
        });
        if whole.cut {
            return Err(Spent::Size("the derivation"));
        }
        Ok(Inference { unabbreviated: Some(whole.text), ..Inference::new(rule, shown, premises) })
    }

    /// What a context is called, if it is abbreviated.
    pub fn name(&self, context: Context) -> Option<&Marked> {
        self.shown.get(&context).filter(|shown| shown.is_abbreviated).map(|shown| &shown.text)
    }

    /// The side condition of the rule for variables: `Γ(x) = T`.
    pub fn lookup(&self, context: Context, variable: &str, write_type: &dyn Fn(&mut Writer)) -> Marked {
        self.source.print_within(LEGEND_LINE, |out| match self.name(context) {
            Some(name) => {
                out.append(name);
                out.push(&format!("({variable}) = "));
                write_type(out);
            }
            None => {
                out.push(&format!("{variable} : "));
                write_type(out);
                out.push_as(Role::Name, " in the context");
            }
        })
    }

    fn chain(&self, context: Context) -> impl Iterator<Item = usize> {
        std::iter::successors(context, |&entry| self.before[entry])
    }

    /// The entries of a context that follow those of a shorter one.
    fn write_entries(&self, shorter: Context, context: Context, folded: bool, out: &mut Writer) {
        let entries: Vec<usize> = self.chain(context).take_while(|&entry| Some(entry) != shorter).collect();
        if context.is_none() {
            out.symbol("·", ".");
        }
        for (index, &entry) in entries.iter().rev().enumerate() {
            if out.is_full() {
                break;
            }
            out.push(if index > 0 { ", " } else { "" });
            (self.write_entry)(entry, folded, out);
        }
    }

    /// Decides how a context is shown, once those that it extends are decided.
    fn show(&mut self, context: Context) {
        let shorter = self.chain(context).skip(1).find_map(|entry| self.shown.get_key_value(&Some(entry)));
        let text = self.source.print_within(LEGEND_LINE, |out| {
            if let Some((_, shown)) = shorter {
                out.append(&shown.text);
                out.push(", ");
            }
            self.write_entries(shorter.and_then(|(context, _)| *context), context, true, out);
        });
        let is_abbreviated =
            text.text.len() > SHORT_CONTEXT || shorter.is_some_and(|(_, shown)| shown.is_abbreviated);
        let text = if is_abbreviated { self.abbreviate(&text) } else { text };
        self.shown.insert(context, Shown { text, is_abbreviated });
    }

    fn abbreviate(&mut self, context: &Marked) -> Marked {
        let legend = &mut self.derivation.legend;
        let digits = if legend.is_empty() { String::new() } else { legend.len().to_string() };
        let subscripts: String =
            digits.bytes().filter_map(|digit| ('₀'..='₉').nth(usize::from(digit - b'0'))).collect();
        let name = self.source.print(|out| out.symbol(&format!("Γ{subscripts}"), &format!("G{digits}")));
        let name = name.inside(Role::Name);
        legend.push(self.source.print(|out| {
            out.append(&name);
            out.push(" = ");
            out.append(context);
        }));
        name
    }
}
