//! `c, σ ⇝* c′, σ′` and `c, σ ⇝ᵏ c′, σ′`: the judgements of a multi-step derivation, for configurations.

use super::tree::{RAISED, in_digits};
use super::{Configuration, Runner, Site, Tree};
use crate::engine::{self, Budget, MultiStep, Spent, Step};
use crate::limits;

/// Derives the first `count` steps of the strategy's run. If `counted`, the arrows say how many steps they are.
pub fn multi_step(
    runner: &Runner,
    tree: &mut Tree,
    count: u64,
    counted: bool,
    work: &mut Budget,
) -> Result<usize, Spent> {
    engine::multi_step(runner, &mut Judgements { runner, tree, counted, kept: 0 }, count, work)
}

struct Judgements<'a, 't> {
    runner: &'a Runner,
    tree: &'a mut Tree<'t>,
    counted: bool,
    /// The values in the states so far.
    kept: usize,
}

impl MultiStep<Runner> for Judgements<'_, '_> {
    fn one(&mut self, from: &Configuration, step: &Step<Site>, to: &Configuration) -> Result<usize, Spent> {
        self.kept += from.state.weight();
        if self.kept > limits::KEPT_VALUES {
            return Err(Spent::Size("the derivation"));
        }
        self.runner.derive_step(self.tree, from, step, to)
    }

    fn many(
        &mut self,
        rule: &'static str,
        ends: [&Configuration; 2],
        steps: &[Step<Site>],
        premises: Vec<usize>,
    ) -> Result<usize, Spent> {
        let count = steps.len() as u64;
        let (unicode, ascii) = match self.counted {
            true => (format!(" ⇝{} ", in_digits(count, RAISED)), format!(" ~>^{count} ")),
            false => (" ⇝* ".into(), " ~>* ".into()),
        };
        self.tree.add(self.tree.transition(rule, ends, (&unicode, &ascii), premises))
    }
}
