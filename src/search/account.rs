//! The one rule by which work is shared out.
//!
//! The *merit* of a method is the part of the gap that it would close if it got as much work again
//! as the search has had: at the rate of its recent turns, or by its own forecast if that is
//! better. Each method has a small share of its own, its floor, so none starves, and a pool of further
//! shares is divided by merit, and above 1 by its square. Whenever work is done, every method earns credit in proportion to
//! its share, and the next turn goes to the one that will soonest have earned it.

use super::method::{Outlook, Subject};

/// Shares, on the scale of the [floors](super::methods::TABLE), that are divided by merit. A method that
/// alone is very promising gets about nine tenths of the work.
const POOL: f64 = 28.0;
/// A sum of claims at which half of the pool is given out. A method that expects to close the
/// gap by the time the work has doubled, and has no rival, gets more than half of all work.
const KNEE: f64 = 1.5;
/// Work, about a third of a second, that is added to the work so far when a forecast is judged.
/// At the start, whatever promises to end within it is worth a try.
const HORIZON: f64 = 1e8;
/// Merits. Early gains come easily and say little, so they must not outbid a forecast of the end.
const MOST_MEASURED_MERIT: f64 = 4.0;
const MOST_EXPECTED_MERIT: f64 = 1000.0;
/// A forecast counts for half once a method has had the work of so many of its forecasts without a gain, and for a third after
/// twice as many.
const BROKEN_PROMISES: f64 = 2.0;
/// The factor by which a turn counts for less after each later one. Gains come in single cycles
/// and far apart, so the memory reaches back about half of a method's work.
const MEMORY: f64 = 0.85;
/// A turn is this part of the method's work so far, so that no method is ever far ahead.
const TURNS_PER_DOUBLING: u64 = 6;
/// Work in vain, for each vertex, with each of which a floor is divided by one more, and the most.
const FLOOR_FADING: f64 = 1e5;
const MOST_FADING: f64 = 10.0;

/// What one method has had and achieved on one graph.
#[derive(Default)]
pub(super) struct Account {
    pub(super) work: u64,
    /// The work that it has earned and not had. Negative if it is ahead.
    credit: f64,
    /// The lengths of its turns that are running.
    lent: u64,
    /// Sums over its turns, in which older ones count for less.
    recent_gain: f64,
    recent_work: f64,
    /// The work since it last gained.
    barren_work: u64,
    /// The work within which it last expected to gain, or 0, and its work since it last gained as a multiple of such forecasts.
    promise: f64,
    broken: f64,
    /// The work of its last turn, or 0.
    last_work: u64,
    pub(super) merit: f64,
    /// 0 while it cannot work.
    pub(super) share: f64,
}

impl Account {
    /// Sets the merit, for a search that has had `spent` units of work. `trust` is a factor on the forecast.
    pub(super) fn judge(&mut self, outlook: Outlook, trust: f64, spent: u64, subject: &Subject<'_>) {
        let gap = subject.gap();
        // What it gained while the gap was far wider says little about the rest.
        self.recent_gain = self.recent_gain.min(subject.grain() * gap);
        let measured = (self.recent_gain / gap * spent as f64 / self.recent_work.max(1.0)).min(MOST_MEASURED_MERIT);
        self.promise = 0.0;
        self.merit = match outlook {
            Outlook::Waiting | Outlook::Modest => 0.0,
            Outlook::Ready => measured,
            Outlook::Essential => MOST_EXPECTED_MERIT,
            Outlook::Expects { cycles, work } => {
                self.promise = work.max(1.0);
                let work = self.promise * (1.0 + self.broken / BROKEN_PROMISES);
                let expected = trust * (cycles / gap).clamp(0.0, 1.0) * (spent as f64 + HORIZON) / work;
                measured.max(expected.min(MOST_EXPECTED_MERIT))
            }
        };
    }

    /// Of two methods that both expect to end the search soon, the quicker should have nearly all the work.
    pub(super) fn claim(&self) -> f64 {
        self.merit * self.merit.max(1.0)
    }

    /// `claims` is the sum over all methods. If they are all small, most of the pool stays unused.
    /// The floor fades once the method has been over each of the graph's `vertices` very often in vain.
    pub(super) fn set_share(&mut self, floor: f64, claims: f64, vertices: usize) {
        let fading = 1.0 + self.barren_work as f64 / (FLOOR_FADING * vertices as f64);
        self.share = floor / fading.min(MOST_FADING) + POOL * self.claim() / (KNEE + claims);
    }

    /// Turns grow with the work done, so that pauses cost less and less.
    pub(super) fn turn_length(&self, least: u64) -> u64 {
        least.max(self.work / TURNS_PER_DOUBLING)
    }

    /// How long it will take to earn a turn of `length`, in work for each share.
    pub(super) fn wait(&self, length: u64) -> f64 {
        // A method that ends its turns early need not save up for a whole one.
        let length = if self.last_work == 0 { length } else { length.min(2 * self.last_work) };
        ((length + self.lent) as f64 - self.credit) / self.share
    }

    pub(super) fn earn(&mut self, work_per_share: f64) {
        self.credit += work_per_share * self.share;
    }

    pub(super) fn begin_turn(&mut self, length: u64) {
        self.lent += length;
    }

    /// Books a turn that was meant to take `length`, and closed the gap by `gain` cycles.
    pub(super) fn book(&mut self, length: u64, work: u64, gain: f64) {
        (self.work, self.last_work, self.lent) = (self.work + work, work, self.lent.saturating_sub(length));
        self.barren_work = if gain == 0.0 { self.barren_work + work } else { 0 };
        let promises = if self.promise > 0.0 { work as f64 / self.promise } else { 0.0 };
        self.broken = if gain == 0.0 { self.broken + promises } else { 0.0 };
        self.credit -= work as f64;
        self.recent_gain = MEMORY * self.recent_gain + gain;
        self.recent_work = MEMORY * self.recent_work + work as f64;
    }

    /// What a method gained for an earlier job says little about the next.
    pub(super) fn begin_job(&mut self) {
        *self = Self { work: self.work, ..Self::default() };
    }
}
