//! Budgets count work, never time, so the command and the browser give the same answer.

use std::fmt;
use std::rc::Rc;

/// Why work stopped short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spent {
    /// The steps that the option `fuel` allows.
    Fuel,
    /// A [`Budget`].
    Work,
    /// This grew too large: "the term", "an integer".
    Size(&'static str),
}

impl fmt::Display for Spent {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Spent::Fuel => write!(out, "the fuel ran out"),
            Spent::Work => write!(out, "the work allowed ran out"),
            Spent::Size(what) => write!(out, "{what} grew too large"),
        }
    }
}

/// Hears, now and then, how many more units of work have been done.
#[derive(Clone, Default)]
pub struct Progress(Option<Rc<dyn Fn(u64)>>);

impl Progress {
    pub fn new(listener: impl Fn(u64) + 'static) -> Self {
        Progress(Some(Rc::new(listener)))
    }
}

pub struct Budget {
    units: u64,
    spent: u64,
    reported: u64,
    /// When `spend` must next leave its fast path, to report or to refuse.
    next_look: u64,
    progress: Progress,
}

const REPORT_EVERY: u64 = 1 << 16;

impl Budget {
    pub fn new(units: u64, progress: Progress) -> Self {
        Budget { units, spent: 0, reported: 0, next_look: units.min(REPORT_EVERY), progress }
    }

    #[inline]
    pub fn spend(&mut self, units: u64) -> Result<(), Spent> {
        self.spent = self.spent.saturating_add(units);
        if self.spent <= self.next_look { Ok(()) } else { self.look() }
    }

    pub fn left(&self) -> u64 {
        self.units.saturating_sub(self.spent)
    }

    /// Does a job that may spend at most `units` of this budget, so that its failure leaves the rest.
    pub fn within<T>(&mut self, units: u64, job: impl FnOnce(&mut Budget) -> T) -> T {
        let whole = self.units;
        self.units = whole.min(self.spent.saturating_add(units));
        self.next_look = self.next_look.min(self.units);
        let result = job(self);
        if self.units < whole {
            self.spent = self.spent.min(self.units);
        }
        self.units = whole;
        result
    }

    #[cold]
    fn look(&mut self) -> Result<(), Spent> {
        if self.spent > self.units {
            return Err(Spent::Work);
        }
        if let Some(listener) = &self.progress.0 {
            listener(self.spent - self.reported);
        }
        self.reported = self.spent;
        self.next_look = self.units.min(self.spent.saturating_add(REPORT_EVERY));
        Ok(())
    }
}
