//! The names that are defined beforehand, and the terms that literals stand for. Step counts depend on
//! these exact terms. A definition is read only when a program first uses it.

use rustc_hash::FxHashMap;

use super::options::{Encoding, Prelude};
use super::parse::parse;
use super::resolve::Resolver;
use super::tokens::tokens;
use crate::calculus::{Name, Origin, Term};
use crate::source::{Error, Result, Section, Source, Span};

type Table = &'static [(&'static str, &'static str)];

const COMMON: Table = &[
    ("I", r"\x. x"),
    ("omega", r"\x. x x"),
    ("Omega", "omega omega"),
    ("compose", r"\f g x. f (g x)"),
    ("Y", r"\f. (\x. f (x x)) (\x. f (x x))"),
    ("fix", r"\f. (\x. f (\y. x x y)) (\x. f (\y. x x y))"),
    ("true", r"\t f. t"),
    ("false", r"\t f. f"),
    ("if", r"\b t f. b t f"),
    ("and", r"\a b. a b false"),
    ("or", r"\a b. a true b"),
    ("not", r"\b. b false true"),
    ("mkpair", r"\x y f. f x y"),
    ("pair", "mkpair"),
    ("fst", r"\p. p true"),
    ("snd", r"\p. p false"),
    ("Z", r"\s z. z"),
    ("succ", "S"),
    ("add", "plus"),
    ("is-zero", r"\n. n (\p. false) true"),
    ("leq", r"\n m. is-zero (minus n m)"),
    ("eqnat", r"\n m. and (leq n m) (leq m n)"),
    ("nil", r"\c n. n"),
    ("is-nil", r"\l. l (\a r. false) true"),
    ("head", r"\l. l (\a r. a) false"),
];

const CHURCH: Table = &[
    ("S", r"\n s z. s (n s z)"),
    ("plus", r"\n m. n S m"),
    ("mult", r"\n m. m (plus n) Z"),
    ("exp", r"\n m. m (mult n) 1"),
    ("pairshift", r"\p. mkpair (p false) (S (p false))"),
    ("pred", r"\n. n pairshift (mkpair Z Z) true"),
    ("minus", r"\n m. m pred n"),
    ("cons", r"\a l c n. c a (l c n)"),
    ("tail", r"\l. l (\a p. mkpair (p false) (cons a (p false))) (mkpair nil nil) true"),
];

const SCOTT: Table = &[
    ("S", r"\n s z. s n"),
    ("pred", r"\n. n (\p. p) 0"),
    ("plus", r"fix \add n m. n (\p. add p (S m)) m"),
    ("mult", r"fix \mult n m. n (\p. plus m (mult p m)) Z"),
    ("exp", r"fix \exp n m. m (\p. mult n (exp n p)) 1"),
    ("minus", r"fix \minus n m. m (\p. minus (pred n) p) n"),
    ("cons", r"\a l c n. c a l"),
    ("tail", r"\l. l (\a r. r) false"),
];

/// Only programs see these. In the tables above, `S` is always the successor.
const COMBINATORS: Table = &[
    ("S", r"\x y z. x z (y z)"),
    ("K", r"\x y. x"),
    ("B", r"\x y z. x (y z)"),
    ("C", r"\x y z. x z y"),
    ("W", r"\x y. x y y"),
];

const LARGEST_NUMERAL: usize = 100_000;

pub fn names() -> Vec<&'static str> {
    [COMMON, CHURCH].into_iter().flatten().map(|(name, _)| *name).collect()
}

/// The definition of a name in the prelude, as a program sees it or as the prelude itself does.
pub fn definition(source: &Source, name: &str, for_program: bool) -> Option<(&'static str, &'static str)> {
    let data = if source.choice::<Encoding>("encoding") == Encoding::Church { CHURCH } else { SCOTT };
    let tables: &[Table] = match source.choice("prelude") {
        Prelude::Off => &[],
        Prelude::Combinators if for_program => &[COMBINATORS, data, COMMON],
        Prelude::On | Prelude::Combinators => &[data, COMMON],
    };
    tables.iter().copied().flatten().find(|(known, _)| *known == name).copied()
}

/// The definitions and numerals that have been needed so far.
pub struct Library<'a> {
    pub source: &'a Source,
    pub encoding: Encoding,
    loaded: FxHashMap<(&'static str, &'static str), Term>,
    /// The body of each numeral, under its `λs. λz.`. Each is built on the one before.
    bodies: Vec<Term>,
}

impl<'a> Library<'a> {
    pub fn new(source: &'a Source) -> Self {
        Library {
            source,
            encoding: source.choice("encoding"),
            loaded: FxHashMap::default(),
            bodies: Vec::new(),
        }
    }

    pub fn get(&mut self, name: &str, for_program: bool) -> Result<Option<Term>> {
        let Some(entry @ (name, text)) = definition(self.source, name, for_program) else { return Ok(None) };
        if !self.loaded.contains_key(&entry) {
            let syntax = parse(&tokens(Section::detached(text))?, None)?;
            let term = Resolver::for_prelude().term(self, &syntax, syntax.term)?;
            self.loaded.insert(entry, named(&term, name.into()));
        }
        Ok(self.loaded.get(&entry).cloned())
    }

    pub fn numeral(&mut self, digits: &str, span: Span) -> Result<Term> {
        let number = digits.parse().ok().filter(|number| *number <= LARGEST_NUMERAL).ok_or_else(|| {
            Error::new(span, "this numeral is too large")
                .help(format!("a numeral is written out in unary, so the largest is {LARGEST_NUMERAL}"))
        })?;
        let whole =
            |number: usize, body: &Term| named(&lambdas(["s", "z"], body.clone()), number.to_string().into());
        let successor = Term::bound(1);
        while self.bodies.len() <= number {
            self.bodies.push(match (self.bodies.last(), self.encoding) {
                (None, _) => Term::bound(0),
                (Some(before), Encoding::Church) => Term::app(successor.clone(), before.clone()),
                (Some(before), Encoding::Scott) => {
                    Term::app(successor.clone(), whole(self.bodies.len() - 1, before))
                }
            });
        }
        Ok(whole(number, &self.bodies[number]))
    }

    /// A list of items, each of which already stands under the binders that will be around it.
    pub fn list(&self, items: Vec<Term>) -> Term {
        let cons = |rest, item| Term::app(Term::app(Term::bound(1), item), rest);
        let close = |body| lambdas(["c", "n"], body);
        let items = items.into_iter().rev();
        match self.encoding {
            Encoding::Church => close(items.fold(Term::bound(0), cons)),
            Encoding::Scott => items.fold(close(Term::bound(0)), |rest, item| close(cons(rest, item))),
        }
    }
}

fn named(term: &Term, name: Name) -> Term {
    term.with_origin(Origin { name: Some(name), span: Span::default() })
}

fn lambdas([outer, inner]: [&str; 2], body: Term) -> Term {
    Term::lam(outer.into(), None, Term::lam(inner.into(), None, body))
}
