//! Puts a typing into words: its type, and what each use of a rule says.

use std::collections::BTreeMap;

use super::{Fault, Phrase, System, Typing};
use crate::answer::{Answer, Status};
use crate::calculus::{Definitions, Notation, Style};
use crate::lang::stlc::subtyping::Explainer;
use crate::limits;
use crate::shape::{Block, Role, Writer};
use crate::source::Source;
use crate::types::{TYPE_TEXT, Type, TypePrinter, quote, with_derivation};

/// Bytes of a type or a context that is shown on its own.
const SHOWN: usize = 2_000;

/// All the types of one report are printed by one printer, so an unknown has one name throughout.
pub struct Report<'a> {
    pub(super) source: &'a Source,
    pub(super) typing: &'a Typing<'a>,
    pub(super) notation: Notation<'a>,
}

impl<'a> Report<'a> {
    pub fn new(source: &'a Source, definitions: &'a Definitions, typing: &'a Typing) -> Self {
        Report {
            source,
            typing,
            notation: Notation { definitions, types: TypePrinter::renaming(&typing.types) },
        }
    }

    pub fn answer(&self) -> Answer {
        match self.typing.system {
            System::Constraints => self.with_constraints(),
            _ => {
                // The verdict goes first, since it has the first pick of names for unknowns.
                let verdict = self.verdict();
                with_derivation(verdict, self.derivation())
            }
        }
    }

    pub(super) fn verdict(&self) -> Answer {
        let Some(fault) = self.typing.fault else { return self.typed() };
        let answer = self.error(fault).answer(self.source).with("reason", self.reason(fault));
        answer.show_all(self.typing.unsolved.filter(|_| fault.demand().is_some()).map(|_| {
            Block::note(
                "The bare binders were given types that get as far as any can. No choice types the term.",
            )
        }))
    }

    /// Why the term has no type, in a word.
    fn reason(&self, fault: Fault) -> &'static str {
        match (fault, self.typing.nodes[fault.node()].phrase) {
            (Fault::NoRule(_), Phrase::Variable(_)) => "unbound",
            (Fault::NoRule(_), Phrase::CastTo(..) | Phrase::CastFrom(..)) => "cast",
            (Fault::NoRule(_), _) => "annotation",
            (Fault::Unsolvable(failed, mismatch), _) => {
                self.typing.obstacle(failed, mismatch, &mut self.source.budget(limits::WORK)).name()
            }
            (Fault::Unequal(_) | Fault::NotBelow(..), _) => self.typing.unsolved.unwrap_or("clash"),
        }
    }

    fn typed(&self) -> Answer {
        let Typing { system, goal, free, given, .. } = self.typing;
        let print = |of, bytes| self.source.print_within(bytes, |out| self.notation.types.write(of, out));
        let whole = |of, bytes| print(of, bytes).whole();
        let result = goal.unwrap_or(self.typing.assigned(self.typing.root()));
        let answer = Answer::new(Status::Typed).with("type", whole(result, TYPE_TEXT));
        let share = TYPE_TEXT.min(limits::OUTPUT / free.len().max(1));
        let context: BTreeMap<&str, _> =
            free.iter().map(|(name, &entry)| (&**name, whole(self.typing.declared(entry), share))).collect();
        let shown = print(result, SHOWN).text;
        let is_bare = |phrase| matches!(phrase, Phrase::Lambda { annotation: None, .. });
        let verdict = match system {
            System::Logic => format!("The term is a proof of `{shown}`."),
            _ if goal.is_some() || *system == System::Computation => {
                format!("The term has the type `{shown}`.")
            }
            _ if system.infers() => format!("The term has the principal type `{shown}`."),
            _ if self.typing.nodes.iter().any(|node| is_bare(node.phrase)) => {
                format!("The term has the type `{shown}`, for one choice of its binders' types.")
            }
            _ => format!("The term has the least type `{shown}`."),
        };
        let found = given.open.filter(|_| !free.is_empty()).map(|_| {
            let entries = self.source.print_within(SHOWN, |out| {
                for entry in 0..free.len() {
                    out.push(if entry > 0 { ", " } else { "" });
                    self.write_entry(entry, out);
                }
            });
            Block::text("Context", entries)
        });
        answer.with("context", context).verdict(verdict).show_all(found)
    }

    /// Writes what a proof does without: a term, or a variable's name.
    pub(super) fn write_subject(&self, out: &mut Writer, write: &dyn Fn(&mut Writer)) {
        if self.typing.system == System::Logic { out.within(Role::Erasable, write) } else { write(out) }
    }

    pub(super) fn write_entry(&self, entry: usize, out: &mut Writer) {
        self.write_subject(out, &|out| out.push(&format!("{} : ", self.typing.contexts.0[entry].name)));
        self.notation.types.write(self.typing.declared(entry), out);
    }

    pub(super) fn write_term(&self, node: usize, folded: bool, out: &mut Writer) {
        let node = &self.typing.nodes[node];
        let scope = self.typing.contexts.scope(node.context, node.term);
        self.notation.write(node.term, Style { folded, scope: &scope, ..Style::default() }, out);
    }

    pub(super) fn term(&self, node: usize) -> String {
        quote(self.source, |out| self.write_term(node, true, out))
    }

    pub(super) fn quote(&self, of: Type) -> String {
        self.notation.types.quote(self.source, of)
    }

    pub(super) fn subtyping(&self) -> Explainer<'_> {
        let Typing { types, given, .. } = self.typing;
        Explainer { source: self.source, types, printer: &self.notation.types, subtypes: &given.subtypes }
    }

    /// A use of a rule that holds, in a sentence.
    pub(super) fn note(&self, node: usize) -> String {
        let typing = self.typing;
        let of = |node| self.quote(typing.assigned(node));
        let result = of(node);
        match (typing.nodes[node].phrase, typing.system) {
            (Phrase::Variable(_), System::Logic) => format!("{result} is one of the assumptions."),
            (Phrase::Variable(_), _) => format!("The context gives {} the type {result}.", self.term(node)),
            (Phrase::Lambda { entry, body, .. }, system) => {
                let (name, domain) = (&typing.contexts.0[entry].name, self.quote(typing.declared(entry)));
                let range = of(body);
                match system {
                    System::Logic => format!("Assuming {domain} gives {range}, which proves {result}."),
                    System::Checking => {
                        format!(
                            "To check against {result}, give `{name}` the type {domain} and check the body against {range}."
                        )
                    }
                    _ => format!(
                        "With `{name}` of type {domain} the body has type {range}, so the function has type {result}."
                    ),
                }
            }
            (Phrase::Application { function, argument, .. }, system) => {
                let (applied, operand) = (self.term(function), self.term(argument));
                let domain =
                    typing.types.as_arrow(typing.assigned(function)).map(|(domain, _)| self.quote(domain));
                let (function, argument, domain) = (of(function), of(argument), domain.unwrap_or_default());
                match system {
                    System::Logic => {
                        format!("From {function} and {argument} follows {result}, by modus ponens.")
                    }
                    System::Checking => {
                        format!(
                            "The annotation says to check {applied} against {function}, and {operand} against {argument}."
                        )
                    }
                    System::Constraints => {
                        format!(
                            "The result gets the new unknown {result}, and {applied} must take {argument} to it."
                        )
                    }
                    _ if argument != domain => format!(
                        "The function {applied} takes {domain}, and {operand} has its subtype {argument}, so the result has type {result}."
                    ),
                    _ => format!(
                        "The function {applied} takes {domain}, which is the type of its argument {operand}, so the result has type {result}."
                    ),
                }
            }
            (Phrase::CastTo(inner, _) | Phrase::CastFrom(inner, _), _) => {
                format!("{} has type {}, which is a subtype of {result}.", self.term(inner), of(inner))
            }
            (Phrase::Abort(_), _) => format!("From falsity anything follows, and so does {result}."),
            (Phrase::Dne, _) => "What cannot be false is true. This is the axiom of classical logic.".into(),
        }
    }
}
