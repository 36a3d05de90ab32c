//! Prints labelled terms, and the control strings of the machines. Each label has a colour.

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use rustc_hash::FxHashSet;

use super::delta::{IF, Operator, Precedence, Primitive};
use super::labelled::{Labelled, Spot};
use super::names::{Names, unused_stem};
use super::syntax::{Label, Phrase, Sort, label_of};
use super::unfold::unfold;
use crate::calculus::{Definitions, Form, Mixfix, Name, Part, Piece, Style, Term, Tightness};
use crate::shape::{Marked, Role, Writer};
use crate::source::Source;

/// The operators come between these two.
const OPEN: Tightness = 0;
const APPLICATION: Tightness = Precedence::Product as Tightness + 1;
const ATOM: Tightness = APPLICATION + 1;

const ASSIGNABLE: Piece = Piece::Keyword("!");

/// What a program's terms refer to.
pub struct Notation {
    pub source: Source,
    definitions: Definitions,
    labels: Vec<Name>,
    /// The labels that a run makes are this and a number.
    stem: String,
}

/// How to show a labelled term. The default is the core syntax, which parses again.
#[derive(Default)]
pub struct Look {
    /// Definitions are shown by name, and operators and `if` as they are usually written.
    pub folded: bool,
    /// No name may hide the next redex.
    pub reveals: bool,
    pub marks: Vec<(Spot, Role)>,
}

impl Notation {
    pub fn new(source: &Source, names: &Names) -> Self {
        let (labels, stem) = (names.labels.clone(), unused_stem(["l", "k"], names.labels.iter()));
        Notation { source: source.clone(), definitions: names.definitions.clone(), labels, stem }
    }

    pub fn label(&self, label: Label) -> String {
        match self.labels.get(label as usize - 1) {
            Some(name) => name.to_string(),
            None => format!("{}{}", self.stem, label as usize - self.labels.len()),
        }
    }

    pub fn write(&self, term: &Labelled, look: Look, out: &mut Writer) {
        let unfolded = unfold(term, look.marks, out.room());
        let next = unfolded.marks.iter().find(|(_, role)| look.reveals && *role == Role::Next);
        let revealed = next.map(|(position, _)| *position);
        let style = Style { folded: look.folded, revealed, marks: unfolded.marks, ..Style::default() };
        self.write_styled(&unfolded.term, style, false, out);
        if unfolded.is_cut {
            out.cut();
        }
    }

    /// The whole of a term, unless it is too long.
    pub fn text(&self, term: &Labelled) -> Option<String> {
        self.source.print(|out| self.write(term, Look::default(), out)).whole()
    }

    /// The start of a term, for people.
    pub fn shown(&self, term: &Labelled, bytes: usize) -> Marked {
        self.source.print_within(bytes, |out| self.write(term, Look { folded: true, ..Look::default() }, out))
    }

    /// A control string, in which a location is just its name.
    pub fn write_control(&self, term: &Term, next: Option<u32>, out: &mut Writer) {
        let marks = next.map(|position| (position, Role::Next)).into_iter().collect();
        self.write_styled(term, Style { folded: true, revealed: next, marks, ..Style::default() }, true, out);
    }

    pub fn write_styled(&self, term: &Term, style: Style, is_control: bool, out: &mut Writer) {
        let marked = style.marks.iter().map(|(position, _)| *position).collect();
        Printer { notation: self, is_control, abbreviates: style.folded, marked }.write(
            &self.definitions,
            term,
            style,
            out,
        );
    }
}

struct Printer<'a> {
    notation: &'a Notation,
    is_control: bool,
    abbreviates: bool,
    marked: FxHashSet<u32>,
}

type Layout<'a> = (Tightness, Vec<Piece<'a>>);

impl Mixfix for Printer<'_> {
    fn lay<'a>(&self, part: Part<'a>) -> Layout<'a> {
        match Phrase::of(part) {
            Phrase::Constant if label_of(part.term).is_some() => (ATOM, self.target(part)),
            Phrase::Constant => constant(part.term),
            Phrase::Variable => (ATOM, vec![Piece::Name(part)]),
            Phrase::Read(target) => (ATOM, self.target(target)),
            Phrase::Lambda(..) => (OPEN, self.lambdas(part)),
            Phrase::Sigma(target, body) => {
                let mut pieces = vec![Piece::Symbol("σ", "sigma ")];
                pieces.extend(self.target(target));
                pieces.extend([". ".into(), Piece::Part(body, OPEN)]);
                (OPEN, pieces)
            }
            Phrase::Labelled(location, value) => {
                (ATOM, self.with_label(Piece::Part(value, ATOM), label_of(location.term).unwrap_or(1)))
            }
            Phrase::Apply(function, argument) => self.abbreviation(part).unwrap_or_else(|| {
                (
                    APPLICATION,
                    vec![Piece::Part(function, APPLICATION), " ".into(), Piece::Part(argument, ATOM)],
                )
            }),
        }
    }
}

impl Printer<'_> {
    fn target<'a>(&self, target: Part<'a>) -> Vec<Piece<'a>> {
        match (label_of(target.term), target.term.form()) {
            (Some(label), _) if self.is_control => {
                vec![Piece::Open(colour(label)), Piece::Text(self.notation.label(label).into()), Piece::Close]
            }
            (Some(label), _) => self.with_label(Piece::Symbol("•", "@"), label),
            (None, Form::Free(_)) => vec![ASSIGNABLE, Piece::Name(target)],
            (None, _) => vec![Piece::Name(target)],
        }
    }

    fn with_label<'a>(&self, value: Piece<'a>, label: Label) -> Vec<Piece<'a>> {
        let script = Piece::Text(format!("^{}", self.notation.label(label)).into());
        vec![Piece::Open(colour(label)), value, Piece::Open(Role::Script), script, Piece::Close, Piece::Close]
    }

    fn lambdas<'a>(&self, mut part: Part<'a>) -> Vec<Piece<'a>> {
        let mut pieces = Vec::new();
        while let Phrase::Lambda(sort, binder, body) = Phrase::of(part)
            && (pieces.is_empty() || self.may_hide(part))
        {
            pieces.push(if pieces.is_empty() { Piece::Symbol("λ", "\\") } else { " ".into() });
            pieces.extend((sort == Sort::Assignable).then_some(ASSIGNABLE));
            pieces.push(Piece::Name(binder));
            part = body;
        }
        pieces.extend([". ".into(), Piece::Part(part, OPEN)]);
        pieces
    }

    /// Whether a node can do without text of its own: it is no redex to point at, and has no name.
    fn may_hide(&self, part: Part) -> bool {
        !self.marked.contains(&part.position())
            && part.term.origin().is_none_or(|origin| origin.name.is_none())
    }

    /// The constant that an application gives exactly `N` arguments.
    fn call<'a, const N: usize>(&self, mut part: Part<'a>) -> Option<(Primitive<'a>, [Part<'a>; N])> {
        let mut arguments = [part; N];
        for argument in arguments.iter_mut().rev() {
            let Phrase::Apply(function, last) = Phrase::of(part) else { return None };
            (part, *argument) = self.may_hide(function).then_some((function, last))?;
        }
        Some((Primitive::of(part.term)?, arguments))
    }

    fn abbreviation<'a>(&self, part: Part<'a>) -> Option<Layout<'a>> {
        if let Some((Primitive::Operator(operator), [left, right])) =
            self.call(part).filter(|_| self.abbreviates)
        {
            let own = operator.precedence() as Tightness;
            let left =
                Piece::Part(left, own + Tightness::from(operator.precedence() == Precedence::Comparison));
            return Some((
                own,
                vec![left, " ".into(), sign(operator), " ".into(), Piece::Part(right, own + 1)],
            ));
        }
        let (Primitive::Word(IF), [test, yes, no, unit]) = self.call(part).filter(|_| self.abbreviates)?
        else {
            return None;
        };
        let branch = |thunk: Part<'a>| {
            thunk.body().filter(|body| self.may_hide(thunk) && body.term.occurrences().next().is_none())
        };
        let is_zero = matches!(Primitive::of(unit.term), Some(Primitive::Integer(value)) if value.is_zero());
        let parts = [("if ", test, 1), (" then ", branch(yes)?, 1), (" else ", branch(no)?, OPEN)];
        let pieces = parts
            .into_iter()
            .flat_map(|(word, part, least)| [Piece::Keyword(word), Piece::Part(part, least)]);
        is_zero.then(|| (OPEN, pieces.collect()))
    }
}

pub fn colour(label: Label) -> Role {
    Role::Group(label as usize - 1)
}

fn sign<'a>(operator: Operator) -> Piece<'a> {
    let (unicode, ascii) = operator.spellings();
    Piece::Symbol(unicode, ascii)
}

fn number<'a>(value: &IBig) -> impl Iterator<Item = Piece<'a>> {
    let minus = (*value < IBig::ZERO).then_some(Piece::Symbol("−", "-"));
    minus.into_iter().chain([Piece::Text(value.unsigned_abs().to_string().into())])
}

fn constant(term: &Term) -> Layout<'_> {
    let word = |word: &'static str| (ATOM, vec![Piece::Open(Role::Name), word.into(), Piece::Close]);
    match Primitive::of(term) {
        Some(Primitive::Integer(value)) => {
            (if *value < IBig::ZERO { OPEN } else { ATOM }, number(value).collect())
        }
        Some(Primitive::Truth(value)) => word(if value { "true" } else { "false" }),
        Some(Primitive::Word(spelling)) => word(spelling),
        Some(Primitive::Operator(operator)) => (ATOM, vec!["(".into(), sign(operator), ")".into()]),
        Some(Primitive::Section(left, operator)) => {
            let rest = [" ".into(), sign(operator), ")".into()];
            (ATOM, ["(".into()].into_iter().chain(number(left)).chain(rest).collect())
        }
        None => word("…"),
    }
}
