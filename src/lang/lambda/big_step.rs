//! Big-step evaluation by value, `t ⇓ v`. The goals that wait for their premises are kept on a stack,
//! where a goal that recurs inside its own derivation shows that there is none.

use rustc_hash::FxHashSet;

use super::program::Program;
use crate::answer::Answer;
use crate::calculus::{Form, Rules, State, Strategy, Style, Term};
use crate::engine::{End, Halt, Spent, System, ended};
use crate::limits;
use crate::shape::{Block, Derivation, Inference, Role};

/// A goal with as many of its premises as are proved, and its value once it has one.
struct Goal {
    term: Term,
    /// Indices of finished goals.
    premises: Vec<usize>,
    value: Option<Term>,
}

enum Next {
    Prove(Term),
    Conclude(Term),
}

struct Search<'a> {
    program: &'a Program,
    /// Premises come before their conclusions.
    finished: Vec<Goal>,
    waiting: Vec<Goal>,
}

pub fn derive(program: &mut Program) -> Answer {
    program.rules = Rules { strategy: Strategy::ByValue, eta: false, ..program.rules };
    let mut search = Search { program, finished: Vec::new(), waiting: Vec::new() };
    let end = search.run().unwrap_or_else(End::Spent);
    let answer = ended(search.program, &State::at_rest(search.current_term()), &end);
    if let End::Spent(_) = end {
        return answer.with("derivation", None::<()>);
    }
    match search.derivation(&end) {
        Ok(derivation) => answer.with("derivation", derivation.nested()).show(Block::Derivation(derivation)),
        Err(spent) => answer
            .with("derivation", None::<()>)
            .show(Block::note(format!("There is no tree, because {spent}."))),
    }
}

impl Search<'_> {
    fn run(&mut self) -> Result<End, Spent> {
        let mut fuel = self.program.source.fuel(Program::FUEL);
        let mut work = self.program.source.budget(limits::WORK);
        let mut open = FxHashSet::from_iter([self.program.start.clone()]);
        self.waiting.push(Goal::new(self.program.start.clone()));
        while let Some(goal) = self.waiting.last() {
            work.spend(4)?;
            let values = self.values(goal);
            let next = match (goal.term.form(), &values[..]) {
                // lam, var: v ⇓ v
                _ if self.program.rules.is_value(&goal.term) => Next::Conclude(goal.term.clone()),
                // app: t₁ ⇓ λx. t, then t₂ ⇓ v₂, then [v₂/x]t ⇓ v
                (Form::App(function, _), []) => Next::Prove(function.clone()),
                (Form::App(_, argument), [_]) => Next::Prove(argument.clone()),
                (Form::App(..), [function, argument]) if function.is_lambda() => {
                    fuel = fuel.checked_sub(1).ok_or(Spent::Fuel)?;
                    Next::Prove(Term::app(function.clone(), argument.clone()).contractum(&mut work)?)
                }
                (Form::App(..), [_, _, value]) => Next::Conclude(value.clone()),
                _ => return Ok(End::Halted(self.program.halted(false))),
            };
            match next {
                Next::Conclude(value) => {
                    open.remove(&goal.term);
                    self.finish(Some(value));
                }
                Next::Prove(premise) => {
                    self.waiting.push(Goal::new(premise.clone()));
                    if !open.insert(premise) {
                        return Ok(End::Repeats(None));
                    }
                }
            }
        }
        Ok(End::Halted(Halt::Done("The term evaluates to a value.".into())))
    }

    fn values(&self, goal: &Goal) -> Vec<Term> {
        goal.premises.iter().filter_map(|&premise| self.finished[premise].value.clone()).collect()
    }

    /// Makes the innermost goal a premise of the one that waits for it.
    fn finish(&mut self, value: Option<Term>) {
        self.finished.extend(self.waiting.pop().map(|goal| Goal { value, ..goal }));
        if let Some(outer) = self.waiting.last_mut() {
            outer.premises.push(self.finished.len() - 1);
        }
    }

    /// The term that call-by-value has reached at this point of the search.
    fn current_term(&self) -> Term {
        let reached = self.waiting.iter().rev().fold(None, |inner: Option<Term>, goal| {
            Some(match (goal.term.form(), &self.values(goal)[..], inner) {
                (Form::App(_, argument), [], Some(inner)) => Term::app(inner, argument.clone()),
                (_, [function], Some(inner)) => Term::app(function.clone(), inner),
                (_, _, Some(inner)) => inner,
                (_, [function, argument], None) => Term::app(function.clone(), argument.clone()),
                (_, _, None) => goal.term.clone(),
            })
        });
        let last_value = || self.finished.last()?.value.clone();
        reached
            .or_else(last_value)
            .and_then(|term| term.checked().ok())
            .unwrap_or_else(|| self.program.start.clone())
    }

    /// The derivation, or as much of it as there is, with the goal that fails.
    fn derivation(&mut self, end: &End) -> Result<Derivation, Spent> {
        let failing = (!self.waiting.is_empty()).then_some(self.finished.len());
        while !self.waiting.is_empty() {
            self.finish(None);
        }
        let mut derivation = Derivation::new("big-step");
        for (index, goal) in self.finished.iter().enumerate() {
            let (rule, note) = match goal.term.form() {
                Form::Lam(..) => ("lam", "A lambda is a value already."),
                Form::App(..) => {
                    ("app", "Evaluate the function, then the argument, then the body with it put in.")
                }
                _ => ("var", "A variable counts as a value."),
            };
            let failed = failing == Some(index);
            let note = match end {
                End::Repeats(_) if failed => "This goal is needed for its own derivation.".to_owned(),
                _ if failed => end.sentence(),
                _ => note.to_owned(),
            };
            let conclusion = |folded| {
                self.program.source.print_within(limits::OUTPUT, |out| {
                    self.program.write(&goal.term, Style { folded, ..Style::default() }, out);
                    out.symbol(" ⇓ ", " ==> ");
                    match &goal.value {
                        Some(value) => self.program.write(value, Style { folded, ..Style::default() }, out),
                        None => out.push_as(Role::Dim, "?"),
                    }
                })
            };
            derivation.add(Inference {
                note: Some(note),
                failed,
                unabbreviated: Some(conclusion(false).text),
                ..Inference::new(rule, conclusion(true), goal.premises.clone())
            })?;
        }
        Ok(derivation)
    }
}

impl Goal {
    fn new(term: Term) -> Goal {
        Goal { term, premises: Vec::new(), value: None }
    }
}
