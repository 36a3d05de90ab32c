//! The verb `compare`: the three calculi, safe theorems (Definition 7.1), and operational equivalence.

use std::rc::Rc;

use super::delta::basic;
use super::join::{FUEL, Join, Theory};
use super::labelled::{Convention, Labelled, Store};
use super::print::Notation;
use super::program::{Reading, check_pure};
use super::rule::Semantics;
use super::system::{Running, State};
use crate::answer::{Answer, Status};
use crate::calculus::{Form, Term, too_large};
use crate::engine::{Run, Spent, System};
use crate::language::View;
use crate::limits;
use crate::shape::{Action, Block, Marked};
use crate::source::{Result, Source, choices};

choices! { pub enum Relation {
    Safe = "safe" "Safe theorem",
    Operational = "operational" "Operational equivalence",
    Calculus = "calculus" "λv-S calculus",
    Reduction = "reduction" "Reductions alone",
    LambdaV = "lambda-v" "λv calculus",
    Alpha = "alpha" "Alpha",
} }

/// Bytes of a term that is shown.
const SHOWN: usize = 2_000;

pub fn compare(source: &Source) -> Result<Answer> {
    let mut reading = Reading::new(source, &source.both_programs()?)?;
    let terms = [reading.tabulated(&reading.written[0])?, reading.tabulated(&reading.written[1])?];
    let notation = Rc::new(Notation::new(source, &reading.names));
    let calculus = &Running::new(&notation, Semantics::Calculus, &terms[0]).map_err(too_large)?;
    let joined = |theory, name| Join::new(calculus, theory, &terms).map(|join| theorem(&join, name));
    match source.choice("by") {
        Relation::Alpha => alpha(&notation, &terms),
        Relation::LambdaV => {
            reading.written.iter().try_for_each(|term| check_pure(term, "#by calculus"))?;
            joined(Theory::default(), "λv")
        }
        Relation::Reduction => {
            let convention = Convention { is_rigid: true, ..Convention::default() };
            joined(Theory { convention, lacks_computations: true }, "the sub-calculus of reductions")
        }
        Relation::Calculus => joined(Theory::default(), "λv-S"),
        Relation::Safe => safe(calculus, &reading, &terms, ""),
        Relation::Operational => {
            let so = " So no context can tell them apart (Theorem 7.4).";
            match safe(calculus, &reading, &terms, so) {
                Ok(answer) if answer.status() == Status::Equivalent => Ok(answer),
                _ => return in_context(source, &mut reading),
            }
        }
    }
    .map_err(too_large)
}

type Decided = std::result::Result<Answer, Spent>;

fn alpha(notation: &Notation, terms: &[Labelled; 2]) -> Decided {
    let state = |term| State::new(term, &Convention::default(), &mut notation.source.work_for(0));
    let shown = |label, term| Block::text(label, notation.shown(term, SHOWN));
    let names = "the names of bound variables and of labels";
    Ok(if state(&terms[0])? == state(&terms[1])? {
        Answer::new(Status::Equivalent)
            .with("witness", notation.text(&terms[0]))
            .verdict(format!("The two terms are the same, up to {names}."))
            .show(shown("Both", &terms[0]))
    } else {
        Answer::new(Status::Different)
            .with("witness", terms.each_ref().map(|term| notation.text(term)))
            .verdict(format!("The two terms differ in more than {names}."))
            .show_all([shown("First", &terms[0]), shown("Second", &terms[1])])
    })
}

const WEAKER: &str = "That alone does not mean that some context tells them apart.";

fn theorem(join: &Join, calculus: &str) -> Answer {
    let finding = format!("In {calculus}, {}", join.finding());
    join.answer(match join.status() {
        Status::Equivalent => format!("{finding}, so their equation is a theorem."),
        Status::Different => format!("{finding}, so their equation is not a theorem. {WEAKER}"),
        _ => format!("{finding}, so this does not settle their equation."),
    })
}

/// A theorem is safe if it still holds with an unknown value at each label, and with the same effect on each.
fn safe(calculus: &Running, reading: &Reading, terms: &[Labelled; 2], consequence: &str) -> Decided {
    let plain = Join::new(calculus, Theory::default(), terms)?;
    let mut pinned: Vec<_> = terms.iter().flat_map(|term| term.store.keys().copied()).collect();
    pinned.sort_by_key(|label| &reading.names.labels[*label as usize - 1]);
    pinned.dedup();
    match plain.status() {
        Status::Equivalent if pinned.is_empty() => {
            let verdict = "The two terms lead to the same term, and a theorem with no labels is safe.";
            return Ok(plain.answer(format!("{verdict}{consequence}")));
        }
        status if status == Status::Different || pinned.is_empty() => return Ok(theorem(&plain, "λv-S")),
        _ => {}
    }
    let unknown = |label| {
        let mut name = format!("v_{}", calculus.notation.label(label));
        while reading.names.free.contains(name.as_str()) {
            name.push('\'');
        }
        (label, Term::free(name.into()))
    };
    let store: Rc<Store> = Rc::new(pinned.iter().copied().map(unknown).collect());
    let general = terms.each_ref().map(|term| Labelled { store: store.clone(), ..term.clone() });
    let theory = Theory { convention: Convention { pinned, is_rigid: false }, lacks_computations: false };
    let general = Join::new(calculus, theory, &general)?;
    let finding =
        format!("with an unknown value at each label, and those values compared too, {}", general.finding());
    Ok(match (plain.status(), general.status()) {
        (Status::Equivalent, Status::Equivalent) => {
            general.answer(format!("The equation is a theorem, and it is safe: {finding}.{consequence}"))
        }
        (Status::Equivalent, Status::Different) => {
            general.answer(format!("The equation is a theorem, but it is not safe: {finding}."))
        }
        (_, Status::Different) => general.answer(format!("The equation is not a safe theorem: {finding}.")),
        (Status::Equivalent, _) => {
            general.answer(format!("The equation is a theorem, but may not be safe: {finding}."))
        }
        _ => theorem(&plain, "λv-S"),
    })
}

/// What an observer sees of a run (Definition 4.3), unless it was cut short.
fn outcome(run: &Run<Running>) -> Option<String> {
    match run.end.status() {
        Status::Done => {
            Some(basic(&run.last.term.skeleton).map_or("a procedure".into(), |it| format!("`{it}`")))
        }
        Status::OutOfFuel => None,
        _ => Some("no result".into()),
    }
}

/// Runs both sides in the given context, which can refute their equivalence but never prove it.
fn in_context(source: &Source, reading: &mut Reading) -> Result<Answer> {
    let filled = reading.in_context()?;
    let notation = Rc::new(Notation::new(source, &reading.names));
    let undecided = |why: &str| {
        Answer::new(Status::Unknown)
            .verdict(format!("The equation was not shown to be a safe theorem, and {why}"))
    };
    let (mut outcomes, mut ends, mut columns) = (Vec::new(), Vec::new(), Vec::new());
    for (written, heading) in filled.iter().zip(["First", "Second"]) {
        let program = match reading.tabulated(written) {
            Ok(program) => program,
            Err(fault) => {
                return Ok(undecided(&format!("the context does not make a program: {}.", fault.message)));
            }
        };
        if let Some(Form::Free(name)) = program.free_variable().map(Term::form) {
            return Ok(undecided(&format!(
                "`{name}` is free, so the terms cannot be run. Bind it with a context, such as `#context let {name} = 0 in []`."
            )));
        }
        let running = Running::new(&notation, Semantics::C, &program).map_err(too_large)?;
        let run = Run::spending(&running, &[], source.fuel(FUEL), running.source().budget(limits::WORK));
        let mut blocks = vec![
            Block::text("Program", notation.shown(&program, SHOWN)),
            Block::text(run.end.status().title(), notation.shown(&run.last.term, SHOWN)),
            Block::text("Steps", Marked::from(run.count().to_string())),
        ];
        let action =
            |text| Action::new("Step through it", View::Steps).source(format!("#lang state\n{text}\n"));
        blocks.extend(notation.text(&program).map(action).map(Block::Action));
        columns.push((heading.to_owned(), blocks));
        ends.push(notation.text(&run.last.term));
        outcomes.push(outcome(&run));
    }
    let answer = match &outcomes[..] {
        [Some(first), Some(second)] if first != second => Answer::new(Status::Different).verdict(format!(
            "This context tells them apart: the first gives {first}, and the second gives {second}."
        )),
        [Some(both), Some(_)] => {
            undecided(&format!("in this context both give {both}. Another `#context` may tell them apart."))
        }
        _ => undecided("in this context a run did not end. A larger `#fuel` may help."),
    };
    Ok(answer.with("witness", ends).show(Block::Beside { columns }))
}
