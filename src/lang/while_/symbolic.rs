//! Symbolic execution: a command's final state as terms over its start state, with each loop unrolled.
//!
//! A term that grows is given a name and an equation, so the result is no larger than the unrolled command,
//! where substitution would double at each `if`.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use crate::engine::{Budget, Spent};
use crate::formula::{Comparison, Definitions, Evaluator, Expr, Form, Name, State};
use crate::imperative::{Command, Kind};
use crate::prover::{self, Verdict};
use crate::source::Source;

/// Terms up to this size are written out.
const SMALL_TERM: usize = 24;
/// The work of evaluating a closed term, and of proving that a guard is valid.
const SIDE_WORK: u64 = 20_000;

/// How a run comes out. It is kept as the value of a variable that no program can name.
#[derive(Clone, Copy)]
pub enum Fate {
    Ends,
    Diverges,
    /// A loop needs more rounds than were unrolled.
    Cut,
}

const FATE: &str = "#fate";

/// A variable that is absent still has its first value.
#[derive(Clone, PartialEq)]
pub struct Store(BTreeMap<Name, Expr>);

impl Store {
    pub fn value(&self, name: &Name) -> Expr {
        self.0.get(name).cloned().unwrap_or_else(|| Expr::variable(name))
    }

    pub fn fate(&self) -> Expr {
        self.value(&FATE.into())
    }

    pub fn has_fate(&self, fate: Fate) -> Expr {
        self.fate().compare(Comparison::Equal, &Expr::integer(fate as u8))
    }

    /// The expression's value in this store, over the start state.
    pub fn apply(&self, expr: &Expr, work: &mut Budget) -> Result<Expr, Spent> {
        expr.substitute_by(&|name| self.0.get(name).cloned(), work)
    }
}

pub struct Executor<'a> {
    definitions: &'a Definitions,
    rounds: usize,
    names: FxHashMap<Expr, Expr>,
    equations: Vec<Expr>,
    pub work: &'a mut Budget,
}

impl<'a> Executor<'a> {
    pub fn new(definitions: &'a Definitions, rounds: usize, work: &'a mut Budget) -> Self {
        Executor { definitions, rounds, names: FxHashMap::default(), equations: Vec::new(), work }
    }

    pub fn run(&mut self, command: &Command) -> Result<Store, Spent> {
        let mut store = Store(BTreeMap::from([(FATE.into(), Expr::integer(Fate::Ends as u8))]));
        self.execute(command, &mut store)?;
        Ok(store)
    }

    /// Decides a formula about the stores that were computed.
    pub fn decide(&mut self, formula: &Expr) -> Verdict {
        prover::decide(&Expr::all(&self.equations).implies(formula), self.definitions, self.work)
    }

    // This recurses, so it leaves its work to the others, which keeps its frame small.
    fn execute(&mut self, command: &Command, store: &mut Store) -> Result<(), Spent> {
        for item in command.items() {
            self.work.spend(20)?;
            match item.kind() {
                Kind::Sequence(..) => self.execute(item, store)?,
                Kind::Assign(name, term) => self.assign(name, term, store)?,
                Kind::If(guard, yes, no) => {
                    let mut taken = self.fork(guard, store)?;
                    self.execute(yes, &mut taken.1)?;
                    self.execute(no, store)?;
                    self.merge(&taken.0, &taken.1, store)?;
                }
                Kind::While(head, body) => {
                    let mut exits = Vec::new();
                    while self.next_round(&head.guard, &mut exits, store)? {
                        self.execute(body, store)?;
                    }
                    self.leave(exits, store)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn assign(&mut self, name: &Name, term: &Expr, store: &mut Store) -> Result<(), Spent> {
        let value = self.value(term, store)?;
        store.0.insert(name.clone(), self.named(value));
        Ok(())
    }

    /// The value of a guard, and a copy of the store.
    #[inline(never)]
    fn fork(&mut self, guard: &Expr, store: &Store) -> Result<Box<(Expr, Store)>, Spent> {
        Ok(Box::new((self.value(guard, store)?, store.clone())))
    }

    /// Tests a loop's guard, notes that the loop may be left here, and says whether to unroll its body again.
    #[inline(never)]
    fn next_round(
        &mut self,
        guard: &Expr,
        exits: &mut Vec<(Expr, Store)>,
        store: &mut Store,
    ) -> Result<bool, Spent> {
        if exits.is_empty() && self.is_valid(guard) {
            return self.seal(Fate::Diverges, store).map(|()| false);
        }
        let test = self.value(guard, store)?;
        if *test.form() == Form::Truth(false) {
            return Ok(false);
        }
        if exits.last().is_some_and(|(_, before)| before == store) {
            return self.seal(Fate::Diverges, store).map(|()| false);
        }
        self.work.spend(4 * store.0.len() as u64)?;
        exits.push((test, store.clone()));
        if exits.len() > self.rounds {
            return self.seal(Fate::Cut, store).map(|()| false);
        }
        Ok(true)
    }

    #[inline(never)]
    fn leave(&mut self, exits: Vec<(Expr, Store)>, store: &mut Store) -> Result<(), Spent> {
        for (test, mut exit) in exits.into_iter().rev() {
            self.merge(&test, store, &mut exit)?;
            *store = exit;
        }
        Ok(())
    }

    fn is_valid(&mut self, guard: &Expr) -> bool {
        self.work.within(SIDE_WORK, |work| prover::decide(guard, self.definitions, work)) == Verdict::Valid
    }

    /// Gives the run this fate, unless it has met one already.
    fn seal(&mut self, fate: Fate, store: &mut Store) -> Result<(), Spent> {
        let sealed = Expr::new(Form::If(store.has_fate(Fate::Ends), Expr::integer(fate as u8), store.fate()));
        let sealed = self.folded(sealed)?;
        store.0.insert(FATE.into(), self.named(sealed));
        Ok(())
    }

    /// Makes `otherwise` the store that is `taken` where the test holds.
    #[inline(never)]
    fn merge(&mut self, test: &Expr, taken: &Store, otherwise: &mut Store) -> Result<(), Spent> {
        let names: BTreeSet<Name> = taken.0.keys().chain(otherwise.0.keys()).cloned().collect();
        self.work.spend(8 * names.len() as u64)?;
        for name in names {
            let value = match (test.form(), taken.value(&name), otherwise.value(&name)) {
                (Form::Truth(true), yes, _) => yes,
                (form, yes, no) if yes == no || *form == Form::Truth(false) => no,
                (_, yes, no) => self.named(Expr::new(Form::If(test.clone(), yes, no)).checked()?),
            };
            otherwise.0.insert(name, value);
        }
        Ok(())
    }

    fn value(&mut self, expr: &Expr, store: &Store) -> Result<Expr, Spent> {
        let value = store.apply(expr, self.work)?;
        self.folded(value)
    }

    /// A closed expression becomes its value.
    fn folded(&mut self, expr: Expr) -> Result<Expr, Spent> {
        let evaluator = Evaluator::new(self.definitions);
        let value = self.work.within(SIDE_WORK, |work| evaluator.value(&expr, &State::default(), work));
        value.map_or(expr, |value| value.literal()).checked()
    }

    /// Equal terms get one name, so that what two commands do alike looks alike.
    fn named(&mut self, term: Expr) -> Expr {
        if term.size() <= SMALL_TERM {
            return term;
        }
        let name = self.names.entry(term).or_insert_with_key(|term| {
            let name = Expr::variable(&format!("#{}", self.equations.len()).into());
            self.equations.push(name.compare(Comparison::Equal, term));
            name
        });
        name.clone()
    }
}

/// Proofs take every term to have a value. If a call in these commands may not end, this says so.
pub fn doubt(source: &Source, commands: &[Command], definitions: &Definitions) -> Option<String> {
    let evaluated: Vec<&Expr> =
        commands.iter().flat_map(Command::parts).flat_map(Command::expressions).collect();
    prover::doubt_about_runs(&evaluated, definitions, &mut source.budget(prover::WORK))
}
