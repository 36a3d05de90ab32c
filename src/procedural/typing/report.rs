//! Puts a typing into words: its type, and its derivation as far as the rule that fails.

use std::collections::BTreeMap;

use super::{Node, Typing};
use crate::answer::{Answer, Status};
use crate::calculus::{Style, too_large};
use crate::engine::Spent;
use crate::limits;
use crate::procedural::{Expressions, FreeNames, Phrase, Primitive, Printer, Setting};
use crate::shape::{Block, Derivation, Inference, Role, Writer};
use crate::source::{Result, Source};
use crate::types::{Constructors, Sequents, TYPE_TEXT, Type, TypePrinter, Unknowns, quote, with_derivation};
use crate::words::list;

/// The most nodes in the terms of all the judgements of a tree.
const MOST_NODES: u64 = 3_000_000;
const MOST_INFERENCES: usize = 100_000;

/// All the types of one report are printed by one printer, so an unknown has one name throughout.
pub struct Report<'a> {
    pub source: &'a Source,
    pub typing: &'a Typing<'a>,
    pub types: TypePrinter<'a>,
    terms: Printer<'a>,
}

/// The verb `typecheck`. A language may `add` to the answer for a term that has a type.
pub fn typecheck(
    source: &Source,
    expressions: Expressions,
    add: fn(&Typing, Answer) -> Answer,
) -> Result<Answer> {
    let mut setting = Setting::new(source, expressions)?;
    let text = setting.read(source.program())?;
    let (globals, term) = (setting.globals(&text)?, text.term.as_printed());
    let mut work = source.budget(limits::WORK * 2);
    let typing = Typing::new(&setting, &term, &globals, FreeNames::Unbound, &mut work).map_err(too_large)?;
    let report = Report::new(&typing);
    let answer = match report.error() {
        Some(error) => error.answer(source),
        None => add(&typing, report.typed()),
    };
    Ok(with_derivation(answer, report.derivation()))
}

impl Typing<'_> {
    /// The term of a node, with its type, for a sentence.
    pub fn describe(&self, node: &Node) -> String {
        let report = Report::new(self);
        format!("{} has type {}", report.term(node), report.quote(node.assigned))
    }

    /// Refuses a term that has no type.
    pub fn checked(self) -> Result<Self> {
        Report::new(&self).error().map(|fault| fault.error).map_or(Ok(self), Err)
    }
}

impl<'a> Report<'a> {
    fn new(typing: &'a Typing<'a>) -> Self {
        let types = TypePrinter::new(&typing.types, Unknowns::Bare, Constructors::Bracketed);
        Report { source: &typing.setting.source, typing, types, terms: Printer::new(typing.setting) }
    }

    fn typed(&self) -> Answer {
        let (principal, expressions) = (self.typing.root().assigned, self.typing.setting.expressions);
        let print = |of, bytes| self.source.print_within(bytes, |out| self.types.write(of, out));
        let whole = print(principal, TYPE_TEXT).whole();
        let shown = print(principal, 2_000).text;
        let unknowns: Vec<&str> = shown.split(|next: char| !next.is_alphanumeric()).collect();
        let constraints = self.typing.constraints().into_iter().map(|(unknown, allowed)| {
            (print(unknown, TYPE_TEXT).text, allowed.iter().map(|ground| ground.name(expressions)).collect())
        });
        let constraints: BTreeMap<String, Vec<&str>> =
            constraints.filter(|(name, _)| unknowns.contains(&name.as_str())).collect();
        let notes = constraints.iter().map(|(name, allowed)| {
            Block::note(format!(
                "`{name}` may be only {}.",
                list(allowed.iter().map(|it| format!("`{it}`")), "or")
            ))
        });
        Answer::new(Status::Typed)
            .with("type", whole)
            .with("constraints", &constraints)
            .verdict(format!("The phrase has type `{shown}`."))
            .show_all(notes)
    }

    /// The names of the ground types are words, and those of the unknowns are letters.
    fn write_type(&self, of: Type, out: &mut Writer) {
        let text = self.source.print_within(out.room() + 1, |out| self.types.write(of, out)).text;
        for word in text.split_inclusive(|next: char| !next.is_alphabetic()) {
            let letters = word.trim_end_matches(|last: char| !last.is_alphabetic());
            if letters.len() > 1 {
                out.push_as(Role::Name, letters)
            } else {
                out.push(letters)
            }
            out.push(&word[letters.len()..]);
        }
    }

    fn write_term(&self, node: &Node, folded: bool, out: &mut Writer) {
        let scope = self.typing.contexts.scope(node.context, node.part.term);
        self.terms.print(node.part.term, Style { folded, scope: &scope, ..Style::default() }, out);
    }

    pub fn term(&self, node: &Node) -> String {
        quote(self.source, |out| self.write_term(node, true, out))
    }

    pub fn quote(&self, of: Type) -> String {
        self.types.quote(self.source, of)
    }

    pub fn premise(&self, node: &Node, index: usize) -> &'a Node<'a> {
        &self.typing.nodes[node.premises[index]]
    }

    fn derivation(&self) -> std::result::Result<Derivation, Spent> {
        let Typing { nodes, contexts, fault, .. } = self.typing;
        let last = fault.map_or(nodes.len(), |(node, _)| node);
        let reached = || nodes.iter().enumerate().filter(|(_, node)| node.first <= last);
        let printed: u64 = reached().map(|(_, node)| u64::from(node.part.term.size())).sum();
        if printed > MOST_NODES || reached().count() > MOST_INFERENCES {
            return Err(Spent::Size("the derivation"));
        }
        let write_entry = |entry: usize, _, out: &mut Writer| {
            out.push(&format!("{} : ", contexts.0[entry].name));
            self.write_type(contexts.0[entry].declared, out);
        };
        let used = reached().map(|(_, node)| node.context).collect();
        let mut sequents = Sequents::new(self.source, "typing", contexts, used, &write_entry);
        let mut numbers = vec![None; nodes.len()];
        for (index, node) in reached() {
            let premises = node.premises.iter().filter_map(|&premise| numbers[premise]).collect();
            let (rule, reason) = self.rule(node);
            let inference = sequents.inference(rule, node.context, premises, &|folded, out| {
                self.write_term(node, folded, out);
                out.push(" : ");
                self.write_type(node.assigned, out);
            })?;
            let side = (rule == "var" && index != last).then(|| {
                let name = self.source.print(|out| self.write_term(node, false, out)).text;
                sequents.lookup(node.context, &name, &|out| self.write_type(node.assigned, out))
            });
            let note = match index.cmp(&last) {
                std::cmp::Ordering::Less => {
                    Some(format!("{reason}, so this has type {}.", self.quote(node.assigned)))
                }
                std::cmp::Ordering::Equal => self.error().map(|error| error.note()),
                std::cmp::Ordering::Greater => Some("This rests on a premise that fails.".into()),
            };
            let span =
                Some(node.part.term.span()).filter(|span| span.end > 0).map(|span| self.source.locate(span));
            numbers[index] = Some(sequents.derivation.add(Inference {
                side,
                span,
                note,
                failed: index == last,
                ..inference
            })?);
        }
        Ok(sequents.derivation)
    }

    /// The name of a node's rule, and why it gives the type that it does.
    fn rule(&self, node: &Node<'a>) -> (&'static str, &'static str) {
        let is_active = self.typing.setting.expressions == Expressions::Active;
        match (self.typing.with_own_rule(node.part).map(|(primitive, _)| primitive), Phrase::of(node.part)) {
            (Some(Primitive::Skip), _) => ("skip", "`skip` is the command that does nothing"),
            (Some(Primitive::Omega), _) => ("omega", "A phrase that never ends fits the type that is needed"),
            (Some(Primitive::IfZero), _) => ("if0", "The test is an integer and the branches have one type"),
            (Some(Primitive::Sequence), _) => {
                ("begin", "The first part is a command, and the second gives the result")
            }
            (Some(Primitive::New), _) => {
                ("new", "The first value is an integer, and the body gives the result")
            }
            (Some(Primitive::Deref), _) => ("deref", "A variable holds an integer"),
            (Some(Primitive::Assign), _) => {
                ("setref", "The target is a variable and the value is an integer")
            }
            (Some(_), _) => ("rec", "The operand maps a type to itself"),
            (_, Phrase::Variable) => ("var", "The context says so of this name"),
            (_, Phrase::Lambda(_)) => {
                ("abs", "A procedure maps the type of its parameter to that of its body")
            }
            _ if !node.premises.is_empty() => ("app", "The argument has the type that the procedure takes"),
            (_, Phrase::Numeral(_)) if is_active => ("num", "A numeral is an integer"),
            _ if is_active => ("op", "An operator takes two integers and gives one"),
            _ => ("const", "Each use of a constant is an instance of its type"),
        }
    }
}
