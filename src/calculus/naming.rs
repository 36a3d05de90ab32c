//! Gives every variable the name by which it is printed. A binder keeps the user's name unless that
//! would capture something in its body.
//!
//! Only the innermost holder of a name can be captured, and it is captured if its next occurrence comes
//! before the end of the body. So two passes suffice, however deep the binders are nested.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Binder, Code, Form, Label, Name, Op, Term};
use crate::engine::{Budget, Progress};

const NEVER: u32 = u32::MAX;

pub struct Naming {
    names: Names,
    /// For each binder and variable of the code, the number of its name.
    chosen: Vec<u32>,
    /// The positions of the binders that lost the user's name.
    renamed: Vec<u32>,
}

#[derive(Default)]
struct Names {
    entries: Vec<Entry>,
    numbers: FxHashMap<Name, u32>,
}

struct Entry {
    name: Name,
    /// The position of the next occurrence of whatever has this name at present.
    next_use: u32,
    /// Variants of the name that appear nowhere in the term, and how many of them are in scope.
    variants: Vec<u32>,
    in_scope: usize,
    tried: usize,
}

impl Names {
    fn number(&mut self, name: &Name) -> u32 {
        *self.numbers.entry(name.clone()).or_insert_with(|| {
            self.entries.push(Entry {
                name: name.clone(),
                next_use: NEVER,
                variants: vec![],
                in_scope: 0,
                tried: 0,
            });
            self.entries.len() as u32 - 1
        })
    }

    fn entry(&mut self, number: u32) -> &mut Entry {
        &mut self.entries[number as usize]
    }

    /// The first variant that is not in scope: `x'`, `x''`, `x3`, `x4`, …
    fn fresh(&mut self, hint: u32) -> u32 {
        loop {
            let entry = self.entry(hint);
            if let Some(&variant) = entry.variants.get(entry.in_scope) {
                entry.in_scope += 1;
                return variant;
            }
            entry.tried += 1;
            let stem = entry.name.trim_end_matches('\'');
            let variant = match entry.tried {
                primes @ ..=2 => Name::from(format!("{stem}{}", "'".repeat(primes))),
                number => Name::from(format!("{stem}{number}")),
            };
            if !self.numbers.contains_key(&variant) {
                let number = self.number(&variant);
                self.entry(hint).variants.push(number);
            }
        }
    }
}

/// A binder whose body is being named.
struct Open {
    end: u32,
    hint: u32,
    name: u32,
    /// The next occurrence of the holder of the name that it hides.
    hidden: u32,
}

impl Naming {
    pub fn new(code: &Code) -> Naming {
        let mut names = Names::default();
        let hints: Vec<u32> = code.tables.binders.iter().map(|binder| names.number(&binder.name)).collect();
        let frees: Vec<u32> = code.tables.names.iter().map(|name| names.number(name)).collect();
        // Each entry holds a next occurrence until its node is reached, and then the chosen name.
        let mut chosen = next_occurrences(code, &frees, &mut names);
        let (mut scope, mut renamed): (Vec<Open>, _) = (Vec::new(), Vec::new());
        for (position, op, end) in code.nodes() {
            while let Some(closed) = scope.pop_if(|open| open.end <= position) {
                names.entry(closed.name).next_use = closed.hidden;
                names.entry(closed.hint).in_scope -= usize::from(closed.name != closed.hint);
            }
            let name = match op {
                Op::App(_) | Op::Annotated(_) => continue,
                Op::Free(entry) | Op::Folded(entry) => frees[entry as usize],
                Op::Bound(index) => scope[scope.len() - 1 - index as usize].name,
                Op::Lam(entry) => {
                    let hint = hints[entry as usize];
                    let captures = names.entry(hint).next_use < end;
                    let name = if captures { names.fresh(hint) } else { hint };
                    renamed.extend(captures.then_some(position));
                    scope.push(Open { end, hint, name, hidden: names.entry(name).next_use });
                    name
                }
            };
            names.entry(name).next_use = std::mem::replace(&mut chosen[position as usize], name);
        }
        Naming { names, chosen, renamed }
    }

    /// The name of the binder or variable at a position.
    pub fn at(&self, position: u32) -> &Name {
        &self.names.entries[self.chosen[position as usize] as usize].name
    }

    pub fn renamed(&self) -> impl Iterator<Item = (u32, &Name)> {
        self.renamed.iter().map(|&position| (position, self.at(position)))
    }
}

/// For each binder and variable, where the variable next occurs. Notes the first use of each free name.
fn next_occurrences(code: &Code, frees: &[u32], names: &mut Names) -> Vec<u32> {
    let mut next = vec![NEVER; code.ops.len()];
    let mut latest_free = vec![NEVER; names.entries.len()];
    // For each binder in scope, its end and its latest occurrence.
    let mut scope: Vec<(u32, u32)> = Vec::new();
    for (position, op, end) in code.nodes() {
        while scope.pop_if(|(end, _)| *end <= position).is_some() {}
        let latest = match op {
            Op::App(_) | Op::Annotated(_) => continue,
            Op::Lam(_) => {
                scope.push((end, position));
                continue;
            }
            Op::Bound(index) => {
                let level = scope.len() - 1 - index as usize;
                &mut scope[level].1
            }
            Op::Free(entry) | Op::Folded(entry) => {
                let name = frees[entry as usize];
                names.entry(name).next_use = names.entry(name).next_use.min(position);
                &mut latest_free[name as usize]
            }
        };
        if let Some(earlier) = next.get_mut(*latest as usize) {
            *earlier = position;
        }
        *latest = position;
    }
    next
}

impl Term {
    /// The same term with its binders called what the printer calls them, so that its subterms can be
    /// printed apart and still agree with the whole.
    pub fn as_printed(&self) -> Term {
        let naming = Naming::new(&Code::new(self));
        if naming.renamed.is_empty() {
            return self.clone();
        }
        let renamed = self.restyle(&mut Budget::new(u64::MAX, Progress::default()), |term, place| {
            let Form::Lam(binder, body) = term.form() else { return term };
            let binder = Binder { name: naming.at(place.position).clone(), annotation: binder.annotation };
            Term::new(Form::Lam(Rc::new(binder), body.clone()), Label::None)
        });
        renamed.unwrap_or_else(|_| self.clone())
    }
}
