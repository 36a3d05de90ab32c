//! What each notation stands for. Every node remembers where it was written.

use super::Parser;
use super::phrases::{Frame, Infix, Level, Parsed, Progress, negative};
use super::tokens::{Kind, Token};
use crate::calculus::{Form, Term};
use crate::formula::{Expr, State, too_long};
use crate::procedural::phrase::{invariant, looper};
use crate::procedural::{Operator, Primitive, numeral};
use crate::source::{Result, Span};

/// The binder of `Y (λw. if B (C; w) skip)` while `B` and `C` are read. No name can refer to it.
const AGAIN: &str = "";

/// The operands that were written side by side.
pub fn row_of(parsed: Parsed) -> Vec<Term> {
    let (mut head, mut operands) = (&parsed.term, Vec::new());
    while let (true, Form::App(function, operand)) = (operands.len() + 1 < parsed.row, head.form()) {
        operands.push(operand.clone());
        head = function;
    }
    operands.push(head.clone());
    operands.reverse();
    operands
}

impl Parser<'_> {
    /// A primitive, written at `sign`, applied to operands.
    pub(super) fn build(&self, primitive: Primitive, sign: Span, span: Span, operands: Vec<Term>) -> Term {
        let head = primitive.term().at(sign);
        operands.into_iter().enumerate().fold(head, |function, (index, operand)| {
            let wants_number =
                matches!((primitive, index), (Primitive::Operator(_), _) | (Primitive::Assign, 1));
            Term::app(function, if wants_number { self.contents(operand) } else { operand }).at(span)
        })
    }

    /// Where expressions are passive, a block's own variable stands for its contents if a number is wanted.
    fn contents(&self, operand: Term) -> Term {
        match *operand.form() {
            Form::Bound(index) if !self.is_active() && self.cells[self.cells.len() - 1 - index as usize] => {
                self.build(Primitive::Deref, operand.span(), operand.span(), vec![operand])
            }
            _ => operand,
        }
    }

    pub(super) fn operator(&self, sign: &str) -> Option<Operator> {
        match Primitive::spelt(sign)? {
            Primitive::Operator(Operator::MINUS) if !self.is_active() => Some(Operator::Monus),
            Primitive::Operator(operator) => Some(operator),
            _ => None,
        }
    }

    /// A numeral, negated if a minus sign came before it.
    pub(super) fn numeral(&self, token: Token, minus: Option<Span>) -> Result<Term> {
        let digits = token.text.trim_matches(|mark: char| !mark.is_ascii_digit() && mark != '-');
        let value = State::read_integer(digits).ok_or_else(|| too_long(token.span))?;
        if value < 0.into() && !self.is_active() {
            return Err(negative(token.span));
        }
        Ok(match minus {
            Some(start) => numeral(-value).at(start.to(token.span)),
            None => numeral(value).at(token.span),
        })
    }

    pub(super) fn truth(&self, value: bool, span: Span) -> Term {
        if self.is_active() { numeral(value) } else { Primitive::Truth(value).term() }.at(span)
    }

    pub(super) fn conditional(
        &self,
        primitive: Primitive,
        sign: Span,
        span: Span,
        test: Term,
        [yes, no]: [Term; 2],
    ) -> Term {
        if self.is_active() {
            self.build(Primitive::IfZero, sign, span, vec![test, no, yes])
        } else {
            self.build(primitive, sign, span, vec![test, yes, no])
        }
    }

    pub(super) fn join(&self, infix: Infix, sign: Span, span: Span, [left, right]: [Term; 2]) -> Term {
        match infix {
            Infix::Primitive(primitive) => self.build(primitive, sign, span, vec![left, right]),
            Infix::And => self.conditional(Primitive::If, sign, span, left, [right, self.truth(false, span)]),
            Infix::Or => self.conditional(Primitive::If, sign, span, left, [self.truth(true, span), right]),
        }
    }

    /// Whether a loop's test and body stand under a binder of its own.
    fn loops_bind(&self) -> bool {
        !self.is_active() && !self.setting.keeps_loops
    }

    pub(super) fn begin_loop(&mut self, start: Span) -> Progress {
        if self.loops_bind() {
            self.enter(&AGAIN.into(), false);
        }
        self.wait(Frame::LoopTest, start, Level::Statement)
    }

    /// Reads a loop's invariant, if it has one.
    pub(super) fn invariant(&mut self) -> Result<Term> {
        let is_written = self.tokens.peek().kind == Kind::Invariant;
        let formula = if is_written { self.assertion()? } else { Expr::truth(true) };
        let names = formula.free_variables().into_iter().map(|name| self.resolve(&name, formula.span()));
        let applied =
            names.collect::<Vec<_>>().into_iter().fold(invariant(self.setting.invariants.len()), Term::app);
        self.setting.invariants.push(formula);
        Ok(applied)
    }

    pub(super) fn repetition(&mut self, sign: Span, span: Span, [invariant, test, body]: [Term; 3]) -> Term {
        if self.setting.keeps_loops {
            return self.build(Primitive::Loop, sign, span, vec![invariant, test, body]);
        }
        if self.is_active() {
            return Term::app(Term::app(looper().at(sign), test).at(span), body).at(span);
        }
        let round = self.build(Primitive::Sequence, sign, span, vec![body, Term::bound(0).at(sign)]);
        let choice =
            self.build(Primitive::If, sign, span, vec![test, round, Primitive::Skip.term().at(sign)]);
        let function = self.abstraction(vec![("w".into(), None)], choice, span);
        self.build(Primitive::Fix, sign, span, vec![function])
    }
}
