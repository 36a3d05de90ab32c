//! The verb `compare`: two terms, or two types, up to bound names, erasure or beta.

use super::erasure::{erase, with_normal_annotations, without_casts};
use super::system::Running;
use super::typing::Equalities;
use crate::answer::{Answer, Status};
use crate::calculus::{Style, Term, alpha_verdict, too_large};
use crate::engine::{End, Highlights, Run, Spent, row, step_from};
use crate::limits;
use crate::shape::{Block, Derivation, Writer};
use crate::source::{Error, Result, choices};
use crate::types::{with_derivation, write_untyped};

choices! {
    pub enum Relation {
        Alpha = "alpha" "Alpha",
        Erasure = "erasure" "Alpha, after erasing types",
        Beta = "beta" "Beta",
    }
}

/// The most steps of a type that are listed, and the bytes of each.
const SHOWN_STEPS: u64 = 20;
const ROW_TEXT: usize = 400;

pub fn compare(first: &Running, second: &Running) -> Result<Answer> {
    let (source, is_type) = (&first.source, first.program.is_type);
    let subjects = [&first.program.subject, &second.program.subject];
    if is_type != second.program.is_type {
        return Err(Error::new(subjects[1].span(), "a term cannot be compared with a type")
            .help("start both programs with `type`, or neither"));
    }
    let write = |subject: &Term, style: Style, out: &mut Writer| first.write(subject, style, out);
    Ok(match source.choice("by") {
        Relation::Alpha => alpha_verdict(source, &write, if is_type { "types" } else { "terms" }, subjects),
        Relation::Erasure => {
            alpha_verdict(source, &write_untyped, "erased terms", [&erased(first)?, &erased(second)?])
        }
        Relation::Beta => match normal_form(first).and_then(|one| Ok([one, normal_form(second)?])) {
            Ok(normal) if is_type => with_conversion(
                alpha_verdict(source, &write, "normal forms", normal.each_ref()),
                [first, second],
            ),
            Ok(normal) => alpha_verdict(source, &write, "normal forms", normal.each_ref()),
            Err(end) => Answer::new(Status::Unknown)
                .with("witness", None::<()>)
                .verdict(format!("One of the two did not reach a normal form. {}", end.sentence())),
        },
    })
}

pub fn erased(Running { source, program, .. }: &Running) -> Result<Term> {
    if program.is_type {
        return Err(Error::new(program.subject.span(), "this is a type, and erasing it leaves nothing")
            .help("only a term can be erased"));
    }
    erase(&program.subject, &mut source.budget(limits::WORK)).map_err(too_large)
}

/// Without casts, and with the types in it normal too.
fn normal_form(running: &Running) -> std::result::Result<Term, End> {
    let mut work = running.source.budget(limits::WORK);
    let start = without_casts(&running.program.subject, &mut work).map_err(End::Spent)?;
    match running.normalising(start).finish() {
        (last, End::Halted(_)) => with_normal_annotations(last.term(), &mut work).map_err(End::Spent),
        (_, end) => Err(end),
    }
}

/// Shows both types reducing, and the derivation of their equality if they meet.
fn with_conversion(answer: Answer, [first, second]: [&Running; 2]) -> Answer {
    let column = |(heading, running): (&str, &Running)| {
        let run = Run::within(running, &[], SHOWN_STEPS);
        let moments: Vec<_> = run.replay(running, 0).collect();
        let rows = moments.iter().enumerate().map(|(number, (state, next))| {
            let before = number.checked_sub(1).map(|before| &moments[before]);
            let came_from = step_from(before);
            let highlights = Highlights { folded: true, came_from, next: next.as_ref(), offered: &[] };
            row(running, number, state, &highlights, ROW_TEXT)
        });
        let more =
            matches!(run.end, End::Spent(Spent::Fuel)).then(|| Block::note("Later steps are not listed."));
        (heading.to_owned(), [Block::Sequence { rows: rows.collect() }].into_iter().chain(more).collect())
    };
    let answer =
        answer.show(Block::Beside { columns: [("First", first), ("Second", second)].map(column).into() });
    if answer.status() != Status::Equivalent {
        return answer;
    }
    let (source, mut tree) = (&first.source, Derivation::new("conversion"));
    let mut equalities = Equalities {
        source,
        printer: &first.printer,
        tree: &mut tree,
        work: &mut source.budget(limits::WORK),
    };
    let root = equalities.derive([&first.program.subject, &second.program.subject], &[]);
    with_derivation(answer, root.map(|_| tree))
}
