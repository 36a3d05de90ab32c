//! Prints terms and patterns, with infix operators and lists in brackets. Other sugar stays removed.

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use super::operator::Operator;
use super::phrase::{APPEND, Arm, Binding, CONS, NIL, Phrase, cons_head, inside, partial};
use super::program::File;
use crate::calculus::{Definitions, Mixfix, Part, Piece, Style, Term, Tightness};
use crate::limits;
use crate::shape::{Marked, Role, Writer};
use crate::source::Source;
use crate::types::{Constructors, Type, TypePrinter, Unknowns, quote};

/// A construct that reaches as far right as it can.
const OPEN: Tightness = 0;
const COMPARISON: Tightness = 1;
const LIST: Tightness = 2;
const SUM: Tightness = 3;
const PRODUCT: Tightness = 4;
const NEGATIVE: Tightness = 5;
const CALL: Tightness = 6;
const ATOM: Tightness = 7;

type Layout<'a> = (Tightness, Vec<Piece<'a>>);

pub struct Printer<'a> {
    source: &'a Source,
    definitions: &'a Definitions,
    annotations: TypePrinter<'a>,
}

impl<'a> Printer<'a> {
    pub fn new(file: &'a File, definitions: &'a Definitions) -> Self {
        let annotations = TypePrinter::new(&file.known.types, Unknowns::AsWritten, Constructors::Prefix);
        Printer { source: &file.source, definitions, annotations }
    }

    pub fn print(&self, term: &Term, style: Style, out: &mut Writer) {
        Page { printer: self, room: out.room() }.write(self.definitions, term, style, out);
    }

    /// Text that parses again, unless it is too long.
    pub fn whole(&self, term: &Term) -> Option<String> {
        let printed =
            self.source.print_within(limits::TERM_TEXT, |out| self.print(term, Style::default(), out));
        printed.whole()
    }

    /// A closed term with its definitions folded, for people.
    pub fn shown(&self, term: &Term, bytes: usize) -> Marked {
        self.source.print_within(bytes, |out| self.print(term, Style::folded(&[]), out))
    }

    /// The same in backticks, for a sentence.
    pub fn quote(&self, term: &Term) -> String {
        quote(self.source, |out| self.print(term, Style::folded(&[]), out))
    }

    fn annotation<'t>(&self, before: &'static str, written: Type, after: &'static str) -> Vec<Piece<'t>> {
        let text = self.source.print(|out| self.annotations.write(written, out)).text;
        vec![before.into(), Piece::Open(Role::Name), Piece::Text(text.into()), Piece::Close, after.into()]
    }

    fn binder<'t>(&self, mut pieces: Vec<Piece<'t>>, binding: Binding<'t>) -> Layout<'t> {
        pieces.push(Piece::Name(binding.lambda));
        pieces.extend(
            binding.annotation.map_or(vec![". ".into()], |written| self.annotation(" : ", written, ". ")),
        );
        pieces.push(Piece::Part(binding.body, OPEN));
        (OPEN, pieces)
    }
}

/// A printer, with the bytes that it may fill.
struct Page<'a> {
    printer: &'a Printer<'a>,
    room: usize,
}

impl Mixfix for Page<'_> {
    fn lay<'t>(&self, part: Part<'t>) -> Layout<'t> {
        use Piece::{Keyword, Part as Sub};
        let spaced = |word| [" ".into(), Keyword(word), " ".into()];
        match Phrase::of(part) {
            Phrase::Free(name) if &**name == APPEND => (ATOM, vec!["(@)".into()]),
            Phrase::Free(_) => (ATOM, vec![Piece::Open(Role::Name), Piece::Name(part), Piece::Close]),
            Phrase::Bound(_) => (ATOM, vec![Piece::Name(part)]),
            Phrase::Wildcard => (ATOM, vec!["_".into()]),
            Phrase::Integer(value) => {
                let digits = Piece::Text(value.unsigned_abs().to_string().into());
                if *value < IBig::ZERO {
                    (NEGATIVE, vec![Piece::Symbol("−", "-"), digits])
                } else {
                    (ATOM, vec![digits])
                }
            }
            Phrase::Operator(operator) => (ATOM, vec!["(".into(), sign(operator), ")".into()]),
            Phrase::Constructor(name, None) if &**name == NIL => (ATOM, vec!["[]".into()]),
            Phrase::Constructor(name, element) => {
                let mut pieces = vec![Piece::Open(Role::Name), (&**name).into(), Piece::Close];
                pieces.extend(
                    element.into_iter().flat_map(|element| self.printer.annotation("[", element, "]")),
                );
                (ATOM, pieces)
            }
            Phrase::Lambda(binding) => self.printer.binder(vec![Piece::Symbol("λ", "\\")], binding),
            Phrase::Rec(binding) => self.printer.binder(vec![Keyword("rec"), " ".into()], binding),
            Phrase::Apply(function, argument) => application(part, function, argument, self.room),
            Phrase::If(test, yes, no) => {
                let mut pieces = vec![Keyword("if"), " ".into(), closed(test)];
                pieces.extend(spaced("then").into_iter().chain([closed(yes)]));
                pieces.extend(spaced("else").into_iter().chain([Sub(no, OPEN)]));
                (OPEN, pieces)
            }
            Phrase::Let(bound, binding) => {
                let mut pieces = vec![
                    Keyword("let"),
                    " ".into(),
                    Piece::Name(binding.lambda),
                    " = ".into(),
                    closed(bound),
                ];
                pieces.extend(spaced("in").into_iter().chain([Sub(binding.body, OPEN)]));
                (OPEN, pieces)
            }
            Phrase::Tuple(components) => enclosed("(", components, ")"),
            Phrase::Project(tuple, index) => {
                (ATOM, vec![Sub(tuple, ATOM), Piece::Text(format!(".{index}").into())])
            }
            Phrase::Match(scrutinee, arms) => {
                let mut pieces = vec![Keyword("match"), " ".into(), Sub(scrutinee, COMPARISON)];
                pieces.extend(spaced("with"));
                for (index, Arm { pattern, body, .. }) in arms.iter().enumerate() {
                    pieces.extend([Sub(*pattern, OPEN), Piece::Symbol(" ⇒ ", " => ")]);
                    pieces.extend(if index + 1 < arms.len() {
                        vec![closed(*body), " | ".into()]
                    } else {
                        vec![Sub(*body, OPEN)]
                    });
                }
                (OPEN, pieces)
            }
            Phrase::Ascribe(inner, ascribed) => (
                ATOM,
                ["(".into(), Sub(inner, OPEN)]
                    .into_iter()
                    .chain(self.printer.annotation(" : ", ascribed, ")"))
                    .collect(),
            ),
        }
    }
}

fn sign<'t>(operator: Operator) -> Piece<'t> {
    let (unicode, ascii) = operator.spelling();
    if operator == Operator::Modulo { Piece::Keyword(ascii) } else { Piece::Symbol(unicode, ascii) }
}

fn application<'t>(whole: Part<'t>, function: Part<'t>, argument: Part<'t>, room: usize) -> Layout<'t> {
    let infix = |left, sign, [own, on_left, on_right]: [Tightness; 3]| {
        (own, vec![Piece::Part(left, on_left), " ".into(), sign, " ".into(), Piece::Part(argument, on_right)])
    };
    match partial(function) {
        Some((Phrase::Operator(operator), left)) => infix(
            left,
            sign(operator),
            match operator {
                Operator::Add | Operator::Subtract => [SUM, SUM, PRODUCT],
                Operator::Multiply | Operator::Divide | Operator::Modulo => [PRODUCT, PRODUCT, NEGATIVE],
                _ => [COMPARISON, LIST, LIST],
            },
        ),
        Some((Phrase::Free(name), left)) if &**name == APPEND => {
            infix(left, APPEND.into(), [LIST, SUM, LIST])
        }
        Some((Phrase::Constructor(name, _), _)) if &**name == CONS => list(whole, room),
        _ => {
            // A pattern has no form `(a :: b) c`, so a `cons` with too many arguments stays in front of them.
            let applied = match inside(function) {
                Some(Phrase::Apply(start, tail)) if cons_head(start).is_some() => {
                    vec![Piece::Part(start, CALL), " ".into(), Piece::Part(tail, ATOM)]
                }
                _ => vec![Piece::Part(function, CALL)],
            };
            (CALL, applied.into_iter().chain([" ".into(), Piece::Part(argument, ATOM)]).collect())
        }
    }
}

/// `[a, b]` if the conses end in a plain nil, and otherwise `a :: b :: t`. The end is not looked for
/// among more elements than could be seen.
fn list(mut rest: Part, room: usize) -> Layout {
    let (mut elements, mut phrase) = (Vec::new(), Some(Phrase::of(rest)));
    while let Some(Phrase::Apply(function, tail)) = phrase
        && let Some(head) = cons_head(function)
        && elements.len() <= room
    {
        elements.push(head);
        (rest, phrase) = (tail, inside(tail));
    }
    if matches!(phrase, Some(Phrase::Constructor(name, None)) if &**name == NIL) {
        return enclosed("[", elements, "]");
    }
    let heads = elements.into_iter().flat_map(|head| [Piece::Part(head, SUM), " :: ".into()]);
    (LIST, heads.chain([Piece::Part(rest, LIST)]).collect())
}

fn enclosed<'t>(open: &'static str, elements: Vec<Part<'t>>, close: &'static str) -> Layout<'t> {
    let separated = elements.into_iter().flat_map(|element| [", ".into(), closed(element)]).skip(1);
    (ATOM, [open.into()].into_iter().chain(separated).chain([close.into()]).collect())
}

/// A part that more follows. It gets parentheses if it ends in a match, which might take that for an arm.
fn closed(part: Part) -> Piece {
    let mut last = part;
    loop {
        last = match Phrase::of(last) {
            Phrase::Lambda(binding) | Phrase::Rec(binding) | Phrase::Let(_, binding) => binding.body,
            Phrase::If(.., no) => no,
            Phrase::Match(..) => return Piece::Part(part, COMPARISON),
            _ => return Piece::Part(part, OPEN),
        };
    }
}
