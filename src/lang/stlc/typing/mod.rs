//! Typing, `Γ ⊢ t : T`, in eight systems.
//!
//! In all of them a derivation has the shape of its term. So the term is laid out once, as a list of nodes
//! with their contexts, and a system only gives each node its type, or stops at a fault.

mod checking;
mod computation;
mod constraints;
mod derivation;
mod errors;
mod inference;
mod leaves;
mod report;
mod solver;
mod system;

use std::collections::BTreeMap;

pub use report::Report;
pub use system::System;

use super::program::Given;
use crate::calculus::{Annotation, Form, Name, Term};
use crate::engine::{Budget, Spent};
use crate::types::{Context, Contexts, Mismatch, Type, Types};

/// The work of one use of a rule. It also bounds the memory that a derivation takes.
const RULE: u64 = 10;

/// The root of a term. Its parts are earlier nodes, and its variables are entries of the context.
#[derive(Clone, Copy)]
pub enum Phrase {
    /// `None` if it is not in the context.
    Variable(Option<usize>),
    Lambda {
        entry: usize,
        annotation: Option<Type>,
        body: usize,
    },
    Application {
        function: usize,
        argument: usize,
        annotation: Option<Type>,
    },
    CastTo(usize, Type),
    CastFrom(usize, Type),
    /// These two occur only in the proofs that `verify` finds.
    Abort(usize),
    Dne,
}

impl Phrase {
    fn premises(self) -> Vec<usize> {
        match self {
            Phrase::Variable(_) | Phrase::Dne => vec![],
            Phrase::Application { function, argument, .. } => vec![function, argument],
            Phrase::Lambda { body: inner, .. }
            | Phrase::CastTo(inner, _)
            | Phrase::CastFrom(inner, _)
            | Phrase::Abort(inner) => vec![inner],
        }
    }
}

pub struct Node<'a> {
    term: &'a Term,
    phrase: Phrase,
    context: Context,
    assigned: Type,
    /// The earliest node of its derivation.
    first: usize,
}

/// What asks that the type found agree with the type expected.
#[derive(Clone, Copy, PartialEq)]
pub enum Demand {
    /// What is applied must be a function.
    Function,
    /// The function must take the argument.
    Argument,
    /// The argument must have the type in `[T]`.
    Annotation,
    Cast,
    Goal,
    /// In checking: a variable, a lambda or its binder must suit the type that it is checked against.
    Variable,
    Lambda,
    Binder,
}

#[derive(Clone, Copy)]
pub struct Equation {
    node: usize,
    demand: Demand,
    found: Type,
    expected: Type,
}

#[derive(Clone, Copy)]
pub enum Fault {
    NoRule(usize),
    Unequal(Equation),
    Unsolvable(Equation, Mismatch),
    /// With the pair of parts that shows it.
    NotBelow(Equation, [Type; 2]),
}

impl Fault {
    fn node(self) -> usize {
        match self {
            Fault::NoRule(node) => node,
            Fault::Unequal(equation) | Fault::Unsolvable(equation, _) | Fault::NotBelow(equation, _) => {
                equation.node
            }
        }
    }

    fn demand(self) -> Option<Demand> {
        match self {
            Fault::NoRule(_) => None,
            Fault::Unequal(equation) | Fault::Unsolvable(equation, _) | Fault::NotBelow(equation, _) => {
                Some(equation.demand)
            }
        }
    }
}

/// Why a system stops short.
enum Stop {
    Fault(Fault),
    Spent(Spent),
}

impl From<Spent> for Stop {
    fn from(spent: Spent) -> Self {
        Stop::Spent(spent)
    }
}

pub struct Typing<'a> {
    system: System,
    given: &'a Given,
    goal: Option<Type>,
    pub types: Types,
    /// Premises come before their conclusions.
    nodes: Vec<Node<'a>>,
    contexts: Contexts<Type>,
    /// The entries of the free variables, declared or found.
    free: BTreeMap<Name, usize>,
    /// What inference had to solve, in order.
    equations: Vec<Equation>,
    /// Why no types for the bare binders will do, if subtyping looked for some in vain.
    unsolved: Option<&'static str>,
    /// How many unknowns have been given a number.
    numbered: usize,
    fault: Option<Fault>,
}

impl<'a> Typing<'a> {
    pub fn new(
        system: System,
        types: &Types,
        given: &'a Given,
        (term, goal): (&'a Term, Option<Type>),
        work: &mut Budget,
    ) -> Result<Self, Spent> {
        work.spend((types.count() + given.entries.len()) as u64 + RULE * u64::from(term.size()))?;
        let mut typing = Typing {
            system,
            given,
            goal,
            types: types.clone(),
            nodes: Vec::new(),
            contexts: Contexts::default(),
            free: BTreeMap::new(),
            equations: Vec::new(),
            unsolved: None,
            numbered: 0,
            fault: None,
        };
        typing.declare(term);
        typing.lay_out(term);
        let outcome = match system {
            System::Assignment | System::Constraints | System::Logic => typing.infer(work),
            System::Checking => typing.check(work),
            System::Computation => typing.compute(work),
            System::Subtyping | System::Declarative | System::Alternating => {
                typing.choose_binders(work)?;
                typing.compute(work)
            }
        };
        match outcome {
            Ok(()) => Ok(typing),
            Err(Stop::Fault(fault)) => Ok(Typing { fault: Some(fault), ..typing }),
            Err(Stop::Spent(spent)) => Err(spent),
        }
    }

    /// The type of the whole term, if it has one.
    pub fn result(&self) -> Option<Type> {
        self.fault.is_none().then(|| self.goal.unwrap_or(self.assigned(self.root())))
    }

    fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    fn assigned(&self, node: usize) -> Type {
        self.nodes[node].assigned
    }

    fn declared(&self, entry: usize) -> Type {
        self.contexts.0[entry].declared
    }

    /// A new unknown. Where constraints are shown it has a name, so that all the pictures agree.
    fn fresh(&mut self) -> Type {
        while self.system == System::Constraints {
            self.numbered += 1;
            let count = self.types.count();
            let unknown = self.types.unknown(&format!("'t{}", self.numbered));
            if self.types.count() > count {
                return unknown;
            }
        }
        self.types.fresh()
    }

    /// The context of the whole term.
    fn declare(&mut self, term: &Term) {
        let given = self.given;
        let undeclared =
            term.free_variables().filter(|name| given.open.is_some() && given.get(name).is_none());
        let found: BTreeMap<&Name, _> = undeclared.map(|name| (name, None)).collect();
        let declared = given.entries.iter().map(|(name, declared)| (name, Some(*declared)));
        for (name, declared) in declared.chain(found) {
            let (before, declared) =
                (self.free.len().checked_sub(1), declared.unwrap_or_else(|| self.fresh()));
            self.free.insert(name.clone(), self.contexts.extend(before, name.clone(), declared));
        }
    }

    fn lay_out(&mut self, term: &'a Term) {
        let (outermost, missing) = (self.free.len().checked_sub(1), self.types.base("?"));
        // A term waits with the first node of its premises, once they are under way.
        let (mut tasks, mut done) = (vec![(term, None)], Vec::new());
        // The entries of the binders around the current place.
        let mut binders: Vec<usize> = Vec::new();
        while let Some((term, first)) = tasks.pop() {
            if let Some(first) = first {
                let premises = done.split_off(done.len() - subterms(term).len());
                let phrase = self.phrase(term, &premises, &binders);
                binders.pop_if(|_| term.is_lambda());
                let context = binders.last().copied().or(outermost);
                done.push(self.nodes.len());
                self.nodes.push(Node { term, phrase, context, assigned: missing, first });
                continue;
            }
            if let Form::Lam(binder, _) = term.form() {
                let declared = binder.annotation.unwrap_or_else(|| self.fresh());
                let before = binders.last().copied().or(outermost);
                binders.push(self.contexts.extend(before, binder.name.clone(), declared));
            }
            tasks.push((term, Some(self.nodes.len())));
            tasks.extend(subterms(term).into_iter().rev().map(|subterm| (subterm, None)));
        }
    }

    fn phrase(&self, term: &Term, premises: &[usize], binders: &[usize]) -> Phrase {
        let bound = |index: u32| binders[binders.len() - 1 - index as usize];
        match (term.form(), annotation_of(term), premises) {
            (Form::Bound(index), ..) => Phrase::Variable(Some(bound(*index))),
            (Form::Free(name), ..) => Phrase::Variable(self.free.get(name).copied()),
            (Form::Lam(binder, _), _, &[body]) => {
                Phrase::Lambda { entry: bound(0), annotation: binder.annotation, body }
            }
            (_, Some(Annotation::CastTo(target)), &[inner]) => Phrase::CastTo(inner, target),
            (_, Some(Annotation::CastFrom(origin)), &[inner]) => Phrase::CastFrom(inner, origin),
            (_, annotation, &[function, argument]) => {
                Phrase::Application { function, argument, annotation: annotation.map(written_in) }
            }
            (.., &[falsity]) => Phrase::Abort(falsity),
            _ => Phrase::Dne,
        }
    }

    /// The leftmost of the outermost nodes for which the system has no rule.
    fn without_rule(&self) -> Option<usize> {
        let lacking =
            self.nodes.iter().enumerate().rev().filter(|(_, node)| !self.system.has_rule(node.phrase));
        lacking.min_by_key(|(_, node)| node.first).map(|(index, _)| index)
    }

    /// How many nodes are finished before a system comes to a term for which it has no rule.
    fn within_rules(&self) -> usize {
        self.without_rule().map_or(self.nodes.len(), |node| self.nodes[node].first)
    }

    fn equal(&self, equation: Equation) -> Result<(), Stop> {
        if equation.found == equation.expected { Ok(()) } else { Err(Stop::Fault(Fault::Unequal(equation))) }
    }

    fn below(&self, equation: Equation, work: &mut Budget) -> Result<(), Stop> {
        let failure = self.given.subtypes.failure(&self.types, [equation.found, equation.expected], work)?;
        failure.map_or(Ok(()), |pair| Err(Stop::Fault(Fault::NotBelow(equation, pair))))
    }
}

fn annotation_of(term: &Term) -> Option<Annotation> {
    if let Form::Annotated(annotation, _) = term.form() { Some(**annotation) } else { None }
}

fn written_in(annotation: Annotation) -> Type {
    let (Annotation::Argument(written) | Annotation::CastTo(written) | Annotation::CastFrom(written)) =
        annotation;
    written
}

fn is_cast(term: &Term) -> bool {
    matches!(annotation_of(term), Some(Annotation::CastTo(_) | Annotation::CastFrom(_)))
}

/// The terms that the premises of a term's rule are about.
fn subterms(term: &Term) -> Vec<&Term> {
    match term.form() {
        Form::Annotated(_, application) if !is_cast(term) => subterms(application),
        Form::Lam(_, inner) | Form::Annotated(_, inner) => vec![inner],
        Form::App(abort, falsity) if abort.as_constant() == Some(&super::logic::ABORT) => vec![falsity],
        Form::App(function, argument) => vec![function, argument],
        Form::Bound(_) | Form::Free(_) | Form::Constant(_) => Vec::new(),
    }
}
