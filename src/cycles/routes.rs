//! Finds the whole of a cycle, junctions and order included, from a set of vertices that holds it.

use super::labels::{CLOSED, Labels, Terrain};
use crate::graph::{Links, Network, Side, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// The working space for one network.
pub(crate) struct Router {
    labels: Labels,
    within: Within,
}

/// A network without the vertices outside a set. A junction may have a great many of those, so the ones next
/// to the set get lists of their own.
struct Within {
    is_open: List<bool>,
    /// Ascending: for each link of those lists, its side and junction. Its end and length have the same place.
    owners: List<(Side, Vertex)>,
    ends: List<Vertex>,
    lengths: List<u32>,
}

impl Terrain for Within {
    fn weight(&self, v: Vertex) -> u64 {
        if self.is_open[v as usize] { 1 } else { CLOSED }
    }

    fn links<'a>(&'a self, graph: &'a Network, v: Vertex, side: Side) -> Links<'a> {
        if graph.is_vertex(v) {
            return graph.links(v, side);
        }
        let span =
            self.owners.partition_point(|&own| own < (side, v))..self.owners.partition_point(|&own| own <= (side, v));
        if span.is_empty() {
            return graph.links(v, side).from(graph.junctions().start);
        }
        Links { ends: &self.ends[span.clone()], lengths: &self.lengths[span] }
    }
}

impl Within {
    fn open(&mut self, graph: &Network, members: &[Vertex]) {
        let (mut entries, first) = (List::new(), graph.junctions().start);
        for &v in members {
            self.is_open[v as usize] = true;
            for &side in graph.sides() {
                let far_side = if graph.is_directed() { side.opposite() } else { side };
                entries.extend(graph.links(v, side).from(first).iter().map(|(w, length)| ((far_side, w), v, length)));
            }
        }
        entries.sort_unstable();
        self.owners.clear();
        self.ends.clear();
        self.lengths.clear();
        for run in entries.chunk_by(|a, b| a.0 == b.0) {
            let (side, junction) = run[0].0;
            for (end, length) in
                run.iter().map(|entry| (entry.1, entry.2)).chain(graph.links(junction, side).from(first).iter())
            {
                self.owners.push((side, junction));
                self.ends.push(end);
                self.lengths.push(length);
            }
        }
    }
}

impl Router {
    pub(crate) fn new(graph: &Network) -> Self {
        let is_open = graph.nodes().map(|v| !graph.is_vertex(v)).collect();
        Self {
            labels: Labels::new(),
            within: Within { is_open, owners: List::new(), ends: List::new(), lengths: List::new() },
        }
    }

    /// The nodes of a cycle that has no vertex outside `members`, which are distinct. It is a cycle of the
    /// fewest nodes through the first of them that has any.
    pub(crate) fn route(
        &mut self,
        graph: &Network,
        members: &[Vertex],
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<&[Vertex]>, Interrupted> {
        self.within.open(graph, members);
        let mut ending = ticker.tick(20 + 4 * self.within.ends.len()).map(|()| None);
        for &root in members {
            if ending == Ok(None) {
                ending = self.labels.search(graph, &self.within, (root, CLOSED), usize::MAX, ticker);
                self.within.is_open[root as usize] = false;
            }
        }
        members.iter().for_each(|&v| self.within.is_open[v as usize] = false);
        Ok(ending?.map(|_| self.labels.route(graph)))
    }
}
