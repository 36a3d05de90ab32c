//! Runs that keep nothing of their past, and still stop at the first configuration that comes round again.
//! Brent's method finds the length of the cycle, and a second pass finds where it begins.

use crate::engine::{Budget, End, Spent};

/// A way of running in which each configuration has at most one successor.
pub trait Deterministic {
    type Now: Clone;

    /// Takes a step after `taken` others, or says why there is none.
    fn step(&self, now: &mut Self::Now, taken: u64, work: &mut Budget) -> Result<(), End>;

    /// Every cycle has a configuration of which this is true.
    fn is_landmark(&self, _now: &Self::Now) -> bool {
        true
    }

    /// `hint` is kept from one comparison to the next, so that it can say where they last differed.
    fn same(&self, one: &Self::Now, other: &Self::Now, hint: &mut usize) -> bool;
}

/// Where a run stopped, why, and after how many steps.
pub struct Stop<T> {
    pub now: T,
    pub end: End,
    pub count: u64,
}

/// Runs for at most `fuel` steps. If it is `watchful`, it stops at the first repeat.
pub fn run<D: Deterministic>(
    rules: &D,
    start: D::Now,
    fuel: u64,
    watchful: bool,
    work: &mut Budget,
) -> Stop<D::Now> {
    let (mut now, mut count, mut hint) = (start.clone(), 0, 0);
    let (mut remembered, mut remembered_at) = (start.clone(), 0);
    let end = loop {
        if watchful && rules.is_landmark(&now) && count > 0 {
            if rules.same(&now, &remembered, &mut hint) {
                return first_repeat(rules, start, count - remembered_at);
            }
            if count / 2 >= remembered_at {
                remembered.clone_from(&now);
                remembered_at = count;
            }
        }
        if count >= fuel {
            // Halting takes no step, so it shows even when the fuel is gone.
            break rules.step(&mut now.clone(), count, work).err().unwrap_or(End::Spent(Spent::Fuel));
        }
        if let Err(end) = rules.step(&mut now, count, work) {
            break end;
        }
        count += 1;
    };
    // The method notices a cycle late, so the fuel may run out first.
    if watchful
        && matches!(end, End::Spent(Spent::Fuel))
        && let Some(period) = last_seen(rules, start.clone(), &now, count)
    {
        return first_repeat(rules, start, period);
    }
    Stop { now, end, count }
}

/// Takes a step that has been taken before. Looking back costs a few times what the run did, so it needs
/// no limit of its own.
#[inline(never)]
fn retake<D: Deterministic>(rules: &D, now: &mut D::Now, taken: u64) -> bool {
    rules.step(now, taken, &mut Budget::new(u64::MAX, Default::default())).is_ok()
}

/// How many steps ago a run of `count` steps was last where it is now, if it ever was.
fn last_seen<D: Deterministic>(rules: &D, mut now: D::Now, last: &D::Now, count: u64) -> Option<u64> {
    let (mut latest, mut hint) = (None, 0);
    for taken in 0..count {
        if rules.same(&now, last, &mut hint) {
            latest = Some(count - taken);
        }
        retake(rules, &mut now, taken);
    }
    latest
}

fn first_repeat<D: Deterministic>(rules: &D, mut behind: D::Now, period: u64) -> Stop<D::Now> {
    let (mut ahead, mut count, mut hint) = (behind.clone(), 0, 0);
    while (count < period || !rules.same(&ahead, &behind, &mut hint)) && retake(rules, &mut ahead, count) {
        if count >= period {
            retake(rules, &mut behind, count - period);
        }
        count += 1;
    }
    Stop { now: ahead, end: End::Repeats(count.saturating_sub(period).try_into().ok()), count }
}
