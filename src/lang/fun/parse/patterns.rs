//! Reads patterns, as terms whose variables are still names.

use std::mem;

use super::sugar;
use super::{Kind, Parser, Token};
use crate::calculus::Term;
use crate::lang::fun::phrase;
use crate::source::{Error, Result};

/// What has been read of a pattern, inside one bracket.
#[derive(Default)]
struct Level {
    elements: Vec<Term>,
    /// The patterns before each `::`.
    heads: Vec<Term>,
    /// A constructor, with its arguments so far.
    applied: Option<Term>,
}

impl<'a> Parser<'a> {
    pub(super) fn pattern(&mut self) -> Result<Term> {
        self.read_pattern(false)
    }

    /// As many atomic patterns as follow.
    pub(super) fn parameters(&mut self) -> Result<Vec<Term>> {
        let mut parameters = Vec::new();
        while self.tokens.peek().starts_pattern_atom() {
            parameters.push(self.read_pattern(true)?);
        }
        Ok(parameters)
    }

    fn read_pattern(&mut self, is_atomic: bool) -> Result<Term> {
        let (mut level, mut outer): (Level, Vec<(Level, Token)>) = Default::default();
        loop {
            let token = self.tokens.take();
            let mut takes_arguments = token.kind == Kind::Capitalised || token.sign == "cons";
            let mut atom = match token.sign {
                "(" | "[" if self.is_bracket_empty() => self.close_bracket(token, Vec::new())?,
                "(" | "[" => {
                    outer.push((mem::take(&mut level), token));
                    continue;
                }
                _ => self.simple_pattern(token)?,
            };
            loop {
                if is_atomic && outer.is_empty() {
                    return Ok(atom);
                }
                if let Some(applied) = level.applied.take() {
                    (atom, takes_arguments) = (sugar::apply(applied, atom), true);
                }
                if self.tokens.peek().starts_pattern_atom()
                    || (takes_arguments && self.tokens.peek().sign == "cons")
                {
                    if !takes_arguments {
                        return Err(Error::new(
                            atom.span(),
                            "in a pattern, only a constructor takes arguments",
                        )
                        .help(
                            "a constructor starts with a capital letter; or is a `,`, `::` or `->` missing?",
                        ));
                    }
                    level.applied = Some(atom);
                    break;
                }
                if self.eat("::") {
                    level.heads.push(atom);
                    break;
                }
                let whole = sugar::conses(mem::take(&mut level.heads), atom);
                let Some(&(_, open)) = outer.last() else { return Ok(whole) };
                level.elements.push(whole);
                if self.eat_separator(open) {
                    break;
                }
                let inside =
                    mem::replace(&mut level, outer.pop().map(|(level, _)| level).unwrap_or_default());
                (atom, takes_arguments) = (self.close_bracket(open, inside.elements)?, false);
            }
        }
    }

    fn simple_pattern(&mut self, token: Token) -> Result<Term> {
        let pattern = match (token.kind, token.sign) {
            (Kind::Name | Kind::Capitalised, _) => Term::free(token.text.into()),
            (Kind::Integer, _) => phrase::integer(token.integer()?),
            (_, "-") if self.tokens.peek().kind == Kind::Integer => {
                phrase::integer(-self.tokens.take().integer()?)
            }
            (_, "_") => phrase::wildcard(),
            (_, "true" | "false" | "nil" | "cons") => phrase::constructor(token.sign),
            _ => return Err(token.unexpected("a pattern, such as `x`, `_`, `[]` or `x :: r`")),
        };
        Ok(pattern.at(self.since(token.span)))
    }
}
