//! Finds small sides: connected sets of vertices that one or two others cut off from the rest.
//!
//! A side grows from a seed. Each vertex on its border either joins it or is put in the separator,
//! which has room for so few that the search is small. A seed that fails is in no side, so later
//! searches must put it in the separator, and most end after a few steps.

use super::minor::Minor;
use crate::graph::small::{Set, SmallGraph, bit, members};
use crate::graph::{Packing, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// A search is dropped when its undecided border outgrows the seed's degree by this much. Such a
/// border seldom closes again, and trying costs the cube of its size.
const BORDER_GROWTH: usize = 4;
/// Work for one packing of a side: enough for nearly all of up to 32 vertices.
const SOLVER_WORK: u64 = 20_000;

/// Finds a maximum packing of a small graph, unless the ticker fails first.
pub(crate) type SideSolver = fn(&SmallGraph, &mut Ticker<'_>) -> Option<Packing>;

/// The most vertices in a side and its separator.
const MOST_VERTICES: usize = 32;

/// Marks of vertices. Any other mark is a place in the list of the current search.
const OPEN: u8 = u8::MAX;
const OUTSIDE: u8 = u8::MAX - 1;

/// A side with its separator, as a graph of its own that has no edges within the separator.
pub(super) struct Side {
    pub(super) graph: SmallGraph,
    names: [Vertex; MOST_VERTICES],
    pub(super) separator: Set,
    solver: SideSolver,
}

impl Side {
    pub(super) fn name(&self, v: usize) -> Vertex {
        self.names[v]
    }

    /// The vertices of the side alone.
    pub(super) fn inner(&self) -> impl Iterator<Item = Vertex> {
        members(self.graph.vertices & !self.separator).map(|v| self.names[v])
    }

    /// A maximum packing of the side with a `part` of its separator, in the minor's names, or `None`
    /// if it is hard to find.
    pub(super) fn pack(&self, part: Set, minor: &mut Minor<'_>) -> Option<Packing> {
        let graph = SmallGraph { vertices: self.graph.vertices & !self.separator | part, ..self.graph };
        let packing = minor.with_work_limit(SOLVER_WORK, |ticker| (self.solver)(&graph, ticker))?;
        let mut renamed = Packing::with_capacity(packing.len(), packing.vertices().len());
        renamed.append_renamed(&packing, &self.names);
        Some(renamed)
    }

    pub(super) fn delete(&self, minor: &mut Minor<'_>) -> Result<(), Interrupted> {
        self.inner().try_for_each(|v| minor.delete_node(v))
    }

    /// Takes `packing` and deletes what is left of the side.
    pub(super) fn settle(&self, packing: &Packing, minor: &mut Minor<'_>) -> Result<(), Interrupted> {
        packing.iter().try_for_each(|cycle| minor.take(cycle))?;
        self.delete(minor)
    }
}

pub(super) struct Finder {
    marks: List<u8>,
    /// The vertices that the search has met, in order, with their earlier marks.
    met: [(Vertex, u8); MOST_VERTICES],
    count: usize,
    work: usize,
    widest_border: usize,
    separator_size: u32,
    solver: SideSolver,
}

impl Finder {
    pub(super) fn new(minor: &Minor<'_>, separator_size: u32, solver: SideSolver) -> Self {
        let marks = list![OPEN; minor.node_count()];
        Self { marks, met: [(0, OPEN); MOST_VERTICES], count: 0, work: 0, widest_border: 0, separator_size, solver }
    }

    /// Keeps `v` out of all further sides.
    pub(super) fn exclude(&mut self, v: Vertex) {
        self.marks[v as usize] = OUTSIDE;
    }

    /// A side of two or more vertices, one of them `seed`. The minor has no loops.
    pub(super) fn side_of(&mut self, minor: &mut Minor<'_>, seed: Vertex) -> Result<Option<Side>, Interrupted> {
        if self.is_barred(minor, seed) {
            return Ok(None);
        }
        self.widest_border = minor.degree(seed) + BORDER_GROWTH;
        self.meet(seed);
        let side = self.absorb(minor, 0, 0, self.separator_size).map(|separator| self.side(minor, separator));
        self.forget(0);
        if side.is_none() {
            self.exclude(seed);
        }
        minor.tick(std::mem::take(&mut self.work))?;
        Ok(side)
    }

    fn is_barred(&self, minor: &Minor<'_>, v: Vertex) -> bool {
        self.marks[v as usize] == OUTSIDE || minor.degree(v) >= MOST_VERTICES
    }

    fn meet(&mut self, v: Vertex) {
        self.met[self.count] = (v, std::mem::replace(&mut self.marks[v as usize], self.count as u8));
        self.count += 1;
    }

    fn forget(&mut self, kept: usize) {
        self.met[kept..self.count].iter().for_each(|&(v, mark)| self.marks[v as usize] = mark);
        self.count = kept;
    }

    /// Decides the vertices met from `place` on, and returns the separator of a side. It has `room`
    /// for more vertices.
    fn decide(&mut self, minor: &Minor<'_>, place: usize, separator: Set, room: u32) -> Option<Set> {
        let place = place + (separator >> place).trailing_ones() as usize;
        if place == self.count {
            return (self.count - separator.count_ones() as usize >= 2).then_some(separator);
        }
        let cut = room.checked_sub(1).and_then(|room| self.decide(minor, place + 1, separator | bit(place), room));
        cut.or_else(|| self.absorb(minor, place, separator, room))
    }

    /// As [`decide`](Self::decide), with the vertex at `place` in the side.
    fn absorb(&mut self, minor: &Minor<'_>, place: usize, mut separator: Set, mut room: u32) -> Option<Set> {
        let (before, limit) = (self.count, MOST_VERTICES.min(place + self.widest_border).max(self.count));
        let fits = minor.neighbors(self.met[place].0).all(|u| {
            self.work += 1;
            if self.marks[u as usize] < OUTSIDE {
                return true;
            }
            let barred = self.is_barred(minor, u);
            if self.count == limit || barred && room == 0 {
                return false;
            }
            if barred {
                (separator, room) = (separator | bit(self.count), room - 1);
            }
            self.meet(u);
            true
        });
        let found = if fits { self.decide(minor, place + 1, separator, room) } else { None };
        if found.is_none() {
            self.forget(before);
        }
        found
    }

    fn side(&mut self, minor: &Minor<'_>, separator: Set) -> Side {
        let mut graph = SmallGraph::new(self.count);
        for v in members(graph.vertices & !separator) {
            let ends = minor.neighbors(self.met[v].0).map(|u| usize::from(self.marks[u as usize]));
            ends.filter(|&u| u < v || separator & bit(u) != 0).for_each(|u| graph.add_edge(u, v));
        }
        self.work += 32 * self.count;
        Side { graph, names: self.met.map(|(v, _)| v), separator, solver: self.solver }
    }
}
