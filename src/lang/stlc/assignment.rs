//! Type assignment, `Γ ⊢ t : T`, at the principal type.
//!
//! The derivation has the shape of the term, so it is built first, with an unknown wherever a rule has to
//! guess. The equations that the rules need are then solved in order, and the first to fail is the fault.

use std::collections::BTreeMap;

use super::program::{Context, is_cast};
use crate::calculus::{Annotation, Form, Name, Term};
use crate::engine::{Budget, Spent};
use crate::types::{Mismatch, Type, Types};

/// The work of one use of a rule. It also bounds the memory that a derivation takes.
const RULE: u64 = 10;

/// One use of a rule.
pub struct Node<'a> {
    pub term: &'a Term,
    pub context: Extended,
    pub assigned: Type,
    pub premises: Vec<usize>,
    /// The earliest node of its derivation.
    pub first: usize,
}

/// A context, as the index of its last entry.
pub type Extended = Option<usize>;

pub struct Entry {
    pub name: Name,
    pub declared: Type,
    pub before: Extended,
}

/// What asks for two types to be equal.
#[derive(Clone, Copy, PartialEq)]
pub enum Demand {
    /// The function must take the argument.
    Application,
    /// The argument must have the type in `[T]`.
    Annotation,
    Goal,
}

#[derive(Clone, Copy)]
pub struct Equation {
    pub node: usize,
    pub demand: Demand,
    pub found: Type,
    pub expected: Type,
}

#[derive(Clone, Copy)]
pub enum Fault {
    /// This node is a free variable that is not in the context, or a cast.
    NoRule(usize),
    Unsolvable(Equation, Mismatch),
}

impl Fault {
    pub fn node(self) -> usize {
        match self {
            Fault::NoRule(node) | Fault::Unsolvable(Equation { node, .. }, _) => node,
        }
    }
}

pub struct Typing<'a> {
    pub types: Types,
    /// Premises come before their conclusions.
    pub nodes: Vec<Node<'a>>,
    pub entries: Vec<Entry>,
    /// The free variables' types, declared or found.
    pub context: BTreeMap<Name, Type>,
    pub principal: Type,
    pub fault: Option<Fault>,
    equations: Vec<Equation>,
}

enum Task<'a> {
    Start(&'a Term),
    /// Its premises are done, and started at this node.
    Conclude(&'a Term, usize),
}

impl<'a> Typing<'a> {
    pub fn new(
        types: &Types,
        context: &Context,
        term: &'a Term,
        goal: Option<Type>,
        work: &mut Budget,
    ) -> Result<Self, Spent> {
        work.spend((types.count() + context.entries.len()) as u64 + RULE * u64::from(term.size()))?;
        let mut types = types.clone();
        let mut found = BTreeMap::new();
        for name in term.free_variables().filter(|name| context.is_open && context.get(name).is_none()) {
            found.entry(name.clone()).or_insert_with(|| types.fresh());
        }
        let known = context.entries.iter().cloned().chain(found);
        let entries: Vec<Entry> = known
            .enumerate()
            .map(|(index, (name, declared))| Entry { name, declared, before: index.checked_sub(1) })
            .collect();
        let context = entries.iter().map(|entry| (entry.name.clone(), entry.declared)).collect();
        let principal = types.fresh();
        let mut typing = Typing {
            types,
            nodes: Vec::new(),
            entries,
            context,
            principal,
            fault: None,
            equations: Vec::new(),
        };
        typing.build(term);
        let root = typing.nodes.len() - 1;
        typing.principal = typing.nodes[root].assigned;
        let found = typing.principal;
        typing.equations.extend(goal.map(|expected| Equation {
            node: root,
            demand: Demand::Goal,
            found,
            expected,
        }));
        typing.solve(work)?;
        Ok(typing)
    }

    fn build(&mut self, term: &'a Term) {
        let outermost = self.entries.len().checked_sub(1);
        let (mut tasks, mut proved) = (vec![Task::Start(term)], Vec::new());
        // The entries of the binders around the current place.
        let mut binders: Vec<usize> = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Start(term) => {
                    if let Form::Lam(binder, _) = term.form() {
                        let declared = binder.annotation.unwrap_or_else(|| self.types.fresh());
                        let before = binders.last().copied().or(outermost);
                        binders.push(self.entries.len());
                        self.entries.push(Entry { name: binder.name.clone(), declared, before });
                    }
                    tasks.push(Task::Conclude(term, self.nodes.len()));
                    tasks.extend(subterms(term).into_iter().rev().map(Task::Start));
                }
                Task::Conclude(term, first) => {
                    let premises = proved.split_off(proved.len() - subterms(term).len());
                    let assigned = self.rule(term, &premises, &binders);
                    binders.pop_if(|_| term.is_lambda());
                    let context = binders.last().copied().or(outermost);
                    proved.push(self.nodes.len());
                    self.nodes.push(Node { term, context, assigned, premises, first });
                }
            }
        }
    }

    /// The type that a term's rule concludes, given its premises.
    fn rule(&mut self, term: &Term, premises: &[usize], binders: &[usize]) -> Type {
        let node = self.nodes.len();
        let bound = |index: u32| self.entries[binders[binders.len() - 1 - index as usize]].declared;
        let premises: Vec<Type> = premises.iter().map(|&premise| self.nodes[premise].assigned).collect();
        match (term.form(), &premises[..]) {
            // t-var
            (Form::Bound(index), _) => bound(*index),
            (Form::Free(name), _) if self.context.contains_key(name) => self.context[name],
            // t-lam
            (Form::Lam(..), &[range]) => self.types.arrow(bound(0), range),
            // t-app
            (form, &[function, argument]) => {
                let result = self.types.fresh();
                let expected = self.types.arrow(argument, result);
                self.equations.push(Equation {
                    node,
                    demand: Demand::Application,
                    found: function,
                    expected,
                });
                if let Form::Annotated(annotation, _) = form
                    && let Annotation::Argument(expected) = **annotation
                {
                    self.equations.push(Equation {
                        node,
                        demand: Demand::Annotation,
                        found: argument,
                        expected,
                    });
                }
                result
            }
            _ => {
                self.fault.get_or_insert(Fault::NoRule(node));
                self.types.fresh()
            }
        }
    }

    /// Solves the equations up to the first fault. A term with no rule is the fault, wherever it is.
    fn solve(&mut self, work: &mut Budget) -> Result<(), Spent> {
        let last = self.fault.map_or(usize::MAX, Fault::node);
        for equation in self.equations.iter().take_while(|equation| equation.node < last) {
            if let Some(mismatch) = self.types.unify(equation.found, equation.expected, work)? {
                self.fault.get_or_insert(Fault::Unsolvable(*equation, mismatch));
                break;
            }
        }
        Ok(())
    }

    /// Why the term has no type, in a word. For equations it is why the whole list has no solution.
    pub fn reason(&self, fault: Fault, work: &mut Budget) -> &'static str {
        match fault {
            Fault::NoRule(node) if is_cast(self.nodes[node].term) => "cast",
            Fault::NoRule(_) => "unbound",
            Fault::Unsolvable(failed, mismatch) => {
                let rest =
                    &self.equations[self.equations.partition_point(|equation| equation.node < failed.node)..];
                let rest = rest.iter().map(|equation| (equation.found, equation.expected));
                self.types.clone().first_unsolved(rest, work).ok().flatten().unwrap_or(mismatch).name()
            }
        }
    }
}

/// The terms that the premises of a term's rule are about.
fn subterms(term: &Term) -> Vec<&Term> {
    match term.form() {
        Form::Lam(_, body) => vec![body],
        Form::App(function, argument) => vec![function, argument],
        Form::Annotated(_, application) if !is_cast(term) => subterms(application),
        _ => Vec::new(),
    }
}
