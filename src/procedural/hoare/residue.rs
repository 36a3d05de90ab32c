//! The residue of a program: its β normal form, in which no local variable hides another variable.

use std::cell::RefCell;

use rustc_hash::FxHashSet;

use super::Triple;
use crate::calculus::{Built, Form, Name, Term};
use crate::engine::Spent;
use crate::formula::fresh;
use crate::limits;
use crate::procedural::beta_normal;

pub fn residue(triple: &Triple) -> Result<Term, Spent> {
    let work = &mut triple.source().budget(limits::WORK);
    let normal = beta_normal(&triple.program.term, work)?;
    // The names of the binders around the place, and the same with the globals as a set.
    let names: RefCell<(Vec<Name>, FxHashSet<Name>)> =
        RefCell::new((Vec::new(), triple.variables.iter().cloned().collect()));
    normal.rewrite(
        work,
        |term, _, work| {
            if let Form::Lam(binder, _) = term.form() {
                let (scope, taken) = &mut *names.borrow_mut();
                // Past a few primes, the depth tells the variables apart.
                let is_crowded = taken.contains(format!("{}'''", binder.name).as_str());
                let stem = binder.name.trim_end_matches('\'');
                let hint =
                    if is_crowded { format!("{stem}_{}", scope.len()).into() } else { binder.name.clone() };
                let name = fresh(&hint, |name| taken.contains(name));
                work.spend((name.len() * (name.len() - hint.len() + 1) / 16) as u64)?;
                taken.insert(name.clone());
                scope.push(name);
            }
            Ok(None)
        },
        |_, _, term, _| {
            let Form::Lam(_, body) = term.form() else { return Ok(Built::Done(term)) };
            let (scope, taken) = &mut *names.borrow_mut();
            let name = scope.pop().unwrap_or_default();
            taken.remove(&name);
            Ok(Built::Done(Term::lam(name, None, body.clone())))
        },
    )
}
