//! Types a pattern, from the outside in, so that a fault is found at the smallest part that does not fit.

use super::{Demand, Fault, Problem, Stop, Typing};
use crate::lang::fun::datatypes::{INT, product};
use crate::lang::fun::phrase::{Arm, Phrase, Spine};
use crate::types::{Context, Type};

impl<'a> Typing<'a> {
    /// The context of an arm's body, where its pattern is matched against a term of type `matched`.
    pub(super) fn check_pattern(
        &mut self,
        arm: &Arm<'a>,
        matched: Type,
        mut context: Context,
    ) -> Result<Context, Stop<'a>> {
        let variables: Vec<Type> = arm.variables.iter().map(|_| self.types.fresh()).collect();
        for (name, &declared) in arm.variables.iter().zip(&variables) {
            context = self.assume(context, name, declared);
        }
        let fault = |subject, problem| Err(Stop::Fault(Fault { subject, context, problem }));
        let mut pending = vec![(arm.pattern, matched)];
        while let Some((pattern, expected)) = pending.pop() {
            let (Spine { root, head, arguments }, mut parts) = (Spine::of(pattern), Vec::new());
            let found = match head {
                Phrase::Bound(index) => variables[variables.len() - 1 - index as usize],
                Phrase::Free(_) => return fault(root, Problem::Unbound),
                Phrase::Integer(_) => self.types.base(INT),
                Phrase::Ascribe(inner, ascribed) => {
                    parts.push((inner, self.annotated(ascribed)?));
                    parts[0].1
                }
                Phrase::Tuple(components) => {
                    let factors: Vec<Type> = components.iter().map(|_| self.types.fresh()).collect();
                    parts.extend(components.into_iter().zip(factors.iter().copied()));
                    product(&mut self.types, &factors)
                }
                Phrase::Constructor(name, _) => {
                    let arity = self.file.known.arity(name);
                    if arguments.len() != arity {
                        return fault(pattern, Problem::Arity(arity, arguments.len()));
                    }
                    arguments.into_iter().fold(self.constructor(name)?, |function, argument| {
                        let (field, rest) = self.types.as_arrow(function).unwrap_or((function, function));
                        parts.push((argument, field));
                        rest
                    })
                }
                _ => expected,
            };
            self.equate(pattern, context, found, expected, Demand::Pattern)?;
            pending.extend(parts.into_iter().rev());
        }
        Ok(context)
    }
}
