//! The verbs `step` and `explore`, and the ending that `evaluate` and `derive` share with `trace`.

use serde::Serialize;

use super::explore::NODE_TEXT;
use super::properties::Properties;
use super::run::given_path;
use super::stepper::has_names;
use super::system::{show, show_folded};
use super::{End, Explored, Halt, Highlights, Spent, Step, System};
use crate::answer::{Answer, Record, Status};
use crate::language::Verb;
use crate::limits;
use crate::shape::{Block, Marked, NodeKind, Role, Table};
use crate::source::{Error, Lines, Result};
use crate::words::{counted, in_ascii};

/// Bytes of each term in a trace or a table that is printed for a person.
pub(super) const LINE: usize = 2_000;

pub(super) fn plain<S: System>(system: &S, term: &S::Term) -> Marked {
    show(system, term, &Highlights::default(), limits::TERM_TEXT)
}

/// The answer for a run that came to `end` at `term`.
pub fn ended<S: System>(system: &S, term: &S::Term, end: &End) -> Answer {
    let answer = concluded(plain(system, term), end, || system.value(term));
    let fields = system.term_fields(term, answer.status());
    answer.and(fields)
}

/// The same for a term that is already printed, as it is by a machine with terms of its own.
pub fn concluded(printed: Marked, end: &End, value: impl FnOnce() -> Option<String>) -> Answer {
    let too_large = End::Spent(Spent::Size("the term"));
    let end = if printed.cut && end.status() == Status::Done { &too_large } else { end };
    let status = end.status();
    let value = (status == Status::Done).then(value).flatten();
    let reading = value
        .as_deref()
        .filter(|value| printed.text.len() > 3 * value.len() || in_ascii(value) != in_ascii(&printed.text));
    Answer::new(status)
        .with("term", (!printed.cut).then_some(&printed.text))
        .with("value", &value)
        .verdict(end.sentence())
        .show(Block::text(if status == Status::Done { "Result" } else { "Stopped at" }, printed))
        .show_all(reading.map(|value| Block::text("Value", Marked::words(value))))
}

/// An entry of `steps`. `text` is `next`, printed.
pub(super) fn step_entry<S: System>(
    system: &S,
    verb: Verb,
    term: &S::Term,
    step: &Step<S::Site>,
    next: &S::Term,
    text: &str,
) -> Record {
    let rule = if verb == Verb::Trace { system.rule_in_run(term, step) } else { step.rule };
    let entry = Record::new().with("rule", rule).with("term", text);
    let entry = step.label.iter().fold(entry, |entry, label| entry.with("label", label));
    entry.and(system.step_fields(verb, term, step, next))
}

pub fn step<S: System>(system: &S) -> Result<Answer> {
    stepped(system, |_| {})
}

/// The answer of `step`. Each step of the path is given to `observe` as it is taken.
pub fn stepped<S: System>(system: &S, mut observe: impl FnMut(&Step<S::Site>)) -> Result<Answer> {
    let source = system.source();
    let path = given_path(source)?;
    let mut work = source.work_for(path.len() as u64);
    let at_path = |message: String| Error::new(source.option_span("path"), message);
    let refuse =
        |spent: Spent| at_path(format!("the steps cannot be listed: {spent}")).help("try a smaller term");

    let mut term = system.start();
    let mut offered = system.steps(&term, &mut work).map_err(refuse)?;
    for (taken, index) in path.into_iter().enumerate() {
        let step = offered.get(index).ok_or_else(|| {
            at_path(format!("entry {} of the path asks for step {index}, which does not exist", taken + 1))
                .help(format!("the term there has {}, counted from 0", counted(offered.len(), "step")))
        })?;
        observe(step);
        term = system.take(&term, step, &mut work).map_err(refuse)?;
        offered = system.steps(&term, &mut work).map_err(refuse)?;
    }

    let printed = show(system, &term, &Highlights { offered: &offered, ..<_>::default() }, limits::TERM_TEXT);
    if printed.cut {
        return Err(refuse(Spent::Size("the term")));
    }
    let lines = Lines::new(&printed.text);
    let mut spans = vec![lines.locate_units(0, usize::MAX); offered.len()];
    for mark in printed.marks.iter().rev() {
        if let Role::Redex(index) = mark.kind {
            spans[index] = lines.locate_units(mark.start, mark.end);
        }
    }
    let (mut steps, mut rows, mut bytes) = (Vec::new(), Vec::new(), 0);
    for (index, (step, span)) in offered.iter().zip(spans).enumerate() {
        let Ok(next) = system.take(&term, step, &mut work) else { break };
        let entry =
            step_entry(system, Verb::Step, &term, step, &next, &plain(system, &next).text).with("span", span);
        bytes += entry.bytes();
        if bytes > limits::OUTPUT {
            break;
        }
        steps.push(entry);
        rows.push(vec![
            index.to_string().into(),
            Marked::words(step.name()),
            show_folded(system, &next, LINE),
        ]);
    }
    let listing = if offered.is_empty() {
        let (Halt::Done(why) | Halt::Stuck(why) | Halt::Diverges(why)) = system.halt(&term);
        Block::note(why)
    } else {
        let columns = ["Index", "Rule", "Result"].map(String::from).to_vec();
        Block::Table(Table { label: "Steps".into(), columns, rows })
    };
    Ok(Answer::new(Status::Ok)
        .with("term", &printed.text)
        .and(system.term_fields(&term, Status::Ok))
        .with("stepsLeftOut", offered.len() - steps.len())
        .with("steps", steps)
        .show(Block::text("Term", printed))
        .show(listing))
}

#[derive(Serialize)]
struct NodeEntry<'a> {
    id: usize,
    term: &'a str,
    r#final: bool,
}

#[derive(Serialize)]
struct EdgeEntry<'a> {
    source: usize,
    target: usize,
    rule: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: &'a Option<String>,
}

/// Each node has an equal share of the output. A term that overruns its share is slow to print and of no use
/// to a program, so after a few of those only the final terms get all of theirs.
fn node_texts<S: System>(system: &S, graph: &Explored<S>) -> Vec<String> {
    const MOST_OVERRUNS: usize = 16;
    let (share, mut overruns) = (limits::OUTPUT / graph.nodes.len().max(1), 0);
    let text = |(term, kind): &(S::Term, NodeKind)| {
        let bytes = if overruns < MOST_OVERRUNS || kind.is_final() { share } else { share.min(NODE_TEXT) };
        let printed = show(system, term, &Highlights::default(), bytes);
        overruns += usize::from(printed.cut);
        printed.text
    };
    graph.nodes.iter().map(text).collect()
}

pub fn explore<S: System>(system: &S) -> Answer {
    let graph = Explored::new(system, system.source().max_nodes());
    let properties = Properties::new(&graph);
    let terms = node_texts(system, &graph);
    let finals: Vec<&String> = graph.finals().map(|node| &terms[node]).collect();
    let nodes = graph.nodes.iter().zip(&terms).enumerate();
    let nodes = nodes.map(|(id, ((_, kind), term))| NodeEntry { id, term, r#final: kind.is_final() });
    let edges = graph.edges.iter().map(|&(source, Step { rule, ref label, .. }, target)| EdgeEntry {
        source,
        target,
        rule,
        label,
    });
    let mut order: Vec<usize> = (0..terms.len()).collect();
    order.sort_by_key(|&node| system.rank(&graph.nodes[node].0));
    let status = if graph.complete { Status::Complete } else { Status::Truncated };
    Answer::new(status)
        .with("nodeCount", terms.len())
        .with("edgeCount", graph.edges.len())
        .with("finalCount", finals.len())
        .with("finals", &finals)
        .with("stuckCount", graph.nodes.iter().filter(|(_, kind)| *kind == NodeKind::Stuck).count())
        .and(properties.fields(&terms, &order))
        .and(if S::LABELLED {
            Record::new()
        } else {
            Record::new().with("deterministic", properties.deterministic())
        })
        .with("nodes", nodes.collect::<Vec<_>>())
        .with("edges", edges.collect::<Vec<_>>())
        .verdict(system.summary(&graph))
        .show(Block::Graph(if has_names(system) {
            graph.draw(system, true)
        } else {
            graph.draw_printed(system, &terms)
        }))
        .show_all(properties.table().map(Block::Table))
}
