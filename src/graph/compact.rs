//! The working graph of the plain problem: a [`Network`] without junctions, directions or a cap.

use std::ops::{Deref, Range};

use super::{Constraints, Graph, Network, Objective, Properties, Variants, Vertex};
use crate::error::Result;
use crate::runtime::{Budget, Interrupted, memory};

/// The graph that a stage sees.
///
/// Each list of neighbours is sorted. A double edge is listed twice at both ends, and a loop twice
/// at its vertex, so the length of a list is the degree. A third parallel edge or a second loop is
/// of no use to any packing, and is left out.
#[derive(Debug, Clone, PartialEq, Eq)]
#[repr(transparent)]
pub struct CompactGraph(Network);

#[doc(hidden)]
impl Deref for CompactGraph {
    type Target = Network;

    #[inline]
    fn deref(&self) -> &Network {
        &self.0
    }
}

impl Network {
    /// This network as a `CompactGraph`, if it has the properties of one.
    #[inline]
    #[allow(unsafe_code, reason = "a reference cannot be wrapped without it")]
    pub(crate) fn as_compact(&self) -> Option<&CompactGraph> {
        // SAFETY: `CompactGraph` is a transparent wrapper of `Network`.
        self.properties().meet(Properties::COMPACT).then(|| unsafe { &*std::ptr::from_ref(self).cast() })
    }

    /// The same for an algorithm whose row in its table needs [`Properties::COMPACT`].
    #[inline]
    pub(crate) fn compact(&self) -> &CompactGraph {
        self.as_compact().expect("the network has the properties that are needed")
    }
}

impl CompactGraph {
    /// The compact form of `graph`, on the same vertices. Fails if it is directed, or has shared vertices, sources or objectives.
    pub fn from_graph(graph: &Graph) -> Result<Self> {
        let counts = graph.objectives().iter().all(|objective| *objective == Objective::maximize("cycles"));
        let own = if counts { Variants::PLAIN } else { Variants::OBJECTIVES };
        (Variants::of(graph, Constraints::default()) | own).refuse("this call")?;
        Ok(memory::guard(|| Self::from_edges(graph.vertex_count() as usize, graph.edges()))?)
    }

    pub(crate) fn from_edges(vertex_count: usize, edges: &[[Vertex; 2]]) -> Self {
        Self::build(vertex_count, edges, &Budget::UNLIMITED).expect("the budget is unlimited")
    }

    /// As [`from_edges`](Self::from_edges), for graphs large enough to need polling.
    pub(crate) fn build(vertex_count: usize, edges: &[[Vertex; 2]], budget: &Budget<'_>) -> Result<Self, Interrupted> {
        Network::build(vertex_count, edges, false, budget).map(Self)
    }

    /// The subgraph on the ascending `vertices`, in which `vertices[i]` is called `i`. `index` is
    /// scratch space with one `NONE` for each vertex of this graph, and is left so.
    pub(crate) fn induced(&self, vertices: &[Vertex], index: &mut [u32]) -> Self {
        Self(self.part(vertices, index))
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.0.vertex_count()
    }

    /// The number of edges; a loop counts once and a double edge twice.
    pub fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    /// All vertices.
    #[inline]
    pub fn vertices(&self) -> Range<Vertex> {
        0..self.vertex_count() as Vertex
    }

    /// The neighbours of `v`. Panics if `v` is no vertex.
    #[inline]
    pub fn neighbors(&self, v: Vertex) -> &[Vertex] {
        self.0.outward.ends(v)
    }

    /// The degree of `v`, to which a loop adds 2. Panics if `v` is no vertex.
    #[inline]
    pub fn degree(&self, v: Vertex) -> usize {
        (self.offsets()[v as usize + 1] - self.offsets()[v as usize]) as usize
    }

    /// The number of edges between `u` and `v`: up to 2, or up to 1 if they are equal. Takes
    /// logarithmic time, and panics if `u` is no vertex.
    #[inline]
    pub fn multiplicity(&self, u: Vertex, v: Vertex) -> usize {
        let neighbors = self.neighbors(u);
        let from = &neighbors[neighbors.partition_point(|&w| w < v)..];
        from.iter().take_while(|&&w| w == v).count() >> usize::from(u == v)
    }

    /// The far ends of the double edges at `v`, and `v` itself if it has a loop.
    #[inline]
    pub(crate) fn doubled_neighbors(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        self.neighbors(v).windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0])
    }

    /// Whether `v` lies on a cycle of fewer than three vertices.
    #[inline]
    pub(crate) fn has_double_edge(&self, v: Vertex) -> bool {
        self.doubled_neighbors(v).next().is_some()
    }

    pub(crate) fn has_loop(&self) -> bool {
        self.vertices().any(|v| self.multiplicity(v, v) > 0)
    }

    /// Each edge once, with the smaller end first.
    pub fn edges(&self) -> impl Iterator<Item = [Vertex; 2]> + '_ {
        self.vertices().flat_map(|u| {
            let neighbors = self.neighbors(u);
            let from = &neighbors[neighbors.partition_point(|&v| v < u)..];
            from.iter().skip(usize::from(from.first() == Some(&u))).map(move |&v| [u, v])
        })
    }

    /// Where the list of each vertex starts in [`targets`](Self::targets), and where the last ends.
    #[inline]
    pub fn offsets(&self) -> &[u32] {
        &self.0.outward.offsets
    }

    /// All lists of neighbours, one after the other.
    pub fn targets(&self) -> &[Vertex] {
        &self.0.outward.targets
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn multiplicities_are_capped_and_lists_sorted() {
        let graph = CompactGraph::from_edges(4, &[[2, 0], [0, 1], [1, 0], [0, 1], [2, 2], [2, 2]]);
        assert_eq!(graph.neighbors(0), [1, 1, 2]);
        assert_eq!(graph.neighbors(2), [0, 2, 2]);
        assert_eq!(graph.edges().collect::<Vec<_>>(), [[0, 1], [0, 1], [0, 2], [2, 2]]);
        assert_eq!([(0, 1), (2, 2), (0, 2), (3, 0)].map(|(u, v)| graph.multiplicity(u, v)), [2, 1, 1, 0]);
    }
}
