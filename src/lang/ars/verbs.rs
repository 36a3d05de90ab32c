//! The verbs. All but `compare` are the engine's.

use rustc_hash::FxHashSet;

use super::parse::{self, Program};
use super::reduction::Ars;
use crate::answer::{Answer, Status};
use crate::engine::{self, Reduction, Run};
use crate::source::{Error, Result, Section, Source};
use crate::words::{counted, list};

/// Objects that a hint names.
const SUGGESTED: usize = 8;

fn read(source: &Source, section: Section) -> Result<Ars> {
    Ok(Ars { source: source.clone(), program: parse::read(source, section)?, start: None })
}

fn load(source: &Source) -> Result<Ars> {
    let ars = read(source, source.program())?;
    let objects = &ars.program.objects;
    let find = |name: &str| {
        objects.iter().position(|object| object == name).ok_or_else(|| {
            let known = objects.iter().take(SUGGESTED).map(|object| format!("`{object}`"));
            Error::new(source.option_span("start"), format!("there is no object `{name}` to start from"))
                .help(format!("choose an object of the program, such as {}", list(known, "or")))
        })
    };
    let start = source.option("start").filter(|name| !name.is_empty()).map(find).transpose()?;
    Ok(Ars { start, ..ars })
}

/// Adds to an answer the warnings about its programs.
fn warned(systems: &[&Ars], answer: Answer) -> Answer {
    let warnings = systems.iter().filter_map(|ars| Some(ars.source.diagnostic(ars.program.warning.clone()?)));
    answer.with("warnings", warnings.collect::<Vec<_>>())
}

pub fn reduction(source: &Source) -> Result<Box<dyn Reduction>> {
    Ok(engine::reduction(load(source)?))
}

pub fn typecheck(source: &Source) -> Result<Answer> {
    let ars = read(source, source.program())?;
    Ok(warned(&[&ars], Answer::new(Status::Untyped).verdict("An abstract reduction system has no types.")))
}

pub fn evaluate(source: &Source) -> Result<Answer> {
    let ars = load(source)?;
    let run = Run::new(&ars);
    let answer = engine::ended(&ars, &run.last, &run.end).with("count", run.count());
    Ok(warned(&[&ars], answer.show_all(ars.picture("", Some(run.last)))))
}

pub fn step(source: &Source) -> Result<Answer> {
    let ars = load(source)?;
    Ok(warned(&[&ars], engine::step(&ars)?))
}

pub fn trace(source: &Source) -> Result<Answer> {
    let ars = load(source)?;
    Ok(warned(&[&ars], engine::trace(&ars)))
}

pub fn explore(source: &Source) -> Result<Answer> {
    let ars = load(source)?;
    let answer = warned(&[&ars], engine::explore(&ars));
    // Two normal forms need have no common ancestor here, so they do not refute confluence.
    Ok(if answer.status() == Status::Truncated { answer.with("confluent", ()) } else { answer })
}

pub fn compare(source: &Source) -> Result<Answer> {
    let [first, second] = source.both_programs()?;
    let (first, second) = (read(source, first)?, read(source, second)?);
    Ok(warned(&[&first, &second], compared(&first, &second)))
}

fn compared(first: &Ars, second: &Ars) -> Answer {
    let only_in = |side, one: &Ars, other: &Ars| Some((side, surplus(&one.program, &other.program)?));
    let Some((side, (kind, witness))) =
        only_in("first", first, second).or_else(|| only_in("second", second, first))
    else {
        let objects = counted(first.program.objects.len(), "object");
        let edges = counted(first.program.relation.pairs().len(), "edge");
        return Answer::new(Status::Equivalent)
            .with("witness", ())
            .verdict(format!("Both systems have the same {objects} and the same {edges}."))
            .show_all(first.picture("Both", None));
    };
    Answer::new(Status::Different)
        .with("witness", &witness)
        .with("side", side)
        .verdict(format!("Only the {side} system has the {kind} `{witness}`."))
        .show_all(first.picture("First", None))
        .show_all(second.picture("Second", None))
}

/// An object or an edge that one program has and the other lacks.
fn surplus(one: &Program, other: &Program) -> Option<(&'static str, String)> {
    fn edges(program: &Program) -> impl Iterator<Item = (&String, &String)> {
        program.relation.pairs().iter().map(|&(x, y)| (&program.objects[x], &program.objects[y]))
    }
    let objects: FxHashSet<_> = other.objects.iter().collect();
    if let Some(object) = one.objects.iter().find(|object| !objects.contains(object)) {
        return Some(("object", object.clone()));
    }
    let known: FxHashSet<_> = edges(other).collect();
    edges(one).find(|edge| !known.contains(edge)).map(|(x, y)| ("edge", format!("{x} -> {y}")))
}
