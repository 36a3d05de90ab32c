//! ⟦e⟧σ = v: the meaning of a term or a formula in a state, and what to say when there is none.

use super::syntax::Program;
use crate::answer::{Answer, Status};
use crate::engine::{Budget, Spent};
use crate::formula::{Evaluator, Expr, Form, Printer, Quantifier, State, Style, Undefined, Value};
use crate::limits;
use crate::prover::{self, Outcome};
use crate::shape::{Block, Marked, Role, Writer};
use crate::source::{Result, Source};

/// The work allowed for each call that the fuel permits.
const WORK_PER_CALL: u64 = 100;

/// Bytes of an expression or a state that are worth showing beside a result.
pub const SHOWN: usize = 4_000;

pub fn evaluate(source: &Source) -> Result<Answer> {
    let program = Program::read(source)?;
    let mut meaning = Meaning::new(source, &program);
    Ok(match meaning.value(&program.expr) {
        Err(undefined) => meaning.failure(&undefined),
        Ok(value) => {
            let equation = source.print(|out| print_equation(out, &program.expr, &value));
            let answer = meaning.success(&value).show(Block::text("Meaning", equation));
            let decided = meaning.deciding_values(&program.expr, &value);
            answer
                .show_all((!program.state.is_empty()).then(|| show_state(source, "State", &program.state)))
                .show_all(decided.map(|state| show_state(source, "Decided at", &state)))
        }
    })
}

/// Evaluates the parts of one program, within one budget.
pub struct Meaning<'a> {
    source: &'a Source,
    program: &'a Program,
    evaluator: Evaluator<'a>,
    budget: Budget,
}

impl<'a> Meaning<'a> {
    pub fn new(source: &'a Source, program: &'a Program) -> Self {
        let calls = source.fuel(limits::CALLS);
        let evaluator = Evaluator { calls, ..prover::evaluator(program.definitions()) };
        let budget = source
            .budget(limits::WORK.saturating_add(calls.max(limits::CALLS).saturating_mul(WORK_PER_CALL)));
        Meaning { source, program, evaluator, budget }
    }

    pub fn value(&mut self, expr: &Expr) -> std::result::Result<Value, Undefined> {
        self.evaluator.value(expr, &self.program.state, &mut self.budget)
    }

    /// Whether an operand that is not needed has a value all the same, and one that is cheap to find.
    pub fn has_value(&mut self, expr: &Expr) -> bool {
        let share = self.budget.left() / 64;
        self.budget.within(share, |budget| self.evaluator.value(expr, &self.program.state, budget).is_ok())
    }

    /// The witness of a true `∃`, or the counterexample to a false `∀`.
    pub fn deciding_values(&mut self, expr: &Expr, value: &Value) -> Option<State> {
        let Form::Quantified(quantifier, name, _) = expr.form() else { return None };
        let (wanted, state) = (*quantifier == Quantifier::Exists, &self.program.state);
        if *value != Value::Truth(wanted) {
            return None;
        }
        let definitions = self.program.definitions();
        self.budget.within(prover::WORK, |budget| {
            match prover::find_in(expr, wanted, state, definitions, budget) {
                Outcome::Found(found) => Some(found),
                _ => Some(State::from_iter([(
                    name.clone(),
                    self.evaluator.witnessed(expr, state, budget).ok()?.1?,
                )])),
            }
        })
    }

    pub fn success(&self, value: &Value) -> Answer {
        let term = self.source.print(|out| value.literal().print(out));
        let place = if self.program.expr.free_variables().is_empty() { "" } else { " in this state" };
        let verdict = match value {
            Value::Truth(truth) => format!("The formula is {truth}{place}."),
            Value::Integer(_) if term.text.len() <= 40 => format!("The value{place} is `{}`.", term.text),
            Value::Integer(_) => {
                format!("The value has {} digits.", term.text.matches(char::is_numeric).count())
            }
        };
        let answer = Answer::new(Status::Done).with("value", value.to_string()).with("term", term.text);
        answer.with("state", &self.program.state).verdict(verdict)
    }

    pub fn failure(&self, undefined: &Undefined) -> Answer {
        let (source, expr) = (self.source, &self.program.expr);
        let answer = |status| {
            Answer::new(status)
                .with("term", source.print(|out| expr.print(out)).text)
                .with("value", None::<()>)
                .with("state", &self.program.state)
        };
        match undefined {
            Undefined::Unbound(name) => {
                let is_missing = |part: &Expr| matches!(part.form(), Form::Variable(other) if other == name);
                let mark = |part: &Expr| is_missing(part).then_some(Role::Fault);
                let printer = Printer { mark: &mark, ..Printer::new(Style::Mathematics) };
                answer(Status::Stuck)
                    .with("variable", &**name)
                    .verdict(format!(
                        "The meaning is undefined, because the state has no value for `{name}`."
                    ))
                    .show(Block::text(
                        "Expression",
                        source.print_within(SHOWN, |out| printer.print(out, expr)),
                    ))
                    .show(show_state(source, "State", &self.program.state))
                    .show(Block::note(format!("Give it one with a line such as `#state {name}=1`.")))
            }
            Undefined::Spent(Spent::Fuel) => answer(Status::OutOfFuel)
                .verdict(format!("There was no value after {} calls.", self.evaluator.calls))
                .show(Block::note(
                    "Check that each recursion reaches its base case, or allow more calls with `#fuel`.",
                )),
            Undefined::Spent(spent) => {
                answer(Status::OutOfFuel).verdict(format!("Evaluation stopped: {spent}."))
            }
            Undefined::Undecided(formula) => answer(Status::OutOfFuel)
                .verdict("A quantifier ranges over all the integers, and the prover could not decide it.")
                .show(Block::text("Undecided", brief(source, formula)))
                .show(Block::note("A bounded one is tried value by value: `forall x. 0 <= x < n => …`.")),
        }
    }
}

pub fn brief(source: &Source, expr: &Expr) -> Marked {
    source.print_within(SHOWN, |out| expr.print(out))
}

pub fn show_state(source: &Source, label: &str, state: &State) -> Block {
    Block::text(label, source.print_within(SHOWN, |out| state.print(out)))
}

/// `⟦e⟧σ`.
pub fn print_meaning(out: &mut Writer, expr: &Expr) {
    out.symbol("⟦", "[[");
    expr.print(out);
    out.symbol("⟧σ", "]]s");
}

pub fn print_equation(out: &mut Writer, expr: &Expr, value: &Value) {
    print_meaning(out, expr);
    out.push(" = ");
    value.literal().print(out);
}
