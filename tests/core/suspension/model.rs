//! Random well-formed terms, and what Proposition 7 says that they stand for.

use std::fmt::{self, Display};

use proptest::prelude::*;

#[derive(Clone, Debug)]
pub enum Term {
    Constant(&'static str),
    Index(usize),
    App(Box<Term>, Box<Term>),
    Lam(Box<Term>),
    /// With `nl`, and each entry as its term, if it is no dummy, and its level.
    Suspension(Box<Term>, usize, Vec<(Option<Term>, usize)>),
}

use Term::*;

pub fn terms() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![1 => prop::sample::select(&["a", "b"][..]).prop_map(Constant), 4 => (1..4_usize).prop_map(Index)];
    leaf.prop_recursive(5, 24, 2, |term| {
        let boxed = || term.clone().prop_map(Box::new);
        let entries = prop::collection::vec((prop::option::of(term.clone()), 0..2_usize), 0..3);
        prop_oneof![
            2 => boxed().prop_map(Lam),
            2 => (boxed(), boxed()).prop_map(|(function, argument)| App(function, argument)),
            3 => (boxed(), boxed()).prop_map(|(body, argument)| App(Lam(body).into(), argument)),
            1 => (boxed(), entries, 0..2_usize).prop_map(|(body, entries, gap)| suspension(body, entries, gap)),
        ]
    })
}

/// Turns the gaps between entries into levels.
fn suspension(body: Box<Term>, mut entries: Vec<(Option<Term>, usize)>, gap: usize) -> Term {
    let mut index = 0;
    for (term, level) in entries.iter_mut().rev() {
        *level += index;
        index = *level + usize::from(term.is_none());
    }
    Suspension(body, index + gap, entries)
}

impl Term {
    /// `|t|`
    pub fn meaning(&self) -> Term {
        match self {
            App(function, argument) => App(function.meaning().into(), argument.meaning().into()),
            Lam(body) => Lam(body.meaning().into()),
            Suspension(body, nl, entries) => {
                body.meaning().substitute(&|index| match entries.get(index - 1) {
                    None => Index(index - entries.len() + nl),
                    Some((None, level)) => Index(nl - level),
                    Some((Some(term), level)) => term.meaning().raised(nl - level),
                })
            }
            leaf => leaf.clone(),
        }
    }

    fn raised(&self, by: usize) -> Term {
        self.substitute(&|index| Index(index + by))
    }

    /// `S(t; s₁, s₂, …)`
    fn substitute(&self, terms: &dyn Fn(usize) -> Term) -> Term {
        match self {
            Index(index) => terms(*index),
            App(function, argument) => {
                App(function.substitute(terms).into(), argument.substitute(terms).into())
            }
            Lam(body) => Lam(body
                .substitute(&|index| if index == 1 { Index(1) } else { terms(index - 1).raised(1) })
                .into()),
            other => other.clone(),
        }
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Constant(name) => write!(out, "{name}"),
            Index(index) => write!(out, "#{index}"),
            App(function, argument) => write!(out, "({function} {argument})"),
            Lam(body) => write!(out, r"(\ {body})"),
            Suspension(body, nl, entries) => {
                write!(out, "[[{body}, {}, {nl}, ", entries.len())?;
                for (term, level) in entries {
                    match term {
                        Some(term) => write!(out, "({term}, {level}) :: ")?,
                        None => write!(out, "@{level} :: ")?,
                    }
                }
                write!(out, "nil]]")
            }
        }
    }
}
