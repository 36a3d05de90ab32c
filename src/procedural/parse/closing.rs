//! Gives a finished phrase to the frame that waits for it. The frame makes a larger phrase, or waits again.

use super::Parser;
use super::phrases::{Frame, Level, Parsed, Progress, Waiting};
use super::sugar::row_of;
use super::tokens::Kind;
use crate::calculus::Term;
use crate::procedural::{Operator, Primitive, numeral};
use crate::source::{Error, Result, Span};

impl Parser<'_> {
    pub(super) fn close(&mut self, inner: Parsed) -> Result<Progress> {
        let Some(Waiting { frame, start, wants }) = self.stack.pop() else {
            return Ok(Progress::Made(inner));
        };
        let span = start.to(inner.span);
        let (term, level) = match frame {
            Frame::Program => return Ok(Progress::Made(inner)),
            Frame::Group(closer) => {
                self.closer(closer, start)?;
                (inner.term, Level::Operand)
            }
            Frame::Prefix(primitive, mut operands) => {
                operands.push(inner.term);
                return self.go_on_with_prefix(primitive, operands, start);
            }
            Frame::Keyword(primitive, mut operands) => {
                operands.push(inner.term);
                if operands.len() < primitive.arity() {
                    return Ok(self.wait(Frame::Keyword(primitive, operands), start, wants));
                }
                let is_bang = start.end - start.start == "!".len();
                (
                    self.build(primitive, start, span, operands),
                    if is_bang { Level::Operand } else { Level::Call },
                )
            }
            Frame::Apply(function) => {
                let (term, row) = (Term::app(function.term, inner.term).at(span), function.row);
                return Ok(Progress::Made(Parsed { term, span, level: Level::Call, row: row + row.min(1) }));
            }
            Frame::Infix(infix, sign, level, left) => {
                (self.join(infix, sign, span, [left, inner.term]), level)
            }
            Frame::Negate => {
                let operands = vec![numeral(0).at(start), inner.term];
                (self.build(Primitive::Operator(Operator::MINUS), start, span, operands), Level::Unary)
            }
            Frame::Not => {
                let branches = [false, true].map(|value| self.truth(value, span));
                (self.conditional(Primitive::If, start, span, inner.term, branches), Level::Not)
            }
            Frame::Lambda(parameters) => {
                (self.abstraction(parameters, inner.term, span), self.binder_level())
            }
            Frame::Binding(binding) => return self.close_binding(binding, inner, start),
            Frame::LetBody(name, value) => {
                let function = self.abstraction(vec![(name, None)], inner.term, span);
                (Term::app(function, value).at(span), self.binder_level())
            }
            Frame::Initial(name, is_prefix) => return self.close_initial(name, is_prefix, inner.term, start),
            Frame::NewBody(name, initial) => {
                let procedure = self.abstraction(vec![(name, None)], inner.term, span);
                (self.build(Primitive::New, start, span, vec![initial, procedure]), self.binder_level())
            }
            Frame::Test(primitive) if self.tokens.accept("then") => {
                return Ok(self.wait(Frame::Then(primitive, inner.term), start, wants));
            }
            Frame::Test(primitive) if !self.is_active() && inner.row > 0 => {
                (self.build(primitive, start, span, row_of(inner)), Level::Statement)
            }
            Frame::Test(_) => return Err(self.stray("expected `then`")),
            Frame::Then(primitive, test) if self.tokens.accept("else") => {
                return Ok(self.wait(Frame::Else(primitive, test, inner.term), start, wants));
            }
            Frame::Then(primitive, test) => {
                let branches = [inner.term, Primitive::Skip.term().at(span)];
                (self.conditional(primitive, start, span, test, branches), Level::Statement)
            }
            Frame::Else(primitive, test, yes) => {
                (self.conditional(primitive, start, span, test, [yes, inner.term]), Level::Statement)
            }
            Frame::LoopTest => return self.close_loop_test(inner, start),
            Frame::LoopBody(invariant, test) => {
                (self.repetition(start, span, [invariant, test, inner.term]), Level::Statement)
            }
        };
        Ok(self.made(term, start, level))
    }

    /// Takes the token that ends a group.
    pub(super) fn closer(&mut self, closer: &str, opener: Span) -> Result<()> {
        let next = self.tokens.peek();
        if self.tokens.accept(closer) {
            Ok(())
        } else if next.kind == Kind::End || (closer == "end" && next.sign == ")") {
            let what = if closer == ")" { "(" } else { "begin" };
            Err(Error::new(opener, format!("this `{what}` is never closed"))
                .help(format!("add the matching `{closer}`")))
        } else {
            Err(self.stray(&format!("expected an operator, `;` or `{closer}`")))
        }
    }

    /// Waits for another operand of `(op …)` or `(begin …)`, or ends it.
    pub(super) fn go_on_with_prefix(
        &mut self,
        primitive: Primitive,
        operands: Vec<Term>,
        start: Span,
    ) -> Result<Progress> {
        if self.begins_operand() {
            return Ok(self.wait(Frame::Prefix(primitive, operands), start, Level::Operand));
        }
        let is_begin = self.is_active() && primitive == Primitive::Sequence;
        if self.tokens.peek().kind != Kind::End
            && (self.tokens.peek().sign != ")" || is_begin && operands.len() < 2)
        {
            return Err(self.tokens.unexpected(match primitive {
                _ if is_begin => "write `(begin M N)` with two operands or more, or else `begin M; N end`",
                Primitive::Operator(Operator::MINUS) => "with a space, `(- ` is the operator; `(-x)` negates",
                _ => "expected an operand or `)`",
            }));
        }
        self.closer(")", start)?;
        let span = start.to(self.tokens.last().span);
        let term = if is_begin {
            let sequence = |rest, first| self.build(primitive, start, span, vec![first, rest]);
            operands.into_iter().rev().reduce(sequence).unwrap_or_else(|| primitive.term())
        } else {
            self.build(primitive, start, span, operands)
        };
        Ok(self.made(term, start, Level::Operand))
    }

    fn close_loop_test(&mut self, test: Parsed, start: Span) -> Result<Progress> {
        let is_prefix = self.is_active() && test.row == 2 && self.tokens.peek().sign == ")";
        let invariant = self.invariant()?;
        if !is_prefix {
            if !self.tokens.accept("do") {
                return Err(self.stray("expected `do`"));
            }
            return Ok(self.wait(Frame::LoopBody(invariant, test.term), start, Level::Statement));
        }
        let (span, operands) = (start.to(test.span), row_of(test));
        let term = self.repetition(start, span, [invariant, operands[0].clone(), operands[1].clone()]);
        Ok(self.made(term, start, Level::Statement))
    }
}
