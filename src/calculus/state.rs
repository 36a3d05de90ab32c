//! A term in a run. A large one is held open at the strategy's next redex, so that a step costs only
//! what it changes and not the whole path from the root.
//!
//! Where a term is held open depends only on the term and the rules, so equal terms have equal hashes.

use std::cell::OnceCell;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::traversal::Side;
use super::{Form, Redex, Rules, Strategy, Term};
use crate::engine::{Budget, Progress, Spent};
use crate::limits;

/// Below this many nodes, going back to the root is as cheap.
const LARGE: u32 = 1_000;

#[derive(Clone)]
pub struct State {
    context: Option<Rc<Frame>>,
    focus: Term,
    whole: OnceCell<Term>,
}

/// One level of a context, and what is known of the context from there outwards.
struct Frame {
    /// It has a leaf in place of the child on this side.
    parent: Term,
    side: Side,
    outer: Option<Rc<Frame>>,
    summary: Summary,
}

#[derive(Clone, Copy, Default)]
struct Summary {
    hole: u32,
    size: u32,
    hash: u64,
}

impl Rules {
    /// An eta redex can appear far above a step, and a shared step happens all over the term.
    fn steps_are_local(self) -> bool {
        !self.eta && self.strategy != Strategy::ByNeed
    }
}

impl State {
    pub fn new(term: Term, rules: Rules, work: &mut Budget) -> Result<State, Spent> {
        let state = State::at_rest(term.clone()).refocus(rules, work)?;
        Ok(State { whole: term.into(), ..state })
    }

    /// The first term of a run, whose size is already checked.
    pub fn starting(term: &Term, rules: Rules) -> State {
        let state = State::new(term.clone(), rules, &mut Budget::new(u64::MAX, Progress::default()));
        state.unwrap_or_else(|_| State::at_rest(term.clone()))
    }

    /// A term that is only to be shown.
    pub fn at_rest(term: Term) -> State {
        State { context: None, focus: term, whole: OnceCell::new() }
    }

    pub fn term(&self) -> &Term {
        let frames = std::iter::successors(self.context.as_deref(), |frame| frame.outer.as_deref());
        self.whole.get_or_init(|| frames.fold(self.focus.clone(), |child, frame| frame.plug(child)))
    }

    /// The redex that the strategy contracts.
    pub fn next(&self, rules: Rules, work: &mut Budget) -> Result<Option<Redex>, Spent> {
        Ok(rules.choose(&self.focus, work)?.map(|redex| redex.moved_by(self.summary().hole)))
    }

    pub fn contract(&self, redex: Redex, rules: Rules, work: &mut Budget) -> Result<State, Spent> {
        if self.context.is_none() || redex.position != self.summary().hole {
            return State::new(rules.contract(self.term(), redex.position, work)?, rules, work);
        }
        let focus = rules.contractum(&self.focus, work)?;
        let mut state = State { context: self.context.clone(), focus, whole: OnceCell::new() };
        if state.size() > limits::TERM_NODES {
            return Err(Spent::Size("the term"));
        }
        // The step can have made a redex only of the parent, of a combinator's last application, or, across
        // a cast, of the grandparent.
        let levels = if rules.extension.is_some() { 2 } else { state.focus.lacking().max(1) };
        state.climb(levels.into(), work)?;
        state.refocus(rules, work)
    }

    fn refocus(mut self, rules: Rules, work: &mut Budget) -> Result<State, Spent> {
        if self.size() < LARGE || !rules.steps_are_local() {
            return self.climb(u32::MAX, work).map(|()| self);
        }
        // Each search starts afresh, so the climbs double to keep the total linear.
        for levels in (0..u32::BITS).map(|power| 1 << power) {
            if let Some(redex) = rules.choose(&self.focus, work)? {
                return self.descend(redex.position, work).map(|()| self);
            }
            if self.context.is_none() {
                break;
            }
            self.climb(levels, work)?;
        }
        Ok(self)
    }

    fn climb(&mut self, levels: u32, work: &mut Budget) -> Result<(), Spent> {
        for _ in 0..levels {
            let Some(frame) = self.context.take() else { break };
            work.spend(1)?;
            (self.focus, self.context) = (frame.plug(self.focus.clone()), frame.outer.clone());
        }
        Ok(())
    }

    fn descend(&mut self, position: u32, work: &mut Budget) -> Result<(), Spent> {
        let (term, leaf) = (self.focus.clone(), Term::bound(0));
        let focus = term.focus(position);
        work.spend(focus.above.len() as u64 * 3)?;
        for (parent, side) in focus.above {
            let (parent, outer) = (parent.with_child(side, leaf.clone()), self.summary());
            let skipped = match (parent.form(), side) {
                (Form::App(function, _), Side::Argument) => function.size(),
                _ => 0,
            };
            let summary = Summary {
                hole: outer.hole + 1 + skipped,
                size: outer.size + parent.size() - leaf.size(),
                hash: FxBuildHasher.hash_one((outer.hash, parent.fingerprint(), skipped)),
            };
            self.context = Some(Rc::new(Frame { parent, side, outer: self.context.take(), summary }));
        }
        self.focus = focus.term.clone();
        Ok(())
    }

    fn summary(&self) -> Summary {
        self.context.as_ref().map(|frame| frame.summary).unwrap_or_default()
    }

    fn size(&self) -> u32 {
        self.summary().size.saturating_add(self.focus.size())
    }

    fn fingerprint(&self) -> (u64, u64) {
        (self.summary().hash, self.focus.fingerprint())
    }
}

impl Frame {
    fn plug(&self, child: Term) -> Term {
        self.parent.with_child(self.side, child)
    }
}

/// Frees a context of any depth without recursion.
impl Drop for Frame {
    fn drop(&mut self) {
        while let Some(mut outer) = self.outer.take().and_then(Rc::into_inner) {
            self.outer = outer.outer.take();
        }
    }
}

impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.fingerprint().hash(hasher);
    }
}

impl Eq for State {}

impl PartialEq for State {
    fn eq(&self, other: &State) -> bool {
        self.fingerprint() == other.fingerprint() && self.term() == other.term()
    }
}
