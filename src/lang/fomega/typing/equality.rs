//! Derivations of `T = T′` (Figure 10.6): both sides are reduced until they meet. Each step is `eq-beta` under
//! congruences, the steps are joined by `eq-trans`, and those of the right side are turned round by `eq-sym`.

use super::PRINTING;
use crate::calculus::{Name, Part, Style, Term};
use crate::engine::{Budget, Spent};
use crate::lang::fomega::print::{Naming, Printer};
use crate::lang::fomega::reduction::type_rules;
use crate::lang::fomega::syntax::{Phrase, binder};
use crate::shape::{Derivation, Inference};
use crate::source::Source;
use crate::types::TYPE_TEXT;

pub struct Equalities<'a> {
    pub source: &'a Source,
    pub printer: &'a Printer,
    pub tree: &'a mut Derivation,
    pub work: &'a mut Budget,
}

/// The types that one reduces through, each with the position of the redex that it leaves by.
type Sequence = Vec<(Term, u32)>;

impl Equalities<'_> {
    /// Adds the derivation that two convertible types are equal, and gives its root.
    pub fn derive(&mut self, [left, right]: [&Term; 2], scope: &[Name]) -> Result<usize, Spent> {
        let (mut forwards, mut backwards) = (self.sequence(left)?, self.sequence(right)?);
        // The steps after the two sequences meet are not needed.
        while let ([.., (one, _), _], [.., (other, _), _]) = (&forwards[..], &backwards[..])
            && one == other
        {
            forwards.pop();
            backwards.pop();
        }
        let middle = &forwards[forwards.len() - 1].0;
        let there = self.chain(&forwards, scope)?;
        let back = self.chain(&backwards, scope)?;
        let back = back.map(|steps| self.add("eq-sym", [middle, right], scope, vec![steps])).transpose()?;
        match (there, back) {
            (Some(there), Some(back)) => self.add("eq-trans", [left, right], scope, vec![there, back]),
            (Some(only), None) | (None, Some(only)) => Ok(only),
            (None, None) => self.add("eq-refl", [left, right], scope, vec![]),
        }
    }

    fn sequence(&mut self, start: &Term) -> Result<Sequence, Spent> {
        let (mut sequence, mut current) = (Vec::new(), start.clone());
        while let Some(redex) = type_rules().choose(&current, self.work)? {
            let next = type_rules().contract(&current, redex.position, self.work)?;
            sequence.push((std::mem::replace(&mut current, next), redex.position));
        }
        sequence.push((current, 0));
        Ok(sequence)
    }

    /// That the first type of a sequence equals its last, if it has any steps.
    fn chain(&mut self, sequence: &Sequence, scope: &[Name]) -> Result<Option<usize>, Spent> {
        let mut chain = None;
        for ((before, position), (after, _)) in sequence.iter().zip(&sequence[1..]) {
            let step = self.step([&as_printed(before, scope), after], *position, scope)?;
            chain = Some(match chain {
                Some(earlier) => self.add("eq-trans", [&sequence[0].0, after], scope, vec![earlier, step])?,
                None => step,
            });
        }
        Ok(chain)
    }

    /// `eq-beta` at the redex, and a congruence for each level above it.
    fn step(&mut self, whole: [&Term; 2], position: u32, scope: &[Name]) -> Result<usize, Spent> {
        let (mut sides, mut scope, mut above) = (whole.map(Part::root), scope.to_vec(), Vec::new());
        while sides[0].position() < position {
            let [before, after] = sides.map(congruences);
            let Some(index) = before.iter().rposition(|(_, part)| part.position() <= position) else { break };
            above.push((before[index].0, sides, scope.len()));
            match Phrase::at(sides[0]) {
                Phrase::Forall(operator) => scope.push(binder(operator.term)),
                Phrase::Operator(..) => scope.push(binder(sides[0].term)),
                _ => {}
            }
            sides = [before[index].1, after[index].1];
        }
        let mut inference = self.add("eq-beta", sides.map(|side| side.term), &scope, vec![])?;
        for (rule, sides, depth) in above.into_iter().rev() {
            inference = self.add(rule, sides.map(|side| side.term), &scope[..depth], vec![inference])?;
        }
        Ok(inference)
    }

    fn add(
        &mut self,
        rule: &'static str,
        sides: [&Term; 2],
        scope: &[Name],
        premises: Vec<usize>,
    ) -> Result<usize, Spent> {
        self.work.spend(PRINTING * (u64::from(sides[0].size()) + u64::from(sides[1].size())))?;
        let [shown, whole] = [true, false].map(|folded| {
            self.source.print_within(TYPE_TEXT, |out| {
                let style = || Style { folded, scope, ..Style::default() };
                self.printer.write_naming(Naming::AsWritten, sides[0], style(), out);
                out.push(" = ");
                self.printer.write_naming(Naming::AsWritten, sides[1], style(), out);
            })
        });
        let unabbreviated =
            Some(whole).filter(|whole| !whole.cut).ok_or(Spent::Size("the derivation"))?.text.into();
        self.tree.add(Inference { unabbreviated, minor: true, ..Inference::new(rule, shown, premises) })
    }
}

/// A type with its binders named so that none hides a variable of the scope that it needs.
fn as_printed(of: &Term, scope: &[Name]) -> Term {
    let closed = scope.iter().rev().fold(of.clone(), |body, name| Term::lam(name.clone(), None, body));
    closed.as_printed().focus(scope.len() as u32).term.clone()
}

/// The parts of a type in which a step can happen, each with the rule that carries the step out of it.
fn congruences(part: Part<'_>) -> Vec<(&'static str, Part<'_>)> {
    match Phrase::at(part) {
        Phrase::Apply(operator, argument) => vec![("eq-app1", operator), ("eq-app2", argument)],
        Phrase::Arrow(domain, range) => vec![("eq-arrow1", domain), ("eq-arrow2", range)],
        Phrase::Operator(_, body) => vec![("eq-lam", body)],
        Phrase::Forall(operator) => {
            congruences(operator).into_iter().map(|(_, body)| ("eq-forall", body)).collect()
        }
        _ => Vec::new(),
    }
}
