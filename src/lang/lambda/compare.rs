//! The equalities `=β` and `=βη`, and the question whether `t ⇒ u`.
//!
//! Convertibility is undecidable. Both terms are followed in normal order, which shows equality if they
//! meet, and difference if one has a normal form that the other cannot have.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::parallel;
use super::program::Program;
use crate::answer::{Answer, Status};
use crate::calculus::{Calculus, Dialect, Rules, State, Style, Term};
use crate::engine::{Budget, Spent, System};
use crate::limits;
use crate::shape::Block;
use crate::words::counted;

/// One of the two normal-order sequences. It keeps only the hash of each term that it has passed.
struct Sequence {
    rules: Rules,
    start: State,
    last: State,
    steps: usize,
    passed: FxHashMap<u64, usize>,
    /// `OutOfFuel` while it can go on.
    status: Status,
}

impl Sequence {
    fn new(rules: Rules, term: &Term) -> Self {
        let start = State::starting(term, rules);
        let passed = FxHashMap::from_iter([(FxBuildHasher.hash_one(&start), 0)]);
        Sequence { rules, last: start.clone(), start, steps: 0, passed, status: Status::OutOfFuel }
    }

    fn after(&self, state: &State, work: &mut Budget) -> Result<Option<State>, Spent> {
        state.next(self.rules, work)?.map(|redex| state.contract(redex, self.rules, work)).transpose()
    }

    /// Takes a step, if it can and may.
    fn advance(&mut self, fuel: u64, work: &mut Budget) -> Result<bool, Spent> {
        if self.status != Status::OutOfFuel {
            return Ok(false);
        }
        match self.after(&self.last, work)? {
            None => self.status = Status::Done,
            Some(_) if self.steps as u64 >= fuel => {}
            Some(next) if self.steps_to(&next, work)?.is_some() => self.status = Status::Diverges,
            Some(next) => {
                self.steps += 1;
                self.passed.insert(FxBuildHasher.hash_one(&next), self.steps);
                self.last = next;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// After how many steps it was at a term, if it ever was. A hash is checked by going there again.
    fn steps_to(&self, state: &State, work: &mut Budget) -> Result<Option<usize>, Spent> {
        let Some(&steps) = self.passed.get(&FxBuildHasher.hash_one(state)) else { return Ok(None) };
        let (mut there, from) =
            if steps == self.steps { (self.last.clone(), steps) } else { (self.start.clone(), 0) };
        for _ in from..steps {
            there = self.after(&there, work)?.unwrap_or(there);
        }
        Ok((there == *state).then_some(steps))
    }
}

/// Advances both sequences in turn until they share a term, and gives it with the steps to it in each.
fn meeting(
    [first, second]: &mut [Sequence; 2],
    fuel: u64,
    work: &mut Budget,
) -> Result<Option<(Term, [usize; 2])>, Spent> {
    loop {
        if let Some(steps) = second.steps_to(&first.last, work)? {
            return Ok(Some((first.last.term().clone(), [first.steps, steps])));
        }
        if let Some(steps) = first.steps_to(&second.last, work)? {
            return Ok(Some((second.last.term().clone(), [steps, second.steps])));
        }
        if [first.advance(fuel, work)?, second.advance(fuel, work)?] == [false, false] {
            return Ok(None);
        }
    }
}

pub fn convertible<D: Dialect>(program: &Calculus<D>, second: &Term, eta: bool) -> Answer {
    let rules = Rules { eta, ..Rules::default() };
    let mut sequences = [&program.start, second].map(|start| Sequence::new(rules, start));
    let fuel = program.source.fuel(Program::FUEL);
    let met = meeting(&mut sequences, fuel, &mut program.source.work_for(fuel));
    let (status, verdict) = match (met, sequences.each_ref().map(|sequence| sequence.status)) {
        (Ok(Some((term, [first, second]))), _) => {
            let steps = format!("{} from the first and {second} from the second", counted(first, "step"));
            return Answer::new(Status::Equivalent)
                .with("witness", program.whole(&term).ok())
                .verdict(format!("Both reduce to one term, in {steps}."))
                .show(program.shown("Common term", &term, Style::folded(&[])));
        }
        (Err(_), _) => (Status::Unknown, "The two reductions grew too costly before they met."),
        (_, [Status::Done, Status::Done]) => {
            (Status::Different, "The two terms have different normal forms.")
        }
        (_, [Status::Done, Status::Diverges]) => (Status::Different, "Only the first has a normal form."),
        (_, [Status::Diverges, Status::Done]) => (Status::Different, "Only the second has a normal form."),
        (_, [Status::Diverges, Status::Diverges]) => {
            (Status::Unknown, "Neither has a normal form, and their normal-order reductions never meet.")
        }
        _ => (Status::Unknown, "The two reductions have not met so far. A larger `#fuel` lets them go on."),
    };
    let results = ["First", "Second"].into_iter().zip(&sequences).map(|(which, sequence)| {
        let verb = if sequence.status == Status::Done { "ends in" } else { "reaches" };
        program.shown(&format!("{which} {verb}"), sequence.last.term(), Style::default())
    });
    Answer::new(status)
        .with("witness", sequences.each_ref().map(|sequence| program.whole(sequence.last.term()).ok()))
        .verdict(verdict)
        .show_all(results)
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
