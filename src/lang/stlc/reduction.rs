//! Reduction of typed terms. It ignores typing, and then finds each term's type afresh, so that
//! preservation can be seen and is not assumed.

use super::assignment::Typing;
use super::parse::Meanings;
use super::program::{Context, Judgement};
use super::report::TYPE_TEXT;
use crate::answer::Answer;
use crate::calculus::{Calculus, Dialect, Form, Rules, Term, too_large, within_reach};
use crate::engine::{self, Budget, Run, Spent};
use crate::limits;
use crate::shape::{Block, Marked, Role};
use crate::source::{Result, Source};
use crate::types::{TypePrinter, Types};

/// Bytes of a type beside a term.
const ASIDE: usize = 200;
/// The most declarations and types for which a type is found beside every term.
const MOST_DECLARED: usize = 2_000;

pub type Program = Calculus<Simple>;

pub struct Simple {
    /// `None` if the program's types are those of subtyping, which cannot be found.
    context: Option<Context>,
}

impl Dialect for Simple {
    fn aside(&self, source: &Source, types: &Types, term: &Term) -> Option<Marked> {
        let is_cheap =
            |context: &&Context| within_reach(term) && types.count() + context.entries.len() <= MOST_DECLARED;
        let context = self.context.as_ref().filter(is_cheap)?;
        let found =
            type_of(source, types, context, term, ASIDE, &mut source.budget(limits::WORK / 100)).ok()?;
        Some(source.print(|out| match &found {
            Some(found) => {
                out.push(": ");
                out.append(found);
            }
            None => out.push_as(Role::Name, "has no type"),
        }))
    }
}

fn type_of(
    source: &Source,
    types: &Types,
    context: &Context,
    term: &Term,
    bytes: usize,
    work: &mut Budget,
) -> std::result::Result<Option<Marked>, Spent> {
    let typing = Typing::new(types, context, term, None, work)?;
    let print = || {
        source.print_within(bytes, |out| TypePrinter::renaming(&typing.types).write(typing.principal, out))
    };
    Ok(typing.fault.is_none().then(print))
}

/// Drops casts and `[T]`, and the binders' types too if asked.
pub fn erase(source: &Source, term: &Term, binders_too: bool) -> Result<Term> {
    let erased = term.restyle(&mut source.budget(limits::WORK), |term, _| match term.form() {
        Form::Annotated(_, inner) => inner.clone(),
        Form::Lam(binder, body) if binders_too => Term::lam(binder.name.clone(), None, body.clone()),
        _ => term,
    });
    erased.map_err(too_large)
}

pub fn program(source: &Source, meanings: Meanings, judgement: Judgement) -> Result<Program> {
    let Judgement { context, term, subtyping, .. } = judgement;
    Ok(Calculus {
        source: source.clone(),
        start: erase(source, &term, false)?,
        rules: Rules { strategy: source.choice("strategy"), ..Rules::default() },
        definitions: meanings.definitions,
        types: meanings.types,
        dialect: Simple { context: subtyping.is_none().then_some(context) },
    })
}

/// The type of each term, or `None` where it has none. The list stops where finding them gets too costly.
fn types_of(program: &Program, terms: impl Iterator<Item = Term>) -> Option<Vec<Option<String>>> {
    let (source, context) = (&program.source, program.dialect.context.as_ref()?);
    let mut work = source.budget(limits::WORK * 2);
    let types = terms.map_while(|term| {
        let found = type_of(source, &program.types, context, &term, TYPE_TEXT, &mut work).ok()?;
        work.spend(2 * found.as_ref().map_or(0, |found| found.text.len() as u64)).ok()?;
        found.as_ref().is_none_or(|found| !found.cut).then(|| found.map(|found| found.text))
    });
    Some(types.collect())
}

/// Adds the type of the first term to an answer about its reduction.
pub fn with_type(program: &Program, answer: Answer) -> Answer {
    match types_of(program, [program.start.clone()].into_iter()).as_deref() {
        Some([Some(found)]) => answer.with("type", found).show(Block::text("Type", found)),
        Some([None]) => answer
            .with("type", None::<()>)
            .show(Block::note("The term has no type, but that does not stop it running.")),
        Some(_) => answer.show(Block::note("The type is too large to give.")),
        None => answer
            .show(Block::note("No types are given: the program uses subtyping, which is not available.")),
    }
}

pub fn trace(program: &Program) -> Answer {
    let run = Run::new(program);
    let answer = engine::traced(program, &run);
    match types_of(program, run.replay(program, 0).map(|(state, _)| state.term().clone())) {
        Some(types) => answer.with("types", types),
        None => answer,
    }
}
