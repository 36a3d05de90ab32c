//! The verb `typecheck`: the type or the fault, and what each use of a rule says.

use std::collections::BTreeMap;

use super::errors::needs_annotation;
use super::{Checker, TypeSystem};
use crate::answer::{Answer, Status};
use crate::calculus::{Name, Style, Term, too_large};
use crate::lang::fomega::print::{Naming, Printer};
use crate::lang::fomega::reduction::normal;
use crate::lang::fomega::syntax::{Phrase, binder, is_type_name};
use crate::lang::fomega::system::Running;
use crate::limits;
use crate::shape::{Block, Marked, Table, Writer};
use crate::source::{Result, Source};
use crate::types::{Context, TYPE_TEXT, quote, with_derivation};

/// Bytes of a type that is shown on its own, and the most definitions whose types are shown.
const SHOWN: usize = 2_000;
const SHOWN_DEFINITIONS: usize = 30;

pub struct Report<'a> {
    pub source: &'a Source,
    pub printer: &'a Printer,
    pub checker: &'a Checker,
}

pub fn typecheck(Running { source, printer, program, .. }: &Running) -> Result<Answer> {
    let subject = program.subject.as_printed();
    if let Some((bare, _)) =
        subject.walk().find(|(term, _)| matches!(Phrase::of(term), Phrase::Lambda(None, _)))
    {
        return Err(needs_annotation(bare));
    }
    let (system, mut work) = (TypeSystem::chosen(source), source.budget(limits::WORK));
    let checker =
        Checker::run(system, &program.context, (&subject, program.is_type), program.goal.as_ref(), &mut work)
            .map_err(too_large)?;
    let report = Report { source, printer, checker: &checker };
    let answer = match &checker.fault {
        Some(fault) => report.error(fault).answer(source).with("reason", report.reason(fault)),
        None if program.is_type => report.kinded(&normal(&subject, &mut work).map_err(too_large)?),
        None => report.typed(),
    };
    let answer = with_derivation(answer, report.derivation());
    if !system.has_kinds() {
        return Ok(answer);
    }
    let tree =
        (checker.kindings.len() == program.context.len()).then(|| report.context_derivation().ok()).flatten();
    let answer = answer.with("contextDerivation", tree.as_ref().map(|tree| tree.nested()));
    let shown = tree.filter(|_| !program.context.is_empty());
    Ok(answer.show_all(
        shown
            .into_iter()
            .flat_map(|tree| [Block::note("The context is well formed:"), Block::Derivation(tree)]),
    ))
}

/// The field `definitions`, and the same as a table: each defined term's type, if it has one and that is quick to find.
pub fn definitions(
    Running { source, printer, program, .. }: &Running,
    names: &[Name],
) -> (BTreeMap<String, Option<String>>, Option<Block>) {
    let (system, mut work) = (TypeSystem::chosen(source), source.budget(limits::WORK / 4));
    let (mut field, mut rows) = (BTreeMap::new(), Vec::new());
    for name in names.iter().filter(|name| !is_type_name(name)) {
        let found = printer.definitions.get(name).and_then(|term| {
            let found = Checker::run(system, &program.context, (term, false), None, &mut work).ok()?.result?;
            work.spend(4 * u64::from(found.size())).ok().map(|()| found)
        });
        let print = |folded, bytes| {
            found.as_ref().map(|found| {
                source.print_within(bytes, |out| system.write_result(printer, found, folded, out))
            })
        };
        field.insert(name.to_string(), print(false, TYPE_TEXT).and_then(Marked::whole));
        if rows.len() < SHOWN_DEFINITIONS {
            rows.push(vec![
                Marked::words(name),
                print(true, SHOWN).unwrap_or(Marked::words("no type found")),
            ]);
        }
    }
    let columns = ["Name", "Type"].map(String::from).to_vec();
    (field, (!rows.is_empty()).then(|| Block::Table(Table { label: "Definitions".into(), columns, rows })))
}

impl Report<'_> {
    fn result(&self, folded: bool, bytes: usize) -> Marked {
        let write =
            |found, out: &mut Writer| self.checker.system.write_result(self.printer, found, folded, out);
        self.source.print_within(bytes, |out| self.checker.result.iter().for_each(|found| write(found, out)))
    }

    fn typed(&self) -> Answer {
        let [folded, unfolded] = [true, false].map(|folded| self.result(folded, SHOWN));
        Answer::new(Status::Typed)
            .with("type", whole(self.result(false, TYPE_TEXT)))
            .with("typeFolded", whole(self.result(true, TYPE_TEXT)))
            .verdict(format!("The term has the type `{}`.", folded.text))
            .show_all((folded.text != unfolded.text).then(|| Block::text("Written out", unfolded)))
    }

    fn kinded(&self, normal: &Term) -> Answer {
        let print = |naming, folded, bytes| {
            let style = Style { folded, ..Style::default() };
            self.source.print_within(bytes, |out| self.printer.write_naming(naming, normal, style, out))
        };
        Answer::new(Status::Typed)
            .with("kind", whole(self.result(false, TYPE_TEXT)))
            .with("type", whole(print(Naming::AsWritten, false, TYPE_TEXT)))
            .with("typeFolded", whole(print(Naming::Literal, true, TYPE_TEXT)))
            .verdict(format!("The type has the kind `{}`.", self.result(false, SHOWN).text))
            .show(Block::text("Normal form", print(Naming::AsWritten, false, SHOWN)))
    }

    pub(super) fn write(&self, part: &Term, context: Context, folded: bool, out: &mut Writer) {
        let scope = self.checker.contexts.scope(context, part);
        self.printer.write(part, Style { folded, scope: &scope, ..Style::default() }, out);
    }

    pub(super) fn quote(&self, part: &Term, context: Context) -> String {
        quote(self.source, |out| self.write(part, context, true, out))
    }

    pub(super) fn subject(&self, node: usize) -> String {
        self.quote(&self.checker.nodes[node].subject, self.checker.nodes[node].context)
    }

    /// A use of a rule that does not itself fail, in a sentence.
    pub(super) fn note(&self, index: usize) -> String {
        let (checker, node) = (self.checker, &self.checker.nodes[index]);
        let Some(classifier) = &node.classifier else { return "This rests on a premise that fails.".into() };
        let result = self.quote(classifier, node.context);
        let subject = |premise: usize| self.subject(node.premises[premise]);
        let found = |premise: usize| self.quote(&checker.found(node.premises[premise]), node.context);
        match (node.rule, self.renamed(index)) {
            ("t-var", _) => format!("The context gives {} the type {result}.", self.subject(index)),
            ("t-lam", _) => format!(
                "The body is typed with `{}` of type {}, so the function has type {result}.",
                binder(&node.subject),
                subject(0)
            ),
            ("t-app", _) => format!(
                "The function takes {}, which is the type of its argument, so the result has type {result}.",
                found(1)
            ),
            (_, Some((written, renamed))) => {
                format!(
                    "The context already speaks of `{written}`, so the variable is renamed to `{renamed}` before it is generalised."
                )
            }
            ("t-tlam", _) => {
                "Nothing is assumed about the new type variable, so the body's type holds for all types."
                    .into()
            }
            ("t-tapp", _) => format!("{} is put for the variable of {}.", subject(1), found(0)),
            ("t-conv" | "t-cast", _) => {
                let common = normal(classifier, &mut self.source.budget(limits::WORK))
                    .unwrap_or_else(|_| classifier.clone());
                format!(
                    "{} and {result} have the same normal form, {}.",
                    found(0),
                    self.quote(&common, node.context)
                )
            }
            ("k-var", _) => format!(
                "{} has the kind {result}. A name that is not declared is a base type.",
                self.subject(index)
            ),
            ("k-lam", _) => "An operator takes its parameter's kind to its body's kind.".into(),
            ("k-app", _) => format!(
                "The operator takes {}, which is the kind of its argument, so the result has kind {result}.",
                found(1)
            ),
            _ => "What it is made of is a type of terms, and so is the whole.".into(),
        }
    }
}

fn whole(printed: Marked) -> Option<String> {
    printed.whole()
}
