//! When to stop: the deadline, the stop flags, and cheap polling of both.
//!
//! Effort inside algorithms is counted in work, never in seconds, so that runs repeat. The clock
//! only ends a solve.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::error::Error;

/// Why work must end early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    TimeLimit,
    Stopped,
}

/// The budget expired before a step that has no partial result finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interrupted;

impl From<Interrupted> for Error {
    fn from(_: Interrupted) -> Self {
        Error::Interrupted
    }
}

/// A deadline and a chain of flags, any of which ends the work.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget<'a> {
    deadline: Option<Instant>,
    flag: Option<&'a AtomicBool>,
    parent: Option<&'a Budget<'a>>,
}

impl<'a> Budget<'a> {
    pub(crate) const UNLIMITED: Budget<'static> = Budget::new(None, None);

    pub(crate) const fn new(deadline: Option<Instant>, flag: Option<&'a AtomicBool>) -> Self {
        Self { deadline, flag, parent: None }
    }

    /// This budget, ending also when `flag` is set.
    pub(crate) fn until(&'a self, flag: &'a AtomicBool) -> Self {
        Self { deadline: self.deadline, flag: Some(flag), parent: Some(self) }
    }

    /// This budget, ending once `fraction` of the time that is left now has passed.
    pub(crate) fn share(&self, fraction: f64) -> Self {
        let sooner = |deadline: Instant| {
            deadline - deadline.saturating_duration_since(Instant::now()).mul_f64(1.0 - fraction.clamp(0.0, 1.0))
        };
        Self { deadline: self.deadline.map(sooner), ..*self }
    }

    pub(crate) fn halt(&self) -> Option<Halt> {
        let mut chain = std::iter::successors(Some(self), |budget| budget.parent);
        if chain.any(|budget| budget.flag.is_some_and(|flag| flag.load(Ordering::Relaxed))) {
            return Some(Halt::Stopped);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Halt::TimeLimit)
    }

    /// Reads the clock; inner loops use a [`Ticker`].
    pub(crate) fn expired(&self) -> bool {
        self.halt().is_some()
    }

    pub(crate) fn check(&self) -> Result<(), Interrupted> {
        if self.expired() { Err(Interrupted) } else { Ok(()) }
    }

    pub(crate) fn ticker(&self) -> Ticker<'a> {
        Ticker { budget: *self, spent: 0, next_poll: POLL_INTERVAL, limit: u64::MAX }
    }
}

/// Units of work between two looks at the budget. A unit is about one edge visited.
const POLL_INTERVAL: u64 = 1 << 14;

/// Counts work, and polls a [`Budget`] now and then.
#[derive(Clone, Debug)]
pub(crate) struct Ticker<'a> {
    budget: Budget<'a>,
    spent: u64,
    next_poll: u64,
    limit: u64,
}

impl<'a> Ticker<'a> {
    pub(crate) fn budget(&self) -> &Budget<'a> {
        &self.budget
    }

    /// Interrupts also once `work` units have been spent in all.
    pub(crate) fn limited(self, work: u64) -> Self {
        Self { limit: work, next_poll: self.next_poll.min(work), ..self }
    }

    /// Lets `step` spend at most `work` more units. Returns `None` if it gave up, and fails only
    /// if this ticker would have anyway.
    pub(crate) fn at_most<T>(
        &mut self,
        work: u64,
        step: impl FnOnce(&mut Self) -> Result<T, Interrupted>,
    ) -> Result<Option<T>, Interrupted> {
        let outer = self.limit;
        self.limit = outer.min(self.spent.saturating_add(work));
        self.next_poll = self.next_poll.min(self.limit);
        let ending = step(self);
        self.limit = outer;
        self.poll().map(|()| ending.ok())
    }

    /// Counts `work` units. After one failure, every later call fails.
    #[inline]
    pub(crate) fn tick(&mut self, work: usize) -> Result<(), Interrupted> {
        self.spent += work as u64;
        if self.spent < self.next_poll { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Interrupted> {
        if self.spent >= self.limit {
            return Err(Interrupted);
        }
        self.budget.check()?;
        self.next_poll = (self.spent + POLL_INTERVAL).min(self.limit);
        Ok(())
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    /// The work that remains under the limit.
    pub(crate) fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }
}
