//! Closures and environments for the CESK machine, and their way back to control strings.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::calculus::{Form, Name, Term};
use crate::engine::{Budget, Spent};

#[derive(Clone)]
pub struct Closure {
    pub term: Term,
    pub environment: Environment,
}

/// The innermost binding comes first.
#[derive(Clone, Default)]
pub struct Environment(pub Option<Rc<Binding>>);

pub struct Binding {
    pub name: Name,
    /// For an assignable variable, a location.
    pub value: Closure,
    pub outer: Environment,
}

/// Frees a chain of any length without recursion.
impl Drop for Binding {
    fn drop(&mut self) {
        let release = |binding: &mut Binding| {
            [binding.outer.0.take(), binding.value.environment.0.take()]
                .map(|link| link.and_then(Rc::into_inner))
        };
        let mut pending: Vec<Binding> = release(self).into_iter().flatten().collect();
        while let Some(mut binding) = pending.pop() {
            pending.extend(release(&mut binding).into_iter().flatten());
        }
    }
}

impl Environment {
    pub fn extended(self, name: Name, value: Closure) -> Self {
        Environment(Some(Rc::new(Binding { name, value, outer: self })))
    }

    pub fn binding(&self, index: u32, work: &mut Budget) -> Result<&Binding, Spent> {
        work.spend(u64::from(index / 4))?;
        let mut bindings = std::iter::successors(self.0.as_deref(), |binding| binding.outer.0.as_deref());
        bindings.nth(index as usize).ok_or(Spent::Work)
    }
}

impl Closure {
    /// A closed term keeps no environment alive.
    pub fn new(term: &Term, environment: &Environment) -> Self {
        let environment = if term.reach() == 0 { Environment::default() } else { environment.clone() };
        Closure { term: term.clone(), environment }
    }

    pub fn closed(term: Term) -> Self {
        Closure { term, environment: Environment::default() }
    }

    /// The term, with something in place of each variable of the environment.
    pub fn replacing<'a>(
        &'a self,
        work: &mut Budget,
        replace: &mut dyn FnMut(&'a Binding) -> Term,
    ) -> Result<Term, Spent> {
        self.term.map(work, |term, place, work| {
            Ok(match *term.form() {
                _ if term.reach() <= place.depth => Some(term.clone()),
                Form::Bound(index) => Some(replace(self.environment.binding(index - place.depth, work)?)),
                _ => None,
            })
        })
    }
}

/// Substitutes environments into terms. A closure that is shared is unloaded once.
#[derive(Default)]
pub struct Unloader(FxHashMap<*const Closure, Term>);

impl Unloader {
    pub fn term(&mut self, whole: &Closure, work: &mut Budget) -> Result<Term, Spent> {
        if whole.term.reach() == 0 {
            return Ok(whole.term.clone());
        }
        let mut pending = vec![whole];
        while let Some(&closure) = pending.last() {
            if self.0.contains_key(&std::ptr::from_ref(closure)) {
                pending.pop();
                continue;
            }
            let waiting = pending.len();
            let term = closure.replacing(work, &mut |Binding { value, .. }| {
                let known = if value.term.reach() == 0 {
                    Some(&value.term)
                } else {
                    self.0.get(&std::ptr::from_ref(value))
                };
                pending.extend(known.is_none().then_some(value));
                known.unwrap_or(&value.term).clone()
            })?;
            if pending.len() == waiting {
                self.0.insert(closure, term);
            }
        }
        self.0.get(&std::ptr::from_ref(whole)).cloned().ok_or(Spent::Work)
    }
}
