//! Reads a file: its definitions, and then a phrase or a triple. One parser takes the prefix notation and
//! the readable one, mixed at will.

mod binders;
mod closing;
mod phrases;
mod sugar;
mod tokens;

use rustc_hash::FxHashSet;

use super::Setting;
use crate::calculus::{Name, Scope, Term};
use crate::formula::{Expr, Sort};
use crate::source::{Error, Result, Section};
use crate::words::first_word;
use phrases::Waiting;
use tokens::{Kind, Token, Tokens};

/// A program as it was written.
pub struct Text {
    pub term: Term,
    /// Its precondition and its postcondition.
    pub claim: Option<[Expr; 2]>,
}

struct Parser<'a> {
    setting: &'a mut Setting,
    tokens: Tokens<'a>,
    stack: Vec<Waiting>,
    scope: Scope,
    /// For each binder in scope, whether it is that of a block.
    cells: Vec<bool>,
    /// The names bound since the last definition ended.
    bound: FxHashSet<Name>,
    /// That definition, and the names that it bound.
    latest: Option<(Name, FxHashSet<Name>)>,
    /// No precondition has been read yet.
    may_define: bool,
}

impl Setting {
    pub fn read(&mut self, section: Section) -> Result<Text> {
        let mut parser = Parser {
            tokens: tokens::tokens(section, self.expressions)?,
            setting: self,
            stack: Vec::new(),
            scope: Scope::default(),
            cells: Vec::new(),
            bound: FxHashSet::default(),
            latest: None,
            may_define: true,
        };
        let Text { term, claim } = parser.file()?;
        Ok(Text { term: term.as_program(term.span())?, claim })
    }
}

impl Parser<'_> {
    fn file(&mut self) -> Result<Text> {
        let mut precondition = None;
        let term = loop {
            let token = self.tokens.peek();
            match token.kind {
                Kind::Definition if self.may_define => {
                    let text = self.without_bangs(token.text);
                    let read =
                        self.setting.arithmetic.lone_definitions(Section::placed(&text, token.span.start));
                    read.map_err(|error| about("this definition", error))?;
                    self.tokens.take();
                }
                Kind::Assertion if self.may_define => {
                    (precondition, self.may_define) = (Some(self.assertion()?), false);
                }
                _ => match self.phrase()? {
                    Some(term) => break term,
                    None => continue,
                },
            }
        };
        let ends_in_assertion =
            self.tokens.peek().kind == Kind::Assertion && self.tokens.second().kind == Kind::End;
        let postcondition = ends_in_assertion.then(|| self.assertion()).transpose()?;
        if self.tokens.peek().kind != Kind::End {
            return Err(self.left_over());
        }
        match (precondition, postcondition) {
            (None, None) => Ok(Text { term, claim: None }),
            (Some(before), Some(after)) => Ok(Text { term, claim: Some([before, after]) }),
            (None, Some(after)) => Err(Error::new(after.span(), "this triple has no precondition")
                .help("start it with one, such as `{true}`")),
            (Some(_), None) => Err(Error::new(self.tokens.peek().span, "this triple has no postcondition")
                .help("end it with an assertion, as in `{x >= 0} x := !x + 1 {x > 0}`")),
        }
    }

    /// Reads the next token, which is an assertion or an invariant.
    fn assertion(&mut self) -> Result<Expr> {
        let Token { text, span, .. } = self.tokens.take();
        let inside = text.strip_prefix("invariant").unwrap_or(text);
        let blanked = self.without_bangs(inside).replace(['{', '}'], " ");
        if blanked.trim().is_empty() {
            return Err(Error::new(span, "this assertion is empty").help("write `true` if it says nothing"));
        }
        let section = Section::placed(&blanked, span.end - inside.len());
        let read = self.setting.arithmetic.lone_expr(section, Some(Sort::Formula));
        read.map_err(|error| about("this assertion", error))
    }

    /// In an assertion `!x` is just `x`. Before anything but a variable, `!` still negates.
    fn without_bangs(&self, text: &str) -> String {
        // A predicate may call itself, and is not among the definitions until it has been read.
        let own = text.strip_prefix("predicate").map(|rest| first_word(rest).0);
        let is_variable = |after: &str| {
            let Some((word, rest)) = lone_word(after) else { return false };
            let defined = self.setting.arithmetic.definitions.named(word);
            let names_predicate =
                own == Some(word) || defined.is_some_and(|definition| definition.callee.sort != Sort::Term);
            word.starts_with(|first: char| first.is_alphabetic() || first == '_')
                && !crate::formula::KEYWORDS.contains(&word)
                && (!names_predicate || follows_number(rest))
        };
        text.char_indices()
            .map(|(at, letter)| if letter == '!' && is_variable(&text[at + 1..]) { ' ' } else { letter })
            .collect()
    }
}

/// The first word and the rest, where the word may be in brackets that hold nothing else.
fn lone_word(text: &str) -> Option<(&str, &str)> {
    let inside = text.trim_start_matches(|next: char| next == '(' || next.is_whitespace());
    let (word, mut rest) = first_word(inside);
    for _ in text[..text.len() - inside.len()].matches('(') {
        rest = rest.trim_start().strip_prefix(')')?;
    }
    Some((word, rest))
}

/// Whether a text begins with an operator or a comparison, and not with a connective that starts like one.
fn follows_number(text: &str) -> bool {
    const CONNECTIVES: [&str; 8] = ["=>", "==>", "->", "<=>", "<==>", "<->", "/\\", "||"];
    let text = text.trim_start();
    (text.starts_with("!=") || text.starts_with(|first: char| "=<>≤≥≠|∣+-−*×·/÷%^".contains(first)))
        && !CONNECTIVES.iter().any(|sign| text.starts_with(*sign))
}

/// The grammar of formulas takes its section for the whole program.
fn about(what: &str, error: Error) -> Error {
    Error { message: error.message.replace("the program", what), ..error }
}
