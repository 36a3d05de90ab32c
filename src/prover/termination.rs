//! Whether a recursive definition terminates: some measure of its parameters must be at least 0, and fall,
//! under the tests that lead to each recursive call.

use std::collections::BTreeSet;

use super::is_plainly_valid;
use crate::engine::{Budget, Spent};
use crate::formula::{
    Arithmetic, Comparison, Connective, Definition, Definitions, Evaluator, Expr, Form, Name, Quantifier,
};

pub fn terminates(definition: &Definition, evaluator: Evaluator, budget: &mut Budget) -> bool {
    for measure in measures(&definition.parameters) {
        let Ok(obligation) = obligation(definition, &measure, budget) else { break };
        if is_plainly_valid(&obligation, evaluator, budget) {
            return true;
        }
    }
    false
}

/// A definition that these expressions depend on, and that is not known to terminate.
fn doubtful<'a>(exprs: &[&Expr], evaluator: Evaluator<'a>, budget: &mut Budget) -> Option<&'a Definition> {
    let mut used: BTreeSet<usize> = exprs.iter().copied().flat_map(callees).collect();
    // A definition uses only earlier ones, so from the last backwards each is met once.
    while let Some(index) = used.pop_last() {
        let definition = evaluator.definitions.all().get(index)?;
        if definition.is_recursive() && !terminates(definition, evaluator, budget) {
            return Some(definition);
        }
        used.extend(callees(&definition.body).filter(|&earlier| earlier < index));
    }
    None
}

/// Names a definition that the formula depends on and that is never unfolded, and says how to mend it.
pub fn doubt(formula: &Expr, evaluator: Evaluator, budget: &mut Budget) -> Option<String> {
    let definition = doubtful(&[formula], evaluator, budget).filter(|_| budget.left() > 0)?;
    Some(advice(definition, "so it did not unfold it"))
}

/// The same for the expressions that a run evaluates, where a proof has taken each call to end.
pub fn doubt_about_runs(exprs: &[&Expr], definitions: &Definitions, budget: &mut Budget) -> Option<String> {
    let definition = doubtful(exprs, super::evaluator(definitions), budget)?;
    Some(advice(definition, "so a run that calls it may never end"))
}

fn callees(expr: &Expr) -> impl Iterator<Item = usize> {
    expr.parts().filter_map(|part| match part.form() {
        Form::Call(callee, _) => Some(callee.index),
        _ => None,
    })
}

fn advice(definition: &Definition, consequence: &str) -> String {
    let is_equality = |test: &Expr| matches!(test.form(), Form::Compare(Comparison::Equal, ..));
    let remedy = if definition.body.parts().any(is_equality) {
        "A base case must catch the negative numbers too: write `n <= 0` for `n = 0`."
    } else {
        "It needs a base case such as `n <= 0`, and every recursive call must come nearer to that."
    };
    let name = &definition.callee.name;
    format!("The prover could not show that `{name}` always terminates, {consequence}. {remedy}")
}

/// Each parameter, their sum, each difference of two, and the size of each parameter.
fn measures(parameters: &[Name]) -> impl Iterator<Item = Expr> {
    let each = move || parameters.iter().map(Expr::variable);
    let sum = each().reduce(|sum, next| sum.arithmetic(Arithmetic::Add, &next));
    let differences = each().flat_map(move |a| {
        each().filter_map(move |b| (a != b).then(|| a.arithmetic(Arithmetic::Subtract, &b)))
    });
    let sizes = each().map(|x| {
        let negative = x.compare(Comparison::Less, &Expr::integer(0));
        Expr::new(Form::If(negative, Expr::new(Form::Negate(x.clone())), x))
    });
    each().chain(sum.filter(|_| parameters.len() > 1)).chain(differences).chain(sizes)
}

/// That the measure is at least 0, and falls, at every recursive call.
fn obligation(definition: &Definition, measure: &Expr, budget: &mut Budget) -> Result<Expr, Spent> {
    budget.spend((definition.body.size() + measure.size()) as u64)?;
    // No program can write this name, so no quantifier in the body hides it.
    let before = Expr::variable(&"the measure".into());
    let bounded = before.compare(Comparison::AtLeast, &Expr::integer(0));
    let mut falls = |arguments: &[Expr]| {
        let pairs: Vec<_> = definition.parameters.iter().cloned().zip(arguments.iter().cloned()).collect();
        let after = measure.clone().checked()?.substitute_all(&pairs, budget)?;
        Ok(bounded.and(&after.compare(Comparison::Less, &before)))
    };
    // Backwards, each part comes after its own parts, whose obligations are then on top of the stack.
    let mut obligations: Vec<Option<Expr>> = Vec::new();
    for part in definition.body.parts().collect::<Vec<_>>().into_iter().rev() {
        let inner: Vec<_> = part.form().children().map(|_| obligations.pop().flatten()).collect();
        let mut own: Vec<_> =
            inner.iter().enumerate().filter_map(|(at, one)| Some(reached(part, at, one.as_ref()?))).collect();
        if let Form::Call(callee, arguments) = part.form()
            && *callee == definition.callee
        {
            own.push(falls(arguments)?);
        }
        obligations.push(own.into_iter().try_fold(None, |all: Option<Expr>, one| {
            all.map_or(one.clone(), |all| all.and(&one)).checked().map(Some)
        })?);
    }
    let calls = obligations.pop().flatten().unwrap_or_else(|| Expr::truth(true));
    before.compare(Comparison::Equal, measure).implies(&calls).checked()
}

/// The obligation of an operand, put under the condition on which it is evaluated at all.
fn reached(part: &Expr, operand: usize, obligation: &Expr) -> Expr {
    match (part.form(), operand) {
        (Form::If(test, ..) | Form::Connect(Connective::And | Connective::Implies, test, _), 1) => {
            test.implies(obligation)
        }
        (Form::If(test, ..), 2) | (Form::Connect(Connective::Or, test, _), 1) => {
            test.negated().implies(obligation)
        }
        (Form::Quantified(_, name, _), _) => {
            Expr::new(Form::Quantified(Quantifier::Forall, name.clone(), obligation.clone()))
        }
        _ => obligation.clone(),
    }
}
