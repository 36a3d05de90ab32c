//! Erasure: a typed term without its types is a term of `lambda`.

use crate::answer::{Answer, Status};
use crate::calculus::{Form, Style, Term, too_large};
use crate::engine::Spent;
use crate::language::View;
use crate::limits;
use crate::shape::{Action, Block, Writer};
use crate::source::{Choices, Error, Kind, OptionSpec, Result, Source, choices};
use crate::types::write_untyped;

choices! { enum Target { Lambda = "lambda" "Untyped lambda calculus" } }

pub const TARGET: OptionSpec =
    OptionSpec::new("to", "Into", "what to translate into", Kind::Choice(Target::CHOICES));

/// Bytes of the term that people are shown.
const SHOWN: usize = 2_000;

/// Drops casts and `[T]`, and the binders' types too if asked.
pub fn erase(source: &Source, term: &Term, binders_too: bool) -> Result<Term> {
    let erased = term.restyle(&mut source.budget(limits::WORK), |term, _| match term.form() {
        Form::Annotated(_, inner) => inner.clone(),
        Form::Lam(binder, body) if binders_too => Term::lam(binder.name.clone(), None, body.clone()),
        _ => term,
    });
    erased.map_err(too_large)
}

/// The answer of `translate`, for a term that is shown as `typed` and is already erased.
pub fn translation(source: &Source, typed: Block, erased: &Term) -> Result<Answer> {
    let is_unspeakable = |name: &str| name == "in" || name.starts_with(|first: char| first.is_ascii_digit());
    for (variable, _) in erased.walk() {
        if let Form::Free(name) = variable.form()
            && is_unspeakable(name)
        {
            return Err(Error::new(variable.span(), format!("`{name}` cannot be a variable in `lambda`"))
                .help("rename this variable"));
        }
    }
    let renamed = erased.restyle(&mut source.budget(limits::WORK), |term, _| match term.form() {
        Form::Lam(binder, body) if is_unspeakable(&binder.name) => {
            Term::lam(format!("x_{}", binder.name).into(), None, body.clone())
        }
        _ => term,
    });
    let erased = renamed.map_err(too_large)?;
    let write = |out: &mut Writer| write_untyped(&erased, Style::default(), out);
    let term =
        Some(source.print(write)).filter(|term| !term.cut).ok_or(too_large(Spent::Size("the term")))?.text;
    // Without the prelude, a free variable such as `true` stays free.
    let snippet = format!("#lang lambda\n#prelude off\n{term}\n");
    Ok(Answer::new(Status::Ok)
        .with("term", &term)
        .with("source", &snippet)
        .verdict("Erasing the types leaves a term of the untyped calculus.")
        .show(typed)
        .show(Block::text("Erased", source.print_within(SHOWN, write)))
        .show(Block::Action(Action::new("Run it untyped", View::Steps).source(snippet))))
}
