//! The rules. Each arm is a rule with some of its premises done: it checks the last of them, and then asks for
//! the next or concludes. A type is always kinded before it is normalised.

use super::{Checker, Demand, Node, Stop, TypeSystem};
use crate::calculus::{Form, Part, Term};
use crate::engine::Budget;
use crate::lang::fomega::reduction::normal;
use crate::lang::fomega::syntax::{
    OPERATOR, Phrase, abstraction, arrow, binder, forall, outside, quantified, star,
};

pub enum Next {
    /// With whether it is a type.
    Premise(Term, bool),
    Conclude(Term),
}

pub fn name(subject: &Term, is_type: bool) -> &'static str {
    match (Phrase::of(subject), is_type) {
        (Phrase::Lambda(..), _) => "t-lam",
        (Phrase::Apply(..), false) => "t-app",
        (Phrase::TypeLambda(..), _) => "t-tlam",
        (Phrase::Instantiate(..), _) => "t-tapp",
        (Phrase::Cast(..), _) => "t-cast",
        (Phrase::Arrow(..), _) => "k-arrow",
        (Phrase::Forall(_), _) => "k-forall",
        (Phrase::Operator(..), _) => "k-lam",
        (Phrase::Apply(..), true) => "k-app",
        (_, true) => "k-var",
        (_, false) => "t-var",
    }
}

impl Checker {
    pub(super) fn advance(&mut self, node: &mut Node, work: &mut Budget) -> Result<Next, Stop> {
        let Node { subject, is_type, premises, .. } = node;
        let is_type = *is_type;
        let alike = |part: Part| Next::Premise(part.term.clone(), is_type);
        let kinding = |part: Part| Next::Premise(part.term.clone(), true);
        Ok(match (Phrase::of(subject), &mut premises[..]) {
            _ if is_type && !self.system.has_kinds() => Next::Conclude(star()),
            // t-lam
            (Phrase::Lambda(Some(annotation), _), []) => Next::Premise(outside(annotation.term, work)?, true),
            (Phrase::Lambda(_, body), &mut [domain]) => {
                self.expect_star(domain, "the type of a variable")?;
                self.enter(binder(subject), self.nodes[domain].subject.clone());
                alike(body)
            }
            (Phrase::Lambda(..), &mut [domain, body]) => {
                Next::Conclude(arrow(self.nodes[domain].subject.clone(), self.found(body).shift(-1, work)?))
            }
            // t-tlam and k-lam
            (Phrase::TypeLambda(kind, body) | Phrase::Operator(kind, body), []) => {
                self.enter(binder(subject), kind.term.clone());
                alike(body)
            }
            (Phrase::TypeLambda(kind, _), &mut [body]) => Next::Conclude(forall(abstraction(
                OPERATOR,
                binder(subject),
                Some(kind.term.clone()),
                self.found(body),
            ))),
            (Phrase::Operator(kind, _), &mut [body]) => {
                Next::Conclude(arrow(kind.term.clone(), self.found(body)))
            }
            // t-app and k-app
            (Phrase::Apply(first, _) | Phrase::Instantiate(first, _) | Phrase::Cast(first, _), []) => {
                alike(first)
            }
            (Phrase::Apply(_, argument), [function]) => {
                self.exposed_arrow(function, work)?;
                alike(argument)
            }
            (Phrase::Apply(..), [function, argument]) => {
                let [domain, range] = self.exposed_arrow(function, work)?;
                *argument = self.coerce(*argument, &domain, Demand::Argument, work)?;
                Next::Conclude(range)
            }
            // t-tapp
            (Phrase::Instantiate(_, instance), [term]) => {
                self.exposed_forall(term, work)?;
                kinding(instance)
            }
            (Phrase::Instantiate(_, instance), [term, kinded]) => {
                let [kind, body] = self.exposed_forall(term, work)?;
                self.coerce(*kinded, &kind, Demand::Argument, work)?;
                Next::Conclude(body.instantiate(instance.term, work)?)
            }
            // t-cast
            (Phrase::Cast(_, target), [_]) => kinding(target),
            (Phrase::Cast(_, target), &mut [term, kinded]) => {
                self.expect_star(kinded, "the target of a cast")?;
                premises.pop();
                if normal(&self.found(term), work)? != normal(target.term, work)? {
                    return Err(Stop::Fault(Some(term), Demand::Cast(target.term.clone())));
                }
                Next::Conclude(target.term.clone())
            }
            // k-arrow
            (Phrase::Arrow(domain, _), []) => alike(domain),
            (Phrase::Arrow(_, range), &mut [domain]) => {
                self.expect_star(domain, "each side of an arrow")?;
                alike(range)
            }
            (Phrase::Arrow(..), &mut [_, range]) => {
                self.expect_star(range, "each side of an arrow")?;
                Next::Conclude(star())
            }
            // k-forall
            (Phrase::Forall(operator), []) => {
                let (kind, body) = quantified(subject).ok_or(Stop::Fault(None, Demand::Known))?;
                self.enter(binder(operator.term), kind.clone());
                Next::Premise(body.clone(), true)
            }
            (Phrase::Forall(_), &mut [body]) => {
                self.expect_star(body, "the body of a `forall`")?;
                Next::Conclude(star())
            }
            // t-var and k-var
            _ => Next::Conclude(self.look_up(subject, is_type, work)?),
        })
    }

    fn look_up(&self, variable: &Term, is_type: bool, work: &mut Budget) -> Result<Term, Stop> {
        let declared = |entry: usize| &self.contexts.0[entry].declared;
        match variable.form() {
            &Form::Bound(index) => {
                let entry = self.binders[self.binders.len() - 1 - index as usize];
                Ok(declared(entry).shift(index as i32 + 1, work)?)
            }
            Form::Free(name) if self.free.contains_key(name) => Ok(declared(self.free[name]).clone()),
            // An undeclared type is a base type.
            Form::Free(_) if is_type => Ok(star()),
            _ => Err(Stop::Fault(None, Demand::Known)),
        }
    }

    /// The domain and range of a premise, which is converted to its normal form if that is needed to see them.
    fn exposed_arrow(&mut self, premise: &mut usize, work: &mut Budget) -> Result<[Term; 2], Stop> {
        self.expose(premise, Demand::Function, work, |found| match Phrase::of(found) {
            Phrase::Arrow(domain, range) => Some([domain.term.clone(), range.term.clone()]),
            _ => None,
        })
    }

    /// The same for the kind and the body of a `∀`.
    fn exposed_forall(&mut self, premise: &mut usize, work: &mut Budget) -> Result<[Term; 2], Stop> {
        self.expose(premise, Demand::Polymorphic, work, |found| {
            quantified(found).map(|(kind, body)| [kind.clone(), body.clone()])
        })
    }

    fn expose(
        &mut self,
        premise: &mut usize,
        demand: Demand,
        work: &mut Budget,
        parts: fn(&Term) -> Option<[Term; 2]>,
    ) -> Result<[Term; 2], Stop> {
        if parts(&self.found(*premise)).is_none() && self.system == TypeSystem::Conversion {
            *premise = self.converted(*premise, &normal(&self.found(*premise), work)?);
        }
        parts(&self.found(*premise)).ok_or(Stop::Fault(Some(*premise), demand))
    }

    /// A premise at the type or kind wanted: literally, or by conversion if the system has it.
    pub(super) fn coerce(
        &mut self,
        premise: usize,
        wanted: &Term,
        demand: fn(Term) -> Demand,
        work: &mut Budget,
    ) -> Result<usize, Stop> {
        let found = self.found(premise);
        work.spend(u64::from(found.size().min(1_000)) / 8)?;
        if found == *wanted
            || (self.system == TypeSystem::Conversion && normal(&found, work)? == normal(wanted, work)?)
        {
            return Ok(self.converted(premise, wanted));
        }
        Err(Stop::Fault(Some(premise), demand(wanted.clone())))
    }

    /// t-conv, unless the premise already has this type.
    pub(super) fn converted(&mut self, premise: usize, wanted: &Term) -> usize {
        let node = &self.nodes[premise];
        if node.classifier.as_ref() == Some(wanted) {
            return premise;
        }
        let (subject, classifier) = (node.subject.clone(), Some(wanted.clone()));
        self.nodes.push(Node { rule: "t-conv", subject, classifier, premises: vec![premise], ..*node });
        self.nodes.len() - 1
    }
}
