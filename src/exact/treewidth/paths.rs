//! The unfinished paths of a partial solution, by the slots at their ends.

use crate::runtime::mix;

/// The most nodes in a bag, its own node included.
pub(super) const SLOTS: usize = 32;

pub(crate) const MAX_WIDTH: usize = SLOTS - 1;

/// The most paths in a state. Only at junctions can more end.
pub(super) const MOST_PATHS: usize = SLOTS / 2;

/// The highest cap under which the sum of two lengths fits in a [`Path`].
pub(super) const MAX_CAP: u32 = (1 << 21) - 1;

/// The slot at which it begins, that at which it ends, and its length if there is a cap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Path(u32);

impl Path {
    #[inline]
    pub(super) fn new(from: usize, to: usize, length: u32) -> Self {
        Self((from as u32) << 27 | (to as u32) << 22 | length)
    }

    #[inline]
    pub(super) fn from(self) -> usize {
        (self.0 >> 27) as usize
    }

    #[inline]
    pub(super) fn to(self) -> usize {
        (self.0 >> 22) as usize % SLOTS
    }

    #[inline]
    pub(super) fn length(self) -> u32 {
        self.0 % (1 << 22)
    }

    /// The set of its two slots.
    #[inline]
    pub(super) fn ends(self) -> u32 {
        1 << self.from() | 1 << self.to()
    }

    /// The end that is not `slot`.
    #[inline]
    pub(super) fn far_from(self, slot: usize) -> usize {
        self.from() ^ self.to() ^ slot
    }

    /// What it adds to the hash of a state.
    #[inline]
    pub(super) fn key(self) -> u32 {
        (mix(self.0.into()) >> 32) as u32
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Paths {
    /// The sum of the keys, kept up to date because lookups far outnumber changes.
    pub(super) hash: u32,
    /// The slots at which any of them ends.
    pub(super) ends: u32,
    count: u32,
    /// Ascending, and then zeros.
    sorted: [Path; MOST_PATHS],
}

impl Paths {
    #[inline]
    pub(super) fn count(&self) -> u32 {
        self.count
    }

    #[inline]
    pub(super) fn all(&self) -> &[Path] {
        &self.sorted[..self.count as usize]
    }

    #[inline]
    pub(super) fn has_end(&self, slot: usize) -> bool {
        self.ends >> slot & 1 == 1
    }

    /// Those that have an end at `slot`.
    #[inline]
    pub(super) fn at(&self, slot: usize) -> impl Iterator<Item = Path> {
        self.all().iter().copied().filter(move |path| path.ends() >> slot & 1 == 1)
    }

    /// There must be room for it.
    #[inline]
    pub(super) fn insert(&mut self, path: Path) {
        let mut place = self.count as usize;
        while place > 0 && self.sorted[place - 1] > path {
            self.sorted[place] = self.sorted[place - 1];
            place -= 1;
        }
        self.sorted[place] = path;
        (self.hash, self.ends, self.count) =
            (self.hash.wrapping_add(path.key()), self.ends | path.ends(), self.count + 1);
    }

    /// Takes out one copy of `path`, which must be there.
    #[inline]
    pub(super) fn remove(&mut self, path: Path) {
        (self.hash, self.ends, self.count) = (self.hash.wrapping_sub(path.key()), 0, self.count - 1);
        for place in 0..self.count as usize {
            let own = self.sorted[place + usize::from(self.sorted[place] >= path)];
            (self.sorted[place], self.ends) = (own, self.ends | own.ends());
        }
        self.sorted[self.count as usize] = Path::default();
    }
}
