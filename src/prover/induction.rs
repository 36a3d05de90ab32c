//! The one induction that the prover does: a lower bound on every result of a terminating function.

use super::is_plainly_valid;
use super::refine::Refiner;
use super::store::Function;
use crate::engine::{Budget, Spent};
use crate::formula::{Comparison, Definition, Evaluator, Expr, Form, Sort};

/// The body is copied by recursion, so it must be shallow.
const DEEPEST: usize = 100;

impl Refiner<'_> {
    /// A factorial is at least 1, and a Fibonacci number at least 0.
    pub fn lower_bounds(&mut self, budget: &mut Budget) -> Result<(), Spent> {
        let evaluator = self.lowering.evaluator;
        for call in self.calls() {
            if let Function::Defined(index) = call.function
                && self.value(&call.result) <= 0.into()
                && self.terminates(index, budget)
            {
                let definition = &evaluator.definitions.all()[index];
                let find =
                    || [1, 0].into_iter().find(|&least| is_at_least(definition, least, evaluator, budget));
                if let Some(least) = *self.least_results.entry(index).or_insert_with(find) {
                    self.inequalities(&[], call.result.offset(-least));
                }
            }
        }
        Ok(())
    }
}

/// Whether the body is at least `least`, supposing that its recursive calls are.
fn is_at_least(definition: &Definition, least: i32, evaluator: Evaluator, budget: &mut Budget) -> bool {
    let least = Expr::integer(least);
    let claim = || {
        suppose(&definition.body, definition, &least).map(|body| body.compare(Comparison::AtLeast, &least))
    };
    definition.callee.sort == Sort::Term
        && definition.body.depth() <= DEEPEST
        && claim().is_ok_and(|claim| is_plainly_valid(&claim, evaluator, budget))
}

/// Replaces each recursive call by the greater of itself and `least`, which by induction changes nothing.
fn suppose(expr: &Expr, definition: &Definition, least: &Expr) -> Result<Expr, Spent> {
    let expr = expr.map(|part| suppose(part, definition, least))?;
    if !matches!(expr.form(), Form::Call(callee, _) if *callee == definition.callee) {
        return Ok(expr);
    }
    Expr::new(Form::If(expr.compare(Comparison::AtLeast, least), expr, least.clone())).checked()
}
