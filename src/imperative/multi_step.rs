//! `c, σ ⇝* c′, σ′` and `c, σ ⇝ᵏ c′, σ′`: several small steps as one derivation (Stump, Figures 4.3 and 4.5).

use super::tree::{RAISED, in_digits};
use super::{Commands, Configuration, Tree};
use crate::engine::{Budget, Spent, Step, System};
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
    let conclude = |tree: &mut Tree<S>, rule, ends: [&S::Term; 2], steps: u64, premises| {
        let (unicode, ascii) =
            if counted { (in_digits(steps, RAISED), format!("^{steps}")) } else { ("*".into(), "*".into()) };
        tree.add(tree.transition(rule, ends, (&format!(" ⇝{unicode} "), &format!(" ~>{ascii} ")), premises))
    };
    let (mut last, mut singles, mut kept) = (system.start(), Vec::new(), 0);
    while (singles.len() as u64) < count
        && let Some(step) = system.choose(&last, singles.len(), work)?
    {
        kept += last.state.weight();
        if kept > limits::KEPT_VALUES {
            return Err(Spent::Size("the derivation"));
        }
        let next = system.follow(&last, &step, work)?;
        let premise = system.derive_step(tree, &last, &step, &next)?;
        let single = conclude(tree, "multi-one", [&last, &next], 1, vec![premise])?;
        singles.push((std::mem::replace(&mut last, next), single));
    }
    let Some((_, mut rest)) = singles.pop() else {
        return conclude(tree, "multi-refl", [&last, &last], 0, Vec::new());
    };
    for (steps, (from, first)) in (2..).zip(singles.iter().rev()) {
        rest = conclude(tree, "multi-trans", [from, &last], steps, vec![*first, rest])?;
    }
    Ok(rest)
}
