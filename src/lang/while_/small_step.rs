//! `c, σ ⇝ c′, σ′` and `c, σ ⇝ σ′` (Stump, Figure 4.2). This stepper is the specification of every run.

use std::rc::Rc;

use dashu_int::IBig;

use super::print::{Abbreviations, Inline};
use super::syntax::{Command, Kind, Program};
use crate::answer::{Record, Status};
use crate::engine::{Budget, Halt, Highlights, Spent, Step, System};
use crate::formula::{Definitions, Evaluator, Expr, Name, State, Undefined, print_integer};
use crate::imperative::{self, Commands, STEPS_TO, SmallSteps, Tree, blocking_variable, quoted};
use crate::language::Verb;
use crate::prover::evaluator;
use crate::shape::{Block, Marked, Role, Table, Writer};
use crate::source::{Result, Source};

pub type Configuration = imperative::Configuration<Command>;

/// Bytes in the few symbols that say what a step does.
const DETAIL: usize = 200;

/// What the active command does.
#[derive(Clone, PartialEq)]
pub enum Axiom {
    Skip,
    Assign(Name, IBig),
    /// The guard and its truth, and the command that comes of it.
    If(Expr, bool, Command),
    While(Expr, Option<Command>),
}

impl Axiom {
    /// The axiom for a command that is not a sequence.
    pub fn of(
        evaluator: Evaluator,
        active: &Command,
        state: &State,
        work: &mut Budget,
    ) -> std::result::Result<Self, Undefined> {
        Ok(match active.kind() {
            Kind::Assign(name, term) => Axiom::Assign(name.clone(), evaluator.integer(term, state, work)?),
            Kind::If(guard, yes, no) => {
                let holds = evaluator.truth(guard, state, work)?;
                Axiom::If(guard.clone(), holds, if holds { yes } else { no }.clone())
            }
            Kind::While(head, body) => {
                let holds = evaluator.truth(&head.guard, state, work)?;
                Axiom::While(head.guard.clone(), holds.then(|| body.then(active)))
            }
            Kind::Skip | Kind::Assert(_) | Kind::Sequence(..) => Axiom::Skip,
        })
    }

    pub fn rule(&self) -> &'static str {
        match self {
            Axiom::Skip => "skip",
            Axiom::Assign(..) => "assign",
            Axiom::If(_, true, _) => "if-true",
            Axiom::If(_, false, _) => "if-false",
            Axiom::While(_, Some(_)) => "while-true",
            Axiom::While(_, None) => "while-false",
        }
    }

    /// What is left of the active command.
    pub fn residue(&self) -> Option<Command> {
        match self {
            Axiom::Skip | Axiom::Assign(..) => None,
            Axiom::If(_, _, branch) => Some(branch.clone()),
            Axiom::While(_, unfolded) => unfolded.clone(),
        }
    }

    pub fn update(&self, state: &mut Rc<State>) {
        if let Axiom::Assign(name, value) = self {
            Rc::make_mut(state).set(name.clone(), value.clone());
        }
    }

    /// The test of the guard, which is a side condition.
    pub fn side(&self, source: &Source) -> Option<Marked> {
        let (guard, holds) = match self {
            Axiom::If(guard, holds, _) => (guard, *holds),
            Axiom::While(guard, unfolded) => (guard, unfolded.is_some()),
            Axiom::Skip | Axiom::Assign(..) => return None,
        };
        Some(source.print_within(DETAIL, |out| {
            guard.print(out);
            out.push_as(Role::Name, if holds { " is true" } else { " is false" });
        }))
    }
}

/// A command, then the first part of each sequence in turn. The last is the active command.
fn spine(command: &Command) -> impl Iterator<Item = &Command> {
    std::iter::successors(Some(command), |outer| match outer.kind() {
        Kind::Sequence(first, _) => Some(first),
        _ => None,
    })
}

pub fn active(command: &Command) -> &Command {
    spine(command).last().unwrap_or(command)
}

/// The rule by which each command on the spine steps, and what is left of it, from the active one outwards.
fn congruence<'a>(command: &'a Command, axiom: &Axiom) -> Vec<(&'static str, &'a Command, Option<Command>)> {
    let mut levels: Vec<(_, _, Option<Command>)> = Vec::new();
    for outer in spine(command).collect::<Vec<_>>().into_iter().rev() {
        levels.push(match (outer.kind(), levels.last()) {
            (Kind::Sequence(_, second), Some((_, _, None))) => ("seq-done", outer, Some(second.clone())),
            (Kind::Sequence(_, second), Some((_, _, Some(first)))) => {
                ("seq-step", outer, Some(first.then(second)))
            }
            _ => (axiom.rule(), outer, axiom.residue()),
        });
    }
    levels
}

/// Takes the step that an axiom gives.
pub fn advance(configuration: &mut Configuration, axiom: &Axiom) {
    let outermost = configuration.command.as_ref().and_then(|command| congruence(command, axiom).pop());
    configuration.command = outermost.and_then(|(_, _, residue)| residue);
    axiom.update(&mut configuration.state);
}

/// A program that is ready to run.
pub struct Runner {
    pub source: Source,
    pub definitions: Definitions,
    pub start: Configuration,
    abbreviations: Abbreviations,
}

impl Runner {
    pub fn new(source: &Source, program: &Program) -> Result<Self> {
        let state = Rc::new(program.state.clone().with_option(source)?);
        let erased = program.erased();
        let abbreviations = Abbreviations::new(source, &erased);
        let start = Configuration { command: program.command.is_some().then_some(erased), state };
        Ok(Runner { source: source.clone(), definitions: program.definitions.clone(), start, abbreviations })
    }

    fn step_tree(
        &self,
        from: &Configuration,
        step: &Step<Axiom>,
        to: &Configuration,
    ) -> Option<Tree<'_, Self>> {
        Tree::build(&self.source, self, "small-step", |tree| self.derive_step(tree, from, step, to)).ok()
    }
}

type Spending<T> = std::result::Result<T, Spent>;

impl System for Runner {
    type Term = Configuration;
    type Site = Axiom;

    const FINAL: &'static str = "final state";

    fn source(&self) -> &Source {
        &self.source
    }

    fn start(&self) -> Configuration {
        self.start.clone()
    }

    fn steps(&self, term: &Configuration, work: &mut Budget) -> Spending<Vec<Step<Axiom>>> {
        let Some(command) = &term.command else { return Ok(Vec::new()) };
        match Axiom::of(evaluator(&self.definitions), active(command), &term.state, work) {
            Ok(axiom) => Ok(vec![Step::new(axiom.rule(), axiom)]),
            Err(undefined) => blocking_variable(undefined).map(|_| Vec::new()),
        }
    }

    fn take(&self, term: &Configuration, step: &Step<Axiom>, work: &mut Budget) -> Spending<Configuration> {
        work.spend((term.command.iter().flat_map(spine).count() * 4 + term.state.weight() / 2) as u64)?;
        let mut next = term.clone();
        advance(&mut next, &step.site);
        Ok(next)
    }

    fn halt(&self, term: &Configuration) -> Halt {
        let read = term.command.as_ref().and_then(|command| active(command).expressions().next());
        let missing = read.and_then(|expr| term.state.first_missing(expr));
        missing.map_or_else(imperative::finished, |name| imperative::unbound(&name))
    }

    fn print(&self, term: &Configuration, highlights: &Highlights<Self>, out: &mut Writer) {
        let marks = [highlights.next.map(|_| Role::Next), highlights.offered.first().map(|_| Role::Redex(0))];
        let active: Vec<Role> = marks.into_iter().flatten().collect();
        let before = highlights.came_from.map(|(before, _)| &*before.state);
        term.print(out, before, |out, command| Inline { active: &active, named: &[] }.print(out, command));
    }

    fn term_fields(&self, term: &Configuration, status: Status) -> Record {
        term.fields(status)
    }

    fn step_fields(&self, _: Verb, term: &Configuration, step: &Step<Axiom>, next: &Configuration) -> Record {
        let derivation = self.step_tree(term, step, next).map(|tree| tree.finish().nested());
        Record::new().with("state", &*next.state).with("derivation", derivation)
    }

    fn value(&self, term: &Configuration) -> Option<String> {
        Some(term.state.to_string())
    }

    fn detail(&self, _: &Configuration, step: &Step<Axiom>) -> Option<Marked> {
        let Axiom::Assign(name, value) = &step.site else { return step.site.side(&self.source) };
        Some(self.source.print_within(DETAIL, |out| {
            out.push(name);
            out.symbol(" ↦ ", " |-> ");
            print_integer(out, value);
        }))
    }

    fn explain(&self, _: &Configuration, step: &Step<Axiom>) -> String {
        let quote = |expr: &Expr| quoted(&self.source, expr);
        match &step.site {
            Axiom::Skip => "`skip` finishes, and changes nothing.".into(),
            Axiom::Assign(name, value) => {
                format!("`{name}` gets the value {}.", quote(&Expr::integer(value.clone())))
            }
            Axiom::If(guard, true, _) => format!("{} is true, so the first branch is taken.", quote(guard)),
            Axiom::If(guard, false, _) => {
                format!("{} is false, so the second branch is taken.", quote(guard))
            }
            Axiom::While(guard, Some(_)) => {
                format!("{} is true, so the body runs, and then the loop again.", quote(guard))
            }
            Axiom::While(guard, None) => format!("{} is false, so the loop ends.", quote(guard)),
        }
    }

    fn closer_look(&self, term: &Configuration, step: Option<&Step<Axiom>>) -> Vec<Block> {
        let tree = step.and_then(|step| {
            let mut next = term.clone();
            advance(&mut next, &step.site);
            self.step_tree(term, step, &next)
        });
        tree.map(|tree| Block::Derivation(tree.finish())).into_iter().collect()
    }

    fn history(&self, first: usize, terms: &[Configuration]) -> Option<Table> {
        imperative::history(&self.source, first, terms)
    }
}

impl Commands for Runner {
    type Command = Command;

    fn print_command(&self, out: &mut Writer, command: &Command, brief: bool) {
        self.abbreviations.print_command(out, command, brief);
    }

    fn legend(&self) -> Vec<Marked> {
        self.abbreviations.legend()
    }
}

impl SmallSteps for Runner {
    fn derive_step(
        &self,
        tree: &mut Tree<Self>,
        from: &Configuration,
        step: &Step<Axiom>,
        to: &Configuration,
    ) -> Spending<usize> {
        let mut premise = None;
        for (rule, command, residue) in
            from.command.iter().flat_map(|command| congruence(command, &step.site))
        {
            let before = Configuration { command: Some(command.clone()), state: from.state.clone() };
            let after = Configuration { command: residue, state: to.state.clone() };
            let mut inference =
                tree.transition(rule, [&before, &after], STEPS_TO, premise.into_iter().collect());
            if premise.is_none() {
                inference.side = step.site.side(&self.source);
                inference.span = command.place().head.map(|span| self.source.locate(span));
            }
            premise = Some(tree.add(inference)?);
        }
        Ok(premise.unwrap_or_default())
    }
}
