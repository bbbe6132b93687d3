//! The unfinished paths of a partial solution, as a pairing of the slots at their ends.

use crate::runtime::mix;

/// The most vertices in a bag, its own vertex included.
pub(super) const SLOTS: usize = 32;

pub(super) const MAX_WIDTH: usize = SLOTS - 1;

/// The members of a set of slots.
pub(super) fn slots(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let slot = (set != 0).then(|| set.trailing_zeros() as usize % SLOTS);
        set &= set.wrapping_sub(1);
        slot
    })
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Matching {
    /// The exclusive or of a key for each path, kept up to date because lookups far outnumber changes.
    pub(super) hash: u32,
    /// For a slot in `ends` the other end of its path, and otherwise 0.
    mates: [u8; SLOTS],
    pub(super) ends: u32,
}

impl Matching {
    #[inline]
    pub(super) fn path_count(&self) -> u32 {
        self.ends.count_ones() / 2
    }

    #[inline]
    pub(super) fn has_end(&self, slot: usize) -> bool {
        self.ends >> slot & 1 == 1
    }

    #[inline]
    pub(super) fn mate(&self, slot: usize) -> usize {
        self.mates[slot] as usize % SLOTS
    }

    /// Each path once, by its ends.
    #[inline]
    pub(super) fn paths(&self) -> impl Iterator<Item = (usize, usize)> {
        slots(self.ends).map(|a| (a, self.mate(a))).filter(|&(a, b)| a < b)
    }

    /// Adds a path between the different slots `a` and `b`, each an end or unused, and returns the
    /// number of cycles that this closes.
    #[inline]
    pub(super) fn link(&mut self, a: usize, b: usize) -> u32 {
        let far_a = self.release(a);
        if far_a == b {
            return 1;
        }
        let far_b = self.release(b);
        self.toggle(far_a, far_b);
        0
    }

    /// Removes the path at `slot` and returns its other end; with no path there, returns `slot`.
    #[inline]
    fn release(&mut self, slot: usize) -> usize {
        if !self.has_end(slot) {
            return slot;
        }
        let far = self.mate(slot);
        self.toggle(slot, far);
        far
    }

    /// Adds the path between `a` and `b` if neither is an end, and removes it if it is there.
    #[inline]
    pub(super) fn toggle(&mut self, a: usize, b: usize) {
        self.mates[a] ^= b as u8;
        self.mates[b] ^= a as u8;
        self.ends ^= 1 << a | 1 << b;
        self.hash ^= (mix((1 << a | 1 << b) * 0x2545_f491) >> 32) as u32;
    }
}
