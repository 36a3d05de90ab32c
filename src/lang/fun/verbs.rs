//! The verbs that run programs, and their options.

use std::rc::Rc;

use super::evaluate::{self, Outcome};
use super::program::{File, Program, Undeclared};
use super::reduction::{STRATEGIES, strategy};
use super::stepping::Stepping;
use super::typing::with_type;
use crate::answer::{Answer, Status};
use crate::calculus::{Strategy, alpha_verdict};
use crate::engine::{self, Reduction};
use crate::language::View;
use crate::shape::{Block, Marked};
use crate::source::{Choice, Choices, Error, Kind, OptionSpec, Result, Source, choices};

choices! { enum Relation { Alpha = "alpha" "The same term", Value = "value" "The same value" } }

const OFFERED: &[Choice] = &[
    Strategy::CHOICES[STRATEGIES[0] as usize],
    Strategy::CHOICES[STRATEGIES[1] as usize],
    Strategy::CHOICES[STRATEGIES[2] as usize],
];

pub const OPTIONS: &[OptionSpec] = &[
    OptionSpec::new("strategy", "Strategy", "when arguments are evaluated", Kind::Choice(OFFERED))
        .shown_in(&[View::Result, View::Steps, View::Graph]),
    OptionSpec::new("take", "Take", "how many elements or levels of a lazy value are shown", Kind::Count),
    OptionSpec::new("by", "By", "the relation to compare by", Kind::Choice(Relation::CHOICES))
        .shown_in(&[View::Compare]),
];

fn stepping(source: &Source) -> Result<Stepping> {
    let (program, strategy) = (Program::load(source)?, strategy(source));
    if strategy == Strategy::ByNeed {
        return Err(Error::new(
            source.option_span("strategy"),
            "call-by-need has a result, but no steps to show",
        )
        .help("choose `call-by-name`, which has the same result, or use `evaluate`, the Result view"));
    }
    Ok(Stepping::new(Rc::new(program), strategy))
}

pub fn reduction(source: &Source) -> Result<Box<dyn Reduction>> {
    Ok(engine::reduction(stepping(source)?))
}

pub fn evaluate(source: &Source) -> Result<Answer> {
    let program = Rc::new(Program::load(source)?);
    Ok(with_type(&program.file, evaluate::evaluate(&program)))
}

pub fn step(source: &Source) -> Result<Answer> {
    let stepping = stepping(source)?;
    Ok(with_type(&stepping.program.file, engine::step(&stepping)?))
}

pub fn trace(source: &Source) -> Result<Answer> {
    let mut stepping = stepping(source)?;
    let (run, listing) = engine::traced(&stepping);
    stepping.reading_fuel -= run.count() as u64;
    Ok(with_type(&stepping.program.file, listing.answer(&stepping, &run)))
}

pub fn explore(source: &Source) -> Result<Answer> {
    let stepping = stepping(source)?;
    Ok(with_type(&stepping.program.file, engine::explore(&stepping)))
}

pub fn compare(source: &Source) -> Result<Answer> {
    let file = File::read_both(source)?;
    if source.choice::<Relation>("by") == Relation::Value {
        return Ok(by_value(&Program::new(file, Undeclared::Refused)?));
    }
    let program = Program::new(file, Undeclared::Allowed)?;
    let (printer, terms) = (program.printer(), [&program.terms[0], &program.terms[1]]);
    Ok(alpha_verdict(source, &|term, style, out| printer.print(term, style, out), "terms", terms))
}

fn by_value(program: &Program) -> Answer {
    let outcomes = [0, 1].map(|index| Outcome::of(program, &program.terms[index]));
    let readings = outcomes.each_ref().map(|outcome| outcome.reading.as_ref().map(|reading| &reading.text));
    let is_unfinished =
        outcomes.iter().flat_map(|outcome| &outcome.reading).any(|reading| reading.is_unfinished);
    let any_holds = |sign: &str| readings.iter().flatten().any(|reading| reading.contains(sign));
    let (status, why) = match readings {
        [None, _] | [_, None] => {
            (Status::Unknown, "A program came to no value, so there is nothing to compare.")
        }
        _ if any_holds("<fun>") => (Status::Unknown, "Functions cannot be compared by their values."),
        _ if any_holds("?") => (Status::Unknown, "A part of a value is stuck or did not finish."),
        [Some(first), Some(second)] if is_unfinished && part_at_a_gap(first, second) => {
            (Status::Unknown, "The values agree up to the rest of a list that did not finish.")
        }
        [first, second] if first != second => (Status::Different, "The two programs have different values."),
        _ if any_holds("...") => {
            (Status::Unknown, "The values agree as far as they are shown, but they go on.")
        }
        _ => (Status::Equivalent, "The two programs have the same value."),
    };
    let shown =
        ["First", "Second"].into_iter().zip(readings).zip(&outcomes).map(|((label, reading), outcome)| {
            match reading {
                Some(reading) => Block::text(label, Marked::words(reading)),
                None => Block::note(format!("{label}: {}", outcome.end.sentence())),
            }
        });
    let answer = Answer::new(status).verdict(why).show_all(shown);
    if status == Status::Equivalent {
        answer.with("witness", readings[0])
    } else {
        answer.with("witness", readings)
    }
}

/// Whether two readings first differ where one of them leaves something out.
fn part_at_a_gap(first: &str, second: &str) -> bool {
    let common = first.bytes().zip(second.bytes()).take_while(|(one, other)| one == other).count();
    [first, second]
        .iter()
        .filter_map(|text| text.get(common..))
        .any(|rest| rest.trim_start_matches(", ").starts_with("..."))
}
