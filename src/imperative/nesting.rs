//! Nests a flat list of tokens into a command, and decides where each body ends.
//!
//! Bodies are read greedily. One that no closer and no `else` ends is then shortened, to its first command
//! if that is bracketed and otherwise by its indentation, and what is cut off follows the construct.

use std::collections::LinkedList;

use super::command::is_implicit;
use super::mistakes::{missing_command, missing_semicolon, stray_closer, stray_semicolon, unclosed};
use super::{Command, Head, Kind, Place};
use crate::formula::Expr;
use crate::source::{Error, Result, Source, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Begin,
}

pub enum Token {
    Simple(Kind),
    If(Span, Expr),
    While(Span, Head),
    Await(Span, Expr),
    Open(Bracket),
    Semicolon,
    Parallel,
    Else,
    Fi,
    Od,
    End,
    Close,
}

/// Where an item begins.
#[derive(Clone, Copy, Default)]
struct Start {
    span: Span,
    line: usize,
    column: usize,
    begins_line: bool,
}

struct Item {
    command: Command,
    start: Start,
    bracketed: bool,
}

enum Construct {
    Group,
    Then(Expr),
    Else(Expr, Command),
    While(Head),
    Await(Expr),
}

/// A construct whose body is being read.
struct Frame {
    construct: Construct,
    start: Start,
    place: Place,
    /// The line of the keyword that the body follows.
    body_line: usize,
    /// The nearest bracket round the body.
    inside: Option<Bracket>,
    /// Linked, so that a long tail passes from body to enclosing body at no cost.
    items: LinkedList<Item>,
    /// In a group, the threads before the latest `∥`.
    threads: Vec<Command>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Previous {
    /// A `;`, or the opening of a body.
    Separator,
    Command,
    Assertion,
}

pub struct Nesting<'a> {
    source: &'a Source,
    frames: Vec<Frame>,
    outermost: LinkedList<Item>,
    outermost_threads: Vec<Command>,
    previous: Previous,
    /// The line on which the previous token ended.
    line: usize,
    pub warnings: Vec<Error>,
}

const MOST_WARNINGS: usize = 20;

impl<'a> Nesting<'a> {
    pub fn new(source: &'a Source) -> Self {
        let (frames, outermost, outermost_threads, warnings) = Default::default();
        Nesting {
            source,
            frames,
            outermost,
            outermost_threads,
            previous: Previous::Separator,
            line: 0,
            warnings,
        }
    }

    pub fn take(&mut self, span: Span, token: Token) -> Result<()> {
        let at = self.source.locate(span);
        let start = Start { span, line: at.line, column: at.column, begins_line: at.line > self.line };
        let is_one_line = !self.source.text()[span.start..span.end].contains(['\n', '\r']);
        self.line =
            if is_one_line { at.line } else { self.source.locate(Span::new(span.end, span.end)).line };
        let (begins_command, previous) = match token {
            Token::Simple(Kind::Assert(_)) => (false, Previous::Assertion),
            Token::Simple(_) => (true, Previous::Command),
            Token::If(..) | Token::While(..) | Token::Await(..) | Token::Open(_) => {
                (true, Previous::Separator)
            }
            Token::Semicolon | Token::Parallel | Token::Else => (false, Previous::Separator),
            Token::Fi | Token::Od | Token::End | Token::Close => (false, Previous::Command),
        };
        let previous = std::mem::replace(&mut self.previous, previous);
        if begins_command && previous == Previous::Command {
            return Err(missing_semicolon(span));
        }
        let in_begin = self.frames.last().is_some_and(|frame| frame.inside == Some(Bracket::Begin));
        match token {
            Token::Simple(kind) => {
                let command = Command::written(span, kind);
                self.items().push_back(Item { command, start, bracketed: false });
            }
            Token::If(head, guard) => self.open(Construct::Then(guard), start, head, None),
            Token::While(span, head) => self.open(Construct::While(head), start, span, None),
            Token::Await(head, guard) => self.open(Construct::Await(guard), start, head, None),
            Token::Open(bracket) => self.open(Construct::Group, start, span, Some(bracket)),
            Token::Semicolon if previous == Previous::Separator => return Err(stray_semicolon(span)),
            Token::Semicolon => {}
            Token::Parallel => self.end_thread(span)?,
            Token::Else => self.begin_else(span)?,
            Token::Fi => self.close(span, "if", |frame| {
                matches!(frame.construct, Construct::Then(_) | Construct::Else(..))
            })?,
            Token::Od => self.close(span, "while", |frame| matches!(frame.construct, Construct::While(_)))?,
            Token::End if in_begin => self.close(span, "begin", |frame| frame.is_group(Bracket::Begin))?,
            Token::End => self.close(span, "begin", |frame| {
                !frame.is_group(Bracket::Round) && !matches!(frame.construct, Construct::Await(_))
            })?,
            Token::Close => self.close(span, "(", |frame| frame.is_group(Bracket::Round))?,
        }
        Ok(())
    }

    pub fn finish(&mut self, end: Span) -> Result<Command> {
        while let Some(frame) = self.frames.pop() {
            if matches!(frame.construct, Construct::Group) {
                return Err(frame.unclosed());
            }
            self.end_by_layout(frame, end)?;
        }
        self.warnings.sort_by_key(|warning| warning.span.start);
        Ok(beside(
            std::mem::take(&mut self.outermost_threads),
            list(std::mem::take(&mut self.outermost), end)?,
        ))
    }

    /// A `∥` ends every body as far out as the nearest bracket.
    fn end_thread(&mut self, sign: Span) -> Result<()> {
        while let Some(frame) = self.frames.pop_if(|frame| !matches!(frame.construct, Construct::Group)) {
            self.end_by_layout(frame, sign)?;
        }
        let thread = list(std::mem::take(self.items()), sign)?;
        self.frames.last_mut().map_or(&mut self.outermost_threads, |group| &mut group.threads).push(thread);
        Ok(())
    }

    fn items(&mut self) -> &mut LinkedList<Item> {
        self.frames.last_mut().map_or(&mut self.outermost, |frame| &mut frame.items)
    }

    fn open(&mut self, construct: Construct, start: Start, head: Span, bracket: Option<Bracket>) {
        let inside = bracket.or(self.frames.last().and_then(|frame| frame.inside));
        let place = Place { head: Some(head), ..Place::default() };
        self.frames.push(Frame {
            construct,
            start,
            place,
            body_line: self.line,
            inside,
            items: LinkedList::new(),
            threads: Vec::new(),
        });
    }

    /// The innermost construct that can take a closer. Those inside it end by their layout.
    fn taker(&mut self, closer: Span, opener: &str, takes: fn(&Frame) -> bool) -> Result<Frame> {
        let word = &self.source.text()[closer.start..closer.end];
        while let Some(frame) = self.frames.pop() {
            match frame.construct {
                _ if takes(&frame) => return Ok(frame),
                Construct::Group if word == ")" => return Err(frame.unclosed()),
                Construct::Group => break,
                _ => self.end_by_layout(frame, closer)?,
            }
        }
        Err(stray_closer(closer, word, opener))
    }

    fn begin_else(&mut self, span: Span) -> Result<()> {
        let mut frame = self.taker(span, "if", |frame| matches!(frame.construct, Construct::Then(_)))?;
        if let Construct::Then(guard) = frame.construct {
            frame.construct = Construct::Else(guard, list(std::mem::take(&mut frame.items), span)?);
        }
        (frame.place.otherwise, frame.body_line) = (Some(span), self.line);
        self.frames.push(frame);
        Ok(())
    }

    fn close(&mut self, closer: Span, opener: &str, takes: fn(&Frame) -> bool) -> Result<()> {
        let mut frame = self.taker(closer, opener, takes)?;
        frame.place.closer = Some(closer);
        let item = frame.build(closer)?;
        self.items().push_back(item);
        Ok(())
    }

    fn end_by_layout(&mut self, mut frame: Frame, end: Span) -> Result<()> {
        let mut cut_off = frame.items.split_off(frame.body_length());
        let second = frame.items.iter().filter(|item| !item.command.is_assertion()).nth(1);
        if let Some(second) = second.filter(|second| second.start.line == frame.body_line)
            && self.warnings.len() < MOST_WARNINGS
        {
            self.warnings.push(frame.runs_on(second));
        }
        let item = frame.build(end)?;
        self.items().push_back(item);
        self.items().append(&mut cut_off);
        Ok(())
    }
}

impl Frame {
    fn is_group(&self, bracket: Bracket) -> bool {
        matches!(self.construct, Construct::Group) && self.inside == Some(bracket)
    }

    /// How many items belong to a body that nothing closed.
    fn body_length(&self) -> usize {
        let mut items = self.items.iter().enumerate();
        match items.find(|(_, item)| !item.command.is_assertion()) {
            Some((index, first)) if first.bracketed => index + 1,
            Some((_, first)) => items
                .find(|(_, item)| item.start.begins_line && item.start.column < first.start.column)
                .map_or(self.items.len(), |(index, _)| index),
            None => self.items.len(),
        }
    }

    fn build(mut self, end: Span) -> Result<Item> {
        if let Construct::While(head) = &mut self.construct
            && !head.has_invariant()
        {
            let last = self.items.back().and_then(|item| item.command.items().last());
            if let Some(Kind::Assert(last)) = last.map(Command::kind) {
                head.invariant = last.clone();
            } else if let Some(Kind::Assert(first)) = self.items.front().map(|item| item.command.kind()) {
                head.invariant = first.clone();
                self.items.pop_front();
            }
        }
        let (body, bracketed) = (list(self.items, end)?, matches!(self.construct, Construct::Group));
        let command = match self.construct {
            Construct::Group => beside(self.threads, body),
            Construct::Then(guard) => Command::at(self.place, Kind::If(guard, body, Command::skip())),
            Construct::Else(guard, yes) => Command::at(self.place, Kind::If(guard, yes, body)),
            Construct::While(head) => Command::at(self.place, Kind::While(head, body)),
            Construct::Await(guard) => Command::at(self.place, Kind::Await(guard, body)),
        };
        let command = command.checked(self.place.head.unwrap_or(end))?;
        Ok(Item { command, start: self.start, bracketed })
    }

    fn unclosed(&self) -> Error {
        let (opener, closer) =
            if self.inside == Some(Bracket::Begin) { ("begin", "end") } else { ("(", ")") };
        unclosed(self.start.span, opener, closer)
    }

    /// Other books read `while b do c; d` the other way.
    fn runs_on(&self, second: &Item) -> Error {
        let (body, opening) = match &self.construct {
            Construct::Await(guard) if is_implicit(guard) => ("atomic step", "atomic"),
            Construct::Await(_) => ("atomic step", "await … then"),
            Construct::While(_) => ("loop", "while … do"),
            Construct::Else(..) => ("`else` branch", "else"),
            _ => ("`then` branch", "if … then"),
        };
        Error::new(
            second.start.span,
            format!("this command is read as part of the {body}: `{opening} (c; d)`"),
        )
        .help(format!("write those brackets to say so, or `{opening} (c); d` to run it afterwards"))
    }
}

fn list(items: LinkedList<Item>, end: Span) -> Result<Command> {
    let has_command = items.iter().any(|item| !item.command.is_assertion());
    let command = Command::sequence(items.into_iter().map(|item| item.command)).filter(|_| has_command);
    command.ok_or_else(|| missing_command(end))
}

fn beside(threads: Vec<Command>, last: Command) -> Command {
    threads.iter().rfold(last, |right, left| left.beside(&right))
}
