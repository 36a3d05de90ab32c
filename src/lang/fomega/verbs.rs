//! The verbs of both calculi.

use std::rc::Rc;

use super::compare::{self, Relation};
use super::meanings::Meanings;
use super::print::Printer;
use super::system::Running;
use super::typing::{self, definitions};
use crate::answer::{Answer, Status};
use crate::calculus::{Name, Strategy, Style};
use crate::engine::{self, Reduction};
use crate::lang::stlc::{TARGET, translation};
use crate::language::{Handler, Verb, View};
use crate::limits;
use crate::shape::Block;
use crate::source::{Choice, Choices, Kind, OptionSpec, Result, Source};
use crate::types::{Retype, TYPE_TEXT};

/// Bytes of a term that people are shown.
const SHOWN: usize = 2_000;
/// The most nodes of an unfinished term that `evaluate` gives whole.
const WORTH_PRINTING: u32 = 500_000;

pub const VERBS: &[(Verb, Handler)] = &[
    (Verb::Evaluate, |source| reduce(source, evaluate)),
    (Verb::Typecheck, typecheck),
    (Verb::Step, |source| reduce(source, engine::step)),
    (Verb::Trace, |source| reduce(source, |running| Ok(running.trace(running)))),
    (Verb::Explore, |source| reduce(source, |running| Ok(engine::explore(running)))),
    (Verb::Translate, translate),
    (Verb::Compare, compare),
];

pub const fn options(systems: &'static [Choice]) -> [OptionSpec; 4] {
    [
        OptionSpec::new("system", "System", "the typing rules", Kind::Choice(systems))
            .shown_in(&[View::Types]),
        Strategy::option(Strategy::UNSHARED),
        TARGET,
        OptionSpec::new("by", "By", "the relation to compare by", Kind::Choice(Relation::CHOICES))
            .shown_in(&[View::Compare]),
    ]
}

/// The program, and the names that it defines.
fn load(source: &Source) -> Result<(Running, Vec<Name>)> {
    let mut meanings = Meanings::new(source);
    let program = meanings.read(source, source.program())?;
    Ok((Running::new(source, Rc::new(Printer::new(&meanings)), program), meanings.defined))
}

pub fn reduction(source: &Source) -> Result<Box<dyn Reduction>> {
    Ok(engine::reduction(load(source)?.0))
}

fn typecheck(source: &Source) -> Result<Answer> {
    let (running, defined) = load(source)?;
    let answer = typing::typecheck(&running)?;
    let (field, table) = definitions(&running, &defined);
    Ok(answer.with("definitions", field).show_all(table))
}

fn reduce(source: &Source, verb: fn(&Running) -> Result<Answer>) -> Result<Answer> {
    let (running, defined) = load(source)?;
    let subject = &running.program.subject;
    let answer =
        running.with_type(subject, verb(&running)?).with("definitions", definitions(&running, &defined).0);
    let fold =
        |_: String| running.type_of(subject, true, TYPE_TEXT, &mut source.budget(limits::WORK)).ok()?;
    let folded = answer.get("type").and_then(fold);
    Ok(answer.with("typeFolded", folded.and_then(|folded| folded.whole())))
}

fn evaluate(running: &Running) -> Result<Answer> {
    let (last, end) = running.finish();
    if end.status() != Status::OutOfFuel || last.term().size() <= WORTH_PRINTING {
        return Ok(engine::ended(running, &last, &end));
    }
    let so_far =
        running.source.print_within(SHOWN, |out| running.write(last.term(), Style::folded(&[]), out));
    Ok(Answer::new(Status::OutOfFuel)
        .with("term", None::<()>)
        .with("value", None::<()>)
        .verdict(end.sentence())
        .show(Block::text("Stopped at", so_far)))
}

fn translate(source: &Source) -> Result<Answer> {
    let (running, _) = load(source)?;
    let typed =
        source.print_within(SHOWN, |out| running.write(&running.program.subject, Style::folded(&[]), out));
    translation(source, Block::text("Typed", typed), &compare::erased(&running)?)
}

fn compare(source: &Source) -> Result<Answer> {
    let mut meanings = Meanings::new(source);
    let [first, second] = source.both_programs()?;
    let programs = [meanings.read(source, first)?, meanings.read(source, second)?];
    let printer = Rc::new(Printer::new(&meanings));
    let [first, second] = programs.map(|program| Running::new(source, printer.clone(), program));
    compare::compare(&first, &second)
}
