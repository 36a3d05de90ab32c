//! Type checking (7.8). The type is an input, so it flows from each conclusion up to its premises.

use super::{Demand, Equation, Fault, Phrase, Stop, Typing};
use crate::engine::Budget;
use crate::types::Type;

enum Task {
    Check(usize, Type),
    Subtype(Equation),
}

impl Typing<'_> {
    pub(super) fn check(&mut self, work: &mut Budget) -> Result<(), Stop> {
        let mut tasks: Vec<Task> = self.goal.map(|goal| Task::Check(self.root(), goal)).into_iter().collect();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Check(node, expected) => tasks.extend(self.premises(node, expected)?.into_iter().rev()),
                Task::Subtype(equation) => self.below(equation, work)?,
            }
        }
        Ok(())
    }

    fn premises(&mut self, node: usize, expected: Type) -> Result<Vec<Task>, Stop> {
        self.nodes[node].assigned = expected;
        let equation = |demand, found, expected| Equation { node, demand, found, expected };
        Ok(match self.nodes[node].phrase {
            // t-var
            Phrase::Variable(Some(entry)) => {
                self.equal(equation(Demand::Variable, self.declared(entry), expected))?;
                vec![]
            }
            // t-lam
            Phrase::Lambda { entry, annotation, body } => {
                let no_arrow = Stop::Fault(Fault::Unequal(equation(Demand::Lambda, expected, expected)));
                let (domain, range) = self.types.as_arrow(expected).ok_or(no_arrow)?;
                self.equal(equation(Demand::Binder, annotation.unwrap_or(domain), domain))?;
                self.contexts.0[entry].declared = domain;
                vec![Task::Check(body, range)]
            }
            // t-app
            Phrase::Application { function, argument, annotation: Some(domain) } => {
                vec![Task::Check(function, self.types.arrow(domain, expected)), Task::Check(argument, domain)]
            }
            // t-cast-from
            Phrase::CastFrom(inner, origin) => {
                vec![Task::Check(inner, origin), Task::Subtype(equation(Demand::Cast, origin, expected))]
            }
            _ => return Err(Stop::Fault(Fault::NoRule(node))),
        })
    }
}
