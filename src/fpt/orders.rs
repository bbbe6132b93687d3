//! Guesses, depth first, the order in which the edges from S arrive on each path, and places them.
//!
//! Each such edge is a *slot*. Along a path the slots open and close used segments by turns, and
//! one more guess says which the first does. A slot takes the earliest position that it can, which
//! is never later than in the true packing: after the last one, or at it if this closes a segment.

use super::neighbors::Neighbors;
use super::skeleton::{Object, Skeleton};
use crate::runtime::{Interrupted, List, Ticker};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Slot {
    path: Object,
    hub: Object,
    piece: Object,
}

/// A slot that has its position.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub(super) hub: Object,
    pub(super) position: u32,
    slot: usize,
    /// The index of its edge among the hub's stops.
    stop: usize,
    closes: bool,
    /// How many segments so far join two different pieces.
    mergers: u32,
}

#[derive(Default)]
pub(super) struct Orders {
    slots: List<Slot>,
    placed: List<bool>,
    /// For each slot placed and the one after, the next option to try.
    options: List<usize>,
    /// By ascending position.
    pub(super) placements: List<Placement>,
}

impl Orders {
    pub(super) fn restart(&mut self, skeleton: &Skeleton<'_>, guess: &Neighbors<'_>) {
        let on_paths = guess.choices.iter().filter(|choice| skeleton.path(choice.ends[1]).is_some());
        self.slots.clear();
        self.slots.extend(on_paths.map(|choice| Slot {
            path: choice.ends[1],
            hub: choice.ends[0],
            piece: choice.piece,
        }));
        self.slots.sort_unstable();
        self.placed.clear();
        self.placed.resize(self.slots.len(), false);
        self.placements.clear();
        self.options.clear();
        self.options.push(0);
    }

    /// Moves to the next order that fits. `spare` cycles may be lost by pieces sharing a cycle; one
    /// with j pieces loses j - 1, and has at most j segments that join two of them.
    pub(super) fn advance(
        &mut self,
        skeleton: &Skeleton<'_>,
        guess: &Neighbors<'_>,
        spare: u32,
        ticker: &mut Ticker<'_>,
    ) -> Result<bool, Interrupted> {
        while let Some(next) = self.options.last_mut() {
            ticker.tick(16)?;
            let (option, depth) = (std::mem::replace(next, *next + 1), self.placements.len());
            let Some(path) = self.slots.get(depth).map(|slot| slot.path) else {
                if option == 0 {
                    return Ok(true);
                }
                self.retreat();
                continue;
            };
            let [start, end] = [path, path + 1].map(|limit| self.slots.partition_point(|slot| slot.path < limit));
            let (slot, turn) = (start + option % (end - start), option / (end - start));
            if turn > usize::from(depth == start) {
                self.retreat();
                continue;
            }
            // The two slots of one vertex are interchangeable.
            if self.placed[slot] || slot > start && self.slots[slot - 1] == self.slots[slot] && !self.placed[slot - 1] {
                continue;
            }
            let previous = (depth > start).then(|| self.placements[depth - 1]);
            let closes = previous.map_or(turn == 1, |previous| !previous.closes);
            let [before, after] = skeleton.path(path).expect("slots lie on paths").ends;
            let leaves_by_end = closes == ((end - depth) % 2 == 0);
            if previous.is_none() && (closes && guess.is_full(before) || leaves_by_end && guess.is_full(after)) {
                continue;
            }
            if let Some(placement) =
                self.place(skeleton, slot, previous, closes).filter(|new| new.mergers.div_ceil(2) <= spare)
            {
                self.placed[slot] = true;
                self.placements.push(placement);
                self.options.push(0);
            }
        }
        Ok(false)
    }

    fn retreat(&mut self) {
        self.options.pop();
        if let Some(placement) = self.placements.pop() {
            self.placed[placement.slot] = false;
        }
    }

    /// Finds the position of `slot` after `previous` on the same path.
    fn place(
        &self,
        skeleton: &Skeleton<'_>,
        slot: usize,
        previous: Option<Placement>,
        closes: bool,
    ) -> Option<Placement> {
        let Slot { path, hub, piece } = self.slots[slot];
        let (span, stops) = (&skeleton.path(path)?.span, &skeleton.stops[hub as usize]);
        let from = |earliest: u32| stops.partition_point(|&position| position < earliest);
        let stop = match previous {
            None => from(span.start),
            Some(previous) if closes && previous.hub == hub => previous.stop + 1,
            Some(previous) => from(previous.position + u32::from(!closes)),
        };
        let position = *stops.get(stop).filter(|&&position| position < span.end)?;
        let merges = closes && previous.is_some_and(|previous| self.slots[previous.slot].piece != piece);
        let mergers = self.placements.last().map_or(0, |last| last.mergers) + u32::from(merges);
        Some(Placement { hub, position, slot, stop, closes, mergers })
    }
}
