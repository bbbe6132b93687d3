//! A packing whose cycles are replaced one ball of vertices at a time.

use fastrand::Rng;

use crate::graph::{CycleList, NONE, Network, Packing, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

pub(crate) struct Tiling {
    /// Cycles that have been replaced stay in the list, and own no vertex.
    cycles: CycleList,
    owners: List<u32>,
}

impl Tiling {
    pub(crate) fn new(vertex_count: usize, packing: &Packing) -> Self {
        let mut tiling = Self { cycles: packing.iter().collect(), owners: list![NONE; vertex_count] };
        tiling.claim_from(0);
        tiling
    }

    pub(crate) fn is_free(&self, v: Vertex) -> bool {
        self.owners[v as usize] == NONE
    }

    fn claim_from(&mut self, first: usize) {
        for owner in first..self.cycles.len() {
            self.cycles.cycle(owner).iter().for_each(|&v| self.owners[v as usize] = owner as u32);
        }
    }

    /// Puts a packing of the subgraph on `ball` in place of the cycles there.
    pub(crate) fn replace(&mut self, ball: &[Vertex], packing: &Packing) {
        let first = self.cycles.len();
        packing.iter().for_each(|cycle| self.cycles.push_iter(cycle.iter().map(|&v| ball[v as usize])));
        ball.iter().for_each(|&v| self.owners[v as usize] = NONE);
        self.claim_from(first);
    }

    pub(crate) fn packing(&self) -> Packing {
        let mut packing = Packing::new();
        let live = (0..).zip(self.cycles.iter()).filter(|(owner, cycle)| self.owners[cycle[0] as usize] == *owner);
        live.for_each(|(_, cycle)| packing.push(cycle));
        packing
    }

    /// About `size` nodes around `centre`, and the number of cycles among them. `marks` is all
    /// `NONE`, and is left so.
    pub(crate) fn ball(
        &self,
        graph: &Network,
        centre: Vertex,
        size: usize,
        marks: &mut [u32],
        rng: &mut Rng,
        ticker: &mut Ticker<'_>,
    ) -> Result<(List<Vertex>, u32), Interrupted> {
        let (mut ball, mut cycles, mut frontier, mut work) = (List::new(), 0, list![centre], 0);
        // A random order gives each ball another shape, and favours vertices with many edges into it.
        while !frontier.is_empty() && ball.len() < size.max(1) {
            let v = frontier.swap_remove(rng.usize(..frontier.len()));
            if marks[v as usize] == NONE {
                let owner = self.owners.get(v as usize).copied().unwrap_or(NONE);
                cycles += u32::from(owner != NONE);
                for &u in if owner == NONE { std::slice::from_ref(&v) } else { self.cycles.cycle(owner as usize) } {
                    marks[u as usize] = 0;
                    ball.push(u);
                    frontier.extend(graph.around(u).filter(|&w| marks[w as usize] == NONE));
                    work += 8 + 2 * graph.degree(u);
                }
            }
        }
        // Its cycles may need the junctions that it has only reached.
        for w in frontier.into_iter().filter(|&w| !graph.is_vertex(w)) {
            ball.extend((std::mem::replace(&mut marks[w as usize], 0) == NONE).then_some(w));
        }
        ball.iter().for_each(|&v| marks[v as usize] = NONE);
        ticker.tick(work).map(|()| (ball, cycles))
    }
}
