//! Postponement (Theorem 3.1): a run that ends can make all of its β and fix steps first.
//!
//! The coroutines make the steps of the standard run. A second mark follows their control through a copy of
//! the program in which nothing imperative has happened, and each step of the compiler is made there too.

use rustc_hash::FxHashMap;

use super::calculus::is_functional;
use super::cek::Machine;
use crate::calculus::{Part, Term};
use crate::engine::{Budget, Spent, System};
use crate::procedural::{Configuration, Expressions, Running, Semantics, contract, subphrases};

/// For a program whose standard run ends: the redex to contract in each configuration of the functional
/// phase, and the residue.
pub fn plan(running: &Running, work: &mut Budget) -> Result<(FxHashMap<Configuration, u32>, Term), Spent> {
    let (mut now, mut copy) = (running.start(), running.start());
    let (mut plan, mut control, mut frames) = (FxHashMap::default(), 0, Vec::new());
    while let Some(step) = (Machine { has_compiler: true }).choose(&now, work)? {
        if is_functional(step.rule) {
            let redex = control + (step.site.root - now.control);
            let next = contract(&copy, redex, Expressions::Active, work)?;
            plan.insert(std::mem::replace(&mut copy, next), redex);
        } else {
            // Which part of the top frame comes next, if any, and whether the frame stays.
            let (index, stays) = match step.rule {
                "op-right" | "set-source" | "new-push" => (Some(1), true),
                "if-zero" | "begin-next" => (Some(1), false),
                "if-nonzero" => (Some(2), false),
                "op-apply" | "new-pop" | "set-store" | "deref-fetch" => (None, false),
                _ => {
                    frames.push(control);
                    (Some(0), true)
                }
            };
            let frame = if stays { frames.last().copied() } else { frames.pop() }.unwrap_or_default();
            let focus = copy.term.focus(frame);
            work.spend(focus.above.len() as u64)?;
            let next = index.and_then(|index| subphrases(Part::root(focus.term)).get(index).copied());
            control = frame + next.map_or(0, |part| part.body().unwrap_or(part).position());
        }
        now = running.take(&now, &step, work)?;
    }
    Ok((plan, copy.term))
}
