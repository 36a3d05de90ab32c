//! Finds the part of a formula that is false in a state, and puts formulas and states into sentences.

use crate::engine::Budget;
use crate::formula::{Connective, Evaluator, Expr, Form, Sort, State, Undefined, print_integer};
use crate::language::View;
use crate::shape::{Action, Marked};
use crate::source::{Source, Span};

/// Bytes of mathematics in a sentence, and of a state beside it.
const QUOTED: usize = 160;
const STATE_TEXT: usize = 600;

pub struct Fault {
    /// The false conjunct. Substitution keeps spans, so its span is that of the conjunct as it was written.
    pub conjunct: Expr,
    /// The same with its terms evaluated: `0 = 2`.
    pub says: Expr,
}

impl Fault {
    /// The first false conjunct of a formula that is false in the state.
    pub fn find(mut formula: &Expr, state: &State, evaluator: Evaluator, work: &mut Budget) -> Fault {
        loop {
            formula = match formula.form() {
                Form::Connect(Connective::And, left, right) => match evaluator.truth(left, state, work) {
                    Ok(true) => right,
                    Ok(false) => left,
                    Err(_) => break,
                },
                // An implication that the user did not write stands for the branch that is taken.
                Form::Connect(Connective::Implies, _, branch) if formula.span() == Span::default() => branch,
                _ => break,
            };
        }
        let says = evaluated(formula, state, evaluator, work).unwrap_or_else(|_| formula.clone());
        Fault { conjunct: formula.clone(), says }
    }
}

fn evaluated(expr: &Expr, state: &State, evaluator: Evaluator, work: &mut Budget) -> Result<Expr, Undefined> {
    match expr.form() {
        _ if expr.sort() == Sort::Term => evaluator.integer(expr, state, work).map(Expr::integer),
        Form::Quantified(..) => Ok(expr.in_state(state, work)?),
        _ => expr.map(|part| evaluated(part, state, evaluator, work)),
    }
}

/// An expression, for a sentence.
pub fn quoted(source: &Source, expr: &Expr) -> String {
    format!("`{}`", source.print_within(QUOTED, |out| expr.print(out)).text)
}

/// A state, for a sentence: `x = 1, y = 2`.
pub fn quoted_state(source: &Source, state: &State) -> String {
    if state.is_empty() {
        return "any state".into();
    }
    let equations = source.print_within(QUOTED, |out| {
        for (index, (name, value)) in state.iter().enumerate() {
            out.push(&format!("{}{name} = ", if index == 0 { "" } else { ", " }));
            print_integer(out, value);
        }
    });
    format!("`{}`", equations.text)
}

/// A state under its label, for an explanation.
pub fn shown(source: &Source, label: &str, state: &State) -> (String, Marked) {
    (label.to_owned(), source.print_within(STATE_TEXT, |out| state.print(out)))
}

pub fn run_from(state: &State) -> Action {
    Action::new("Run from this state", View::Steps).option("state", state.to_string())
}
