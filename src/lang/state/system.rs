//! The three machines and the two calculi as one reduction system. Whatever a machine keeps, its state is
//! compared and printed as the labelled term that it stands for.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::cesk::Cesk;
use super::delta::{Primitive, basic};
use super::labelled::{Canonical, Convention, Labelled, SKELETON, Spot};
use super::panels;
use super::print::{Look, Notation, colour};
use super::redex::{Site, in_evaluation_contexts};
use super::rule::{Rule, Semantics};
use super::syntax::{Phrase, is_value};
use crate::calculus::{Part, Term};
use crate::engine::{Budget, Halt, Highlights, Moment, Spent, Step, System};
use crate::shape::{Block, Marked, Role, Sort, Table, Writer};
use crate::source::Source;

/// Bytes of a term that is quoted in a sentence.
const QUOTED: usize = 60;

#[derive(Clone)]
pub struct State {
    /// Only the CS machine keeps its garbage here.
    pub term: Labelled,
    canonical: Rc<Canonical>,
    /// The CESK machine, and the position of its control in the term.
    pub cesk: Option<(Rc<Cesk>, u32)>,
}

impl State {
    pub fn new(term: &Labelled, convention: &Convention, work: &mut Budget) -> Result<Self, Spent> {
        let (canonical, term) = term.canonical(convention, work)?;
        Ok(State { term, canonical: Rc::new(canonical), cesk: None })
    }

    fn with_store(term: Labelled, work: &mut Budget) -> Result<Self, Spent> {
        Ok(State { term: term.clone(), ..State::new(&term, &Convention::default(), work)? })
    }

    pub fn of_machine(machine: Cesk, work: &mut Budget) -> Result<Self, Spent> {
        let (term, control) = machine.unload(work)?;
        Ok(State { cesk: Some((Rc::new(machine), control)), ..State::with_store(term, work)? })
    }

    /// The steps of the CESK machine between two numbered rules leave the term as it is, but are no repeat.
    fn identity(&self) -> (&Canonical, u64) {
        (&self.canonical, self.cesk.as_ref().map_or(0, |(machine, _)| machine.since))
    }

    /// The locations of a machine with a store, and how many of them are garbage.
    pub fn locations(&self) -> (usize, usize) {
        let all = self.cesk.as_ref().map_or(self.term.store.len(), |(machine, _)| machine.store.len());
        (all, all - self.term.relevant().len())
    }
}

impl PartialEq for State {
    fn eq(&self, other: &State) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for State {}

impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.identity().hash(hasher);
    }
}

pub struct Running {
    pub notation: Rc<Notation>,
    pub semantics: Semantics,
    pub program: Labelled,
    start: State,
}

impl Running {
    pub fn new(notation: &Rc<Notation>, semantics: Semantics, program: &Labelled) -> Result<Self, Spent> {
        let work = &mut notation.source.work_for(0);
        let start = match semantics {
            Semantics::Cesk => State::of_machine(Cesk::new(program), work),
            Semantics::Cs => State::with_store(program.clone(), work),
            _ => State::new(program, &Convention::default(), work),
        }?;
        Ok(Running { notation: notation.clone(), semantics, program: program.clone(), start })
    }

    /// The same program in another system.
    pub fn under(&self, semantics: Semantics) -> Result<Self, Spent> {
        Running::new(&self.notation, semantics, &self.program)
    }

    pub fn step(&self, site: Site) -> Step<Site> {
        Step::new(site.rule.name(self.semantics), site)
    }

    fn quoted(&self, term: &Term) -> String {
        self.source().print_within(QUOTED, |out| self.notation.write_control(term, None, out)).text
    }

    fn why_stuck(&self, at: Part) -> String {
        let unbound = "is free, so it has no location";
        let Phrase::Apply(function, argument) = Phrase::of(at) else {
            return format!("The assignable variable `{}` {unbound} to read.", self.quoted(at.term));
        };
        let [called, given] = [function, argument].map(|part| self.quoted(part.term));
        match (Phrase::of(function), Primitive::of(function.term).map(Primitive::domain)) {
            (Phrase::Sigma(target, _), _) => {
                format!("The variable `{}` {unbound} to assign.", self.quoted(target.term))
            }
            (_, Some(Some(domain))) => format!("`{called}` takes {domain}, but is given `{given}`."),
            (_, Some(None)) => format!("`{called}` is not a procedure, but is applied to `{given}`."),
            _ => format!("`{called}` is a free variable, so nothing says what it does with `{given}`."),
        }
    }
}

impl System for Running {
    type Term = State;
    type Site = Site;

    const FINAL: &'static str = "value";

    fn source(&self) -> &Source {
        &self.notation.source
    }

    fn start(&self) -> State {
        self.start.clone()
    }

    fn steps(&self, state: &State, work: &mut Budget) -> Result<Vec<Step<Site>>, Spent> {
        if self.semantics.is_machine() {
            return Ok(self.choose(state, 0, work)?.into_iter().collect());
        }
        Ok(state.term.steps(work)?.into_iter().map(|site| self.step(site)).collect())
    }

    fn choose(&self, state: &State, _: usize, work: &mut Budget) -> Result<Option<Step<Site>>, Spent> {
        let site = match &state.cesk {
            Some((machine, control)) => match machine.next(work)?.map(|step| step.rule()) {
                Some(rule) if rule.is_numbered() => state.term.transition().map(|site| Site { rule, ..site }),
                rule => rule.map(|rule| Site { rule, spot: Spot { home: SKELETON, position: *control } }),
            },
            None if self.semantics.is_machine() => state.term.transition(),
            None => state.term.standard_step(),
        };
        Ok(site.map(|site| self.step(site)))
    }

    fn take(&self, state: &State, step: &Step<Site>, work: &mut Budget) -> Result<State, Spent> {
        let Some((machine, control)) = &state.cesk else {
            let term = state.term.after(step.site, work)?;
            return match self.semantics {
                Semantics::Cs => State::with_store(term, work),
                _ => State::new(&term, &Convention::default(), work),
            };
        };
        let mut machine = Cesk::clone(machine);
        work.spend((machine.store.len() + machine.stack.len()) as u64 / 4 + 1)?;
        machine.next(work)?.map(|step| machine.take(step)).transpose()?;
        let control = match step.site.rule {
            Rule::Push => control + 1,
            Rule::Swap => control + state.term.skeleton.focus(*control).term.size(),
            Rule::Lookup => *control,
            _ => return State::of_machine(machine, work),
        };
        Ok(State { cesk: Some((Rc::new(machine), control)), ..state.clone() })
    }

    fn halt(&self, state: &State) -> Halt {
        let root = Part::root(&state.term.skeleton);
        match Phrase::of(root) {
            Phrase::Variable => {
                Halt::Done("The result is a variable that is not assignable, which is a value.".into())
            }
            _ if basic(root.term).is_some() => Halt::Done("The result is a basic constant.".into()),
            _ if is_value(root.term) => Halt::Done("The result is a procedure, which is a value.".into()),
            _ => Halt::Stuck(self.why_stuck(in_evaluation_contexts(root).last().unwrap_or(root))),
        }
    }

    fn print(&self, state: &State, highlights: &Highlights<Self>, out: &mut Writer) {
        let mut marks = Vec::from_iter(highlights.next.map(|step| (step.site.spot, Role::Next)));
        marks.extend(
            highlights.offered.iter().enumerate().map(|(index, step)| (step.site.spot, Role::Redex(index))),
        );
        let written = highlights.came_from.filter(|(_, step)| step.site.rule.writes());
        let written = written.and_then(|(before, step)| before.term.label_at(step.site));
        marks.extend(written.map(|home| (Spot { home, position: 0 }, Role::Copy)));
        let reveals = highlights.next.is_some_and(|next| highlights.offered.contains(next));
        self.notation.write(&state.term, Look { folded: highlights.folded, reveals, marks }, out);
    }

    fn value(&self, state: &State) -> Option<String> {
        basic(&state.term.skeleton)
    }

    fn is_silent(&self, step: &Step<Site>) -> bool {
        self.semantics == Semantics::Cesk && !step.site.rule.is_numbered()
    }

    fn sort(&self, step: &Step<Site>) -> Option<Sort> {
        (self.semantics == Semantics::Calculus).then(|| step.site.rule.sort())
    }

    fn detail(&self, state: &State, step: &Step<Site>) -> Option<Marked> {
        let label = state.term.label_at(step.site)?;
        let deed = match step.site.rule {
            Rule::Allocate | Rule::BetaSigma => "new ",
            rule if rule.writes() => "assign ",
            _ => "read ",
        };
        Some(self.source().print(|out| {
            out.push_as(Role::Name, deed);
            out.push_as(colour(label), &self.notation.label(label));
        }))
    }

    fn explain(&self, state: &State, step: &Step<Site>) -> String {
        let label = state.term.label_at(step.site).map(|label| self.notation.label(label));
        let sentence = step.site.rule.explanation(self.semantics, &label.unwrap_or_default());
        match step.site.spot.home {
            SKELETON => sentence,
            home => format!(
                "{sentence} Every copy of the value labelled `{}` changes.",
                self.notation.label(home)
            ),
        }
    }

    fn principle(&self) -> Option<&'static str> {
        Some(match self.semantics {
            Semantics::Calculus => {
                "The standard step is the computation at the root, or else the one reduction in an evaluation context."
            }
            _ => "A function is evaluated before its argument, and nothing is evaluated under `λ` or `σ`.",
        })
    }

    fn stage(&self, state: &State, _: &[Step<Site>]) -> Vec<Block> {
        panels::stage(self, state)
    }

    fn history(&self, first: usize, run: &[Moment<Self>]) -> Option<Table> {
        let numbered = |at: usize| run[at].0.cesk.as_ref().map_or(first + at, |(it, _)| it.numbered as usize);
        let last = numbered(run.len().checked_sub(1)?);
        self.semantics.is_machine().then(|| panels::lock_step(self, numbered(0), last))
    }
}
