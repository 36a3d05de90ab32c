//! The verb `translate`: expanding the abbreviations, and doing without labels (Corollary 4.2).

use rustc_hash::FxHashMap;

use super::labelled::Labelled;
use super::names::unused_stem;
use super::print::{Look, Notation, colour};
use super::program::Reading;
use super::rule::Semantics;
use super::syntax::{Label, Phrase, has_labels, label_of, label_read};
use crate::answer::{Answer, Status};
use crate::calculus::{Style, Term, too_large};
use crate::engine::Spent;
use crate::language::View;
use crate::shape::{Action, Block, Marked, Role};
use crate::source::{Choices, Result, Source, choices};

choices! { pub enum Target {
    Core = "core" "Without abbreviations",
    Unlabelled = "unlabelled" "Without labels",
} }

pub fn translate(source: &Source) -> Result<Answer> {
    let reading = Reading::new(source, &[source.program()])?;
    let (program, notation) =
        (reading.tabulated(&reading.written[0])?, Notation::new(source, &reading.names));
    let core = || source.print(|out| notation.write(&program, Look::default(), out));
    let (printed, verdict) = match source.choice("to") {
        Target::Core => {
            (core(), "This is the same term, with its definitions and abbreviations written out.")
        }
        Target::Unlabelled if !has_labels(&program.skeleton) => (core(), "There are no labels to remove."),
        Target::Unlabelled => (
            unlabelled(&notation, &program, &unused_stem(["x", "y"], reading.names.free.iter()))
                .map_err(too_large)?,
            "Each label has become a variable. All are declared before any is assigned, since the values may form a cycle.",
        ),
    };
    if printed.cut {
        return Err(too_large(Spent::Size("the term")));
    }
    let semantics = match source.choice::<Semantics>("semantics") {
        chosen if chosen.is_machine() && program.free_variable().is_some() => Semantics::Calculus,
        chosen => chosen,
    };
    let directive = if semantics == Semantics::C {
        String::new()
    } else {
        format!("#semantics {}\n", semantics.choice().value)
    };
    let snippet = format!("#lang state\n{directive}{}\n", printed.text);
    Ok(Answer::new(Status::Ok)
        .with("term", &printed.text)
        .with("source", &snippet)
        .verdict(verdict)
        .show(Block::text("Term", printed))
        .show(Block::Action(Action::new("Step through it", View::Steps).source(snippet))))
}

/// `begin var x1; …; var xn; x1 := V1; …; xn := Vn; M end`
fn unlabelled(notation: &Notation, program: &Labelled, stem: &str) -> std::result::Result<Marked, Spent> {
    // The labels as they are first printed, each with whether it is ever read.
    let (mut labels, mut numbers): (Vec<(Label, bool)>, _) = (Vec::new(), FxHashMap::default());
    for (_, part) in program.subterms(&[]) {
        let (Phrase::Read(target) | Phrase::Sigma(target, _)) = Phrase::of(part) else { continue };
        let Some(label) = label_of(target.term) else { continue };
        let number = *numbers.entry(label).or_insert_with(|| {
            labels.push((label, false));
            labels.len()
        });
        labels[number - 1].1 |= label_read(part.term).is_some();
    }
    let name = |label| format!("{stem}{}", numbers[&label]);
    let mut work = notation.source.work_for(0);
    let mut replaced = |term: &Term| {
        term.map(&mut work, |node, _, _| {
            let variable = label_of(node).map(|label| Term::free(name(label).into()));
            Ok(variable.or_else(|| (!has_labels(node)).then(|| node.clone())))
        })
    };
    let mut statements = Vec::new();
    for (label, _) in labels.iter().filter(|(_, is_read)| *is_read) {
        statements.push((*label, replaced(program.tree(*label))?));
    }
    let body = replaced(&program.skeleton)?;
    Ok(notation.source.print(|out| {
        out.push_as(Role::Keyword, "begin ");
        for (label, _) in &labels {
            out.push_as(Role::Keyword, "var ");
            out.push_as(colour(*label), &name(*label));
            out.push("; ");
        }
        for (label, value) in &statements {
            out.push_as(colour(*label), &name(*label));
            out.push(" := ");
            notation.write_styled(value, Style::default(), false, out);
            out.push("; ");
        }
        notation.write_styled(&body, Style::default(), false, out);
        out.push_as(Role::Keyword, " end");
    }))
}
