//! Reads a file: its declarations, and then its term. Sugar is removed on the way.
//!
//! Terms, patterns and types are each assembled with an explicit stack, so no nesting costs the host's.
//! Variables are read as names, and `resolve` then ties them to their binders.

mod bindings;
mod declarations;
mod patterns;
mod resolve;
mod sugar;
mod terms;
mod tokens;
mod types;

use super::datatypes::Datatypes;
use super::phrase::{self, NIL};
use crate::calculus::{Name, Term};
use crate::engine::Budget;
use crate::source::{Error, Result, Section, Span, Tokens};
use crate::types::Type;
pub use tokens::KEYWORDS;
use tokens::{Kind, Token};

/// A definition or, if it has no names, the program's term. Several names stand for its components.
#[derive(Clone)]
pub struct Item {
    pub names: Vec<Name>,
    pub term: Term,
}

struct Parser<'a> {
    tokens: Tokens<Token<'a>>,
    known: &'a mut Datatypes,
}

/// The definitions of a section, and its term last. Its datatypes are added to those `known`.
pub fn parse(section: Section, known: &mut Datatypes, work: &mut Budget) -> Result<Vec<Item>> {
    let mut parser = Parser { tokens: tokens::tokens(section)?, known };
    parser.declare_type_names()?;
    let items = parser.items()?;
    // The tokens of a long program take as much memory as its terms are about to.
    drop(parser);
    let resolved = |item: Item| Ok(Item { term: resolve::resolve(&item.term, known, work)?, ..item });
    items.into_iter().map(resolved).collect()
}

impl<'a> Parser<'a> {
    fn items(&mut self) -> Result<Vec<Item>> {
        let mut items: Vec<Item> = Vec::new();
        loop {
            let first = self.tokens.peek();
            if first.kind == Kind::End {
                return Err(match self.tokens.is_empty() {
                    true => Error::new(first.span, "there is no program here yet")
                        .help("write a term, such as `1 + 2`"),
                    false => Error::new(first.span, "there are declarations, but no term to run")
                        .help("end each declaration with `;`, and write a term after the last"),
                });
            }
            if self.eat("type") {
                self.datatypes()?;
            } else if first.kind == Kind::Name && first.precedes_more && self.tokens.second().sign == "=" {
                self.tokens.take();
                self.tokens.take();
                items.push(Item { names: vec![first.text.into()], term: self.item(false)?.term });
            } else {
                items.push(self.item(true)?);
                if items.last().is_some_and(|item| item.names.is_empty()) {
                    return self.finish(first).map(|()| items);
                }
            }
            match self.tokens.take() {
                end if end.ends_item() || end.kind == Kind::End => {}
                other => return Err(self.misplaced(other, "`;` at the end of the declaration")),
            }
        }
    }

    /// After the term that began with `first`, at most an end may follow.
    fn finish(&mut self, first: Token) -> Result<()> {
        let end = self.tokens.take();
        match (end.kind, end.ends_item(), self.tokens.peek().kind) {
            (Kind::End, ..) | (_, true, Kind::End) => Ok(()),
            (_, true, _) => Err(Error::new(first.span.to(end.span), "this is a term, and a file has only one, at its end")
                .help("to define a function, start with `let` or `let rec`; to see several values, put them in a tuple")),
            _ => Err(self.misplaced(end, "an operator, or the end of the program")),
        }
    }

    /// The complaint about a token that follows a whole term.
    fn misplaced(&self, token: Token, expected: &str) -> Error {
        let error = token.unexpected(expected);
        match token.sign {
            ")" | "]" if !expected.contains([')', ']']) => error.help(format!("expected {expected}; is there a bracket too many?")),
            ":" => error.help("put an element before a list with `::`; give a type in parentheses, as in `(t : int)`"),
            "|" => error.help("a `|` starts an arm such as `x :: r -> t`, or another clause of the same function; there are no guards"),
            "." => error.help("a `.` takes a component, as in `t.1`; there are no decimals, and no operator for composition"),
            "type" => error.help("end the declaration before this one with `;`"),
            "of" => error.help("there is no `case`; write `match t with pattern -> term | …`"),
            _ => error,
        }
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.tokens.take_if(|token| token.sign == sign).is_some()
    }

    fn expect(&mut self, sign: &str, expected: &str) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.misplaced(self.tokens.peek(), expected)) }
    }

    /// From a token to the last one read.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens.last().span)
    }

    /// Whether another element follows inside this bracket.
    fn eat_separator(&mut self, open: Token) -> bool {
        self.eat(",") || (open.sign == "[" && self.eat(";"))
    }

    fn eat_closer(&mut self, open: Token) -> Result<()> {
        let closer = if open.sign == "(" { ")" } else { "]" };
        let token = self.tokens.peek();
        if token.kind == Kind::End || (token.sign != closer && matches!(token.sign, ")" | "]" | ";;")) {
            return Err(Error::new(open.span, format!("this `{}` is never closed", open.sign))
                .help(format!("add the matching `{closer}`")));
        }
        self.expect(closer, &format!("`,` or `{closer}`"))
    }

    /// Ends a bracket of a term or a pattern, with the elements that were read inside it.
    fn close_bracket(&mut self, open: Token, mut elements: Vec<Term>) -> Result<Term> {
        let ascribed = (open.sign == "(" && self.eat(":")).then(|| self.ascription()).transpose()?;
        self.eat_closer(open)?;
        let span = self.since(open.span);
        let term = match elements.len() {
            _ if open.sign == "[" => {
                let nil = phrase::constructor(NIL).at(elements.last().map_or(span, Term::span));
                sugar::conses(elements, nil)
            }
            1 => elements.remove(0),
            _ => phrase::tuple(elements).at(span),
        };
        Ok(ascribed.into_iter().fold(term, phrase::ascribe).at(span))
    }

    /// The type after `(t :`, where a reader of Haskell may have meant a list.
    fn ascription(&mut self) -> Result<Type> {
        let first = self.tokens.peek();
        let is_type = first.kind == Kind::TypeVariable || self.known.type_named(first.text).is_some();
        self.annotation().map_err(|error| match is_type {
            true => error,
            false => error.help("a `:` is followed by a type; to put an element before a list, write `::`"),
        })
    }

    /// Whether the bracket that was just opened has no elements.
    fn is_bracket_empty(&self) -> bool {
        matches!(self.tokens.peek().sign, ")" | "]" | ":")
    }
}
