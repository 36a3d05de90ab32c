//! Puts tokens together by precedence. Whatever waits for a phrase is a frame on an explicit stack, so
//! depth costs nothing. Here phrases begin and grow; in `closing.rs` each frame gets what it waits for.

use super::Parser;
use super::binders::{Binding, Parameter};
use super::tokens::{Kind, Token};
use crate::calculus::{Name, Term};
use crate::procedural::{Expressions, Primitive};
use crate::source::{Error, Result, Span};

/// The levels of the grammar, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Sequence,
    Statement,
    Or,
    And,
    Not,
    Compare,
    Sum,
    Product,
    Unary,
    Call,
    Operand,
}

pub struct Parsed {
    pub term: Term,
    /// With its brackets.
    pub span: Span,
    pub level: Level,
    /// How many operands it is a row of, or 0 if it is something else.
    pub row: usize,
}

pub struct Waiting {
    pub frame: Frame,
    /// The token that began it.
    pub start: Span,
    /// The loosest phrase that it can take.
    pub wants: Level,
}

#[derive(Clone, Copy)]
pub enum Infix {
    Primitive(Primitive),
    And,
    Or,
}

pub enum Frame {
    Program,
    /// Waits for this closer: `)` or `end`.
    Group(&'static str),
    /// `(+ M N)`, `(begin M N)`: operands up to the bracket.
    Prefix(Primitive, Vec<Term>),
    /// `if0 L M N`, `!M`: as many operands as it takes.
    Keyword(Primitive, Vec<Term>),
    Apply(Parsed),
    /// With the place of its sign, and its own level.
    Infix(Infix, Span, Level, Term),
    Negate,
    Not,
    Lambda(Vec<Parameter>),
    Binding(Binding),
    LetBody(Name, Term),
    /// The first value of a block's variable, and whether the block is written `new(x, M).N`.
    Initial(Name, bool),
    NewBody(Name, Term),
    Test(Primitive),
    Then(Primitive, Term),
    Else(Primitive, Term, Term),
    LoopTest,
    /// With the invariant and the test.
    LoopBody(Term, Term),
}

/// What comes of a token, or of closing a frame.
pub enum Progress {
    /// A frame waits for the next phrase.
    Waits,
    Made(Parsed),
    Defined,
}

impl Parser<'_> {
    /// The program, or `None` if what was read turned out to be a definition.
    pub(super) fn phrase(&mut self) -> Result<Option<Term>> {
        self.stack.clear();
        let mut progress = self.wait(Frame::Program, self.tokens.peek().span, Level::Sequence);
        loop {
            progress = match progress {
                Progress::Defined => return Ok(None),
                Progress::Made(program) if self.stack.is_empty() => return Ok(Some(program.term)),
                Progress::Made(parsed) => self.follow(parsed)?,
                Progress::Waits => self.begin()?,
            };
        }
    }

    pub(super) fn wait(&mut self, frame: Frame, start: Span, wants: Level) -> Progress {
        self.stack.push(Waiting { frame, start, wants });
        Progress::Waits
    }

    pub(super) fn wanted(&self) -> Level {
        self.stack.last().map_or(Level::Sequence, |waiting| waiting.wants)
    }

    pub(super) fn is_active(&self) -> bool {
        self.setting.expressions == Expressions::Active
    }

    /// A phrase that runs from `start` to the last token.
    pub(super) fn made(&self, term: Term, start: Span, level: Level) -> Progress {
        let span = start.to(self.tokens.last().span);
        Progress::Made(Parsed { term, span, level, row: usize::from(level == Level::Operand) })
    }

    /// The primitive that a token is by itself.
    fn constant(&self, token: Token) -> Option<Primitive> {
        let is_constant = match token.sign {
            "skip" | "Omega" => true,
            "succ" | "pred" | "0?" | "tt" | "ff" | "Y" | "deref" | "new" | "snapback" => !self.is_active(),
            _ => false,
        };
        Primitive::spelt(token.sign).filter(|_| is_constant)
    }

    pub(super) fn begins_operand(&self) -> bool {
        let token = self.tokens.peek();
        match token.sign {
            "new" if self.is_active() => self.tokens.second().sign == "(",
            "new" => !self.begins_block(),
            "true" | "false" | "!" | "(" | "begin" | "\\" => true,
            _ => matches!(token.kind, Kind::Name | Kind::Numeral) || self.constant(token).is_some(),
        }
    }

    fn begins_block(&self) -> bool {
        matches!(self.tokens.rest(), [_, Token { kind: Kind::Name, .. }, Token { sign: ":=", .. }, ..])
    }

    /// Reads the first token of a phrase.
    fn begin(&mut self) -> Result<Progress> {
        let token = self.tokens.peek();
        let level = match token.sign {
            _ if self.begins_operand() => return self.begin_operand(),
            "let" | "new" | "if" | "pif" | "while" => Level::Statement,
            "~" => Level::Not,
            "-" => Level::Unary,
            "if0" | "setref!" | "deref" | "rec" if self.is_active() => Level::Call,
            _ => return Err(self.missing_phrase()),
        };
        if level < self.wanted() {
            return Err(needs_brackets(token));
        }
        let start = self.tokens.take().span;
        let (frame, wants) = match token.sign {
            "let" => return self.begin_binding(start),
            "new" => return self.begin_block(start),
            "while" => return Ok(self.begin_loop(start)),
            "if" => (Frame::Test(Primitive::If), Level::Statement),
            "pif" => (Frame::Test(Primitive::ParallelIf), Level::Statement),
            "~" => (Frame::Not, Level::Not),
            "-" if !self.is_active() => return Err(negative(start)),
            "-" if self.tokens.peek().kind == Kind::Numeral => {
                let digits = self.tokens.take();
                return Ok(self.made(self.numeral(digits, Some(start))?, start, Level::Unary));
            }
            "-" => (Frame::Negate, Level::Unary),
            "if0" => (Frame::Keyword(Primitive::IfZero, Vec::new()), Level::Operand),
            "setref!" => (Frame::Keyword(Primitive::Assign, Vec::new()), Level::Operand),
            "deref" => (Frame::Keyword(Primitive::Deref, Vec::new()), Level::Operand),
            _ => (Frame::Keyword(Primitive::Fix, Vec::new()), Level::Operand),
        };
        Ok(self.wait(frame, start, wants))
    }

    fn begin_operand(&mut self) -> Result<Progress> {
        let token = self.tokens.take();
        let start = token.span;
        let term = match (token.kind, token.sign, self.constant(token)) {
            (.., Some(primitive)) => self.build(primitive, start, start, Vec::new()),
            (Kind::Name, ..) => self.resolve(token.text, start),
            (Kind::Numeral, ..) => self.numeral(token, None)?,
            (_, "true" | "false", _) => self.truth(token.sign == "true", start),
            (_, "!", _) => {
                return Ok(self.wait(Frame::Keyword(Primitive::Deref, Vec::new()), start, Level::Operand));
            }
            (_, "begin", _) => return Ok(self.wait(Frame::Group("end"), start, Level::Sequence)),
            (_, "\\", _) => return self.begin_lambda(start),
            (_, "new", _) => return self.begin_block(start),
            _ => return self.begin_bracket(token),
        };
        Ok(self.made(term, start, Level::Operand))
    }

    fn begin_bracket(&mut self, bracket: Token) -> Result<Progress> {
        let (head, after) = (self.tokens.peek(), self.tokens.second());
        let prefix = match head.sign {
            "-" if after.span.start == head.span.end && after.sign != ")" => None,
            "begin" if self.is_active() && !bracket.holds_end => Some(Primitive::Sequence),
            ":=" | ";" if !self.is_active() => Primitive::spelt(head.sign),
            "if" | "pif" if !self.is_active() && after.sign == ")" => Primitive::spelt(head.sign),
            sign => self.operator(sign).map(Primitive::Operator),
        };
        let Some(primitive) = prefix else {
            return Ok(self.wait(Frame::Group(")"), bracket.span, Level::Sequence));
        };
        self.tokens.take();
        self.go_on_with_prefix(primitive, Vec::new(), bracket.span)
    }

    /// An infix sign, with its own level and those of its operands.
    fn infix(&self, sign: &str) -> Option<(Infix, [Level; 3])> {
        use Level::*;
        let levels = match sign {
            ";" => return Some((Infix::Primitive(Primitive::Sequence), [Sequence, Statement, Sequence])),
            ":=" => return Some((Infix::Primitive(Primitive::Assign), [Statement, Or, Statement])),
            "\\/" => return Some((Infix::Or, [Or, And, Or])),
            "/\\" => return Some((Infix::And, [And, Not, And])),
            "+" | "-" => [Sum, Sum, Product],
            "*" => [Product, Product, Unary],
            _ => [Compare, Sum, Sum],
        };
        Some((Infix::Primitive(Primitive::Operator(self.operator(sign)?)), levels))
    }

    /// Makes a phrase the left part of a larger one, or else gives it to the frame that waits for it.
    fn follow(&mut self, left: Parsed) -> Result<Progress> {
        let (token, wanted, start) = (self.tokens.peek(), self.wanted(), left.span);
        if wanted <= Level::Call && left.level >= Level::Call && self.begins_operand() {
            return Ok(self.wait(Frame::Apply(left), start, Level::Operand));
        }
        let fits = |(_, [own, least, _]): &(Infix, [Level; 3])| wanted <= *own && left.level >= *least;
        let Some((infix, [own, _, right])) = self.infix(token.sign).filter(fits) else {
            return self.close(left);
        };
        self.tokens.take();
        let next = self.tokens.peek();
        let nothing_follows =
            matches!(next.sign, ")" | "end") || matches!(next.kind, Kind::Assertion | Kind::End);
        if token.sign == ";" && nothing_follows {
            return self.close(left);
        }
        Ok(self.wait(Frame::Infix(infix, token.span, own, left.term), start, right))
    }

    fn missing_phrase(&self) -> Error {
        self.tokens.unexpected(
            match (self.stack.last().map(|waiting| &waiting.frame), self.tokens.peek().sign) {
                (_, "0?") => "test for zero with `if0` or `= 0`",
                (_, "setref!") => "assign with `:=`",
                (_, "else") => "expected a command or an expression; no `;` comes before `else`",
                (Some(Frame::Program), "") if self.latest.is_some() => {
                    "after the definitions, write the program"
                }
                (Some(Frame::Keyword(Primitive::IfZero, _)), _) => {
                    "`if0` takes three operands, with no `then` or `else`, as in `if0 n 1 (n * 2)`"
                }
                (Some(Frame::Keyword(..)), _) => "expected a name, a number or a phrase in brackets",
                _ => "expected a command or an expression",
            },
        )
    }

    /// A whole phrase is followed by something that cannot continue it.
    pub(super) fn left_over(&self) -> Error {
        self.stray("expected an operator, `;` or the end of the program")
    }

    pub(super) fn stray(&self, otherwise: &str) -> Error {
        let token = self.tokens.peek();
        self.tokens.unexpected(match token.sign {
            "let" | "new" | "if" | "pif" | "while" | "if0" | "deref" | "rec" | "~" => {
                "put a `;` before it if it comes next, and brackets round it if it is an operand"
            }
            "=" | "!=" | "<" | "<=" | ">" | ">=" => "comparisons do not chain: write `a < b and b < c`",
            "else" => "a branch is one command, so put brackets round several; no `;` comes before `else`",
            "," => "write arguments side by side, as in `f x (y + 1)`",
            "end" => "this `end` has no `begin`; a loop or a conditional needs no closing word",
            ")" if !self.stack.iter().any(|waiting| matches!(waiting.frame, Frame::Group(")"))) => {
                "remove it, or add the bracket that it should close"
            }
            _ => otherwise,
        })
    }
}

fn needs_brackets(token: Token) -> Error {
    Error::new(token.span, format!("this `{}` needs brackets here", token.text))
        .help(format!("put `(` before `{}`, and `)` where it ends", token.text))
}

pub fn negative(span: Span) -> Error {
    Error::new(span, "there are no negative numbers in this language")
        .help("numbers are natural, and `-` stops at 0")
}
