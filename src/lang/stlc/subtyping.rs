//! Subtyping, `T <: U` (Figure 7.5). The rules are syntax-directed, so there is nothing to search: a pair
//! holds if every pair that the first applicable rule leads to does.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::answer::{Answer, Status};
use crate::engine::{Budget, Spent};
use crate::limits;
use crate::shape::{Derivation, Inference, Marked};
use crate::source::Source;
use crate::types::{TYPE_TEXT, Type, TypePrinter, Types, with_derivation};

/// The work of one inference. It also bounds the memory of a derivation.
const INFERENCE: u64 = 100;

/// The declarations, whose transitive closure is SubBase.
#[derive(Clone, Default)]
pub struct Subtypes {
    declared: Vec<[Type; 2]>,
    directly_above: FxHashMap<Type, Vec<Type>>,
    closure: RefCell<FxHashMap<Type, Rc<FxHashSet<Type>>>>,
}

#[derive(Clone, Copy)]
enum Rule {
    Refl,
    Base,
    /// With its premises.
    Arrow([[Type; 2]; 2]),
}

impl Subtypes {
    pub fn declare(&mut self, lower: Type, upper: Type) {
        self.declared.push([lower, upper]);
        self.directly_above.entry(lower).or_default().push(upper);
    }

    pub fn is_empty(&self) -> bool {
        self.declared.is_empty()
    }

    pub fn mentioned(&self) -> impl Iterator<Item = Type> {
        self.declared.iter().flatten().copied()
    }

    /// The types that SubBase puts above one.
    pub fn above(&self, lower: Type, work: &mut Budget) -> Result<Rc<FxHashSet<Type>>, Spent> {
        if let Some(known) = self.closure.borrow().get(&lower) {
            return Ok(known.clone());
        }
        let (mut found, mut pending) = (FxHashSet::default(), vec![lower]);
        while let Some(next) = pending.pop() {
            let uppers = self.directly_above.get(&next).map_or(&[][..], Vec::as_slice);
            work.spend(1 + 2 * uppers.len() as u64)?;
            pending.extend(uppers.iter().filter(|&&upper| found.insert(upper)));
        }
        Ok(self.closure.borrow_mut().entry(lower).or_insert(Rc::new(found)).clone())
    }

    fn rule(
        &self,
        types: &Types,
        [lower, upper]: [Type; 2],
        work: &mut Budget,
    ) -> Result<Option<Rule>, Spent> {
        work.spend(4)?;
        Ok(match (types.as_arrow(lower), types.as_arrow(upper)) {
            (None, None) if lower == upper => Some(Rule::Refl),
            _ if self.above(lower, work)?.contains(&upper) => Some(Rule::Base),
            (Some((from, to)), Some((other_from, other_to))) => {
                Some(Rule::Arrow([[other_from, from], [to, other_to]]))
            }
            _ => None,
        })
    }

    /// The first pair on the way to this one that has no rule, if there is one.
    pub fn failure(
        &self,
        types: &Types,
        pair: [Type; 2],
        work: &mut Budget,
    ) -> Result<Option<[Type; 2]>, Spent> {
        let (mut pending, mut seen) = (vec![pair], FxHashSet::default());
        while let Some(pair) = pending.pop() {
            match self.rule(types, pair, work)? {
                None => return Ok(Some(pair)),
                Some(Rule::Arrow([domains, ranges])) if seen.insert(pair) => {
                    pending.extend([ranges, domains])
                }
                Some(_) => {}
            }
        }
        Ok(None)
    }
}

/// Puts subtypings into words and trees.
pub struct Explainer<'a> {
    pub source: &'a Source,
    pub types: &'a Types,
    pub printer: &'a TypePrinter<'a>,
    pub subtypes: &'a Subtypes,
}

impl Explainer<'_> {
    /// Adds the derivation of a pair, as far as it goes, and gives its root.
    pub fn derive(&self, pair: [Type; 2], tree: &mut Derivation, work: &mut Budget) -> Result<usize, Spent> {
        // Each pair on the way down, with those of its premises that are done.
        let mut open = vec![(pair, Vec::new())];
        let mut has_failed = false;
        while let Some((pair, premises)) = open.pop() {
            let rule = self.subtypes.rule(self.types, pair, work)?;
            if let Some(Rule::Arrow(wanted)) = rule
                && let Some(&next) = wanted.get(premises.len()).filter(|_| !has_failed)
            {
                open.extend([(pair, premises), (next, Vec::new())]);
                continue;
            }
            let (name, note) = match rule {
                None => ("no rule", format!("This fails: {}.", self.why_not(pair))),
                Some(Rule::Refl) => ("sub-refl", "A base type is a subtype of itself.".into()),
                Some(Rule::Base) => ("sub-base", "This follows from the `subtype` declarations.".into()),
                Some(Rule::Arrow(_)) => {
                    ("sub-arrow", "The domains are compared the other way round, and then the ranges.".into())
                }
            };
            has_failed |= rule.is_none();
            work.spend(INFERENCE)?;
            let inference = Inference::new(name, self.judgement(pair), premises);
            let is_trivial = pair[0] == pair[1];
            let index = tree.add(Inference {
                note: Some(note),
                failed: rule.is_none(),
                minor: is_trivial,
                ..inference
            })?;
            open.last_mut().into_iter().for_each(|(_, premises)| premises.push(index));
        }
        Ok(tree.inferences.len() - 1)
    }

    fn judgement(&self, [lower, upper]: [Type; 2]) -> Marked {
        self.source.print_within(TYPE_TEXT, |out| {
            self.printer.write(lower, out);
            out.push(" <: ");
            self.printer.write(upper, out);
        })
    }

    /// Why a pair has no rule.
    pub fn why_not(&self, pair: [Type; 2]) -> String {
        let [lower, upper] = pair.map(|of| self.printer.quote(self.source, of));
        match pair.map(|of| self.types.as_arrow(of).is_some()) {
            [false, false] => format!("nothing declares {lower} to be a subtype of {upper}"),
            [true, _] => format!("the function type {lower} is not a subtype of the base type {upper}"),
            [false, true] => format!("the base type {lower} is not a subtype of the function type {upper}"),
        }
    }

    /// The verb `verify`, on a query.
    pub fn verify(&self, pair: [Type; 2]) -> Result<Answer, Spent> {
        let mut work = self.source.budget(limits::WORK);
        let [lower, upper] = pair.map(|of| self.printer.quote(self.source, of));
        let answer = match self.subtypes.failure(self.types, pair, &mut work)? {
            None => Answer::new(Status::Proved).verdict(format!("{lower} is a subtype of {upper}.")),
            Some(failure) => {
                let why = self.why_not(failure);
                Answer::new(Status::Refuted).with("counterexample", self.judgement(failure).text).verdict(
                    if failure == pair {
                        format!("No rule applies: {why}.")
                    } else {
                        format!("{lower} is not a subtype of {upper}, because {why}.")
                    },
                )
            }
        };
        let mut tree = Derivation::new("subtyping");
        Ok(with_derivation(answer, self.derive(pair, &mut tree, &mut work).map(|_| tree)))
    }
}
