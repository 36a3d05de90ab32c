//! The procedure for the engine. Its graph changes in place, so a "term" is the number of steps taken, and
//! one procedure is moved to whichever step is asked about.

use std::cell::{RefCell, RefMut};

use super::Procedure;
use crate::engine::{Budget, Halt, Highlights, Spent, Step, System};
use crate::lang::suspension::expression::Expr;
use crate::lang::suspension::print::{self, Style};
use crate::lang::suspension::rewriting::Rewriting;
use crate::lang::suspension::rules::Rule;
use crate::lang::suspension::{marks, picture};
use crate::limits;
use crate::shape::{Block, Role, Sort, Writer};
use crate::source::Source;

pub struct Stepping {
    program: Rewriting,
    procedure: RefCell<Procedure>,
}

impl Stepping {
    pub fn new(program: Rewriting) -> Self {
        Stepping { procedure: Procedure::new(program.rules.strategy, &program.start, false).into(), program }
    }

    /// The procedure after so many steps, which it is known to take.
    fn after(&self, steps: u64) -> RefMut<'_, Procedure> {
        let mut procedure = self.procedure.borrow_mut();
        if procedure.counts.steps > steps {
            *procedure = Procedure::new(self.program.rules.strategy, &self.program.start, false);
        }
        let mut work = self.source().budget(u64::MAX);
        while procedure.counts.steps < steps
            && let Ok(Some((rule, cell))) = procedure.next(&mut work)
            && procedure.take(rule, &cell, &mut work).is_ok()
        {}
        procedure
    }

    fn term(&self, steps: u64) -> Expr {
        self.after(steps).root.term(None).0
    }

    /// The term, and the identity of the node that the next step overwrites.
    fn watched(&self, steps: u64) -> (Expr, Option<usize>) {
        let mut procedure = self.after(steps);
        let next = procedure.next(&mut self.source().budget(limits::WORK)).ok().flatten();
        procedure.root.term(next.as_ref().map(|(_, cell)| cell))
    }
}

impl System for Stepping {
    type Term = u64;
    type Site = Rule;

    fn source(&self) -> &Source {
        &self.program.source
    }

    fn start(&self) -> u64 {
        0
    }

    fn steps(&self, taken: &u64, work: &mut Budget) -> Result<Vec<Step<Rule>>, Spent> {
        let next = self.after(*taken).next(work)?;
        Ok(next.map(|(rule, _)| Step::new(self.program.rules.name(rule), rule)).into_iter().collect())
    }

    fn take(&self, taken: &u64, _step: &Step<Rule>, _work: &mut Budget) -> Result<u64, Spent> {
        Ok(taken + 1)
    }

    fn halt(&self, taken: &u64) -> Halt {
        self.program.halt(&self.term(*taken))
    }

    fn print(&self, taken: &u64, highlights: &Highlights<Self>, out: &mut Writer) {
        let (term, cell) =
            if highlights.next.is_some() { self.watched(*taken) } else { (self.term(*taken), None) };
        let roles = [Role::Next].into_iter().chain(highlights.offered.first().map(|_| Role::Redex(0)));
        let shared = roles.filter_map(|role| Some((cell?, role))).collect();
        let marks = if highlights.folded { marks::marked_closed(&term) } else { Vec::new() };
        print::write(&term, Style { marks, shared }, out);
    }

    fn repeats_diverge(&self) -> bool {
        false
    }

    fn value(&self, taken: &u64) -> Option<String> {
        self.program.value(&self.term(*taken))
    }

    fn sort(&self, step: &Step<Rule>) -> Option<Sort> {
        Some(step.site.sort())
    }

    fn explain(&self, _taken: &u64, step: &Step<Rule>) -> String {
        format!("{} The cell is overwritten, for all that share it.", step.site.explanation())
    }

    fn stage(&self, taken: &u64, _offered: &[Step<Rule>]) -> Vec<Block> {
        let (term, cell) = self.watched(*taken);
        vec![Block::Graph(picture::graph(self.source(), &term, cell))]
    }
}
