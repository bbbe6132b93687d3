//! The states of one bag, and the dominance that keeps them few.
//!
//! A state says which vertices of the bag are ends of unfinished paths and how they pair up, which
//! are full (inside a path or a cycle), and how many cycles are finished. One state dominates
//! another if its paths are among the other's, it uses no further vertex, and it is ahead by a
//! cycle for each path that it lacks: a path can only ever be part of one cycle.

use std::ops::Range;
use std::task::{Poll, ready};

use super::matching::{Matching, SLOTS};
use super::trace::Trace;
use crate::graph::NONE;
use crate::runtime::{Interrupted, List, Resumable, Ticker};

/// Pairings and states in one table, about a gigabyte. Larger ones would take days to join.
const MAX_MATCHINGS: usize = 1 << 22;
const MAX_CANDIDATES: usize = 1 << 25;

/// Why the tables were not finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    Interrupted(Interrupted),
    TooLarge,
}

impl From<Interrupted> for Failure {
    fn from(reason: Interrupted) -> Self {
        Self::Interrupted(reason)
    }
}

#[derive(Clone, Copy)]
pub(super) struct State<Origin = Trace> {
    pub(super) full: u32,
    pub(super) cycles: u32,
    pub(super) origin: Origin,
}

/// States grouped by matching, most cycles first in each group. The first group has no paths.
#[derive(Default)]
pub(super) struct StateTable {
    groups: List<(Matching, Range<u32>)>,
    pub(super) states: List<State>,
    /// For each slot, how many edges of its vertex the table has decided on.
    pub(super) decided: [u32; SLOTS],
}

impl StateTable {
    /// Becomes the table of a graph with no edges.
    pub(super) fn reset(&mut self) {
        self.groups.clear();
        self.groups.push((Matching::default(), 0..1));
        self.states.clear();
        self.states.push(State { full: 0, cycles: 0, origin: NONE });
        self.decided = [0; SLOTS];
    }

    /// The groups from number `first` on.
    pub(super) fn groups(&self, first: usize) -> impl Iterator<Item = (&Matching, &[State])> {
        let states = |span: &Range<u32>| &self.states[span.start as usize..span.end as usize];
        self.groups[first..].iter().map(move |(matching, span)| (matching, states(span)))
    }

    /// The best state that asks nothing of the rest of the graph.
    pub(super) fn standalone(&self) -> State {
        *self.states.iter().find(|state| state.full == 0).expect("nothing dominates it")
    }
}

/// A state whose trace is only written if it survives.
pub(super) type Candidate = State<[u32; 2]>;

struct Group {
    matching: Matching,
    start: usize,
    len: usize,
    capacity: usize,
}

/// Collects candidates for the next table.
#[derive(Default)]
pub(super) struct Builder {
    groups: List<Group>,
    /// Groups and their hashes, by open addressing; unlike a library table it can be stopped as it grows.
    index: List<(u32, u32)>,
    candidates: List<Candidate>,
    /// How many groups of the table before have been turned into candidates.
    pub(super) groups_read: usize,
    /// The groups that are still to be pruned, the next one last.
    order: List<u32>,
    is_finishing: bool,
}

impl Builder {
    /// Makes ready for the next table.
    pub(super) fn clear(&mut self) {
        (self.groups_read, self.is_finishing) = (0, false);
        self.groups.clear();
        self.candidates.clear();
        self.index.clear();
        self.index.resize(32, (NONE, 0));
    }

    /// Where `matching` is in the index, or belongs.
    #[inline]
    fn probe(&self, matching: &Matching) -> usize {
        let mask = self.index.len() - 1;
        let mut place = matching.hash as usize & mask;
        loop {
            let (group, hash) = self.index[place];
            if group == NONE || hash == matching.hash && self.groups[group as usize].matching == *matching {
                return place;
            }
            place = (place + 1) & mask;
        }
    }

    /// The group of `matching`, made if need be.
    #[inline]
    pub(super) fn group(&mut self, matching: &Matching, ticker: &mut Ticker<'_>) -> Result<usize, Failure> {
        ticker.tick(8)?;
        if self.candidates.len() > MAX_CANDIDATES {
            return Err(Failure::TooLarge);
        }
        let place = self.probe(matching);
        if self.index[place].0 != NONE {
            return Ok(self.index[place].0 as usize);
        }
        self.index[place] = (self.groups.len() as u32, matching.hash);
        self.groups.push(Group { matching: *matching, start: 0, len: 0, capacity: 0 });
        if 2 * self.groups.len() > self.index.len() {
            self.grow_index(ticker)?;
        }
        Ok(self.groups.len() - 1)
    }

    #[cold]
    fn grow_index(&mut self, ticker: &mut Ticker<'_>) -> Result<(), Failure> {
        if self.groups.len() > MAX_MATCHINGS {
            return Err(Failure::TooLarge);
        }
        let len = 4 * self.index.len();
        self.index.clear();
        self.index.resize(len, (NONE, 0));
        for group in 0..self.groups.len() {
            ticker.tick(4)?;
            let place = self.probe(&self.groups[group].matching);
            self.index[place] = (group as u32, self.groups[group].matching.hash);
        }
        Ok(())
    }

    /// Adds `new` unless its group dominates it, drops what it dominates, and returns the work.
    #[inline]
    pub(super) fn add(&mut self, group: usize, new: Candidate) -> usize {
        let group = &mut self.groups[group];
        let members = &mut self.candidates[group.start..group.start + group.len];
        if let Some(index) = members.iter().position(|old| (old.full & !new.full == 0) & (old.cycles >= new.cycles)) {
            // A state that dominates once tends to do so again.
            members.swap(index, index / 2);
            return 2 + index / 2;
        }
        group.len = 0;
        for index in 0..members.len() {
            let old = members[index];
            members[group.len] = old;
            group.len += usize::from((new.full & !old.full != 0) | (old.cycles > new.cycles));
        }
        if group.len == group.capacity {
            let start = self.candidates.len();
            group.capacity = (2 * group.capacity).max(2);
            self.candidates.resize(start + group.capacity, new);
            self.candidates.copy_within(group.start..group.start + group.len, start);
            group.start = start;
        }
        self.candidates[group.start + group.len] = new;
        group.len += 1;
        4 + group.len
    }

    /// Fills `table` with the candidates that nothing dominates.
    pub(super) fn finish(
        &mut self,
        table: &mut StateTable,
        ticker: &mut Ticker<'_>,
        mut trace: impl FnMut([u32; 2]) -> Trace,
    ) -> Resumable<(), Failure> {
        if !std::mem::replace(&mut self.is_finishing, true) {
            table.groups.clear();
            table.states.clear();
            self.sort_groups(ticker)?;
        }
        while let Some(group) = self.order.pop() {
            self.prune(group as usize, ticker)?;
            let (Group { matching, start, len, .. }, first) = (&self.groups[group as usize], table.states.len() as u32);
            let kept = self.candidates[*start..start + len].iter();
            table.states.extend(kept.map(|new| State {
                full: new.full,
                cycles: new.cycles,
                origin: trace(new.origin),
            }));
            table.groups.extend((*len > 0).then(|| (*matching, first..table.states.len() as u32)));
            ready!(ticker.pause_point());
        }
        self.clear();
        Poll::Ready(Ok(()))
    }

    /// Groups with the fewest paths are pruned first, so that the rivals of each are ready for it.
    fn sort_groups(&mut self, ticker: &mut Ticker<'_>) -> Result<(), Failure> {
        let mut ends = [0; SLOTS / 2 + 1];
        self.groups.iter().for_each(|group| ends[group.matching.path_count() as usize] += 1);
        (0..SLOTS / 2).rev().for_each(|paths| ends[paths] += ends[paths + 1]);
        self.order.resize(self.groups.len(), 0);
        for (group, index) in self.groups.iter().zip(0..) {
            ticker.tick(3)?;
            let end = &mut ends[group.matching.path_count() as usize];
            *end -= 1;
            self.order[*end] = index;
        }
        Ok(())
    }

    /// Drops the members of `group` that a state with fewer paths dominates, and sorts the rest.
    fn prune(&mut self, group: usize, ticker: &mut Ticker<'_>) -> Result<(), Failure> {
        let Group { matching, start, len, .. } = self.groups[group];
        let mut paths = [(0, 0); SLOTS / 2];
        paths.iter_mut().zip(matching.paths()).for_each(|(place, path)| *place = path);
        let (mut fewer, mut kept) = (matching, start + len);
        for step in 1..1u32 << matching.path_count() {
            ticker.tick(2)?;
            let (a, b) = paths[step.trailing_zeros() as usize];
            fewer.toggle(a, b);
            let Some(rivals) = self.groups.get(self.index[self.probe(&fewer)].0 as usize) else { continue };
            let (rivals, freed) = (rivals.start..rivals.start + rivals.len, matching.ends ^ fewer.ends);
            for index in (start..kept).rev() {
                ticker.tick(2 + rivals.len() / 4)?;
                let state = self.candidates[index];
                let least = state.cycles + freed.count_ones() / 2;
                let mut ahead = self.candidates[rivals.clone()].iter().take_while(|rival| rival.cycles >= least);
                if ahead.any(|rival| rival.full & !(state.full | freed) == 0) {
                    kept -= 1;
                    self.candidates[index] = self.candidates[kept];
                }
            }
            if kept == start {
                break;
            }
        }
        self.candidates[start..kept].sort_unstable_by_key(|state| (!state.cycles, state.full));
        self.groups[group].len = kept - start;
        Ok(())
    }
}
