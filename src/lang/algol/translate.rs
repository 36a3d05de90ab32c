//! The verb `translate`: unrolling (Definition 3.2), compiling to W (Theorem 3.9), and the two notations.

use super::verbs::load;
use crate::answer::{Answer, Status};
use crate::calculus::{Style, Term, too_large};
use crate::engine::Spent;
use crate::language::View;
use crate::limits;
use crate::procedural::{FreeNames, Notation, Primitive, Printer, Program, beta_normal, mentions};
use crate::shape::{Action, Block, Role};
use crate::source::{Result, Source, choices};
use crate::words::counted;

choices! { pub enum Target {
    W = "w" "W, the imperative language",
    Unrolled = "unrolled" "Unrolled",
    Readable = "readable" "Readable notation",
    Paper = "paper" "The paper's notation",
} }

/// How far the slider goes, unless it has been set further.
const SLIDER: u64 = 12;
const SHOWN: usize = 20_000;

pub fn unrolling(source: &Source) -> u64 {
    source.count("unroll").unwrap_or(4)
}

/// The β normal form of an unrolled program.
pub fn compiled(program: &Program) -> Result<Term> {
    beta_normal(&program.term, &mut program.setting.source.budget(limits::WORK)).map_err(too_large)
}

pub fn translate(source: &Source) -> Result<Answer> {
    let (target, times) = (source.choice::<Target>("to"), unrolling(source));
    let unrolls = matches!(target, Target::W | Target::Unrolled);
    let program = load(source, FreeNames::Inferred, unrolls.then_some(times))?;
    let is_recursive = unrolls && mentions(&program.written, Primitive::Fix).is_some();
    let unrolled = format!(
        "Each recursion is unrolled {}, and `Ω` stands for the rest.",
        counted(times as usize, "time")
    );
    let unrolled = if is_recursive { &unrolled } else { "There is no recursion to unroll." };
    let mut printer = Printer::new(&program.setting);
    let (term, label, verdict) = match target {
        Target::W if program.ground().is_none() => (
            compiled(&program)?,
            "Compiled",
            format!("{unrolled} A procedure keeps its own parameters, so it is not yet in W."),
        ),
        Target::W => (
            compiled(&program)?,
            "Compiled",
            format!("{unrolled} The copy rule has been used wherever it applies."),
        ),
        Target::Unrolled => (program.term.clone(), "Unrolled", unrolled.into()),
        Target::Readable | Target::Paper => {
            printer.notation = if target == Target::Paper { Notation::Paper } else { Notation::Readable };
            printer.keeps_if0 = false;
            (
                program.written.clone(),
                "Phrase",
                "This is the same phrase, with its definitions written out.".into(),
            )
        }
    };
    let whole = Some(printer.whole(&term))
        .filter(|whole| !whole.cut)
        .ok_or_else(|| too_large(Spent::Size("the term")))?;
    let state =
        if program.globals.is_empty() { String::new() } else { format!("#state {}\n", program.globals) };
    let notation = if printer.notation == Notation::Paper { "#notation paper\n" } else { "" };
    let snippet = format!("#lang algol\n{notation}{state}{}\n", whole.text);

    let frontier = term
        .walk()
        .take(SHOWN)
        .filter(|(part, _)| is_recursive && Primitive::of(part) == Some(Primitive::Omega));
    let style = Style {
        marks: frontier.map(|(_, place)| (place.position, Role::Next)).collect(),
        ..Style::default()
    };
    let slider =
        Block::Slider { label: "Unroll".into(), option: "unroll", value: times, most: SLIDER.max(times) };
    Ok(Answer::new(Status::Ok)
        .with("term", &whole.text)
        .with("source", &snippet)
        .verdict(verdict)
        .show_all(is_recursive.then_some(slider))
        .show(Block::text(label, source.print_within(SHOWN, |out| printer.print(&term, style, out))))
        .show(Block::Action(Action::new("Step through it", View::Steps).source(snippet))))
}
