//! What to pick out in a term, so that a step can be seen: its redex, and what each system is about.

use super::eager::has_free;
use super::expression::Expr;
use super::form::{Form, Mark, Number, as_length};
use super::options::Semantics;
use super::print::Style;
use super::rewriting::{Rewriting, Site};
use super::rules::Rule;
use crate::engine::Highlights;
use crate::shape::Role;

/// The nodes that are looked at for the sake of a mark. Nobody reads further.
const REACH: usize = 2_000;

type Marks = Vec<(u64, Role)>;

pub fn style(semantics: Semantics, term: &Expr, highlights: &Highlights<Rewriting>) -> Style {
    let mut marks = Marks::new();
    // Folding is asked for wherever people are the readers.
    match semantics {
        _ if !highlights.folded => {}
        Semantics::Eager => marks = binders(term),
        Semantics::Closed => marks = skippable(term),
        Semantics::Annotated | Semantics::Procedure => marks = marked_closed(term),
        _ => {}
    }
    if let Some((before, step)) = highlights.came_from {
        changes(before, &step.site, &mut marks);
    }
    marks.extend(highlights.next.map(|next| (position(term, &next.site.path), Role::Next)));
    for (index, step) in highlights.offered.iter().enumerate() {
        let at = position(term, &step.site.path);
        marks.push((at, Role::Redex(index)));
        if let (Rule::Beta, Some((body, _))) = (step.site.rule, term.at(&step.site.path).as_beta_redex())
            && term.size() <= REACH as u64
        {
            marks.extend([(at + 1, Role::Function(index)), (at + 2 + body.size(), Role::Argument(index))]);
            let landings = free_indices(body).filter(|(_, beyond, _)| beyond.is_one());
            marks.extend(landings.map(|(offset, ..)| (at + 2 + offset, Role::Landing(index))));
        }
    }
    Style { marks, ..Style::default() }
}

/// The number of a place in pre-order.
fn position(term: &Expr, path: &[u8]) -> u64 {
    let skipped = |(node, &number): (&Expr, &u8)| node.part(0).filter(|_| number > 0).map_or(0, Expr::size);
    term.along(path).zip(path).map(skipped).fold(path.len() as u64, u64::saturating_add)
}

/// The first nodes of a term, each with its position and the lambdas above it.
fn beginning(term: &Expr) -> impl Iterator<Item = (u64, (&Expr, u64))> {
    (0..).zip(term.walk(|_, _| true).take(REACH))
}

/// Each free index of a de Bruijn term: its position, how far it reaches beyond the term, and its depth.
fn free_indices(term: &Expr) -> impl Iterator<Item = (u64, Number, u64)> {
    beginning(term).filter_map(|(position, (node, depth))| match node.form() {
        Form::Index(i) if has_free(node, depth) => Some((position, i - depth, depth)),
        _ => None,
    })
}

/// Links each index of a de Bruijn term to its lambda.
pub fn binders(term: &Expr) -> Marks {
    let (mut marks, mut scope, mut numbers) = (Marks::new(), Vec::new(), 0..);
    for (position, (node, depth)) in beginning(term) {
        scope.truncate(depth as usize);
        match node.form() {
            Form::Lam(..) => {
                scope.extend(numbers.next());
                marks.extend(scope.last().map(|&number| (position, Role::Binder(number))));
            }
            Form::Index(i) if !has_free(node, depth) => {
                marks.push((position, Role::Bound(scope[(depth - as_length(i)) as usize])))
            }
            _ => {}
        }
    }
    marks
}

/// The terms that `cl` would skip.
fn skippable(term: &Expr) -> Marks {
    let skips = |node: &Expr| matches!(node.form(), Form::Suspension(body, ..) if body.is_closed() && body.size() > 1);
    beginning(term)
        .filter(|(_, (node, _))| skips(node))
        .map(|(position, _)| (position + 1, Role::Shaded))
        .collect()
}

/// The outermost terms that are marked closed. A whole program usually is, and tinting that would say nothing.
pub fn marked_closed(term: &Expr) -> Marks {
    let closed = beginning(term).skip(1).filter(|(_, (node, _))| node.mark() == Mark::Closed);
    let mut tinted_until = 0;
    let outermost = closed.filter(|&(position, (node, _))| {
        let is_outermost = position >= tinted_until;
        tinted_until = tinted_until.max(position.saturating_add(node.size()));
        is_outermost
    });
    outermost.map(|(position, _)| (position, Role::Shaded)).collect()
}

/// What a step did: the copies that it made and the indices that it changed, or the term that it skipped.
fn changes(before: &Expr, site: &Site, marks: &mut Marks) {
    let mut start = position(before, &site.path);
    match (site.rule, before.at(&site.path).as_beta_redex()) {
        (Rule::Beta, Some((body, argument))) if before.size() <= REACH as u64 => {
            for (offset, beyond, depth) in free_indices(body) {
                if !beyond.is_one() {
                    marks.push((start + offset, Role::Renamed));
                    continue;
                }
                marks.push((start + offset, Role::Copy));
                let raised = free_indices(argument).filter(|_| depth > 0);
                marks.extend(raised.map(|(inner, ..)| (start + offset + inner, Role::Renamed)));
                // Each copy moves the later indices along.
                start += argument.size() - 1;
            }
        }
        (Rule::Cl, _) => marks.push((start, Role::Shaded)),
        (Rule::R4, _) => marks.push((start.saturating_add(1), Role::Copy)),
        (Rule::R2 | Rule::R3, _) => marks.push((start, Role::Copy)),
        _ => {}
    }
}
