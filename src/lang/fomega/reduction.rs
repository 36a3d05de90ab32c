//! Reduction of terms (Figure 10.8, with the casts of 10.5.3) and of types (Figure 10.9). This file has the
//! axioms; the contexts and the strategies are those of the untyped calculus.

use super::syntax::{Phrase, cast, has_casts, is_annotation, is_wrapped, outside, quantified};
use crate::calculus::{Extension, Form, Rules, Side, State, Strategy, Term};
use crate::engine::{Budget, Spent};

struct Axioms {
    has_casts: bool,
}

/// The rules for a term that is to be run, or for a type.
pub fn rules(strategy: Strategy, start: &Term) -> Rules {
    let extension = if has_casts(start) { &Axioms { has_casts: true } } else { &Axioms { has_casts: false } };
    Rules { strategy, extension: Some(extension), ..Rules::default() }
}

/// The rules for types: full beta, in normal order.
pub fn type_rules() -> Rules {
    Rules { extension: Some(&Axioms { has_casts: false }), ..Rules::default() }
}

/// The normal form of a type. It is sure to exist only if the type has a kind.
pub fn normal(of: &Term, work: &mut Budget) -> Result<Term, Spent> {
    if of.is_beta_normal() {
        return Ok(of.clone());
    }
    let mut state = State::new(of.clone(), type_rules(), work)?;
    while let Some(redex) = state.next(type_rules(), work)? {
        state = state.contract(redex, type_rules(), work)?;
    }
    Ok(state.term().clone())
}

/// A redex, taken apart.
enum Axiom<'a> {
    /// One of the three beta rules, with the body and what is put into it.
    Beta(&'static str, &'a Term, &'a Term),
    /// `(cast λx:T. t to T₁ → T₂) s`
    CastApp { annotation: Option<&'a Term>, body: &'a Term, target: [Term; 2], argument: &'a Term },
    /// `(cast ΛX:K. t to ∀X:K. T) [T′]`
    CastInst { body: &'a Term, target: Term, instance: &'a Term },
    /// `cast (cast t to T′) to T`
    CastCast { term: &'a Term, target: &'a Term },
}

fn beta(term: &Term) -> Option<(&'static str, &Term, &Term)> {
    let (Phrase::Apply(function, argument) | Phrase::Instantiate(function, argument)) = Phrase::of(term)
    else {
        return None;
    };
    match (Phrase::at(function), Phrase::of(term)) {
        (Phrase::Lambda(_, body), Phrase::Apply(..)) => Some(("beta", body.term, argument.term)),
        (Phrase::TypeLambda(_, body), Phrase::Instantiate(..)) => {
            Some(("beta-type", body.term, argument.term))
        }
        (Phrase::Operator(_, body), _) => Some(("beta-tyop", body.term, argument.term)),
        _ => None,
    }
}

fn axiom<'a>(term: &'a Term, work: &mut Budget) -> Result<Option<Axiom<'a>>, Spent> {
    let phrase = Phrase::of(term);
    let (Phrase::Apply(first, second) | Phrase::Instantiate(first, second) | Phrase::Cast(first, second)) =
        phrase
    else {
        return Ok(None);
    };
    let Phrase::Cast(inner, target) = Phrase::at(first) else {
        return Ok(beta(term).map(|(rule, body, argument)| Axiom::Beta(rule, body, argument)));
    };
    let (target, second) = (target.term, second.term);
    let mut exposed = || match Phrase::of(target) {
        Phrase::Arrow(..) | Phrase::Forall(_) => Ok(target.clone()),
        _ => normal(target, work),
    };
    Ok(match (phrase, Phrase::at(inner)) {
        (Phrase::Cast(..), _) => Some(Axiom::CastCast { term: inner.term, target: second }),
        (Phrase::Apply(..), Phrase::Lambda(annotation, body)) => match Phrase::of(&exposed()?) {
            Phrase::Arrow(domain, range) => Some(Axiom::CastApp {
                annotation: annotation.map(|annotation| annotation.term),
                body: body.term,
                target: [domain.term.clone(), range.term.clone()],
                argument: second,
            }),
            _ => None,
        },
        (Phrase::Instantiate(..), Phrase::TypeLambda(kind, body)) => quantified(&exposed()?)
            .filter(|(other, _)| *other == kind.term)
            .map(|(_, target)| Axiom::CastInst { body: body.term, target: target.clone(), instance: second }),
        _ => None,
    })
}

impl Extension for Axioms {
    fn rule(&self, term: &Term, by_value: bool, work: &mut Budget) -> Result<Option<&'static str>, Spent> {
        work.spend(2)?;
        // By value, an argument, or the inner of two casts, must be finished first.
        if by_value && matches!(term.form(), Form::App(_, last) if !self.is_value(last)) {
            return Ok(None);
        }
        Ok(axiom(term, work)?.map(|axiom| match axiom {
            Axiom::Beta(rule, ..) => rule,
            Axiom::CastApp { .. } => "cast-app",
            Axiom::CastInst { .. } => "cast-inst",
            Axiom::CastCast { .. } => "cast-cast",
        }))
    }

    fn contractum(&self, redex: &Term, work: &mut Budget) -> Result<Term, Spent> {
        Ok(match axiom(redex, work)? {
            // [s/x]t, or [T/X]t, or [T/X]T′
            Some(Axiom::Beta(_, body, argument)) => body.instantiate(argument, work)?,
            // cast [(cast s to T)/x]t to T₂
            Some(Axiom::CastApp { annotation, body, target: [domain, range], argument }) => {
                let domain = annotation.map_or(Ok(domain), |annotation| outside(annotation, work))?;
                cast(body.instantiate(&cast(argument.clone(), domain), work)?, range)
            }
            // cast [T′/X]t to [T′/X]T
            Some(Axiom::CastInst { body, target, instance }) => {
                cast(body.instantiate(instance, work)?, target.instantiate(instance, work)?)
            }
            // cast t to T
            Some(Axiom::CastCast { term, target }) => cast(term.clone(), target.clone()),
            None => redex.clone(),
        })
    }

    fn substitution<'a>(&self, redex: &'a Term) -> Option<(&'a Term, &'a Term)> {
        beta(redex).map(|(_, body, argument)| (body, argument))
    }

    fn is_value(&self, term: &Term) -> bool {
        match Phrase::of(term) {
            Phrase::Cast(inner, _) => inner.term.is_lambda(),
            phrase => term.is_lambda() || matches!(phrase, Phrase::Instance(_)),
        }
    }

    /// No step happens in an annotation, and every strategy goes on into what it annotates.
    fn passes(&self, parent: &Term, side: Side) -> Option<bool> {
        if is_annotation(parent) { Some(false) } else { is_wrapped(parent).then_some(side == Side::Argument) }
    }

    fn has_other_redexes(&self) -> bool {
        self.has_casts
    }
}
