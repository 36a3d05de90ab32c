//! The Compare view of a single program: how it fares under each strategy, and under each semantics.

use super::reduction_of;
use crate::answer::{Answer, Status};

use crate::language::{Verb, View};
use crate::shape::{Block, Marked, Table};
use crate::source::{Kind, OptionSpec, Options, Result, Source};

use crate::words::counted;

pub fn side_by_side(source: &Source, options: &Options) -> Result<Answer> {
    // A fault in the program is reported once, and not in every row.
    source.language.handler(Verb::Typecheck)?(source)
        .map(drop)
        .or_else(|_| reduction_of(source).map(drop))?;
    let tables =
        [("strategy", "Strategies"), ("semantics", "Semantics")].into_iter().filter_map(|(name, many)| {
            let spec = source.language.option(name)?;
            let Kind::Choice(choices @ [_, _, ..]) = spec.kind else { return None };
            let rows = choices.iter().filter_map(|choice| {
                let options = options.clone().with(name, choice.value);
                let cells =
                    source.host.with_source(source.text.written(), &options, |it| outcome(it, &spec)).ok()?;
                Some([Marked::words(choice.label)].into_iter().chain(cells).collect())
            });
            let columns = [spec.label, "Count", "Outcome", "Result"].map(String::from).to_vec();
            let table = Table { label: format!("{many} side by side"), columns, rows: rows.collect() };
            (!table.rows.is_empty()).then_some(Block::Table(table))
        });
    let invitation = "To compare two programs, add a line holding only `===`, and then the second.";
    Ok(Answer::new(Status::Ok).show_all(tables).show(Block::note(invitation)))
}

/// Counts steps where the option changes them, and otherwise the inferences of a derivation, if any.
fn outcome(source: &Source, option: &OptionSpec) -> Result<[Marked; 3]> {
    if (option.views.is_empty() || option.views.contains(&View::Steps))
        && let Ok(mut reduction) = reduction_of(source)
    {
        let ending = reduction.ending();
        let last = source.print(|out| {
            out.append(&ending.term);
            ending.aside.iter().for_each(|aside| {
                out.push("  ");
                out.append(aside);
            });
        });
        return Ok([Marked::words(&counted(ending.count, "step")), Marked::words(&ending.title), last]);
    }
    let derived = source.language.handler(Verb::Derive).and_then(|derive| derive(source)).ok();
    let derivations = derived.iter().filter(|_| option.views.contains(&View::Derivation));
    let count = derivations.flat_map(|answer| &answer.blocks).find_map(|block| match block {
        Block::Derivation(tree) => Some(counted(tree.inferences.len(), "inference")),
        _ => None,
    });
    let answer = source.language.handler(Verb::Evaluate)?(source)?;
    let result = answer.get::<String>("term").or_else(|| answer.get("value")).unwrap_or_default();
    Ok([Marked::words(&count.unwrap_or_default()), Marked::words(&answer.status().title()), result.into()])
}
