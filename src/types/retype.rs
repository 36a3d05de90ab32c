//! Types along a reduction. Each term's is found afresh, so that preservation is seen and not assumed.

use super::TYPE_TEXT;
use crate::answer::Answer;
use crate::calculus::{State, Term, within_reach};
use crate::engine::{self, Budget, Spent, System};
use crate::limits;
use crate::shape::{Block, Marked, Role};
use crate::source::Source;

/// Bytes of a type beside a term, and of one on a line of its own.
const ASIDE: usize = 200;
const SHOWN: usize = 2_000;

pub trait Retype {
    fn source(&self) -> &Source;

    /// At most `bytes` of a term's type, or `None` if it has none. `folded` is for people.
    fn type_of(
        &self,
        term: &Term,
        folded: bool,
        bytes: usize,
        work: &mut Budget,
    ) -> Result<Option<Marked>, Spent>;

    /// What classifies a term: the field for one, the field for a list, and the label.
    fn names(&self) -> [&'static str; 3] {
        ["type", "types", "Type"]
    }

    /// `: T`, if it is quick to find.
    fn beside(&self, term: &Term) -> Option<Marked> {
        let mut work = self.source().budget(limits::WORK / 100);
        let found = within_reach(term).then(|| self.type_of(term, true, ASIDE, &mut work))?.ok()?;
        Some(self.source().print(|out| match &found {
            Some(found) => {
                out.push(": ");
                out.append(found);
            }
            None => out.push_as(Role::Name, &format!("has no {}", self.names()[0])),
        }))
    }

    /// The type of each term. The list stops where finding them gets too costly.
    fn types_of(&self, terms: &mut dyn Iterator<Item = Term>) -> Vec<Option<String>> {
        let mut work = self.source().budget(limits::WORK * 2);
        let types = terms.map_while(|term| {
            let found = self.type_of(&term, false, TYPE_TEXT, &mut work).ok()?;
            work.spend(2 * found.as_ref().map_or(0, |found| found.text.len() as u64)).ok()?;
            found.as_ref().is_none_or(|found| !found.cut).then(|| found.map(|found| found.text))
        });
        types.collect()
    }

    /// Adds the type of the first term to an answer about its reduction.
    fn with_type(&self, start: &Term, answer: Answer) -> Answer {
        let [field, _, label] = self.names();
        let Some(found) = self.types_of(&mut [start.clone()].into_iter()).pop() else {
            return answer
                .with(field, None::<()>)
                .show(Block::note(format!("The {field} is too large to give.")));
        };
        let shown = self.type_of(start, true, SHOWN, &mut self.source().budget(limits::WORK * 2));
        answer.with(field, found).show(match shown {
            Ok(Some(shown)) => Block::text(label, shown),
            _ => Block::note(format!("No {field} is found for it, but that does not stop it running.")),
        })
    }

    /// The verb `trace`, with the type of every term.
    fn trace<S: System<Term = State>>(&self, system: &S) -> Answer {
        let (run, listing) = engine::traced(system);
        let types = self.types_of(&mut run.replay(system, 0).map(|(state, _)| state.term().clone()));
        listing.answer(system, &run).with(self.names()[1], types)
    }
}
