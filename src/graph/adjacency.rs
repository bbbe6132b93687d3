//! Sorted lists of neighbours in one array, with or without a length for each entry.

use super::{NONE, Vertex};
use crate::platform::prefetch;
use crate::runtime::{Interrupted, List, Ticker};

/// The offsets of so many nodes are taken to fit in the cache.
const CACHED_NODES: usize = 1 << 16;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Adjacency {
    pub(crate) offsets: List<u32>,
    pub(crate) targets: List<Vertex>,
    /// One for each target, or none at all.
    pub(crate) lengths: List<u32>,
}

/// The links at one node, by ascending far end and then length.
#[derive(Clone, Copy)]
pub(crate) struct Links<'a> {
    pub(crate) ends: &'a [Vertex],
    /// One for each end, or none where lengths do not matter.
    pub(crate) lengths: &'a [u32],
}

impl<'a> Links<'a> {
    /// The length of the link at `slot`. It is 0 where lengths do not matter.
    #[inline]
    pub(crate) fn length(self, slot: usize) -> u32 {
        self.lengths.get(slot).copied().unwrap_or(0)
    }

    /// Each far end with its length.
    #[inline]
    pub(crate) fn iter(self) -> impl ExactSizeIterator<Item = (Vertex, u32)> + 'a {
        self.ends.iter().enumerate().map(move |(slot, &end)| (end, self.length(slot)))
    }

    /// Those whose far end is `first` or higher.
    #[inline]
    pub(crate) fn from(self, first: Vertex) -> Self {
        let start = self.ends.partition_point(|&end| end < first);
        Self { ends: &self.ends[start..], lengths: self.lengths.get(start..).unwrap_or(&[]) }
    }

    /// The lengths of those to `end`, ascending.
    #[inline]
    pub(crate) fn to(self, end: Vertex) -> impl Iterator<Item = u32> + 'a {
        self.from(end).iter().take_while(move |&(other, _)| other == end).map(|(_, length)| length)
    }
}

impl Adjacency {
    /// The lists of `count` nodes, without lengths. Each of the `links` gives some `entries`, which are a node and a
    /// neighbour. Of equal entries it keeps `copies`.
    pub(super) fn of<const N: usize>(
        count: usize,
        links: &[[Vertex; 2]],
        entries: impl Fn([Vertex; 2]) -> [[Vertex; 2]; N],
        copies: usize,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let chunks = links.chunks(if count > CACHED_NODES { 64 } else { 1 << 12 });
        let entries_of = |chunk| <[_]>::iter(chunk).flat_map(|&link| entries(link));
        let mut offsets = list![0u32; count + 1];
        for chunk in chunks.clone() {
            ticker.tick(chunk.len())?;
            entries_of(chunk).for_each(|[from, _]| offsets[from as usize] += 1);
        }
        let mut total = 0;
        for offset in &mut offsets {
            total += std::mem::replace(offset, total);
        }
        let mut targets = list![0; total as usize];
        for chunk in chunks {
            ticker.tick(chunk.len())?;
            if count > CACHED_NODES {
                // These fetches overlap, while the writes below would each wait for the one before.
                entries_of(chunk).for_each(|[from, _]| prefetch(&targets, offsets[from as usize] as usize));
            }
            entries_of(chunk).for_each(|[from, to]| {
                targets[offsets[from as usize] as usize] = to;
                offsets[from as usize] += 1;
            });
        }
        // Each offset now marks the end of its list. Sort the lists and close the gaps.
        let (mut start, mut kept) = (0, 0);
        for offset in &mut offsets[..count] {
            let (end, first) = (std::mem::replace(offset, kept as u32) as usize, kept);
            ticker.tick(1 + end - start)?;
            targets[start..end].sort_unstable();
            for slot in start..end {
                if kept < first + copies || targets[kept - copies] != targets[slot] {
                    targets[kept] = targets[slot];
                    kept += 1;
                }
            }
            start = end;
        }
        offsets[count] = kept as u32;
        targets.truncate(kept);
        Ok(Self { offsets, targets, lengths: List::new() })
    }

    #[inline]
    pub(super) fn ends(&self, v: Vertex) -> &[Vertex] {
        &self.targets[self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize]
    }

    #[inline]
    pub(super) fn links(&self, v: Vertex) -> Links<'_> {
        let span = self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize;
        Links { ends: &self.targets[span.clone()], lengths: self.lengths.get(span).unwrap_or(&[]) }
    }

    /// The lists of `nodes`, with each node called as `names` says, and without those that it calls `NONE`.
    pub(super) fn renamed(&self, nodes: &[Vertex], names: &[Vertex]) -> Self {
        let mut offsets = List::with_capacity(nodes.len() + 1);
        let mut targets = List::with_capacity(nodes.iter().map(|&v| self.ends(v).len()).sum());
        let mut lengths = List::new();
        offsets.push(0);
        for links in nodes.iter().map(|&v| self.links(v)) {
            let renamed = || links.ends.iter().map(|&u| names[u as usize]);
            targets.extend(renamed().filter(|&name| name != NONE));
            lengths.extend(links.lengths.iter().zip(renamed()).filter(|(_, name)| *name != NONE).map(|(&own, _)| own));
            offsets.push(targets.len() as u32);
        }
        Self { offsets, targets, lengths }
    }
}
