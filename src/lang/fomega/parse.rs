//! Builds terms, types and kinds from the grammar's flat lists, replacing definitions as it goes. Every part
//! remembers its place, for the derivation and for errors.

use super::grammar::{Pair, Pairs, Rule, parts};
use super::meanings::Meanings;
use super::syntax::{self, LAMBDA, OPERATOR, Phrase, TYPE_LAMBDA, type_name};
use crate::calculus::{Form, Name, Origin, Scope, Term, spelling, too_large};
use crate::source::{Error, Result, Section, Span};
use crate::words::counted;

const CAST: &str = "write `cast t to T`";

pub struct Reader<'a> {
    meanings: &'a mut Meanings,
    section: Section<'a>,
    scope: Scope,
}

/// What waits for the phrase that is being read.
enum Open {
    Round,
    Angle,
    Cast,
    /// With its wrapper and its annotation.
    Binder(&'static str, Option<Term>),
    Forall,
    /// With the domain.
    Arrow(Term),
}

struct Frame {
    open: Open,
    start: Span,
    /// The application so far, each item with its extent.
    items: Vec<(Term, Span)>,
}

/// One term, type or kind under way.
struct Phrasing {
    is_type: bool,
    top: Frame,
    below: Vec<Frame>,
    /// A cast has just ended, so only an end may follow.
    after_cast: bool,
}

impl Phrasing {
    fn new(is_type: bool) -> Self {
        let top = Frame { open: Open::Round, start: Span::default(), items: Vec::new() };
        Phrasing { is_type, top, below: Vec::new(), after_cast: false }
    }

    fn open(&mut self, open: Open, start: Span) {
        self.below.push(std::mem::replace(&mut self.top, Frame { open, start, items: Vec::new() }));
    }

    fn close(&mut self) -> Frame {
        let outer = self.below.pop().unwrap_or(Phrasing::new(false).top);
        std::mem::replace(&mut self.top, outer)
    }

    fn add(&mut self, item: Term, span: Span) {
        self.top.items.push((item.at(span), span));
    }
}

impl<'a> Reader<'a> {
    pub fn new(meanings: &'a mut Meanings, section: Section<'a>) -> Self {
        Reader { meanings, section, scope: Scope::default() }
    }

    /// The first part of a pair that is of one of these kinds, if it has one.
    pub fn part(&mut self, pair: &Pair, rules: &'static [Rule]) -> Result<Option<Term>> {
        parts(pair, rules)
            .next()
            .map(|whole| self.read(whole, Phrasing::new(rules != [Rule::term])))
            .transpose()
    }

    /// `type F X Y = T` means `λX. λY. T`.
    pub fn type_definition(&mut self, pair: &Pair) -> Result<Option<Term>> {
        let mut phrasing = Phrasing::new(true);
        for parameter in parts(pair, &[Rule::name, Rule::kinded]).skip(1) {
            self.binder(&parameter, OPERATOR, self.section.span(&parameter), &mut phrasing)?;
        }
        parts(pair, &[Rule::type_]).next().map(|body| self.read(body, phrasing)).transpose()
    }

    /// This recurses only from a term to a type in it, and from a type to a kind.
    fn read(&mut self, whole: Pair, mut phrasing: Phrasing) -> Result<Term> {
        let mut pending: Vec<Pairs> = vec![whole.into_inner()];
        while let Some(rest) = pending.last_mut() {
            match rest.next() {
                Some(inner) if matches!(inner.as_rule(), Rule::term | Rule::type_ | Rule::kind) => {
                    pending.push(inner.into_inner());
                }
                Some(piece) => self.piece(&piece, &mut phrasing)?,
                None => drop(pending.pop()),
            }
        }
        self.bracketed(&mut phrasing)
    }

    fn piece(&mut self, piece: &Pair, phrasing: &mut Phrasing) -> Result<()> {
        let (rule, span) = (piece.as_rule(), self.section.span(piece));
        if std::mem::replace(&mut phrasing.after_cast, rule == Rule::cast_end)
            && !matches!(rule, Rule::cast_end | Rule::close_round)
        {
            return Err(
                Error::new(span, "a cast ends the term that it is in").help("put the cast in parentheses")
            );
        }
        match rule {
            Rule::variable => phrasing.top.items.push((self.variable(piece.as_str().into(), span)?, span)),
            Rule::type_name => {
                phrasing.top.items.push((self.variable(type_name(piece.as_str()), span)?, span))
            }
            Rule::star => phrasing.add(syntax::star(), span),
            Rule::instance => {
                let instance = self.part(piece, &[Rule::type_])?;
                instance.into_iter().for_each(|of| phrasing.add(syntax::instance(of), span));
            }
            Rule::binders | Rule::type_binders => self.binders(piece, phrasing)?,
            Rule::arrow_sign | Rule::kind_arrow => {
                let (domain, extent) = self.application(phrasing)?;
                phrasing.open(Open::Arrow(domain), extent);
            }
            Rule::cast_word => phrasing.open(Open::Cast, span),
            Rule::open_round => phrasing.open(Open::Round, span),
            Rule::open_angle => phrasing.open(Open::Angle, span),
            Rule::close_round => {
                let (inside, start) = (self.bracketed(phrasing)?, phrasing.close().start);
                phrasing.top.items.push((inside, start.to(span)));
            }
            _ => {
                let (inside, frame) = (self.close_binders(phrasing)?, phrasing.close());
                let extent = frame.start.to(span);
                match (frame.open, self.part(piece, &[Rule::type_])?) {
                    (Open::Angle, None) => phrasing.top.items.push((inside, extent)),
                    (Open::Cast, Some(target)) => phrasing.add(syntax::cast(inside, target), extent),
                    (_, Some(_)) => return Err(Error::new(span, "there is no `cast` before this").help(CAST)),
                    (_, None) => {
                        return Err(Error::new(span, "this `>` closes nothing").help("an arrow is `->`"));
                    }
                }
            }
        }
        Ok(())
    }

    fn variable(&mut self, name: Name, span: Span) -> Result<Term> {
        Ok(match (self.scope.variable(&name), self.meanings.meaning(&name, span)) {
            (Some(bound), _) => bound.at(span),
            (None, meaning) => match meaning? {
                Some(defined) => defined.with_origin(Origin { name: Some(name), span }),
                None => Term::free(name).at(span),
            },
        })
    }

    fn binders(&mut self, binders: &Pair, phrasing: &mut Phrasing) -> Result<()> {
        let mut start = Some(self.section.span(binders));
        let sign = binders.clone().into_inner().next().map(|sign| sign.as_rule());
        for binder in parts(binders, &[Rule::name, Rule::entry, Rule::kinded]) {
            let span = self.section.span(&binder);
            let start = start.take().unwrap_or(span);
            let annotation = parts(&binder, &[Rule::type_, Rule::kind]).next().map(|part| part.as_rule());
            let wrapper = match (sign, annotation) {
                _ if phrasing.is_type => OPERATOR,
                (Some(Rule::big_lambda), Some(Rule::type_)) => {
                    return Err(Error::new(span, "`/\\` binds a type, so it takes a kind and not a type")
                        .help("write `\\x:T. t` for a function of a term, and `/\\X. t` for one of a type"));
                }
                (Some(Rule::big_lambda), _) | (_, Some(Rule::kind)) => TYPE_LAMBDA,
                (_, None) if binder.as_str().starts_with(char::is_uppercase) => TYPE_LAMBDA,
                _ => LAMBDA,
            };
            if sign == Some(Rule::forall) {
                phrasing.open(Open::Forall, start);
            }
            self.binder(&binder, wrapper, start, phrasing)?;
        }
        Ok(())
    }

    fn binder(
        &mut self,
        binder: &Pair,
        wrapper: &'static str,
        start: Span,
        phrasing: &mut Phrasing,
    ) -> Result<()> {
        let written = parts(binder, &[Rule::name]).next().map_or(binder.as_str(), |name| name.as_str());
        let name = if wrapper == LAMBDA { written.into() } else { self.meanings.bind_type(written) };
        self.scope.enter(name);
        let annotation = self.part(binder, &[Rule::type_, Rule::kind])?;
        phrasing.open(Open::Binder(wrapper, annotation.or((wrapper != LAMBDA).then(syntax::star))), start);
        Ok(())
    }

    /// Ends what extends as far to the right as it can, and gives the phrase that it was part of.
    fn close_binders(&mut self, phrasing: &mut Phrasing) -> Result<Term> {
        loop {
            let (last, extent) = self.application(phrasing)?;
            let whole = match &phrasing.top.open {
                Open::Round | Open::Angle | Open::Cast => return Ok(last),
                Open::Binder(wrapper, annotation) => {
                    syntax::abstraction(wrapper, self.scope.leave(), annotation.clone(), last)
                }
                Open::Forall => syntax::forall(last),
                Open::Arrow(domain) => syntax::arrow(domain.clone(), last),
            };
            let start = phrasing.close().start;
            phrasing.add(whole, start.to(extent));
        }
    }

    /// The phrase in the innermost round bracket.
    fn bracketed(&mut self, phrasing: &mut Phrasing) -> Result<Term> {
        let inside = self.close_binders(phrasing)?;
        match phrasing.top.open {
            Open::Cast => Err(Error::new(phrasing.top.start, "this cast has no type").help(CAST)),
            Open::Angle => {
                Err(Error::new(phrasing.top.start, "this `<` is never closed").help("add the matching `>`"))
            }
            _ => Ok(inside),
        }
    }

    /// Takes the items so far as one phrase. In System F a type applied is an abbreviation, and is replaced.
    fn application(&mut self, phrasing: &mut Phrasing) -> Result<(Term, Span)> {
        let mut items = std::mem::take(&mut phrasing.top.items).into_iter();
        let (mut whole, start) =
            items.next().ok_or(Error::new(phrasing.top.start, "something is missing here"))?;
        let abbreviates = phrasing.is_type && !self.meanings.has_operators;
        if abbreviates {
            check_arity(&whole, items.len())?;
        }
        let mut extent = start;
        for (argument, span) in items {
            extent = start.to(span);
            let applied = match Phrase::of(&whole) {
                Phrase::Operator(_, body) if abbreviates => {
                    check_arity(&argument, 0)?;
                    body.term.instantiate(&argument, &mut self.meanings.work).map_err(too_large)?
                }
                _ => Term::app(whole, argument),
            };
            whole = applied.at(extent);
        }
        Ok((whole, extent))
    }
}

fn check_arity(head: &Term, given: usize) -> Result<()> {
    // The operator of a `∀` has no name, and is no use of one.
    let name = head.origin().and_then(|origin| origin.name.as_ref());
    let wanted = if name.is_some() { syntax::parameters(head).0 } else { 0 };
    if wanted == given {
        return Ok(());
    }
    let subject = match (name, head.form()) {
        (Some(name), _) | (_, Form::Free(name)) => format!("`{}`", spelling(name)),
        _ => "this type".into(),
    };
    let takes = if wanted == 0 { "no arguments".into() } else { counted(wanted, "argument") };
    Err(Error::new(head.span(), format!("{subject} takes {takes}, but is given {given}")).help(
        if wanted == 0 {
            "if this is meant as a term, define it with `let`; type operators are in `fomega`"
        } else {
            "in System F an abbreviation must get just its arguments; type operators are in `fomega`"
        },
    ))
}
