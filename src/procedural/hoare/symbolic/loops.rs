//! Loops, and the obligations that they leave.
//!
//! A loop forgets only the variables that it may assign. All that is known of the others is kept, because
//! an invariant inside a procedure cannot name its caller's variables.

use std::collections::BTreeSet;
use std::mem;

use dashu_int::IBig;

use super::{Executor, Obstacle, Site};
use crate::calculus::{Part, too_large};
use crate::engine::Spent;
use crate::formula::{Expr, Name, State};
use crate::imperative::Obligation;
use crate::procedural::hoare::value::{Value, together};
use crate::procedural::{FreeNames, Phrase, Setting, Typing, beta_normal, subphrases};
use crate::source::Error;

/// The charge for each node of an obligation, which will be printed.
const PRINTED: u64 = 12;

/// An assertion, in which each definition that is an expression without effects stands for its value.
/// Any other would pass for an unrelated variable, so only a procedure or a command may share its name with one.
pub fn with_definitions(setting: &Setting, formula: &Expr) -> Result<Expr, Error> {
    let (mut executor, mut meanings) = (Executor::new(setting), Vec::new());
    for name in formula.free_variables() {
        let Some(definition) = setting.definitions.get(&name) else { continue };
        let normal = beta_normal(definition, &mut executor.work).ok();
        let root = normal.as_ref().map(Part::root);
        if root.is_some_and(is_procedure_or_command) {
            continue;
        }
        let Some(meaning) = root.and_then(|root| executor.read(root).ok().flatten()) else {
            let message = format!("`{name}` is neither a variable nor an expression without effects");
            return Err(Error::new(formula.span(), message)
                .help("an assertion can use no other definition; name the variables, or a `function`"));
        };
        // The program may never use it, and then nothing else has typed it.
        let globals: State = definition.free_variables().map(|name| (name.clone(), IBig::ZERO)).collect();
        let typing = Typing::new(setting, definition, &globals, FreeNames::Unbound, &mut executor.work);
        typing.map_err(too_large)?.checked()?;
        meanings.push((name, meaning));
    }
    formula.substitute_all(&meanings, &mut executor.work).map_err(too_large)
}

fn is_procedure_or_command(mut part: Part) -> bool {
    loop {
        part = match Phrase::of(part) {
            Phrase::Lambda(_) | Phrase::Assign(..) | Phrase::Skip | Phrase::Loop(..) => return true,
            Phrase::Sequence(_, last) | Phrase::If(_, last, _) => last,
            Phrase::New(_, binder) | Phrase::Fix(binder) => match binder.body() {
                Some(body) => body,
                None => return false,
            },
            _ => return false,
        };
    }
}

impl Executor<'_> {
    /// The invariant must hold on entry. Then what the loop may assign is forgotten, and the invariant assumed.
    pub(super) fn enter_loop(&mut self, whole: Part, invariant: Part) -> Result<(), Obstacle> {
        let invariant = self.invariant(invariant)?;
        self.oblige("entry", Some(whole), &invariant)?;
        self.has_forgotten = true;
        for name in self.assigned(whole)? {
            let unknown = self.version(&name);
            self.facts.extend(self.triple.and_then(|triple| triple.range(&unknown)));
            self.store.insert(name, Expr::variable(&unknown));
        }
        let assumed = self.at_present(&invariant)?;
        self.facts.push(assumed);
        self.invariants.push(invariant);
        Ok(())
    }

    /// An invariant, with what its names have become put in their places.
    fn invariant(&mut self, applied: Part) -> Result<Expr, Obstacle> {
        let (head, arguments) = applied.spine();
        let Phrase::Invariant(number) = Phrase::of(head) else { return Ok(Expr::truth(true)) };
        let formula = &self.setting.invariants[number];
        let mut meanings = Vec::new();
        for (name, argument) in formula.free_variables().into_iter().zip(arguments) {
            let meaning = self.read(argument)?.ok_or_else(|| Obstacle::Parameter(name.clone()))?;
            meanings.push((name, meaning));
        }
        Ok(formula.substitute_all(&meanings, &mut self.work)?)
    }

    /// The contents of a variable, or the value of an expression without effects, over the variables' names.
    fn read(&mut self, part: Part) -> Result<Option<Expr>, Obstacle> {
        let mut pending = vec![part];
        while let Some(next) = pending.pop() {
            use Phrase::*;
            self.work.spend(4)?;
            match Phrase::of(next) {
                Variable | Numeral(_) | Truth(_) | Operate(..) | Section(..) | If(..) | ParallelIf(..)
                | Deref(_) => {
                    pending.extend(subphrases(next));
                }
                _ => return Ok(None),
            }
        }
        let (store, triple) = (mem::take(&mut self.store), self.triple.take());
        let read = match self.execute(part)? {
            Value::Variables(_) if !matches!(Phrase::of(part), Phrase::Variable) => None,
            value => Some(self.fetch(&value)?),
        };
        (self.store, self.triple) = (store, triple);
        Ok(read)
    }

    /// The variables in scope that may be the target of an assignment in a phrase.
    fn assigned(&mut self, whole: Part) -> Result<BTreeSet<Name>, Spent> {
        let (mut pending, mut names) = (vec![(whole, false)], BTreeSet::new());
        while let Some((part, is_target)) = pending.pop() {
            self.work.spend(2)?;
            match Phrase::of(part) {
                Phrase::Variable if is_target => names.extend(self.name(part)),
                Phrase::Assign(target, value) => pending.extend([(target, true), (value, false)]),
                Phrase::If(test, yes, no) => {
                    pending.extend([(test, false), (yes, is_target), (no, is_target)])
                }
                Phrase::Sequence(first, second) => pending.extend([(first, false), (second, is_target)]),
                _ => pending.extend(subphrases(part).into_iter().map(|inner| (inner, false))),
            }
        }
        Ok(names)
    }

    /// What an annotation says in the present store.
    fn at_present(&mut self, annotation: &Expr) -> Result<Expr, Spent> {
        annotation.substitute_by(&|name| self.store.get(name).cloned(), &mut self.work)
    }

    pub(super) fn oblige(
        &mut self,
        kind: &'static str,
        place: Option<Part>,
        annotation: &Expr,
    ) -> Result<(), Spent> {
        let premise = together(self.facts.iter().chain(&self.equations));
        let span = place.map_or(annotation.span(), |whole| whole.spine().0.term.span());
        let obligation = Obligation::new(kind, &premise, &self.at_present(annotation)?, span);
        self.work.spend(self.facts.len() as u64 + PRINTED * obligation.formula().checked()?.size() as u64)?;
        self.conditions.obligations.push(obligation);
        let (position, annotation) = (place.map(Part::position), annotation.clone());
        self.conditions.sites.push(Site { position, annotation, is_exact: !self.has_forgotten });
        Ok(())
    }
}
