//! `t ⇝* t′`: several small steps as one derivation (Stump, Figures 4.3, 4.5 and 8.8). The shape of the
//! tree is the same in every language; only the printing of its judgements differs.

use super::{Budget, Spent, Step, System};

/// A derivation under construction. Each method adds inferences, and gives the index of the last.
pub trait MultiStep<S: System> {
    /// The derivation of one step.
    fn one(&mut self, from: &S::Term, step: &Step<S::Site>, to: &S::Term) -> Result<usize, Spent>;

    /// The inference that `steps` lead from one of the `ends` to the other.
    fn many(
        &mut self,
        rule: &'static str,
        ends: [&S::Term; 2],
        steps: &[Step<S::Site>],
        premises: Vec<usize>,
    ) -> Result<usize, Spent>;
}

/// Derives the first `count` steps of the strategy's run.
pub fn multi_step<S: System>(
    system: &S,
    tree: &mut impl MultiStep<S>,
    count: u64,
    work: &mut Budget,
) -> Result<usize, Spent> {
    let (mut last, mut singles, mut steps) = (system.start(), Vec::new(), Vec::new());
    while (steps.len() as u64) < count
        && let Some(step) = system.choose(&last, steps.len(), work)?
    {
        let next = system.follow(&last, &step, work)?;
        let premise = tree.one(&last, &step, &next)?;
        let single = tree.many("multi-one", [&last, &next], std::slice::from_ref(&step), vec![premise])?;
        singles.push((std::mem::replace(&mut last, next), single));
        steps.push(step);
    }
    let Some((_, mut rest)) = singles.pop() else {
        return tree.many("multi-refl", [&last, &last], &[], Vec::new());
    };
    for (taken, (from, first)) in singles.iter().enumerate().rev() {
        rest = tree.many("multi-trans", [from, &last], &steps[taken..], vec![*first, rest])?;
    }
    Ok(rest)
}
