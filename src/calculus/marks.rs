//! Which parts of a term to mark, so that a step can be seen: its redex, where its argument will land,
//! and afterwards the copies and the binders that had to be renamed.

use super::naming::Naming;
use super::{Code, Label, Redex, Rules, State, Style, Term, beta_redexes, within_reach};
use crate::engine::{Highlights, System};
use crate::shape::Role;

/// Redexes beyond this many are marked without their parts, unless one is next. Nobody clicks that far.
const MOST_WITH_PARTS: usize = 24;
/// The most landings, copies or created redexes that are marked.
const MOST_DETAILED: usize = 200;

pub fn marked<S: System<Term = State, Site = Redex>>(
    term: &Term,
    rules: Rules,
    highlights: &Highlights<S>,
) -> Style<'static> {
    let mut style = Style { folded: highlights.folded, ..Style::default() };
    if let Some((before, step)) = highlights.came_from {
        changes(rules, before.term(), step.site.position, term, &mut style.marks);
    }
    if let Some(next) = highlights.next {
        style.marks.push((next.site.position, Role::Next));
        style.revealed = highlights.offered.contains(next).then_some(next.site.position + 1);
    }
    for (index, step) in highlights.offered.iter().enumerate() {
        style.marks.push((step.site.position, Role::Redex(index)));
        if index < MOST_WITH_PARTS || highlights.next == Some(step) {
            mark_parts(term, step.site.position, index, &mut style.marks);
        }
    }
    style
}

/// The function and the argument of a beta redex, and the places where the argument will land.
pub fn mark_parts(term: &Term, position: u32, index: usize, marks: &mut Vec<(u32, Role)>) {
    let Some((_, body, _)) = term.focus(position).term.as_beta_redex() else { return };
    let start = position + 2;
    marks.push((position + 1, Role::Function(index)));
    marks.push((start + body.size(), Role::Argument(index)));
    if within_reach(body) {
        marks.extend(body.occurrences().take(MOST_DETAILED).map(|at| (start + at, Role::Landing(index))));
    }
}

/// After a beta step: the copies of its argument, and the binders that were renamed.
pub fn mark_copies(before: &Term, position: u32, after: &Term, marks: &mut Vec<(u32, Role)>) {
    changes(Rules::default(), before, position, after, marks);
}

fn changes(rules: Rules, before: &Term, position: u32, after: &Term, marks: &mut Vec<(u32, Role)>) {
    let Some((body, argument)) = rules.substitution(before.focus(position).term) else { return };
    if within_reach(body) {
        // Each copy moves the later ones along.
        let copies = (0..).zip(body.occurrences().take(MOST_DETAILED));
        marks.extend(
            copies.map(|(earlier, at)| (position + at + earlier * (argument.size() - 1), Role::Copy)),
        );
    }
    if within_reach(before) && within_reach(after) {
        let naming = Naming::new(&Code::new(after));
        let contractum = position..position + after.focus(position).term.size();
        let mut renamed = naming.renamed().filter(|(at, _)| contractum.contains(at)).peekable();
        if renamed.peek().is_some() {
            let earlier = Naming::new(&Code::new(before));
            let is_new = |name| earlier.renamed().all(|(_, old)| old != name);
            marks.extend(renamed.filter(|(_, name)| is_new(*name)).map(|(at, _)| (at, Role::Renamed)));
        }
    }
}

/// The redexes that are not residuals.
pub fn created(term: &Term) -> Vec<(u32, Role)> {
    let redexes = beta_redexes(term).take(if within_reach(term) { MOST_DETAILED } else { 0 });
    let unlabelled = redexes.filter(|&position| term.focus(position).term.label() == Label::None);
    unlabelled.map(|position| (position, Role::Dim)).collect()
}
