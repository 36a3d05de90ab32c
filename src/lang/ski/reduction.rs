//! Combinator reduction as a system for the engine. The redexes and strategies are those that the calculi
//! share; this adds how a step is shown.

use super::combinators::to_lambda;
use super::program::Program;
use crate::answer::{Record, Status};
use crate::calculus::{Code, Form, Part, Redex, State, Style, Term};
use crate::engine::{Budget, Halt, Highlights, Spent, Step, System};
use crate::limits;
use crate::shape::{Block, Role, Writer};
use crate::source::Source;

impl System for Program {
    type Term = State;
    type Site = Redex;

    fn source(&self) -> &Source {
        &self.calculus.source
    }

    fn start(&self) -> State {
        self.calculus.start()
    }

    fn steps(&self, state: &State, work: &mut Budget) -> Result<Vec<Step<Redex>>, Spent> {
        self.calculus.steps(state, work)
    }

    fn take(&self, state: &State, step: &Step<Redex>, work: &mut Budget) -> Result<State, Spent> {
        self.calculus.take(state, step, work)
    }

    fn choose(&self, state: &State, taken: usize, work: &mut Budget) -> Result<Option<Step<Redex>>, Spent> {
        self.calculus.choose(state, taken, work)
    }

    fn halt(&self, state: &State) -> Halt {
        self.calculus.halt(state)
    }

    fn print(&self, state: &State, highlights: &Highlights<Self>, out: &mut Writer) {
        let mut style = Style { folded: highlights.folded, ..Style::default() };
        style.marks.extend(highlights.next.map(|next| (next.site.position, Role::Next)));
        let offered = highlights.offered.iter().enumerate();
        style.marks.extend(offered.map(|(index, step)| (step.site.position, Role::Redex(index))));
        // One set of colours at a time: the current term has those of the step ahead.
        match (highlights.next.filter(|next| highlights.offered.contains(next)), highlights.came_from) {
            (Some(next), _) => colour_arguments(state.term(), next.site.position, &mut style),
            (_, Some((before, step))) => colour_copies(before.term(), step.site.position, &mut style),
            _ => {}
        }
        self.calculus.write(state.term(), style, out);
    }

    fn term_fields(&self, state: &State, status: Status) -> Record {
        self.calculus.term_fields(state, status)
    }

    fn value(&self, state: &State) -> Option<String> {
        let meaning = to_lambda(state.term(), &mut self.source().budget(limits::WORK)).ok()?;
        self.reader.read(self.source(), &Code::new(&meaning))
    }

    fn symbol(&self, step: &Step<Redex>) -> Option<String> {
        Some(step.rule.into())
    }

    fn explain(&self, _state: &State, step: &Step<Redex>) -> String {
        String::from(match step.rule {
            "S" => {
                "`S` hands its third argument to each of the first two, and applies one result to the other."
            }
            "K" => "`K` keeps its first argument and drops its second.",
            _ => "`I` gives back its argument.",
        })
    }

    fn principle(&self) -> Option<&'static str> {
        self.calculus.principle()
    }

    fn closer_look(&self, state: &State, step: Option<&Step<Redex>>) -> Vec<Block> {
        let mut blocks = if *state.term() == self.calculus.start { self.abstraction() } else { Vec::new() };
        blocks.extend(self.calculus.syntax_tree(state.term(), step.map(|step| step.site)));
        blocks
    }
}

/// Gives each argument of a redex its colour, and unfolds whatever hides its combinator.
fn colour_arguments(term: &Term, position: u32, style: &mut Style) {
    let (head, arguments) = Part::root(term.focus(position).term).spine();
    style.revealed = Some(position + head.position());
    style
        .marks
        .extend(arguments.iter().enumerate().map(|(at, part)| (position + part.position(), Role::Group(at))));
}

/// Gives the same colours to the copies that contracting it makes.
fn colour_copies(before: &Term, position: u32, style: &mut Style) {
    let Some((combinator, arguments)) = before.focus(position).term.as_combinator_redex() else { return };
    let holes: Vec<Term> = (0..combinator.arity.into()).map(Term::bound).collect();
    let mut next = position;
    for (node, _) in (combinator.contract)(&holes).walk() {
        next += match *node.form() {
            Form::Bound(hole) => {
                style.marks.push((next, Role::Group(hole as usize)));
                arguments[hole as usize].size()
            }
            _ => 1,
        };
    }
}
