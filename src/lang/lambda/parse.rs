//! Puts tokens together into phrases, with a stack of the constructions that are still open.
//!
//! Bindings are read once. If `in` follows they were a `let`, and otherwise they were definitions.

use super::syntax::{Binding, Id, Phrase, Syntax};
use super::tokens::{Rule, Token, letters};
use crate::calculus::Name;
use crate::source::{Error, Result, Span};

/// Under `variables letters`: whether a word is left whole where it is used.
pub type Whole<'a> = Option<&'a dyn Fn(&str) -> bool>;

enum Open {
    Program,
    Lambda(Vec<Name>),
    /// With the first half, in a pair.
    Round(Option<Id>),
    Square(Vec<Id>),
    /// `[value/name]`, which waits for one item.
    Substitution(Id, Name),
    /// Between bindings, which may have started with `let`.
    Bindings(Vec<Binding>, bool),
    Binding(Name, Vec<Name>),
    LetBody(Vec<Binding>),
}

struct Frame {
    open: Open,
    start: Span,
    /// The application so far.
    term: Option<Id>,
    /// The indent of the binding that a line break here could end.
    binding: Option<usize>,
}

struct Parser<'a> {
    /// Ends with `EOI`, which is never taken.
    tokens: &'a [Token<'a>],
    whole: Whole<'a>,
    syntax: Syntax,
    top: Frame,
    below: Vec<Frame>,
}

pub fn parse(tokens: &[Token], whole: Whole) -> Result<Syntax> {
    let top = Frame { open: Open::Program, start: Span::default(), term: None, binding: None };
    let mut parser = Parser { tokens, whole, syntax: Syntax::default(), top, below: Vec::new() };
    loop {
        if let Some(term) = parser.advance()? {
            return Ok(Syntax { term, ..parser.syntax });
        }
    }
}

impl<'a> Parser<'a> {
    /// Reads a little further. At the end, gives the final term.
    fn advance(&mut self) -> Result<Option<Id>> {
        let next = self.tokens[0];
        let dedents = |indent| next.indent <= indent || self.starts_binding(true);
        if next.starts_line && self.top.term.is_some() && self.top.binding.is_some_and(dedents) {
            self.close_open_ended()?;
            self.end_binding()?;
            self.take_if(Rule::semicolon);
            return Ok(None);
        }
        match (&self.top.open, next.kind) {
            (Open::Bindings(..), _) => self.between_bindings()?,
            (Open::Program, _) if self.top.term.is_none() && self.starts_binding(false) => {
                self.open(Open::Bindings(Vec::new(), false), next.span);
            }
            (_, Rule::name | Rule::digits) => self.name()?,
            (_, Rule::lambda_sign | Rule::lambda_word) => self.lambda()?,
            (_, Rule::star_sign) => self.bracket_abstraction()?,
            (_, Rule::let_word) => self.start_let()?,
            (_, Rule::open_round) => self.open_bracket(Open::Round(None)),
            (_, Rule::open_square) => self.open_bracket(Open::Square(Vec::new())),
            (_, Rule::dot | Rule::equals) => return Err(misplaced(next)),
            _ => return self.close(),
        }
        Ok(None)
    }

    fn take(&mut self) -> Token<'a> {
        let token = self.tokens[0];
        self.tokens = &self.tokens[usize::from(token.kind != Rule::EOI)..];
        token
    }

    fn take_if(&mut self, kind: Rule) -> Option<Token<'a>> {
        (self.tokens[0].kind == kind).then(|| self.take())
    }

    fn open(&mut self, open: Open, start: Span) {
        let is_open_ended = matches!(open, Open::Lambda(_) | Open::LetBody(_) | Open::Substitution(..));
        let frame = Frame { open, start, term: None, binding: self.top.binding.filter(|_| is_open_ended) };
        self.below.push(std::mem::replace(&mut self.top, frame));
    }

    fn open_bracket(&mut self, open: Open) {
        let bracket = self.take();
        self.open(open, bracket.span);
    }

    /// Leaves the innermost construction.
    fn pop(&mut self) -> (Open, Span) {
        let Some(outer) = self.below.pop() else { return (Open::Program, self.top.start) };
        let frame = std::mem::replace(&mut self.top, outer);
        (frame.open, frame.start)
    }

    /// Adds an item to the application so far.
    fn deliver(&mut self, mut item: Id) {
        while let Open::Substitution(value, name) = &self.top.open {
            let phrase = Phrase::Substitution { value: *value, name: name.clone(), body: item };
            let span = self.pop().1.to(self.syntax.span(item));
            item = self.syntax.add(phrase, span);
        }
        self.top.term = Some(self.top.term.map_or(item, |function| {
            self.syntax
                .add(Phrase::App(function, item), self.syntax.span(function).to(self.syntax.span(item)))
        }));
    }

    fn deliver_new(&mut self, phrase: Phrase, span: Span) {
        let item = self.syntax.add(phrase, span);
        self.deliver(item);
    }

    /// Takes the term that the innermost construction has gathered.
    fn term(&mut self) -> Result<Id> {
        self.top.term.take().ok_or_else(|| self.missing_term())
    }

    // Names and binders.

    fn words(&self, token: Token, is_parameter: bool) -> Result<Vec<(Name, Span)>> {
        if token.kind == Rule::digits || self.whole.is_none_or(|whole| !is_parameter && whole(token.text)) {
            return Ok(vec![(token.text.into(), token.span)]);
        }
        if token.text.contains('-') {
            return Err(Error::new(token.span, format!("`{}` cannot be cut into letters", token.text))
                .help("define it with `=`, or leave out `#variables letters`"));
        }
        let mut end = token.span.start;
        let placed = letters(token.text).map(|letter| {
            end += letter.len();
            (letter.into(), Span::new(end - letter.len(), end))
        });
        Ok(placed.collect())
    }

    fn name(&mut self) -> Result<()> {
        let token = self.take();
        for (word, span) in self.words(token, false)? {
            self.deliver_new(
                if token.kind == Rule::digits { Phrase::Numeral(word) } else { Phrase::Name(word) },
                span,
            );
        }
        Ok(())
    }

    fn parameters(&mut self) -> Result<Vec<Name>> {
        let mut names = Vec::new();
        while let Some(token) = self.take_if(Rule::name) {
            names.extend(self.words(token, true)?.into_iter().map(|(name, _)| name));
        }
        Ok(names)
    }

    fn lambda(&mut self) -> Result<()> {
        let sign = self.take();
        let parameters = self.parameters()?;
        let next = self.tokens[0];
        if parameters.is_empty() {
            let help = if next.text == "lambda" {
                "write `\\x. x` or `lambda x. x`, not both"
            } else {
                "write `\\x. x`"
            };
            return Err(expected(next, "the name of a parameter").help(help));
        }
        if self.take_if(Rule::dot).is_none() && next.kind != Rule::lambda_sign {
            return Err(
                expected(next, "a `.`").help("a dot separates the parameters from the body: `\\x y. x`")
            );
        }
        self.open(Open::Lambda(parameters), sign.span);
        Ok(())
    }

    /// `λ* x t` has one parameter, so it needs no dot.
    fn bracket_abstraction(&mut self) -> Result<()> {
        let sign = self.take();
        let Some(word) = self.take_if(Rule::name) else {
            return Err(expected(self.tokens[0], "the name of a variable").help("write `\\* x (x x)`"));
        };
        let mut names = self.words(word, true)?.into_iter();
        self.open(Open::Lambda(names.next().map(|(name, _)| name).into_iter().collect()), sign.span);
        names.for_each(|(name, span)| self.deliver_new(Phrase::Name(name), span));
        if self.top.term.is_none() {
            self.take_if(Rule::dot);
        }
        Ok(())
    }

    // Bindings.

    /// Whether `name {name} =` comes next.
    fn starts_binding(&self, on_one_line: bool) -> bool {
        let mut rest = self.tokens[1..].iter().take_while(|token| !(on_one_line && token.starts_line));
        matches!(self.tokens[0].kind, Rule::name | Rule::digits)
            && rest.find(|token| token.kind != Rule::name).is_some_and(|token| token.kind == Rule::equals)
    }

    fn start_let(&mut self) -> Result<()> {
        let word = self.take();
        if !self.starts_binding(false) {
            return Err(expected(self.tokens[0], "a name and `=`").help("write `let id = \\x. x`"));
        }
        self.open(Open::Bindings(Vec::new(), true), word.span);
        Ok(())
    }

    fn between_bindings(&mut self) -> Result<()> {
        if self.starts_binding(false) {
            let name = self.take();
            let parameters = self.parameters()?;
            self.take();
            self.open(Open::Binding(name.text.into(), parameters), name.span);
            self.top.binding = Some(name.indent);
            return Ok(());
        }
        let (Open::Bindings(bindings, has_let), start) = self.pop() else { return Ok(()) };
        match self.take_if(Rule::in_word) {
            Some(_) if has_let => self.open(Open::LetBody(bindings), start),
            Some(word) => return Err(misplaced(word)),
            None if matches!(self.top, Frame { open: Open::Program, term: None, .. }) => {
                self.syntax.definitions.extend(bindings);
            }
            None => {
                return Err(Error::new(start, "this `let` has no `in`")
                    .help("write `let x = s in t`; definitions with no `in` come before the final term"));
            }
        }
        Ok(())
    }

    fn end_binding(&mut self) -> Result<()> {
        let body = self.term()?;
        if let (Open::Binding(name, parameters), start) = self.pop()
            && let Open::Bindings(bindings, _) = &mut self.top.open
        {
            let value = self.syntax.add(Phrase::Lam(parameters, body), start.to(self.syntax.span(body)));
            bindings.push(Binding { name, value });
        }
        Ok(())
    }

    // Endings.

    /// Ends the lambdas and `let`s, which reach as far to the right as they can.
    fn close_open_ended(&mut self) -> Result<()> {
        while matches!(self.top.open, Open::Lambda(_) | Open::LetBody(_) | Open::Substitution(..)) {
            let body = self.term()?;
            let end = self.syntax.span(body);
            match self.pop() {
                (Open::Lambda(parameters), start) => {
                    self.deliver_new(Phrase::Lam(parameters, body), start.to(end))
                }
                (Open::LetBody(bindings), start) => {
                    self.deliver_new(Phrase::Let(bindings, body), start.to(end))
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Reads a token that ends a term.
    fn close(&mut self) -> Result<Option<Id>> {
        self.close_open_ended()?;
        let next = self.tokens[0];
        if let Open::Binding(..) = self.top.open {
            self.end_binding()?;
            self.take_if(Rule::semicolon);
            return Ok(None);
        }
        if matches!((&self.top, next.kind), (Frame { open: Open::Square(items), term: None, .. }, Rule::close_square) if items.is_empty())
        {
            return self.close_bracket(Phrase::List(Vec::new()));
        }
        let term = self.term()?;
        match (&mut self.top.open, next.kind) {
            (Open::Program, Rule::semicolon | Rule::EOI) => return self.end_program().map(|()| Some(term)),
            (Open::Round(first @ None), Rule::comma) => *first = Some(term),
            (Open::Square(items), Rule::comma) => items.push(term),
            (Open::Round(None), Rule::close_round) => {
                self.pop();
                self.deliver(term);
            }
            (&mut Open::Round(Some(first)), Rule::close_round) => {
                return self.close_bracket(Phrase::Pair(first, term));
            }
            (Open::Square(items), Rule::close_square) => {
                let items = [&items[..], &[term]].concat();
                return self.close_bracket(Phrase::List(items));
            }
            (Open::Square(items), Rule::slash) if items.is_empty() => {
                return self.substitution(term).map(|()| None);
            }
            _ => return Err(misplaced(next)),
        }
        self.take();
        Ok(None)
    }

    fn close_bracket(&mut self, phrase: Phrase) -> Result<Option<Id>> {
        let span = self.pop().1.to(self.take().span);
        self.deliver_new(phrase, span);
        Ok(None)
    }

    fn substitution(&mut self, value: Id) -> Result<()> {
        self.take();
        let next = self.tokens[0];
        let (Ok([name]), Some(_)) =
            (<[Name; 1]>::try_from(self.parameters()?), self.take_if(Rule::close_square))
        else {
            return Err(
                Error::new(next.span, "one variable must stand between `/` and `]`").help(SUBSTITUTION)
            );
        };
        let (_, start) = self.pop();
        self.open(Open::Substitution(value, name), start);
        Ok(())
    }

    fn end_program(&mut self) -> Result<()> {
        self.take();
        match self.tokens[0] {
            Token { kind: Rule::EOI, .. } => Ok(()),
            next => Err(Error::new(next.span, "the program goes on after its final term")
                .help("a program is its definitions and then one term")),
        }
    }

    fn missing_term(&self) -> Error {
        let next = self.tokens[0];
        let help = match &self.top.open {
            Open::Program if next.kind == Rule::EOI && self.syntax.definitions.is_empty() => {
                return Error::new(next.span, "there is no program here yet")
                    .help("write a term, such as `(\\x. x) y`");
            }
            Open::Program if next.kind == Rule::EOI => {
                return Error::new(next.span, "there are definitions, but no term to run")
                    .help("add a last line with a term, indented no deeper than the definition above it");
            }
            _ if next.kind == Rule::slash => return misplaced(next),
            Open::Lambda(_) => "a lambda needs a body after its dot: `\\x. x`",
            Open::Binding(..) => "a definition needs a term after its `=`",
            Open::LetBody(_) => "`in` must be followed by a term",
            Open::Substitution(..) => SUBSTITUTION,
            _ => "a term is a name, a lambda or an application",
        };
        expected(next, "a term").help(help)
    }
}

const SUBSTITUTION: &str = "`[s/x]t` is `t` with `s` in place of `x`";

fn expected(found: Token, what: &str) -> Error {
    match found.kind {
        Rule::EOI => Error::new(found.span, format!("the program stops where {what} should be")),
        _ => Error::new(found.span, format!("`{}` stands where {what} should be", found.text)),
    }
}

fn misplaced(token: Token) -> Error {
    Error::unexpected(token.span, token.text).help(match token.kind {
        Rule::dot => "it belongs after the parameters of a lambda, as in `\\x y. x`",
        Rule::equals => "definitions come before the final term, each on its own line or ended by `;`",
        Rule::in_word => "`in` belongs after `let` and its bindings",
        Rule::comma => "commas belong in a pair `(a, b)` or a list `[a, b, c]`; apply a function as `f a b`",
        Rule::slash => "a lambda starts with `\\`, and a substitution is written `[s/x]t`",
        _ => "a bracket is still open here",
    })
}
