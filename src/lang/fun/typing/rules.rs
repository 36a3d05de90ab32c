//! The typing rules. Each says what it needs next, given the premises that have been found.

use super::{Demand, Fault, Need, Node, Problem, Stop, Typing};
use crate::lang::fun::datatypes::{BOOL, INT, list_of, product};
use crate::lang::fun::phrase::Phrase;
use crate::types::{Former, Type};

impl<'a> Typing<'a> {
    /// Each arm is a rule with so many of its premises found.
    pub(super) fn advance(&mut self, node: &Node<'a>) -> Result<Need<'a>, Stop<'a>> {
        use Need::{Conclusion, Premise};
        let (context, found) = (node.context, node.premises.len());
        let fault = |subject, problem| Err(Stop::Fault(Fault { subject, context, problem }));
        Ok(match (&node.phrase, found) {
            (Phrase::Bound(_) | Phrase::Free(_), _) => {
                self.work.spend(if let Phrase::Bound(index) = node.phrase {
                    u64::from(index / 4)
                } else {
                    0
                })?;
                let Some(scheme) = self.scheme_of(node).cloned() else {
                    return fault(node.part, Problem::Unbound);
                };
                Conclusion(self.types.instantiate(&scheme, &mut self.work)?)
            }
            (Phrase::Integer(_), _) => Conclusion(self.types.base(INT)),
            (Phrase::Wildcard, _) => Conclusion(self.types.fresh()),
            (Phrase::Operator(operator), _) => {
                let (int, result) = (self.types.base(INT), if operator.compares() { BOOL } else { INT });
                let result = self.types.base(result);
                Conclusion(
                    [int, int].into_iter().fold(result, |range, domain| self.types.arrow(domain, range)),
                )
            }
            (Phrase::Constructor(name, None), _) => Conclusion(self.constructor(name)?),
            (Phrase::Constructor(_, Some(element)), _) => {
                let element = self.annotated(*element)?;
                Conclusion(list_of(&mut self.types, element))
            }

            (Phrase::Lambda(binding), 0) => {
                let parameter = self.declared(binding)?;
                Premise(binding.body, self.assume(context, binding.name, parameter))
            }
            (Phrase::Lambda(_), _) => {
                Conclusion(self.types.arrow(self.bound_in(node), self.premise(node, 0)))
            }

            (Phrase::Apply(function, _), 0) => Premise(node.cons_head().unwrap_or(*function), context),
            (Phrase::Apply(_, argument), 1) => Premise(*argument, context),
            (Phrase::Apply(..), _) if node.cons_head().is_some() => {
                let head = self.premise(node, 0);
                let list = list_of(&mut self.types, head);
                Conclusion(self.require(node, 1, list, Demand::Tail)?)
            }
            (Phrase::Apply(..), _) => match self.types.as_arrow(self.premise(node, 0)) {
                Some((domain, range)) => {
                    self.require(node, 1, domain, Demand::Argument).map(|_| Conclusion(range))?
                }
                None => {
                    let range = self.types.fresh();
                    let function = self.types.arrow(self.premise(node, 1), range);
                    self.require(node, 0, function, Demand::Function).map(|_| Conclusion(range))?
                }
            },

            (Phrase::If(test, ..), 0) => Premise(*test, context),
            (Phrase::If(_, yes, _), 1) => {
                let bool = self.types.base(BOOL);
                self.require(node, 0, bool, Demand::Test).map(|_| Premise(*yes, context))?
            }
            (Phrase::If(.., no), 2) => Premise(*no, context),
            (Phrase::If(..), _) => {
                Conclusion(self.require(node, 2, self.premise(node, 1), Demand::Branch)?)
            }

            (
                Phrase::Let(first, _)
                | Phrase::Project(first, _)
                | Phrase::Match(first, _)
                | Phrase::Ascribe(first, _),
                0,
            ) => Premise(*first, context),
            (Phrase::Let(_, binding), 1) => {
                let fixed = [&self.shared[..], &self.assumed];
                let scheme = self.types.generalise(self.premise(node, 0), &fixed, &mut self.work)?;
                Premise(binding.body, Some(self.contexts.extend(context, binding.name.clone(), scheme)))
            }
            (Phrase::Let(..), _) => Conclusion(self.premise(node, 1)),

            (Phrase::Rec(binding), 0) => {
                let own = self.declared(binding)?;
                if let Phrase::Tuple(components) = Phrase::of(binding.body) {
                    // If this cannot be, the body will be found not to fit.
                    let factors: Vec<Type> = components.iter().map(|_| self.types.fresh()).collect();
                    let product = product(&mut self.types, &factors);
                    self.types.unify(own, product, &mut self.work)?;
                }
                Premise(binding.body, self.assume(context, binding.name, own))
            }
            (Phrase::Rec(_), _) => Conclusion(self.tie(node)?),

            (Phrase::Tuple(components), _) if found < components.len() => Premise(components[found], context),
            (Phrase::Tuple(_), _) => {
                let factors: Vec<Type> = (0..found).map(|index| self.premise(node, index)).collect();
                Conclusion(product(&mut self.types, &factors))
            }
            (&Phrase::Project(tuple, index), _) => match self.types.parts(self.premise(node, 0)) {
                Some((Former::Product, factors)) if (1..=factors.len()).contains(&index) => {
                    Conclusion(factors[index - 1])
                }
                _ => return fault(tuple, Problem::NoComponent(self.premise(node, 0), index)),
            },

            (Phrase::Match(_, arms), _) => {
                if found > 2 {
                    self.require(node, found - 1, self.premise(node, 1), Demand::Arm)?;
                }
                match arms.get(found - 1) {
                    Some(arm) => Premise(arm.body, self.check_pattern(arm, self.premise(node, 0), context)?),
                    None => Conclusion(self.premise(node, 1)),
                }
            }
            (Phrase::Ascribe(_, ascribed), _) => {
                let ascribed = self.annotated(*ascribed)?;
                Conclusion(self.require(node, 0, ascribed, Demand::Ascription)?)
            }
        })
    }

    /// Makes the body of a `rec` have the type of its variable. A tuple is held to it one component at a
    /// time, so that a fault in a mutual recursion is found at its function.
    fn tie(&mut self, node: &Node) -> Result<Type, Stop<'a>> {
        let (own, body) = (self.bound_in(node), &self.nodes[node.premises[0]]);
        if let (Phrase::Tuple(_), Some((Former::Product, factors))) = (&body.phrase, self.types.parts(own))
            && factors.len() == body.premises.len()
        {
            for (component, factor) in body.premises.clone().into_iter().zip(factors.to_vec()) {
                let Node { part, context, assigned, .. } = self.nodes[component];
                self.equate(part, context, assigned, factor, Demand::Recursion)?;
            }
        }
        self.require(node, 0, own, Demand::Recursion)
    }

    /// The type of the variable that a lambda or a `rec` binds.
    fn bound_in(&self, node: &Node) -> Type {
        self.contexts.0[self.nodes[node.premises[0]].context.unwrap_or_default()].declared.body
    }
}
