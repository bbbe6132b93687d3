//! What the bags that are still to do will cost, judging by those that are done.

use super::paths::SLOTS;

/// The work of a bag is taken to be this, times a factor for each of its nodes.
const BASE_WORK: f64 = 60.0;
/// That factor until a table has shown it. Dominance keeps lattices near it; other graphs soon show that they cost more.
const FIRST_GROWTH: f64 = 1.8;
/// Bags of fewer nodes are mostly overhead, and say nothing of the factor.
const LEAST_TELLING: usize = 6;
/// Bags of one size over which the work is averaged.
const RECENT_BAGS: f64 = 8.0;

/// Each list has an entry for each size of bag.
#[derive(Default)]
pub(super) struct Forecast {
    left: [u32; SLOTS],
    /// The work on the last few bags, and their number. Older ones count for less.
    recent: [(f64, f64); SLOTS],
}

impl Forecast {
    pub(super) fn add_bag(&mut self, size: usize) {
        self.left[size] += 1;
    }

    pub(super) fn add_work(&mut self, size: usize, work: u64) {
        self.recent[size].0 += work as f64;
    }

    pub(super) fn end_bag(&mut self, size: usize) {
        let ((work, bags), kept) = (self.recent[size], 1.0 - 1.0 / RECENT_BAGS);
        (self.recent[size], self.left[size]) = ((kept * work, kept * (bags + 1.0)), self.left[size] - 1);
    }

    /// A size that it has not met grows from the last that it has, as fast as that one has grown.
    pub(super) fn work_left(&self) -> f64 {
        let (mut growth, mut each, mut total) = (FIRST_GROWTH, BASE_WORK, 0.0);
        for (size, (&left, &(work, bags))) in self.left.iter().zip(&self.recent).enumerate() {
            each = if bags > 0.0 { work / bags } else { work.max(growth * each) };
            if bags > 0.0 && size >= LEAST_TELLING {
                growth = libm::pow(each / BASE_WORK, 1.0 / size as f64);
            }
            total += f64::from(left) * each;
        }
        total
    }
}
