//! Takes the steps of a trace without going back to the root for each. The term is held open at the last
//! redex, since a step can make new redexes only close above it.

use std::mem;

use rustc_hash::FxHashSet;

use super::eager;
use super::expression::Expr;
use super::form::Form;
use super::options::Semantics;
use super::rules::{Rule, Rules};
use super::run::{Counts, MOST_NODES, Outcome};
use crate::engine::{Budget, Spent};
use crate::limits;

/// The work between two counts of the nodes that are alive. A unit of work builds at most a node or two.
const CENSUS_EVERY: u64 = 2_000_000;

struct Machine {
    rules: Rules,
    /// The ancestors of the focus as they were on the way down, each with the number of the part taken.
    above: Vec<(Expr, usize)>,
    focus: Expr,
    counts: Counts,
}

pub fn run(rules: Rules, term: &Expr, fuel: u64, work: &mut Budget) -> Outcome {
    let mut machine = Machine { rules, above: Vec::new(), focus: term.clone(), counts: Counts::default() };
    let end = machine.run(fuel, work);
    while machine.climb() {}
    Outcome { term: machine.focus, counts: machine.counts, end }
}

impl Machine {
    fn run(&mut self, fuel: u64, work: &mut Budget) -> Result<(), Spent> {
        let mut last_census = work.left();
        loop {
            while self.rules.stop_at(&self.focus) {
                if !self.climb() {
                    return Ok(());
                }
            }
            let Some((rule, result)) = self.descend(fuel, work)? else { return Ok(()) };
            self.counts.add(rule);
            if let (Rule::Beta, Some((body, argument))) = (rule, self.focus.as_beta_redex()) {
                self.counts.read = self.counts.read.saturating_add(eager::cost(body, argument));
            }
            let redex = mem::replace(&mut self.focus, result);
            self.look_back(&redex);
            if last_census - work.left() > CENSUS_EVERY {
                self.take_census()?;
                last_census = work.left();
            }
        }
    }

    /// Goes down to the first redex, and gives its rule and its result.
    fn descend(&mut self, fuel: u64, work: &mut Budget) -> Result<Option<(Rule, Expr)>, Spent> {
        if self.counts.steps >= fuel {
            return Err(Spent::Fuel);
        }
        loop {
            work.spend(1)?;
            for &rule in self.rules.candidates(&self.focus) {
                if let Some(result) = rule.rewrite(&self.focus, work)? {
                    return Ok(Some((rule, result)));
                }
            }
            let Some((number, part)) = self.rules.next_part(&self.focus) else { return Ok(None) };
            if self.above.len() >= limits::TERM_DEPTH {
                return Err(Spent::Size("the term"));
            }
            let part = part.clone();
            self.above.push((mem::replace(&mut self.focus, part), number));
        }
    }

    /// Climbs to the highest ancestor that the last step may have made a redex.
    fn look_back(&mut self, redex: &Expr) {
        // A rule looks at the kinds of a node's parts, and at that of the first entry of its environment.
        let kind = |node: &Expr| (mem::discriminant(node.form()), node.mark());
        if kind(redex) != kind(&self.focus) && self.climb() && matches!(self.focus.form(), Form::Cons(..)) {
            self.climb();
        }
        // Only `cl` looks deeper.
        while self.rules.semantics == Semantics::Closed
            && let Some((parent, _)) = self.above.last()
            && matches!(parent.form(), Form::Suspension(body, ..) if body.reach() != self.focus.reach())
        {
            self.climb();
        }
    }

    fn climb(&mut self) -> bool {
        let Some((parent, number)) = self.above.pop() else { return false };
        self.focus = parent.with_part(number, &self.focus);
        true
    }

    /// Sharing makes a term's size no guide to its memory, so the nodes themselves are counted.
    fn take_census(&self) -> Result<(), Spent> {
        let (mut seen, mut alive) = (FxHashSet::default(), 0);
        for root in self.above.iter().map(|(parent, _)| parent).chain([&self.focus]) {
            let is_new = |node: &Expr, _| {
                let is_new = node.shared_identity().is_none_or(|identity| seen.insert(identity));
                alive += usize::from(is_new);
                is_new
            };
            root.walk(is_new).for_each(drop);
        }
        if alive > MOST_NODES { Err(Spent::Size("the term")) } else { Ok(()) }
    }
}
