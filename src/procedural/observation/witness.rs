//! Turns a difference between two runs into a context, and two whole programs that show it. They are run
//! before they are given out.

use super::probes::{CELLS, cell, contents, operate};
use super::{Experiment, Seen, abstracted};
use crate::answer::{Answer, Record, Status};
use crate::calculus::Term;
use crate::language::View;
use crate::procedural::{EVALUATE_FUEL, Expressions, Ground, Operator, Primitive, numeral};
use crate::shape::{Action, Block, Role};

const HOLE: &str = "[]";

/// Something to put round a ground phrase, so that more of what it does shows.
type Observer<'a> = Box<dyn Fn(Term) -> Term + 'a>;

fn then(first: Term, second: Term) -> Term {
    Primitive::Sequence.on([first, second])
}

/// Integers that tell the result, the termination or a cell of a phrase.
fn integer_observers(ground: Ground) -> Vec<Observer<'static>> {
    let mut observers: Vec<Observer> = Vec::new();
    if ground == Ground::Number {
        observers.push(Box::new(|number| number));
    }
    for index in 0..CELLS.len() {
        let after =
            move |first| Primitive::New.on([first, Term::lam("r".into(), None, contents(cell(index)))]);
        match ground {
            Ground::Command => observers.push(Box::new(move |command| then(command, contents(cell(index))))),
            Ground::Variable => {
                observers.push(Box::new(move |variable| after(contents(variable))));
                observers.extend([1, 0].map(|mark| -> Observer {
                    Box::new(move |variable| {
                        then(Primitive::Assign.on([variable, numeral(mark)]), contents(cell(index)))
                    })
                }));
            }
            _ => observers.push(Box::new(after)),
        }
    }
    observers
}

/// Commands that end only if a phrase does what one side was seen to do.
fn command_observers(ground: Ground, seen: &[Seen; 2]) -> Vec<Observer<'_>> {
    let only_if = |test| Primitive::If.on([test, Primitive::Skip.term(), Primitive::Omega.term()]);
    let is = move |number, value| only_if(operate(Operator::EQUAL, number, value));
    let Some((result, cells)) = seen.iter().flatten().next() else { return Vec::new() };
    let holds = move |index: usize| is(contents(cell(index)), numeral(cells[index].clone()));
    match ground {
        Ground::Number => vec![Box::new(move |number| is(number, numeral(result.clone())))],
        Ground::Truth if result.is_zero() => {
            vec![Box::new(|test| Primitive::If.on([test, Primitive::Omega.term(), Primitive::Skip.term()]))]
        }
        Ground::Truth => vec![Box::new(only_if)],
        Ground::Command => vec![
            Box::new(|command| command),
            Box::new(move |command| then(command, holds(0))),
            Box::new(move |command| then(command, holds(1))),
        ],
        Ground::Variable => vec![Box::new(move |variable| {
            let marked = contents(cell(usize::from(!result.is_zero())));
            then(Primitive::Assign.on([variable, numeral(1)]), is(marked, numeral(1)))
        })],
    }
}

impl Experiment<'_> {
    /// The answer `different`, for probes on which this was seen of the two sides.
    pub(super) fn witness(&mut self, probes: &[Term], seen: &[Seen; 2]) -> Option<Answer> {
        let is_active = self.setting.expressions == Expressions::Active;
        let observers =
            if is_active { integer_observers(self.result) } else { command_observers(self.result, seen) };
        observers.iter().find_map(|observer| {
            let [left, right] = self.sides.clone().map(|side| self.surround(side, probes, observer));
            let programs = [left?, right?];
            let fuel = self.setting.source.fuel(0).max(EVALUATE_FUEL);
            let [left, right] =
                programs.each_ref().map(|program| match self.run(program, &[], fuel).result.ok()? {
                    Some(value) if is_active => Some(format!("gives `{value}`")),
                    Some(_) => Some("ends".into()),
                    None => Some("diverges".to_owned()),
                });
            let outcomes = Some([left?, right?]).filter(|[left, right]| left != right)?;
            let hole = abstracted(&self.names, &Term::free(HOLE.into()), &mut self.work).ok()?;
            let context = self.surround(hole, probes, observer)?;
            self.told(&context, programs, outcomes)
        })
    }

    /// `new a := 0 in new b := 0 in O[M p⃗]`, less any cell that is not used.
    fn surround(&mut self, side: Term, probes: &[Term], observer: &Observer) -> Option<Term> {
        let observed = observer(probes.iter().cloned().fold(side, Term::app));
        CELLS.into_iter().rev().try_fold(observed, |body, name| {
            if body.free_variables().all(|free| **free != *name) {
                return Some(body);
            }
            Some(Primitive::New.on([numeral(0), abstracted(&[name.into()], &body, &mut self.work).ok()?]))
        })
    }

    fn told(&self, context: &Term, programs: [Term; 2], outcomes: [String; 2]) -> Option<Answer> {
        let (setting, source) = (self.setting, &self.setting.source);
        let fuel =
            source.count("fuel").filter(|fuel| *fuel > EVALUATE_FUEL).map(|fuel| format!("#fuel {fuel}\n"));
        let preamble =
            format!("#lang {}\n{}{}", source.language.name, self.directives, fuel.unwrap_or_default());
        let [left, right] =
            programs.each_ref().map(|program| Some(format!("{preamble}{}\n", setting.text(program)?)));
        let snippets = [left?, right?];
        let witness = Record::new()
            .with("context", setting.text(context)?)
            .with("left", &snippets[0])
            .with("right", &snippets[1]);
        let columns = ["first", "second"].into_iter().zip(programs).zip(snippets).zip(&outcomes).map(
            |(((which, program), snippet), outcome)| {
                let blocks = vec![
                    setting.shown("Program", &program, Vec::new()),
                    Block::note(format!("It {outcome}.")),
                    Block::Action(Action::new("Run it", View::Result).source(snippet)),
                ];
                (format!("With the {which}"), blocks)
            },
        );
        let hole = Term::free(HOLE.into());
        let marks =
            context.walk().filter(|(term, _)| **term == hole).map(|(_, place)| (place.position, Role::Next));
        let [left, right] = &outcomes;
        Some(
            Answer::new(Status::Different)
                .with("witness", witness)
                .verdict(format!(
                    "This context tells them apart: with the first it {left}, and with the second it {right}."
                ))
                .show(setting.shown("Context", context, marks.collect()))
                .show(Block::Beside { columns: columns.collect() }),
        )
    }
}
