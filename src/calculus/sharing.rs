//! The step of call-by-need: call-by-name, where the copies of an argument stay one node.
//!
//! Copies are written out and carry the same number. They are closed, since the strategy never goes
//! under a binder, so substitution leaves them as they are.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{Built, Form, Label, Term};
use crate::engine::{Budget, Spent};

fn share_of(term: &Term) -> Option<u32> {
    match term.label() {
        Label::Shared(number) => Some(number),
        _ => None,
    }
}

/// The term as a shared node, which it may be already.
fn shared(term: &Term, number: u32) -> Term {
    let is_variable = matches!(term.form(), Form::Free(_));
    if is_variable || share_of(term).is_some() {
        term.clone()
    } else {
        term.with_label(Label::Shared(number))
    }
}

/// Contracts the head redex, and every copy of it.
pub fn contract(term: &Term, position: u32, work: &mut Budget) -> Result<Term, Spent> {
    let mut focus = term.focus(position);
    work.spend(focus.above.len() as u64 * 2)?;
    let Some((_, body, argument)) = focus.term.as_beta_redex() else { return Ok(term.clone()) };
    let contractum = body.instantiate(&shared(argument, term.newest_share() + 1), work)?;

    let path = focus.above.iter().map(|(ancestor, _)| *ancestor).chain([focus.term]);
    let innermost = path.enumerate().filter_map(|(level, node)| Some((level, share_of(node)?))).last();
    let Some((level, number)) = innermost else { return focus.rewritten(contractum, work) };
    focus.above.drain(..level);
    update(term, number, shared(&focus.plug(contractum), number), work)
}

/// Gives every copy of a shared node its new contents.
fn update(term: &Term, number: u32, contents: Term, work: &mut Budget) -> Result<Term, Spent> {
    let updated = RefCell::new(FxHashMap::from_iter([(number, contents)]));
    term.rewrite(
        work,
        |term, _, _| {
            let known = share_of(term).and_then(|share| updated.borrow().get(&share).cloned());
            Ok(known.or_else(|| (term.newest_share() < number).then(|| term.clone())))
        },
        |old, _, new, _| {
            let Some(share) = share_of(old) else { return Ok(Built::Done(new)) };
            Ok(Built::Done(updated.borrow_mut().entry(share).or_insert(shared(&new, share)).clone()))
        },
    )
}
