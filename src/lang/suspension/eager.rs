//! Substitution all at once, on de Bruijn terms (Definition 2), and what it costs.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::expression::Expr;
use super::form::{Form, Number};
use crate::engine::{Budget, Spent};

/// The most nodes that one substitution may build.
const MOST_BUILT: usize = 2_000_000;

/// `S(body; argument, #1, #2, …)`
pub fn substitute(body: &Expr, argument: &Expr, work: &mut Budget) -> Result<Expr, Spent> {
    let mut copies: FxHashMap<u64, Expr> = FxHashMap::default();
    let mut room = MOST_BUILT;
    for depth in occurrences(body) {
        if let Entry::Vacant(slot) = copies.entry(depth) {
            let raised = |i: &Number, _| Expr::plain(Form::Index(i + depth));
            slot.insert(if depth == 0 {
                argument.clone()
            } else {
                replace_free(argument, &raised, &mut room, work)?
            });
        }
    }
    let replaced = |i: &Number, depth| match copies.get(&depth) {
        Some(copy) if *i == Number::from(depth + 1) => copy.clone(),
        _ => Expr::plain(Form::Index(i - 1)),
    };
    replace_free(body, &replaced, &mut room, work)
}

/// The nodes that a plain substitution visits: the body, and the argument wherever it must be renumbered.
pub fn cost(body: &Expr, argument: &Expr) -> u64 {
    let renumbered = occurrences(body).filter(|&depth| depth > 0).count() as u64;
    body.size().saturating_add(renumbered.saturating_mul(argument.size()))
}

/// Whether a subterm under so many lambdas has an index that they do not bind.
pub fn has_free(term: &Expr, depth: u64) -> bool {
    term.reach().is_some_and(|reach| *reach > Number::from(depth))
}

/// For each place where a lambda's body has its variable, the further lambdas above it.
fn occurrences(body: &Expr) -> impl Iterator<Item = u64> {
    let is_variable =
        |(term, depth): &(&Expr, u64)| matches!(term.form(), Form::Index(i) if *i == Number::from(depth + 1));
    body.walk(has_free).take(MOST_BUILT).filter(is_variable).map(|(_, depth)| depth)
}

/// Replaces each free index, given with the lambdas above it. What has none is shared.
fn replace_free(
    term: &Expr,
    replace: &dyn Fn(&Number, u64) -> Expr,
    room: &mut usize,
    work: &mut Budget,
) -> Result<Expr, Spent> {
    let nodes: Vec<_> = term.walk(has_free).take(*room + 1).collect();
    *room = room.checked_sub(nodes.len()).ok_or(Spent::Size("the term"))?;
    work.spend(2 * nodes.len() as u64)?;
    let mut built = Vec::new();
    for (node, depth) in nodes.into_iter().rev() {
        let new = match node.form() {
            _ if !has_free(node, depth) => node.clone(),
            Form::Index(i) => replace(i, depth),
            form => node.with_form(form.with_parts(|_, old| built.pop().unwrap_or_else(|| old.clone()))),
        };
        built.push(new);
    }
    Ok(built.pop().unwrap_or_else(|| term.clone()))
}
