//! Observational equivalence: no context tells two phrases apart. A proof is up to the language. Here is
//! the other half: runs of closed programs, and the search for a context that shows a difference.

mod probes;
mod witness;

use std::collections::VecDeque;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::machine::Code;
use super::{EVALUATE_FUEL, Ground, Outcome, Pair, Setting, work_for};
use crate::answer::{Answer, Status};
use crate::calculus::{Form, Name, Term, too_large};
use crate::engine::{Budget, Spent};
use crate::formula::State;
use crate::limits;
use crate::source::Result;
use crate::types::Type;
use crate::words::counted;
use probes::CELLS;

/// The tuples of probes that are tried in each of two orders.
const TUPLES: usize = 20_000;
/// Runs share this much fuel, and each may take a part of what is left. Then each still gets a little.
const SHARED_FUEL: u64 = 30_000_000;
const PART: u64 = 200;
const LEAST_FUEL: u64 = 1_500;

/// Runs a program from a state with so much fuel, where the machine will not do.
pub type Interpreter<'a> = &'a dyn Fn(&Term, &State, u64, &mut Budget) -> Outcome;

pub struct Experiment<'a> {
    pub setting: &'a Setting,
    /// The two sides, abstracted over their free names.
    pub sides: [Term; 2],
    /// The types of those names, and then those of the sides' own arguments.
    pub arguments: Vec<Type>,
    pub result: Ground,
    names: Vec<Name>,
    /// The lines of options that a witness needs.
    directives: String,
    interpreter: Option<Interpreter<'a>>,
    code: Code,
    compiled: FxHashMap<Term, u32>,
    cells: State,
    work: Budget,
}

/// What a context can see of a run: nothing if it diverges, and otherwise its result and the cells.
type Seen = Option<(IBig, Vec<IBig>)>;

/// The answer for two phrases that are equivalent for this reason.
pub fn proved(proof: &str, reason: &str) -> Answer {
    Answer::new(Status::Equivalent)
        .with("proof", proof)
        .with("witness", ())
        .verdict(format!("No context can tell them apart: {reason}."))
}

/// `λx⃗. M`, where the names are free in `M`.
fn abstracted(names: &[Name], term: &Term, work: &mut Budget) -> std::result::Result<Term, Spent> {
    let indices: FxHashMap<&Name, u32> = names.iter().rev().zip(0..).collect();
    let body = term.map(work, |term, place, _| {
        let Form::Free(name) = term.form() else { return Ok(None) };
        Ok(indices.get(name).map(|index| Term::bound(place.depth + index)))
    })?;
    Ok(names.iter().rev().fold(body, |body, name| Term::lam(name.clone(), None, body)))
}

impl<'a> Experiment<'a> {
    pub fn new(pair: &'a Pair, interpreter: Option<(Interpreter<'a>, String)>) -> Result<Self> {
        let setting = &pair.both.setting;
        let occurring: std::collections::BTreeSet<&Name> = pair.both.term.free_variables().collect();
        let (names, mut arguments): (Vec<Name>, Vec<Type>) =
            pair.both.free.iter().filter(|(name, _)| occurring.contains(name)).cloned().unzip();
        let (own, result) = Ground::after_arguments(&setting.types, pair.both.of);
        arguments.extend(own);
        let mut work = work_for(&setting.source, setting.source.fuel(EVALUATE_FUEL));
        let [left, right] =
            pair.sides.each_ref().map(|side| abstracted(&names, side, &mut work).map_err(too_large));
        let cells: State = CELLS.into_iter().map(|name| (name.into(), IBig::ZERO)).collect();
        let (interpreter, directives) = interpreter.unzip();
        Ok(Experiment {
            setting,
            sides: [left?, right?],
            arguments,
            result,
            names,
            directives: directives.unwrap_or_default(),
            interpreter,
            code: Code::new(&cells),
            compiled: FxHashMap::default(),
            cells,
            work,
        })
    }

    /// Runs a term on arguments, with both cells at 0.
    fn run(&mut self, head: &Term, arguments: &[Term], fuel: u64) -> Outcome {
        if let Some(interpreter) = self.interpreter {
            let program = arguments.iter().cloned().fold(head.clone(), Term::app);
            return interpreter(&program, &self.cells, fuel, &mut self.work);
        }
        let mut address =
            |term: &Term| *self.compiled.entry(term.clone()).or_insert_with(|| self.code.add(term));
        let (entry, arguments) = (address(head), arguments.iter().map(address).collect::<Vec<_>>());
        self.code.run(entry, &arguments, &self.cells, fuel, &mut self.work)
    }

    /// What is seen of both sides, if both runs come to an end that is known, and the fuel that they took.
    fn observe(&mut self, probes: &[Term], fuel: u64) -> (Option<[Seen; 2]>, u64) {
        let mut taken = 0;
        let mut see = |side: usize| {
            let Outcome { result, cells, steps } = self.run(&self.sides[side].clone(), probes, fuel);
            taken += steps;
            let visible = |value| if self.result == Ground::Command { IBig::ZERO } else { value };
            Some(result.ok()?.map(|value| (visible(value), cells)))
        };
        (see(0).and_then(|left| Some([left, see(1)?])), taken)
    }

    /// The answer `different`, if these arguments show it.
    pub fn try_arguments(&mut self, probes: &[Term]) -> Option<Answer> {
        let seen = self.observe(probes, SHARED_FUEL / PART).0.filter(|[left, right]| left != right)?;
        self.witness(probes, &seen)
    }

    /// Settles two closed programs by running them, and anything else only by finding a context.
    pub fn search(&mut self) -> Answer {
        let unknown = |why: String| Answer::new(Status::Unknown).with("witness", ()).verdict(why);
        if self.arguments.is_empty() {
            return match self.observe(&[], self.setting.source.fuel(EVALUATE_FUEL)).0 {
                Some([None, None]) => proved("run", "both are closed programs, and both diverge"),
                Some([left, right]) if left == right => {
                    proved("run", "both are closed programs with the same result")
                }
                seen => seen.and_then(|seen| self.witness(&[], &seen)).unwrap_or_else(|| {
                    unknown(
                        "One of the runs has not ended, and that shows nothing. Try a larger `#fuel`.".into(),
                    )
                }),
            };
        }
        let (mut tried, mut unfinished) = (0, 0);
        let found = self.try_probes(&mut tried, &mut unfinished).ok().flatten();
        found.unwrap_or_else(|| {
            let cut = if unfinished > 0 {
                format!(", though in {unfinished} a run did not end")
            } else {
                String::new()
            };
            unknown(format!(
                "No proof was found. Nor did any of {} tell them apart{cut}.",
                counted(tried, "context")
            ))
        })
    }

    fn try_probes(
        &mut self,
        tried: &mut usize,
        unfinished: &mut usize,
    ) -> std::result::Result<Option<Answer>, Spent> {
        let work = &mut self.setting.source.budget(limits::WORK);
        let mut lists = Vec::new();
        for (number, of) in (1..).zip(&self.arguments) {
            lists.push(probes::of_type(self.setting, *of, number, work)?);
        }
        let mut shared = SHARED_FUEL;
        for tuple in tuples(&lists.iter().map(Vec::len).collect::<Vec<_>>(), work) {
            self.work.spend(100 + 10 * tuple.len() as u64)?;
            let probes: Vec<Term> =
                lists.iter().zip(tuple).map(|(list, index)| list[index].clone()).collect();
            let (seen, taken) = self.observe(&probes, LEAST_FUEL.max(shared / PART));
            shared = shared.saturating_sub(taken);
            *tried += 1;
            *unfinished += usize::from(seen.is_none());
            let found =
                seen.filter(|[left, right]| left != right).and_then(|seen| self.witness(&probes, &seen));
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }
}

/// Tuples of indices into lists of these lengths: those with the smallest sums, so that a witness is small,
/// and then, if there are more, the first in the order of a dictionary.
pub fn tuples(lengths: &[usize], work: &mut Budget) -> Vec<Vec<usize>> {
    let (mut found, mut queue) = (Vec::new(), VecDeque::from([(vec![0; lengths.len()], 0)]));
    let mut affords = || work.spend(lengths.len() as u64).is_ok();
    // Each tuple is reached once, by raising its indices from left to right.
    while let Some((tuple, raised)) = queue.pop_front() {
        for place in (raised..lengths.len()).filter(|&place| tuple[place] + 1 < lengths[place]) {
            if found.len() + queue.len() >= TUPLES || !affords() {
                break;
            }
            let mut next = tuple.clone();
            next[place] += 1;
            queue.push_back((next, place));
        }
        found.push(tuple);
    }
    let has_more =
        lengths.iter().fold(1, |product: usize, length| product.saturating_mul(*length)) > found.len();
    for mut number in (0..TUPLES).take_while(|_| has_more && affords()) {
        let mut tuple = lengths.to_vec();
        for index in tuple.iter_mut().rev() {
            (number, *index) = (number / *index, number % *index);
        }
        found.push(tuple);
    }
    found
}
