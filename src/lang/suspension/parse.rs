//! Reads a program from the top down, with a stack of what must still come. Names are resolved on the way.

use rustc_hash::FxHashMap;

use super::form::{Form, Hint, Mark, Number};
use crate::calculus::{Name, Scope};
use crate::source::{self, Error, Result, Section, Span, Tokens};

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "lang/suspension/grammar.pest"]
struct Grammar;

/// Every node holds a number or two, so this bounds the memory of a run.
const MOST_DIGITS: usize = 100;

/// A program is a list of these, with parts before wholes.
pub enum Phrase {
    /// A constant, an index, an application, a lambda, `nil`, `∷` or `@l`.
    Plain(Form<()>),
    /// The next four take their numbers from the phrases before them.
    Suspension,
    Merge,
    Composite,
    Binding,
    Number(Number),
    /// The mark of the term just read.
    Mark(Mark),
    /// The term just read is the next definition.
    Define,
    /// The definition of this number.
    Use(usize),
}

#[derive(Clone, Copy)]
struct Token<'a> {
    kind: Rule,
    text: &'a str,
    span: Span,
}

enum Goal {
    Program,
    Term,
    Item,
    /// Any further items of the application that starts here.
    Arguments(Span),
    Environment,
    Entry,
    Number,
    /// A token, how it is written, and the form that it belongs to.
    Token(Rule, &'static str, &'static str),
    /// A mark, if one follows at once.
    Mark,
    /// A phrase, which starts here and has been read.
    Emit(Phrase, Span),
    LeaveLambda,
    /// With the lambdas that were visible outside it.
    LeaveSuspension(u32),
    Define(Name),
    End,
}

const TERM: &str = "a term is a name, an index such as `#1`, a lambda, an application or a suspension";
const SUSPENSION: &str = "a suspension is written `[[t, ol, nl, e]]`";
const ENVIRONMENT: &str = "an environment is a list that ends in `nil`, such as `@0 :: (a, 0) :: nil`";
const BINDING: &str = "an entry is `@l`, or a term with its level: `(a, 0)`";
const MERGE: &str = "a merge is written `{{e1, nl, ol, e2}}`";
const COMPOSITE: &str = "a merged entry is written `<<et, nl, ol, e>>`";
const DEFINITION: &str = "a definition is written `let id = \\ #1;`";

/// The programs read so far. Each sees the definitions of those before it.
#[derive(Default)]
pub struct Reading {
    pub phrases: Vec<(Phrase, Span)>,
    definitions: FxHashMap<Name, usize>,
    defined: usize,
}

struct Parser<'a> {
    read: &'a mut Reading,
    tokens: Tokens<Token<'a>>,
    goals: Vec<Goal>,
    scope: Scope,
    /// The lambdas around this place, within the innermost suspension.
    visible: u32,
}

impl Reading {
    pub fn add(&mut self, section: Section) -> Result<()> {
        let pairs = source::cut_up::<Grammar, _>(Rule::program, section.with_double_brackets(), |_| None)?;
        let tokens = pairs.map(|(pair, span)| Token { kind: pair.as_rule(), text: pair.as_str(), span });
        let tokens = Tokens::new(tokens.collect());
        if tokens.is_empty() {
            return Err(Error::new(section.end(), "there is no program here yet")
                .help("write a term, such as `(\\ #1) a`"));
        }
        let mut parser =
            Parser { read: self, tokens, goals: vec![Goal::Program], scope: Scope::default(), visible: 0 };
        while let Some(goal) = parser.goals.pop() {
            parser.pursue(goal)?;
        }
        Ok(())
    }
}

impl<'a> Parser<'a> {
    fn pursue(&mut self, goal: Goal) -> Result<()> {
        let next = self.tokens.peek();
        match goal {
            Goal::Program if self.take_if(Rule::let_word).is_some() => {
                let name =
                    self.take_if(Rule::name).ok_or_else(|| self.expected("a name", DEFINITION))?.text.into();
                let [equals, end] = [(Rule::equals, "`=`"), (Rule::semicolon, "`;`")]
                    .map(|(kind, text)| Goal::Token(kind, text, DEFINITION));
                self.then([equals, Goal::Term, end, Goal::Define(name), Goal::Program]);
            }
            Goal::Program => self.then([Goal::Term, Goal::End]),
            Goal::Term => self.then([Goal::Item, Goal::Arguments(next.span)]),
            Goal::Item => self.item()?,
            Goal::Arguments(_) if next.kind == Rule::digits => {
                return Err(self.expected("a term", advice(next).unwrap_or(TERM)));
            }
            Goal::Arguments(start) => {
                use Rule::*;
                if matches!(next.kind, name | index | open_round | lambda_sign | open_suspension) {
                    self.then([
                        Goal::Item,
                        Goal::Emit(Phrase::Plain(Form::App((), ())), start),
                        Goal::Arguments(start),
                    ]);
                }
            }
            Goal::Environment => self.environment(),
            Goal::Entry => self.entry()?,
            Goal::Number => {
                let token = self.take_if(Rule::digits).ok_or_else(|| {
                    self.expected("a number", "`ol`, `nl` and levels are whole numbers, written without `#`")
                })?;
                self.read.phrases.push((Phrase::Number(number(token)?), token.span));
            }
            Goal::Token(kind, text, help) => {
                self.take_if(kind).ok_or_else(|| self.expected(text, help))?;
            }
            Goal::Mark => {
                let mark = self.mark();
                self.read.phrases.extend(mark.map(|mark| (Phrase::Mark(mark), next.span)));
            }
            Goal::Emit(phrase, start) => self.read.phrases.push((phrase, start.to(self.tokens.last().span))),
            Goal::LeaveLambda => {
                self.scope.leave();
                self.visible -= 1;
            }
            Goal::LeaveSuspension(visible) => self.visible = visible,
            Goal::Define(name) => {
                self.read.phrases.push((Phrase::Define, self.tokens.last().span));
                self.read.definitions.insert(name, self.read.defined);
                self.read.defined += 1;
            }
            Goal::End => self.end()?,
        }
        Ok(())
    }

    fn item(&mut self) -> Result<()> {
        let next = self.tokens.peek();
        match next.kind {
            Rule::name => self.name(next)?,
            Rule::index => self.index(next)?,
            Rule::lambda_sign => self.lambda(next.span),
            Rule::open_round => {
                self.tokens.take();
                self.then([
                    Goal::Term,
                    Goal::Token(Rule::close_round, "`)`", "a `(` is still open here"),
                    Goal::Mark,
                ]);
            }
            Rule::open_suspension => {
                let outside = std::mem::take(&mut self.visible);
                self.then([Goal::LeaveSuspension(outside), Goal::Mark]);
                self.four_parts(
                    Goal::Term,
                    Goal::Token(Rule::close_suspension, "`]]`", SUSPENSION),
                    Phrase::Suspension,
                    SUSPENSION,
                );
            }
            _ => return Err(self.expected("a term", advice(next).unwrap_or(TERM))),
        }
        Ok(())
    }

    fn name(&mut self, Token { text, span, .. }: Token) -> Result<()> {
        let phrase = match (
            self.scope.variable(text).map(|variable| variable.reach()),
            self.read.definitions.get(text),
        ) {
            (Some(index), _) if index > self.visible => {
                return Err(Error::new(span, format!("`{text}` is bound outside this suspension")).help(
                    "a suspension renumbers what is in it, so write the index that you mean, such as `#1`",
                ));
            }
            (Some(index), _) => Phrase::Plain(Form::Index(index.into())),
            (None, Some(&number)) => Phrase::Use(number),
            (None, None) => Phrase::Plain(Form::Constant(text.into())),
        };
        self.tokens.take();
        self.read.phrases.push((phrase, span));
        Ok(())
    }

    fn index(&mut self, token: Token) -> Result<()> {
        let index = number(token)?;
        if index.is_zero() {
            return Err(Error::new(token.span, "there is no index `#0`")
                .help("indices start at `#1`, for the nearest lambda"));
        }
        self.tokens.take();
        self.read.phrases.push((Phrase::Plain(Form::Index(index)), token.span));
        // An index takes no mark, and `formation` says so.
        self.then([Goal::Mark]);
        Ok(())
    }

    fn lambda(&mut self, start: Span) {
        self.tokens.take();
        if let Some(mark) = self.mark() {
            self.goals.push(Goal::Emit(Phrase::Mark(mark), start));
        }
        let count = self.tokens.rest().iter().take_while(|token| token.kind == Rule::name).count();
        let mut names: Vec<Option<Name>> = Vec::new();
        if self.tokens.rest()[count].kind == Rule::dot {
            names.extend((0..count).map(|_| Some(self.tokens.take().text.into())));
            self.tokens.take();
        }
        names.resize(names.len().max(1), None);
        for name in names {
            self.scope.enter(name.clone().unwrap_or_default());
            self.visible += 1;
            self.then([Goal::Emit(Phrase::Plain(Form::Lam(Hint(name), ())), start), Goal::LeaveLambda]);
        }
        self.goals.push(Goal::Term);
    }

    fn environment(&mut self) {
        let start = self.tokens.peek().span;
        match self.tokens.peek().kind {
            Rule::nil_word => {
                self.tokens.take();
                self.read.phrases.push((Phrase::Plain(Form::Nil), start));
            }
            Rule::open_merge => self.four_parts(
                Goal::Environment,
                Goal::Token(Rule::close_merge, "`}}`", MERGE),
                Phrase::Merge,
                MERGE,
            ),
            _ => self.then([
                Goal::Entry,
                Goal::Token(Rule::cons, "`::`", ENVIRONMENT),
                Goal::Environment,
                Goal::Emit(Phrase::Plain(Form::Cons((), ())), start),
            ]),
        }
    }

    fn entry(&mut self) -> Result<()> {
        let next = self.tokens.peek();
        match next.kind {
            Rule::dummy => {
                self.tokens.take();
                self.read.phrases.push((Phrase::Plain(Form::Dummy(number(next)?)), next.span));
            }
            Rule::open_round => {
                self.tokens.take();
                let [comma, close] = [(Rule::comma, "`,`"), (Rule::close_round, "`)`")]
                    .map(|(kind, text)| Goal::Token(kind, text, BINDING));
                self.then([Goal::Term, comma, Goal::Number, close, Goal::Emit(Phrase::Binding, next.span)]);
            }
            Rule::open_composite => {
                self.four_parts(
                    Goal::Entry,
                    Goal::Token(Rule::close_composite, "`>>`", COMPOSITE),
                    Phrase::Composite,
                    COMPOSITE,
                );
            }
            _ => return Err(self.expected("an entry", ENVIRONMENT)),
        }
        Ok(())
    }

    /// A bracket, and then `first, number, number, environment` and its partner.
    fn four_parts(&mut self, first: Goal, close: Goal, phrase: Phrase, help: &'static str) {
        let (start, comma) = (self.tokens.take().span, || Goal::Token(Rule::comma, "`,`", help));
        self.then([
            first,
            comma(),
            Goal::Number,
            comma(),
            Goal::Number,
            comma(),
            Goal::Environment,
            close,
            Goal::Emit(phrase, start),
        ]);
    }

    fn end(&mut self) -> Result<()> {
        let is_ended = self.take_if(Rule::semicolon).is_some();
        let next = self.tokens.peek();
        let help = match next.kind {
            Rule::close_round | Rule::close_suspension => "it closes nothing: remove it, or add its partner",
            _ => {
                advice(next).filter(|_| !is_ended).unwrap_or("a program is its definitions and then one term")
            }
        };
        match next.kind {
            Rule::EOI => Ok(()),
            _ => Err(Error::unexpected(next.span, next.text).help(help)),
        }
    }

    fn mark(&mut self) -> Option<Mark> {
        let mark = match self.tokens.peek() {
            Token { span, .. } if span.start != self.tokens.last().span.end => return None,
            Token { text: "_c", .. } => Mark::Closed,
            Token { text: "_o", .. } => Mark::Open,
            _ => return None,
        };
        self.tokens.take();
        Some(mark)
    }

    /// Sets goals, to be pursued in this order and before all earlier ones.
    fn then(&mut self, goals: impl IntoIterator<Item = Goal, IntoIter: DoubleEndedIterator>) {
        self.goals.extend(goals.into_iter().rev());
    }

    fn take_if(&mut self, kind: Rule) -> Option<Token<'a>> {
        self.tokens.take_if(|token| token.kind == kind)
    }

    fn expected(&self, what: &str, help: &str) -> Error {
        let next = self.tokens.peek();
        let message = match next.kind {
            Rule::EOI => format!("the program stops where {what} should be"),
            _ => format!("`{}` stands where {what} should be", source::quotable(next.text)),
        };
        Error::new(next.span, message).help(help)
    }
}

/// What a token suggests that the student meant, where a term or its end should be.
fn advice(token: Token) -> Option<&'static str> {
    Some(match (token.kind, token.text) {
        (Rule::digits, _) => "an index is written `#1`; there are no numerals",
        (Rule::nil_word | Rule::dummy | Rule::cons, _) => {
            "an environment belongs in a suspension: `[[t, ol, nl, e]]`"
        }
        (Rule::equals, _) => DEFINITION,
        (Rule::dot, _) | (_, "-" | "→") => "a lambda with names is written `\\x y. x`",
        (_, "[" | "]") => SUSPENSION,
        _ => return None,
    })
}

fn number(token: Token) -> Result<Number> {
    let digits = token.text.trim_start_matches(['#', '@', ' ']);
    (digits.len() <= MOST_DIGITS).then(|| digits.parse().ok()).flatten().ok_or_else(|| {
        Error::new(token.span, "this number is too long").help(format!("the limit is {MOST_DIGITS} digits"))
    })
}
