//! The verbs, and the options that choose among their variants.

use super::assignment::Typing;
use super::program::Declarations;
use super::reduction::{self, Program, erase, with_type};
use super::report::Report;
use crate::answer::{Answer, Status};
use crate::calculus::{self, Form, Strategy, Style, Term, alpha_compared, normal_form, too_large};
use crate::engine::{self, Reduction};
use crate::language::View;
use crate::limits;
use crate::shape::{Action, Block};
use crate::source::{Choices, Error, Kind, OptionSpec, Result, Source, choices};

choices! { enum System { Assignment = "assignment" "Type assignment" } }
choices! { enum Target { Lambda = "lambda" "Untyped lambda calculus" } }
choices! { enum Relation {
    Alpha = "alpha" "Alpha",
    Erasure = "erasure" "Alpha, after erasing types",
    Beta = "beta" "Beta",
} }

pub const OPTIONS: &[OptionSpec] = &[
    OptionSpec::new("system", "System", "the typing rules", Kind::Choice(System::CHOICES)),
    Strategy::option(Strategy::UNSHARED),
    OptionSpec::new("to", "Into", "what to translate into", Kind::Choice(Target::CHOICES)),
    OptionSpec::new("by", "By", "the relation to compare by", Kind::Choice(Relation::CHOICES))
        .shown_in(&[View::Compare]),
];

pub fn typecheck(source: &Source) -> Result<Answer> {
    let mut declarations = Declarations::default();
    let judgement = declarations.read(source.program())?;
    if let Some(span) = judgement.subtyping.filter(|_| source.option("system").is_none()) {
        return Err(Error::new(span, "this needs subtyping, which is not available")
            .help("leave it out, or add the line `#system assignment` to type the term without subtyping"));
    }
    let (meanings, term) = (declarations.meanings, judgement.term.as_printed());
    let mut work = source.budget(limits::WORK * 2);
    let typing = Typing::new(&meanings.types, &judgement.context, &term, judgement.goal, &mut work)
        .map_err(too_large)?;
    Ok(Report::new(source, &meanings.definitions, &typing)
        .answer(judgement.goal.is_some(), judgement.context.is_open))
}

fn load(source: &Source) -> Result<Program> {
    let mut declarations = Declarations::default();
    let judgement = declarations.read(source.program())?;
    reduction::program(source, declarations.meanings, judgement)
}

fn reduce(source: &Source, verb: impl FnOnce(&Program) -> Result<Answer>) -> Result<Answer> {
    let program = load(source)?;
    Ok(with_type(&program, verb(&program)?))
}

pub fn reduction(source: &Source) -> Result<Box<dyn Reduction>> {
    Ok(engine::reduction(load(source)?))
}

pub fn evaluate(source: &Source) -> Result<Answer> {
    reduce(source, |program| Ok(calculus::evaluate(program)))
}

pub fn step(source: &Source) -> Result<Answer> {
    reduce(source, engine::step)
}

pub fn trace(source: &Source) -> Result<Answer> {
    reduce(source, |program| Ok(reduction::trace(program)))
}

pub fn explore(source: &Source) -> Result<Answer> {
    reduce(source, |program| Ok(engine::explore(program)))
}

pub fn translate(source: &Source) -> Result<Answer> {
    let program = load(source)?;
    let erased = erase(source, &program.start, true)?;
    // `in` is the one word that the untyped calculus reserves and this one does not.
    if let Some((variable, _)) =
        erased.walk().find(|(term, _)| matches!(term.form(), Form::Free(name) if &**name == "in"))
    {
        return Err(
            Error::new(variable.span(), "`in` is a reserved word in `lambda`").help("rename this variable")
        );
    }
    let renamed = erased.restyle(&mut source.budget(limits::WORK), |term, _| match term.form() {
        Form::Lam(binder, body) if &*binder.name == "in" => Term::lam("in'".into(), None, body.clone()),
        _ => term,
    });
    let erased = renamed.map_err(too_large)?;
    let term = program.whole(&erased).map_err(too_large)?;
    // Without the prelude, a free variable such as `true` stays free.
    let snippet = format!("#lang lambda\n#prelude off\n{term}\n");
    Ok(Answer::new(Status::Ok)
        .with("term", &term)
        .with("source", &snippet)
        .verdict("Erasing the types leaves a term of the untyped calculus, with the same reductions.")
        .show(program.shown("Typed", &program.start, Style::default()))
        .show(program.shown("Erased", &erased, Style::default()))
        .show(Block::Action(Action::new("Run it untyped", View::Steps).source(snippet))))
}

pub fn compare(source: &Source) -> Result<Answer> {
    let mut declarations = Declarations::default();
    let [first, second] = source.both_programs()?;
    let (first, second) = (declarations.read(first)?, declarations.read(second)?);
    let terms = [first.term.clone(), second.term];
    let program = reduction::program(source, declarations.meanings, first)?;
    let erased =
        |binders_too| Ok([erase(source, &terms[0], binders_too)?, erase(source, &terms[1], binders_too)?]);
    Ok(match source.choice("by") {
        Relation::Alpha => alpha_compared(&program, "terms", terms.each_ref()),
        Relation::Erasure => alpha_compared(&program, "erased terms", erased(true)?.each_ref()),
        Relation::Beta => match erased(false)?.map(|term| normal_form(source, &term)) {
            [Ok(first), Ok(second)] => alpha_compared(&program, "normal forms", [&first, &second]),
            [Err(spent), _] | [_, Err(spent)] => Answer::new(Status::Unknown)
                .with("witness", None::<()>)
                .verdict(format!("One of the terms had not reached a normal form when {spent}.")),
        },
    })
}
