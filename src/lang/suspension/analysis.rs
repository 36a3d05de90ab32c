//! The shape of a term, and what each of the seven systems spends on it.

use super::formation::Formed;
use super::options::{Analysis, Semantics};
use super::program::Programs;
use super::rewriting::Rewriting;
use super::rules::Rules;
use super::{picture, print};
use crate::answer::{Answer, Record, Status};
use crate::engine::System;
use crate::shape::{Bar, Block, Marked, Table};
use crate::source::{Choices, Result, Source};

/// In the order of the paper.
const SYSTEMS: [Semantics; 7] = {
    use Semantics::*;
    [Eager, Reading, Full, Simple, Closed, Annotated, Procedure]
};

pub fn analyse(source: &Source) -> Result<Answer> {
    let programs = Programs::one(source)?;
    match source.choice("analysis") {
        Analysis::Shape => {
            let semantics = programs.semantics();
            Ok(shape(source, &programs.formed(semantics)?[0], semantics.has_marks()))
        }
        Analysis::Cost => cost(source, &programs),
    }
}

fn shape(source: &Source, Formed { expr: term, is_consistent, .. }: &Formed, has_marks: bool) -> Answer {
    let simple = !term.holds().merge;
    let closed = simple.then(|| term.is_closed());
    let (binders, head, arguments) = term.head_form();
    let head = term.is_head_normal().then(|| print::whole(source, head)).flatten();
    let if_head_normal = |count: usize| term.is_head_normal().then_some(count);

    let yes_or_no = |holds| Marked::words(if holds { "yes" } else { "no" });
    let facts = [
        ("Simple", Some(yes_or_no(simple))),
        ("Closed", closed.map(yes_or_no)),
        ("Consistently marked", has_marks.then(|| yes_or_no(*is_consistent))),
        ("Weak head normal form", Some(yes_or_no(term.is_weak_head_normal()))),
        ("Head normal form", Some(yes_or_no(term.is_head_normal()))),
        ("Binder length", if_head_normal(binders).map(|count| count.to_string().into())),
        ("Head", head.as_deref().map(Marked::from)),
        ("Arguments", if_head_normal(arguments.len()).map(|count| count.to_string().into())),
    ];
    let rows =
        facts.into_iter().filter_map(|(fact, finding)| Some(vec![Marked::words(fact), finding?])).collect();
    let closedness = match closed {
        None => "The term holds a merge, so closedness is not defined for it",
        Some(true) => "The term is closed",
        Some(false) if term.holds().delay => "The term may have a free index, so it does not count as closed",
        Some(false) => "The term has a free index",
    };
    Answer::new(Status::Ok)
        .with("term", print::whole(source, term))
        .with("simple", simple)
        .with("closed", closed)
        .with("consistent", is_consistent)
        .with("headNormal", term.is_head_normal())
        .with("weakHeadNormal", term.is_weak_head_normal())
        .with("binderLength", if_head_normal(binders))
        .with("head", head)
        .with("argumentCount", if_head_normal(arguments.len()))
        .verdict(format!(
            "{closedness}. It is {}a head normal form.",
            if term.is_head_normal() { "" } else { "not " }
        ))
        .show(print::shown(source, "Term", term))
        .show(Block::Table(Table { label: "Shape".into(), columns: Vec::new(), rows }))
        .show(Block::Graph(picture::tree(source, term, None, &[])))
}

fn cost(source: &Source, programs: &Programs) -> Result<Answer> {
    programs.formed(Semantics::Annotated)?;
    let (mut fields, mut bars) = (Record::new(), Vec::new());
    for semantics in SYSTEMS {
        let rules = Rules { semantics, strategy: source.choice("strategy"), contracts: true };
        let (outcome, end) = programs.under(rules)?.finish(source.fuel(Rewriting::FUEL));
        let (name, status, counts) = (semantics.choice().value, end.status(), outcome.counts);
        let entry = Record::new().with("status", status).with("beta", counts.beta).with("read", counts.read);
        fields = fields.with(name, entry.with("merge", counts.merge));
        let remark = (status != Status::Done).then(|| status.title().to_lowercase());
        bars.push(Bar { label: name.into(), amounts: vec![counts.beta, counts.read, counts.merge], remark });
    }
    let total = |bar: &&Bar| bar.amounts.iter().copied().fold(0, u64::saturating_add);
    let finished = || bars.iter().filter(|bar| bar.remark.is_none());
    let verdict = match finished().min_by_key(total).zip(finished().max_by_key(total)) {
        None => "None of the seven systems finishes.".to_owned(),
        Some((least, most)) if total(&least) == total(&most) => {
            format!("Each system that finishes costs {}.", total(&least))
        }
        Some((least, most)) => format!(
            "The cost runs from {} in “{}” to {} in “{}”.",
            total(&least),
            least.label,
            total(&most),
            most.label
        ),
    };
    Ok(Answer::new(Status::Ok)
        .with("cost", fields)
        .verdict(verdict)
        .show(Block::Bars { label: "Cost".into(), series: vec!["contractions", "reading", "merging"], bars })
        .show(Block::note(
            "Eager substitution reads each node that it visits. The others count one for each rule applied.",
        )))
}
