//! The CESK machine, which the paper only names. It is the CS machine with an environment in place of
//! substitution and a stack in place of the evaluation context, so no step searches or copies a term.

use std::mem;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::closure::{Closure, Unloader};
use super::delta::{Delta, Primitive};
use super::labelled::{Labelled, Store, reachable};
use super::rule::Rule;
use super::syntax::{Label, Phrase, Sort, label_of, location, parameter};
use crate::calculus::{Form, Name, Part, Term};
use crate::engine::{Budget, Spent};
use crate::formula::words;
use crate::limits;

/// The fewest cells that are made between two collections of garbage.
const NURSERY: usize = 1 << 16;
/// A cell here is about four times as large as one of the lambda calculus's machines.
const MOST_CELLS: usize = limits::MACHINE_NODES / 4;

#[derive(Clone)]
pub struct Frame {
    /// `fun(V, ρ)`, as opposed to `arg(N, ρ)`.
    pub is_function: bool,
    pub closure: Closure,
}

#[derive(Clone)]
pub struct Cesk {
    pub control: Closure,
    pub store: FxHashMap<Label, Closure>,
    pub stack: Vec<Frame>,
    /// The numbered rules used so far, and the other steps since the last of them.
    pub numbered: u64,
    pub since: u64,
    /// The labels up to this one may occur in the program's text.
    given: Label,
    newest: Label,
    /// Cells that may be made before garbage is next collected.
    allowance: usize,
}

/// A step that is ready to be taken.
pub enum Move {
    Push(Closure, Closure),
    Swap,
    Lookup(Closure),
    Delta(Term),
    /// A parameter and a body.
    Enter(Sort, Name, Term),
    Read(Closure),
    Assign(Label, Closure),
}

impl Move {
    pub fn rule(&self) -> Rule {
        match self {
            Move::Push(..) => Rule::Push,
            Move::Swap => Rule::Swap,
            Move::Lookup(_) => Rule::Lookup,
            Move::Delta(_) => Rule::Delta,
            Move::Enter(Sort::Plain, ..) => Rule::BetaV,
            Move::Enter(Sort::Assignable, ..) => Rule::Allocate,
            Move::Read(_) => Rule::Read,
            Move::Assign(..) => Rule::Assign,
        }
    }
}

/// The location that a variable or a location stands for.
fn located(target: Part, scope: &Closure, work: &mut Budget) -> Result<Option<Label>, Spent> {
    Ok(match *target.term.form() {
        Form::Bound(index) => label_of(&scope.environment.binding(index, work)?.value.term),
        _ => label_of(target.term),
    })
}

/// The memory that a value takes, in cells.
fn weight(value: &Term) -> usize {
    match Primitive::of(value) {
        Some(Primitive::Integer(integer) | Primitive::Section(integer, _)) => 1 + words(integer) / 16,
        _ => 1,
    }
}

impl Cesk {
    pub fn new(program: &Labelled) -> Self {
        let store = program.store.iter().map(|(label, value)| (*label, Closure::closed(value.clone())));
        Cesk {
            control: Closure::closed(program.skeleton.clone()),
            store: store.collect(),
            stack: Vec::new(),
            numbered: 0,
            since: 0,
            given: program.newest,
            newest: program.newest,
            allowance: NURSERY,
        }
    }

    pub fn next(&self, work: &mut Budget) -> Result<Option<Move>, Spent> {
        let control @ Closure { term, environment } = &self.control;
        Ok(match (Phrase::at_root(term), term.form(), self.stack.last()) {
            (Phrase::Apply(function, argument), ..) => Some(Move::Push(
                Closure::new(function.term, environment),
                Closure::new(argument.term, environment),
            )),
            (Phrase::Read(target), ..) => located(target, control, work)?
                .and_then(|label| self.store.get(&label))
                .cloned()
                .map(Move::Read),
            (_, Form::Bound(index), _) => {
                Some(Move::Lookup(environment.binding(*index, work)?.value.clone()))
            }
            (.., None) => None,
            (.., Some(Frame { is_function: false, .. })) => Some(Move::Swap),
            (.., Some(Frame { closure: function, .. })) => match Phrase::at_root(&function.term) {
                Phrase::Lambda(sort, binder, body) => {
                    Some(Move::Enter(sort, parameter(binder), body.term.clone()))
                }
                Phrase::Sigma(target, body) => located(target, function, work)?
                    .map(|label| Move::Assign(label, Closure::new(body.term, &function.environment))),
                _ => Delta::of(&function.term, term)
                    .map(|delta| delta.result(work))
                    .transpose()?
                    .map(Move::Delta),
            },
        })
    }

    pub fn take(&mut self, step: Move) -> Result<(), Spent> {
        let is_numbered = step.rule().is_numbered();
        self.numbered += u64::from(is_numbered);
        self.since = if is_numbered { 0 } else { self.since + 1 };
        match step {
            Move::Push(function, closure) => {
                self.stack.push(Frame { is_function: false, closure });
                self.control = function;
                self.allowance = self.allowance.saturating_sub(1);
            }
            Move::Swap => {
                if let Some(top) = self.stack.last_mut() {
                    mem::swap(&mut self.control, &mut top.closure);
                    top.is_function = true;
                }
            }
            Move::Lookup(value) | Move::Read(value) => self.control = value,
            Move::Delta(result) => {
                self.stack.pop();
                self.allowance = self.allowance.saturating_sub(weight(&result));
                self.control = Closure::closed(result);
            }
            Move::Enter(sort, name, body) => {
                let outer = self.stack.pop().map(|function| function.closure.environment).unwrap_or_default();
                let mut value = mem::replace(&mut self.control, Closure::closed(body));
                if sort == Sort::Assignable {
                    self.newest = self.newest.checked_add(1).ok_or(Spent::Size("the store"))?;
                    self.store.insert(
                        self.newest,
                        mem::replace(&mut value, Closure::closed(location(self.newest))),
                    );
                }
                self.control.environment = outer.extended(name, value);
            }
            Move::Assign(label, body) => {
                self.stack.pop();
                self.store.insert(label, mem::replace(&mut self.control, body));
            }
        }
        Ok(())
    }

    /// Takes at most `steps` steps, and says whether the machine has halted. Unless it `counts_all`, only the
    /// numbered rules are steps, and the run stops just after one.
    pub fn run(&mut self, mut steps: u64, counts_all: bool, work: &mut Budget) -> Result<bool, Spent> {
        while steps > 0 {
            work.spend(1)?;
            let Some(step) = self.next(work)? else { return Ok(true) };
            steps -= u64::from(counts_all || step.rule().is_numbered());
            self.take(step)?;
            if self.allowance == 0 {
                self.collect(work)?;
            }
        }
        Ok(false)
    }

    /// Drops the locations that no environment leads to, so that a long loop holds steady in memory.
    fn collect(&mut self, work: &mut Budget) -> Result<(), Spent> {
        let given = self.store.iter().filter(|(label, _)| **label <= self.given).map(|(_, value)| value);
        let stacked = self.stack.iter().map(|frame| &frame.closure);
        let mut pending: Vec<&Closure> = given.chain(stacked).chain([&self.control]).collect();
        let (mut kept, mut seen, mut cells) = (FxHashSet::default(), FxHashSet::default(), 0);
        while let Some(closure) = pending.pop() {
            cells += weight(&closure.term);
            pending.extend(
                label_of(&closure.term).filter(|it| kept.insert(*it)).and_then(|it| self.store.get(&it)),
            );
            let mut environment = &closure.environment;
            while let Some(binding) = environment.0.as_ref().filter(|it| seen.insert(Rc::as_ptr(it))) {
                pending.push(&binding.value);
                environment = &binding.outer;
            }
        }
        self.store.retain(|label, _| *label <= self.given || kept.contains(label));
        self.allowance = cells.max(NURSERY);
        if cells > MOST_CELLS { Err(Spent::Size("the machine's memory")) } else { work.spend(cells as u64) }
    }

    /// The state of the CS machine that this stands for, less its garbage, and the position of the control.
    pub fn unload(&self, work: &mut Budget) -> Result<(Labelled, u32), Spent> {
        let mut unloader = Unloader::default();
        let (mut skeleton, mut position) = (unloader.term(&self.control, work)?, 0);
        for Frame { is_function, closure } in self.stack.iter().rev() {
            work.spend(1)?;
            let other = unloader.term(closure, work)?;
            position += if *is_function { 1 + other.size() } else { 1 };
            skeleton = if *is_function { Term::app(other, skeleton) } else { Term::app(skeleton, other) }
                .checked()?;
        }
        let store = reachable(&skeleton, &mut |label| {
            let value = unloader.term(self.store.get(&label).ok_or(Spent::Work)?, work)?;
            work.spend(u64::from(value.size()) / 8).map(|()| value)
        })?;
        Ok((Labelled { skeleton, store: Rc::new(store), newest: self.newest }, position))
    }

    /// The whole store, as the CS machine has it.
    pub fn unload_store(&self, work: &mut Budget) -> Result<Store, Spent> {
        let mut unloader = Unloader::default();
        self.store.iter().map(|(label, value)| Ok((*label, unloader.term(value, work)?))).collect()
    }
}
