//! A derivation cut to a size that can be printed. Whole levels are kept from the root, and dots stand for
//! the premises above them.

use super::styled::{Ink, Styled};
use crate::shape::Derivation;

const MOST_INFERENCES: usize = 400;
const MOST_LEVELS: usize = 60;
/// Ems of text in all its leaves. TeX can measure nothing wider than about 1,600.
const WIDEST: f32 = 900.0;

/// The root is first, and every line comes before those above it.
pub struct Proof(pub Vec<Line>);

pub struct Line {
    pub text: Styled,
    /// Its rule, unless it is a side condition or stands for what is left out.
    pub rule: Option<Styled>,
    pub above: Vec<usize>,
}

impl Proof {
    pub fn new(derivation: &Derivation) -> Proof {
        let leaf = |text: Styled| Line { text: text.inked(Ink::Soft), rule: None, above: Vec::new() };
        let line = |index: usize| {
            let inference = &derivation.inferences[index];
            let (suffix, ink) = if inference.failed { (" fails", Ink::Bad) } else { ("", Ink::Soft) };
            let rule = Styled::words(&format!("{}{suffix}", inference.rule)).inked(ink);
            Line { text: (&inference.conclusion).into(), rule: Some(rule), above: Vec::new() }
        };
        let Some(root) = derivation.inferences.len().checked_sub(1) else { return Proof(Vec::new()) };
        let (mut lines, mut level, mut finished_width) = (vec![line(root)], vec![(0, root)], 0.0);
        for depth in 1.. {
            let premises = level.iter().flat_map(|&(_, index)| &derivation.inferences[index].premises);
            let width: f32 =
                premises.clone().take(MOST_INFERENCES).map(|&index| line(index).text.width()).sum();
            let fits = depth < MOST_LEVELS
                && lines.len() + premises.count() <= MOST_INFERENCES
                && finished_width + width <= WIDEST;
            for (below, index) in std::mem::take(&mut level) {
                let inference = &derivation.inferences[index];
                let first = lines.len();
                lines.extend(inference.side.iter().map(|side| leaf(side.into())));
                if inference.premises.is_empty() {
                    finished_width += lines[below].text.width();
                } else if fits {
                    level.extend((lines.len()..).zip(inference.premises.iter().copied()));
                    lines.extend(inference.premises.iter().map(|&premise| line(premise)));
                } else {
                    lines.push(leaf(Styled::formula("⋮")));
                }
                lines[below].above = (first..lines.len()).collect();
            }
            if level.is_empty() {
                break;
            }
        }
        Proof(lines)
    }
}
