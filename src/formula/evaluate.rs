//! ⟦e⟧σ, the meaning of a term or a formula in a state. Definitions may recurse a million calls deep, so
//! this is a machine with its own stacks: one of tasks, one of values, and one of local variables.

use dashu_int::IBig;

use super::bounds::bounds;
use super::operators::words;
use super::{Connective, Definitions, Expr, Form, Name, Quantifier, State, Value};
use crate::engine::{Budget, Spent};
use crate::limits;

/// Why an expression has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Undefined {
    /// The state lacks this variable.
    Unbound(Name),
    Spent(Spent),
    /// The oracle could not decide this quantified formula.
    Undecided(Expr),
}

impl From<Spent> for Undefined {
    fn from(spent: Spent) -> Self {
        Undefined::Spent(spent)
    }
}

/// Gives the truth of a quantified formula in a state that holds its free variables, if it can.
pub type Oracle<'a> = &'a dyn Fn(&Expr, &State, &Definitions, &mut Budget) -> Option<bool>;

/// The oracle is asked about a longer range before it is enumerated.
const SHORT_RANGE: u32 = 4_096;

#[derive(Clone, Copy)]
pub struct Evaluator<'a> {
    pub definitions: &'a Definitions,
    pub oracle: Oracle<'a>,
    /// The most calls in one evaluation. Past them comes [`Spent::Fuel`].
    pub calls: u64,
}

impl<'a> Evaluator<'a> {
    /// An evaluator that decides bounded quantifiers only.
    pub fn new(definitions: &'a Definitions) -> Self {
        Evaluator { definitions, oracle: &|_, _, _, _| None, calls: limits::CALLS }
    }

    pub fn value(&self, expr: &Expr, state: &State, work: &mut Budget) -> Result<Value, Undefined> {
        Ok(self.witnessed(expr, state, work)?.0)
    }

    pub fn integer(&self, term: &Expr, state: &State, work: &mut Budget) -> Result<IBig, Undefined> {
        Ok(self.run(term, state, work)?.0)
    }

    pub fn truth(&self, formula: &Expr, state: &State, work: &mut Budget) -> Result<bool, Undefined> {
        Ok(!self.run(formula, state, work)?.0.is_zero())
    }

    /// The value and, if the expression is a quantifier that enumeration decided, the integer that did so.
    pub fn witnessed(
        &self,
        expr: &Expr,
        state: &State,
        work: &mut Budget,
    ) -> Result<(Value, Option<IBig>), Undefined> {
        let (value, witness) = self.run(expr, state, work)?;
        let value = if expr.sort() == super::Sort::Term {
            Value::Integer(value)
        } else {
            Value::Truth(!value.is_zero())
        };
        Ok((value, witness.filter(|_| matches!(expr.form(), Form::Quantified(..)))))
    }

    fn run(&self, expr: &Expr, state: &State, work: &mut Budget) -> Result<(IBig, Option<IBig>), Undefined> {
        work.spend(expr.size() as u64)?;
        if let Some(name) = state.first_missing(expr) {
            return Err(Undefined::Unbound(name));
        }
        let mut machine = Machine {
            evaluator: *self,
            state,
            work,
            tasks: vec![Task::Evaluate(expr)],
            values: Vec::new(),
            locals: Vec::new(),
            held: 0,
            witness: None,
        };
        while let Some(task) = machine.tasks.pop() {
            machine.work.spend(1)?;
            machine.perform(task)?;
        }
        Ok((machine.pop(), machine.witness))
    }
}

impl State {
    /// The leftmost free variable of an expression that has no value here, needed or not.
    pub fn first_missing(&self, expr: &Expr) -> Option<Name> {
        let mut missing = None;
        expr.each_free(&mut |name| {
            if missing.is_none() && self.get(name).is_none() {
                missing = Some(name.clone());
            }
        });
        missing
    }
}

enum Task<'a> {
    Evaluate(&'a Expr),
    /// The operands that this node needs first are on the stack of values.
    Combine(&'a Expr),
    /// Forget so many local variables.
    Return(usize),
    /// The bounds of this quantifier are on the stack, and these are to be added to them.
    Range(&'a Expr, [i8; 2]),
    /// The stack holds the last integer to try, and the truth of the body at the newest local variable.
    Tried(Quantifier, &'a Expr),
}

/// On its stacks, truth is 1 and falsehood 0.
struct Machine<'a> {
    evaluator: Evaluator<'a>,
    state: &'a State,
    work: &'a mut Budget,
    tasks: Vec<Task<'a>>,
    values: Vec<IBig>,
    /// A definition mentions only its parameters, so the newest variable of a name is the one in scope.
    locals: Vec<(&'a Name, IBig)>,
    /// The words of the large integers on the stacks.
    held: usize,
    witness: Option<IBig>,
}

impl<'a> Machine<'a> {
    fn perform(&mut self, task: Task<'a>) -> Result<(), Undefined> {
        match task {
            Task::Evaluate(expr) => self.evaluate(expr),
            Task::Combine(expr) => self.combine(expr),
            Task::Return(count) => {
                (0..count).for_each(|_| drop(self.unbind()));
                Ok(())
            }
            Task::Range(expr, offsets) => self.range(expr, offsets),
            Task::Tried(quantifier, body) => self.tried(quantifier, body),
        }
    }

    fn evaluate(&mut self, expr: &'a Expr) -> Result<(), Undefined> {
        match expr.form() {
            Form::Number(value) => self.push(value.clone())?,
            Form::Truth(value) => self.push(*value)?,
            Form::Variable(name) => self.lookup(name).and_then(|value| self.push(value))?,
            Form::If(first, ..)
            | Form::Connect(Connective::And | Connective::Or | Connective::Implies, first, _) => {
                self.tasks.extend([Task::Combine(expr), Task::Evaluate(first)]);
            }
            Form::Quantified(quantifier, name, body) => {
                self.work.spend(body.size() as u64)?;
                match bounds(*quantifier, name, body) {
                    Some([(lower, up), (upper, down)]) => {
                        self.tasks.extend([
                            Task::Range(expr, [up, down]),
                            Task::Evaluate(upper),
                            Task::Evaluate(lower),
                        ]);
                    }
                    None => {
                        let truth =
                            self.ask_oracle(expr)?.ok_or_else(|| Undefined::Undecided(expr.clone()))?;
                        self.push(truth)?;
                    }
                }
            }
            form => {
                self.tasks.push(Task::Combine(expr));
                self.tasks.extend(form.children().rev().map(Task::Evaluate));
            }
        }
        Ok(())
    }

    fn combine(&mut self, expr: &'a Expr) -> Result<(), Undefined> {
        if let Form::Call(callee, _) = expr.form() {
            let definition =
                self.evaluator.definitions.get(callee).ok_or_else(|| Undefined::Undecided(expr.clone()))?;
            self.evaluator.calls = self.evaluator.calls.checked_sub(1).ok_or(Spent::Fuel)?;
            // A call in tail position takes the place of its caller, so that a loop holds steady in memory.
            if let Some(finished) = self.tasks.pop_if(|next| matches!(next, Task::Return(_))) {
                self.perform(finished)?;
            }
            let arguments =
                self.values.drain(self.values.len().saturating_sub(definition.parameters.len())..);
            self.locals.extend(definition.parameters.iter().zip(arguments));
            self.tasks.extend([Task::Return(definition.parameters.len()), Task::Evaluate(&definition.body)]);
            return Ok(());
        }
        let last = self.pop();
        let result: IBig = match expr.form() {
            Form::Negate(_) => -last,
            Form::Not(_) => last.is_zero().into(),
            Form::Arithmetic(operator, ..) => operator.apply(&self.pop(), &last, self.work)?,
            Form::Compare(comparison, ..) => comparison.apply(&self.pop(), &last, self.work)?.into(),
            Form::Connect(Connective::Iff, ..) => (self.pop() == last).into(),
            Form::Connect(connective, _, right) => match connective.settled_by(!last.is_zero()) {
                Some(result) => result.into(),
                None => return self.evaluate(right),
            },
            Form::If(_, yes, no) => return self.evaluate(if last.is_zero() { no } else { yes }),
            _ => last,
        };
        self.push(result)
    }

    fn range(&mut self, expr: &'a Expr, [up, down]: [i8; 2]) -> Result<(), Undefined> {
        let Form::Quantified(quantifier, name, body) = expr.form() else { return Ok(()) };
        let (last, first) = (self.pop() + down, self.pop() + up);
        if &last - &first > IBig::from(SHORT_RANGE)
            && let Some(truth) = self.ask_oracle(expr)?
        {
            return self.push(truth);
        }
        self.enumerate(*quantifier, name, body, first, last)
    }

    fn enumerate(
        &mut self,
        quantifier: Quantifier,
        name: &'a Name,
        body: &'a Expr,
        next: IBig,
        last: IBig,
    ) -> Result<(), Undefined> {
        if next > last {
            self.witness = None;
            return self.push(quantifier == Quantifier::Forall);
        }
        self.held += words(&next);
        self.locals.push((name, next));
        self.tasks.extend([Task::Tried(quantifier, body), Task::Evaluate(body)]);
        self.push(last)
    }

    fn tried(&mut self, quantifier: Quantifier, body: &'a Expr) -> Result<(), Undefined> {
        let (holds, last) = (!self.pop().is_zero(), self.pop());
        let Some((name, tried)) = self.unbind() else { return Ok(()) };
        if holds == (quantifier == Quantifier::Exists) {
            self.witness = Some(tried);
            return self.push(holds);
        }
        self.enumerate(quantifier, name, body, tried + 1, last)
    }

    fn ask_oracle(&mut self, formula: &Expr) -> Result<Option<bool>, Undefined> {
        self.witness = None;
        let known =
            formula.free_variables().into_iter().map(|name| self.lookup(&name).map(|value| (name, value)));
        let state = known.collect::<Result<State, _>>()?;
        Ok((self.evaluator.oracle)(formula, &state, self.evaluator.definitions, self.work))
    }

    fn lookup(&mut self, name: &Name) -> Result<IBig, Undefined> {
        let local = self.locals.iter().rposition(|(local, _)| *local == name);
        self.work.spend((self.locals.len() - local.unwrap_or(0)) as u64 / 8)?;
        let local = local.map(|at| &self.locals[at].1);
        local.or_else(|| self.state.get(name)).cloned().ok_or_else(|| Undefined::Unbound(name.clone()))
    }

    fn push(&mut self, value: impl Into<IBig>) -> Result<(), Undefined> {
        let value = value.into();
        self.held += words(&value);
        self.work.spend(words(&value) as u64 / 8)?;
        self.values.push(value);
        let pending = self.held + 2 * self.tasks.len() + 3 * self.values.len() + 4 * self.locals.len();
        if pending > limits::PENDING_WORDS { Err(Spent::Size("the recursion").into()) } else { Ok(()) }
    }

    fn pop(&mut self) -> IBig {
        let value = self.values.pop().unwrap_or_default();
        self.held -= words(&value);
        value
    }

    fn unbind(&mut self) -> Option<(&'a Name, IBig)> {
        self.locals.pop().inspect(|(_, value)| self.held -= words(value))
    }
}
