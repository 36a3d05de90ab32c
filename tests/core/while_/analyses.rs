//! Signs and intervals contain every concrete result.

use proptest::prelude::*;

use super::generate::command;
use super::model::{final_state, states};
use super::{ask, text};
use crate::support::seeded;

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_analyses_are_sound(program in command()) {
        let [signs, intervals] = ["signs", "intervals"].map(|analysis| ask("analyse", &program, &[("analysis", analysis), ("state", "x=pos, y=-2..0, z=±")]));
        let starts = states(2).filter(|start| start["x"] > 0 && start["y"] <= 0);
        for (name, value) in starts.filter_map(|start| final_state(&program, &start)).flatten() {
            prop_assert_ne!(text(&signs["signs"][&name]), if value > 0 { "nonpos" } else { "pos" });
            let bound = |side: &str, infinite| text(&intervals["intervals"][&name][side]).parse().unwrap_or(infinite);
            prop_assert!((bound("low", i128::MIN)..=bound("high", i128::MAX)).contains(&value));
        }
    }
}
