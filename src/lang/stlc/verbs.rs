//! The verbs: each finds what kind of question the program is, and passes it on.

use super::erasure::{TARGET, erase, translation};
use super::generality;
use super::grammar::Rule;
use super::logic::{self, Logic};
use super::parse::Meanings;
use super::program::{Declarations, Program, Question, read};
use super::reduction::{Retyping, Simple, calculus};
use super::subtyping::Explainer;
use super::typing::{Report, System, Typing};
use super::unification::{Problem, Unifier};
use crate::answer::{Answer, Status};
use crate::calculus::{self, Calculus, Strategy, Style, alpha_compared, normal_form, too_large};
use crate::engine::{self, Reduction, Run};
use crate::language::View;
use crate::limits;
use crate::source::{Choices, Error, Kind, OptionSpec, Result, Source, choices};
use crate::types::{Retype, Type, TypePrinter};

choices! { enum Relation {
    Alpha = "alpha" "Alpha",
    Erasure = "erasure" "Alpha, after erasing types",
    Beta = "beta" "Beta",
    Generality = "generality" "Generality of substitutions",
} }

pub const OPTIONS: &[OptionSpec] = &[
    OptionSpec::new("system", "System", "the typing rules", Kind::Choice(System::CHOICES))
        .automatic()
        .shown_in(&[View::Types]),
    OptionSpec::new("logic", "Logic", "the rules of proof", Kind::Choice(Logic::CHOICES))
        .shown_in(&[View::Proof]),
    Strategy::option(Strategy::UNSHARED),
    TARGET,
    OptionSpec::new("by", "By", "the relation to compare by", Kind::Choice(Relation::CHOICES))
        .shown_in(&[View::Compare]),
];

pub fn typecheck(source: &Source) -> Result<Answer> {
    let (meanings, program) = read(source, Rule::file)?;
    let (judgement, given) = (program.judgement()?, &program.given);
    let term = judgement.term.as_printed();
    let system =
        source.option("system").and_then(System::from_value).unwrap_or_else(|| System::suiting(given, &term));
    let (judgement, mut work) = ((&term, judgement.goal), source.budget(limits::WORK * 2));
    system.admit(&meanings.types, given, judgement, &|unknown| meanings.unknowns[&unknown], &mut work)?;
    let typing = Typing::new(system, &meanings.types, given, judgement, &mut work).map_err(too_large)?;
    Ok(Report::new(source, &meanings.definitions, &typing).answer())
}

pub fn verify(source: &Source) -> Result<Answer> {
    let (mut meanings, program) = read(source, Rule::claim)?;
    match &program.question {
        &Question::Query(lower, upper) => {
            refuse_unknowns(source, &meanings, &program, &[lower, upper])?;
            let (types, subtypes) = (&meanings.types, &program.given.subtypes);
            let explainer = Explainer { source, types, printer: &TypePrinter::as_written(types), subtypes };
            explainer.verify([lower, upper]).map_err(too_large)
        }
        Question::Formula(hypotheses, goal) => {
            refuse_unknowns(source, &meanings, &program, &[hypotheses, &[*goal][..]].concat())?;
            Ok(logic::verify(source, &mut meanings.types, program.given, hypotheses, *goal))
        }
        _ => Err(program.is_not("a formula or a subtyping query")),
    }
}

fn refuse_unknowns(source: &Source, meanings: &Meanings, program: &Program, written: &[Type]) -> Result<()> {
    let written: Vec<Type> = program.given.mentioned().chain(written.iter().copied()).collect();
    let unknowns = meanings.types.unknowns(&written, &mut source.budget(limits::WORK)).map_err(too_large)?;
    unknowns.first().map_or(Ok(()), |unknown| {
        Err(Error::new(meanings.unknowns[unknown], "`verify` cannot find an unknown type")
            .help("write a name without the prime"))
    })
}

/// What a program that can take steps is.
enum Running {
    Term(Box<Calculus<Simple>>),
    Unification(Unifier),
}

fn load(source: &Source) -> Result<Running> {
    let (meanings, program) = read(source, Rule::file)?;
    Ok(match &program.question {
        Question::Unify(equations) => Running::Unification(Unifier::new(source, meanings.types, equations)),
        _ => Running::Term(calculus(source, meanings, &program.given, &program.judgement()?.term)?.into()),
    })
}

fn reduce(
    source: &Source,
    on_term: fn(&Calculus<Simple>) -> Result<Answer>,
    on_equations: fn(&Unifier) -> Result<Answer>,
) -> Result<Answer> {
    match load(source)? {
        Running::Term(calculus) => {
            Ok(Retyping::new(&calculus).with_type(&calculus.start, on_term(&calculus)?))
        }
        Running::Unification(unifier) => on_equations(&unifier),
    }
}

pub fn reduction(source: &Source) -> Result<Box<dyn Reduction>> {
    Ok(match load(source)? {
        Running::Term(calculus) => engine::reduction(*calculus),
        Running::Unification(unifier) => engine::reduction(unifier),
    })
}

pub fn evaluate(source: &Source) -> Result<Answer> {
    let solve = |unifier: &Unifier| {
        let run = Run::new(unifier);
        Ok(engine::ended(unifier, &run.last, &run.end))
    };
    reduce(source, |calculus| Ok(calculus::evaluate(calculus)), solve)
}

pub fn step(source: &Source) -> Result<Answer> {
    reduce(source, engine::step, engine::step)
}

pub fn trace(source: &Source) -> Result<Answer> {
    reduce(
        source,
        |calculus| Ok(Retyping::new(calculus).trace(calculus)),
        |unifier| Ok(engine::trace(unifier)),
    )
}

pub fn explore(source: &Source) -> Result<Answer> {
    reduce(source, |calculus| Ok(engine::explore(calculus)), |unifier| Ok(engine::explore(unifier)))
}

pub fn translate(source: &Source) -> Result<Answer> {
    let (meanings, program) = read(source, Rule::file)?;
    let term = &program.judgement()?.term;
    let typed = calculus(source, meanings, &program.given, term)?.shown("Typed", term, Style::default());
    translation(source, typed, &erase(source, term, true)?)
}

pub fn compare(source: &Source) -> Result<Answer> {
    let mut declarations = Declarations::default();
    let [first, second] = source.both_programs()?;
    let (first, second) =
        (declarations.read(source, Rule::file, first)?, declarations.read(source, Rule::file, second)?);
    let relation = source.choice("by");
    match (relation, &first.question, &second.question) {
        (Relation::Generality, ..) => {
            return generality::compare(source, &declarations.meanings.types, [&first, &second]);
        }
        (Relation::Alpha, Question::Unify(these), Question::Unify(those)) => {
            return Ok(compare_equations(these, those));
        }
        _ => {}
    }
    let terms = [&first.judgement()?.term, &second.judgement()?.term];
    let calculus = calculus(source, declarations.meanings, &first.given, terms[0])?;
    let erased =
        |binders_too| Ok([erase(source, terms[0], binders_too)?, erase(source, terms[1], binders_too)?]);
    Ok(match relation {
        Relation::Erasure => alpha_compared(&calculus, "erased terms", erased(true)?.each_ref()),
        Relation::Beta => match erased(false)?.map(|term| normal_form(source, &term)) {
            [Ok(first), Ok(second)] => alpha_compared(&calculus, "normal forms", [&first, &second]),
            [Err(spent), _] | [_, Err(spent)] => Answer::new(Status::Unknown)
                .with("witness", None::<()>)
                .verdict(format!("One of the terms had not reached a normal form when {spent}.")),
        },
        _ => alpha_compared(&calculus, "terms", terms),
    })
}

fn compare_equations(these: &[[Type; 2]], those: &[[Type; 2]]) -> Answer {
    let answer = if Problem::new(these) == Problem::new(those) {
        Answer::new(Status::Equivalent).verdict("The two are the same set of equations.")
    } else {
        Answer::new(Status::Different).verdict("The two are different sets of equations.")
    };
    answer.with("witness", None::<()>)
}
