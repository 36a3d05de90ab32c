//! Puts a typing into words: the type, the definitions' types, and the derivation as far as it got.

use std::collections::BTreeMap;

use super::{Node, Typing};
use crate::answer::{Answer, Status};
use crate::calculus::{Definitions, Part, Style, too_large};
use crate::engine::Spent;
use crate::lang::fun::phrase::{FALSE, NIL, Phrase, TRUE};
use crate::lang::fun::print::Printer;
use crate::lang::fun::program::File;
use crate::limits;
use crate::shape::{Block, Derivation, Inference, Marked, Role, Table, Writer};
use crate::source::{Diagnostic, Result, Source};
use crate::types::{
    Constructors, Context, Scheme, Sequents, TYPE_TEXT, Type, TypePrinter, Unknowns, quote, with_derivation,
};

/// The nodes of all the terms in a derivation that is drawn.
const MOST_DRAWN: u64 = 3_000_000;
/// Bytes of a type that is shown, and rows of the table of definitions.
const SHOWN: usize = 2_000;
const MOST_LISTED: usize = 200;

/// The types of one report are printed by one printer, so an unknown has one name throughout.
pub(super) struct Report<'a> {
    pub source: &'a Source,
    pub typing: &'a Typing<'a>,
    pub types: TypePrinter<'a>,
    no_names: Definitions,
}

pub fn typecheck(source: &Source) -> Result<Answer> {
    let mut file = File::read(source)?;
    file.items.iter_mut().for_each(|item| item.term = item.term.as_printed());
    let typing = Typing::new(&file).map_err(too_large)?;
    let report = Report::new(&typing);
    let answer = match report.error() {
        Some(error) => error.answer(source),
        None => Answer::new(Status::Typed)
            .with("type", report.whole(report.root(), TYPE_TEXT))
            .verdict(format!("The program has type `{}`.", report.shown(report.root()).text)),
    };
    let owner = typing
        .item
        .names
        .first()
        .map(|name| Block::note(format!("The fault is in the definition of `{name}`.")));
    let answer = report.with_definitions(answer.show_all(owner)).with("warnings", report.warnings());
    Ok(with_derivation(answer, report.derivation()))
}

/// Adds the program's type to an answer about its run, just after the terms and values that it shows.
pub fn with_type(file: &File, mut answer: Answer) -> Answer {
    let Ok(typing) = Typing::new(file) else { return answer.with("type", None::<()>) };
    let report = Report::new(&typing);
    let (whole, block) = match report.error() {
        Some(fault) => {
            (None, Block::note(format!("It runs, although it has no type: {}.", fault.error.message)))
        }
        None => (report.whole(report.root(), TYPE_TEXT), Block::text("Type", report.shown(report.root()))),
    };
    let place =
        answer.blocks.iter().rposition(|block| matches!(block, Block::Text { .. } | Block::Verdict { .. }));
    answer.blocks.insert(place.map_or(0, |place| place + 1), block);
    answer.with("type", whole).with("warnings", report.warnings())
}

impl<'a> Report<'a> {
    fn new(typing: &'a Typing<'a>) -> Self {
        let types = TypePrinter::new(&typing.types, Unknowns::Primed, Constructors::Prefix);
        Report { source: &typing.file.source, typing, types, no_names: Definitions::default() }
    }

    fn root(&self) -> Type {
        self.typing.nodes.last().map_or(self.typing.undecided, |root| root.assigned)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.typing.warnings.clone();
        warnings.sort_by_key(|warning| warning.span.start);
        warnings.into_iter().map(|warning| self.source.diagnostic(warning)).collect()
    }

    fn whole(&self, of: Type, bytes: usize) -> Option<String> {
        self.source.print_within(bytes, |out| self.types.write(of, out)).whole()
    }

    fn shown(&self, of: Type) -> Marked {
        self.source.print_within(SHOWN, |out| self.write_type(of, out))
    }

    pub fn quote(&self, of: Type) -> String {
        self.types.quote(self.source, of)
    }

    /// A term in backticks, in which the functions of a mutual recursion go by their names.
    pub fn term(&self, part: Part, context: Context) -> String {
        quote(self.source, |out| self.write_term(part, context, true, out))
    }

    fn write_term(&self, part: Part, context: Context, folded: bool, out: &mut Writer) {
        let scope = self.typing.contexts.scope(context, part.term);
        let style = Style { folded, scope: &scope, ..Style::default() };
        Printer::new(self.typing.file, &self.no_names).print(part.term, style, out);
    }

    fn write_type(&self, of: Type, out: &mut Writer) {
        out.within(Role::Name, |out| self.types.write(of, out));
    }

    fn write_scheme(&self, scheme: &Scheme, out: &mut Writer) {
        for (index, &unknown) in scheme.quantified.iter().enumerate() {
            if index == 0 {
                out.symbol("∀", "forall ")
            } else {
                out.push(" ")
            }
            self.write_type(unknown, out);
        }
        out.push(if scheme.quantified.is_empty() { "" } else { ". " });
        self.write_type(scheme.body, out);
    }

    /// Each definition's type names its unknowns afresh.
    fn with_definitions(&self, answer: Answer) -> Answer {
        let listed = &self.typing.listed;
        let share = TYPE_TEXT.min(limits::OUTPUT / listed.len().max(1));
        let types: BTreeMap<&str, _> =
            listed.iter().map(|(name, of)| (&**name, Report::new(self.typing).whole(*of, share))).collect();
        let rows = listed
            .iter()
            .take(MOST_LISTED)
            .map(|(name, of)| vec![Marked::words(name), Report::new(self.typing).shown(*of)]);
        let table = Table {
            label: "Definitions".into(),
            columns: ["Name", "Type"].map(String::from).to_vec(),
            rows: rows.collect(),
        };
        answer
            .with("definitions", types)
            .show_all((!listed.is_empty()).then_some(Block::Table(table)))
            .show_all(Block::unlisted(listed.len().saturating_sub(MOST_LISTED), "definition"))
    }

    fn derivation(&self) -> std::result::Result<Derivation, Spent> {
        let Typing { nodes, contexts, fault, .. } = self.typing;
        if nodes.iter().map(|node| u64::from(node.part.term.size()) + 10).sum::<u64>() > MOST_DRAWN {
            return Err(Spent::Size("the derivation"));
        }
        let write_entry = |entry: usize, _, out: &mut Writer| {
            out.push(&format!("{} : ", contexts.0[entry].name));
            self.write_scheme(&contexts.0[entry].declared, out);
        };
        let used = nodes.iter().map(|node| node.context).collect();
        let mut sequents = Sequents::new(self.source, "typing", contexts, used, &write_entry);
        let failing = fault.map_or(nodes.len(), |(node, _)| node);
        for (index, node) in nodes.iter().enumerate() {
            let (rule, reason) = rule(node);
            let inference = sequents.inference(rule, node.context, node.premises.clone(), &|_, out| {
                self.write_term(node.part, node.context, false, out);
                out.push(" : ");
                self.write_type(node.assigned, out);
            })?;
            let note = match index.cmp(&failing) {
                std::cmp::Ordering::Less => {
                    Some(format!("{reason}, so this has type {}.", self.quote(node.assigned)))
                }
                std::cmp::Ordering::Equal => self.error().map(|error| error.note()),
                std::cmp::Ordering::Greater => Some("This rests on a premise that fails.".into()),
            };
            let (side, span) =
                (self.lookup(&sequents, node), Some(self.source.locate(node.part.term.span())));
            sequents.derivation.add(Inference { side, span, note, failed: index == failing, ..inference })?;
        }
        Ok(sequents.derivation)
    }

    /// The side condition of `t-var`.
    fn lookup(&self, sequents: &Sequents, node: &Node) -> Option<Marked> {
        let scheme = self.typing.scheme_of(node)?;
        let name = self.source.print(|out| self.write_term(node.part, node.context, false, out)).text;
        if let Phrase::Bound(_) = node.phrase {
            return Some(sequents.lookup(node.context, &name, &|out| self.write_scheme(scheme, out)));
        }
        Some(self.source.print_within(SHOWN, |out| {
            out.push_as(Role::Name, &format!("{name} : "));
            Report::new(self.typing).write_scheme(scheme, out);
        }))
    }
}

/// The name of a node's rule, and why it gives the type that it does.
fn rule(node: &Node) -> (&'static str, &'static str) {
    match node.phrase {
        Phrase::Bound(_) | Phrase::Wildcard => {
            ("t-var", "A variable has the type that the context gives it, with any types for those under `∀`")
        }
        Phrase::Free(_) => {
            ("t-var", "A defined name has the type of its definition, with any types for those under `∀`")
        }
        Phrase::Integer(_) => ("t-int", "A numeral is an integer"),
        Phrase::Operator(_) => ("t-op", "An operator takes two integers"),
        Phrase::Constructor(name, _) => match &**name {
            TRUE => ("t-true", "`true` is a truth value"),
            FALSE => ("t-false", "`false` is a truth value"),
            NIL => ("t-nil", "The empty list may have any type of element, unless one is written"),
            _ => ("t-con", "A constructor has the type that it was declared with"),
        },
        Phrase::Lambda(_) => ("t-lam", "A function maps the type of its parameter to that of its body"),
        Phrase::Apply(..) if node.cons_head().is_some() => {
            ("t-cons", "The tail is a list of the head's type")
        }
        Phrase::Apply(..) => ("t-app", "The argument has the type that the function takes"),
        Phrase::If(..) => ("t-if", "The test is a truth value and the branches have one type"),
        Phrase::Let(..) => ("t-let", "The body is typed with the most general type of the bound term"),
        Phrase::Rec(_) => ("t-rec", "The body has the type that was assumed for the recursive uses"),
        Phrase::Tuple(_) => ("t-tuple", "A tuple has the product of its components' types"),
        Phrase::Project(..) => ("t-proj", "A component has its factor of the tuple's type"),
        Phrase::Match(..) => {
            ("t-match", "Every pattern fits the type of the term matched, and all the arms have one type")
        }
        Phrase::Ascribe(..) => ("t-ascribe", "The term has the type that is written"),
    }
}
