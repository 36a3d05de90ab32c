//! The equalities `=β` and `=βη`, and the question whether `t ⇒ u`.
//!
//! Convertibility is undecidable. Both terms are followed in normal order, which shows equality if they
//! meet, and difference if one has a normal form that the other cannot have.

use rustc_hash::FxHashMap;

use super::parallel;
use super::program::Program;
use crate::answer::{Answer, Status};
use crate::calculus::{Rules, Style, Term};
use crate::engine::{Run, System};
use crate::limits;
use crate::shape::Block;
use crate::words::counted;

/// Terms that meet at all usually do so early, and a run that never ends is slow to use up its fuel.
const FIRST_TRY: u64 = 200;

pub fn convertible(program: &mut Program, second: Term, eta: bool) -> Answer {
    program.rules = Rules { eta, ..Rules::default() };
    let (terms, fuel) = ([program.start(), second], program.source.fuel(Program::FUEL));
    let mut attempt = |fuel| {
        let runs = terms.clone().map(|term| {
            program.start = term;
            Run::within(&*program, &[], fuel)
        });
        judge(program, &runs)
    };
    let early = attempt(fuel.min(FIRST_TRY));
    if early.status() == Status::Unknown && fuel > FIRST_TRY { attempt(fuel) } else { early }
}

fn judge(program: &Program, runs: &[Run<Program>; 2]) -> Answer {
    if let Some((term, [first, second])) = meeting(program, runs) {
        let steps = format!("{} from the first and {second} from the second", counted(first, "step"));
        return Answer::new(Status::Equivalent)
            .with("witness", program.whole(&term).ok())
            .verdict(format!("Both reduce to one term, in {steps}."))
            .show(program.shown("Common term", &term, Style::folded(&[])));
    }
    let (status, verdict) = match runs.each_ref().map(|run| run.end.status()) {
        [Status::Done, Status::Done] => (Status::Different, "The two terms have different normal forms."),
        [Status::Done, Status::Diverges] => {
            (Status::Different, "The first has a normal form, and the second has none.")
        }
        [Status::Diverges, Status::Done] => {
            (Status::Different, "The second has a normal form, and the first has none.")
        }
        [Status::Diverges, Status::Diverges] => {
            (Status::Unknown, "Neither has a normal form, and their normal-order reductions never meet.")
        }
        _ => (Status::Unknown, "The two reductions have not met so far. A larger `#fuel` lets them go on."),
    };
    let results = ["First", "Second"].into_iter().zip(runs).map(|(which, run)| {
        let verb = if run.end.status() == Status::Done { "ends in" } else { "reaches" };
        program.shown(&format!("{which} {verb}"), &run.last, Style::default())
    });
    Answer::new(status)
        .with("witness", runs.each_ref().map(|run| program.whole(&run.last).ok()))
        .verdict(verdict)
        .show_all(results)
}

/// The earliest term of the second run that is also in the first, with the steps to it in each.
fn meeting(program: &Program, [first, second]: &[Run<Program>; 2]) -> Option<(Term, [usize; 2])> {
    // Runs that meet go on alike, so runs that have ended meet only if they end alike.
    if [first, second].iter().all(|run| run.end.status() == Status::Done) {
        return (first.last == second.last).then(|| (first.last.clone(), [first.count(), second.count()]));
    }
    let seen: FxHashMap<u64, usize> =
        first.replay(program, 0).map(|(term, _)| term.fingerprint()).zip(0..).collect();
    second.replay(program, 0).enumerate().find_map(|(steps, (term, _))| {
        let earlier = *seen.get(&term.fingerprint())?;
        (first.replay(program, earlier).next()?.0 == term).then_some((term, [earlier, steps]))
    })
}

pub fn in_parallel(program: &Program, second: &Term) -> Answer {
    let first = &program.start;
    let answer = match parallel::search(first, second, &mut program.source.budget(limits::WORK)) {
        Ok(Some(chosen)) => {
            let derivation = |folded| parallel::derivation(program, first, &chosen, folded);
            return Answer::new(Status::Equivalent)
                .with("witness", program.whole(second).ok())
                .with("derivation", derivation(false).map(|derivation| derivation.nested()))
                .verdict(format!(
                    "One parallel step, of {}, leads to the second.",
                    counted(chosen.len(), "contraction")
                ))
                .show_all(derivation(true).map(Block::Derivation));
        }
        Ok(None) => Answer::new(Status::Different)
            .verdict("No set of the first term's redexes contracts to the second."),
        Err(_) => Answer::new(Status::Unknown).verdict("There are too many sets of redexes to try them all."),
    };
    answer
        .with("witness", [first, second].map(|term| program.whole(term).ok()))
        .show(program.shown("First", first, Style::folded(&[])))
        .show(program.shown("Second", second, Style::folded(&[])))
}
