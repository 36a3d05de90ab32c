//! ⊢ F, in the fragment of natural deduction that has just two rules: one for `True`, and one for `∧`.

use super::meaning::brief;
use crate::answer::{Answer, Status};
use crate::engine::Spent;
use crate::formula::{Connective, Expr, Form};
use crate::shape::{Block, Derivation, Inference};
use crate::source::Source;

pub fn derive(source: &Source, formula: &Expr) -> Answer {
    let derivation = match tree(source, formula) {
        Ok(derivation) => derivation,
        Err(spent) => return Answer::new(Status::OutOfFuel).verdict(format!("The search stopped: {spent}.")),
    };
    let answer = match formula.conjuncts().into_iter().find(|part| **part != Expr::truth(true)) {
        None => (Answer::new(Status::Done).with("value", "true").with("term", "True"))
            .with("derivation", derivation.nested())
            .verdict("The formula follows from the two rules."),
        Some(part) => Answer::new(Status::Stuck)
            .with("term", source.print(|out| formula.print(out)).text)
            .verdict("There is no derivation: these rules prove only what is made of `True` and `∧`.")
            .show(Block::text("No rule for", brief(source, part))),
    };
    answer.show(Block::Derivation(derivation))
}

fn tree(source: &Source, formula: &Expr) -> Result<Derivation, Spent> {
    let mut derivation = Derivation::new("natural-deduction");
    let (mut pending, mut proved) = (vec![(formula, false)], Vec::new());
    while let Some((goal, has_premises)) = pending.pop() {
        let (rule, premises) = match goal.form() {
            Form::Connect(Connective::And, left, right) if !has_premises => {
                pending.extend([(goal, true), (right, false), (left, false)]);
                continue;
            }
            Form::Connect(Connective::And, ..) => ("and-intro", proved.split_off(proved.len() - 2)),
            Form::Truth(true) => ("true-intro", Vec::new()),
            _ => ("no rule", Vec::new()),
        };
        let inference = Inference::new(rule, source.print(|out| goal.print(out)), premises);
        let span = Some(source.locate(goal.span()));
        proved.push(derivation.add(Inference { failed: rule == "no rule", span, ..inference })?);
    }
    Ok(derivation)
}
