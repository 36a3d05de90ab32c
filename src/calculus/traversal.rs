//! The three ways through a term: reading it, rewriting it, and going down to one position. They keep
//! their own stacks, so that the rules built on them can be short and still hold at any depth.

use super::{Form, Label, Name, Term};
use crate::engine::{Budget, Spent};
use crate::limits;

/// Where a subterm stands in the term being traversed.
#[derive(Clone, Copy, Default)]
pub struct Place {
    /// Its number in pre-order.
    pub position: u32,
    /// How many binders are around it.
    pub depth: u32,
}

/// Which child of its parent a subterm is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Body,
    Function,
    Argument,
}

pub struct Child<'a> {
    pub side: Side,
    pub term: &'a Term,
    pub place: Place,
}

/// What to do with a node whose children have been rewritten.
pub enum Built {
    Done(Term),
    /// Rewrite this in its place.
    Again(Term),
}

/// The work of building a node, against 1 for visiting one. It also bounds the memory of a run.
const BUILDING: u64 = 3;
/// A path of more levels than this outgrows a processor's caches, so each further level is this much more work.
const NEAR: usize = 8_000;
const FAR_LEVEL: u64 = 8;

impl Term {
    pub(super) fn children(&self, Place { position, depth }: Place) -> [Option<Child<'_>>; 2] {
        let first = position.saturating_add(1);
        let child =
            |side, term, position, depth| Some(Child { side, term, place: Place { position, depth } });
        match self.form() {
            Form::Bound(_) | Form::Free(_) | Form::Constant(_) => [None, None],
            Form::Lam(_, body) => [child(Side::Body, body, first, depth + 1), None],
            Form::Annotated(_, body) => [child(Side::Body, body, first, depth), None],
            Form::App(function, argument) => [
                child(Side::Function, function, first, depth),
                child(Side::Argument, argument, first.saturating_add(function.size()), depth),
            ],
        }
    }

    /// The same node with one child replaced. It is no longer the definition or shared node that it was.
    pub(super) fn with_child(&self, side: Side, child: Term) -> Term {
        self.with_form(match (self.form(), side) {
            (Form::Lam(binder, _), _) => Form::Lam(binder.clone(), child),
            (Form::Annotated(annotation, _), _) => Form::Annotated(annotation.clone(), child),
            (Form::App(_, argument), Side::Function) => Form::App(child, argument.clone()),
            (Form::App(function, _), _) => Form::App(function.clone(), child),
            (leaf, _) => leaf.clone(),
        })
    }

    fn with_form(&self, form: Form) -> Term {
        Term::new(form, if let Label::Shared(_) = self.label() { Label::None } else { self.label() })
    }

    /// The subterms in pre-order, going from a parent into a child only where `enters` says so.
    pub fn walk_where(&self, enters: impl Fn(&Term, &Child) -> bool) -> impl Iterator<Item = (&Term, Place)> {
        let (mut next, mut pending) = (Some((self, Place::default())), Vec::new());
        std::iter::from_fn(move || {
            let (term, place) = next.take().or_else(|| pending.pop())?;
            for child in term.children(place).into_iter().rev().flatten().filter(|child| enters(term, child))
            {
                pending.extend(next.replace((child.term, child.place)));
            }
            Some((term, place))
        })
    }

    /// Every subterm, in pre-order.
    pub fn walk(&self) -> impl Iterator<Item = (&Term, Place)> {
        self.walk_where(|_, _| true)
    }

    /// Rewrites from the leaves up. `enter` may give the result for a whole subterm; otherwise `leave`
    /// gets the old node, and the node rebuilt from its new children.
    pub fn rewrite(
        &self,
        work: &mut Budget,
        mut enter: impl FnMut(&Term, Place, &mut Budget) -> Result<Option<Term>, Spent>,
        mut leave: impl FnMut(&Term, Place, Term, &mut Budget) -> Result<Built, Spent>,
    ) -> Result<Term, Spent> {
        // Each node on the way down, with its new function once that is known.
        let mut above: Vec<(Term, Place, Option<Term>)> = Vec::new();
        let (mut term, mut place) = (self.clone(), Place::default());
        loop {
            work.spend(1)?;
            let mut built = match (enter(&term, place, work)?, term.children(place)) {
                (Some(whole), _) => Built::Done(whole),
                (None, [None, _]) => leave(&term, place, term.clone(), work)?,
                _ if above.len() > limits::TERM_DEPTH => return Err(Spent::Size("the term")),
                (None, [Some(first), _]) => {
                    above.push((term.clone(), place, None));
                    place = first.place;
                    Built::Again(first.term.clone())
                }
            };
            term = loop {
                let child = match built {
                    Built::Again(next) => break next,
                    Built::Done(child) => child.checked()?,
                };
                let Some((parent, parent_place, function)) = above.pop() else { return Ok(child) };
                let rebuilt = match (function, parent.children(parent_place)) {
                    (Some(function), _) => parent.with_form(Form::App(function, child)),
                    (None, [_, None]) => parent.with_child(Side::Body, child),
                    (None, [_, Some(second)]) => {
                        above.push((parent.clone(), parent_place, Some(child)));
                        place = second.place;
                        break second.term.clone();
                    }
                };
                work.spend(BUILDING)?;
                place = parent_place;
                built = leave(&parent, place, rebuilt, work)?;
            };
        }
    }

    /// Replaces each outermost subterm for which `replace` gives a term.
    pub fn map(
        &self,
        work: &mut Budget,
        replace: impl FnMut(&Term, Place, &mut Budget) -> Result<Option<Term>, Spent>,
    ) -> Result<Term, Spent> {
        self.rewrite(work, replace, |_, _, rebuilt, _| Ok(Built::Done(rebuilt)))
    }

    /// Changes how a term is written, but not what it is, so that every node keeps its origin.
    pub fn restyle(
        &self,
        work: &mut Budget,
        mut change: impl FnMut(Term, Place) -> Term,
    ) -> Result<Term, Spent> {
        let leave =
            |old: &Term, place, new, _: &mut Budget| Ok(Built::Done(change(new, place).with_origin_of(old)));
        self.rewrite(work, |_, _, _| Ok(None), leave)
    }

    /// Goes down to a position.
    pub fn focus(&self, position: u32) -> Focus<'_> {
        let (mut above, mut term, mut place) = (Vec::new(), self, Place::default());
        while place.position < position {
            let child = match term.children(place) {
                [_, Some(second)] if second.place.position <= position => second,
                [Some(first), _] => first,
                [None, _] => break,
            };
            above.push((term, child.side));
            (term, place) = (child.term, child.place);
        }
        Focus { above, term }
    }
}

/// A subterm in its context.
pub struct Focus<'a> {
    /// Its ancestors from the root, each with the side on which the subterm lies.
    pub above: Vec<(&'a Term, Side)>,
    pub term: &'a Term,
}

impl Focus<'_> {
    /// The whole term, with another subterm in this one's place.
    pub fn plug(&self, term: Term) -> Term {
        self.above.iter().rev().fold(term, |child, (parent, side)| parent.with_child(*side, child))
    }

    /// The same, as a step of a run.
    pub fn rewritten(&self, term: Term, work: &mut Budget) -> Result<Term, Spent> {
        work.spend(self.above.len().saturating_sub(NEAR) as u64 * FAR_LEVEL)?;
        self.plug(term).checked()
    }

    /// The names of the binders around the subterm, outermost first.
    pub fn scope(&self) -> Vec<Name> {
        let binders = self.above.iter().filter_map(|(term, _)| match term.form() {
            Form::Lam(binder, _) => Some(binder.name.clone()),
            _ => None,
        });
        binders.collect()
    }
}
