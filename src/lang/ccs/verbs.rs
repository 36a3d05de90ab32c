//! The verbs. A run reports its actions, and its observation: the same without `tau` (Stump 8.6.2).

use std::cell::RefCell;
use std::rc::Rc;

use super::derivation::Tree;
use super::equivalence::{self, Relation};
use super::logic;
use super::parse::Reader;
use super::syntax::{Action, Term};
use super::system::Ccs;
use crate::answer::{Answer, Status};
use crate::engine::{self, End, Reduction, Run, Spent, multi_step};
use crate::limits;
use crate::shape::{Block, Marked};
use crate::source::{Result, Section, Source};

/// Reads programs that share their definitions.
fn read<const N: usize>(source: &Source, sections: [Section; N], is_closed: bool) -> Result<[Ccs; N]> {
    let mut reader = Reader::new(source);
    let starts: Vec<Term> =
        sections.into_iter().map(|section| reader.read(section)).collect::<Result<_>>()?;
    if is_closed {
        reader.check_defined()?;
    }
    reader.check_guarded()?;
    let warnings: Vec<_> = reader.warnings.into_iter().map(|warning| source.diagnostic(warning)).collect();
    let store = Rc::new(RefCell::new(reader.store));
    Ok(std::array::from_fn(|index| Ccs {
        source: source.clone(),
        store: store.clone(),
        start: starts[index],
        warnings: warnings.clone(),
    }))
}

/// The program. The first of two may need the definitions of the second.
fn load(source: &Source) -> Result<Ccs> {
    let with_second = || read(source, source.both_programs()?, true).map(|[first, _]| first);
    read(source, [source.program()], true).map(|[only]| only).or_else(|fault| with_second().or(Err(fault)))
}

fn answer(source: &Source, verb: impl FnOnce(&Ccs) -> Result<Answer>) -> Result<Answer> {
    let ccs = load(source)?;
    Ok(verb(&ccs)?.with("warnings", &ccs.warnings))
}

pub fn reduction(source: &Source) -> Result<Box<dyn Reduction>> {
    Ok(engine::reduction(load(source)?))
}

pub fn typecheck(source: &Source) -> Result<Answer> {
    answer(source, |_| {
        Ok(Answer::new(Status::Untyped).verdict("CCS has no types. Every identifier is defined and guarded."))
    })
}

pub fn step(source: &Source) -> Result<Answer> {
    answer(source, |ccs| {
        let mut actions = Vec::new();
        let answer = engine::stepped(ccs, |step| actions.push(step.site.action()))?;
        Ok(observed(ccs, answer, &actions))
    })
}

pub fn evaluate(source: &Source) -> Result<Answer> {
    after_run(source, |ccs, run| engine::ended(ccs, &run.last, &run.end))
}

pub fn trace(source: &Source) -> Result<Answer> {
    answer(source, |ccs| {
        let (run, listing) = engine::traced(ccs);
        Ok(with_run(ccs, &run, listing.answer(ccs, &run)))
    })
}

pub fn derive(source: &Source) -> Result<Answer> {
    after_run(source, |ccs, run| {
        let (mut tree, count) = (Tree::new(ccs, limits::OUTPUT), run.count() as u64);
        let ending = |end| engine::ended(ccs, &run.last, end);
        match multi_step(ccs, &mut tree, count, &mut source.work_for(count)) {
            Ok(_) => ending(&run.end)
                .with("derivation", tree.derivation.nested())
                .show(Block::Derivation(tree.derivation)),
            Err(spent) => {
                let stopped = End::Spent(spent);
                ending(if run.end.status() == Status::Done { &stopped } else { &run.end })
                    .with("derivation", ())
                    .show(Block::note(
                        "The tree is too large to build. A smaller `#fuel` derives the first steps.",
                    ))
            }
        }
    })
}

fn after_run(source: &Source, report: impl FnOnce(&Ccs, &Run<Ccs>) -> Answer) -> Result<Answer> {
    answer(source, |ccs| {
        let run = Run::new(ccs);
        Ok(with_run(ccs, &run, report(ccs, &run)))
    })
}

fn with_run(ccs: &Ccs, run: &Run<Ccs>, answer: Answer) -> Answer {
    let actions: Vec<Action> = run.replay(ccs, 0).filter_map(|(_, step)| Some(step?.site.action())).collect();
    observed(ccs, answer.with("count", run.count()), &actions)
}

/// Adds `labels` and `value`.
fn observed(ccs: &Ccs, answer: Answer, actions: &[Action]) -> Answer {
    let store = ccs.store.borrow();
    let bytes =
        |action: &Action| size_of::<String>() + action.name().map_or(0, |name| store.spelling(name).len());
    if actions.iter().map(|action| bytes(action) as u64).sum::<u64>() > limits::OUTPUT as u64 {
        let note = format!("The actions are not listed, because {}.", Spent::Size("their list"));
        return answer.with("labels", ()).with("value", ()).show(Block::note(note));
    }
    let observation = ccs.printed_actions(actions.iter().copied().filter(|&action| action != Action::Tau));
    let answer = answer
        .with("labels", actions.iter().map(|&action| store.label(action)).collect::<Vec<_>>())
        .with("value", &observation.text);
    if actions.is_empty() {
        return answer;
    }
    answer.show(Block::text("Actions", ccs.printed_actions(actions.iter().copied()))).show(Block::text(
        "Observed",
        if observation.text.is_empty() { Marked::words("nothing") } else { observation },
    ))
}

pub fn explore(source: &Source) -> Result<Answer> {
    answer(source, |ccs| Ok(engine::explore(ccs)))
}

pub fn verify(source: &Source) -> Result<Answer> {
    answer(source, logic::verify)
}

pub fn compare(source: &Source) -> Result<Answer> {
    let by = source.choice("by");
    let sides = read(source, source.both_programs()?, by != Relation::Alpha)?;
    Ok(equivalence::compare(&sides, by).with("warnings", &sides[0].warnings))
}
