//! Puts a typing into words: its type or its fault, and what each use of a rule says.

use std::collections::BTreeMap;

use super::assignment::{Demand, Equation, Extended, Fault, Node, Typing};
use super::program::is_cast;
use crate::answer::{Answer, Status};
use crate::calculus::{Definitions, Form, Name, Notation, Style};
use crate::limits;
use crate::shape::{Block, Writer};
use crate::source::{Error, Source};
use crate::types::{Mismatch, Type, TypePrinter};

/// Bytes of a term or a type that is quoted in a sentence, and of the type that is the result.
const QUOTED: usize = 80;
pub const TYPE_TEXT: usize = 1_000_000;

/// All the types of one report are printed by one printer, so an unknown has one name throughout.
pub struct Report<'a> {
    pub source: &'a Source,
    pub typing: &'a Typing<'a>,
    pub notation: Notation<'a>,
}

impl<'a> Report<'a> {
    pub fn new(source: &'a Source, definitions: &'a Definitions, typing: &'a Typing) -> Self {
        Report {
            source,
            typing,
            notation: Notation { definitions, types: TypePrinter::renaming(&typing.types) },
        }
    }

    pub fn answer(&self, has_goal: bool, finds_context: bool) -> Answer {
        let answer = match self.typing.fault {
            None => self.typed(has_goal, finds_context),
            Some(fault) => {
                let error = self.error(fault);
                Answer::new(Status::IllTyped)
                    .with("reason", self.typing.reason(fault, &mut self.source.budget(limits::WORK)))
                    .verdict(format!("There is no derivation: {}.", error.message))
                    .with("diagnostics", [self.source.diagnostic(error)])
            }
        };
        match self.derivation() {
            Ok(derivation) => {
                answer.with("derivation", derivation.nested()).show(Block::Derivation(derivation))
            }
            Err(spent) => answer
                .with("derivation", None::<()>)
                .show(Block::note(format!("There is no tree, because {spent}."))),
        }
    }

    fn typed(&self, has_goal: bool, finds_context: bool) -> Answer {
        let whole = |of, bytes| {
            let printed = self.source.print_within(bytes, |out| self.notation.types.write(of, out));
            (!printed.cut).then_some(printed.text)
        };
        let principal = whole(self.typing.principal, TYPE_TEXT);
        let share = TYPE_TEXT.min(limits::OUTPUT / self.typing.context.len().max(1));
        let context: BTreeMap<&str, _> =
            self.typing.context.iter().map(|(name, declared)| (&**name, whole(*declared, share))).collect();
        let shown =
            self.source.print_within(2_000, |out| self.notation.types.write(self.typing.principal, out)).text;
        let found = finds_context.then(|| {
            let root = self.typing.nodes.last().and_then(|root| root.context);
            Block::text("Context", self.source.print_within(2_000, |out| self.write_entries(None, root, out)))
        });
        Answer::new(Status::Typed)
            .with("type", principal)
            .with("context", context)
            .verdict(format!("The term has the {}type `{shown}`.", if has_goal { "" } else { "principal " }))
            .show_all(found)
    }

    /// The entries of a context that follow those of a shorter one.
    pub fn write_entries(&self, shorter: Extended, context: Extended, out: &mut Writer) {
        let chain = std::iter::successors(context, |&entry| self.typing.entries[entry].before);
        let entries: Vec<usize> = chain.take_while(|&entry| Some(entry) != shorter).collect();
        if context.is_none() {
            out.symbol("·", ".");
        }
        for (index, entry) in entries.into_iter().rev().map(|entry| &self.typing.entries[entry]).enumerate() {
            out.push(if index > 0 { ", " } else { "" });
            out.push(&entry.name);
            out.push(" : ");
            self.notation.types.write(entry.declared, out);
        }
    }

    pub fn write_term(&self, node: &Node, folded: bool, out: &mut Writer) {
        let chain = std::iter::successors(node.context, |&entry| self.typing.entries[entry].before);
        let binders =
            chain.take(node.term.reach() as usize).map(|entry| self.typing.entries[entry].name.clone());
        let mut scope: Vec<Name> = binders.collect();
        scope.reverse();
        self.notation.write(node.term, Style { folded, scope: &scope, ..Style::default() }, out);
    }

    fn term(&self, node: &Node) -> String {
        self.spelt(node, true)
    }

    fn spelt(&self, node: &Node, folded: bool) -> String {
        format!("`{}`", self.source.print_within(QUOTED, |out| self.write_term(node, folded, out)).text)
    }

    fn quote(&self, of: Type) -> String {
        format!("`{}`", self.source.print_within(QUOTED, |out| self.notation.types.write(of, out)).text)
    }

    fn premise(&self, node: &Node, index: usize) -> &Node<'a> {
        &self.typing.nodes[node.premises[index]]
    }

    /// A use of a rule that holds, in a sentence.
    pub fn note(&self, node: &Node) -> String {
        let (term, assigned) = (self.term(node), self.quote(node.assigned));
        match (node.term.form(), self.typing.types.as_arrow(node.assigned)) {
            (Form::Bound(_) | Form::Free(_) | Form::Constant(_), _) => {
                format!("The context gives {term} the type {assigned}.")
            }
            (Form::Lam(binder, _), Some((domain, range))) => format!(
                "With `{}` of type {} the body has type {}, so the function has type {assigned}.",
                binder.name,
                self.quote(domain),
                self.quote(range)
            ),
            _ => format!(
                "The function {} takes {}, which is the type of its argument {}, so the result has type {assigned}.",
                self.term(self.premise(node, 0)),
                self.quote(self.premise(node, 1).assigned),
                self.term(self.premise(node, 1))
            ),
        }
    }

    pub fn error(&self, fault: Fault) -> Error {
        let node = &self.typing.nodes[fault.node()];
        match fault {
            Fault::NoRule(_) if is_cast(node.term) => {
                Error::new(node.term.span(), "type assignment has no rule for a cast")
                    .help("leave the cast out")
            }
            Fault::NoRule(_) => Error::new(node.term.span(), self.unbound(node)).help(
                "bind it with a lambda, declare it as in `x : a |- x`, or start with `? |-` to find its type",
            ),
            Fault::Unsolvable(equation, mismatch) => self.unsolvable(node, equation, mismatch),
        }
    }

    /// A definition that is only a variable is shown by its own name, which is not the one that is missing.
    fn unbound(&self, node: &Node) -> String {
        match (self.term(node), self.spelt(node, false)) {
            (written, variable) if written == variable => format!("{variable} is not in the context"),
            (written, variable) => format!("{written} stands for {variable}, which is not in the context"),
        }
    }

    fn unsolvable(
        &self,
        node: &Node,
        Equation { demand, found, expected, .. }: Equation,
        mismatch: Mismatch,
    ) -> Error {
        let (culprit, wish) = match (demand, self.typing.types.as_arrow(found)) {
            (Demand::Goal, _) => (node, format!("the goal is {}", self.quote(expected))),
            (Demand::Annotation, _) => {
                (self.premise(node, 1), format!("the annotation says {}", self.quote(expected)))
            }
            (Demand::Application, Some((domain, _))) => (
                self.premise(node, 1),
                format!("{} expects {}", self.term(self.premise(node, 0)), self.quote(domain)),
            ),
            (Demand::Application, None) => {
                let argument = self.term(self.premise(node, 1));
                (
                    self.premise(node, 0),
                    format!("to be applied to {argument} it needs {}", self.quote(expected)),
                )
            }
        };
        let message = format!("{} has type {}, but {wish}", self.term(culprit), self.quote(culprit.assigned));
        Error::new(culprit.term.span(), message).help(match mismatch {
            Mismatch::Occurs { unknown, within } => format!(
                "{} would have to be {}, and no type contains itself",
                self.quote(unknown),
                self.quote(within)
            ),
            Mismatch::Clash(one, other)
                if [one, other].iter().any(|&of| self.typing.types.as_arrow(of).is_some()) =>
            {
                "a base type is never a function type; write `'a` for a type that is to be found".into()
            }
            Mismatch::Clash(one, other) => format!(
                "{} and {} are different base types; write `'a` for a type that is to be found",
                self.quote(one),
                self.quote(other)
            ),
        })
    }
}
