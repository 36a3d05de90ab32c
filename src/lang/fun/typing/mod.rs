//! The judgement `Γ ⊢ t : T`, by Hindley-Milner inference from left to right (rules: Stump, section 11.1.1).
//!
//! An inference waits on a stack while its premises are found, so any depth is typed, and after a fault the
//! stack is the derivation as far as it got.

mod coverage;
mod faults;
mod patterns;
mod report;
mod rules;

use rustc_hash::FxHashMap;

use super::parse::Item;
use super::phrase::{Binding, Phrase, cons_head};
use super::program::File;
use crate::calculus::{Name, Part};
use crate::engine::{Budget, Spent};
use crate::limits;
use crate::source::Error;
use crate::types::{Context, Contexts, Mismatch, Scheme, Type, Types};
pub use report::{typecheck, with_type};

/// The work of one inference, against 1 for looking at a type. It also bounds the memory that is used.
const INFERRING: u64 = 8;

/// One use of a rule.
struct Node<'a> {
    part: Part<'a>,
    phrase: Phrase<'a>,
    context: Context,
    premises: Vec<usize>,
    assigned: Type,
    /// How many variables of its context are not generalised.
    monomorphic: usize,
}

/// Why two types had to be equal.
#[derive(Clone, Copy, PartialEq)]
enum Demand {
    Function,
    Argument,
    Tail,
    Test,
    Branch,
    Pattern,
    Arm,
    Recursion,
    Ascription,
}

#[derive(Clone, Copy)]
enum Problem {
    Unbound,
    Conflict {
        demand: Demand,
        found: Type,
        expected: Type,
        mismatch: Mismatch,
    },
    /// A term of this type is asked for this component.
    NoComponent(Type, usize),
    /// A constructor that takes so many arguments is given so many, in a pattern.
    Arity(usize, usize),
}

/// What is wrong, and with which term or pattern.
#[derive(Clone, Copy)]
struct Fault<'a> {
    subject: Part<'a>,
    context: Context,
    problem: Problem,
}

enum Stop<'a> {
    Fault(Fault<'a>),
    Spent(Spent),
}

impl From<Spent> for Stop<'_> {
    fn from(spent: Spent) -> Self {
        Stop::Spent(spent)
    }
}

/// What a rule needs next.
enum Need<'a> {
    Premise(Part<'a>, Context),
    Conclusion(Type),
}

struct Typing<'a> {
    file: &'a File,
    types: Types,
    /// The type of an inference that is not concluded.
    undecided: Type,
    work: Budget,
    definitions: FxHashMap<Name, Scheme>,
    /// The program's own definitions, in order.
    listed: Vec<(Name, Type)>,
    warnings: Vec<Error>,
    /// The rest is about the last item that was typed. Its inferences stand after their premises.
    item: &'a Item,
    nodes: Vec<Node<'a>>,
    contexts: Contexts<Scheme>,
    /// The unknown that each type variable of its annotations stands for, and a list of those unknowns.
    written: FxHashMap<Type, Type>,
    shared: Vec<Type>,
    /// The types of the variables in scope that are not generalised.
    assumed: Vec<Type>,
    /// The inference that fails, and why.
    fault: Option<(usize, Fault<'a>)>,
}

impl<'a> Typing<'a> {
    /// Types the definitions and then the term, or as many as come before a fault.
    fn new(file: &'a File) -> Result<Self, Spent> {
        let (definitions, listed, warnings, nodes, contexts, written, shared, assumed, fault) =
            Default::default();
        let (mut types, work, item) =
            (file.known.types.clone(), file.source.budget(limits::WORK), &file.prelude[0]);
        let undecided = types.base("?");
        let mut typing = Typing {
            file,
            types,
            undecided,
            work,
            definitions,
            listed,
            warnings,
            item,
            nodes,
            contexts,
            written,
            shared,
            assumed,
            fault,
        };
        for (index, item) in file.prelude.iter().chain(&file.items).enumerate() {
            let Some(whole) = typing.infer(item)? else { break };
            let is_own = index >= file.prelude.len();
            for (component, name) in item.names.iter().enumerate() {
                let parts = typing.types.parts(whole).filter(|_| item.names.len() > 1);
                let own = parts.map_or(whole, |(_, parts)| parts[component]);
                typing.definitions.insert(name.clone(), typing.types.generalise(own, &[], &mut typing.work)?);
                typing.listed.extend(is_own.then(|| (name.clone(), own)));
            }
            if is_own {
                typing.check_coverage();
            }
        }
        Ok(typing)
    }

    fn infer(&mut self, item: &'a Item) -> Result<Option<Type>, Spent> {
        self.item = item;
        (self.nodes, self.contexts, self.written, self.shared, self.assumed) = Default::default();
        let mut open = vec![self.begin(Part::root(&item.term), None)?];
        while let Some(mut node) = open.pop() {
            self.assumed.truncate(node.monomorphic);
            match self.fault.is_none().then(|| self.advance(&node)) {
                Some(Ok(Need::Premise(part, context))) => {
                    open.extend([node, self.begin(part, context)?]);
                    continue;
                }
                Some(Ok(Need::Conclusion(assigned))) => node.assigned = assigned,
                Some(Err(Stop::Fault(fault))) => self.fault = Some((self.nodes.len(), fault)),
                Some(Err(Stop::Spent(spent))) => return Err(spent),
                None => {}
            }
            open.last_mut().into_iter().for_each(|parent| parent.premises.push(self.nodes.len()));
            self.nodes.push(node);
        }
        Ok(self.nodes.last().filter(|_| self.fault.is_none()).map(|root| root.assigned))
    }

    fn begin(&mut self, part: Part<'a>, context: Context) -> Result<Node<'a>, Spent> {
        self.work.spend(INFERRING)?;
        let monomorphic = self.assumed.len();
        Ok(Node {
            part,
            phrase: Phrase::of(part),
            context,
            premises: Vec::new(),
            assigned: self.undecided,
            monomorphic,
        })
    }

    /// What the context, or else the definitions, say of a variable.
    fn scheme_of(&self, node: &Node) -> Option<&Scheme> {
        match node.phrase {
            Phrase::Bound(index) => {
                self.contexts.entries(node.context).nth(index as usize).map(|entry| &entry.declared)
            }
            Phrase::Free(name) => self.definitions.get(name),
            _ => None,
        }
    }

    fn constructor(&mut self, name: &str) -> Result<Type, Spent> {
        self.types.instantiate(&self.file.known.constructors[name].scheme, &mut self.work)
    }

    /// A type as it was written, with this item's unknowns for its variables.
    fn annotated(&mut self, annotation: Type) -> Result<Type, Spent> {
        let (written, shared) = (&mut self.written, &mut self.shared);
        let mut own = |types: &mut Types, leaf| match types.is_unknown(leaf) {
            true => *written.entry(leaf).or_insert_with(|| {
                shared.push(types.fresh());
                shared[shared.len() - 1]
            }),
            false => leaf,
        };
        Ok(self.types.rewrite(&[annotation], &mut self.work, &mut own)?[0])
    }

    fn declared(&mut self, binding: &Binding) -> Result<Type, Spent> {
        match binding.annotation {
            Some(annotation) => self.annotated(annotation),
            None => Ok(self.types.fresh()),
        }
    }

    /// `Γ, x : T`, for a variable that is not generalised.
    fn assume(&mut self, context: Context, name: &Name, declared: Type) -> Context {
        self.assumed.push(declared);
        Some(self.contexts.extend(context, name.clone(), declared.into()))
    }

    /// The type of a premise that has been found.
    fn premise(&self, node: &Node, index: usize) -> Type {
        self.nodes[node.premises[index]].assigned
    }

    /// Makes a premise have the `expected` type, and gives that.
    fn require(
        &mut self,
        node: &Node,
        index: usize,
        expected: Type,
        demand: Demand,
    ) -> Result<Type, Stop<'a>> {
        let Node { part, context, .. } = self.nodes[node.premises[index]];
        self.equate(part, context, self.premise(node, index), expected, demand)?;
        Ok(expected)
    }

    fn equate(
        &mut self,
        subject: Part<'a>,
        context: Context,
        found: Type,
        expected: Type,
        demand: Demand,
    ) -> Result<(), Stop<'a>> {
        let Some(mismatch) = self.types.unify(found, expected, &mut self.work)? else { return Ok(()) };
        Err(Stop::Fault(Fault {
            subject,
            context,
            problem: Problem::Conflict { demand, found, expected, mismatch },
        }))
    }
}

impl<'a> Node<'a> {
    /// The head, if this is `cons` with both its arguments.
    fn cons_head(&self) -> Option<Part<'a>> {
        let Phrase::Apply(function, _) = self.phrase else { return None };
        cons_head(function)
    }
}
