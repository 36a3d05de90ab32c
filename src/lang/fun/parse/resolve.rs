//! Ties each name to its binder or its constructor. The rest stay free: definitions, and mistakes.

use rustc_hash::FxHashMap;

use super::sugar::HIDDEN;
use crate::calculus::{Built, Form, Name, Origin, Place, Term, too_large};
use crate::engine::Budget;
use crate::lang::fun::datatypes::Datatypes;
use crate::lang::fun::phrase;
use crate::source::Result;

/// The binders around a place. One of mutual recursion binds a name for each of its components.
#[derive(Default)]
struct Binders<'a> {
    open: Vec<&'a str>,
    /// The level of each binder of a name, and the component that is meant: 0 for the whole.
    meanings: FxHashMap<&'a str, Vec<(u32, usize)>>,
}

impl<'a> Binders<'a> {
    fn enter(&mut self, binder: &'a str) {
        for (component, name) in binder.split(' ').enumerate() {
            self.meanings.entry(name).or_default().push((self.open.len() as u32, component));
        }
        self.open.push(binder);
    }

    fn leave_until(&mut self, depth: u32) {
        for name in self.open.drain(depth as usize..).flat_map(|binder| binder.split(' ')) {
            self.meanings.get_mut(name).and_then(Vec::pop);
        }
    }

    fn variable(&self, name: &Name, written: &Term, depth: u32) -> Option<Term> {
        let &(level, component) = self.meanings.get(&**name)?.last()?;
        let variable = Term::bound(depth - 1 - level).with_origin_of(written);
        let origin = Origin { name: Some(name.clone()), span: written.span() };
        Some(if component == 0 { variable } else { phrase::project(variable, component).with_origin(origin) })
    }
}

pub fn resolve(named: &Term, known: &Datatypes, work: &mut Budget) -> Result<Term> {
    let named = named.as_program(named.span())?;
    let (mut binders, mut subterms) = (Binders::default(), named.walk());
    // The walk keeps pace with the rewriting, and lends names for longer than that does.
    let enter = |_: &Term, Place { depth, .. }, _: &mut Budget| {
        binders.leave_until(depth);
        Ok(subterms.next().and_then(|(term, _)| match term.form() {
            Form::Lam(binder, _) => {
                binders.enter(&binder.name);
                None
            }
            Form::Free(name) if known.constructors.contains_key(name) => {
                Some(phrase::constructor(name).with_origin_of(term))
            }
            Form::Free(name) => binders.variable(name, term, depth),
            _ => None,
        }))
    };
    let leave = |old: &Term, _, new: Term, _: &mut Budget| {
        let new = match new.form() {
            Form::Lam(binder, body) if binder.name.starts_with(HIDDEN) => {
                Term::lam(binder.name[1..].split(' ').next().unwrap_or_default().into(), None, body.clone())
            }
            _ => new,
        };
        Ok(Built::Done(new.with_origin_of(old)))
    };
    named.rewrite(work, enter, leave).map_err(too_large)
}
