//! From the syntax tree to the prover's own forms. Definitions that do not recurse are expanded, closed
//! calls are evaluated, and quantifiers are eliminated from the inside out.
//!
//! Expanding definitions can nest without bound, so this is a machine with its own stacks.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::cooper;
use super::linear::Linear;
use super::store::{Function, Level, Prop, Store};
use crate::engine::{Budget, Spent};
use crate::formula::{
    Arithmetic, Callee, Comparison, Connective, Evaluator, Expr, Form, Name, Quantifier, Sort, State, Value,
};

#[derive(Clone)]
pub enum Lowered {
    Term(Linear),
    Formula(Prop),
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Place {
    /// The newest binding in scope.
    scope: Option<usize>,
    level: Level,
    /// The truth value that is sought for it, unless both matter.
    wanted: Option<bool>,
}

struct Binding {
    name: Name,
    value: Linear,
    outer: Option<usize>,
}

/// A call, with all that its expansion depends on.
type Call = (usize, Vec<Linear>, Level, Option<bool>);

enum Task {
    Visit(Expr, Place),
    /// The operands of this node are on the stack.
    Combine(Expr, Place),
    /// The body of this quantified formula is on the stack.
    Eliminate(Expr, Place),
    /// The expansion of this call is on the stack.
    Remember(Call),
}

pub struct Lowering<'a> {
    pub store: Store,
    pub evaluator: Evaluator<'a>,
    /// The formula of each [`Function::Quantified`].
    quantified: Vec<Expr>,
    calls: FxHashMap<Call, Lowered>,
    bindings: Vec<Binding>,
    tasks: Vec<Task>,
    values: Vec<Lowered>,
}

impl<'a> Lowering<'a> {
    pub fn new(evaluator: Evaluator<'a>) -> Self {
        let (quantified, calls, bindings, tasks, values) = Default::default();
        Lowering { store: Store::new(), evaluator, quantified, calls, bindings, tasks, values }
    }

    /// Lowers an expression whose free variables have these values. If a truth value is `wanted`, the
    /// result may have new variables, and can have that value just when the formula does.
    pub fn lower(
        &mut self,
        expr: &Expr,
        values: impl IntoIterator<Item = (Name, Linear)>,
        level: Level,
        wanted: Option<bool>,
        budget: &mut Budget,
    ) -> Result<Lowered, Spent> {
        let scope = values.into_iter().fold(None, |scope, (name, value)| self.bind(scope, name, value));
        self.tasks = vec![Task::Visit(expr.clone(), Place { scope, level, wanted })];
        while let Some(task) = self.tasks.pop() {
            budget.spend(1)?;
            match task {
                Task::Visit(expr, place) => self.visit(expr, place, budget)?,
                Task::Combine(expr, place) => self.combine(&expr, place, budget)?,
                Task::Eliminate(expr, place) => self.eliminate(&expr, place, budget)?,
                Task::Remember(call) => {
                    self.calls.extend(self.values.last().map(|value| (call, value.clone())))
                }
            }
        }
        Ok(self.pop())
    }

    /// The parameters and the body that give a function its meaning.
    pub fn meaning(&self, function: Function) -> (Vec<Name>, Expr) {
        let binary = |operator| {
            let [a, b] = ["a", "b"].map(Name::from);
            let body = Expr::variable(&a).arithmetic(operator, &Expr::variable(&b));
            (vec![a, b], body)
        };
        match function {
            Function::Quotient => binary(Arithmetic::Divide),
            Function::Power => binary(Arithmetic::Power),
            Function::Defined(index) => {
                let definition = &self.evaluator.definitions.all()[index];
                (definition.parameters.clone(), definition.body.clone())
            }
            Function::Quantified(index) => {
                let formula = &self.quantified[index];
                (formula.free_variables().into_iter().collect(), formula.clone())
            }
        }
    }

    /// The value of a function at some numbers, if evaluation finds it. Truth is 1 and falsehood 0.
    pub fn evaluate(&self, function: Function, arguments: Vec<IBig>, budget: &mut Budget) -> Option<IBig> {
        let (parameters, body) = self.meaning(function);
        let state: State = parameters.into_iter().zip(arguments).collect();
        // Without an oracle, which would only ask the prover what it is already asking itself.
        match Evaluator::new(self.evaluator.definitions).value(&body, &state, budget).ok()? {
            Value::Integer(value) => Some(value),
            Value::Truth(value) => Some(value.into()),
        }
    }

    fn bind(&mut self, outer: Option<usize>, name: Name, value: Linear) -> Option<usize> {
        self.bindings.push(Binding { name, value, outer });
        Some(self.bindings.len() - 1)
    }

    fn lookup(&self, name: &Name, place: Place, budget: &mut Budget) -> Result<Linear, Spent> {
        let mut scopes = std::iter::successors(place.scope, |&at| self.bindings[at].outer).enumerate();
        let (passed, at) = scopes.find(|(_, at)| self.bindings[*at].name == *name).ok_or(Spent::Work)?;
        budget.spend(passed as u64 / 8)?;
        Ok(self.bindings[at].value.clone())
    }

    fn visit(&mut self, expr: Expr, place: Place, budget: &mut Budget) -> Result<(), Spent> {
        match expr.form() {
            Form::Number(value) => self.values.push(Lowered::Term(Linear::number(value.clone()))),
            Form::Truth(value) => self.values.push(Lowered::Formula(Prop::TRUE.is(*value))),
            Form::Variable(name) => self.values.push(Lowered::Term(self.lookup(name, place, budget)?)),
            Form::Quantified(quantifier, name, body) => {
                // Where a witness is sought anyway, it is just one more variable to solve for.
                let wanted = Some(*quantifier == Quantifier::Exists);
                let level = place.level + usize::from(place.wanted != wanted);
                if level > place.level {
                    self.tasks.push(Task::Eliminate(expr.clone(), place));
                }
                let variable = Linear::unknown(self.store.variable(level));
                let scope = self.bind(place.scope, name.clone(), variable);
                self.tasks.push(Task::Visit(body.clone(), Place { scope, level, wanted }));
            }
            form => {
                self.tasks.push(Task::Combine(expr.clone(), place));
                let first = self.tasks.len();
                for (position, operand) in form.children().enumerate() {
                    let wanted = match (form, position) {
                        (Form::Not(_), _) | (Form::Connect(Connective::Implies, ..), 0) => {
                            place.wanted.map(|truth| !truth)
                        }
                        (Form::Connect(Connective::Iff, ..), _) | (Form::If(..), 0) => None,
                        (Form::Connect(..) | Form::If(..), _) => place.wanted,
                        _ => None,
                    };
                    self.tasks.push(Task::Visit(operand.clone(), Place { wanted, ..place }));
                }
                self.tasks[first..].reverse();
            }
        }
        Ok(())
    }

    fn combine(&mut self, expr: &Expr, place: Place, budget: &mut Budget) -> Result<(), Spent> {
        use Lowered::{Formula, Term};
        let operands = self.values.split_off(self.values.len() - expr.form().children().count());
        budget.spend(
            operands.iter().map(|operand| if let Term(form) = operand { form.weight() } else { 2 }).sum(),
        )?;
        let store = &mut self.store;
        let value = match (expr.form(), &operands[..]) {
            (Form::Call(callee, _), _) => {
                return self.call(callee, operands.into_iter().map(Lowered::term).collect(), place, budget);
            }
            (Form::Negate(_), [Term(a)]) => Term(a.negated()),
            (Form::Arithmetic(operator, ..), [Term(a), Term(b)]) => Term(match operator {
                Arithmetic::Add => a.plus(b),
                Arithmetic::Subtract => a.minus(b),
                Arithmetic::Multiply => store.product(a, b, budget)?,
                Arithmetic::Divide => store.quotient(a, b, budget)?,
                Arithmetic::Remainder => store.remainder(a, b, budget)?,
                Arithmetic::Power => store.power(a, b, budget)?,
            }),
            (Form::Compare(comparison, ..), [Term(a), Term(b)]) => Formula(match comparison {
                Comparison::Equal => store.equal(a, b),
                Comparison::Unequal => !store.equal(a, b),
                Comparison::Less => store.positive(&b.minus(a)),
                Comparison::Greater => store.positive(&a.minus(b)),
                Comparison::AtMost => store.nonnegative(b.minus(a)),
                Comparison::AtLeast => store.nonnegative(a.minus(b)),
                Comparison::Divides => store.divides(a, b, budget)?,
            }),
            (Form::Not(_), &[Formula(p)]) => Formula(!p),
            (Form::Connect(connective, ..), &[Formula(p), Formula(q)]) => Formula(match connective {
                Connective::And => store.all([p, q]),
                Connective::Or => store.any([p, q]),
                Connective::Implies => store.implies([p], q),
                Connective::Iff => store.branch(p, q, !q),
            }),
            (Form::If(..), [Formula(test), Term(a), Term(b)]) => Term(store.conditional(*test, a, b)),
            (Form::If(..), &[Formula(test), Formula(p), Formula(q)]) => Formula(store.branch(test, p, q)),
            // Reading a formula checks its sorts, so nothing else occurs.
            _ => return Err(Spent::Work),
        };
        self.values.push(value);
        Ok(())
    }

    fn call(
        &mut self,
        callee: &Callee,
        arguments: Vec<Linear>,
        place: Place,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let call = (callee.index, arguments.clone(), place.level, place.wanted);
        if let Some(known) = self.calls.get(&call) {
            self.values.push(known.clone());
            return Ok(());
        }
        self.tasks.push(Task::Remember(call));
        let definition = self.evaluator.definitions.get(callee).ok_or(Spent::Work)?;
        budget.spend(definition.body.size() as u64)?;
        if definition.is_recursive() {
            self.apply(Function::Defined(callee.index), arguments, callee.sort, budget);
        } else {
            let values = definition.parameters.iter().cloned().zip(arguments);
            let scope = values.fold(None, |scope, (name, value)| self.bind(scope, name, value));
            self.tasks.push(Task::Visit(definition.body.clone(), Place { scope, ..place }));
        }
        Ok(())
    }

    /// Evaluates a closed call, and makes any other an unknown.
    fn apply(&mut self, function: Function, arguments: Vec<Linear>, sort: Sort, budget: &mut Budget) {
        let numbers = arguments.iter().map(|argument| argument.as_number().cloned()).collect::<Option<_>>();
        let value = budget.within(budget.left() / 2, |budget| self.evaluate(function, numbers?, budget));
        let value =
            value.map_or_else(|| Linear::unknown(self.store.apply(function, arguments)), Linear::number);
        self.values.push(match sort {
            Sort::Term => Lowered::Term(value),
            Sort::Formula => Lowered::Formula(self.store.positive(&value)),
        });
    }

    /// `∀x. F` is `¬∃x. ¬F`.
    fn eliminate(&mut self, expr: &Expr, place: Place, budget: &mut Budget) -> Result<(), Spent> {
        let exists = matches!(expr.form(), Form::Quantified(Quantifier::Exists, ..));
        let body = self.pop().formula().is(exists);
        budget.spend(expr.size() as u64)?;
        if cooper::applies(&self.store, body, place.level + 1) {
            let eliminated = cooper::eliminate(&mut self.store, body, place.level + 1, budget)?;
            self.values.push(Lowered::Formula(eliminated.is(exists)));
            return Ok(());
        }
        let index = self.quantified.iter().position(|known| known == expr).unwrap_or_else(|| {
            self.quantified.push(expr.clone());
            self.quantified.len() - 1
        });
        let arguments = expr
            .free_variables()
            .iter()
            .map(|name| self.lookup(name, place, budget))
            .collect::<Result<_, _>>()?;
        self.apply(Function::Quantified(index), arguments, Sort::Formula, budget);
        Ok(())
    }

    fn pop(&mut self) -> Lowered {
        self.values.pop().unwrap_or(Lowered::Formula(Prop::TRUE))
    }
}

/// Sorts were checked when the formula was read, so each of these gets what it expects.
impl Lowered {
    fn term(self) -> Linear {
        if let Lowered::Term(form) = self { form } else { Linear::default() }
    }

    pub fn formula(self) -> Prop {
        if let Lowered::Formula(prop) = self { prop } else { Prop::TRUE }
    }
}
