//! PPCF, the functional part of the language: the types without `var` and `comm`, and the terms that have
//! only such types inside them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::answer::Answer;
use crate::procedural::{Ground, Node, Typing};
use crate::shape::Block;
use crate::types::{Type, Types};

/// Decides types, each only once.
pub struct Ppcf<'a> {
    types: &'a Types,
    known: FxHashMap<Type, bool>,
}

impl<'a> Ppcf<'a> {
    pub fn new(types: &'a Types) -> Self {
        Ppcf { types, known: FxHashMap::default() }
    }

    pub fn has(&mut self, whole: Type) -> bool {
        let mut pending = vec![whole];
        while let Some(&of) = pending.last() {
            let parts = self.types.as_arrow(of).map(<[Type; 2]>::from);
            if let Some(open) = parts.into_iter().flatten().find(|part| !self.known.contains_key(part)) {
                pending.push(open);
                continue;
            }
            let is_value = matches!(Ground::of(self.types, of), Some(Ground::Number | Ground::Truth));
            self.known.insert(of, parts.map_or(is_value, |parts| parts.iter().all(|part| self.known[part])));
            pending.pop();
        }
        self.known[&whole]
    }

    /// Whether these types have a part that is a function outside PPCF whose result is no command.
    /// In model C only such a function can read its argument under `snapback`.
    pub fn delays_in_expression(&mut self, wholes: &[Type]) -> bool {
        let (mut pending, mut seen) = (wholes.to_vec(), FxHashSet::default());
        while let Some(of) = pending.pop() {
            let (arguments, result) = Ground::after_arguments(self.types, of);
            if !arguments.is_empty() && result != Ground::Command && !self.has(of) {
                return true;
            }
            pending.extend(arguments.into_iter().filter(|argument| seen.insert(*argument)));
        }
        false
    }
}

/// The first subterm whose type is not of PPCF.
pub fn intruder<'a>(typing: &'a Typing) -> Option<&'a Node<'a>> {
    let mut ppcf = Ppcf::new(&typing.types);
    typing.nodes.iter().find(|node| !ppcf.has(node.assigned))
}

pub fn report(typing: &Typing, answer: Answer) -> Answer {
    let intruder = intruder(typing);
    answer.with("ppcf", intruder.is_none()).show(Block::note(match intruder {
        Some(node) => format!("This is not a term of PPCF: {}.", typing.describe(node)),
        None => "This is a term of PPCF: no part of it has `var` or `comm` in its type.".into(),
    }))
}
