//! Which step a run takes where there is a choice. The random choice is a function of the seed and the
//! step's number alone, so a run can be replayed from any point.

use crate::language::View;
use crate::source::{Choice, Choices, Kind, OptionSpec, Source, choices};

choices! {
    pub enum Scheduler {
        First = "first" "First step",
        Last = "last" "Last step",
        Random = "random" "Random step",
    }
}

#[derive(Clone, Copy)]
pub struct Schedule {
    scheduler: Scheduler,
    seed: u64,
}

impl Schedule {
    pub const STRATEGY: OptionSpec = Schedule::strategy(Scheduler::CHOICES);
    pub const SEED: OptionSpec =
        OptionSpec::new("seed", "Seed", "a number that fixes the choices of a random run", Kind::Count);

    /// The option `strategy`, for a language with more choices. Each of its own schedules as `first`.
    pub const fn strategy(choices: &'static [Choice]) -> OptionSpec {
        OptionSpec::new("strategy", "Strategy", "which step a run takes", Kind::Choice(choices)).shown_in(&[
            View::Result,
            View::Steps,
            View::Graph,
            View::Derivation,
        ])
    }

    pub fn new(source: &Source) -> Self {
        Schedule { scheduler: source.choice("strategy"), seed: source.count("seed").unwrap_or(0) }
    }

    /// The one of `steps` to take, after `taken` others.
    pub fn pick<T>(self, mut steps: Vec<T>, taken: usize) -> Option<T> {
        let last = steps.len().checked_sub(1)?;
        let index = match self.scheduler {
            Scheduler::First => 0,
            Scheduler::Last => last,
            Scheduler::Random => (mix(mix(self.seed) ^ taken as u64) % steps.len() as u64) as usize,
        };
        Some(steps.swap_remove(index))
    }

    /// A random run that comes back to a term may yet leave it another way.
    pub fn repeats_diverge(self) -> bool {
        self.scheduler != Scheduler::Random
    }
}

/// One round of SplitMix64, after which every bit depends on every bit of the input.
fn mix(input: u64) -> u64 {
    let mut bits = input.wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
