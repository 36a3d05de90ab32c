//! Puts tokens together with an explicit stack, expanding abbreviations and definitions as it goes.

use super::delta::{IF, Operator, Precedence};
use super::names::{Mention, Names};
use super::syntax::{Phrase, Sort, integer, is_value, label_read, labelled, lambda, read, sigma, symbol};
use super::tokens::{NO_ARROWS, Token};
use crate::calculus::Term;
use crate::limits;
use crate::source::{Error, Result, Source, Span};

/// Keywords of other languages, which here are read as free variables.
pub const LOOP_WORDS: [&str; 3] = ["while", "for", "do"];
pub const NO_LOOPS: &str = "there are no loops; write a recursion with `letrec f = \\n. … in f 0`";

/// What waits for the term that is being read.
enum Open {
    // These end wherever the term around them does.
    /// `λx. □`, for the innermost binder, and what it is applied to.
    Lambda(Option<Term>),
    /// `σX. □`, and what it is applied to.
    Sigma(Term, Option<Term>),
    Assignment(Term),
    Operand(Term, Operator),
    Then(Term),
    Else(Term),
    Block,
    // These wait for a word.
    Program,
    Round,
    Target,
    Let(Mention),
    Letrec(Term),
    Condition,
    /// With the variable that it assigns.
    Statement(Option<Term>),
}

struct Frame {
    open: Open,
    span: Span,
    /// The application so far, with its last atom apart, since a label may follow.
    function: Option<Term>,
    last: Option<(Term, Span)>,
}

struct Parser<'a> {
    source: &'a Source,
    names: &'a mut Names,
    top: Frame,
    below: Vec<Frame>,
    filling: Option<&'a Term>,
}

/// Reads definitions and then a term, whose labelled values are still written out. `filling` goes in a hole.
pub fn parse(
    source: &Source,
    names: &mut Names,
    tokens: &[(Token, Span)],
    filling: Option<&Term>,
) -> Result<Term> {
    let start = tokens.first().map(|(_, span)| *span).unwrap_or_default();
    let top = Frame { open: Open::Program, span: start, function: None, last: None };
    let mut parser = Parser { source, names, top, below: Vec::new(), filling };
    let mut rest = tokens;
    loop {
        rest = match rest {
            [(Token::Operator(sign), span), after @ ..] if parser.is_fresh() && sign.spellings().1 == "-" => {
                parser.negative(*span, after)?
            }
            [(Token::Word(""), span), ..] => return parser.finish(*span)?.as_program(start.to(*span)),
            [(token, span), after @ ..] => parser.token(token, *span).map(|()| after)?,
            [] => return parser.finish(start),
        };
    }
}

fn applied(function: Term, argument: Option<Term>) -> Term {
    argument.into_iter().fold(function, Term::app)
}

fn assignment(target: Term, value: Term, span: Span) -> Term {
    Term::app(sigma(target, integer(0)).at(span), value)
}

impl Parser<'_> {
    fn is_fresh(&self) -> bool {
        self.top.last.is_none()
    }

    fn open(&mut self, open: Open, span: Span) {
        self.below.push(std::mem::replace(&mut self.top, Frame { open, span, function: None, last: None }));
    }

    fn pop(&mut self) {
        self.below.pop().into_iter().for_each(|outer| self.top = outer);
    }

    fn add(&mut self, atom: Term, span: Span) {
        if let Some((earlier, _)) = self.top.last.replace((atom, span)) {
            self.top.function = Some(self.applied_to(earlier));
        }
    }

    fn applied_to(&mut self, argument: Term) -> Term {
        self.top
            .function
            .take()
            .into_iter()
            .fold(argument, |argument, function| Term::app(function, argument))
    }

    /// Takes the application so far, which the token at `next` has ended.
    fn application(&mut self, next: Span) -> Result<Term> {
        let (last, _) = self.top.last.take().ok_or_else(|| self.missing(next))?;
        Ok(self.applied_to(last))
    }

    fn token(&mut self, token: &Token, span: Span) -> Result<()> {
        match token {
            Token::Constant(constant) => self.add(constant.clone(), span),
            Token::Numeral(value) => self.add(integer(value.clone()), span),
            Token::Variable(mention) => self.names.term(mention).map(|term| self.add(term, span))?,
            Token::Bullet(name) => {
                let bullet = read(self.names.location(name));
                self.add(bullet.at(span), span);
            }
            Token::Label(name) => self.label(name, span)?,
            Token::Hole => {
                let stray =
                    || Error::new(span, "a hole `[]` belongs in a context").help("see the option `#context`");
                let work = &mut self.source.budget(limits::WORK);
                let filling = self.names.captured(self.filling.ok_or_else(stray)?, span, work)?;
                self.add(filling, span);
            }
            Token::Lambda(parameters) => {
                for parameter in parameters {
                    self.names.bind(parameter)?;
                    self.open(Open::Lambda(None), parameter.span);
                }
            }
            Token::Sigma(None) => self.open(Open::Target, span),
            Token::Sigma(Some(mention)) => {
                let target = self.names.target(mention)?;
                self.open(Open::Sigma(target, None), span);
            }
            Token::Let(mention) => self.open(Open::Let(mention.clone()), span),
            Token::Letrec(mention) => {
                self.declare(mention)?;
                let target = self.names.target(mention)?;
                self.open(Open::Letrec(target), span);
            }
            Token::Declaration(mention) => {
                if !self.is_fresh() || !matches!(self.top.open, Open::Statement(None)) {
                    return Err(Error::new(span, "`var` belongs in a block, at the start of a statement")
                        .help("write `begin var x; … end`, or `let x = 0 in …`"));
                }
                let begin = self.top.span;
                self.pop();
                self.declare(mention)?;
                self.open(Open::Statement(None), begin);
            }
            Token::Assignment(mention) => self.assign(mention, span)?,
            Token::Operator(operator) => self.operator(*operator, span)?,
            Token::Word(word) => self.word(word, span)?,
        }
        Ok(())
    }

    /// Opens `(λ!x. □) 0`.
    fn declare(&mut self, mention: &Mention) -> Result<()> {
        self.names.bind(mention)?;
        self.names.target(mention)?;
        self.open(Open::Lambda(Some(integer(0))), mention.span);
        Ok(())
    }

    fn negative<'t, 'a>(
        &mut self,
        sign: Span,
        rest: &'t [(Token<'a>, Span)],
    ) -> Result<&'t [(Token<'a>, Span)]> {
        let [(Token::Numeral(magnitude), span), rest @ ..] = rest else {
            return Err(
                Error::new(sign, "only a number can have a sign").help("to negate `x`, write `0 - x`")
            );
        };
        match rest.first() {
            Some((
                Token::Operator(_) | Token::Word(")" | ";" | "" | "in" | "then" | "else" | "end" | "result"),
                _,
            ))
            | None => self.add(integer(-magnitude), sign.to(*span)),
            Some((_, next)) => {
                return Err(Error::new(*next, "this cannot follow a negative number")
                    .help("put the number in parentheses, as in `(-1)`"));
            }
        }
        Ok(rest)
    }

    fn label(&mut self, name: &str, span: Span) -> Result<()> {
        let (value, start) = self.top.last.take().ok_or_else(|| self.missing(span))?;
        let whole = start.to(span);
        if !is_value(&value) {
            return Err(Error::new(whole, "only a value can have a label").help(
                "`^` is a label and not a power; a value is a constant, a λ, a σ, or a variable that is never assigned",
            ));
        }
        self.top.last = Some((labelled(self.names.location(name), value).at(whole), whole));
        Ok(())
    }

    fn assign(&mut self, mention: &Mention, span: Span) -> Result<()> {
        if !self.is_fresh() || matches!(self.top.open, Open::Operand(..)) {
            let help = match LOOP_WORDS.iter().any(|word| self.names.free.contains(*word)) {
                true => NO_LOOPS,
                false => "put it in parentheses, or end the statement before it with `;`",
            };
            return Err(Error::new(span, "an assignment cannot start in the middle of a term").help(help));
        }
        let target = self.names.target(mention)?;
        match &mut self.top.open {
            Open::Statement(assigned @ None) => *assigned = Some(target),
            _ => self.open(Open::Assignment(target), span),
        }
        Ok(())
    }

    fn operator(&mut self, operator: Operator, span: Span) -> Result<()> {
        while let Open::Operand(_, earlier) = self.top.open
            && earlier.precedence() >= operator.precedence()
        {
            if earlier.precedence() == Precedence::Comparison && !self.is_fresh() {
                return Err(Error::new(span, "comparisons cannot be chained")
                    .help("test one at a time, as in `if a < b then b < c else false`"));
            }
            self.close(span)?;
        }
        let left = self.application(span)?;
        self.open(Open::Operand(left, operator), span);
        Ok(())
    }

    /// Ends the innermost construct, unless it waits for a word.
    fn close(&mut self, next: Span) -> Result<bool> {
        let (inside, span) = (self.application(next)?, self.top.span);
        let whole = match &self.top.open {
            Open::Lambda(argument) => applied(self.names.close(inside).at(span), argument.clone()),
            Open::Sigma(target, value) => applied(sigma(target.clone(), inside).at(span), value.clone()),
            Open::Assignment(target) => assignment(target.clone(), inside, span),
            Open::Operand(left, operator) => Term::app(Term::app(operator.term(), left.clone()), inside),
            Open::Then(test) => {
                let branches =
                    [self.names.close(inside), lambda(Sort::Plain, "d".into(), integer(0)), integer(0)];
                branches.into_iter().fold(test.clone(), Term::app)
            }
            Open::Else(so_far) => Term::app(Term::app(so_far.clone(), self.names.close(inside)), integer(0)),
            Open::Block => inside,
            _ => {
                self.add(inside, span);
                return Ok(false);
            }
        };
        self.pop();
        self.add(whole, span.to(next));
        Ok(true)
    }

    fn word(&mut self, word: &str, span: Span) -> Result<()> {
        match word {
            "(" => self.open(Open::Round, span),
            "if" => self.open(Open::Condition, span),
            "begin" => {
                [Open::Block, Open::Statement(None)].into_iter().for_each(|open| self.open(open, span))
            }
            "&" if self.is_fresh() && self.below.is_empty() => {}
            "&" => return Err(self.misplaced(word, span)),
            _ => {
                while !(word == "else" && matches!(self.top.open, Open::Then(_))) && self.close(span)? {}
                self.end(word, span)?;
            }
        }
        Ok(())
    }

    /// Gives the construct on top the word that it waits for.
    fn end(&mut self, word: &str, span: Span) -> Result<()> {
        let (inside, start) = (self.application(span)?, self.top.span);
        let next = match (&self.top.open, word) {
            (Open::Round, ")") => {
                self.pop();
                self.add(inside, start.to(span));
                return Ok(());
            }
            (Open::Let(Mention { name, mark: None, .. }), ";") if self.is_definition() => {
                self.names.definitions.define(name.clone(), &inside);
                self.pop();
                return Ok(());
            }
            (Open::Statement(assigned), "end") => {
                let last =
                    assigned.iter().fold(inside, |value, target| assignment(target.clone(), value, start));
                return self.end_block(last, span);
            }
            (Open::Statement(Some(target)), ";" | "result") => Open::Sigma(target.clone(), Some(inside)),
            (Open::Statement(None), ";" | "result") => {
                self.names.bind_dummy();
                Open::Lambda(Some(inside))
            }
            (Open::Let(mention), "in") => self.names.bind(mention).map(|()| Open::Lambda(Some(inside)))?,
            (Open::Letrec(target), "in") => Open::Sigma(target.clone(), Some(inside)),
            (Open::Condition, "then") => {
                self.names.bind_dummy();
                Open::Then(Term::app(symbol(IF), inside))
            }
            (Open::Then(test), "else") => {
                let so_far = Term::app(test.clone(), self.names.close(inside));
                self.names.bind_dummy();
                Open::Else(so_far)
            }
            (Open::Target, ".") => match Phrase::at_root(&inside) {
                Phrase::Labelled(location, _) => Open::Sigma(location.term.clone(), None),
                Phrase::Read(location) if label_read(&inside).is_some() => {
                    Open::Sigma(location.term.clone(), None)
                }
                _ => return Err(self.misplaced(word, span)),
            },
            _ => return Err(self.misplaced(word, span)),
        };
        self.top.open = next;
        if word == ";" {
            self.open(Open::Statement(None), start);
        }
        Ok(())
    }

    fn is_definition(&self) -> bool {
        matches!(self.below[..], [Frame { last: None, .. }])
    }

    fn end_block(&mut self, last: Term, span: Span) -> Result<()> {
        self.pop();
        self.add(last, span);
        while !matches!(self.top.open, Open::Block) && self.close(span)? {}
        self.close(span).map(drop)
    }

    fn finish(&mut self, end: Span) -> Result<Term> {
        while self.close(end)? {}
        if self.below.is_empty() { self.application(end) } else { Err(self.misplaced("", end)) }
    }

    fn missing(&self, next: Span) -> Error {
        // An arrow is read as two operators, with no term between them.
        let both = self.top.span.to(next);
        if let Some(arrow @ ("->" | "=>")) = self.source.text().get(both.start..both.end) {
            return Error::unexpected(both, arrow).help(NO_ARROWS);
        }
        match self.top.open {
            Open::Program if next.start == next.end => Error::new(next, "there is no program here yet")
                .help("write a term after the definitions, if any"),
            Open::Statement(None) => Error::new(next, "a statement is missing here")
                .help("`;` stands between statements, so none comes just before `else`, `end` or `result`"),
            _ => Error::new(next, "a term is missing here")
                .help("write a name, a number, or a term in parentheses"),
        }
    }

    /// The error for a word that the innermost construct does not wait for.
    fn misplaced(&self, word: &str, span: Span) -> Error {
        let (unfinished, help) = match self.top.open {
            Open::Round => ("this `(` is never closed", "add the matching `)`"),
            Open::Target => {
                ("this `σ` needs a target", "write `σx. M` for a variable, or `σ•^l. M` for a label")
            }
            Open::Let(_) => {
                ("this `let` has no `in`", "write `let x = M in N`, or a definition `let x = M;` at the top")
            }
            Open::Letrec(_) => {
                ("this `letrec` has no `in`", "write `letrec f = M in N`; it cannot be a definition")
            }
            Open::Condition => ("this `if` has no `then`", "write `if L then M else N`"),
            Open::Statement(_) => {
                ("this `begin` has no `end`", "write `begin M; N end`, or `begin M result N`")
            }
            _ => ("", "remove it, or add what it should follow"),
        };
        let help = match (word, &self.top.open) {
            (";", Open::Program | Open::Round) => "`;` joins statements only between `begin` and `end`",
            ("end", Open::Program | Open::Round) => {
                "`end` closes a `begin`, unless `result` has closed it already"
            }
            ("else", Open::Statement(_)) => {
                "`;` ends an `if`, so put a branch of several statements in `begin … end`"
            }
            _ => help,
        };
        match (word, &self.top.open) {
            ("", _) | (".", Open::Target) => Error::new(self.top.span, unfinished).help(help),
            _ => Error::unexpected(span, word).help(help),
        }
    }
}
