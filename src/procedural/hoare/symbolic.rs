//! The condition generator. It executes the residue forwards, in the order of the evaluation contexts,
//! since any expression may assign. The branches of a conditional meet again, so nothing doubles.
//!
//! A loop forgets only the variables that it may assign. All that is known of the others is kept, because
//! an invariant inside a procedure cannot name its caller's variables.

use std::collections::{BTreeMap, BTreeSet};
use std::{fmt, mem};

use super::Triple;
use super::value::{Value, both, either, one_of, opposite};
use crate::calculus::{Form, Part, Term};
use crate::engine::{Budget, Spent};
use crate::formula::{Comparison, Expr, Name, Sort, fresh};
use crate::imperative::Obligation;
use crate::limits;
use crate::procedural::{Operator, Phrase, Primitive, Setting, beta_normal, mentions, subphrases};
use crate::source::Span;

/// Terms up to this size are written out, and larger ones get a name.
const SMALL_TERM: usize = 40;
/// The charge for each node of an obligation, which will be printed.
const PRINTED: u64 = 12;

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
    pub(super) fn new(triple: &Triple, residue: &Term) -> Result<Self, Obstacle> {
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

/// An assertion, in which each definition that is an expression without effects stands for its value.
pub fn with_definitions(setting: &Setting, formula: &Expr) -> Expr {
    let mut executor = Executor::new(setting);
    let meanings = formula.free_variables().into_iter().filter_map(|name| {
        let meaning = beta_normal(setting.definitions.get(&name)?, &mut executor.work).ok()?;
        Some((name, executor.read(Part::root(&meaning)).ok()??))
    });
    let meanings: Vec<_> = meanings.collect();
    formula.substitute_all(&meanings, &mut executor.work).unwrap_or_else(|_| formula.clone())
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
                    let facts = Expr::all(&self.facts.split_off(known)[1..]);
                    let way = Way { store: mem::replace(&mut self.store, store), facts };
                    self.facts.push(opposite(&test));
                    vec![Task::Run(no), Task::Merge(test, way, known)]
                }
                Task::Merge(test, way, known) => self.merge(&test, way, known).map(|()| Vec::new())?,
                Task::Ended(known) => {
                    let ends = Expr::all(&self.facts.split_off(known));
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
            Phrase::Omega => {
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

    fn push(&mut self, value: Value) -> Result<(), Spent> {
        let value = match value {
            Value::Number(term) => Value::Number(self.named(term)?),
            Value::Truth(formula) => Value::Truth(self.named(formula)?),
            Value::Variables(cases) => Value::Variables(
                cases
                    .into_iter()
                    .map(|(name, when)| Ok((name, self.named(when)?)))
                    .collect::<Result<_, Spent>>()?,
            ),
            Value::Nothing => Value::Nothing,
        };
        self.values.push(value);
        Ok(())
    }

    fn copy(&mut self) -> Result<Store, Spent> {
        self.work.spend(4 * self.store.len() as u64).map(|()| self.store.clone())
    }

    /// The name of a variable, if it is in scope.
    fn name(&self, variable: Part) -> Option<Name> {
        match variable.term.form() {
            Form::Bound(index) => self.scope.get((variable.place.depth - 1 - index) as usize).cloned(),
            Form::Free(name) => Some(name.clone()),
            _ => None,
        }
    }

    fn contents(store: &Store, name: &Name) -> Expr {
        store.get(name).cloned().unwrap_or_else(|| Expr::variable(name))
    }

    fn fetch(&mut self, variable: &Value) -> Result<Expr, Spent> {
        let Value::Variables(cases) = variable else { return Ok(variable.number()) };
        let mut read = None;
        for (name, when) in cases.iter().rev() {
            let contents = Self::contents(&self.store, name);
            read = Some(self.named(read.map_or(contents.clone(), |other| either(when, contents, other)))?);
        }
        Ok(read.unwrap_or_else(|| Expr::integer(0)))
    }

    fn assign(&mut self, target: Value, value: &Expr) -> Result<(), Spent> {
        let Value::Variables(cases) = target else { return Ok(()) };
        for (name, when) in cases {
            let contents = self.named(either(&when, value.clone(), Self::contents(&self.store, &name)))?;
            self.store.insert(name, contents);
        }
        Ok(())
    }

    /// Joins the two branches of a conditional. The second has just run.
    fn merge(&mut self, test: &Expr, yes: Way, known: usize) -> Result<(), Spent> {
        let no = Expr::all(&self.facts.split_off(known)[1..]);
        for (when, facts) in [(test.clone(), yes.facts), (opposite(test), no)] {
            if facts != Expr::truth(true) {
                self.facts.push(when.implies(&facts).checked()?);
            }
        }
        let names: BTreeSet<Name> = yes.store.keys().chain(self.store.keys()).cloned().collect();
        self.work.spend(8 * names.len() as u64)?;
        for name in names {
            let contents = self.named(either(
                test,
                Self::contents(&yes.store, &name),
                Self::contents(&self.store, &name),
            ))?;
            self.store.insert(name, contents);
        }
        let (no, yes) = (self.pop(), self.pop());
        self.push(Value::merged(test, yes, no))
    }

    /// `pif B M N` ends when `B` and the chosen branch do, or when both branches end with one value.
    fn parallel(&mut self, no_ends: Expr) -> Value {
        let (no, yes_ends, yes) = (self.pop(), self.pop().truth(), self.pop());
        let (test_ends, test) = (self.pop().truth(), self.pop().truth());
        let chosen_ends =
            Value::merged(&test, Value::Truth(yes_ends.clone()), Value::Truth(no_ends.clone())).truth();
        let agree = Value::operate(Operator::EQUAL, &yes.number(), &no.number(), &mut self.work).truth();
        if [&test_ends, &yes_ends, &no_ends].into_iter().any(|ends| *ends != Expr::truth(true)) {
            self.facts
                .push(one_of(&both(&test_ends, &chosen_ends), &both(&both(&yes_ends, &no_ends), &agree)));
        }
        Value::merged(&one_of(&opposite(&test_ends), &test), yes, no)
    }

    /// The invariant must hold on entry. Then what the loop may assign is forgotten, and the invariant assumed.
    fn enter_loop(&mut self, whole: Part, invariant: Part) -> Result<(), Obstacle> {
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
        self.work.spend(4 * annotation.size() as u64)?;
        let known = annotation
            .free_variables()
            .into_iter()
            .filter_map(|name| Some((name.clone(), self.store.get(&name)?.clone())));
        annotation.substitute_all(&known.collect::<Vec<_>>(), &mut self.work)
    }

    fn oblige(&mut self, kind: &'static str, place: Option<Part>, annotation: &Expr) -> Result<(), Spent> {
        let informative = self.facts.iter().chain(&self.equations).filter(|fact| **fact != Expr::truth(true));
        let premise = Expr::all(&informative.cloned().collect::<Vec<_>>());
        let span: Span = place.map_or(annotation.span(), |whole| whole.spine().0.term.span());
        let obligation = Obligation::new(kind, &premise, &self.at_present(annotation)?, span);
        self.work.spend(self.facts.len() as u64 + PRINTED * obligation.formula().checked()?.size() as u64)?;
        self.conditions.obligations.push(obligation);
        let (position, annotation) = (place.map(Part::position), annotation.clone());
        self.conditions.sites.push(Site { position, annotation, is_exact: !self.has_forgotten });
        Ok(())
    }

    /// A new name for a value of a variable: `x₁`, `x₂`, …
    fn version(&mut self, name: &Name) -> Name {
        let count = self.versions.entry(name.clone()).or_default();
        *count += 1;
        let stem = name.trim_end_matches(['\'', '′', '’']);
        let subscripts = count
            .to_string()
            .bytes()
            .filter_map(|digit| ('₀'..='₉').nth(usize::from(digit - b'0')))
            .collect();
        let suffix: String = if self.setting.source.ascii() { format!("_{count}") } else { subscripts };
        let version = fresh(&format!("{stem}{suffix}").into(), |name| self.taken.contains(name));
        self.taken.insert(version.clone());
        version
    }

    /// A large term is given a name and an equation, so that its copies are small.
    fn named(&mut self, expr: Expr) -> Result<Expr, Spent> {
        if expr.size() <= SMALL_TERM || self.triple.is_none() || expr.depth() <= 2 {
            return expr.checked();
        }
        let (name, is_term) = (Expr::variable(&self.version(&"v".into())), expr.sort() == Sort::Term);
        let term = if is_term { expr } else { Value::Truth(expr).number() };
        self.equations.push(name.compare(Comparison::Equal, &term).checked()?);
        Ok(if is_term { name } else { name.compare(Comparison::Equal, &Expr::integer(1)) })
    }
}
