//! The three combinators: their rules, and the lambda terms that they stand for.

use super::Basis;
use crate::calculus::{Combinator, Constant, Origin, Term};
use crate::engine::{Budget, Spent};
use crate::source::Span;

/// `S a b c ⇝ a c (b c)`
pub static S: Combinator = Combinator {
    name: "S",
    arity: 3,
    contract: |given| {
        let to_last = |function: &Term| Term::app(function.clone(), given[2].clone());
        Term::app(to_last(&given[0]), to_last(&given[1]))
    },
};

/// `K a b ⇝ a`
pub static K: Combinator = Combinator { name: "K", arity: 2, contract: |given| given[0].clone() };

/// `I a ⇝ a`
pub static I: Combinator = Combinator { name: "I", arity: 1, contract: |given| given[0].clone() };

/// What the letters mean in one basis.
pub struct Letters {
    pub s: Term,
    pub k: Term,
    pub i: Term,
}

impl Letters {
    pub fn new(basis: Basis) -> Self {
        let [s, k, i] = [&S, &K, &I].map(|combinator| Term::constant(Constant::Combinator(combinator)));
        let i = match basis {
            Basis::Ski => i,
            Basis::Sk => Term::app(Term::app(s.clone(), k.clone()), k.clone())
                .with_origin(Origin { name: Some(I.name.into()), span: Span::default() }),
        };
        Letters { s, k, i }
    }

    pub fn get(&self, name: &str) -> Option<Term> {
        [(&S, &self.s), (&K, &self.k), (&I, &self.i)]
            .into_iter()
            .find_map(|(combinator, term)| (combinator.name == name).then(|| term.clone()))
    }

    /// `S first second`
    pub fn shared_between(&self, first: Term, second: Term) -> Term {
        Term::app(Term::app(self.s.clone(), first), second)
    }

    /// `K term`
    pub fn constantly(&self, term: Term) -> Term {
        Term::app(self.k.clone(), term)
    }
}

/// Whether a word would be read as combinators.
pub fn is_spelt_with_letters(word: &str) -> bool {
    word.chars().all(|letter| matches!(letter, 'S' | 'K' | 'I'))
}

/// Puts for each combinator the lambda term that has its rule.
pub fn to_lambda(term: &Term, work: &mut Budget) -> Result<Term, Spent> {
    let meanings = [&S, &K, &I].map(|combinator| {
        let parameters: Vec<Term> = (0..combinator.arity.into()).rev().map(Term::bound).collect();
        let names = ["x", "y", "z"][..parameters.len()].iter().rev();
        (
            combinator,
            names.fold((combinator.contract)(&parameters), |body, &name| Term::lam(name.into(), None, body)),
        )
    });
    term.map(work, |term, _, _| {
        let found = meanings.iter().find(|(combinator, _)| Some(*combinator) == term.as_combinator());
        Ok(found.map(|(_, meaning)| meaning.clone()))
    })
}
