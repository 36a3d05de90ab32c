//! Builds a tree from the flat tokens of an `expr`, by precedence and with an explicit stack.
//! The tree is not yet sorted: a lone name is a variable, and no call knows its definition.

use pest::iterators::Pair;

use super::print::{Level, Notation};
use super::read::{numeral, too_long};
use super::{
    Arithmetic, Callee, Comparison, Connective, Expr, Form, FormulaRule, Name, Part, Quantifier, Sort,
};
use crate::limits;
use crate::source::{Error, Result, Section, Span};

#[derive(Clone, Copy)]
pub(super) enum Infix {
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Connect(Connective),
}

impl Infix {
    fn notation(self) -> Notation {
        match self {
            Infix::Arithmetic(operator) => operator.notation(),
            Infix::Compare(comparison) => comparison.notation(),
            Infix::Connect(connective) => connective.notation(),
        }
    }
}

/// Something that waits for the operand on its right.
enum Waiting {
    Infix(Infix, Expr),
    /// In `a < b <= c`: the links so far, and `b` with the comparison that follows it.
    Chain(Expr, Expr, Comparison),
    Negate,
    Not,
    Binder(Quantifier, Name),
    Else(Expr, Expr),
    // These wait for a closer too.
    Group,
    Arguments(Name, Vec<Expr>),
    If,
    Then(Expr),
}

struct Operand {
    expr: Expr,
    /// With its parentheses.
    span: Span,
    /// The name and the arguments so far, while it may take more.
    call: Option<(Name, Vec<Expr>)>,
}

impl Operand {
    fn new(span: Span, form: Form) -> Result<Self> {
        let expr = Expr::at(span, form).checked().map_err(|_| {
            Error::new(span, "this expression is too large").help(format!(
                "the limits are {} levels and {} symbols",
                limits::NESTING,
                limits::FORMULA
            ))
        })?;
        Ok(Operand { expr, span, call: None })
    }

    /// The operand, once it can take no more arguments.
    fn finish(self) -> Result<Self> {
        match self.call {
            Some((name, arguments)) if !arguments.is_empty() => {
                let callee = Callee { name, sort: Sort::Term, index: Callee::UNDEFINED };
                Operand::new(self.span, Form::Call(callee, arguments))
            }
            _ => Ok(self),
        }
    }
}

#[derive(Default)]
struct Stack(Vec<(Span, Waiting)>);

struct Token<'a> {
    part: Part,
    span: Span,
    text: &'a str,
}

/// An expression as it was written, whichever grammar read it.
pub struct Written<'a> {
    tokens: Vec<Token<'a>>,
    pub span: Span,
}

impl<'a> Written<'a> {
    pub fn new<R: FormulaRule>(section: Section, pair: Pair<'a, R>) -> Self {
        let token = |pair: Pair<'a, R>| {
            Some(Token { part: pair.as_rule().part()?, span: section.span(&pair), text: pair.as_str() })
        };
        Written { span: section.span(&pair), tokens: pair.into_inner().flatten().filter_map(token).collect() }
    }

    /// Takes off the brackets at its front that it leaves open, and gives their places.
    pub fn take_open_brackets(&mut self) -> Vec<Span> {
        let mut open = Vec::new();
        for (index, token) in self.tokens.iter().enumerate() {
            match token.part {
                Part::Open => open.push(index),
                Part::Close => _ = open.pop(),
                _ => {}
            }
        }
        let leading = open.into_iter().enumerate().take_while(|(count, index)| count == index).count();
        self.span.start = self.tokens.get(leading).map_or(self.span.start, |first| first.span.start);
        self.tokens.drain(..leading).map(|token| token.span).collect()
    }

    pub(super) fn assemble(self) -> Result<Expr> {
        let (mut stack, mut operand, mut tokens) = (Stack::default(), None, self.tokens.into_iter());
        while let Some(Token { part, span, text }) = tokens.next() {
            operand = match operand {
                None if part == Part::Binder => {
                    stack.bind(span, &mut tokens);
                    None
                }
                None => stack.begin_operand(part, span, text)?,
                Some(operand) => stack.follow_operand(operand, part, span, text)?,
            };
        }
        let last = operand.ok_or_else(|| Error::new(self.span, "this expression stops too soon"))?;
        let result = stack.reduce(last, Level::Open)?;
        stack.0.pop().map_or(Ok(result.expr), |unclosed| Err(unfinished(unclosed)))
    }
}

fn atom(part: Part, span: Span, text: &str) -> Result<Operand> {
    match part {
        _ if text.starts_with(|first: char| first.is_ascii_digit()) => {
            Operand::new(span, Form::Number(numeral(text).ok_or_else(|| too_long(span))?))
        }
        Part::Truth(value) => Operand::new(span, Form::Truth(value)),
        _ => Ok(Operand {
            call: Some((text.into(), Vec::new())),
            ..Operand::new(span, Form::Variable(text.into()))?
        }),
    }
}

impl Stack {
    fn wait(&mut self, span: Span, waiting: Waiting) -> Result<Option<Operand>> {
        self.0.push((span, waiting));
        Ok(None)
    }

    /// Reads `∀x y.`, up to its dot.
    fn bind(&mut self, span: Span, tokens: &mut dyn Iterator<Item = Token>) {
        let mut quantifier = Quantifier::Forall;
        for token in tokens {
            match token.part {
                Part::Quantifier(written) => quantifier = written,
                Part::Name => self.0.push((span, Waiting::Binder(quantifier, token.text.into()))),
                _ => return,
            }
        }
    }

    fn begin_operand(&mut self, part: Part, span: Span, text: &str) -> Result<Option<Operand>> {
        match part {
            Part::Open => self.wait(span, Waiting::Group),
            Part::Minus => self.wait(span, Waiting::Negate),
            Part::Not => self.wait(span, Waiting::Not),
            Part::If => self.wait(span, Waiting::If),
            _ => atom(part, span, text).map(Some),
        }
    }

    fn follow_operand(
        &mut self,
        mut left: Operand,
        part: Part,
        span: Span,
        text: &str,
    ) -> Result<Option<Operand>> {
        if let Some(infix) = part.infix() {
            let left = self.reduce(left, infix.notation().left)?;
            return self.infix(left, infix);
        }
        if !matches!(part, Part::Argument | Part::Open) {
            let inside = self.reduce(left, Level::Open)?;
            return self.close(inside, part, span, text);
        }
        let Some((name, mut arguments)) = left.call.take() else {
            return Err(Error::new(span, "an operator is missing before this")
                .help("write a product with `*`, as in `2 * x`"));
        };
        if part == Part::Open {
            return self.wait(left.span, Waiting::Arguments(name, arguments));
        }
        arguments.push(atom(part, span, text)?.expr);
        Ok(Some(Operand { expr: left.expr, span: left.span.to(span), call: Some((name, arguments)) }))
    }

    fn infix(&mut self, left: Operand, infix: Infix) -> Result<Option<Operand>> {
        match (infix, self.0.last()) {
            (Infix::Compare(next), Some((_, Waiting::Infix(Infix::Compare(_), _) | Waiting::Chain(..)))) => {
                let middle = left.expr.clone();
                let links = self.reduce(left, Level::Compare)?;
                self.wait(links.span, Waiting::Chain(links.expr, middle, next))
            }
            _ => self.wait(left.span, Waiting::Infix(infix, left.expr)),
        }
    }

    fn close(&mut self, inside: Operand, closer: Part, span: Span, text: &str) -> Result<Option<Operand>> {
        match (closer, self.0.pop()) {
            (Part::Close, Some((start, Waiting::Group))) => {
                Ok(Some(Operand { expr: inside.expr, span: start.to(span), call: None }))
            }
            (Part::Close | Part::Comma, Some((start, Waiting::Arguments(name, mut arguments)))) => {
                arguments.push(inside.expr.clone());
                if closer == Part::Comma {
                    return self.wait(start, Waiting::Arguments(name, arguments));
                }
                Ok(Some(Operand { expr: inside.expr, span: start.to(span), call: Some((name, arguments)) }))
            }
            (Part::Then, Some((start, Waiting::If))) => self.wait(start, Waiting::Then(inside.expr)),
            (Part::Else, Some((start, Waiting::Then(test)))) => {
                self.wait(start, Waiting::Else(test, inside.expr))
            }
            (_, Some(unclosed @ (_, Waiting::If | Waiting::Then(_)))) => Err(unfinished(unclosed)),
            _ => Err(Error::unexpected(span, text).help("expected an operator or `)`")),
        }
    }

    /// Gives the operand to everything that waits for it and binds at least as tightly as `loosest`.
    fn reduce(&mut self, operand: Operand, loosest: Level) -> Result<Operand> {
        let mut operand = operand.finish()?;
        while let Some((start, waiting)) = self.0.pop_if(|(_, waiting)| waiting.level() >= Some(loosest)) {
            let right = operand.expr;
            let form = match waiting {
                Waiting::Infix(Infix::Arithmetic(operator), left) => Form::Arithmetic(operator, left, right),
                Waiting::Infix(Infix::Compare(comparison), left) => Form::Compare(comparison, left, right),
                Waiting::Infix(Infix::Connect(connective), left) => Form::Connect(connective, left, right),
                Waiting::Chain(links, middle, comparison) => {
                    let link =
                        Expr::at(middle.span().to(operand.span), Form::Compare(comparison, middle, right));
                    Form::Connect(Connective::And, links, link)
                }
                Waiting::Negate => Form::Negate(right),
                Waiting::Binder(quantifier, name) => Form::Quantified(quantifier, name, right),
                Waiting::Else(test, yes) => Form::If(test, yes, right),
                Waiting::Not => Form::Not(right),
                unclosed => return Err(unfinished((start, unclosed))),
            };
            operand = Operand::new(start.to(operand.span), form)?;
        }
        Ok(operand)
    }
}

impl Waiting {
    fn level(&self) -> Option<Level> {
        match self {
            Waiting::Infix(infix, _) => Some(infix.notation().level),
            Waiting::Chain(..) => Some(Level::Compare),
            Waiting::Negate => Some(Level::Negate),
            Waiting::Not => Some(Level::Not),
            Waiting::Binder(..) | Waiting::Else(..) => Some(Level::Open),
            Waiting::Group | Waiting::Arguments(..) | Waiting::If | Waiting::Then(_) => None,
        }
    }
}

fn unfinished((span, waiting): (Span, Waiting)) -> Error {
    let whole = "inside an expression, write all of `if … then … else …`";
    match waiting {
        Waiting::If => Error::new(span, "this `if` has no `then`").help(whole),
        Waiting::Then(_) => Error::new(span, "this `if` has no `else`").help(whole),
        _ => Error::new(span, "this `(` is never closed").help("add the matching `)`"),
    }
}
