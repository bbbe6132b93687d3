//! What a [`Minor`](super::minor::Minor) must remember so that its cycles can be lifted back.
//!
//! Each vertex of a minor stands for a tree of contracted edges, and each edge for one edge between
//! two such trees. A cycle of the minor is stored as a *route*: the two original ends of each of its
//! edges, in order. Lifting fills in the tree path from each edge to the next. With directions, an edge
//! is only contracted if it is the one way in or out, so that path follows the arcs.
//!
//! A gadget that is no minor of the side it replaces leaves a *choice* between three packings of
//! that side. The gadget's edges end at *markers*, which are tree nodes beyond the original
//! vertices. A lifted cycle that passes a marker gives way to the packing of that marker; if none
//! does, the side gets its default packing, which has one cycle fewer.

use crate::graph::{Packing, Vertex};
use crate::runtime::{Budget, Interrupted, List, Ticker};

/// A node of the forest of contracted edges. While the forest grows, `parent` is the XOR of all
/// neighbours and `rank` is their number; peeling leaves then turns both into what they are called.
#[derive(Clone, Copy, Debug, Default)]
struct ContractionNode {
    parent: Vertex,
    rank: u32,
}

/// Set in the rank of every node but the roots.
const PEELED: u32 = 1 << 31;

/// A record that is still growing.
#[derive(Debug)]
pub(super) struct Trail {
    vertex_count: u32,
    forest: List<ContractionNode>,
    taken: Packing,
    alternatives: Packing,
    /// For each choice, where its default and its two markers' packings lie in `alternatives`.
    choices: List<[usize; 4]>,
}

impl Trail {
    pub(super) fn new(vertex_count: usize) -> Self {
        Self {
            vertex_count: vertex_count as u32,
            forest: list![ContractionNode::default(); vertex_count],
            taken: Packing::new(),
            alternatives: Packing::new(),
            choices: List::new(),
        }
    }

    /// Records that an edge between two trees was contracted.
    #[inline]
    pub(super) fn join(&mut self, u: Vertex, v: Vertex) {
        for (from, to) in [(u, v), (v, u)] {
            let node = &mut self.forest[from as usize];
            (node.parent, node.rank) = (node.parent ^ to, node.rank + 1);
        }
    }

    pub(super) fn take(&mut self, route: &[Vertex]) {
        self.taken.push(route);
    }

    /// Records a choice between the routes of a default packing and of two larger ones, and returns
    /// the markers of the latter. They are not joined to anything yet.
    pub(super) fn choose(&mut self, routes: &[Packing; 3]) -> [Vertex; 2] {
        let mut bounds = [self.alternatives.len(); 4];
        for (packing, end) in routes.iter().zip(&mut bounds[1..]) {
            packing.iter().for_each(|route| self.alternatives.push(route));
            *end = self.alternatives.len();
        }
        self.choices.push(bounds);
        let first = self.forest.len() as Vertex;
        self.forest.extend([ContractionNode::default(); 2]);
        [first, first + 1]
    }

    /// Roots the forest, at the given vertices of which no tree has two.
    pub(super) fn close(mut self, roots: &[Vertex], ticker: &mut Ticker<'_>) -> Result<Lifting, Interrupted> {
        roots.iter().for_each(|&v| self.forest[v as usize].rank += 2);
        let mut rank = PEELED;
        for mut leaf in 0..self.forest.len() {
            while self.forest[leaf].rank == 1 {
                ticker.tick(4)?;
                (self.forest[leaf].rank, rank) = (rank, rank + 1);
                let parent = self.forest[leaf].parent as usize;
                self.forest[parent].parent ^= leaf as Vertex;
                self.forest[parent].rank -= 1;
                leaf = parent;
            }
        }
        Ok(Lifting(self))
    }
}

/// A finished [`Trail`]: its forest is rooted.
#[derive(Debug)]
pub(super) struct Lifting(Trail);

impl Default for Lifting {
    fn default() -> Self {
        Self(Trail::new(0))
    }
}

impl Lifting {
    /// The number of cycles that lifting adds.
    pub(super) fn taken(&self) -> usize {
        self.0.taken.len() + self.0.choices.iter().map(|bounds| bounds[1] - bounds[0]).sum::<usize>()
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.0.vertex_count as usize
    }

    /// The next vertex on the way to the root of the tree of `v`.
    pub(super) fn parent(&self, v: Vertex) -> Option<Vertex> {
        let node = self.0.forest[v as usize];
        (node.rank >= PEELED).then_some(node.parent)
    }

    /// The cycle of one route, if no choice was recorded.
    pub(super) fn lift_one(&self, route: &[Vertex]) -> List<Vertex> {
        debug_assert!(self.0.choices.is_empty());
        let mut expander = Expander::new(&self.0.forest);
        expander.expand(route, &mut Budget::UNLIMITED.ticker()).expect("the budget is unlimited");
        expander.cycle
    }

    /// Gives `emit` the taken cycles, and those of `count` disjoint routes, each of which `route_of` writes. If it is
    /// interrupted, the cycles so far are still disjoint.
    pub(super) fn lift(
        &self,
        count: usize,
        mut route_of: impl FnMut(usize, &mut List<Vertex>, &mut Ticker<'_>) -> Result<(), Interrupted>,
        mut emit: impl FnMut(&[Vertex]) -> Result<(), Interrupted>,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let trail = &self.0;
        let (mut expander, mut picks) = (Expander::new(&trail.forest), list![0u8; trail.choices.len()]);
        // Of several markers on one cycle the latest counts: its side was replaced last.
        let mut lift = |route: &[Vertex], picks: &mut [u8], ticker: &mut Ticker<'_>| {
            let cycle = expander.expand(route, ticker)?;
            let latest = if picks.is_empty() { None } else { cycle.iter().max() };
            match latest.and_then(|latest| latest.checked_sub(trail.vertex_count)) {
                Some(marker) => picks[marker as usize / 2] = 1 + (marker % 2) as u8,
                None => emit(cycle)?,
            }
            Ok(())
        };
        trail.taken.iter().try_for_each(|route| lift(route, &mut picks, ticker))?;
        let mut route = List::new();
        for index in 0..count {
            route_of(index, &mut route, ticker)?;
            lift(&route, &mut picks, ticker)?;
        }
        for (choice, bounds) in trail.choices.iter().enumerate().rev() {
            let pick = usize::from(picks[choice]);
            for index in bounds[pick]..bounds[pick + 1] {
                lift(trail.alternatives.cycle(index), &mut picks, ticker)?;
            }
        }
        Ok(())
    }
}

/// Turns routes into cycles.
struct Expander<'a> {
    forest: &'a [ContractionNode],
    cycle: List<Vertex>,
    descent: List<Vertex>,
}

impl<'a> Expander<'a> {
    fn new(forest: &'a [ContractionNode]) -> Self {
        Self { forest, cycle: List::new(), descent: List::new() }
    }

    fn expand(&mut self, route: &[Vertex], ticker: &mut Ticker<'_>) -> Result<&[Vertex], Interrupted> {
        self.cycle.clear();
        let mut from = route[route.len() - 1];
        for edge in route.chunks_exact(2) {
            let mut to = edge[0];
            // A parent was peeled after its children, so the end of lower rank is not the top.
            while from != to {
                ticker.tick(4)?;
                let [first, second] = [from, to].map(|v| self.forest[v as usize]);
                if first.rank ^ PEELED < second.rank ^ PEELED {
                    self.cycle.push(std::mem::replace(&mut from, first.parent));
                } else {
                    self.descent.push(std::mem::replace(&mut to, second.parent));
                }
            }
            self.cycle.push(from);
            while let Some(v) = self.descent.pop() {
                self.cycle.push(v);
            }
            from = edge[1];
        }
        Ok(&self.cycle)
    }
}
