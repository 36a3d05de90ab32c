//! What the machine holds: numbers, environments and closures. All that is live is counted, so that a run
//! which only grows is stopped in time.

use std::cell::Cell;
use std::rc::Rc;

use dashu_int::IBig;

use super::compile::Address;
use crate::engine::Spent;
use crate::formula::words;
use crate::limits;

/// The words in one node of an environment, by which everything else is measured.
const NODE_WORDS: usize = 6;

/// How many nodes' worth of memory is in use.
#[derive(Clone, Default)]
pub struct Ledger(Rc<Cell<usize>>);

impl Ledger {
    fn add(&self, nodes: usize) {
        self.0.set(self.0.get() + nodes);
    }

    fn release(&self, nodes: usize) {
        self.0.set(self.0.get() - nodes);
    }

    pub fn charge(&self, words: usize) -> Result<Charge, Spent> {
        let charge = Charge(self.clone(), 1 + words / NODE_WORDS);
        self.add(charge.1);
        if self.0.get() <= limits::MACHINE_NODES {
            Ok(charge)
        } else {
            Err(Spent::Size("the machine's memory"))
        }
    }

    pub fn number(&self, value: IBig) -> Result<Number, Spent> {
        match i64::try_from(&value) {
            Ok(small) => Ok(Number::Small(small)),
            Err(_) => Ok(Number::Large(Rc::new((self.charge(words(&value))?, value)))),
        }
    }

    pub fn bind(&self, meaning: Meaning, scope: Environment, rest: Environment) -> Environment {
        self.add(1);
        Some(Rc::new(Binding { meaning, scope, rest, ledger: self.clone() }))
    }
}

/// Memory that counts until this is dropped.
pub struct Charge(Ledger, usize);

impl Drop for Charge {
    fn drop(&mut self) {
        self.0.release(self.1);
    }
}

/// An integer, a truth value as 1 or 0, or the place of a variable on the stack of cells.
#[derive(Clone)]
pub enum Number {
    Small(i64),
    Large(Rc<(Charge, IBig)>),
}

impl Number {
    pub const ZERO: Number = Number::Small(0);

    pub fn to_integer(&self) -> IBig {
        match self {
            Number::Small(value) => (*value).into(),
            Number::Large(large) => large.1.clone(),
        }
    }

    /// Assigns in place, which for small numbers is one move.
    #[inline(always)]
    pub fn set(&mut self, other: &Number) {
        match (self, other) {
            (Number::Small(own), Number::Small(value)) => *own = *value,
            (own, _) => *own = other.clone(),
        }
    }

    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        matches!(self, Number::Small(0))
    }

    pub fn place(&self) -> usize {
        if let Number::Small(place) = self { *place as usize } else { 0 }
    }
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Code(Address),
    /// Code whose environment is the very binding that holds it.
    Recursive(Address),
    Cell(u32),
}

pub type Environment = Option<Rc<Binding>>;
pub type Closure = (Meaning, Environment);

pub struct Binding {
    pub meaning: Meaning,
    /// The environment of its code.
    scope: Environment,
    pub rest: Environment,
    ledger: Ledger,
}

#[inline(always)]
pub fn lookup(environment: &Environment, mut index: u32) -> Option<&Rc<Binding>> {
    let mut binding = environment.as_ref()?;
    while index > 0 {
        (binding, index) = (binding.rest.as_ref()?, index - 1);
    }
    Some(binding)
}

#[inline(always)]
pub fn closure(binding: &Rc<Binding>) -> Closure {
    match binding.meaning {
        Meaning::Recursive(code) => (Meaning::Code(code), Some(binding.clone())),
        meaning => (meaning, binding.scope.clone()),
    }
}

/// Frees a chain of any length without recursion.
impl Drop for Binding {
    fn drop(&mut self) {
        self.ledger.release(1);
        for mut next in [self.scope.take(), self.rest.take()] {
            let mut pending = Vec::new();
            while let Some(shared) = next.take().or_else(|| pending.pop()) {
                if let Some(mut binding) = Rc::into_inner(shared) {
                    next = binding.rest.take();
                    pending.extend(binding.scope.take());
                }
            }
        }
    }
}
