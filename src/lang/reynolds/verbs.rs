//! The verbs that run a program: by its transitions, or in a model.

use super::models::{Approximant, Model, Reading, meaning};
use super::ppcf::intruder;
use super::transitions::Transitions;
use crate::answer::{Answer, Status};
use crate::calculus::{Term, too_large};
use crate::engine::{self, Run};
use crate::limits;
use crate::procedural::{
    EVALUATE_FUEL, Expressions, FreeNames, Ground, Primitive, Program, Running, Setting, Typing, evaluated,
    mentions, run, work_for,
};
use crate::shape::{Block, Marked, Role, Table};
use crate::source::{Choices, Error, Result, Source};

/// A longer chain of approximants is shown with its middle left out.
const SHOWN_CHAIN: u64 = 8;

fn load(source: &Source, free_names: FreeNames) -> Result<Program> {
    Setting::new(source, Expressions::Passive)?.load(free_names, None)
}

/// Refuses what has no transitions.
fn without_snapback(program: Program) -> Result<Program> {
    match mentions(&program.written, Primitive::Snapback) {
        Some(snapback) => Err(Error::new(snapback.span(), "`snapback` has no transitions")
            .help("evaluate it in a model, with a line `#semantics S` or `#semantics C`")),
        None => Ok(program),
    }
}

pub fn running(source: &Source, free_names: FreeNames) -> Result<Running> {
    let program = load(source, free_names)?;
    if source.choice::<Model>("semantics") != Model::Operational {
        return Err(Error::new(
            source.option_span("semantics"),
            "a model gives a meaning, and takes no steps",
        )
        .help("use `evaluate`, or choose the semantics `operational`"));
    }
    Ok(Running { program: without_snapback(program)?, semantics: Box::new(Transitions) })
}

pub fn evaluate(source: &Source) -> Result<Answer> {
    let (program, fuel) = (load(source, FreeNames::Unbound)?, source.fuel(EVALUATE_FUEL));
    let model = source.choice::<Model>("semantics");
    if model != Model::Operational {
        return in_model(&program, model, fuel);
    }
    let program = without_snapback(program)?;
    if program.ground().is_none() {
        let running = Running { program, semantics: Box::new(Transitions) };
        let run = Run::spending(&running, &[], fuel, source.budget(limits::WORK));
        return Ok(engine::ended(&running, &run.last, &run.end));
    }
    let outcome = run(&program.term, &program.globals, fuel, &mut work_for(source, fuel));
    Ok(evaluated(&program, &outcome, "The run has come to `Ω`, and nothing gets it past, so it never ends."))
}

/// The types of a term whose free names are the program's.
pub fn typing<'a>(program: &'a Program, term: &'a Term) -> Result<Typing<'a>> {
    let work = &mut program.setting.source.budget(limits::WORK * 3);
    Typing::new(&program.setting, term, &program.globals, FreeNames::Inferred, work).map_err(too_large)
}

fn in_model(program: &Program, model: Model, fuel: u64) -> Result<Answer> {
    let (source, ground) = (&program.setting.source, program.ground_for("a model")?);
    let typing = typing(program, &program.written)?;
    if let Some(node) = intruder(&typing).filter(|_| model == Model::P) {
        return Err(Error::new(
            node.part.term.span(),
            format!("model P is only for PPCF, but {}", typing.describe(node)),
        )
        .help("choose the semantics `S` or `C`"));
    }
    let denote = |model| {
        let reading = match model {
            Model::P => Reading::Always,
            Model::C => Reading::by_types(&typing),
            _ => Reading::Never,
        };
        let found = meaning(&program.term, &reading, &program.globals, fuel, &mut work_for(source, fuel));
        (
            evaluated(program, &found.outcome, "The meaning is `⊥`, however far any recursion is unfolded."),
            found,
        )
    };
    let (answer, found) = denote(model);
    let is_done = answer.status() == Status::Done;
    let chain = answer
        .get::<String>("term")
        .filter(|_| is_done && found.depth > 0)
        .map(|result| chain(source, found.depth, result));
    let beside = mentions(&program.term, Primitive::Snapback).map(|_| {
        let column = |side: Model| {
            let other = (side != model).then(|| denote(side));
            let (answer, found) = other.as_ref().map_or((&answer, &found), |(answer, found)| (answer, found));
            (side.choice().label.to_owned(), column(source, answer, found))
        };
        Block::Beside { columns: [Model::S, Model::C].map(column).to_vec() }
    });
    let domain = Block::text(
        "Domain",
        source.print(|out| {
            let [unicode, ascii] = domain(model, ground);
            out.symbol(unicode, ascii);
        }),
    );
    Ok(answer
        .with("approximant", is_done.then_some(found.depth))
        .show(domain)
        .show_all(chain)
        .show_all(beside))
}

fn domain(model: Model, ground: Ground) -> [&'static str; 2] {
    match (model, ground) {
        (Model::P, Ground::Truth) => ["T⊥", "T_bot"],
        (Model::P, _) => ["N⊥", "N_bot"],
        (_, Ground::Number) => ["S ⇒ N⊥", "S => N_bot"],
        (_, Ground::Truth) => ["S ⇒ T⊥", "S => T_bot"],
        (_, Ground::Command) => ["S ⇒ S⊥", "S => S_bot"],
        (_, Ground::Variable) => ["S ⇒ L⊥", "S => L_bot"],
    }
}

/// ⊥, …, ⊥, and then the result.
fn chain(source: &Source, least: u64, result: String) -> Block {
    let symbol = |unicode, ascii| source.print(|out| out.symbol(unicode, ascii));
    let shown: Vec<Option<u64>> = if least <= SHOWN_CHAIN {
        (0..least).map(Some).collect()
    } else {
        vec![Some(0), Some(1), Some(2), None, Some(least - 1)]
    };
    let heads = shown
        .iter()
        .copied()
        .chain([Some(least)])
        .map(|depth| depth.map_or(String::new(), |depth| format!("k = {depth}")));
    let bottoms =
        shown.iter().map(|depth| if depth.is_some() { symbol("⊥", "_|_") } else { symbol("…", "...") });
    let row = bottoms.chain([Marked::words(&result).inside(Role::Output)]).collect();
    Block::Table(Table {
        label: "Approximants, with each recursion unfolded k times".into(),
        columns: heads.collect(),
        rows: vec![row],
    })
}

/// What one model makes of a program with `snapback`.
fn column(source: &Source, answer: &Answer, found: &Approximant) -> Vec<Block> {
    let result = answer
        .blocks
        .iter()
        .filter(|block| matches!(block, Block::Text { .. }) == (answer.status() == Status::Done));
    let discarded = found.discarded.iter().filter(|state| !state.is_empty());
    result
        .cloned()
        .chain(discarded.map(|state| Block::text("Thrown away", source.print(|out| state.print(out)))))
        .collect()
}
