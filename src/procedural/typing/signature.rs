//! The ground types, and what each primitive takes and gives.

use super::{Restriction, Typing};
use crate::procedural::{Expressions, Operator, Primitive};
use crate::types::{Former, Type, Types};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ground {
    Number,
    Truth,
    Command,
    Variable,
}

impl Ground {
    pub fn name(self, expressions: Expressions) -> &'static str {
        match (self, expressions) {
            (Ground::Number, Expressions::Active) => "int",
            (Ground::Number, Expressions::Passive) => "nat",
            (Ground::Truth, _) => "bool",
            (Ground::Command, _) => "comm",
            (Ground::Variable, Expressions::Active) => "int ref",
            (Ground::Variable, Expressions::Passive) => "var",
        }
    }

    /// `None` for a function type. A type variable that is left over counts as a number.
    pub fn of(types: &Types, of: Type) -> Option<Ground> {
        match types.parts(of) {
            None => Some(Ground::Number),
            Some((Former::Named(name), _)) => Some(match &**name {
                "bool" => Ground::Truth,
                "comm" => Ground::Command,
                "int ref" | "var" => Ground::Variable,
                _ => Ground::Number,
            }),
            Some(_) => None,
        }
    }

    /// `τ₁ → … → τₙ → o`, taken apart.
    pub fn after_arguments(types: &Types, mut of: Type) -> (Vec<Type>, Ground) {
        let mut arguments = Vec::new();
        while let Some((domain, range)) = types.as_arrow(of) {
            arguments.push(domain);
            of = range;
        }
        (arguments, Ground::of(types, of).unwrap_or(Ground::Number))
    }
}

impl Typing<'_> {
    pub(super) fn ground(&mut self, ground: Ground) -> Type {
        self.types.base(ground.name(self.setting.expressions))
    }

    /// The types of a primitive's operands and of its result, at a new instance.
    pub(super) fn signature(&mut self, primitive: Primitive) -> (Vec<Type>, Type) {
        use Ground::{Command, Number, Truth, Variable};
        let is_active = self.setting.expressions == Expressions::Active;
        let grounds = [Number, if is_active { Number } else { Truth }, Command, Variable];
        let [number, truth, command, variable] = grounds.map(|ground| self.ground(ground));
        let any = self.types.fresh();
        let allowed: &[Ground] = match primitive {
            Primitive::New if is_active => &[Number, Command],
            Primitive::IfZero | Primitive::Sequence | Primitive::Omega
                if is_active && self.setting.source.option("abbreviations") == Some("off") =>
            {
                &[Number, Command, Variable]
            }
            Primitive::If => &[Number, Truth, Command, Variable],
            Primitive::ParallelIf | Primitive::Snapback => &[Number, Truth],
            _ => &[],
        };
        if !allowed.is_empty() {
            self.restrictions.push((self.nodes.len(), Restriction { of: any, allowed, primitive }));
        }
        match primitive {
            Primitive::Operator(Operator::Compare(_)) => (vec![number, number], truth),
            Primitive::Operator(_) => (vec![number, number], number),
            Primitive::Skip => (vec![], command),
            Primitive::Omega => (vec![], any),
            Primitive::Truth(_) => (vec![], truth),
            Primitive::Succ | Primitive::Pred => (vec![number], number),
            Primitive::IsZero => (vec![number], truth),
            Primitive::IfZero | Primitive::If | Primitive::ParallelIf => (vec![truth, any, any], any),
            Primitive::Sequence if !is_active => (vec![command, command], command),
            Primitive::Sequence | Primitive::Snapback => (vec![command, any], any),
            Primitive::New if is_active => (vec![number, any], any),
            Primitive::New => (vec![number, self.types.arrow(variable, command)], command),
            Primitive::Deref => (vec![variable], number),
            Primitive::Assign => (vec![variable, number], command),
            Primitive::Fix => (vec![self.types.arrow(any, any)], any),
            Primitive::Loop => (vec![any, truth, command], command),
            Primitive::Same => (vec![any, any], any),
        }
    }
}
