//! The condition generator. It executes the residue forwards, in the order of the evaluation contexts,
//! since any expression may assign. The branches of a conditional meet again, so nothing doubles.

mod loops;
mod store;

use std::collections::{BTreeMap, BTreeSet};
use std::{fmt, mem};

pub use loops::with_definitions;

use super::Triple;
use super::value::{Value, opposite, together};
use crate::calculus::{Form, Part, Term};
use crate::engine::{Budget, Spent};
use crate::formula::{Expr, Name};
use crate::imperative::Obligation;
use crate::limits;
use crate::procedural::{Phrase, Primitive, Setting, mentions};

/// Why there are no obligations.
pub enum Obstacle {
    Recursion,
    /// An invariant names this parameter, which is neither a variable nor an expression without effects.
    Parameter(Name),
    Spent(Spent),
}

impl From<Spent> for Obstacle {
    fn from(spent: Spent) -> Self {
        Obstacle::Spent(spent)
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Obstacle::Recursion => {
                write!(out, "The program is recursive, and only `while` has a proof rule.")
            }
            Obstacle::Parameter(name) => {
                write!(
                    out,
                    "An invariant names `{name}`, which is neither a variable nor an expression without effects."
                )
            }
            Obstacle::Spent(spent) => write!(out, "The obligations could not be built, because {spent}."),
        }
    }
}

/// Where an obligation arises.
pub struct Site {
    /// The position of its loop. The postcondition has none.
    pub position: Option<u32>,
    /// The invariant or the postcondition, over the program's variables.
    pub annotation: Expr,
    /// No loop has forgotten anything yet, so a run does come to the counterexample.
    pub is_exact: bool,
}

#[derive(Default)]
pub struct Conditions {
    pub obligations: Vec<Obligation>,
    pub sites: Vec<Site>,
    /// Some value has been given a numbered name.
    pub has_versions: bool,
}

/// The contents of the variables. One that is absent is its own name.
type Store = BTreeMap<Name, Expr>;

/// A way through one branch.
struct Way {
    store: Store,
    /// What it adds to the facts.
    facts: Expr,
}

enum Task<'a> {
    Run(Part<'a>),
    /// Its operands have their values, or its test has.
    Resume(Part<'a>),
    /// The end of this variable's block.
    Leave(Name),
    /// The first branch has run, from this store and after so many facts. The other is next.
    Otherwise(Expr, Part<'a>, Store, usize),
    Merge(Expr, Way, usize),
    /// An operand of `pif` has run, after so many facts. Those that it added say when it ends.
    Ended(usize),
    /// The body has run. The loop is left in this store, after so many facts and equations.
    Round(Part<'a>, Expr, Way, [usize; 2]),
}

struct Executor<'a> {
    setting: &'a Setting,
    /// `None` while an expression without effects is only being read.
    triple: Option<&'a Triple>,
    scope: Vec<Name>,
    store: Store,
    facts: Vec<Expr>,
    /// What the names of large terms stand for.
    equations: Vec<Expr>,
    values: Vec<Value>,
    /// The invariants of the loops whose tests are running.
    invariants: Vec<Expr>,
    taken: BTreeSet<Name>,
    versions: BTreeMap<Name, usize>,
    has_forgotten: bool,
    conditions: Conditions,
    work: Budget,
}

impl Conditions {
    pub fn new(triple: &Triple, residue: &Term) -> Result<Self, Obstacle> {
        if mentions(residue, Primitive::Fix).is_some() {
            return Err(Obstacle::Recursion);
        }
        let binders = residue.walk().filter_map(|(term, _)| match term.form() {
            Form::Lam(binder, _) => Some(binder.name.clone()),
            _ => None,
        });
        let mut executor = Executor {
            triple: Some(triple),
            facts: triple.given(),
            taken: binders.chain(triple.variables.iter().cloned()).collect(),
            ..Executor::new(&triple.program.setting)
        };
        executor.execute(Part::root(residue))?;
        executor.oblige("post", None, &triple.postcondition)?;
        Ok(Conditions { has_versions: !executor.versions.is_empty(), ..executor.conditions })
    }
}

impl<'a> Executor<'a> {
    fn new(setting: &'a Setting) -> Self {
        Executor {
            setting,
            triple: None,
            scope: Vec::new(),
            store: Store::new(),
            facts: Vec::new(),
            equations: Vec::new(),
            values: Vec::new(),
            invariants: Vec::new(),
            taken: BTreeSet::new(),
            versions: BTreeMap::new(),
            has_forgotten: false,
            conditions: Conditions::default(),
            work: setting.source.budget(limits::WORK),
        }
    }

    fn execute(&mut self, part: Part) -> Result<Value, Obstacle> {
        let mut tasks = vec![Task::Run(part)];
        while let Some(task) = tasks.pop() {
            self.work.spend(10)?;
            let next = match task {
                Task::Run(part) => self.begin(part)?,
                Task::Resume(part) => self.resume(part)?,
                Task::Leave(name) => {
                    self.scope.pop();
                    self.store.remove(&name);
                    Vec::new()
                }
                Task::Otherwise(test, no, store, known) => {
                    let facts = together(&self.facts.split_off(known)[1..]);
                    let way = Way { store: mem::replace(&mut self.store, store), facts };
                    self.facts.push(opposite(&test));
                    vec![Task::Run(no), Task::Merge(test, way, known)]
                }
                Task::Merge(test, way, known) => self.merge(&test, way, known).map(|()| Vec::new())?,
                Task::Ended(known) => {
                    let ends = together(&self.facts.split_off(known));
                    self.values.push(Value::Truth(ends));
                    Vec::new()
                }
                Task::Round(part, invariant, exit, [facts, equations]) => {
                    self.oblige("preserved", Some(part), &invariant)?;
                    self.facts.truncate(facts);
                    self.equations.truncate(equations);
                    self.facts.push(exit.facts);
                    self.store = exit.store;
                    Vec::new()
                }
            };
            tasks.extend(next.into_iter().rev());
        }
        Ok(self.pop())
    }

    /// Gives a leaf its value, or lists what must run before a construct can go on.
    fn begin<'t>(&mut self, part: Part<'t>) -> Result<Vec<Task<'t>>, Obstacle> {
        use Task::{Ended, Resume, Run};
        let value = match Phrase::of(part) {
            Phrase::Numeral(value) => Value::Number(Expr::integer(value.clone())),
            Phrase::Truth(value) => Value::Truth(Expr::truth(value)),
            Phrase::Variable => {
                Value::Variables(self.name(part).into_iter().map(|name| (name, Expr::truth(true))).collect())
            }
            // Where it is not expanded, Ω at a function type still has its arguments.
            Phrase::Omega | Phrase::Apply(..) if matches!(Phrase::of(part.spine().0), Phrase::Omega) => {
                self.facts.push(Expr::truth(false));
                Value::Nothing
            }
            Phrase::Operate(_, left, right) | Phrase::Assign(left, right) => {
                return Ok(vec![Run(left), Run(right), Resume(part)]);
            }
            Phrase::Section(_, first, _)
            | Phrase::Deref(first)
            | Phrase::If(first, ..)
            | Phrase::Sequence(first, _)
            | Phrase::New(first, _) => {
                return Ok(vec![Run(first), Resume(part)]);
            }
            Phrase::ParallelIf(test, yes, no) => {
                let operands =
                    [test, yes, no].into_iter().flat_map(|operand| [Run(operand), Ended(self.facts.len())]);
                return Ok(operands.chain([Resume(part)]).collect());
            }
            Phrase::Loop(invariant, test, _) => {
                self.enter_loop(part, invariant)?;
                return Ok(vec![Run(test), Resume(part)]);
            }
            _ => Value::Nothing,
        };
        self.values.push(value);
        Ok(Vec::new())
    }

    fn resume<'t>(&mut self, part: Part<'t>) -> Result<Vec<Task<'t>>, Obstacle> {
        let last = self.pop();
        let value = match Phrase::of(part) {
            Phrase::Operate(operator, ..) => {
                let left = self.pop().number();
                Value::operate(operator, &left, &last.number(), &mut self.work)
            }
            Phrase::Section(operator, _, right) => {
                Value::operate(operator, &last.number(), &Expr::integer(right), &mut self.work)
            }
            Phrase::Deref(_) => Value::Number(self.fetch(&last)?),
            Phrase::Assign(..) => {
                let target = self.pop();
                self.assign(target, &last.number()).map(|()| Value::Nothing)?
            }
            Phrase::ParallelIf(..) => self.parallel(last.truth()),
            Phrase::Sequence(_, second) => return Ok(vec![Task::Run(second)]),
            Phrase::New(_, procedure) => {
                let (Form::Lam(binder, _), Some(body)) = (procedure.term.form(), procedure.body()) else {
                    return Ok(vec![Task::Run(procedure)]);
                };
                self.scope.push(binder.name.clone());
                self.store.insert(binder.name.clone(), last.number());
                return Ok(vec![Task::Run(body), Task::Leave(binder.name.clone())]);
            }
            Phrase::If(_, yes, no) => {
                let (test, known, store) = (self.named(last.truth())?, self.facts.len(), self.copy()?);
                self.facts.push(test.clone());
                return Ok(vec![Task::Run(yes), Task::Otherwise(test, no, store, known)]);
            }
            Phrase::Loop(_, _, body) => {
                let (known, invariant) = ([self.facts.len(), self.equations.len()], self.invariants.pop());
                let exit = Way { store: self.copy()?, facts: opposite(&last.truth()) };
                self.facts.push(last.truth());
                return Ok(vec![
                    Task::Run(body),
                    Task::Round(part, invariant.unwrap_or_else(|| Expr::truth(true)), exit, known),
                ]);
            }
            _ => Value::Nothing,
        };
        self.push(value)?;
        Ok(Vec::new())
    }

    fn pop(&mut self) -> Value {
        self.values.pop().unwrap_or(Value::Nothing)
    }
}
