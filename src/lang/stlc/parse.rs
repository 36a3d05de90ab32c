//! Builds terms and types from the grammar's flat lists, replacing definitions as it goes. Every subterm
//! remembers its place, for the derivation and for errors.

use rustc_hash::FxHashMap;

use super::grammar::{Pair, Pairs, Rule, part};
use crate::calculus::{Annotation, Definitions, Form, Name, Origin, Scope, Term};
use crate::source::{Error, Result, Section, Span};
use crate::types::{Former, Type, Types};

/// What the declarations so far have made names mean.
#[derive(Default)]
pub struct Meanings {
    pub types: Types,
    pub abbreviations: FxHashMap<Name, Type>,
    pub definitions: Definitions,
    /// Where each unknown is first written.
    pub unknowns: FxHashMap<Type, Span>,
}

/// A type whose closing bracket has not been reached.
struct OpenType<'a> {
    rest: Pairs<'a>,
    /// The function symbol, if the parts are its arguments and not the types between arrows.
    symbol: Option<&'a str>,
    parts: Vec<Type>,
    /// The signs `~` that wait for the next part.
    negations: usize,
}

impl Meanings {
    /// The type among the parts of a pair, if it has one.
    pub fn type_in(&mut self, pair: &Pair, section: Section) -> Option<Type> {
        self.read_type(part(pair, Rule::type_)?, section)
    }

    /// Every type among the parts of a pair.
    pub fn types_in(&mut self, pair: &Pair, section: Section) -> Vec<Type> {
        let parts =
            pair.clone().into_inner().filter(|part| matches!(part.as_rule(), Rule::type_ | Rule::pattern));
        parts.filter_map(|part| self.read_type(part, section)).collect()
    }

    fn read_type(&mut self, whole: Pair, section: Section) -> Option<Type> {
        let open =
            |pair| OpenType { rest: Pair::into_inner(pair), symbol: None, parts: vec![], negations: 0 };
        let (mut inner, mut outer) = (open(whole), Vec::new());
        loop {
            let is_in_call = inner.symbol.is_some();
            let next = inner.rest.next().filter(|pair| !(is_in_call && pair.as_rule() == Rule::close_round));
            let mut atom = match next {
                Some(pair) => match (pair.as_rule(), pair.as_str()) {
                    (Rule::bottom, _) => self.types.bottom(),
                    (Rule::unknown, name) => {
                        let unknown = self.types.unknown(&name.replacen(['′', '’'], "'", 1));
                        self.unknowns.entry(unknown).or_insert(section.span(&pair));
                        unknown
                    }
                    (Rule::type_name, name) => match self.abbreviations.get(name) {
                        Some(&meaning) => meaning,
                        None => self.types.base(name),
                    },
                    (Rule::type_ | Rule::pattern, _) => {
                        outer.push(std::mem::replace(&mut inner, open(pair)));
                        continue;
                    }
                    // Its arguments follow it in the same list, up to the closing bracket.
                    (Rule::call, opening) => {
                        let (rest, symbol) =
                            (inner.rest.clone(), Some(opening.trim_end_matches(['(', ' ', '\n'])));
                        outer.push(std::mem::replace(&mut inner, OpenType { rest, symbol, ..open(pair) }));
                        continue;
                    }
                    (sign, _) => {
                        inner.negations += usize::from(sign == Rule::not_sign);
                        continue;
                    }
                },
                None => {
                    let whole = match inner.symbol {
                        Some(symbol) => self.types.formed(Former::Named(symbol.into()), &inner.parts),
                        None => inner.parts.drain(..).rev().reduce(|to, from| self.types.arrow(from, to))?,
                    };
                    let Some(resumed) = outer.pop() else { return Some(whole) };
                    inner = if is_in_call { OpenType { rest: inner.rest, ..resumed } } else { resumed };
                    whole
                }
            };
            for _ in 0..std::mem::take(&mut inner.negations) {
                atom = self.types.negation(atom);
            }
            inner.parts.push(atom);
        }
    }

    /// The term among the parts of a pair.
    pub fn term_in(&mut self, pair: &Pair, section: Section) -> Result<Term> {
        let top = Frame::new(Open::Bracket, Span::default());
        let mut builder =
            Builder { meanings: self, section, scope: Scope::default(), top, below: Vec::new() };
        let mut pending: Vec<Pairs> = part(pair, Rule::term).map(Pair::into_inner).into_iter().collect();
        while let Some(rest) = pending.last_mut() {
            match rest.next() {
                Some(piece) => {
                    builder.piece(&piece)?;
                    if piece.as_rule() == Rule::term {
                        pending.push(piece.into_inner());
                    }
                }
                None => drop(pending.pop()),
            }
        }
        builder.close_bracket().map(|(term, _)| term)
    }
}

enum Open {
    Bracket,
    Lambda(Option<Type>),
    Cast,
}

/// What the application so far ends with, which decides what may follow.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Item,
    /// A parenthesised application, which takes `[T]` before the whole does.
    Bracketed,
    Cast,
}

struct Frame {
    open: Open,
    start: Span,
    /// The application so far: its function, if it has one, and its last item.
    function: Option<Term>,
    last: Option<Term>,
    /// From its first item to its last, with their brackets.
    extent: Span,
    ending: Ending,
}

impl Frame {
    fn new(open: Open, start: Span) -> Frame {
        Frame { open, start, function: None, last: None, extent: start, ending: Ending::Item }
    }

    fn take(&mut self) -> Option<Term> {
        let last = self.last.take()?;
        let Some(function) = self.function.take() else { return Some(last) };
        Some(Term::app(function, last).at(self.extent))
    }

    fn add(&mut self, item: Term, span: Span, ending: Ending) {
        self.function = self.take();
        self.extent = if self.function.is_some() { self.extent.to(span) } else { span };
        self.ending = ending;
        self.last = Some(item);
    }
}

struct Builder<'a> {
    meanings: &'a mut Meanings,
    section: Section<'a>,
    scope: Scope,
    top: Frame,
    below: Vec<Frame>,
}

impl Builder<'_> {
    fn piece(&mut self, piece: &Pair) -> Result<()> {
        let span = self.section.span(piece);
        if self.top.ending == Ending::Cast && !matches!(piece.as_rule(), Rule::cast_end | Rule::close_round) {
            return Err(
                Error::new(span, "a cast ends the term that it is in").help("put the cast in parentheses")
            );
        }
        match piece.as_rule() {
            Rule::variable => {
                let variable = self.variable(piece.as_str(), span);
                self.top.add(variable, span, Ending::Item);
            }
            Rule::binders => self.binders(piece),
            Rule::cast_word => self.open(Open::Cast, span),
            Rule::cast_end => self.cast_end(piece)?,
            Rule::argument_type => self.argument_type(piece)?,
            Rule::open_round => self.open(Open::Bracket, span),
            Rule::term => {}
            _ => {
                let (term, is_application) = self.close_bracket()?;
                let start = self.pop().start;
                self.top.add(
                    term,
                    start.to(span),
                    if is_application { Ending::Bracketed } else { Ending::Item },
                );
            }
        }
        Ok(())
    }

    fn variable(&self, name: &str, span: Span) -> Term {
        match (self.scope.variable(name), self.meanings.definitions.get(name)) {
            (Some(bound), _) => bound.at(span),
            (None, Some(defined)) => defined.with_origin(Origin { name: Some(name.into()), span }),
            (None, None) => Term::free(name.into()).at(span),
        }
    }

    fn open(&mut self, open: Open, start: Span) {
        self.below.push(std::mem::replace(&mut self.top, Frame::new(open, start)));
    }

    fn pop(&mut self) -> Frame {
        let outer = self.below.pop().unwrap_or(Frame::new(Open::Bracket, Span::default()));
        std::mem::replace(&mut self.top, outer)
    }

    fn binders(&mut self, binders: &Pair) {
        let mut start = Some(self.section.span(binders));
        for binder in
            binders.clone().into_inner().filter(|pair| matches!(pair.as_rule(), Rule::name | Rule::entry))
        {
            let annotation = self.meanings.type_in(&binder, self.section);
            self.scope.enter(part(&binder, Rule::name).as_ref().unwrap_or(&binder).as_str().into());
            self.open(Open::Lambda(annotation), start.take().unwrap_or(self.section.span(&binder)));
        }
    }

    /// Ends the open lambdas, and gives the term that they were part of.
    fn close_lambdas(&mut self) -> Result<Term> {
        loop {
            let term = self.top.take().ok_or_else(|| Error::new(self.top.start, "a term is missing here"))?;
            let Open::Lambda(annotation) = self.top.open else { return Ok(term) };
            let lambda = self.pop();
            let span = lambda.start.to(lambda.extent);
            self.top.add(Term::lam(self.scope.leave(), annotation, term).at(span), span, Ending::Item);
        }
    }

    /// The term in the innermost bracket, and whether it is an application with no `[T]` yet.
    fn close_bracket(&mut self) -> Result<(Term, bool)> {
        let term = self.close_lambdas()?;
        if let Open::Cast = self.top.open {
            return Err(Error::new(self.top.start, "this cast has no type").help(CAST));
        }
        let is_application =
            matches!(term.form(), Form::App(..)) && term.origin().is_some_and(|origin| origin.name.is_none());
        Ok((term, is_application))
    }

    fn cast_end(&mut self, end: &Pair) -> Result<()> {
        let term = self.close_lambdas()?;
        let (Open::Cast, Some(target)) = (&self.top.open, self.meanings.type_in(end, self.section)) else {
            return Err(Error::new(self.section.span(end), "there is no `cast` before this").help(CAST));
        };
        let cast = if part(end, Rule::to_word).is_some() { Annotation::CastTo } else { Annotation::CastFrom };
        let span = self.pop().start.to(self.section.span(end));
        self.top.add(Term::annotated(cast(target), term).at(span), span, Ending::Cast);
        Ok(())
    }

    fn argument_type(&mut self, piece: &Pair) -> Result<()> {
        let (span, frame) = (self.section.span(piece), &mut self.top);
        let application = match frame.ending {
            Ending::Bracketed => frame.last.take(),
            _ if frame.function.is_some() => frame.take(),
            _ => None,
        };
        let (Some(application), Some(argument)) = (application, self.meanings.type_in(piece, self.section))
        else {
            return Err(Error::new(span, "there is no application for this type to belong to")
                .help("`(f x)[T]` says that the argument `x` has the type `T`"));
        };
        let annotated = Term::annotated(Annotation::Argument(argument), application.clone());
        frame.last = Some(annotated.with_origin_of(&application));
        (frame.extent, frame.ending) = (frame.extent.to(span), Ending::Item);
        Ok(())
    }
}

const CAST: &str = "write `cast t to T` or `cast t from T`";
