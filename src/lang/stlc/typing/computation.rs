//! Type computation (7.8), and the same with subtyping built in (Figure 7.7). The type is an output, so it
//! flows from the premises down to each conclusion. With subtyping it is the least type.

use super::{Demand, Equation, Fault, Phrase, Stop, Typing};
use crate::engine::Budget;
use crate::types::Type;

impl Typing<'_> {
    pub(super) fn compute(&mut self, work: &mut Budget) -> Result<(), Stop> {
        for node in 0..self.within_rules() {
            self.nodes[node].assigned = self.conclude(node, work)?;
        }
        let (node, found) = (self.root(), self.assigned(self.root()));
        match (self.without_rule(), self.goal) {
            (Some(lacking), _) => Err(Stop::Fault(Fault::NoRule(lacking))),
            (None, Some(expected)) => {
                self.fits(Equation { node, demand: Demand::Goal, found, expected }, work)
            }
            (None, None) => Ok(()),
        }
    }

    fn conclude(&mut self, node: usize, work: &mut Budget) -> Result<Type, Stop> {
        let equation = |demand, found, expected| Equation { node, demand, found, expected };
        Ok(match self.nodes[node].phrase {
            // t-var
            Phrase::Variable(Some(entry)) => self.declared(entry),
            // t-lam
            Phrase::Lambda { entry, body, .. } => self.types.arrow(self.declared(entry), self.assigned(body)),
            // t-app
            Phrase::Application { function, argument, annotation } => {
                let [function, argument] = [function, argument].map(|premise| self.assigned(premise));
                let no_arrow = Stop::Fault(Fault::Unequal(equation(Demand::Function, function, function)));
                let (domain, range) = self.types.as_arrow(function).ok_or(no_arrow)?;
                self.fits(equation(Demand::Argument, argument, domain), work)?;
                self.equal(equation(Demand::Annotation, argument, annotation.unwrap_or(argument)))?;
                range
            }
            // t-cast-to
            Phrase::CastTo(inner, target) => {
                self.below(equation(Demand::Cast, self.assigned(inner), target), work)?;
                target
            }
            _ => return Err(Stop::Fault(Fault::NoRule(node))),
        })
    }

    fn fits(&self, equation: Equation, work: &mut Budget) -> Result<(), Stop> {
        if self.system.subsumes() { self.below(equation, work) } else { self.equal(equation) }
    }
}
