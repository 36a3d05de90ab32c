//! The constants, and the function δ that applies one to another. The paper leaves both open.

use dashu_int::IBig;

use super::syntax::{integer, symbol};
use crate::calculus::{Constant, Form, Term};
use crate::engine::{Budget, Spent};
use crate::formula::{Arithmetic, Comparison};

pub const IF: &str = "(if)";
pub const WORDS: [&str; 6] = ["true", "false", "succ", "pred", "iszero", "not"];

/// `(-)`, and `(5 -)`, which is this constant applied to the integer.
const OPERATOR: &str = "()";
pub const SECTION: &str = "(·)";

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Precedence {
    Comparison = 1,
    Sum,
    Product,
}

enum Meaning {
    Computes(Arithmetic),
    Compares(Comparison),
}

/// In Unicode and in ASCII.
static OPERATORS: [(&str, &str, Meaning); 9] = [
    ("+", "+", Meaning::Computes(Arithmetic::Add)),
    ("−", "-", Meaning::Computes(Arithmetic::Subtract)),
    ("×", "*", Meaning::Computes(Arithmetic::Multiply)),
    ("=", "=", Meaning::Compares(Comparison::Equal)),
    ("≠", "!=", Meaning::Compares(Comparison::Unequal)),
    ("<", "<", Meaning::Compares(Comparison::Less)),
    ("≤", "<=", Meaning::Compares(Comparison::AtMost)),
    (">", ">", Meaning::Compares(Comparison::Greater)),
    ("≥", ">=", Meaning::Compares(Comparison::AtLeast)),
];

#[derive(Clone, Copy)]
pub struct Operator(u32);

impl Operator {
    pub fn spelt(ascii: &str) -> Self {
        Operator(OPERATORS.iter().position(|(_, known, _)| *known == ascii).unwrap_or_default() as u32)
    }

    /// In Unicode and in ASCII.
    pub fn spellings(self) -> (&'static str, &'static str) {
        let (unicode, ascii, _) = OPERATORS[self.0 as usize];
        (unicode, ascii)
    }

    pub fn precedence(self) -> Precedence {
        match OPERATORS[self.0 as usize].2 {
            Meaning::Computes(Arithmetic::Multiply) => Precedence::Product,
            Meaning::Computes(_) => Precedence::Sum,
            Meaning::Compares(_) => Precedence::Comparison,
        }
    }

    pub fn term(self) -> Term {
        Term::constant(Constant::Indexed(OPERATOR, self.0))
    }

    pub fn section(self, left: Term) -> Term {
        Term::app(Term::constant(Constant::Indexed(SECTION, self.0)), left)
    }

    fn apply(self, left: &IBig, right: &IBig, work: &mut Budget) -> Result<Term, Spent> {
        match OPERATORS[self.0 as usize].2 {
            Meaning::Computes(operation) => operation.apply(left, right, work).map(integer),
            Meaning::Compares(relation) => relation.apply(left, right, work).map(truth),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Primitive<'a> {
    Integer(&'a IBig),
    Truth(bool),
    Word(&'static str),
    Operator(Operator),
    Section(&'a IBig, Operator),
}

impl<'a> Primitive<'a> {
    pub fn of(term: &'a Term) -> Option<Self> {
        if let Form::App(function, argument) = term.form() {
            return match (function.as_constant()?, argument.as_constant()?) {
                (Constant::Indexed(SECTION, index), Constant::Integer(left)) => {
                    Some(Primitive::Section(left, Operator(*index)))
                }
                _ => None,
            };
        }
        match term.as_constant()? {
            Constant::Integer(value) => Some(Primitive::Integer(value)),
            Constant::Symbol("true") => Some(Primitive::Truth(true)),
            Constant::Symbol("false") => Some(Primitive::Truth(false)),
            Constant::Symbol(word) => Some(Primitive::Word(word)),
            Constant::Indexed(OPERATOR, index) => Some(Primitive::Operator(Operator(*index))),
            _ => None,
        }
    }

    /// What a functional constant takes.
    pub fn domain(self) -> Option<&'static str> {
        match self {
            Primitive::Integer(_) | Primitive::Truth(_) => None,
            Primitive::Word("not" | IF) => Some("`true` or `false`"),
            _ => Some("an integer"),
        }
    }
}

/// The reading of a basic constant.
pub fn basic(term: &Term) -> Option<String> {
    match Primitive::of(term)? {
        Primitive::Integer(value) => Some(value.to_string()),
        Primitive::Truth(value) => Some(value.to_string()),
        _ => None,
    }
}

fn truth(value: bool) -> Term {
    symbol(if value { "true" } else { "false" })
}

/// A functional constant with an argument on which δ is defined.
#[derive(Clone, Copy)]
pub enum Delta<'a> {
    ByOne(Arithmetic, &'a IBig),
    Truth(bool),
    Choose(bool),
    First(Operator, &'a Term),
    Second(Operator, &'a IBig, &'a IBig),
}

impl<'a> Delta<'a> {
    pub fn of(function: &'a Term, argument: &'a Term) -> Option<Self> {
        use Primitive::{Integer, Section, Truth, Word};
        Some(match (Primitive::of(function)?, Primitive::of(argument)?) {
            (Word("succ"), Integer(value)) => Delta::ByOne(Arithmetic::Add, value),
            (Word("pred"), Integer(value)) => Delta::ByOne(Arithmetic::Subtract, value),
            (Word("iszero"), Integer(value)) => Delta::Truth(value.is_zero()),
            (Word("not"), Truth(value)) => Delta::Truth(!value),
            (Word(IF), Truth(value)) => Delta::Choose(value),
            (Primitive::Operator(operator), Integer(_)) => Delta::First(operator, argument),
            (Section(left, operator), Integer(right)) => Delta::Second(operator, left, right),
            _ => return None,
        })
    }

    pub fn result(self, work: &mut Budget) -> Result<Term, Spent> {
        Ok(match self {
            Delta::ByOne(operation, value) => integer(operation.apply(value, &IBig::ONE, work)?),
            Delta::Truth(value) => truth(value),
            Delta::Choose(first) => {
                Term::lam("t".into(), None, Term::lam("e".into(), None, Term::bound(u32::from(first))))
            }
            Delta::First(operator, left) => operator.section(left.clone()),
            Delta::Second(operator, left, right) => operator.apply(left, right, work)?,
        })
    }
}
