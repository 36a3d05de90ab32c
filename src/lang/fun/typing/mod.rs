//! The judgement `Γ ⊢ t : T`, by Hindley-Milner inference from left to right (rules: Stump, section 11.1.1).
//!
//! An inference waits on a stack while its premises are found, so any depth is typed, and after a fault the
//! stack is the derivation as far as it got.

mod coverage;
mod faults;
mod patterns;
mod report;

use rustc_hash::FxHashMap;

use super::datatypes::{BOOL, INT, list_of, product};
use super::operator::Operator;
use super::parse::Item;
use super::phrase::{Binding, CONS, Phrase, partial};
use super::program::File;
use crate::calculus::{Name, Part};
use crate::engine::{Budget, Spent};
use crate::limits;
use crate::source::Error;
use crate::types::{Context, Contexts, Former, Mismatch, Scheme, Type, Types};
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
    /// The unknown that each type variable of its annotations stands for.
    written: FxHashMap<Type, Type>,
    /// Those unknowns, and then the types of the variables in scope that are not generalised.
    assumed: Vec<Type>,
    /// The inference that fails, and why.
    fault: Option<(usize, Fault<'a>)>,
}

impl<'a> Typing<'a> {
    /// Types the definitions and then the term, or as many as come before a fault.
    fn new(file: &'a File) -> Result<Self, Spent> {
        let (definitions, listed, warnings, nodes, contexts, written, assumed, fault) = Default::default();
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
        (self.nodes, self.contexts, self.written, self.assumed) = Default::default();
        let mut open = vec![self.begin(Part::root(&item.term), None)?];
        while let Some(mut node) = open.pop() {
            self.assumed.truncate(self.written.len() + node.monomorphic);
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
        let monomorphic = self.assumed.len() - self.written.len();
        Ok(Node {
            part,
            phrase: Phrase::of(part),
            context,
            premises: Vec::new(),
            assigned: self.undecided,
            monomorphic,
        })
    }

    /// The rules. Each arm is a rule with so many of its premises found.
    fn advance(&mut self, node: &Node<'a>) -> Result<Need<'a>, Stop<'a>> {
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
                let (int, result) =
                    (self.types.base(INT), if let Operator::Compare(_) = operator { BOOL } else { INT });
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
                let scheme = self.types.generalise(self.premise(node, 0), &self.assumed, &mut self.work)?;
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
        let (written, assumed) = (&mut self.written, &mut self.assumed);
        let mut own = |types: &mut Types, leaf| match types.is_unknown(leaf) {
            true => *written.entry(leaf).or_insert_with(|| {
                assumed.insert(0, types.fresh());
                assumed[0]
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

    /// The type of the variable that a lambda or a `rec` binds.
    fn bound_in(&self, node: &Node) -> Type {
        self.contexts.0[self.nodes[node.premises[0]].context.unwrap_or_default()].declared.body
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
        let (Phrase::Constructor(name, _), head) = partial(function)? else { return None };
        (&**name == CONS).then_some(head)
    }
}
