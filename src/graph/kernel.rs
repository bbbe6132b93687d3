//! What is left of a graph after reduction, with the way back.

use super::trail::Lifting;
use super::{CompactGraph, Network, Packing, Vertex};
use crate::runtime::List;

/// A network after any reduction. The maximum of the original is [`taken`](Self::taken) plus that of the rest.
pub(crate) trait Reduced: Send + Sync {
    /// What is left. It has no loop, unless the rules keep loops.
    fn rest(&self) -> &Network;

    /// The number of cycles that the rules have packed.
    fn taken(&self) -> u32;

    /// The node of the original that the vertex `v` of the rest has come from.
    fn origin(&self, v: Vertex) -> Vertex;

    /// A packing of the original: the taken cycles, and one for each in a packing of the rest.
    fn lift(&self, packing: &Packing) -> Packing;
}

impl Reduced for Box<dyn Reduced> {
    fn rest(&self) -> &Network {
        (**self).rest()
    }

    fn taken(&self) -> u32 {
        (**self).taken()
    }

    fn origin(&self, v: Vertex) -> Vertex {
        (**self).origin(v)
    }

    fn lift(&self, packing: &Packing) -> Packing {
        (**self).lift(packing)
    }
}

/// One reduction, and another of what that has left.
impl<First: Reduced> Reduced for (First, Kernel) {
    fn rest(&self) -> &Network {
        self.1.graph()
    }

    fn taken(&self) -> u32 {
        self.0.taken() + self.1.taken()
    }

    fn origin(&self, v: Vertex) -> Vertex {
        self.0.origin(self.1.origin(v))
    }

    fn lift(&self, packing: &Packing) -> Packing {
        self.0.lift(&self.1.lift(packing))
    }
}

impl Reduced for Kernel {
    fn rest(&self) -> &Network {
        &self.graph
    }

    fn taken(&self) -> u32 {
        self.taken()
    }

    fn origin(&self, v: Vertex) -> Vertex {
        self.origin(v)
    }

    fn lift(&self, packing: &Packing) -> Packing {
        self.lift(packing)
    }
}

/// A reduced graph. The maximum of the original is [`taken`](Self::taken) plus that of the kernel.
#[derive(Debug)]
pub(crate) struct Kernel {
    pub(super) graph: CompactGraph,
    pub(super) origins: List<Vertex>,
    /// For each entry of `graph.targets()`, the original vertex at the near end of that edge. The
    /// two copies of a double edge stand in the same order at both ends.
    pub(super) sources: List<Vertex>,
    /// For each vertex, that all its sources are its origin, which spares lifting a search.
    pub(super) whole: List<bool>,
    pub(super) taken_vertices: List<Vertex>,
    pub(super) lifting: Lifting,
}

impl Kernel {
    /// The graph that is left. It has no isolated vertex.
    pub(crate) fn graph(&self) -> &CompactGraph {
        &self.graph
    }

    /// The number of cycles that the rules have packed.
    pub(crate) fn taken(&self) -> u32 {
        self.lifting.taken() as u32
    }

    /// Under [`Rules::DEGREE`](crate::reduce::Rules::DEGREE), one vertex of each taken cycle. Every
    /// cycle of the original has one of them, or the origins of all vertices of some kernel cycle.
    pub(crate) fn taken_vertices(&self) -> &[Vertex] {
        &self.taken_vertices
    }

    /// The original name of the kernel's vertex `v`. It rises with `v`.
    pub(crate) fn origin(&self, v: Vertex) -> Vertex {
        self.origins[v as usize]
    }

    /// The kernel vertex whose [origin](Self::origin) is `original`, if there is one.
    pub(crate) fn position(&self, original: Vertex) -> Option<Vertex> {
        self.origins.binary_search(&original).ok().map(|v| v as Vertex)
    }

    /// A packing of the original: the taken cycles, and one for each in a packing of the kernel.
    pub(crate) fn lift(&self, packing: &Packing) -> Packing {
        self.lifting.lift(packing.len(), |index, route| self.write_route(packing.cycle(index), route))
    }

    /// The cycle of the original that a cycle of the kernel stands for. Not for rules with gadgets.
    pub(crate) fn lift_cycle(&self, cycle: &[Vertex]) -> List<Vertex> {
        let mut route = List::new();
        self.write_route(cycle, &mut route);
        self.lifting.lift_one(&route)
    }

    /// The kernel vertices into which `originals` were contracted, ascending. They are a feedback
    /// set of the kernel if `originals` are one of the original. Not for rules with gadgets.
    pub(crate) fn carry(&self, originals: &[Vertex]) -> List<Vertex> {
        let (mut passed, mut carried) = (list![false; self.lifting.vertex_count()], List::new());
        for mut v in originals.iter().copied() {
            while !std::mem::replace(&mut passed[v as usize], true) {
                match self.lifting.parent(v) {
                    Some(parent) => v = parent,
                    None => carried.extend(self.position(v)),
                }
            }
        }
        carried.sort_unstable();
        carried
    }

    fn write_route(&self, cycle: &[Vertex], route: &mut List<Vertex>) {
        let source = |from: Vertex, to: Vertex, copy: usize| {
            if self.whole[from as usize] {
                return self.origins[from as usize];
            }
            let start = self.graph.offsets()[from as usize] as usize;
            self.sources[start + self.graph.neighbors(from).partition_point(|&v| v < to) + copy]
        };
        route.clear();
        match *cycle {
            [v] => route.extend([source(v, v, 0), source(v, v, 1)]),
            [u, v] => route.extend([source(u, v, 0), source(v, u, 0), source(v, u, 1), source(u, v, 1)]),
            _ => {
                for (&u, &v) in cycle.iter().zip(cycle[1..].iter().chain(cycle)) {
                    route.extend([source(u, v, 0), source(v, u, 0)]);
                }
            }
        }
    }
}
