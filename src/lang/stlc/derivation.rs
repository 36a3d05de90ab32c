//! The typing derivation as a tree to read. Long contexts are abbreviated. If the term has no type, the
//! tree goes as far as the rule that fails.

use std::collections::{BTreeMap, BTreeSet};

use super::assignment::{Extended, Fault, Node};
use super::program::is_cast;
use super::report::{Report, TYPE_TEXT};
use crate::calculus::Form;
use crate::engine::Spent;
use crate::shape::{Derivation, Inference, Marked, Role};

/// Bytes of the longest context that is written out, and of a line of the legend.
const SHORT_CONTEXT: usize = 36;
const LEGEND_LINE: usize = 400;
/// A larger tree could not be within the limit on output.
const MOST_INFERENCES: usize = 200_000;

struct ShownContext {
    text: Marked,
    is_abbreviated: bool,
}

impl Report<'_> {
    pub fn derivation(&self) -> Result<Derivation, Spent> {
        let nodes = &self.typing.nodes;
        if nodes.len() > MOST_INFERENCES {
            return Err(Spent::Size("the derivation"));
        }
        let last = self.typing.fault.map_or(nodes.len(), Fault::node);
        let reached = || nodes.iter().enumerate().filter(|(_, node)| node.first <= last);
        let mut derivation = Derivation::new("assignment");
        let contexts =
            self.contexts(reached().map(|(_, node)| node.context).collect(), &mut derivation.legend);
        let mut numbers = vec![None; nodes.len()];
        for (index, node) in reached() {
            let context = &contexts[&node.context];
            let fault = self.typing.fault.filter(|_| index == last);
            let whole_context =
                self.source.print_within(TYPE_TEXT, |out| self.write_entries(None, node.context, out));
            let whole = Some(self.conclusion(&whole_context, node, false)).filter(|whole| !whole.cut);
            let premises = node.premises.iter().filter_map(|&premise| numbers[premise]).collect();
            numbers[index] = Some(derivation.add(Inference {
                side: self.lookup(context, node).filter(|_| !matches!(fault, Some(Fault::NoRule(_)))),
                span: Some(self.source.locate(node.term.span())),
                note: Some(match fault {
                    Some(fault) => format!("This fails: {}.", self.error(fault).message),
                    None if index > last => "This rests on a premise that fails.".into(),
                    None => self.note(node),
                }),
                failed: fault.is_some(),
                unabbreviated: Some(whole.ok_or(Spent::Size("the derivation"))?.text),
                ..Inference::new(rule(node), self.conclusion(&context.text, node, true), premises)
            })?);
        }
        Ok(derivation)
    }

    /// How each context is shown. One that is abbreviated gets a line in the legend.
    fn contexts(
        &self,
        used: BTreeSet<Extended>,
        legend: &mut Vec<Marked>,
    ) -> BTreeMap<Extended, ShownContext> {
        let mut shown: BTreeMap<Extended, ShownContext> = BTreeMap::new();
        for context in used {
            let before = context.and_then(|entry| self.typing.entries[entry].before);
            let shorter = shown.get(&before).filter(|_| before.is_some());
            let text = self.source.print_within(LEGEND_LINE, |out| {
                if let Some(shorter) = shorter {
                    out.append(&shorter.text);
                    out.push(", ");
                }
                self.write_entries(shorter.and(before), context, out);
            });
            let is_abbreviated =
                text.text.len() > SHORT_CONTEXT || shorter.is_some_and(|shorter| shorter.is_abbreviated);
            let text = if is_abbreviated { self.abbreviate(&text, legend) } else { text };
            shown.insert(context, ShownContext { text, is_abbreviated });
        }
        shown
    }

    fn abbreviate(&self, context: &Marked, legend: &mut Vec<Marked>) -> Marked {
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

    fn conclusion(&self, context: &Marked, node: &Node, folded: bool) -> Marked {
        self.source.print_within(TYPE_TEXT, |out| {
            out.within(Role::Dim, |out| {
                out.append(context);
                out.symbol(" ⊢", " |-");
            });
            out.push(" ");
            self.write_term(node, folded, out);
            out.push(" : ");
            self.notation.types.write(node.assigned, out);
        })
    }

    /// The side condition of `t-var`.
    fn lookup(&self, context: &ShownContext, node: &Node) -> Option<Marked> {
        matches!(node.term.form(), Form::Bound(_) | Form::Free(_)).then(|| {
            self.source.print_within(LEGEND_LINE, |out| {
                if context.is_abbreviated {
                    out.append(&context.text);
                    out.push("(");
                }
                self.write_term(node, false, out);
                out.push(if context.is_abbreviated { ") = " } else { " : " });
                self.notation.types.write(node.assigned, out);
                if !context.is_abbreviated {
                    out.push_as(Role::Name, " in the context");
                }
            })
        })
    }
}

fn rule(node: &Node) -> &'static str {
    match node.term.form() {
        Form::Bound(_) | Form::Free(_) | Form::Constant(_) => "t-var",
        Form::Lam(..) => "t-lam",
        _ if is_cast(node.term) => "no rule",
        Form::App(..) | Form::Annotated(..) => "t-app",
    }
}
