//! The derivation of one small step: the premises of its axiom, the axiom, and the rules for `;` and `∥`.

use super::axiom::tested;
use super::small_step::congruence;
use super::{Command, Configuration, Kind, Piece, Runner, Site, Tree, multi_step};
use crate::engine::{Spent, Step};
use crate::limits;
use crate::shape::{Inference, Marked};

const STEPS_TO: (&str, &str) = (" ⇝ ", " ~> ");

impl Runner {
    pub(super) fn derive_step(
        &self,
        tree: &mut Tree,
        from: &Configuration,
        step: &Step<Site>,
        to: &Configuration,
    ) -> Result<usize, Spent> {
        let Site { spot, axiom, .. } = &step.site;
        let mut latest = None;
        for (rule, command, residue) in
            from.command.iter().flat_map(|whole| congruence(whole, spot.thread, axiom))
        {
            let (before, after) = (from.with(Some(command.clone())), to.with(residue));
            let conclude = |tree: &mut Tree, premises, side| {
                let inference = tree.transition(rule, [&before, &after], STEPS_TO, premises);
                tree.add(self.placed(inference, command, side))
            };
            latest = Some(match (latest, command.kind(), spot.guard) {
                (Some(premise), ..) => conclude(tree, vec![premise], None)?,
                (_, Kind::Alternative(set) | Kind::Repetition(set), guard) => {
                    let premise = match guard {
                        Some(index) => self.derive_choice(tree, from, set, index)?,
                        None => self.derive_done(tree, from, set)?,
                    };
                    conclude(tree, vec![premise], None)?
                }
                (_, _, Some(index)) => self.derive_choice(tree, from, command, index)?,
                (_, Kind::Await(_, body), _) => {
                    let inside = self.starting_at(from.with(Some(body.clone())));
                    let premise =
                        multi_step(&inside, tree, u64::MAX, false, &mut self.source.budget(limits::WORK))?;
                    conclude(tree, vec![premise], axiom.side(&self.source))?
                }
                _ => conclude(tree, Vec::new(), axiom.side(&self.source))?,
            });
        }
        Ok(latest.unwrap_or_default())
    }

    pub(super) fn step_tree(
        &self,
        from: &Configuration,
        step: &Step<Site>,
        to: &Configuration,
    ) -> Option<Tree<'_>> {
        Tree::build(&self.abbreviations, "small-step", &mut |tree| self.derive_step(tree, from, step, to))
            .ok()
    }

    /// An inference with its side condition, and the place of the command that it is about.
    fn placed(&self, inference: Inference, command: &Command, side: Option<Marked>) -> Inference {
        Inference { side, span: command.place().head.map(|span| self.source.locate(span)), ..inference }
    }

    /// `G, σ ⇝ S, σ`, by the guard of this index.
    fn derive_choice(
        &self,
        tree: &mut Tree,
        from: &Configuration,
        mut set: &Command,
        mut index: usize,
    ) -> Result<usize, Spent> {
        let mut boxes = Vec::new();
        while let Kind::Box(left, right) = set.kind() {
            let passed = index.checked_sub(left.choices().count());
            boxes.push((if passed.is_some() { "box-right" } else { "box-left" }, set));
            (set, index) = passed.map_or((left, index), |index| (right, index));
        }
        let (guard, body) = set.choices().next().ok_or(Spent::Work)?;
        let (after, mut premise) = (from.with(Some(body.clone())), None);
        for (rule, set) in boxes.into_iter().chain([("guard-true", set)]).rev() {
            let before = from.with(Some(set.clone()));
            let inference = tree.transition(rule, [&before, &after], STEPS_TO, premise.into_iter().collect());
            let side = premise.is_none().then(|| tested(&self.source, guard, true));
            premise = Some(tree.add(self.placed(inference, set, side))?);
        }
        Ok(premise.unwrap_or_default())
    }

    /// `G, σ done`.
    fn derive_done(&self, tree: &mut Tree, from: &Configuration, set: &Command) -> Result<usize, Spent> {
        let mut derived = Vec::new();
        // Backwards, each `□` comes just after its right operand and then its left.
        for part in set.subsets().collect::<Vec<_>>().into_iter().rev() {
            let (rule, premises, side) = match part.kind() {
                Kind::Guarded(guard, _) => {
                    ("guard-false", Vec::new(), Some(tested(&self.source, guard, false)))
                }
                _ => ("box-done", [derived.pop(), derived.pop()].into_iter().flatten().collect(), None),
            };
            let judgement = [
                Piece::Command(part),
                Piece::Symbol(", ", ", "),
                Piece::State(&from.state),
                Piece::Word(" done"),
            ];
            derived.push(tree.add(self.placed(tree.inference(rule, &judgement, premises), part, side))?);
        }
        Ok(derived.pop().unwrap_or_default())
    }
}
