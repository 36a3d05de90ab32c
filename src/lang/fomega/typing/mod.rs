//! Typing, `Γ ⊢ t : T` (Figures 10.2 and 10.5), and kinding, `Γ ⊢ T : K` (Figure 10.4). One checker does both,
//! for both calculi: System F has only the kind `⋆`, and so needs neither kinding nor conversion.
//!
//! This file keeps the books: the context, the nodes of the derivation, and a stack of unfinished inferences.
//! The rules themselves are in `rules.rs`.

mod derivation;
mod equality;
mod errors;
mod report;
mod rules;

use rustc_hash::{FxHashMap, FxHashSet};

pub use equality::Equalities;
pub use report::{definitions, typecheck};

use super::print::{Naming, Printer};
use super::reduction::normal;
use super::syntax::{is_type_name, star};
use crate::calculus::{Name, Style, Term};
use crate::engine::{Budget, Spent};
use crate::shape::Writer;
use crate::source::{Choice, Choices, Source, choices};
use crate::types::{Context, Contexts};

choices! {
    pub enum TypeSystem {
        Computation = "computation" "Type computation",
        Assignment = "assignment" "Type assignment",
        Conversion = "conversion" "With conversion",
        Casts = "casts" "With casts",
    }
}

impl TypeSystem {
    pub const OF_SYSTEM_F: &[Choice] = Self::CHOICES.split_at(2).0;
    pub const OF_F_OMEGA: &[Choice] = Self::CHOICES.split_at(2).1;

    pub fn chosen(source: &Source) -> Self {
        let default =
            if super::has_operators(source) { TypeSystem::Conversion } else { TypeSystem::Computation };
        source.option("system").and_then(TypeSystem::from_value).unwrap_or(default)
    }

    fn has_kinds(self) -> bool {
        matches!(self, TypeSystem::Conversion | TypeSystem::Casts)
    }

    /// Writes the type of a whole term. With conversion, people may be shown any type convertible to it.
    pub fn write_result(self, printer: &Printer, found: &Term, folded: bool, out: &mut Writer) {
        match self {
            TypeSystem::Conversion if folded => {
                printer.write_naming(Naming::Convertible, found, Style::folded(&[]), out)
            }
            _ => printer.write(found, Style { folded, ..Style::default() }, out),
        }
    }
}

/// The work of one use of a rule. It also bounds the memory that a derivation takes.
const RULE: u64 = 16;
/// The work of printing one node of a term or a type.
const PRINTING: u64 = 8;

/// An inference: `context ⊢ subject : classifier`.
struct Node {
    rule: &'static str,
    context: Context,
    subject: Term,
    is_type: bool,
    /// `None` if the inference was not finished.
    classifier: Option<Term>,
    premises: Vec<usize>,
}

/// What a rule asks of a premise, and did not get.
#[derive(Clone)]
enum Demand {
    /// Of the subject itself: an entry in the context, or a type on its binder.
    Known,
    /// An arrow, or a `∀`.
    Function,
    Polymorphic,
    /// The type or kind that the function, or the `∀`, takes.
    Argument(Term),
    Cast(Term),
    Goal(Term),
    /// The kind `⋆`, and which part of what must have it.
    Proper(&'static str),
}

enum Stop {
    /// The node to blame, which is the unfinished one if there is none.
    Fault(Option<usize>, Demand),
    Spent(Spent),
}

impl From<Spent> for Stop {
    fn from(spent: Spent) -> Self {
        Stop::Spent(spent)
    }
}

struct Fault {
    /// The inference that fails, and the one whose subject is to blame.
    node: usize,
    culprit: usize,
    demand: Demand,
}

pub struct Checker {
    system: TypeSystem,
    /// Premises come before their conclusions. Some, such as the kinding of a goal, are no part of a tree.
    nodes: Vec<Node>,
    /// Each entry has its type or kind, as seen from the context before it.
    contexts: Contexts<Term>,
    /// The entries of the free variables, the last of them, and those of the binders around the current place.
    free: FxHashMap<Name, usize>,
    outermost: Context,
    binders: Vec<usize>,
    /// The names of types in the current context.
    taken: FxHashSet<Name>,
    /// For each entry of the outermost context, the kinding of its type.
    kindings: Vec<Option<usize>>,
    root: usize,
    fault: Option<Fault>,
    /// The type or kind of the subject, if it has one.
    pub result: Option<Term>,
}

impl Checker {
    pub fn run(
        system: TypeSystem,
        context: &[(Name, Term)],
        subject: (&Term, bool),
        goal: Option<&Term>,
        work: &mut Budget,
    ) -> Result<Checker, Spent> {
        let mut checker = Checker {
            system,
            nodes: Vec::new(),
            contexts: Contexts::default(),
            free: FxHashMap::default(),
            outermost: None,
            binders: Vec::new(),
            taken: FxHashSet::default(),
            kindings: Vec::new(),
            root: 0,
            fault: None,
            result: None,
        };
        match checker.declare(context, work).and_then(|()| checker.whole(subject, goal, work)) {
            Ok(result) => checker.result = Some(result),
            Err(Stop::Spent(spent)) => return Err(spent),
            Err(Stop::Fault(culprit, demand)) => {
                checker.root = checker.nodes.len() - 1;
                // A demand on a whole tree is a fault of its root.
                checker.root =
                    if checker.fault.is_some() { checker.root } else { culprit.unwrap_or(checker.root) };
                checker.fault.get_or_insert(Fault { node: checker.root, culprit: checker.root, demand });
            }
        }
        Ok(checker)
    }

    /// `Γ ⊢` (Figure 10.7): each type has the kind `⋆` in the context before it.
    fn declare(&mut self, context: &[(Name, Term)], work: &mut Budget) -> Result<(), Stop> {
        let what = "the type of a variable";
        for (index, (name, classifier)) in context.iter().enumerate() {
            work.spend(RULE + u64::from(classifier.size()))?;
            let kinding = (!is_type_name(name)).then(|| self.proper(classifier, what, work)).transpose()?;
            let was_base_type = is_type_name(name) && self.taken.contains(name);
            self.taken.extend(classifier.free_variables().chain([name]).cloned());
            let entry = self.contexts.extend(self.outermost, name.clone(), classifier.clone());
            self.free.insert(name.clone(), entry);
            self.outermost = Some(entry);
            // The entries that took this name for a base type are wrong if it is an operator.
            if was_base_type && *classifier != star() {
                for (_, earlier) in context[..index].iter().filter(|(other, _)| !is_type_name(other)) {
                    self.proper(earlier, what, work)?;
                }
            }
            self.kindings.push(kinding);
        }
        Ok(())
    }

    fn whole(
        &mut self,
        (subject, is_type): (&Term, bool),
        goal: Option<&Term>,
        work: &mut Budget,
    ) -> Result<Term, Stop> {
        self.root = self.derive(subject, is_type, work)?;
        if let Some(goal) = goal {
            if !is_type {
                self.proper(goal, "a goal", work)?;
            }
            self.root = self.coerce(self.root, goal, Demand::Goal, work)?;
        }
        let found = goal.cloned().unwrap_or_else(|| self.found(self.root));
        if self.system != TypeSystem::Conversion {
            return Ok(found);
        }
        let result = normal(&found, work)?;
        if goal.is_none() {
            self.root = self.converted(self.root, &result);
        }
        Ok(result)
    }

    fn proper(&mut self, of: &Term, what: &'static str, work: &mut Budget) -> Result<usize, Stop> {
        let kinding = self.derive(of, true, work)?;
        self.expect_star(kinding, what).map(|()| kinding)
    }

    fn expect_star(&self, kinding: usize, what: &'static str) -> Result<(), Stop> {
        if self.found(kinding) == star() {
            Ok(())
        } else {
            Err(Stop::Fault(Some(kinding), Demand::Proper(what)))
        }
    }

    /// Builds the derivation of a subject in the current context, and gives its root.
    fn derive(&mut self, subject: &Term, is_type: bool, work: &mut Budget) -> Result<usize, Stop> {
        let mut unfinished = vec![self.start(subject.clone(), is_type)];
        let mut stop = None;
        while let Some(mut node) = unfinished.pop() {
            work.spend(RULE)?;
            match stop.is_none().then(|| self.advance(&mut node, work)) {
                Some(Ok(rules::Next::Premise(subject, is_type))) => {
                    unfinished.extend([node, self.start(subject, is_type)]);
                    continue;
                }
                Some(Ok(rules::Next::Conclude(classifier))) => node.classifier = Some(classifier.checked()?),
                Some(Err(Stop::Spent(spent))) => return Err(spent.into()),
                Some(Err(Stop::Fault(culprit, demand))) => {
                    let here = self.nodes.len();
                    self.fault =
                        Some(Fault { node: here, culprit: culprit.unwrap_or(here), demand: demand.clone() });
                    stop = Some(Stop::Fault(culprit, demand));
                }
                None => {}
            }
            if self.context() != node.context {
                self.leave();
            }
            unfinished.last_mut().into_iter().for_each(|parent| parent.premises.push(self.nodes.len()));
            self.nodes.push(node);
        }
        stop.map_or(Ok(self.nodes.len() - 1), Err)
    }

    fn start(&self, subject: Term, is_type: bool) -> Node {
        let rule = rules::name(&subject, is_type);
        Node { rule, context: self.context(), subject, is_type, classifier: None, premises: Vec::new() }
    }

    fn found(&self, node: usize) -> Term {
        self.nodes[node].classifier.clone().unwrap_or_else(star)
    }

    fn context(&self) -> Context {
        self.binders.last().copied().or(self.outermost)
    }

    /// Goes under a binder. A type variable that the context already speaks of is renamed first.
    fn enter(&mut self, written: Name, classifier: Term) {
        let mut name = written.clone();
        if is_type_name(&written) {
            let stem = written.trim_end_matches(['\'', '′', '’']);
            let numbered = (self.binders.len()..).map(|number| format!("{stem}{number}"));
            let mut variants = [format!("{stem}'"), format!("{stem}''")].into_iter().chain(numbered);
            while !self.taken.insert(name.clone()) {
                name = variants.next().unwrap_or_default().into();
            }
        }
        self.binders.push(self.contexts.extend(self.context(), name, classifier));
    }

    fn leave(&mut self) {
        self.binders.pop().map(|entry| self.taken.remove(&self.contexts.0[entry].name));
    }
}
