//! Typing, `Γ ⊢ M : τ`, by unification and without polymorphism.
//!
//! The derivation has the shape of the term. Each rule is applied once its premises are there, and the
//! first equation that fails is the fault. That a type must be ground is checked last, when all is known.

mod faults;
mod report;
mod signature;

use std::collections::{BTreeMap, BTreeSet};

pub use report::typecheck;
pub use signature::Ground;

use super::phrase::Operands;
use super::{Expressions, FreeNames, Phrase, Primitive, Setting, construct};
use crate::calculus::{Constant, Form, Name, Part, Term};
use crate::engine::{Budget, Spent};
use crate::formula::State;
use crate::types::{Context, Contexts, Mismatch, Type, Types};

/// The work of one use of a rule.
const RULE: u64 = 10;
/// The nodes of a term that is typed. Each takes some hundred bytes.
const MOST_NODES: u32 = 4_000_000;

/// One use of a rule.
pub struct Node<'a> {
    pub part: Part<'a>,
    pub assigned: Type,
    context: Context,
    premises: Vec<usize>,
    /// The earliest node of its derivation.
    first: usize,
}

/// The side condition that a type is one of a few.
#[derive(Clone, Copy)]
struct Restriction {
    of: Type,
    allowed: &'static [Ground],
    primitive: Primitive,
}

#[derive(Clone, Copy)]
enum Fault {
    Unbound,
    /// `snapback`, which is not part of the language.
    Forbidden,
    NotAFunction,
    /// The premise of this index does not have the type that the rule needs.
    Operand(usize, Type, Mismatch),
    Restricted(Restriction),
}

pub struct Typing<'a> {
    pub types: Types,
    /// Premises come before their conclusions, and the root is last.
    pub nodes: Vec<Node<'a>>,
    /// The types of the free names.
    pub free: BTreeMap<Name, Type>,
    setting: &'a Setting,
    contexts: Contexts<Type>,
    /// Where `new` is a constant, the positions of the procedures that it is given and that are still to be
    /// typed. Their parameters are known to be variables, so a misuse is reported where it happens.
    blocks: BTreeSet<u32>,
    /// Each with its node.
    restrictions: Vec<(usize, Restriction)>,
    fault: Option<(usize, Fault)>,
}

enum Task<'a> {
    Start(Part<'a>),
    /// Adds a variable to the context, and takes it away again.
    Bind(Name, Type),
    Unbind,
    /// Its premises are so many, and started at this node.
    Conclude(Part<'a>, usize, usize),
}

impl<'a> Typing<'a> {
    pub fn new(
        setting: &'a Setting,
        term: &'a Term,
        globals: &State,
        free_names: FreeNames,
        work: &mut Budget,
    ) -> Result<Self, Spent> {
        if term.size() > MOST_NODES {
            return Err(Spent::Size("the term"));
        }
        work.spend(setting.types.count() as u64 + RULE * u64::from(term.size()))?;
        let mut typing = Typing {
            types: setting.types.clone(),
            nodes: Vec::new(),
            free: BTreeMap::new(),
            setting,
            contexts: Contexts::default(),
            blocks: BTreeSet::new(),
            restrictions: Vec::new(),
            fault: None,
        };
        let variable = typing.ground(Ground::Variable);
        typing.free.extend(globals.iter().map(|(name, _)| (name.clone(), variable)));
        for name in term.free_variables().filter(|_| free_names == FreeNames::Inferred) {
            typing.free.entry(name.clone()).or_insert_with(|| typing.types.fresh());
        }
        typing.derive(term, work)?;
        let broken = typing.restrictions.iter().find(|(_, restriction)| !typing.allows(*restriction));
        typing.fault =
            typing.fault.or(broken.map(|&(node, restriction)| (node, Fault::Restricted(restriction))));
        Ok(typing)
    }

    pub fn root(&self) -> &Node<'a> {
        &self.nodes[self.nodes.len() - 1]
    }

    /// The primitive and the operands of a construct that has a typing rule of its own.
    fn with_own_rule(&self, part: Part<'a>) -> Option<(Primitive, Operands<'a>)> {
        let is_active = self.setting.expressions == Expressions::Active;
        construct(part).filter(|(primitive, _)| is_active && !matches!(primitive, Primitive::Operator(_)))
    }

    fn derive(&mut self, term: &'a Term, work: &mut Budget) -> Result<(), Spent> {
        let extend =
            |context, (name, of): (&Name, &Type)| Some(self.contexts.extend(context, name.clone(), *of));
        let outermost = self.free.iter().fold(None, extend);
        let (mut tasks, mut proved) = (vec![Task::Start(Part::root(term))], Vec::new());
        // The entries of the binders around the current place.
        let mut binders: Vec<usize> = Vec::new();
        while let Some(task) = tasks.pop() {
            let context = binders.last().copied().or(outermost);
            match task {
                Task::Start(part) => {
                    let premises = self.premises(part);
                    let count = premises.iter().filter(|task| matches!(task, Task::Start(_))).count();
                    tasks.push(Task::Conclude(part, count, self.nodes.len()));
                    tasks.extend(premises.into_iter().rev());
                }
                Task::Bind(name, of) => binders.push(self.contexts.extend(context, name, of)),
                Task::Unbind => drop(binders.pop()),
                Task::Conclude(part, count, first) => {
                    let premises = proved.split_off(proved.len() - count);
                    let assigned = self.rule(part, &premises, &binders, work)?;
                    proved.push(self.nodes.len());
                    self.nodes.push(Node { part, assigned, context, premises, first });
                }
            }
        }
        Ok(())
    }

    fn premises(&mut self, part: Part<'a>) -> Vec<Task<'a>> {
        let (mut tasks, lambda, declared) = match self.with_own_rule(part) {
            Some((Primitive::New, parts)) => {
                (vec![Task::Start(parts[0])], parts[1], Some(self.ground(Ground::Variable)))
            }
            Some((_, operands)) => return operands.into_iter().map(Task::Start).collect(),
            None => match Phrase::of(part) {
                Phrase::New(_, procedure) => {
                    self.blocks.insert(procedure.position());
                    (Vec::new(), part, None)
                }
                _ => (
                    Vec::new(),
                    part,
                    self.blocks.remove(&part.position()).then(|| self.ground(Ground::Variable)),
                ),
            },
        };
        let bodies = lambda.children().map(Task::Start);
        let Form::Lam(binder, _) = lambda.term.form() else { return bodies.collect() };
        let declared = binder.annotation.or(declared).unwrap_or_else(|| self.types.fresh());
        tasks.push(Task::Bind(binder.name.clone(), declared));
        tasks.extend(bodies.chain([Task::Unbind]));
        tasks
    }

    /// The type that a term's rule concludes, given its premises.
    fn rule(
        &mut self,
        part: Part<'a>,
        premises: &[usize],
        binders: &[usize],
        work: &mut Budget,
    ) -> Result<Type, Spent> {
        let found: Vec<Type> = premises.iter().map(|&premise| self.nodes[premise].assigned).collect();
        let declared = |entry: usize| self.contexts.0[entry].declared;
        if let Some((primitive, _)) = self.with_own_rule(part) {
            let (operands, result) = self.signature(primitive);
            for (index, (found, expected)) in found.into_iter().zip(operands).enumerate() {
                self.demand(found, expected, work, &|mismatch| Fault::Operand(index, expected, mismatch))?;
            }
            return Ok(result);
        }
        Ok(match (part.term.form(), Primitive::of(part.term), &found[..]) {
            // var
            (Form::Bound(index), ..) => declared(binders[binders.len() - 1 - *index as usize]),
            (Form::Free(name), ..) => {
                self.free.get(name).copied().unwrap_or_else(|| self.refuse(Fault::Unbound))
            }
            // abs
            (Form::Lam(..), _, &[range]) => {
                let domain = self.nodes[premises[0]].context.map_or(range, declared);
                self.types.arrow(domain, range)
            }
            // app
            (.., &[function, argument]) => {
                let (domain, range) =
                    self.types.as_arrow(function).unwrap_or_else(|| (self.types.fresh(), self.types.fresh()));
                let arrow = self.types.arrow(domain, range);
                self.demand(function, arrow, work, &|_| Fault::NotAFunction)?;
                self.demand(argument, domain, work, &|mismatch| Fault::Operand(1, domain, mismatch))?;
                range
            }
            // op, const
            (_, Some(Primitive::Snapback), _) if !self.setting.source.switch("snapback") => {
                self.refuse(Fault::Forbidden)
            }
            (_, Some(primitive), _) => {
                let (operands, result) = self.signature(primitive);
                operands.into_iter().rev().fold(result, |range, domain| self.types.arrow(domain, range))
            }
            // num
            _ if matches!(part.term.as_constant(), Some(Constant::Integer(_))) => self.ground(Ground::Number),
            // An invariant takes names of any type.
            _ => self.types.fresh(),
        })
    }

    fn refuse(&mut self, fault: Fault) -> Type {
        self.fault.get_or_insert((self.nodes.len(), fault));
        self.types.fresh()
    }

    /// Nothing is solved after a fault, so that the types are shown as they stood then.
    fn demand(
        &mut self,
        found: Type,
        expected: Type,
        work: &mut Budget,
        fault: &dyn Fn(Mismatch) -> Fault,
    ) -> Result<(), Spent> {
        if self.fault.is_none() {
            self.fault =
                self.types.unify(found, expected, work)?.map(|mismatch| (self.nodes.len(), fault(mismatch)));
        }
        Ok(())
    }

    fn allows(&self, Restriction { of, allowed, .. }: Restriction) -> bool {
        self.types.parts(of).is_none()
            || Ground::of(&self.types, of).is_some_and(|ground| allowed.contains(&ground))
    }

    /// What each restricted type variable may still be.
    fn constraints(&self) -> BTreeMap<Type, BTreeSet<Ground>> {
        let mut constraints = BTreeMap::new();
        for (_, Restriction { of, allowed, .. }) in &self.restrictions {
            if self.types.parts(*of).is_none() {
                let known = constraints
                    .entry(self.types.find(*of))
                    .or_insert_with(|| BTreeSet::from_iter(allowed.to_vec()));
                known.retain(|ground| allowed.contains(ground));
            }
        }
        constraints
    }
}
