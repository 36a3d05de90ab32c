//! `c, σ ⇝* c′, σ′` and `c, σ ⇝ᵏ c′, σ′`: the judgements of a multi-step derivation, for configurations.

use super::tree::{RAISED, in_digits};
use super::{Commands, Configuration, Tree};
use crate::engine::{self, Budget, MultiStep, Spent, Step, System};
use crate::limits;

/// The arrow of one step.
pub const STEPS_TO: (&str, &str) = (" ⇝ ", " ~> ");

/// A system of configurations in which each step has a derivation.
pub trait SmallSteps: Commands + System<Term = Configuration<<Self as Commands>::Command>> + Sized {
    fn derive_step(
        &self,
        tree: &mut Tree<Self>,
        from: &Self::Term,
        step: &Step<Self::Site>,
        to: &Self::Term,
    ) -> Result<usize, Spent>;
}

/// Derives the first `count` steps of the strategy's run. If `counted`, the arrows say how many steps they are.
pub fn multi_step<S: SmallSteps>(
    system: &S,
    tree: &mut Tree<S>,
    count: u64,
    counted: bool,
    work: &mut Budget,
) -> Result<usize, Spent> {
    engine::multi_step(system, &mut Judgements { system, tree, counted, kept: 0 }, count, work)
}

struct Judgements<'a, 't, S> {
    system: &'a S,
    tree: &'a mut Tree<'t, S>,
    counted: bool,
    /// The values in the states so far.
    kept: usize,
}

impl<S: SmallSteps> MultiStep<S> for Judgements<'_, '_, S> {
    fn one(&mut self, from: &S::Term, step: &Step<S::Site>, to: &S::Term) -> Result<usize, Spent> {
        self.kept += from.state.weight();
        if self.kept > limits::KEPT_VALUES {
            return Err(Spent::Size("the derivation"));
        }
        self.system.derive_step(self.tree, from, step, to)
    }

    fn many(
        &mut self,
        rule: &'static str,
        ends: [&S::Term; 2],
        steps: &[Step<S::Site>],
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
