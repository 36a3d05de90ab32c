//! What a language gives the engine: its terms, their named steps, and how to show them.

use std::hash::Hash;

use super::{Budget, Explored, Moment, Spent};
use crate::answer::{Record, Status};
use crate::language::Verb;
use crate::shape::{Block, Marked, Sort, Table, Writer};
use crate::source::Source;

/// One way in which a term can step.
#[derive(Clone, PartialEq)]
pub struct Step<Site> {
    pub rule: &'static str,
    /// The action, in a labelled transition system.
    pub label: Option<String>,
    /// Whatever the language needs to take the step, and to point at it.
    pub site: Site,
}

impl<Site> Step<Site> {
    pub fn new(rule: &'static str, site: Site) -> Self {
        Step { rule, label: None, site }
    }

    /// What an edge of the graph is called.
    pub fn name(&self) -> &str {
        self.label.as_deref().unwrap_or(self.rule)
    }
}

/// Why a term takes no step, with a sentence that says so.
#[derive(Clone)]
pub enum Halt {
    Done(String),
    Stuck(String),
    /// It has come to what stands for a run that never ends, such as Ω.
    Diverges(String),
}

/// What to mark while printing a term. The default marks nothing, and gives text that parses again.
pub struct Highlights<'a, S: System + ?Sized> {
    /// Show definitions by name, where nothing else needs their inside.
    pub folded: bool,
    /// Mark the i-th of these `Role::Redex(i)`, and its parts.
    pub offered: &'a [Step<S::Site>],
    /// Mark this `Role::Next`. If it is among `offered`, show its inside too.
    pub next: Option<&'a Step<S::Site>>,
    /// The term before, and the step from it: mark what changed.
    pub came_from: Option<(&'a S::Term, &'a Step<S::Site>)>,
}

impl<S: System + ?Sized> Default for Highlights<'_, S> {
    fn default() -> Self {
        Highlights { folded: false, offered: &[], next: None, came_from: None }
    }
}

/// A reduction system, with the program to start from. Every method is a pure function of its arguments:
/// the engine keeps few terms, and replays steps to get the others back.
pub trait System {
    /// Equal up to bound names. Cloning and hashing should be cheap.
    type Term: Clone + Eq + Hash;
    type Site: Clone + PartialEq;

    /// The default of `fuel` for `trace`.
    const FUEL: u64 = 10_000;
    /// The caption of a node that is done.
    const FINAL: &'static str = "normal form";
    /// Whether this is a labelled transition system, where two successors need not be a matter of chance.
    const LABELLED: bool = false;

    fn source(&self) -> &Source;

    fn start(&self) -> Self::Term;

    /// Every step that the term can take, leftmost-outermost first.
    fn steps(&self, term: &Self::Term, work: &mut Budget) -> Result<Vec<Step<Self::Site>>, Spent>;

    fn take(
        &self,
        term: &Self::Term,
        step: &Step<Self::Site>,
        work: &mut Budget,
    ) -> Result<Self::Term, Spent>;

    /// Why the strategy stops at this term.
    fn halt(&self, term: &Self::Term) -> Halt;

    fn print(&self, term: &Self::Term, highlights: &Highlights<Self>, out: &mut Writer);

    // How runs and graphs go.

    /// The step that the strategy takes, after `taken` others.
    fn choose(
        &self,
        term: &Self::Term,
        _taken: usize,
        work: &mut Budget,
    ) -> Result<Option<Step<Self::Site>>, Spent> {
        Ok(self.steps(term, work)?.into_iter().next())
    }

    /// Takes a step within a run, where the strategy may do more than `take`, such as sharing.
    fn follow(
        &self,
        term: &Self::Term,
        step: &Step<Self::Site>,
        work: &mut Budget,
    ) -> Result<Self::Term, Spent> {
        self.take(term, step, work)
    }

    /// What a run calls the rule of a step, where a strategy has its own name for it.
    fn rule_in_run(&self, _term: &Self::Term, step: &Step<Self::Site>) -> &'static str {
        step.rule
    }

    /// Whether a run that comes back to a term must go round for ever.
    fn repeats_diverge(&self) -> bool {
        true
    }

    /// False where `steps` has left some out.
    fn lists_every_step(&self, _term: &Self::Term) -> bool {
        true
    }

    /// Where `explore` starts.
    fn roots(&self) -> Vec<Self::Term> {
        vec![self.start()]
    }

    /// Where a term stands in lists of nodes. Terms of one rank keep the order in which they were found.
    fn rank(&self, _term: &Self::Term) -> usize {
        0
    }

    // Further fields of results.

    /// Fields about the term that a verb stopped at, such as `value` and `state`.
    fn term_fields(&self, _term: &Self::Term, _status: Status) -> Record {
        Record::new()
    }

    /// Fields of one entry in the `steps` of `step` or `trace`.
    fn step_fields(
        &self,
        _verb: Verb,
        _term: &Self::Term,
        _step: &Step<Self::Site>,
        _next: &Self::Term,
    ) -> Record {
        Record::new()
    }

    // What people are shown.

    /// The reading of a term that is done: `6`, `x=1, y=2`.
    fn value(&self, _term: &Self::Term) -> Option<String> {
        None
    }

    /// What is written under a step's arrow, and on its edge in place of its name.
    fn symbol(&self, step: &Step<Self::Site>) -> Option<String> {
        step.label.clone()
    }

    /// Whether an observer would miss the step.
    fn is_silent(&self, _step: &Step<Self::Site>) -> bool {
        false
    }

    /// The kind of a step, where they differ in kind: functional or imperative.
    fn sort(&self, _step: &Step<Self::Site>) -> Option<Sort> {
        None
    }

    /// What a step does, in a few symbols: `[two/m]`.
    fn detail(&self, _term: &Self::Term, _step: &Step<Self::Site>) -> Option<Marked> {
        None
    }

    /// What a step does, in a sentence.
    fn explain(&self, term: &Self::Term, step: &Step<Self::Site>) -> String;

    /// How the strategy picks its step, in a sentence.
    fn principle(&self) -> Option<&'static str> {
        None
    }

    /// Shown beside a term, such as its type.
    fn aside(&self, _term: &Self::Term) -> Option<Marked> {
        None
    }

    /// Shown after a term in a graph, where it takes more than the term to tell nodes apart: a state.
    fn node_aside(&self, _term: &Self::Term) -> Option<Marked> {
        None
    }

    /// Always shown under the current term: its threads side by side, or its place in a picture.
    fn stage(&self, _term: &Self::Term, _offered: &[Step<Self::Site>]) -> Vec<Block> {
        Vec::new()
    }

    /// A closer look at the current term and step: its derivation, its context.
    fn closer_look(&self, _term: &Self::Term, _step: Option<&Step<Self::Site>>) -> Vec<Block> {
        Vec::new()
    }

    /// A table of part of a run, which begins after `first` steps.
    fn history(&self, _first: usize, _run: &[Moment<Self>]) -> Option<Table> {
        None
    }

    /// A reduction graph, in a line.
    fn summary(&self, graph: &Explored<Self>) -> String
    where
        Self: Sized,
    {
        graph.summary()
    }
}

/// Prints at most `bytes` of a term.
pub fn show<S: System>(system: &S, term: &S::Term, highlights: &Highlights<S>, bytes: usize) -> Marked {
    system.source().print_within(bytes, |out| system.print(term, highlights, out))
}

/// Prints a term with its definitions folded, for people.
pub fn show_folded<S: System>(system: &S, term: &S::Term, bytes: usize) -> Marked {
    show(system, term, &Highlights { folded: true, ..Highlights::default() }, bytes)
}
