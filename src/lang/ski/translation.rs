//! From lambda terms to combinators, and back.

use super::abstraction::Abstraction;
use super::combinators::{is_spelt_with_letters, to_lambda};
use super::program::{Program, calculus};
use super::{Basis, clauses};
use crate::answer::{Answer, Status};
use crate::calculus::{Calculus, Dialect, Form, Style, too_large};
use crate::language::View;
use crate::limits;
use crate::shape::{Action, Block};
use crate::source::{Choices, Error, Result};

pub fn from_lambda<D: Dialect>(lambda: &Calculus<D>) -> Result<Answer> {
    let Calculus { source, start, definitions, .. } = lambda;
    for (term, _) in start.walk() {
        if let Form::Free(name) = term.form()
            && is_spelt_with_letters(name)
        {
            return Err(Error::new(
                term.span(),
                format!("the free variable `{name}` would be read as combinators"),
            )
            .help(
                "give it another name; for `S` and `K` as lambda terms, add the line `#prelude combinators`",
            ));
        }
    }
    let translated = Abstraction::new(source).translate(start, source.program().end())?;
    let result = calculus(source, translated, definitions.clone());
    let term = result.whole(&result.start).map_err(too_large)?;
    let snippet = format!("#lang ski\n#basis {}\n{term}\n", source.choice::<Basis>("basis").choice().value);
    // Rebuilding drops the names of definitions. The prelude's `S` would be mistaken for the combinator.
    let unnamed = start.map(&mut source.budget(limits::WORK), |_, _, _| Ok(None)).map_err(too_large)?;
    Ok(Answer::new(Status::Ok)
        .with("term", term)
        .with("source", &snippet)
        .verdict("Bracket abstraction removes each lambda, innermost first.")
        .show(lambda.shown("Lambda term", start, Style::default()))
        .show(result.shown("Combinators", &result.start, Style::default()))
        .show(Block::Action(Action::new("Run the combinators", View::Steps).source(snippet)))
        .show_all(clauses::shown(source, definitions, &unnamed, &result.start)))
}

pub fn back_to_lambda(program: &Program) -> Result<Answer> {
    let calculus = &program.calculus;
    let meaning = to_lambda(&calculus.start, &mut calculus.source.budget(limits::WORK)).map_err(too_large)?;
    let term = calculus.whole(&meaning).map_err(too_large)?;
    let snippet = format!("#lang lambda\n#prelude off\n{term}\n");
    Ok(Answer::new(Status::Ok)
        .with("term", term)
        .with("source", &snippet)
        .verdict("Each combinator becomes the lambda term that has its rule. Nothing is reduced.")
        .show(calculus.shown("Combinators", &calculus.start, Style::default()))
        .show(calculus.shown("Lambda term", &meaning, Style::default()))
        .show(Block::Action(Action::new("Run the lambda term", View::Steps).source(snippet))))
}
