//! From the pairs of `commands.pest` to tokens and programs. Each grammar that includes it has its own type
//! of rules, so a [`CommandRule`] says which [`Sign`] each of them is.

use pest::iterators::{Pair, Pairs};

use super::mistakes::braced_commands;
use super::nesting::{Bracket, Nesting, Token};
use super::{Head, Kind, Program};
use crate::formula::{Expr, FormulaRule, Reader, Sort, State, Written};
use crate::source::{Error, Result, Section, Source, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Definition,
    State,
    Expr,
    Assignment,
    Skip,
    IfHead,
    WhileHead,
    Invariant,
    Variant,
    Semicolon,
    Else,
    Fi,
    Od,
    Begin,
    End,
    Open,
    Close,
    Equation,
    BracedCommands,
    Becomes,
    Then,
    Do,
    StateComma,
    EndOfInput,
    Other,
}

pub trait CommandRule: FormulaRule {
    fn sign(self) -> Sign;

    /// The words for this rule where it was expected.
    fn described(self) -> Option<&'static str> {
        match self.sign() {
            Sign::Assignment | Sign::Skip => Some("a command"),
            Sign::Becomes => Some("`:=`"),
            Sign::Semicolon => Some("`;`"),
            Sign::Then => Some("`then`"),
            Sign::Do => Some("`do`"),
            Sign::State => Some("a state such as `{x |-> 1}`"),
            _ => self.expected(),
        }
    }
}

/// Implements [`CommandRule`] for the rules of a grammar that includes `formula.pest` and `commands.pest`.
macro_rules! reads_commands {
    ($rule:ident) => {
        $crate::formula::reads_formulas!($rule);

        impl $crate::imperative::CommandRule for $rule {
            fn sign(self) -> $crate::imperative::Sign {
                use $crate::imperative::Sign;
                match self {
                    $rule::definition => Sign::Definition,
                    $rule::state => Sign::State,
                    $rule::expr => Sign::Expr,
                    $rule::assignment => Sign::Assignment,
                    $rule::skip_word => Sign::Skip,
                    $rule::if_head => Sign::IfHead,
                    $rule::while_head => Sign::WhileHead,
                    $rule::invariant => Sign::Invariant,
                    $rule::variant => Sign::Variant,
                    $rule::semicolon => Sign::Semicolon,
                    $rule::else_word => Sign::Else,
                    $rule::fi_word => Sign::Fi,
                    $rule::od_word => Sign::Od,
                    $rule::begin_word => Sign::Begin,
                    $rule::end_word => Sign::End,
                    $rule::open_group => Sign::Open,
                    $rule::close_group => Sign::Close,
                    $rule::equation => Sign::Equation,
                    $rule::braced_commands => Sign::BracedCommands,
                    $rule::assign_sign => Sign::Becomes,
                    $rule::then_word => Sign::Then,
                    $rule::do_word => Sign::Do,
                    $rule::state_comma => Sign::StateComma,
                    $rule::EOI => Sign::EndOfInput,
                    _ => Sign::Other,
                }
            }
        }
    };
}
pub(crate) use reads_commands;

/// A language's parser.
pub type Read = fn(&Source, Section, &mut Reader) -> Result<Program>;

/// Reads the definitions and the state. Gives a program with no command yet, and the tokens of its command.
pub fn surroundings<'a, R: CommandRule>(
    section: Section,
    pairs: Pairs<'a, R>,
    reader: &mut Reader,
) -> Result<(Program, Vec<Pair<'a, R>>)> {
    let (mut state, mut tokens) = (State::default(), Vec::new());
    for pair in pairs {
        match pair.as_rule().sign() {
            Sign::Definition => reader.define(section, pair)?,
            Sign::State => state = reader.state(section, pair)?,
            Sign::StateComma | Sign::EndOfInput => {}
            _ => tokens.push(pair),
        }
    }
    let (definitions, end) = (reader.definitions.clone(), section.end());
    Ok((Program { definitions, command: None, claim: None, state, warnings: Vec::new(), end }, tokens))
}

pub struct Tokens<'a> {
    pub section: Section<'a>,
    pub reader: &'a Reader,
}

impl Tokens<'_> {
    /// Gives a program the command that these pairs make, unless it is a bare state.
    pub fn nest<R: CommandRule>(
        &self,
        source: &Source,
        program: Program,
        pairs: Vec<Pair<R>>,
        token: fn(&Self, Pair<R>) -> Result<Token>,
    ) -> Result<Program> {
        if pairs.is_empty() && program.claim.is_none() {
            return Ok(program);
        }
        let mut nesting = Nesting::new(source);
        for pair in pairs {
            nesting.take(self.section.span(&pair), token(self, pair)?)?;
        }
        let command = Some(nesting.finish(program.end)?);
        Ok(Program { command, warnings: nesting.warnings, ..program })
    }

    /// A token that `while` and `concurrent` both have.
    pub fn token<R: CommandRule>(&self, pair: Pair<R>) -> Result<Token> {
        Ok(match pair.as_rule().sign() {
            Sign::IfHead => {
                let (span, head) = self.head(pair)?;
                Token::If(span, head.guard)
            }
            Sign::WhileHead => {
                let (span, head) = self.head(pair)?;
                Token::While(span, head)
            }
            Sign::Semicolon => Token::Semicolon,
            Sign::Else => Token::Else,
            Sign::Fi => Token::Fi,
            Sign::Od => Token::Od,
            Sign::End => Token::End,
            Sign::Open => Token::Open(Bracket::Round),
            Sign::Begin => Token::Open(Bracket::Begin),
            Sign::Close => Token::Close,
            _ => Token::Simple(self.simple(pair)?),
        })
    }

    /// `skip` or an assignment.
    pub fn simple<R: CommandRule>(&self, pair: Pair<R>) -> Result<Kind> {
        let span = self.section.span(&pair);
        match pair.as_rule().sign() {
            Sign::Skip => Ok(Kind::Skip),
            Sign::Assignment => {
                let name = pair.clone().into_inner().next().map_or("", |name| name.as_str());
                Ok(Kind::Assign(name.into(), self.inner(pair, Sort::Term)?))
            }
            Sign::Equation => {
                let sign = span.start + pair.as_str().find('=').unwrap_or_default();
                Err(Error::new(Span::new(sign, sign + 1), "`=` compares; it does not assign")
                    .help("write `:=` for an assignment"))
            }
            _ => Err(braced_commands(span)),
        }
    }

    /// What stands before a body, with the span of its keyword and guard.
    pub fn head<R: CommandRule>(&self, pair: Pair<R>) -> Result<(Span, Head)> {
        let (mut span, mut head) = (self.section.span(&pair), Head::plain(Expr::truth(true)));
        for inner in pair.into_inner() {
            let place = self.section.span(&inner);
            match inner.as_rule().sign() {
                Sign::Expr => {
                    (span, head.guard) =
                        (span.to(place), self.reader.guard(Written::new(self.section, inner))?)
                }
                Sign::Invariant if head.has_invariant() => {
                    let more = self.inner(inner, Sort::Formula)?;
                    let both = head.invariant.and(&more).form().clone();
                    head.invariant =
                        Expr::at(head.invariant.span().to(more.span()), both).checked().map_err(|_| {
                            Error::new(place, "this loop has too many invariants")
                                .help("join some of them in a predicate")
                        })?;
                }
                Sign::Invariant => head.invariant = self.inner(inner, Sort::Formula)?,
                Sign::Variant if head.variant.is_some() => {
                    return Err(Error::new(place, "this loop already has a variant").help("keep one of them"));
                }
                Sign::Variant => head.variant = Some(self.inner(inner, Sort::Term)?),
                Sign::BracedCommands => return Err(braced_commands(place)),
                _ => {}
            }
        }
        Ok((span, head))
    }

    /// The one expression in a pair.
    pub fn inner<R: CommandRule>(&self, pair: Pair<R>, sort: Sort) -> Result<Expr> {
        let expr = pair.clone().into_inner().find(|inner| inner.as_rule().sign() == Sign::Expr);
        self.reader.expr(self.section, expr.unwrap_or(pair), Some(sort))
    }
}
