//! The abstract syntax. A construct is a constant applied to its parts, and [`Phrase`] is the view of a
//! term that the rules match on.

use std::ops::Deref;

use dashu_int::IBig;

use crate::calculus::{Constant, Form, Part, Term};
use crate::engine::{Budget, Spent};
use crate::formula::{Arithmetic, Comparison};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Arithmetic(Arithmetic),
    /// Subtraction that stops at 0.
    Monus,
    /// On integers it gives 1 or 0.
    Compare(Comparison),
}

impl Operator {
    pub const PLUS: Operator = Operator::Arithmetic(Arithmetic::Add);
    pub const MINUS: Operator = Operator::Arithmetic(Arithmetic::Subtract);
    pub const TIMES: Operator = Operator::Arithmetic(Arithmetic::Multiply);
    pub const EQUAL: Operator = Operator::Compare(Comparison::Equal);

    pub fn apply(self, left: &IBig, right: &IBig, work: &mut Budget) -> Result<IBig, Spent> {
        match self {
            Operator::Arithmetic(operator) => operator.apply(left, right, work),
            Operator::Monus => Ok(Arithmetic::Subtract.apply(left, right, work)?.max(IBig::ZERO)),
            Operator::Compare(comparison) => comparison.apply(left, right, work).map(IBig::from),
        }
    }

    /// The same on machine integers, where the result is one too.
    #[inline(always)]
    pub fn apply_small(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Operator::Arithmetic(operator) => operator.apply_small(left, right),
            Operator::Monus => Some(left.checked_sub(right)?.max(0)),
            Operator::Compare(comparison) => Some(comparison.apply_small(left, right).into()),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Primitive {
    Operator(Operator),
    Skip,
    Omega,
    Truth(bool),
    Succ,
    Pred,
    IsZero,
    IfZero,
    If,
    ParallelIf,
    Sequence,
    New,
    Deref,
    Assign,
    Fix,
    Snapback,
    /// A loop with its invariant, which only the verifier keeps.
    Loop,
    /// The two sides of a comparison, which must have one type.
    Same,
}

/// Each primitive, with its spelling in Unicode and in ASCII.
const PRIMITIVES: [(Primitive, &str, &str); 28] = [
    (Primitive::Operator(Operator::PLUS), "+", "+"),
    (Primitive::Operator(Operator::MINUS), "−", "-"),
    (Primitive::Operator(Operator::Monus), "−", "-"),
    (Primitive::Operator(Operator::TIMES), "×", "*"),
    (Primitive::Operator(Operator::EQUAL), "=", "="),
    (Primitive::Operator(Operator::Compare(Comparison::Unequal)), "≠", "!="),
    (Primitive::Operator(Operator::Compare(Comparison::Less)), "<", "<"),
    (Primitive::Operator(Operator::Compare(Comparison::AtMost)), "≤", "<="),
    (Primitive::Operator(Operator::Compare(Comparison::Greater)), ">", ">"),
    (Primitive::Operator(Operator::Compare(Comparison::AtLeast)), "≥", ">="),
    (Primitive::Skip, "skip", "skip"),
    (Primitive::Omega, "Ω", "Omega"),
    (Primitive::Truth(true), "tt", "tt"),
    (Primitive::Truth(false), "ff", "ff"),
    (Primitive::Succ, "succ", "succ"),
    (Primitive::Pred, "pred", "pred"),
    (Primitive::IsZero, "0?", "0?"),
    (Primitive::IfZero, "if0", "if0"),
    (Primitive::If, "if", "if"),
    (Primitive::ParallelIf, "pif", "pif"),
    (Primitive::Sequence, ";", ";"),
    (Primitive::New, "new", "new"),
    (Primitive::Deref, "deref", "deref"),
    (Primitive::Assign, ":=", ":="),
    (Primitive::Fix, "Y", "Y"),
    (Primitive::Snapback, "snapback", "snapback"),
    (Primitive::Loop, "while", "while"),
    (Primitive::Same, "===", "==="),
];

/// The two families of constants. No name looks like a member of either.
const PRIMITIVE: &str = "#";
const INVARIANT: &str = "#invariant";

impl Primitive {
    fn index(self) -> usize {
        PRIMITIVES.iter().position(|(other, ..)| *other == self).unwrap_or_default()
    }

    /// The primitive with this spelling in ASCII.
    pub fn spelt(ascii: &str) -> Option<Primitive> {
        PRIMITIVES.iter().find(|(.., spelling)| *spelling == ascii).map(|(primitive, ..)| *primitive)
    }

    pub fn spelling(self) -> (&'static str, &'static str) {
        let (_, unicode, ascii) = PRIMITIVES[self.index()];
        (unicode, ascii)
    }

    pub fn of(term: &Term) -> Option<Primitive> {
        match term.as_constant()? {
            Constant::Indexed(PRIMITIVE, index) => Some(PRIMITIVES[*index as usize].0),
            _ => None,
        }
    }

    pub fn arity(self) -> usize {
        use Primitive::*;
        match self {
            Skip | Omega | Truth(_) => 0,
            Succ | Pred | IsZero | Deref | Fix => 1,
            Operator(_) | Sequence | New | Assign | Snapback | Same => 2,
            IfZero | If | ParallelIf | Loop => 3,
        }
    }

    pub fn term(self) -> Term {
        Term::constant(Constant::Indexed(PRIMITIVE, self.index() as u32))
    }

    pub fn on(self, operands: impl IntoIterator<Item = Term>) -> Term {
        operands.into_iter().fold(self.term(), Term::app)
    }

    /// `succ`, `pred` or `0?` as an operator and its right operand.
    pub fn as_section(self) -> Option<(Operator, i64)> {
        match self {
            Primitive::Succ => Some((Operator::PLUS, 1)),
            Primitive::Pred => Some((Operator::Monus, 1)),
            Primitive::IsZero => Some((Operator::EQUAL, 0)),
            _ => None,
        }
    }
}

pub fn numeral(value: impl Into<IBig>) -> Term {
    Term::constant(Constant::Integer(value.into()))
}

/// The invariant of this number. It is applied to the names in it, so that substitution reaches them.
pub fn invariant(number: usize) -> Term {
    Term::constant(Constant::Indexed(INVARIANT, number as u32))
}

/// `rec λw. λx. λy. (if0 x skip (begin y (w x y)))`, which a loop applies to its test and its body.
pub fn looper() -> Term {
    let [again, test, body] = [2, 1, 0].map(Term::bound);
    let round = Primitive::Sequence.on([body.clone(), Term::app(Term::app(again, test.clone()), body)]);
    let choice = Primitive::IfZero.on([test, Primitive::Skip.term(), round]);
    Primitive::Fix
        .on([["y", "x", "w"].into_iter().fold(choice, |body, name| Term::lam(name.into(), None, body))])
}

#[derive(Clone, Copy)]
pub enum Phrase<'a> {
    Variable,
    Numeral(&'a IBig),
    Truth(bool),
    Skip,
    Omega,
    /// With its body.
    Lambda(Part<'a>),
    Apply(Part<'a>, Part<'a>),
    Fix(Part<'a>),
    Operate(Operator, Part<'a>, Part<'a>),
    /// `succ`, `pred` or `0?`: an operator whose right operand is fixed.
    Section(Operator, Part<'a>, i64),
    /// The test, the branch for true and the branch for false. To `if0`, 0 is false.
    If(Part<'a>, Part<'a>, Part<'a>),
    ParallelIf(Part<'a>, Part<'a>, Part<'a>),
    Sequence(Part<'a>, Part<'a>),
    /// The first value, and the procedure that gets the variable.
    New(Part<'a>, Part<'a>),
    Deref(Part<'a>),
    Assign(Part<'a>, Part<'a>),
    /// The invariant, the test and the body.
    Loop(Part<'a>, Part<'a>, Part<'a>),
    Invariant(usize),
    /// A constant that has none of its operands.
    Unapplied(Primitive),
}

/// At most three parts. Every step visits many phrases, so these are not kept on the heap.
#[derive(Clone, Copy)]
pub struct Operands<'a> {
    /// They fill the array from its end.
    parts: [Part<'a>; 3],
    first: usize,
}

impl<'a> Deref for Operands<'a> {
    type Target = [Part<'a>];

    fn deref(&self) -> &[Part<'a>] {
        &self.parts[self.first..]
    }
}

impl<'a> IntoIterator for Operands<'a> {
    type Item = Part<'a>;
    type IntoIter = std::iter::Skip<std::array::IntoIter<Part<'a>, 3>>;

    fn into_iter(self) -> Self::IntoIter {
        self.parts.into_iter().skip(self.first)
    }
}

/// The primitive at the head, with its operands, unless it has more than it takes.
pub fn partial(mut part: Part<'_>) -> Option<(Primitive, Operands<'_>)> {
    let mut operands = Operands { parts: [part; 3], first: 3 };
    while let Some((function, argument)) = part.application() {
        operands.first = operands.first.checked_sub(1)?;
        (operands.parts[operands.first], part) = (argument, function);
    }
    let primitive = Primitive::of(part.term)?;
    (operands.len() <= primitive.arity()).then_some((primitive, operands))
}

/// The same, if it has exactly as many as it takes.
pub fn construct(part: Part<'_>) -> Option<(Primitive, Operands<'_>)> {
    partial(part).filter(|(primitive, operands)| operands.len() == primitive.arity())
}

/// The operands of a construct, and otherwise the children of the term.
pub fn subphrases(part: Part<'_>) -> Operands<'_> {
    match (construct(part), part.application(), part.body()) {
        (Some((_, operands)), ..) => operands,
        (_, Some((function, argument)), _) => Operands { parts: [part, function, argument], first: 1 },
        (.., Some(body)) => Operands { parts: [body; 3], first: 2 },
        _ => Operands { parts: [part; 3], first: 3 },
    }
}

/// The phrases from the root down to the one at a position, which comes last.
pub fn ancestors(term: &Term, position: u32) -> Vec<Part<'_>> {
    let below = |part: &Part<'_>| part.position() <= position;
    std::iter::successors(Some(Part::root(term)), |part| subphrases(*part).iter().copied().rfind(below))
        .collect()
}

/// The first place at which a primitive occurs.
pub fn mentions(term: &Term, primitive: Primitive) -> Option<&Term> {
    term.walk().map(|(subterm, _)| subterm).find(|subterm| Primitive::of(subterm) == Some(primitive))
}

impl<'a> Phrase<'a> {
    pub fn of(part: Part<'a>) -> Self {
        use Primitive as Is;
        match construct(part).map(|(primitive, operands)| (primitive, operands.parts)) {
            Some((Is::Skip, _)) => Phrase::Skip,
            Some((Is::Omega, _)) => Phrase::Omega,
            Some((Is::Truth(value), _)) => Phrase::Truth(value),
            Some((Is::Fix, [.., function])) => Phrase::Fix(function),
            Some((Is::Deref, [.., variable])) => Phrase::Deref(variable),
            Some((Is::Operator(operator), [_, left, right])) => Phrase::Operate(operator, left, right),
            Some((Is::Sequence, [_, first, second])) => Phrase::Sequence(first, second),
            Some((Is::New, [_, initial, procedure])) => Phrase::New(initial, procedure),
            Some((Is::Assign, [_, target, value])) => Phrase::Assign(target, value),
            Some((Is::If, [test, yes, no]) | (Is::IfZero, [test, no, yes])) => Phrase::If(test, yes, no),
            Some((Is::ParallelIf, [test, yes, no])) => Phrase::ParallelIf(test, yes, no),
            Some((Is::Loop, [invariant, test, body])) => Phrase::Loop(invariant, test, body),
            Some((primitive, [.., operand])) if primitive != Is::Same => match primitive.as_section() {
                Some((operator, right)) => Phrase::Section(operator, operand, right),
                None => Phrase::plain(part),
            },
            _ => Phrase::plain(part),
        }
    }

    fn plain(part: Part<'a>) -> Self {
        match (part.term.as_constant(), part.application(), part.body()) {
            (Some(Constant::Integer(value)), ..) => Phrase::Numeral(value),
            (Some(Constant::Indexed(INVARIANT, number)), ..) => Phrase::Invariant(*number as usize),
            (_, Some((function, argument)), _) => Phrase::Apply(function, argument),
            (.., Some(body)) => Phrase::Lambda(body),
            _ => Primitive::of(part.term).map_or(Phrase::Variable, Phrase::Unapplied),
        }
    }

    /// The looper, the test and the body, if this is `(while M N)` written out.
    pub fn as_loop(self, looper: &Term) -> Option<[Part<'a>; 3]> {
        let Phrase::Apply(function, body) = self else { return None };
        let (head, test) = function.application()?;
        (head.term == looper).then_some([head, test, body])
    }
}

/// What the rules ask about a part.
pub trait Kinds<'a> {
    fn numeral(self) -> Option<&'a IBig>;
    /// A numeral or a truth value.
    fn is_datum(&self) -> bool;
    fn is_skip(&self) -> bool;
    fn is_variable(&self) -> bool;
}

impl<'a> Kinds<'a> for Part<'a> {
    fn numeral(self) -> Option<&'a IBig> {
        if let Constant::Integer(value) = self.term.as_constant()? { Some(value) } else { None }
    }

    fn is_datum(&self) -> bool {
        self.numeral().is_some() || matches!(Primitive::of(self.term), Some(Primitive::Truth(_)))
    }

    fn is_skip(&self) -> bool {
        Primitive::of(self.term) == Some(Primitive::Skip)
    }

    fn is_variable(&self) -> bool {
        matches!(self.term.form(), Form::Bound(_) | Form::Free(_))
    }
}
