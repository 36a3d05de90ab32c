//! Three ways to forget part of a term: its types, its casts, or how its types are written.

use super::reduction::normal;
use super::syntax::{Phrase, binder, has_casts, is_annotation, is_type_name, is_wrapped};
use crate::calculus::{Built, Form, Term};
use crate::engine::{Budget, Spent};

/// `|t|`, a term of the untyped calculus. Variables that are bound outside it keep their binders.
pub fn erase(term: &Term, work: &mut Budget) -> Result<Term, Spent> {
    // How many of the outermost so many binders around the current place are kept.
    let mut kept = vec![0];
    term.rewrite(
        work,
        |term, place, _| {
            let depth = place.depth as usize;
            kept.truncate(depth + 1);
            if term.is_lambda() {
                kept.push(kept[depth] + u32::from(!is_type_name(&binder(term))));
            }
            Ok(match *term.form() {
                Form::Bound(index) if index >= place.depth => {
                    Some(Term::bound(index - place.depth + kept[depth]))
                }
                Form::Bound(index) => Some(Term::bound(kept[depth] - kept[depth - index as usize])),
                _ => is_annotation(term).then(|| term.clone()),
            })
        },
        |old, _, new, _| {
            let erased = match new.form() {
                Form::Lam(binder, body) if is_type_name(&binder.name) => body,
                Form::App(_, inner) if is_wrapped(&new) => inner,
                Form::App(function, instance) if is_annotation(instance) => function,
                _ => &new,
            };
            let is_named = old.origin().is_some_and(|origin| origin.name.is_some());
            Ok(Built::Done(if is_named { erased.clone().with_origin_of(old) } else { erased.clone() }))
        },
    )
}

pub fn without_casts(term: &Term, work: &mut Budget) -> Result<Term, Spent> {
    if !has_casts(term) {
        return Ok(term.clone());
    }
    term.rewrite(
        work,
        |term, _, _| Ok(is_annotation(term).then(|| term.clone())),
        |_, _, new, _| {
            Ok(Built::Done(if let Phrase::Cast(inner, _) = Phrase::of(&new) {
                inner.term.clone()
            } else {
                new
            }))
        },
    )
}

pub fn with_normal_annotations(term: &Term, work: &mut Budget) -> Result<Term, Spent> {
    term.map(work, |term, _, work| match term.form() {
        _ if term.is_beta_normal() => Ok(Some(term.clone())),
        Form::App(mark, annotation) if is_annotation(term) => {
            Ok(Some(Term::app(mark.clone(), normal(annotation, work)?)))
        }
        _ => Ok(None),
    })
}
