//! Prints terms, types and kinds. For people, a type that is an instance of a definition is shown by that
//! name, even where it was computed and not written.

use rustc_hash::FxHashMap;

use super::meanings::Meanings;
use super::syntax::{Phrase, is_kind, is_type_name, parameters};
use crate::calculus::{
    Definitions, Form, Mixfix, Name, Part, Piece, Style, Term, Tightness, spelling, within_reach,
};
use crate::engine::{Budget, Progress};
use crate::shape::{Role, Writer};

const CAST: Tightness = 0;
const BINDER: Tightness = 1;
const ARROW: Tightness = 2;
const APPLICATION: Tightness = 3;
const ATOM: Tightness = 4;

/// The most definitions with parameters that a type is held against, and the work of one trial.
const MOST_PATTERNS: usize = 16;
const TRIAL: u64 = 20_000;

/// Which definitions of types are recognised. Where a type was written as a name, it is shown so anyway.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Naming {
    AsWritten,
    /// Those that are literally the type.
    Literal,
    /// Operators too: `list A` is not literally its normal form, but is convertible to it.
    Convertible,
}

pub struct Printer {
    pub has_operators: bool,
    pub definitions: Definitions,
    names: FxHashMap<Term, Name>,
    /// Each definition with parameters: its name, their number, and its body.
    patterns: Vec<(Name, usize, Term)>,
}

struct Layout<'a>(&'a Printer, Naming);

impl Printer {
    pub fn new(meanings: &Meanings) -> Self {
        let (mut names, mut patterns) = (FxHashMap::default(), Vec::new());
        // A name that some binder has too might be captured.
        let safe = meanings
            .defined
            .iter()
            .filter(|name| is_type_name(name) && !meanings.bound_types.contains(*name));
        for (name, meaning) in safe.filter_map(|name| Some((name, meanings.definitions.get(name)?))) {
            let (count, body) = parameters(meaning);
            if within_reach(meaning) && body.size() > 1 {
                names.entry(meaning.clone()).or_insert(name.clone());
                patterns.extend((count > 0).then(|| (name.clone(), count, body.clone())));
            }
        }
        patterns.truncate(MOST_PATTERNS);
        Printer {
            has_operators: meanings.has_operators,
            definitions: meanings.definitions.clone(),
            names,
            patterns,
        }
    }

    pub fn write(&self, term: &Term, style: Style, out: &mut Writer) {
        self.write_naming(if style.folded { Naming::Literal } else { Naming::AsWritten }, term, style, out);
    }

    pub fn write_naming(&self, naming: Naming, term: &Term, style: Style, out: &mut Writer) {
        Layout(self, naming).write(&self.definitions, term, style, out);
    }
}

impl Mixfix for Layout<'_> {
    fn lay<'a>(&self, part: Part<'a>) -> (Tightness, Vec<Piece<'a>>) {
        let phrase = Phrase::at(part);
        let is_type = matches!(
            phrase,
            Phrase::Forall(_) | Phrase::Arrow(..) | Phrase::Operator(..) | Phrase::Apply(..)
        );
        if let Some(named) = is_type.then(|| self.named(part)).flatten() {
            return named;
        }
        let (space, arrow) = (Piece::from(" "), Piece::Symbol(" → ", " -> "));
        match phrase {
            Phrase::Variable => (ATOM, vec![Piece::Name(part)]),
            Phrase::Star => (ATOM, vec![Piece::Symbol("⋆", "*")]),
            Phrase::Lambda(..) | Phrase::Operator(..) => self.binder(Piece::Symbol("λ", "\\"), part),
            Phrase::TypeLambda(..) => self.binder(Piece::Symbol("Λ", "/\\"), part),
            Phrase::Forall(operator) => self.binder(Piece::Symbol("∀", "forall "), operator),
            Phrase::Arrow(from, to) => {
                (ARROW, vec![Piece::Part(from, APPLICATION), arrow, Piece::Part(to, BINDER)])
            }
            Phrase::Apply(function, _) | Phrase::Instantiate(function, _) => {
                let argument = part.children().last().unwrap_or(part);
                (APPLICATION, vec![Piece::Part(function, APPLICATION), space, Piece::Part(argument, ATOM)])
            }
            Phrase::Instance(of) => (ATOM, vec!["[".into(), Piece::Part(of, CAST), "]".into()]),
            Phrase::Cast(term, target) => {
                let opening = [Piece::Keyword("cast"), space, Piece::Part(term, BINDER)];
                let closing = [" ".into(), Piece::Keyword("to"), " ".into(), Piece::Part(target, CAST)];
                (CAST, opening.into_iter().chain(closing).collect())
            }
        }
    }
}

impl Layout<'_> {
    fn binder<'a>(&self, sign: Piece<'a>, abstraction: Part<'a>) -> (Tightness, Vec<Piece<'a>>) {
        let (annotation, body) = match Phrase::at(abstraction) {
            Phrase::Lambda(annotation, body) => (annotation, body),
            Phrase::TypeLambda(kind, body) | Phrase::Operator(kind, body) => {
                (self.0.has_operators.then_some(kind), body)
            }
            _ => (None, abstraction),
        };
        let mut pieces = vec![sign, Piece::Name(abstraction)];
        pieces.extend(
            annotation.into_iter().flat_map(|annotation| [":".into(), Piece::Part(annotation, CAST)]),
        );
        pieces.extend([". ".into(), Piece::Part(body, CAST)]);
        (BINDER, pieces)
    }

    /// A type as a defined name with its arguments, if it is one.
    fn named<'a>(&self, part: Part<'a>) -> Option<(Tightness, Vec<Piece<'a>>)> {
        let Layout(printer, naming) = *self;
        if naming == Naming::AsWritten || !within_reach(part.term) {
            return None;
        }
        let patterns =
            if printer.has_operators && naming < Naming::Convertible { &[][..] } else { &printer.patterns };
        let whole = printer.names.get(part.term).map(|name| (name, Vec::new()));
        let (name, arguments) = whole.or_else(|| {
            patterns.iter().find_map(|(name, count, body)| Some((name, arguments(body, *count, part)?)))
        })?;
        let tightness = if arguments.is_empty() { ATOM } else { APPLICATION };
        let mut pieces =
            vec![Piece::Open(Role::Name), Piece::Text(spelling(name).to_owned().into()), Piece::Close];
        pieces.extend(arguments.into_iter().flat_map(|argument| [" ".into(), Piece::Part(argument, ATOM)]));
        Some((tightness, pieces))
    }
}

/// The parts of a type that stand where a pattern has its parameters, if the type is an instance of it.
fn arguments<'a>(pattern: &Term, count: usize, whole: Part<'a>) -> Option<Vec<Part<'a>>> {
    let mut found: Vec<Option<Part>> = vec![None; count];
    let mut pending = vec![(Part::root(pattern), whole)];
    while let Some((expected, part)) = pending.pop() {
        match *expected.term.form() {
            Form::Bound(index) if index >= expected.place.depth => {
                found[count - 1 - (index - expected.place.depth) as usize].get_or_insert(part);
            }
            _ if expected.term.starts_like(part.term) => {
                pending.extend(expected.children().rev().zip(part.children().rev()))
            }
            _ => return None,
        }
    }
    let found: Vec<Part> =
        found.into_iter().map(|part| part.filter(|part| !is_kind(part.term))).collect::<Option<_>>()?;
    // The occurrences must agree, and mention no binder of the pattern. Putting them back tests both.
    let (mut rebuilt, mut work) = (pattern.clone(), Budget::new(TRIAL, Progress::default()));
    for (earlier, argument) in found.iter().enumerate().rev() {
        let outside =
            argument.term.shift(-((argument.place.depth - whole.place.depth) as i32), &mut work).ok()?;
        rebuilt = rebuilt.instantiate(&outside.shift(earlier as i32, &mut work).ok()?, &mut work).ok()?;
    }
    (rebuilt == *whole.term).then_some(found)
}
