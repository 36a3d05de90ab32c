//! Reads a program, nesting its tokens with a stack of the brackets and keywords that are still open.

use std::collections::BTreeSet;

use pest::iterators::Pair;

use crate::formula::{Expr, Name, Reader, Sort, Written};
use crate::imperative::mistakes::{
    self, missing_command, missing_semicolon, stray_closer, stray_semicolon, unclosed,
};
use crate::imperative::{Command, CommandRule, Kind, Program, Tokens, reads_commands, surroundings};
use crate::source::{self, Error, Result, Section, Source, Span};
use crate::words::counted;

#[derive(pest_derive::Parser)]
#[grammar = "source/lexical.pest"]
#[grammar = "formula/formula.pest"]
#[grammar = "imperative/commands.pest"]
#[grammar = "lang/guarded/grammar.pest"]
struct Grammar;

reads_commands!(Rule);

fn describe(rule: Rule) -> Option<&'static str> {
    match rule {
        Rule::guard | Rule::test => Some("a guard"),
        Rule::guard_arrow => Some("`->`"),
        Rule::box_sign => Some("`[]`"),
        Rule::do_word => None,
        _ => rule.described(),
    }
}

/// Says what to write in place of a word of `while`.
fn with_advice(source: &Source, error: Error) -> Error {
    match source.text().get(error.span.start..error.span.end) {
        Some("else") => {
            error.help("give the other case a guard too, as in `if x > 0 -> … [] x <= 0 -> … fi`")
        }
        Some("while") => error.help("write a loop as `do x > 0 -> … od`"),
        Some("begin" | "end") => error.help("`fi` closes `if`, `od` closes `do`, and `( … )` groups"),
        Some("|" | "||") => error.help("put `[]` between two guarded commands"),
        _ => mistakes::with_advice(source, "do b -> … od", error),
    }
}

pub fn read(source: &Source, section: Section, reader: &mut Reader) -> Result<Program> {
    let pairs = source::parse::<Grammar, _>(Rule::source, section, describe);
    let (program, pairs) = surroundings(section, pairs.map_err(|error| with_advice(source, error))?, reader)?;
    if pairs.is_empty() {
        return Ok(program);
    }
    check_arrows(section, &pairs)?;
    let mut nesting =
        Nesting { tokens: Tokens { section, reader }, outer: Vec::new(), frame: Frame::default() };
    pairs.into_iter().try_for_each(|pair| nesting.take(pair))?;
    match nesting.frame.opener {
        Some((opener, span)) => Err(opener.unclosed(span)),
        None => Ok(Program { command: Some(nesting.frame.finish(program.end)?), ..program }),
    }
}

/// This comes before all else, as the term in front of a stray arrow may have swallowed its guard.
fn check_arrows(section: Section, pairs: &[Pair<Rule>]) -> Result<()> {
    for pair in pairs {
        if matches!(pair.as_rule(), Rule::stray_guard | Rule::guard_arrow) {
            return Err(Error::new(section.span(pair), "a guard can stand only after `if`, `do` or `[]`")
                .help("put `[]` between two guarded commands; implication is written `=>`"));
        }
        if let Some(word) = pair.clone().into_inner().find(|inner| inner.as_rule() == Rule::worded_arrow) {
            let start = section.span(&word).start;
            return Err(Error::new(
                Span::new(start, start + "then".len()),
                "a guard ends with `->`, not `then`",
            )
            .help("write `if x > 0 -> skip fi`"));
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Opener {
    If,
    Do,
    Bracket,
}

impl Opener {
    fn words(self) -> [&'static str; 2] {
        match self {
            Opener::If => ["if", "fi"],
            Opener::Do => ["do", "od"],
            Opener::Bracket => ["(", ")"],
        }
    }

    fn unclosed(self, span: Span) -> Error {
        let [opener, closer] = self.words();
        unclosed(span, opener, closer)
    }
}

/// A set or a list that is being read. The whole program has no opener.
#[derive(Default)]
struct Frame {
    opener: Option<(Opener, Span)>,
    /// The choices that are complete.
    choices: Vec<Command>,
    /// The guard of the choice under way, and the statements so far of its list.
    guard: Option<(Span, Expr)>,
    statements: Vec<Command>,
    needs_semicolon: bool,
}

impl Frame {
    fn list(&mut self, end: Span) -> Result<Command> {
        self.needs_semicolon = false;
        Command::sequence(self.statements.drain(..)).ok_or_else(|| missing_command(end))
    }

    fn end_choice(&mut self, end: Span) -> Result<()> {
        if let Some((span, guard)) = self.guard.take() {
            let body = self.list(end)?;
            self.choices.push(Command::written(span, Kind::Guarded(guard, body)));
        }
        Ok(())
    }

    fn finish(mut self, end: Span) -> Result<Command> {
        self.end_choice(end)?;
        Command::chain(std::mem::take(&mut self.choices).into_iter(), Kind::Box)
            .map_or_else(|| self.list(end), Ok)
    }

    fn begin_statement(&mut self, span: Span) -> Result<()> {
        if std::mem::replace(&mut self.needs_semicolon, true) {
            return Err(missing_semicolon(span));
        }
        self.check_list_is_open(span)
    }

    fn check_list_is_open(&self, span: Span) -> Result<()> {
        if self.guard.is_none() && !self.choices.is_empty() {
            return Err(Error::new(span, "this follows a guarded command that its brackets have ended")
                .help("move it inside the brackets, or put `[]` and a guard before it"));
        }
        Ok(())
    }
}

struct Nesting<'a> {
    tokens: Tokens<'a>,
    outer: Vec<Frame>,
    frame: Frame,
}

impl Nesting<'_> {
    fn take(&mut self, pair: Pair<Rule>) -> Result<()> {
        let (span, frame) = (self.tokens.section.span(&pair), &mut self.frame);
        match pair.as_rule() {
            Rule::guard => self.begin_choice(pair)?,
            Rule::box_sign => {
                frame.end_choice(span)?;
                if frame.choices.is_empty() {
                    return Err(Error::new(span, "`[]` stands only between guarded commands")
                        .help("write `if b -> … [] c -> … fi`, or `do … od`"));
                }
            }
            Rule::semicolon => {
                frame.check_list_is_open(span)?;
                if !std::mem::take(&mut frame.needs_semicolon) {
                    return Err(stray_semicolon(span));
                }
            }
            Rule::open_group => self.open_statement(Opener::Bracket, span)?,
            Rule::if_word => self.open_statement(Opener::If, span)?,
            Rule::do_word => self.open_statement(Opener::Do, span)?,
            Rule::close_group => self.close(Opener::Bracket, span)?,
            Rule::fi_word => self.close(Opener::If, span)?,
            Rule::od_word => self.close(Opener::Do, span)?,
            rule => {
                let kind = match rule {
                    Rule::abort_word => Kind::Abort,
                    Rule::simultaneous => simultaneous(&self.tokens, pair)?,
                    _ => self.tokens.simple(pair)?,
                };
                frame.begin_statement(span)?;
                frame.statements.push(Command::written(span, kind));
            }
        }
        Ok(())
    }

    fn begin_choice(&mut self, guard: Pair<Rule>) -> Result<()> {
        let (section, mut span) = (self.tokens.section, self.tokens.section.span(&guard));
        let mut test = Written::new(section, guard.clone().into_inner().next().unwrap_or(guard));
        for bracket in test.take_open_brackets() {
            self.open(Opener::Bracket, bracket);
        }
        span.start = test.span.start;
        self.frame.guard = Some((span, self.tokens.reader.guard(test)?));
        Ok(())
    }

    fn open(&mut self, opener: Opener, span: Span) {
        let inner = Frame { opener: Some((opener, span)), ..Frame::default() };
        self.outer.push(std::mem::replace(&mut self.frame, inner));
    }

    fn open_statement(&mut self, opener: Opener, span: Span) -> Result<()> {
        self.frame.begin_statement(span)?;
        self.open(opener, span);
        Ok(())
    }

    fn close(&mut self, wanted: Opener, closer: Span) -> Result<()> {
        let start = match self.frame.opener {
            Some((opener, span)) if opener == wanted => span,
            Some((opener, span)) => return Err(opener.unclosed(span)),
            None => return Err(stray_closer(closer, wanted.words()[1], wanted.words()[0])),
        };
        let inner =
            std::mem::replace(&mut self.frame, self.outer.pop().unwrap_or_default()).finish(closer)?;
        let command = match wanted {
            Opener::If => Command::written(start, Kind::Alternative(inner)),
            Opener::Do => Command::written(start, Kind::Repetition(inner)),
            Opener::Bracket => inner,
        };
        let is_set = matches!(command.kind(), Kind::Guarded(..) | Kind::Box(..));
        if is_set { &mut self.frame.choices } else { &mut self.frame.statements }
            .push(command.checked(start)?);
        Ok(())
    }
}

fn simultaneous(tokens: &Tokens, pair: Pair<Rule>) -> Result<Kind> {
    let (span, mut distinct) = (tokens.section.span(&pair), BTreeSet::new());
    let (mut names, mut terms) = (Vec::new(), Vec::new());
    for inner in pair.into_inner() {
        match inner.as_rule() {
            Rule::name if !distinct.insert(inner.as_str()) => {
                let message = format!("`{}` is assigned twice at once", inner.as_str());
                return Err(Error::new(tokens.section.span(&inner), message).help("name each variable once"));
            }
            Rule::name => names.push(Name::from(inner.as_str())),
            Rule::expr => terms.push(tokens.reader.expr(tokens.section, inner, Some(Sort::Term))?),
            _ => {}
        }
    }
    if names.len() != terms.len() {
        let (names, terms) = (counted(names.len(), "variable"), counted(terms.len(), "term"));
        return Err(Error::new(span, format!("this assignment has {names} and {terms}"))
            .help("give each variable one term, as in `x, y := y, x`"));
    }
    Ok(Kind::Simultaneous(names.into_iter().zip(terms).collect()))
}
