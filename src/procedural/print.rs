//! Prints phrases, in the readable notation or in the prefix notation of Weeks and Felleisen.

use std::cell::Cell;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;
use rustc_hash::FxHashMap;

use super::phrase::{looper, partial};
use super::{Expressions, Kinds, Operator, Phrase, Primitive, Setting, construct};
use crate::calculus::{Form, Mixfix, Part, Piece, Style, Term, Tightness};
use crate::formula::is_worth_printing;
use crate::shape::{Marked, Role, Writer};
use crate::source::choices;
use crate::types::TypePrinter;

choices! { pub enum Notation { Readable = "readable" "Readable", Paper = "paper" "As in the paper" } }

/// A binder is as loose as a sequence. A statement may end in an `if` with no `else`.
const SEQUENCE: Tightness = 0;
const STATEMENT: Tightness = 1;
const ASSIGNMENT: Tightness = 2;
const COMPARISON: Tightness = 3;
const SUM: Tightness = 4;
const PRODUCT: Tightness = 5;
const NEGATIVE: Tightness = 6;
const CALL: Tightness = 7;
const OPERAND: Tightness = 8;

/// In a listing, the mark on the lines that are indented.
pub const INDENTED: Role = Role::Shaded;

type Layout<'a> = (Tightness, Vec<Piece<'a>>);

pub struct Printer<'a> {
    setting: &'a Setting,
    pub notation: Notation,
    /// `if0` stays where the user wrote it, and does not become `if`.
    pub keeps_if0: bool,
    /// The invariant of the loop at each position.
    pub invariants: FxHashMap<u32, String>,
    /// One command to a line.
    pub is_listing: bool,
    looper: Term,
    /// The bytes that the term being printed may take, and whether a numeral was too long for them.
    room: Cell<usize>,
    is_abridged: Cell<bool>,
}

impl<'a> Printer<'a> {
    pub fn new(setting: &'a Setting) -> Self {
        let (notation, invariants) = (setting.source.choice("notation"), FxHashMap::default());
        Printer {
            setting,
            notation,
            keeps_if0: true,
            invariants,
            is_listing: false,
            looper: looper(),
            room: Cell::new(0),
            is_abridged: Cell::new(false),
        }
    }

    pub fn print(&self, term: &Term, style: Style, out: &mut Writer) {
        self.room.set(out.room());
        self.write(&self.setting.definitions, term, style, out);
        if self.is_abridged.take() {
            out.cut();
        }
    }

    /// The whole of a term, as text that parses again.
    pub fn whole(&self, term: &Term) -> Marked {
        self.setting.source.print(|out| self.print(term, Style::default(), out))
    }

    fn is_active(&self) -> bool {
        self.setting.expressions == Expressions::Active
    }

    fn space(&self) -> Piece<'static> {
        if self.is_listing { "\n" } else { " " }.into()
    }

    fn signed(&self, value: &IBig) -> Vec<Piece<'static>> {
        let sign = (*value < IBig::ZERO).then_some(Piece::Symbol("−", "-"));
        let digits = match is_worth_printing(value, self.room.get()) {
            true => Piece::Text(value.unsigned_abs().to_string().into()),
            false => {
                self.is_abridged.set(true);
                Piece::Symbol("…", "...")
            }
        };
        sign.into_iter().chain([digits]).collect()
    }

    fn readable<'t>(&self, part: Part<'t>) -> Layout<'t> {
        use Piece::{Keyword, Part as Sub};
        let phrase = Phrase::of(part);
        if let Some([head, test, body]) = phrase.as_loop(&self.looper) {
            return self.repetition(Piece::Standing(head, "while"), part, test, body);
        }
        match phrase {
            Phrase::Numeral(value) => {
                (if *value < IBig::ZERO { NEGATIVE } else { OPERAND }, self.signed(value))
            }
            Phrase::Sequence(first, second) => {
                (SEQUENCE, vec![Sub(first, STATEMENT), ";".into(), self.space(), Sub(second, SEQUENCE)])
            }
            Phrase::New(initial, procedure) if procedure.term.is_lambda() => {
                let head = [
                    Keyword("new"),
                    " ".into(),
                    Piece::Name(procedure),
                    " := ".into(),
                    Sub(initial, COMPARISON),
                ];
                let rest = [" ".into(), Keyword("in"), self.space()];
                let body = procedure.body().map(|body| Sub(body, SEQUENCE));
                (SEQUENCE, head.into_iter().chain(rest).chain(body).collect())
            }
            Phrase::Assign(target, value) => {
                (ASSIGNMENT, vec![Sub(target, CALL), " := ".into(), Sub(value, COMPARISON)])
            }
            Phrase::Deref(variable) => (OPERAND, vec!["!".into(), Sub(variable, OPERAND)]),
            Phrase::Operate(operator, left, right) => {
                let [own, on_left, on_right] = match operator {
                    Operator::Compare(_) => [COMPARISON, SUM, SUM],
                    Operator::TIMES => [PRODUCT, PRODUCT, NEGATIVE],
                    _ => [SUM, SUM, PRODUCT],
                };
                let sign = spelt(Primitive::Operator(operator));
                (own, vec![Sub(left, on_left), " ".into(), sign, " ".into(), Sub(right, on_right)])
            }
            Phrase::If(test, yes, no) if self.was_written_if0(part) => {
                (CALL, row(Keyword("if0"), &[test, no, yes], OPERAND))
            }
            Phrase::If(test, yes, no) => self.conditional("if", test, yes, no),
            Phrase::ParallelIf(test, yes, no) => self.conditional("pif", test, yes, no),
            Phrase::Loop(_, test, body) => self.repetition(Keyword("while"), part, test, body),
            Phrase::Fix(function) if self.is_active() => (CALL, row(Keyword("rec"), &[function], OPERAND)),
            Phrase::Fix(function) => match loop_parts(function) {
                Some((test, body)) => self.repetition(Keyword("while"), part, test, body),
                None => self.applicative(part),
            },
            _ => self.applicative(part),
        }
    }

    /// Names, lambdas, applications, and constants with some of their operands.
    fn applicative<'t>(&self, part: Part<'t>) -> Layout<'t> {
        let is_bracketed = |(primitive, _): &(Primitive, _)| {
            use Primitive::*;
            matches!(primitive, Operator(_) | Sequence | Assign | If | ParallelIf)
        };
        match (partial(part).filter(is_bracketed), Primitive::of(part.term), part.term.form()) {
            (Some((primitive, operands)), ..) => bracketed(row(spelt(primitive), &operands, OPERAND)),
            (_, Some(primitive), _) => (OPERAND, vec![spelt(primitive)]),
            (.., Form::Lam(binder, _)) => {
                let annotation = binder.annotation.map(|annotation| {
                    let types = TypePrinter::renaming(&self.setting.types);
                    Piece::Text(self.setting.source.print(|out| types.write(annotation, out)).text.into())
                });
                let mut pieces = vec![Piece::Symbol("λ", "\\"), Piece::Name(part)];
                pieces.extend(
                    annotation
                        .into_iter()
                        .flat_map(|it| [": ".into(), Piece::Open(Role::Name), it, Piece::Close]),
                );
                pieces.push(if self.notation == Notation::Paper { "." } else { ". " }.into());
                pieces.extend(part.body().map(|body| Piece::Part(body, SEQUENCE)));
                (SEQUENCE, pieces)
            }
            _ => match part.application() {
                Some((function, argument)) => (CALL, row(Piece::Part(function, CALL), &[argument], OPERAND)),
                None => (OPERAND, vec![Piece::Name(part)]),
            },
        }
    }

    fn was_written_if0(&self, conditional: Part) -> bool {
        let span = conditional.spine().0.term.span();
        self.keeps_if0 && self.setting.source.text().get(span.start..span.end) == Some("if0")
    }

    fn conditional<'t>(&self, word: &'static str, test: Part<'t>, yes: Part<'t>, no: Part<'t>) -> Layout<'t> {
        let mut pieces = row(Piece::Keyword(word), &[test], COMPARISON);
        pieces.extend([" ".into(), Piece::Keyword("then"), " ".into(), Piece::Part(yes, ASSIGNMENT)]);
        if !no.is_skip() {
            let least = if self.is_listing && matches!(Phrase::of(no), Phrase::Loop(..)) {
                ASSIGNMENT
            } else {
                STATEMENT
            };
            pieces.extend([" ".into(), Piece::Keyword("else"), " ".into(), Piece::Part(no, least)]);
        }
        (STATEMENT, pieces)
    }

    fn repetition<'t>(&self, word: Piece<'t>, whole: Part<'t>, test: Part<'t>, body: Part<'t>) -> Layout<'t> {
        let mut pieces = row(word, &[test], COMPARISON);
        if let Some(invariant) = self.invariants.get(&whole.position()) {
            pieces.extend([" ".into(), Piece::Keyword("invariant"), " ".into()]);
            pieces.extend([Piece::Open(Role::Written), Piece::Text(invariant.clone().into()), Piece::Close]);
        }
        pieces.extend([" ".into(), Piece::Keyword("do"), " ".into()]);
        pieces.extend(if self.is_listing { indented(body) } else { vec![Piece::Part(body, STATEMENT)] });
        (STATEMENT, pieces)
    }

    /// Only a lambda or a block can take in what follows it, so only they ever need more brackets.
    fn prefix<'t>(&self, part: Part<'t>) -> Layout<'t> {
        let phrase = Phrase::of(part);
        if let Some([head, test, body]) = phrase.as_loop(&self.looper) {
            return bracketed(row(Piece::Standing(head, "while"), &[test, body], OPERAND));
        }
        let word = match (phrase, construct(part)) {
            (Phrase::Numeral(value), _) => {
                let pieces = [Piece::Symbol("⌜", "'")].into_iter().chain(self.signed(value));
                return (OPERAND, pieces.chain([Piece::Symbol("⌝", "'")]).collect());
            }
            (Phrase::New(initial, procedure), _) => {
                let head = [Piece::Keyword("new"), "(".into(), Piece::Name(procedure), ", ".into()];
                let body = procedure.body().map(|body| Piece::Part(body, CALL));
                return (
                    CALL,
                    head.into_iter()
                        .chain([Piece::Part(initial, SEQUENCE), ").".into()])
                        .chain(body)
                        .collect(),
                );
            }
            (Phrase::Fix(function), _) => {
                return bracketed(row(Piece::Keyword("rec"), &[function], SEQUENCE));
            }
            (Phrase::If(..), Some((_, operands))) => Some(("if0", operands)),
            (Phrase::Sequence(..), Some((_, operands))) => Some(("begin", operands)),
            (Phrase::Deref(_), Some((_, operands))) => Some(("deref", operands)),
            (Phrase::Assign(..), Some((_, operands))) => Some(("setref!", operands)),
            _ => None,
        };
        match (word, part.application()) {
            (Some((word, operands)), _) => bracketed(row(Piece::Keyword(word), &operands, CALL)),
            (_, Some((function, argument))) => {
                let head = Primitive::of(function.term).filter(|head| matches!(head, Primitive::Operator(_)));
                bracketed(row(head.map_or(Piece::Part(function, OPERAND), spelt), &[argument], SEQUENCE))
            }
            _ => self.applicative(part),
        }
    }
}

impl Mixfix for Printer<'_> {
    fn lay<'t>(&self, part: Part<'t>) -> Layout<'t> {
        let (tightness, pieces) =
            if self.notation == Notation::Paper { self.prefix(part) } else { self.readable(part) };
        if !self.is_listing {
            return (tightness, pieces);
        }
        // What would be bracketed, and takes lines of its own, is indented.
        let opened = pieces.into_iter().flat_map(|piece| match piece {
            Piece::Part(inner, least) => match Phrase::of(inner) {
                Phrase::Sequence(..) | Phrase::New(..) if least > SEQUENCE => indented(inner),
                Phrase::Loop(..) if least > STATEMENT => indented(inner),
                _ => vec![piece],
            },
            _ => vec![piece],
        });
        (tightness, opened.collect())
    }
}

/// `B` and `C`, if this is `λw. if B (C; w) skip` and neither of them uses `w`.
fn loop_parts(function: Part<'_>) -> Option<(Part<'_>, Part<'_>)> {
    let choice = function.body()?;
    let Phrase::If(test, round, end) = Phrase::of(choice) else { return None };
    let Phrase::Sequence(body, again) = Phrase::of(round) else { return None };
    let goes_round = end.is_skip() && matches!(again.term.form(), Form::Bound(0));
    (goes_round && choice.term.occurrences().nth(1).is_none()).then_some((test, body))
}

fn spelt<'t>(primitive: Primitive) -> Piece<'t> {
    match primitive.spelling() {
        (unicode, ascii) if unicode == ascii && ascii.starts_with(char::is_alphanumeric) => {
            Piece::Keyword(ascii)
        }
        (unicode, ascii) => Piece::Symbol(unicode, ascii),
    }
}

fn row<'t>(head: Piece<'t>, operands: &[Part<'t>], least: Tightness) -> Vec<Piece<'t>> {
    [head]
        .into_iter()
        .chain(operands.iter().flat_map(|operand| [" ".into(), Piece::Part(*operand, least)]))
        .collect()
}

fn bracketed(mut pieces: Vec<Piece<'_>>) -> Layout<'_> {
    pieces.insert(0, "(".into());
    pieces.push(")".into());
    (OPERAND, pieces)
}

fn indented(part: Part<'_>) -> Vec<Piece<'_>> {
    vec!["(\n".into(), Piece::Open(INDENTED), Piece::Part(part, SEQUENCE), Piece::Close, "\n)".into()]
}
