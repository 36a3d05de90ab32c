//! Type assignment (Figure 7.1) at the principal type, by way of constraints (7.9).
//!
//! Wherever a rule has to guess, it puts an unknown. The equations that the rules need are then solved in
//! order, and the first to fail is the fault.

use super::{Demand, Equation, Fault, Phrase, Stop, Typing};
use crate::engine::Budget;
use crate::types::{Mismatch, Type};

impl Typing<'_> {
    pub(super) fn infer(&mut self, work: &mut Budget) -> Result<(), Stop> {
        for node in 0..self.nodes.len() {
            self.nodes[node].assigned = self.constrain(node);
        }
        if let Some(goal) = self.goal {
            self.equate(self.root(), Demand::Goal, self.assigned(self.root()), goal);
        }
        let reached = self.within_rules();
        let mut fault = None;
        for &equation in self.equations.iter().take_while(|equation| equation.node < reached) {
            if let Some(mismatch) = self.types.unify(equation.found, equation.expected, work)? {
                fault = Some(Fault::Unsolvable(equation, mismatch));
                break;
            }
        }
        // A term with no rule is the fault, wherever it is.
        self.without_rule().map(Fault::NoRule).or(fault).map_or(Ok(()), |fault| Err(Stop::Fault(fault)))
    }

    /// The type that a node's rule concludes, under the equations that it adds.
    fn constrain(&mut self, node: usize) -> Type {
        match self.nodes[node].phrase {
            // c-var
            Phrase::Variable(Some(entry)) => self.declared(entry),
            // c-lam
            Phrase::Lambda { entry, body, .. } => self.types.arrow(self.declared(entry), self.assigned(body)),
            // c-app
            Phrase::Application { function, argument, annotation } => {
                let result = self.fresh();
                let wanted = self.types.arrow(self.assigned(argument), result);
                self.equate(node, Demand::Function, self.assigned(function), wanted);
                if let Some(annotation) = annotation {
                    self.equate(node, Demand::Annotation, self.assigned(argument), annotation);
                }
                result
            }
            // FalseElim
            Phrase::Abort(falsity) => {
                let bottom = self.types.bottom();
                self.equate(node, Demand::Argument, self.assigned(falsity), bottom);
                self.fresh()
            }
            // Dne
            Phrase::Dne => {
                let formula = self.fresh();
                let negated = self.types.negation(formula);
                let twice = self.types.negation(negated);
                self.types.arrow(twice, formula)
            }
            Phrase::Variable(None) | Phrase::CastTo(..) | Phrase::CastFrom(..) => self.fresh(),
        }
    }

    fn equate(&mut self, node: usize, demand: Demand, found: Type, expected: Type) {
        self.equations.push(Equation { node, demand, found, expected });
    }

    /// Why the whole list of equations has no solution, given the first that failed.
    pub(super) fn obstacle(&self, failed: Equation, mismatch: Mismatch, work: &mut Budget) -> Mismatch {
        // Only a failed occurs check can turn into something else.
        if let Mismatch::Clash(..) = mismatch {
            return mismatch;
        }
        let rest = &self.equations[self.equations.partition_point(|equation| equation.node < failed.node)..];
        let rest = rest.iter().map(|equation| (equation.found, equation.expected));
        self.types.first_unsolved(rest, work).ok().flatten().unwrap_or(mismatch)
    }
}
