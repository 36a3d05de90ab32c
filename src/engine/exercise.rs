//! One moment of a run, put as a question: which step comes next, and where does it lead?

use super::system::show;
use super::{Highlights, Run, System};
use crate::limits;
use crate::shape::Marked;

/// Bytes of a term that someone might type, and the most steps whose results an answer is held against.
const TYPED_TEXT: usize = 20_000;
const MOST_OTHERS: usize = 24;

pub struct Exercise {
    /// The program as it is printed.
    pub start: String,
    /// The present term, with its redexes marked.
    pub marked: Marked,
    pub present: Spellings,
    /// Which of the offered steps the run takes, if it is among them.
    pub taken: Option<usize>,
    /// What that step does, and why it is the one.
    pub explanation: String,
    pub principle: Option<&'static str>,
    pub next: Spellings,
    pub after_next: Option<Spellings>,
    /// Where each offered step leads.
    pub offered: Vec<Spellings>,
}

/// A term with its definitions written out, and with them folded.
pub struct Spellings {
    pub plain: String,
    pub folded: String,
}

/// `None` at the end of the run.
pub fn exercise<S: System>(system: &S, run: &Run<S>, at: usize) -> Option<Exercise> {
    let spell = |term: &S::Term| {
        let [plain, folded] = [false, true]
            .map(|folded| show(system, term, &Highlights { folded, ..<_>::default() }, TYPED_TEXT).text);
        Spellings { plain, folded }
    };
    let mut moments = run.replay(system, at);
    let (term, step) = moments.next().and_then(|(term, step)| Some((term, step?)))?;
    let mut work = system.source().budget(limits::WORK);
    let offered = system.steps(&term, &mut work).unwrap_or_default();
    let results = offered.iter().take(MOST_OTHERS).map_while(|it| system.take(&term, it, &mut work).ok());
    Some(Exercise {
        start: spell(&system.start()).plain,
        marked: show(system, &term, &Highlights { offered: &offered, ..<_>::default() }, TYPED_TEXT),
        present: spell(&term),
        taken: offered.iter().position(|other| *other == step),
        explanation: system.explain(&term, &step),
        principle: system.principle(),
        next: spell(&moments.next()?.0),
        after_next: moments.next().map(|(term, _)| spell(&term)),
        offered: results.map(|result| spell(&result)).collect(),
    })
}
