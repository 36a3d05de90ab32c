//! The function U (before Theorem 4.1): writes out each label's value, but as a bullet inside itself.

use rustc_hash::FxHashSet;

use super::labelled::{Labelled, SKELETON, Spot};
use super::syntax::{Label, has_labels, label_read, labelled, location, symbol};
use crate::calculus::{self, Form, Part, Term};
use crate::limits;
use crate::shape::Role;

/// The most effort that is spent, however much room there is. A unit of it gives at least half a byte.
const MOST: usize = 4_000_000;
/// The effort for a label, whose text is longer than that of other nodes.
const LABEL: usize = 6;

/// The nodes of a labelled value that come before the value itself.
const WRAPPING: u32 = 4;

pub struct Unfolded {
    pub term: Term,
    /// Each mark, on every copy of its spot.
    pub marks: Vec<(u32, Role)>,
    /// It ran out of room, and has ellipses from there on.
    pub is_cut: bool,
}

enum Job<'a> {
    Visit(Label, Part<'a>),
    Rebuild(&'a Term),
    Wrap(Label),
}

/// Unfolds enough of a term to fill `bytes` of text.
pub fn unfold(term: &Labelled, mut wanted: Vec<(Spot, Role)>, bytes: usize) -> Unfolded {
    wanted.sort_by_key(|(spot, _)| *spot);
    let (mut jobs, mut built) = (vec![Job::Visit(SKELETON, Part::root(&term.skeleton))], Vec::new());
    let (mut around, mut marks, mut at) = (FxHashSet::default(), Vec::new(), 0);
    let (mut room, mut is_cut) = (MOST.min(bytes.saturating_mul(2)), false);
    while let Some(job) = jobs.pop() {
        let (home, part) = match job {
            Job::Visit(home, part) => (home, part),
            Job::Rebuild(node) => {
                let rebuilt = rebuild(node, &mut built);
                built.push(rebuilt);
                continue;
            }
            Job::Wrap(label) => {
                around.remove(&label);
                let value = built.pop().map(|value| labelled(location(label), value));
                built.extend(value);
                continue;
            }
        };
        room = room.saturating_sub(if label_read(part.term).is_some() { LABEL } else { 1 });
        is_cut |= room == 0 || at > limits::TERM_NODES;
        let (start, is_whole) = (part.position(), !has_labels(part.term));
        let extent = if is_whole { part.term.size() } else { 1 };
        let [first, last] = [start, start + extent]
            .map(|position| wanted.partition_point(|(spot, _)| *spot < Spot { home, position }));
        marks.extend(wanted[first..last].iter().map(|(spot, role)| (at + spot.position - start, *role)));
        at += match label_read(part.term) {
            _ if is_cut || is_whole => {
                built.push(if is_cut { symbol("…") } else { part.term.clone() });
                if is_cut { 1 } else { extent }
            }
            Some(label) if around.insert(label) => {
                jobs.extend([Job::Wrap(label), Job::Visit(label, Part::root(term.tree(label)))]);
                WRAPPING
            }
            _ => {
                jobs.push(Job::Rebuild(part.term));
                jobs.extend(part.children().rev().map(|child| Job::Visit(home, child)));
                1
            }
        };
    }
    Unfolded { term: built.pop().unwrap_or_else(|| symbol("…")), marks, is_cut }
}

/// A node like this one, whose children are the last terms built.
fn rebuild(node: &Term, built: &mut Vec<Term>) -> Term {
    let mut child = || built.pop().unwrap_or_else(|| node.clone());
    match node.form() {
        Form::Lam(binder, _) => Term::new(Form::Lam(binder.clone(), child()), calculus::Label::None),
        Form::App(..) => {
            let argument = child();
            Term::app(child(), argument)
        }
        _ => node.clone(),
    }
}
