//! `P ⊨ F`, in three values. One pass goes down the formula and finds the processes at which each part is
//! asked; a second comes back up with the answers. So only what the modalities reach is ever built, and a
//! process with infinitely many states can still be decided.

use rustc_hash::{FxHashMap, FxHashSet};

use super::formula::{Actions, Formula, Part};
use crate::engine::{Budget, Explored, Spent, System};
use crate::lang::ccs::syntax::{Action, Term};
use crate::lang::ccs::system::Ccs;
use crate::limits;

/// In this order, "or" is the maximum.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    False,
    Unknown,
    True,
}

type Values = FxHashMap<Term, Truth>;

struct Checker<'a> {
    ccs: &'a Ccs,
    /// Its nodes may always be visited, so that one endless modality cannot crowd out the others.
    explored: &'a Explored<Ccs>,
    visited: FxHashSet<Term>,
    moves: FxHashMap<Term, Vec<(Action, Term)>>,
    work: Budget,
}

/// Whether each of some processes satisfies a formula.
pub fn satisfy(ccs: &Ccs, explored: &Explored<Ccs>, formula: &Formula, terms: &[Term]) -> Vec<Truth> {
    let (visited, work) = (terms.iter().copied().collect(), ccs.source.budget(limits::WORK * 2));
    let mut checker = Checker { ccs, explored, visited, moves: FxHashMap::default(), work };
    let values = checker.ask(formula, terms).map(|asked| checker.answer(formula, asked)).unwrap_or_default();
    terms.iter().map(|term| value(&values, term)).collect()
}

fn value(values: &Values, term: &Term) -> Truth {
    values.get(term).copied().unwrap_or(Truth::Unknown)
}

impl Checker<'_> {
    /// The processes at which each part is asked.
    fn ask(&mut self, formula: &Formula, terms: &[Term]) -> Result<Vec<Vec<Term>>, Spent> {
        let mut asked = vec![Vec::new(); formula.parts.len() - 1];
        asked.push(terms.to_vec());
        let silent = Actions::Among(vec![Action::Tau]);
        for (index, part) in formula.parts.iter().enumerate().rev() {
            let mut here = std::mem::take(&mut asked[index]);
            let mut seen = FxHashSet::default();
            here.retain(|&term| seen.insert(term));
            let mut next = 0;
            while let Some(&term) = here.get(next) {
                next += 1;
                self.work.spend(2)?;
                match part {
                    Part::True => {}
                    Part::Not(body) => asked[*body].push(term),
                    Part::Or(parts) => {
                        self.work.spend(parts.len() as u64)?;
                        parts.iter().for_each(|&part| asked[part].push(term));
                    }
                    Part::Step(actions, body) => asked[*body].extend(self.visit(term, actions)?),
                    Part::Silently(body) => {
                        asked[*body].push(term);
                        here.extend(self.visit(term, &silent)?.into_iter().filter(|&next| seen.insert(next)));
                    }
                }
            }
            asked[index] = here;
        }
        Ok(asked)
    }

    /// The successors by some actions, as far as `max-nodes` has room for them.
    fn visit(&mut self, term: Term, actions: &Actions) -> Result<Vec<Term>, Spent> {
        if !self.moves.contains_key(&term) {
            let mut moves = Vec::new();
            for step in self.ccs.steps(&term, &mut self.work)? {
                moves.push((step.site.action(), self.ccs.take(&term, &step, &mut self.work)?));
            }
            self.moves.insert(term, moves);
        }
        self.work.spend(self.moves[&term].len() as u64)?;
        let mut targets: Vec<Term> = self.targets(term, |action| actions.contain(action)).collect();
        let most = self.ccs.source.max_nodes();
        targets.retain(|&target| {
            if (self.visited.len() as u64) < most {
                self.visited.insert(target);
            }
            self.visited.contains(&target) || self.explored.find(&target).is_some()
        });
        Ok(targets)
    }

    fn targets(&self, term: Term, by: impl Fn(Action) -> bool) -> impl Iterator<Item = Term> {
        self.moves[&term].iter().filter(move |&&(action, _)| by(action)).map(|&(_, target)| target)
    }

    /// This does as much as asking did, which has been paid for.
    fn answer(&self, formula: &Formula, asked: Vec<Vec<Term>>) -> Values {
        let mut values: Vec<Values> = Vec::new();
        for (part, terms) in formula.parts.iter().zip(asked) {
            let at = |term: Term| match part {
                Part::True => Truth::True,
                Part::Not(body) => match value(&values[*body], &term) {
                    Truth::False => Truth::True,
                    Truth::Unknown => Truth::Unknown,
                    Truth::True => Truth::False,
                },
                Part::Or(parts) => any(parts.iter().map(|&part| value(&values[part], &term))),
                Part::Step(actions, body) => {
                    let targets = self.targets(term, |action| actions.contain(action));
                    any(targets.map(|target| match formula.parts[*body] {
                        Part::True => Truth::True,
                        _ => value(&values[*body], &target),
                    }))
                }
                Part::Silently(body) => value(&values[*body], &term),
            };
            let mut own: Values = terms.into_iter().map(|term| (term, at(term))).collect();
            if matches!(part, Part::Silently(_)) {
                self.spread_backwards(&mut own);
            }
            values.push(own);
        }
        values.pop().unwrap_or_default()
    }

    /// Raises each value to the greatest that silent steps reach.
    fn spread_backwards(&self, values: &mut Values) {
        let mut before: FxHashMap<Term, Vec<Term>> = FxHashMap::default();
        for &term in values.keys() {
            for target in self.targets(term, |action| action == Action::Tau) {
                before.entry(target).or_default().push(term);
            }
        }
        let mut pending: Vec<Term> = before.keys().copied().collect();
        while let Some(target) = pending.pop() {
            let truth = value(values, &target);
            for &term in before.get(&target).into_iter().flatten() {
                if value(values, &term) < truth {
                    values.insert(term, truth);
                    pending.push(term);
                }
            }
        }
    }
}

fn any(truths: impl Iterator<Item = Truth>) -> Truth {
    truths.max().unwrap_or(Truth::False)
}
