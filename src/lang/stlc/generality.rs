//! Generality of substitutions (7.9.4): `σ` is at least as general as `σ′` if some `σ″` has `σ′ = σ″ ∘ σ`,
//! on the unknowns that either maps. Finding `σ″` is matching, which is unification on one side only.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::program::{Program, Question};
use crate::answer::{Answer, Status};
use crate::calculus::too_large;
use crate::engine::{Budget, Spent};
use crate::limits;
use crate::shape::{Block, Marked};
use crate::source::{Error, Result, Source};
use crate::types::{TYPE_TEXT, Type, TypePrinter, Types};

type Substitution = BTreeMap<Type, Type>;

pub fn compare(source: &Source, types: &Types, [first, second]: [&Program; 2]) -> Result<Answer> {
    let (first, second) = (substitution(source, types, first)?, substitution(source, types, second)?);
    let mut work = source.budget(limits::WORK);
    let mut between = |from, to| {
        let found = instance(types, from, to, &mut work).map_err(too_large)?;
        Ok(found.map(|found| print(source, types, &found)))
    };
    let (forwards, backwards) = (between(&first, &second)?, between(&second, &first)?);
    let (status, relation, verdict) = match (&forwards, &backwards) {
        (Some(_), Some(_)) => (
            Status::Equivalent,
            "equivalent",
            "Each is an instance of the other, so they are equally general.",
        ),
        (Some(_), None) => {
            (Status::Different, "more-general", "The first is more general: the second is an instance of it.")
        }
        (None, Some(_)) => {
            (Status::Different, "less-general", "The first is less general: it is an instance of the second.")
        }
        (None, None) => (Status::Different, "incomparable", "Neither is an instance of the other."),
    };
    Ok(Answer::new(status)
        .with("relation", relation)
        .with("witness", forwards.as_ref().or(backwards.as_ref()).map(|found| &found.text))
        .verdict(verdict)
        .show_all(forwards.map(|found| Block::text("First to second", found)))
        .show_all(backwards.map(|found| Block::text("Second to first", found))))
}

fn substitution(source: &Source, types: &Types, program: &Program) -> Result<Substitution> {
    let Question::Substitution(pairs) = &program.question else {
        return Err(program.is_not("a substitution"));
    };
    let mut substitution = Substitution::new();
    for &[unknown, meaning] in pairs {
        let name = || TypePrinter::as_written(types).quote(source, unknown);
        if !types.is_unknown(unknown) {
            return Err(Error::new(
                program.span,
                format!("{} is not an unknown, so it cannot be mapped", name()),
            )
            .help("an unknown starts with a capital or a prime: `X`, `'a`"));
        }
        if substitution.insert(unknown, meaning).is_some_and(|earlier| earlier != meaning) {
            return Err(Error::new(program.span, format!("{} is mapped to two different types", name()))
                .help("a substitution is a function; keep one of the two"));
        }
    }
    Ok(substitution)
}

/// The substitution that takes `general` to `special`, if there is one.
fn instance(
    types: &Types,
    general: &Substitution,
    special: &Substitution,
    work: &mut Budget,
) -> std::result::Result<Option<Substitution>, Spent> {
    let images = |unknown: &Type| [general, special].map(|side| *side.get(unknown).unwrap_or(unknown));
    let mut pending: Vec<[Type; 2]> = general.keys().chain(special.keys()).map(images).collect();
    let (mut found, mut seen) = (Substitution::new(), FxHashSet::default());
    while let Some([pattern, target]) = pending.pop() {
        work.spend(4)?;
        match (types.parts(pattern), types.parts(target)) {
            _ if !seen.insert([pattern, target]) => {}
            (None, _) if *found.entry(pattern).or_insert(target) == target => {}
            (Some((f, these)), Some((g, those))) if f == g && these.len() == those.len() => {
                pending.extend(these.iter().zip(those).map(|(&part, &other)| [part, other]));
            }
            _ => return Ok(None),
        }
    }
    found.retain(|unknown, meaning| unknown != meaning);
    Ok(Some(found))
}

fn print(source: &Source, types: &Types, substitution: &Substitution) -> Marked {
    let printer = TypePrinter::as_written(types);
    source.print_within(TYPE_TEXT, |out| {
        out.push("{");
        for (index, (&unknown, &meaning)) in substitution.iter().enumerate() {
            out.push(if index > 0 { ", " } else { "" });
            printer.write(unknown, out);
            out.symbol(" ↦ ", " |-> ");
            printer.write(meaning, out);
        }
        out.push("}");
    })
}
