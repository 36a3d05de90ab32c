//! Provability, `Γ ⊢ T` (Figure 7.2), by looking for a normal proof: introduce the implications, and then
//! try each hypothesis that ends in the goal's atom.
//!
//! Hypotheses only grow along a branch, and are all subformulas, so there are finitely many sequents. One
//! that is already being tried counts as failing. Its hypotheses are tried again only if something else was
//! proved from them meanwhile, which spares the search from going through every order of the same failures.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::{Budget, Spent};
use crate::types::{Type, Types};

/// The formulas in all the sets of hypotheses that a search keeps.
const MOST_KEPT: usize = 40_000_000;

/// A set of hypotheses, by its number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Hypotheses(usize);

pub const NO_HYPOTHESES: Hypotheses = Hypotheses(0);

/// `Γ ⊢ atom`
pub type Sequent = (Hypotheses, Type);

/// `A₁ → … → Aₙ → atom`
pub struct Clause {
    pub premises: Vec<Type>,
    pub atom: Type,
}

pub struct Prover<'a> {
    pub types: &'a mut Types,
    /// `⊥`, if everything follows from it.
    absurdity: Option<Type>,
    /// Each set as its formulas with their last atoms first, sorted.
    sets: Vec<Rc<[(Type, Type)]>>,
    numbers: FxHashMap<Rc<[(Type, Type)]>, Hypotheses>,
    kept: usize,
    clauses: FxHashMap<Type, Rc<Clause>>,
    /// The hypothesis that proves a sequent, or `None` if it has failed or is being tried.
    outcomes: FxHashMap<Sequent, Option<Type>>,
    pub work: Budget,
}

struct Attempt {
    sequent: Sequent,
    /// The hypotheses still to try, the current one last, and how many of its premises are proved.
    candidates: Vec<Type>,
    proved: usize,
    /// Where its round starts in the list of sequents tried, if it is the first with its hypotheses.
    round: Option<usize>,
}

impl<'a> Prover<'a> {
    pub fn new(types: &'a mut Types, absurdity: Option<Type>, work: Budget) -> Self {
        let none: Rc<[(Type, Type)]> = Rc::new([]);
        let numbers = FxHashMap::from_iter([(none.clone(), NO_HYPOTHESES)]);
        Prover {
            types,
            absurdity,
            sets: vec![none],
            numbers,
            kept: 0,
            clauses: <_>::default(),
            outcomes: <_>::default(),
            work,
        }
    }

    pub fn clause(&mut self, formula: Type) -> Result<Rc<Clause>, Spent> {
        if let Some(known) = self.clauses.get(&formula) {
            return Ok(known.clone());
        }
        let mut clause = Clause { premises: Vec::new(), atom: formula };
        while let Some((premise, rest)) = self.types.as_arrow(clause.atom) {
            self.work.spend(1)?;
            clause.premises.push(premise);
            clause.atom = rest;
        }
        Ok(self.clauses.entry(formula).or_insert(Rc::new(clause)).clone())
    }

    pub fn assume(&mut self, hypotheses: Hypotheses, formulas: &[Type]) -> Result<Hypotheses, Spent> {
        if formulas.is_empty() {
            return Ok(hypotheses);
        }
        let mut set = self.sets[hypotheses.0].to_vec();
        self.work.spend((8 + set.len() + formulas.len()) as u64)?;
        for &formula in formulas {
            set.push((self.clause(formula)?.atom, formula));
        }
        set.sort();
        set.dedup();
        if self.kept > MOST_KEPT {
            return Err(Spent::Size("the memory in use"));
        }
        Ok(*self.numbers.entry(set.into()).or_insert_with_key(|set| {
            self.kept += set.len();
            self.sets.push(set.clone());
            Hypotheses(self.sets.len() - 1)
        }))
    }

    /// `ImpIntro`, for as long as it applies.
    pub fn introduce(&mut self, hypotheses: Hypotheses, formula: Type) -> Result<Sequent, Spent> {
        let clause = self.clause(formula)?;
        Ok((self.assume(hypotheses, &clause.premises)?, clause.atom))
    }

    /// The hypothesis with which a sequent was proved.
    pub fn reason(&self, sequent: Sequent) -> Option<Type> {
        self.outcomes.get(&sequent).copied().flatten()
    }

    pub fn derives(&mut self, hypotheses: Hypotheses, formula: Type) -> Result<bool, Spent> {
        let goal = self.introduce(hypotheses, formula)?;
        let (mut attempts, mut tried): (Vec<Attempt>, Vec<Sequent>) = (Vec::new(), Vec::new());
        loop {
            self.work.spend(4)?;
            let wanted = match attempts.last() {
                None => goal,
                Some(attempt) => match self.next_premise(attempt)? {
                    Some(premise) => premise,
                    None => {
                        attempts.pop().into_iter().for_each(|attempt| self.conclude(attempt, &mut tried));
                        continue;
                    }
                },
            };
            match (self.outcomes.get(&wanted), attempts.last_mut()) {
                (Some(outcome), None) => return Ok(outcome.is_some()),
                (Some(Some(_)), Some(attempt)) => attempt.proved += 1,
                (Some(None), Some(attempt)) => {
                    attempt.candidates.pop();
                    attempt.proved = 0;
                }
                (None, outer) => {
                    let round = outer.is_none_or(|outer| outer.sequent.0 != wanted.0).then_some(tried.len());
                    attempts.push(Attempt {
                        sequent: wanted,
                        candidates: self.candidates(wanted)?,
                        proved: 0,
                        round,
                    });
                    tried.push(wanted);
                    self.outcomes.insert(wanted, None);
                }
            }
        }
    }

    /// The hypotheses that end in the atom. `FalseElim` counts as one more, `⊥ → atom`, and is tried last.
    fn candidates(&mut self, (hypotheses, atom): Sequent) -> Result<Vec<Type>, Spent> {
        let absurdity = self.absurdity.filter(|&bottom| bottom != atom);
        let false_elim = absurdity.map(|bottom| self.types.arrow(bottom, atom));
        let set = &self.sets[hypotheses.0];
        let ending =
            set.partition_point(|&(last, _)| last < atom)..set.partition_point(|&(last, _)| last <= atom);
        self.work.spend(8 + ending.len() as u64)?;
        Ok(false_elim.into_iter().chain(set[ending].iter().rev().map(|&(_, formula)| formula)).collect())
    }

    fn next_premise(&mut self, attempt: &Attempt) -> Result<Option<Sequent>, Spent> {
        let Some(&candidate) = attempt.candidates.last() else { return Ok(None) };
        let premise = self.clause(candidate)?.premises.get(attempt.proved).copied();
        premise.map(|premise| self.introduce(attempt.sequent.0, premise)).transpose()
    }

    fn conclude(&mut self, attempt: Attempt, tried: &mut Vec<Sequent>) {
        self.outcomes.insert(attempt.sequent, attempt.candidates.last().copied());
        let round = attempt.round.map(|start| tried.split_off(start)).unwrap_or_default();
        // A failure is final only if its round proved nothing that might have helped it.
        if round.iter().any(|&sequent| self.reason(sequent).is_some()) {
            for sequent in round {
                if self.reason(sequent).is_none() {
                    self.outcomes.remove(&sequent);
                }
            }
        }
    }
}
