//! The proof outline: the residue, one command to a line, with each obligation where it arises. An
//! obligation takes two lines: what is known there, and what must follow from it.

use std::collections::BTreeMap;

use super::Triple;
use super::explain::Explainer;
use super::symbolic::Conditions;
use crate::answer::Answer;
use crate::calculus::{Part, Style, Term};
use crate::formula::{self, Expr};
use crate::imperative::print::{assertion, preamble};
use crate::imperative::{MOST_EXPLAINED, undecided};
use crate::limits;
use crate::procedural::print::INDENTED;
use crate::procedural::{Notation, Phrase, Printer};
use crate::prover::{self, Verdict};
use crate::shape::{Block, Check, Explanation, Marked, Outline, OutlineLine, Role};
use crate::source::{Source, Span};

/// The lines of a program, and the first and last line of the phrase at each marked position.
struct Listing {
    lines: Vec<OutlineLine>,
    extents: BTreeMap<u32, [usize; 2]>,
}

/// Adds the fields `residue` and `outline`, and the picture.
pub(super) fn attach(
    answer: Answer,
    triple: &Triple,
    residue: &Term,
    conditions: Option<&Conditions>,
    is_refuted: bool,
) -> Answer {
    let (source, setting) = (triple.source(), &triple.program.setting);
    let mut printer = Printer::new(setting);
    printer.notation = Notation::Readable;
    for site in conditions
        .iter()
        .flat_map(|conditions| &conditions.sites)
        .filter(|site| site.annotation != Expr::truth(true))
    {
        let invariant = source.print(|out| {
            formula::Printer::new(formula::Style::Mathematics).print_closed(out, &site.annotation)
        });
        printer.invariants.extend(site.position.map(|position| (position, invariant.text)));
    }
    let inline = printer.whole(residue);
    let snippet = source.print(|out| {
        preamble(out, source.language.name, &setting.arithmetic.definitions);
        assertion(out, &triple.precondition, false);
        out.push(&format!("\n{}\n", inline.text));
        assertion(out, &triple.postcondition, false);
    });
    printer.is_listing = true;
    let outline = outline(triple, listing(source, &printer, residue), conditions, is_refuted);
    let legend = conditions.is_some_and(|conditions| conditions.has_versions).then(|| {
        Block::note("In the computed assertions, a plain name is a variable's first value, and a numbered one is a later value.")
    });
    let whole = Marked::whole;
    answer
        .with("residue", whole(inline))
        .with("outline", conditions.and(whole(snippet)))
        .show(Block::Outline(outline))
        .show_all(legend)
}

fn listing(source: &Source, printer: &Printer, residue: &Term) -> Listing {
    let commands = residue.walk().map(|(term, place)| Part { term, place });
    let commands = commands
        .filter(|part| matches!(Phrase::of(*part), Phrase::Loop(..) | Phrase::Assign(..) | Phrase::New(..)));
    let spans: BTreeMap<u32, Span> =
        commands.map(|part| (part.position(), part.spine().0.term.span())).collect();
    let marks = spans.keys().map(|&position| (position, Role::Group(position as usize))).collect();
    let printed = source
        .print_within(limits::OUTPUT, |out| printer.print(residue, Style { marks, ..Style::default() }, out));

    let mut starts = vec![0];
    let mut lines: Vec<OutlineLine> = Vec::new();
    for text in printed.text.split('\n') {
        starts.push(starts[lines.len()] + text.encode_utf16().count() + 1);
        lines.push(OutlineLine { text: Marked::from(text).inside(Role::Code), ..OutlineLine::default() });
    }
    let (mut extents, mut indentation) = (BTreeMap::new(), vec![0; lines.len() + 1]);
    for mut mark in printed.marks {
        let [first, last] =
            [mark.start, mark.end].map(|offset| starts.partition_point(|start| *start <= offset) - 1);
        match mark.kind {
            INDENTED => {
                (indentation[first], indentation[last + 1]) =
                    (indentation[first] + 1, indentation[last + 1] - 1)
            }
            Role::Group(position) => {
                extents.insert(position as u32, [first, last]);
                lines[first].number.get_or_insert_with(|| source.locate(spans[&(position as u32)]).line);
            }
            _ => {
                (mark.start, mark.end) = (mark.start - starts[first], mark.end - starts[first]);
                lines[first].text.marks.push(mark);
            }
        }
    }
    let mut depth: isize = 0;
    for (line, change) in lines.iter_mut().zip(indentation) {
        depth += change;
        line.indent = depth.unsigned_abs();
    }
    Listing { lines, extents }
}

fn outline(
    triple: &Triple,
    Listing { lines, extents }: Listing,
    conditions: Option<&Conditions>,
    is_refuted: bool,
) -> Outline {
    let source = triple.source();
    let asserted = |formula: &Expr, role: Role, indent: usize| OutlineLine {
        number: (role == Role::Written).then(|| source.locate(formula.span()).line),
        indent,
        text: source.print(|out| out.within(role, |out| assertion(out, formula, false))),
        ..OutlineLine::default()
    };
    // The obligations that come before each line, and after the last.
    let mut before: Vec<Vec<OutlineLine>> = vec![Vec::new(); lines.len() + 1];
    if let Some(conditions) = conditions {
        let duties =
            conditions.obligations.iter().zip(&conditions.sites).zip(checks(triple, conditions, is_refuted));
        for ((obligation, site), check) in duties {
            let (line, indent) = match site.position.and_then(|position| extents.get(&position)) {
                Some(&[first, _]) if obligation.kind == "entry" => (first, lines[first].indent),
                Some(&[_, last]) => (last, lines[last].indent + 1),
                None => (lines.len(), 0),
            };
            let goal = OutlineLine { check: Some(check), ..asserted(&obligation.goal, Role::Dim, indent) };
            before[line].extend([asserted(&obligation.premise, Role::Dim, indent), goal]);
        }
    }
    let ends =
        [&triple.precondition, &triple.postcondition].map(|formula| asserted(formula, Role::Written, 0));
    let [first, last] = ends;
    let body = before
        .into_iter()
        .zip(lines.into_iter().chain([last]))
        .flat_map(|(duties, line)| duties.into_iter().chain([line]));
    Outline { lines: [first].into_iter().chain(body).collect() }
}

fn checks(triple: &Triple, conditions: &Conditions, is_refuted: bool) -> Vec<Check> {
    let lacks_invariant = conditions
        .sites
        .iter()
        .any(|site| site.position.is_some() && site.annotation.span() == Span::default());
    let mut explainer =
        Explainer { triple, is_refuted, lacks_invariant, work: triple.source().budget(prover::WORK) };
    let mut allowance = 0..MOST_EXPLAINED;
    let checks = conditions.obligations.iter().zip(&conditions.sites).map(|(obligation, site)| {
        let explanation = match &obligation.verdict {
            Verdict::Invalid(state) => allowance.next().map(|_| explainer.explain(obligation, site, state)),
            // There is no translation into SMT-LIB to offer.
            Verdict::Unknown(reason) => Some(Explanation { actions: Vec::new(), ..undecided(reason) }),
            Verdict::Valid => None,
        };
        obligation.check(triple.source(), explanation)
    });
    checks.collect()
}
