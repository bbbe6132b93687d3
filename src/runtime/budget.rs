//! When to stop and when to pause: the deadline, the work limit, the stop flags, and cheap polling of them.
//!
//! Effort inside algorithms is counted in work, never in seconds, so that runs repeat. The clock
//! only ends a solve. So does the work limit: where a solve looks at it never depends on its value, so one with more
//! work begins just as one with less.
//!
//! Work ends early in two ways. An *interruption* can come at any [`Ticker::tick`], and the
//! computation that it hits is dropped. A *pause* is taken only where an algorithm asks for it,
//! with [`Ticker::pause_point`], and the algorithm goes on from there when it is called again.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::task::Poll;
use std::time::Instant;

use super::switches::Switches;
use crate::error::Error;

/// Why a computation was dropped before it finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Interrupted {
    TimeLimit,
    WorkLimit,
    /// The count is as close to the bound as the caller asked.
    GapLimit,
    /// The caller asked for a stop, or another thread failed.
    Stopped,
    /// The question has been answered, so the computation is no longer needed.
    Settled,
    /// It used up the work that [`Ticker::limited`] or [`Ticker::at_most`] allowed.
    OverAllowance,
}

impl From<Interrupted> for Error {
    fn from(_: Interrupted) -> Self {
        Error::Interrupted
    }
}

/// The result of a call that can pause. After `Pending`, the same call goes on where it left off.
pub(crate) type Resumable<T, E = Interrupted> = Poll<Result<T, E>>;

/// A deadline, a work limit and a chain of flags, any of which ends the work. Since it reaches every algorithm, it
/// also carries the switches.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget<'a> {
    deadline: Option<Instant>,
    /// The work of all tickers so far, and the limit on it.
    work: Option<(&'a AtomicU64, u64)>,
    /// A flag, and what it means when it is set.
    flag: Option<(&'a AtomicBool, Interrupted)>,
    parent: Option<&'a Budget<'a>>,
    /// A flag that its owner may clear again, and the one of ours that remembers it.
    cancel: Option<[&'a AtomicBool; 2]>,
    pub(crate) switches: &'a Switches,
}

impl<'a> Budget<'a> {
    pub(crate) const UNLIMITED: Budget<'static> =
        Budget { deadline: None, work: None, flag: None, parent: None, cancel: None, switches: &Switches::DEFAULT };

    /// Ends at `deadline`, or once `stop` or `cancel` is set. Seeing `cancel` sets `stop`: work
    /// that was dropped for it is gone, so the budget must stay ended when it is cleared.
    pub(crate) fn new(deadline: Option<Instant>, stop: &'a AtomicBool, cancel: Option<&'a AtomicBool>) -> Self {
        let cancel = cancel.map(|cancel| [cancel, stop]);
        Self { deadline, flag: Some((stop, Interrupted::Stopped)), cancel, ..Self::UNLIMITED }
    }

    pub(crate) const fn with_switches(self, switches: &'a Switches) -> Self {
        Self { switches, ..self }
    }

    /// This budget, adding its work to `total`, and ending also once that reaches `limit`.
    pub(crate) fn counting(self, total: &'a AtomicU64, limit: Option<u64>) -> Self {
        Self { work: Some((total, limit.unwrap_or(u64::MAX))), ..self }
    }

    pub(crate) fn without_work_limit(self) -> Self {
        Self { work: self.work.map(|(total, _)| (total, u64::MAX)), ..self }
    }

    pub(crate) fn with_deadline(self, deadline: Option<Instant>) -> Self {
        Self { deadline, ..self }
    }

    /// This budget without what [`until`](Self::until) has added.
    pub(crate) fn only_stops(self) -> Self {
        let first = std::iter::successors(self.parent, |budget| budget.parent).last();
        Self { flag: first.map_or(self.flag, |first| first.flag), parent: None, ..self }
    }

    /// Counts `work` that no ticker has.
    #[inline]
    pub(crate) fn count(&self, work: u64) {
        self.work.inspect(|(total, _)| _ = total.fetch_add(work, Ordering::Relaxed));
    }

    /// This budget, ending also, for the given `reason`, when `flag` is set.
    pub(crate) fn until(&'a self, flag: &'a AtomicBool, reason: Interrupted) -> Self {
        Self { flag: Some((flag, reason)), parent: Some(self), ..*self }
    }

    /// This budget, ending once `fraction` of the time that is left now has passed.
    pub(crate) fn share(&self, fraction: f64) -> Self {
        let sooner = |deadline: Instant| {
            deadline - deadline.saturating_duration_since(Instant::now()).mul_f64(1.0 - fraction.clamp(0.0, 1.0))
        };
        Self { deadline: self.deadline.map(sooner), ..*self }
    }

    /// Reads the clock; inner loops use a [`Ticker`].
    pub(crate) fn check(&self) -> Result<(), Interrupted> {
        if let Some([cancel, stop]) = self.cancel
            && cancel.load(Ordering::Relaxed)
        {
            stop.store(true, Ordering::Relaxed);
        }
        let mut flags = std::iter::successors(Some(self), |budget| budget.parent).filter_map(|budget| budget.flag);
        if let Some((_, reason)) = flags.find(|(flag, _)| flag.load(Ordering::Relaxed)) {
            return Err(reason);
        }
        if self.work.is_some_and(|(total, limit)| total.load(Ordering::Relaxed) >= limit) {
            return Err(Interrupted::WorkLimit);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Interrupted::TimeLimit);
        }
        Ok(())
    }

    pub(crate) fn expired(&self) -> bool {
        self.check().is_err()
    }

    /// A ticker that has no allowance and never pauses.
    pub(crate) fn ticker(&self) -> Ticker<'a> {
        Ticker { budget: *self, spent: 0, reported: 0, next_poll: POLL_INTERVAL, limit: u64::MAX, pause: u64::MAX }
    }
}

/// Units of work between two looks at the budget. A unit is about one edge visited.
const POLL_INTERVAL: u64 = 1 << 14;

/// Counts work, and polls a [`Budget`] now and then.
#[derive(Debug)]
pub(crate) struct Ticker<'a> {
    budget: Budget<'a>,
    spent: u64,
    /// The part of that which the budget has counted.
    reported: u64,
    next_poll: u64,
    limit: u64,
    pause: u64,
}

impl<'a> Ticker<'a> {
    pub(crate) fn budget(&self) -> &Budget<'a> {
        &self.budget
    }

    #[inline]
    pub(crate) fn switches(&self) -> &'a Switches {
        self.budget.switches
    }

    /// Interrupts also once `work` units have been spent in all.
    pub(crate) fn limited(mut self, work: u64) -> Self {
        (self.limit, self.next_poll) = (work, self.next_poll.min(work));
        self
    }

    /// Does not look at the budget until `work` units have been spent.
    pub(crate) fn unwatched_for(mut self, work: u64) -> Self {
        self.next_poll = work.min(self.limit);
        self
    }

    /// Asks for a pause once `work` more units have been spent.
    pub(crate) fn pausing_after(mut self, work: u64) -> Self {
        self.pause_after(work);
        self
    }

    /// As [`pausing_after`](Self::pausing_after), in place.
    pub(crate) fn pause_after(&mut self, work: u64) {
        self.pause = self.spent.saturating_add(work);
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
        match ending {
            Ok(_) | Err(Interrupted::OverAllowance) => self.poll().map(|()| ending.ok()),
            Err(reason) => Err(reason),
        }
    }

    /// Runs a resumable `step` to its end, and puts off any pause until then.
    pub(crate) fn without_pauses<T>(&mut self, step: impl FnOnce(&mut Self) -> Poll<T>) -> T {
        let pause = std::mem::replace(&mut self.pause, u64::MAX);
        let ending = unpaused(step(self));
        self.pause = pause;
        ending
    }

    /// Counts `work` units. After one failure, every later call fails.
    #[inline]
    pub(crate) fn tick(&mut self, work: usize) -> Result<(), Interrupted> {
        self.spent += work as u64;
        if self.spent < self.next_poll { Ok(()) } else { self.poll() }
    }

    /// As [`tick`](Self::tick), for work that other tickers of the same budget have counted.
    pub(crate) fn absorb(&mut self, work: u64) -> Result<(), Interrupted> {
        self.reported += work;
        self.tick(work as usize)
    }

    #[inline]
    fn report(&mut self) {
        self.budget.count(self.spent - std::mem::replace(&mut self.reported, self.spent));
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Interrupted> {
        self.report();
        if self.spent >= self.limit {
            return Err(Interrupted::OverAllowance);
        }
        self.budget.check()?;
        self.next_poll = (self.spent + POLL_INTERVAL).min(self.limit);
        Ok(())
    }

    /// `Pending` if a pause is due. Ask after a piece of work, not before it, so that even the
    /// shortest call gets somewhere.
    #[inline]
    pub(crate) fn pause_point(&self) -> Poll<()> {
        if self.spent >= self.pause { Poll::Pending } else { Poll::Ready(()) }
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    /// The work that remains before the next pause.
    pub(crate) fn until_pause(&self) -> u64 {
        self.pause.saturating_sub(self.spent)
    }
}

impl Drop for Ticker<'_> {
    #[inline]
    fn drop(&mut self) {
        self.report();
    }
}

/// Whether a job that may spend `allowance` had better give up, since it has `spent` far more than its part of that on the
/// first `done` of `count` steps. A few milliseconds, and a few percent of the allowance, are too little to judge it by.
pub(crate) fn is_far_behind(spent: u64, allowance: u64, done: usize, count: usize) -> bool {
    spent > allowance || spent as f64 > 1e6 + allowance as f64 * (0.02 + 3.0 * done as f64 / count as f64)
}

/// The result of a resumable call whose ticker never asks for a pause.
pub(crate) fn unpaused<T>(poll: Poll<T>) -> T {
    match poll {
        Poll::Ready(result) => result,
        Poll::Pending => unreachable!("no pause was asked for"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_to_end_has_a_value_of_its_own() {
        let (stop, settled) = (AtomicBool::new(false), AtomicBool::new(false));
        let outer = Budget::new(None, &stop, None);
        let budget = outer.until(&settled, Interrupted::Settled);
        let mut ticker = budget.ticker().limited(100).pausing_after(10);
        assert_eq!((ticker.tick(9), ticker.pause_point()), (Ok(()), Poll::Ready(())));
        assert_eq!((ticker.tick(1), ticker.pause_point()), (Ok(()), Poll::Pending));
        assert_eq!(ticker.at_most(5, |ticker| ticker.tick(5)), Ok(None));
        assert_eq!(ticker.tick(85), Err(Interrupted::OverAllowance));
        stop.store(true, Ordering::Relaxed);
        assert_eq!(budget.check(), Err(Interrupted::Stopped));
        settled.store(true, Ordering::Relaxed);
        assert_eq!(budget.check(), Err(Interrupted::Settled));
        let late = Budget::new(Some(Instant::now()), &stop, None);
        stop.store(false, Ordering::Relaxed);
        assert_eq!(late.check(), Err(Interrupted::TimeLimit));
    }

    #[test]
    fn all_tickers_count_towards_one_limit_and_each_unit_once() {
        let total = AtomicU64::new(0);
        let budget = Budget::UNLIMITED.counting(&total, Some(10));
        let mut outer = budget.ticker();
        assert_eq!(
            (budget.ticker().tick(6), outer.absorb(6), outer.tick(4), budget.check()),
            (Ok(()), Ok(()), Ok(()), Ok(()))
        );
        drop(outer);
        assert_eq!((total.load(Ordering::Relaxed), budget.check()), (10, Err(Interrupted::WorkLimit)));
        assert_eq!(budget.without_work_limit().check(), Ok(()));
    }
}
