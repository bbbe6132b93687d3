//! The table of subgraphs in which the search has failed.

use crate::graph::small::{Set, first};
use crate::runtime::{List, memory};

/// Failures before the table is made, so that a short search allocates nothing; its slots for
/// each failure, so that few are evicted; and the most slots, 16 MB.
const FIRST_FAILURES: usize = 64;
const SLOTS_PER_FAILURE: usize = 16;
const MOST_SLOTS: usize = 1 << 20;

/// Sets of original vertices known to hold fewer than some number of cycles. A newer entry evicts
/// an older one, and the table grows with its use, so that a short search allocates nothing.
#[derive(Default)]
pub(super) struct Failures {
    slots: List<(Set, usize)>,
    added: usize,
}

impl Failures {
    fn slot(&self, set: Set) -> usize {
        (set.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - first(self.slots.len() as u64))) as usize
    }

    pub(super) fn has(&self, set: Set, count: usize) -> bool {
        !self.slots.is_empty() && matches!(self.slots[self.slot(set)], (key, least) if key == set && least <= count)
    }

    pub(super) fn add(&mut self, set: Set, count: usize) {
        self.added += 1;
        let wanted = SLOTS_PER_FAILURE * self.added;
        if self.added >= FIRST_FAILURES.max(self.slots.len())
            && self.added.is_power_of_two()
            && wanted <= MOST_SLOTS
            && memory::remaining().is_none_or(|bytes| bytes / 2 > wanted * size_of::<(Set, usize)>())
        {
            for (set, count) in std::mem::replace(&mut self.slots, list![(0, 0); wanted]) {
                self.store(set, count);
            }
        }
        self.store(set, count);
    }

    fn store(&mut self, set: Set, count: usize) {
        if !self.slots.is_empty() && set != 0 {
            let slot = self.slot(set);
            self.slots[slot] = (set, count);
        }
    }
}
