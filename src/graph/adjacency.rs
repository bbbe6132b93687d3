//! Sorted lists of neighbours in one array, with or without a length for each entry.

use super::{NONE, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Adjacency {
    pub(super) offsets: List<u32>,
    pub(super) targets: List<Vertex>,
    /// One for each target, or none at all.
    pub(super) lengths: List<u32>,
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
    pub(crate) fn iter(self) -> impl Iterator<Item = (Vertex, u32)> + 'a {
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
    /// Of the `arcs` between the same two nodes it keeps the shortest `copies`. Each is a tail, a head and a
    /// length, and the function gives the same ones twice.
    pub(super) fn of<Arcs: Iterator<Item = (Vertex, Vertex, u32)>>(
        count: usize,
        arcs: impl Fn() -> Arcs,
        (copies, has_lengths): (usize, bool),
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let mut offsets = list![0u32; count + 2];
        arcs().try_for_each(|(tail, ..)| ticker.tick(1).map(|()| offsets[tail as usize + 2] += 1))?;
        (2..offsets.len()).for_each(|v| offsets[v] += offsets[v - 1]);
        let mut keys = list![0u64; offsets[count + 1] as usize];
        arcs().try_for_each(|(tail, head, length)| {
            let slot = &mut offsets[tail as usize + 1];
            keys[*slot as usize] = u64::from(head) << 32 | u64::from(length);
            *slot += 1;
            ticker.tick(1)
        })?;
        offsets.pop();
        let (mut targets, mut start) = (List::with_capacity(keys.len()), 0);
        let mut lengths = List::with_capacity(if has_lengths { keys.len() } else { 0 });
        for offset in &mut offsets[1..] {
            let own = &mut keys[std::mem::replace(&mut start, *offset as usize)..*offset as usize];
            ticker.tick(1 + 2 * own.len())?;
            own.sort_unstable();
            for (slot, &key) in own.iter().enumerate() {
                if slot < copies || own[slot - copies] >> 32 != key >> 32 {
                    targets.push((key >> 32) as Vertex);
                    lengths.extend(has_lengths.then_some(key as u32));
                }
            }
            *offset = targets.len() as u32;
        }
        Ok(Self { offsets, targets, lengths })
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
