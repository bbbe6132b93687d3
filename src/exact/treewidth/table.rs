//! The states of one bag, and the dominance that keeps them few.
//!
//! A state says between which nodes of the bag there are unfinished paths, which vertices
//! are full (inside a path or a cycle), and how many cycles are finished. One state dominates
//! another if its paths are among the other's, it uses no further vertex, and it is ahead by a
//! cycle for each path that it lacks: a path can only ever be part of one cycle. Under a cap, its paths may also be shorter.

use std::ops::Range;
use std::task::{Poll, ready};

use super::bag::Move;
use super::paths::{MOST_PATHS, Path, Paths, SLOTS};
use super::trace::Trace;
use crate::graph::NONE;
use crate::runtime::{Interrupted, List, Resumable, Ticker};

/// Groups and states in one table, about a gigabyte. Larger ones would take days to join.
const MAX_GROUPS: usize = 1 << 22;
const MAX_CANDIDATES: usize = 1 << 25;

/// By how much at most one path of a state that dominates is looked for shorter.
const MOST_SHORTENING: u32 = 8;

/// For each direction and slot, how many links of its vertex a table has decided on.
pub(super) type Decided = [[u32; SLOTS]; 2];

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

/// States grouped by their paths, most cycles first in each group. The first group has no paths.
#[derive(Default)]
pub(super) struct StateTable {
    groups: List<(Paths, Range<u32>)>,
    pub(super) states: List<State>,
    pub(super) decided: Decided,
}

impl StateTable {
    /// Becomes the table of a graph with no edges.
    pub(super) fn reset(&mut self) {
        self.groups.clear();
        self.groups.push((Paths::default(), 0..1));
        self.states.clear();
        self.states.push(State { full: 0, cycles: 0, origin: NONE });
        self.decided = Decided::default();
    }

    /// The groups from number `first` on.
    pub(super) fn groups(&self, first: usize) -> impl Iterator<Item = (&Paths, &[State])> {
        let states = |span: &Range<u32>| &self.states[span.start as usize..span.end as usize];
        self.groups[first..].iter().map(move |(paths, span)| (paths, states(span)))
    }

    /// The best state that asks nothing of the rest of the graph.
    pub(super) fn standalone(&self) -> State {
        *self.states.iter().find(|state| state.full == 0).expect("nothing dominates it")
    }
}

/// A state whose trace is only written if it survives.
pub(super) type Candidate = State<[u32; 2]>;

struct Group {
    paths: Paths,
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
    /// The moves that candidates name.
    moves: List<Move>,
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
        self.moves.clear();
        self.index.clear();
        self.index.resize(32, (NONE, 0));
    }

    /// Where the paths with this `hash` that are `wanted` are in the index, or belong.
    #[inline]
    fn probe(&self, hash: u32, is_wanted: impl Fn(&Paths) -> bool) -> usize {
        let mask = self.index.len() - 1;
        let mut place = hash as usize & mask;
        loop {
            let (group, own) = self.index[place];
            if group == NONE || own == hash && is_wanted(&self.groups[group as usize].paths) {
                return place;
            }
            place = (place + 1) & mask;
        }
    }

    #[inline]
    fn place_of(&self, paths: &Paths) -> usize {
        self.probe(paths.hash, |own| own == paths)
    }

    /// The group of `paths`, made if need be.
    #[inline]
    pub(super) fn group(&mut self, paths: &Paths, ticker: &mut Ticker<'_>) -> Result<usize, Failure> {
        ticker.tick(8)?;
        if self.candidates.len().max(self.moves.len()) > MAX_CANDIDATES {
            return Err(Failure::TooLarge);
        }
        let place = self.place_of(paths);
        if self.index[place].0 != NONE {
            return Ok(self.index[place].0 as usize);
        }
        self.index[place] = (self.groups.len() as u32, paths.hash);
        self.groups.push(Group { paths: *paths, start: 0, len: 0, capacity: 0 });
        if 2 * self.groups.len() > self.index.len() {
            self.grow_index(ticker)?;
        }
        Ok(self.groups.len() - 1)
    }

    /// A number by which candidates can name the move.
    #[inline]
    pub(super) fn remember(&mut self, chosen: Move) -> u32 {
        self.moves.push(chosen);
        self.moves.len() as u32 - 1
    }

    #[cold]
    fn grow_index(&mut self, ticker: &mut Ticker<'_>) -> Result<(), Failure> {
        if self.groups.len() > MAX_GROUPS {
            return Err(Failure::TooLarge);
        }
        let len = 4 * self.index.len();
        self.index.clear();
        self.index.resize(len, (NONE, 0));
        for group in 0..self.groups.len() {
            ticker.tick(4)?;
            let place = self.place_of(&self.groups[group].paths);
            self.index[place] = (group as u32, self.groups[group].paths.hash);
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
        mut trace: impl FnMut([u32; 2], &[Move]) -> Trace,
    ) -> Resumable<(), Failure> {
        if !std::mem::replace(&mut self.is_finishing, true) {
            table.groups.clear();
            table.states.clear();
            self.sort_groups(ticker)?;
        }
        while let Some(group) = self.order.pop() {
            self.prune(group as usize, ticker)?;
            let (Group { paths, start, len, .. }, first) = (&self.groups[group as usize], table.states.len() as u32);
            let kept = self.candidates[*start..start + len].iter();
            table.states.extend(kept.map(|new| State {
                full: new.full,
                cycles: new.cycles,
                origin: trace(new.origin, &self.moves),
            }));
            table.groups.extend((*len > 0).then(|| (*paths, first..table.states.len() as u32)));
            ready!(ticker.pause_point());
        }
        self.clear();
        Poll::Ready(Ok(()))
    }

    /// Groups with the fewest paths are pruned first, so that the rivals of each are ready for it.
    fn sort_groups(&mut self, ticker: &mut Ticker<'_>) -> Result<(), Failure> {
        let mut ends = [0; MOST_PATHS + 1];
        self.groups.iter().for_each(|group| ends[group.paths.count() as usize] += 1);
        (0..MOST_PATHS).rev().for_each(|paths| ends[paths] += ends[paths + 1]);
        self.order.resize(self.groups.len(), 0);
        for (group, index) in self.groups.iter().zip(0..) {
            ticker.tick(3)?;
            let end = &mut ends[group.paths.count() as usize];
            *end -= 1;
            self.order[*end] = index;
        }
        Ok(())
    }

    /// Drops the members of `group` that a state with fewer or shorter paths dominates, and sorts the rest.
    fn prune(&mut self, group: usize, ticker: &mut Ticker<'_>) -> Result<(), Failure> {
        let paths = self.groups[group].paths;
        let (all, mut hash, mut dropped) = (paths.all(), paths.hash, 0u32);
        let keys: [u32; MOST_PATHS] = std::array::from_fn(|place| all.get(place).map_or(0, |path| path.key()));
        for place in (1..1u32 << all.len()).map(|step| step.trailing_zeros() as usize) {
            ticker.tick(2)?;
            dropped ^= 1 << place;
            hash =
                if dropped >> place & 1 == 1 { hash.wrapping_sub(keys[place]) } else { hash.wrapping_add(keys[place]) };
            let kept = || all.iter().enumerate().filter(|&(place, _)| dropped >> place & 1 == 0).map(|(_, path)| path);
            let rivals = self.index[self.probe(hash, |rivals| rivals.all().iter().eq(kept()))].0;
            if !self.drop_dominated(group, rivals, ticker)? {
                return Ok(());
            }
        }
        for &path in all {
            for length in path.length().saturating_sub(MOST_SHORTENING).max(1)..path.length() {
                ticker.tick(6)?;
                let mut shorter = paths;
                shorter.remove(path);
                shorter.insert(Path::new(path.from(), path.to(), length));
                self.drop_dominated(group, self.index[self.place_of(&shorter)].0, ticker)?;
            }
        }
        let Group { start, len, .. } = self.groups[group];
        self.candidates[start..start + len].sort_unstable_by_key(|state| (!state.cycles, state.full));
        Ok(())
    }

    /// Compares `group` with `rivals`, which is `NONE` or has some of its paths. Says whether any member is left.
    #[inline]
    fn drop_dominated(&mut self, group: usize, rivals: u32, ticker: &mut Ticker<'_>) -> Result<bool, Failure> {
        let Some(rivals) = self.groups.get(rivals as usize) else { return Ok(true) };
        let own = &self.groups[group];
        let (lead, freed) = (own.paths.count() - rivals.paths.count(), own.paths.ends ^ rivals.paths.ends);
        let (rivals, start, mut kept) = (rivals.start..rivals.start + rivals.len, own.start, own.start + own.len);
        for index in (start..kept).rev() {
            ticker.tick(2 + rivals.len() / 4)?;
            let state = self.candidates[index];
            let mut ahead =
                self.candidates[rivals.clone()].iter().take_while(|rival| rival.cycles >= state.cycles + lead);
            if ahead.any(|rival| rival.full & !(state.full | freed) == 0) {
                kept -= 1;
                self.candidates[index] = self.candidates[kept];
            }
        }
        self.groups[group].len = kept - start;
        Ok(kept > start)
    }
}
