//! One bag, and what can happen to the paths that end in it.
//!
//! Two paths that meet at a vertex become one at once. At a junction any number may end, and they are paired
//! when it is forgotten. Every path has a vertex, so a closed one holds a cycle, even if it passes a junction twice.

use super::decomposition::Decomposition;
use super::paths::{MOST_PATHS, Path, Paths, SLOTS};
use crate::graph::{Network, Vertex};

/// What is done to the paths of a state when a node is forgotten.
#[derive(Clone, Copy)]
pub(super) enum Move {
    Stay,
    /// It takes one link of the node, or two.
    Take(Path, Option<Path>),
    /// Two paths that end at the junction become one.
    Pair(Path, Path),
    /// A path that ends at the junction goes on to another one, by a way that has no vertex.
    Extend(Path, Path),
}

/// Is told how paths are made from others. Only the solution that is read off in the end has any use for that.
pub(super) trait Witness {
    fn linked(&mut self, _link: Path) {}
    fn spliced(&mut self, _parts: [Path; 2], _slot: usize, _whole: Path) {}
    fn closed(&mut self, _: Path) {}
}

impl Witness for () {}

/// Why a state is not made.
#[derive(Debug)]
pub(super) enum Refusal {
    /// One of its paths can never become a cycle.
    Hopeless,
    TooManyPaths,
}

pub(super) struct Bag {
    /// The slot of the node whose bag it is.
    pub(super) own: usize,
    pub(super) nodes: [Vertex; SLOTS],
    /// The slots that have a vertex.
    pub(super) vertices: u32,
    is_directed: bool,
    cap: u32,
    /// Whether two paths between the same junctions may always be closed. What is left of the cycles that they
    /// would otherwise be on then makes a cycle too.
    closes_twins: bool,
    /// The length of a link that is still to be decided and closes a path from one slot to another, or `u32::MAX`.
    closing: [[u32; SLOTS]; SLOTS],
    /// What a path that ends at each slot must grow by there, unless one link closes it.
    shortest: [u32; SLOTS],
}

impl Bag {
    /// That of `v`. Its own links can close paths unless it `is_leaving`.
    pub(super) fn new(graph: &Network, tree: &Decomposition, v: Vertex, is_leaving: bool) -> Self {
        let mut bag = Self {
            own: tree.slot(v),
            nodes: [v; SLOTS],
            vertices: u32::from(graph.is_vertex(v)) << tree.slot(v),
            is_directed: graph.is_directed(),
            cap: graph.cap().unwrap_or(0),
            closes_twins: tree.has_lone_junctions && graph.cap().is_none(),
            closing: [[u32::MAX; SLOTS]; SLOTS],
            shortest: [0; SLOTS],
        };
        let staying = || tree.bag(v).iter().copied().chain((!is_leaving).then_some(v));
        for (index, u) in staying().enumerate() {
            let slot = tree.slot(u);
            bag.nodes[slot] = u;
            bag.vertices |= u32::from(graph.is_vertex(u)) << slot;
            bag.shortest[slot] = u32::from(graph.cap().is_some());
            for w in staying().take(index) {
                let there = graph.link(u, w);
                let back = if graph.is_directed() { graph.link(w, u) } else { there };
                bag.closing[tree.slot(w)][slot] = there.unwrap_or(u32::MAX);
                bag.closing[slot][tree.slot(w)] = back.unwrap_or(u32::MAX);
            }
        }
        bag
    }

    /// Without directions, the lower slot is first.
    #[inline]
    pub(super) fn path(&self, from: usize, to: usize, length: u32) -> Path {
        if self.is_directed { Path::new(from, to, length) } else { Path::new(from.min(to), from.max(to), length) }
    }

    /// Whether two paths with an end at `slot` can follow each other there.
    #[inline]
    pub(super) fn fit(&self, first: Path, second: Path, slot: usize) -> bool {
        (!self.is_directed || (first.to() == slot) != (second.to() == slot))
            && first.length() + second.length() <= self.cap
    }

    #[inline]
    fn splice(&self, parts: [Path; 2], slot: usize, witness: &mut impl Witness) -> Result<Path, Refusal> {
        let [first, second] = if parts[0].to() == slot { parts } else { [parts[1], parts[0]] };
        if !self.fit(first, second, slot) {
            return Err(Refusal::Hopeless);
        }
        let whole = self.path(first.far_from(slot), second.far_from(slot), first.length() + second.length());
        witness.spliced([first, second], slot, whole);
        Ok(whole)
    }

    /// Adds `path`, which must avoid the vertices that are full, and returns the number of cycles that this closes.
    #[inline]
    fn add(&self, paths: &mut Paths, mut path: Path, witness: &mut impl Witness) -> Result<u32, Refusal> {
        while path.from() != path.to() {
            let (meetings, twin) = (path.ends() & paths.ends & self.vertices, self.path(path.to(), path.from(), 0));
            let (other, slot) = if meetings != 0 {
                let slot = meetings.trailing_zeros() as usize;
                (paths.at(slot).next().expect("a path ends there"), slot)
            } else if self.closes_twins && paths.all().contains(&twin) {
                (twin, path.to())
            } else if paths.all().len() < MOST_PATHS {
                paths.insert(path);
                return Ok(0);
            } else {
                return Err(Refusal::TooManyPaths);
            };
            paths.remove(other);
            path = self.splice([path, other], slot, witness)?;
        }
        witness.closed(path);
        Ok(1)
    }

    /// Adds all of `others`, and returns the number of cycles that this closes.
    #[inline]
    pub(super) fn unite(&self, paths: &mut Paths, others: &Paths, witness: &mut impl Witness) -> Result<u32, Refusal> {
        others.all().iter().map(|&path| self.add(paths, path, witness)).sum()
    }

    /// Returns the number of cycles that it closes.
    #[inline]
    pub(super) fn make(&self, paths: &mut Paths, chosen: Move, witness: &mut impl Witness) -> Result<u32, Refusal> {
        let parts = match chosen {
            Move::Stay => return Ok(0),
            Move::Take(first, second) => {
                [Some(first), second].into_iter().flatten().for_each(|link| witness.linked(link));
                let Some(second) = second else { return self.add(paths, first, witness) };
                [first, second]
            }
            Move::Pair(first, second) => {
                paths.remove(first);
                paths.remove(second);
                [first, second]
            }
            Move::Extend(path, way) => {
                paths.remove(path);
                witness.linked(way);
                [path, way]
            }
        };
        let whole = self.splice(parts, self.own, witness)?;
        self.add(paths, whole, witness)
    }

    /// Closes each path that a link closes, since that dominates leaving it open. Returns the cycles gained.
    #[inline]
    pub(super) fn settle(&self, paths: &mut Paths, witness: &mut impl Witness) -> Result<u32, Refusal> {
        let before = paths.count();
        for place in (0..before as usize).rev() {
            let path = paths.all()[place];
            let (from, to, room) = (path.from(), path.to(), self.cap - path.length());
            if self.closing[from][to] <= room {
                paths.remove(path);
                witness.closed(path);
            } else if self.shortest[from] + self.shortest[to] > room {
                return Err(Refusal::Hopeless);
            }
        }
        Ok(before - paths.count())
    }
}
