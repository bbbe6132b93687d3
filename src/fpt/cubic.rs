//! The cubic branch of the Erdős-Pósa theorem: many vertices of degree 3 in H give k cycles.
//!
//! Suppressing the vertices of degree 2 leaves a cubic multigraph. Deleting an edge and suppressing
//! both its ends keeps it cubic and takes two vertices away, so it can be shrunk to a size that
//! depends on k alone, where taking shortest cycles is cheap.

use super::subcubic::{Port, Subcubic};
use crate::cycles::shortest;
use crate::graph::{CompactGraph, NONE, Packing, Vertex};
use crate::runtime::{Budget, Interrupted, List, Ticker};

struct Cubic {
    /// H, less the deleted edges at the ports where their paths began.
    paths: List<Port>,
    /// As [`Subcubic::twins`], for the cubic graph.
    twins: List<Port>,
    vertices: List<Vertex>,
}

fn ports(v: Vertex) -> impl Iterator<Item = Port> {
    3 * v..3 * v + 3
}

impl Cubic {
    /// The cubic graph of `subgraph`, shrunk to at most `size` vertices.
    fn new(subgraph: Subcubic, size: usize, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let (vertices, count) = (subgraph.branch_vertices().collect(), subgraph.twins.len() as Vertex);
        let paths = List::from(subgraph.twins.as_flattened());
        drop(subgraph);
        let mut cubic = Self { twins: paths.clone(), paths, vertices };
        for v in 0..count {
            ticker.tick(2)?;
            if !cubic.has(v) {
                cubic.suppress(v);
            }
        }
        let mut left = cubic.vertices.len();
        while left > size
            && let Some(v) = cubic.vertices.pop()
        {
            ticker.tick(8)?;
            if cubic.has(v) {
                let near = ports(v).find(|&port| cubic.twins[port as usize] / 3 != v).expect("3 is odd");
                let far = cubic.twins[near as usize];
                for port in [near, far] {
                    (cubic.twins[port as usize], cubic.paths[port as usize]) = (NONE, NONE);
                }
                cubic.suppress(v);
                cubic.suppress(far / 3);
                left -= 2;
            }
        }
        cubic.vertices = cubic.vertices.iter().copied().filter(|&v| cubic.has(v)).collect();
        Ok(cubic)
    }

    fn has(&self, v: Vertex) -> bool {
        ports(v).all(|port| self.twins[port as usize] != NONE)
    }

    /// Makes one edge of the two at `v`. If they are the two ends of a loop, it vanishes.
    fn suppress(&mut self, v: Vertex) {
        let mut ends = [0, 1, 2].map(|port| std::mem::replace(&mut self.twins[3 * v as usize + port], NONE));
        ends.sort_unstable();
        if let [a, b, _] = ends
            && a != NONE
            && a / 3 != v
        {
            (self.twins[a as usize], self.twins[b as usize]) = (b, a);
        }
    }

    fn graph(&self, budget: &Budget<'_>) -> Result<CompactGraph, Interrupted> {
        let mut names = list![NONE; self.twins.len() / 3];
        self.vertices.iter().zip(0..).for_each(|(&v, name)| names[v as usize] = name);
        let ends = self.vertices.iter().flat_map(|&v| ports(v)).map(|near| [near, self.twins[near as usize]]);
        let edges = ends.filter(|[near, far]| near < far).map(|ends| ends.map(|port| names[port as usize / 3]));
        CompactGraph::build(self.vertices.len(), &edges.collect::<List<_>>(), budget)
    }

    /// The cycle of H that `cycle` of [`graph`](Self::graph) stands for.
    fn lift(&self, cycle: &[Vertex], ticker: &mut Ticker<'_>) -> Result<List<Vertex>, Interrupted> {
        let (mut lifted, mut entry) = (List::new(), NONE);
        for (&from, &to) in cycle.iter().zip(cycle[1..].iter().chain(cycle)) {
            let [from, to] = [from, to].map(|v| self.vertices[v as usize]);
            let leads_on = |&port: &Port| port != entry && self.twins[port as usize] / 3 == to;
            let mut exit = ports(from).find(leads_on).expect("the cycle is one of the cubic graph");
            loop {
                ticker.tick(4)?;
                lifted.push(exit / 3);
                entry = self.paths[exit as usize];
                if entry / 3 == to {
                    break;
                }
                let is_other = |&port: &Port| port != entry && self.paths[port as usize] != NONE;
                exit = ports(entry / 3).find(is_other).expect("a suppressed vertex has two edges");
            }
        }
        Ok(lifted)
    }
}

/// Up to `k` disjoint cycles of `subgraph`, found after shrinking it to `size` vertices.
pub(super) fn pack(subgraph: Subcubic, k: u32, size: usize, budget: &Budget<'_>) -> Result<Packing, Interrupted> {
    let ticker = &mut budget.ticker();
    let cubic = Cubic::new(subgraph, size, ticker)?;
    let (cycles, mut lifted) =
        (shortest::pack_shortest_first(&cubic.graph(budget)?, k as usize, ticker)?, Packing::new());
    for cycle in cycles.iter() {
        lifted.push(&cubic.lift(cycle, ticker)?);
    }
    Ok(lifted)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fpt::notation::parse;
    use crate::testing::{brute_force, compact, generate};

    #[test]
    fn shrinking_keeps_the_graph_cubic_and_its_cycles_lift() {
        let (mut rng, ticker) = (fastrand::Rng::with_seed(6), &mut Budget::UNLIMITED.ticker());
        let looped = ["01 02 03 13x2 22", "00 02 11 12 23 33"].map(parse);
        let random = (0..600).map(|index| generate::regular(&mut rng, 2 + 2 * (index % 10), 3 + index % 3 / 2));
        for sample in looped.into_iter().chain(random) {
            let subgraph = || Subcubic::maximal(&compact(&sample), &mut Budget::UNLIMITED.ticker()).unwrap();
            for size in (2..=subgraph().branch_vertices().count()).step_by(2) {
                let cubic = Cubic::new(subgraph(), size, ticker).unwrap();
                assert_eq!(cubic.vertices.len(), size);
                let mut far_ends = cubic.vertices.iter().flat_map(|&v| ports(v)).map(|port| cubic.twins[port as usize]);
                assert!(far_ends.all(|far| cubic.vertices.contains(&(far / 3))));
                let packing = pack(subgraph(), u32::MAX, size, &Budget::UNLIMITED).unwrap();
                assert!(!packing.is_empty());
                brute_force::assert_packing(&sample, packing.iter());
            }
        }
    }
}
