//! The checker's graph for every problem that is not plain, and for pieces.

use crate::graph::Problem;
use crate::runtime::List;

/// Where cycles share no edge, an edge by its id, or else a vertex after all of those. Otherwise a vertex.
pub(super) type Node = u32;

/// Those that leave a node, and those that enter it.
pub(super) const OUT: usize = 0;
pub(super) const IN: usize = 1;

#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub(super) to: Node,
    pub(super) length: u32,
    /// Its place among the links that the net was made of.
    pub(super) id: u32,
}

struct Lists {
    starts: List<u32>,
    links: List<Link>,
}

pub(super) struct Net {
    /// Without directions there is one, in which a loop stands twice.
    sides: Vec<Lists>,
    /// The length that no cycle exceeds, or `u64::MAX`.
    pub(super) cap: u64,
}

impl Net {
    /// Each of the `links` has its tail, its head and its length.
    pub(super) fn new(
        count: usize,
        is_directed: bool,
        cap: u64,
        links: impl Iterator<Item = ([Node; 2], u32)> + Clone,
    ) -> Self {
        let along = links.zip(0..).map(|(([u, v], length), id)| (u, Link { to: v, length, id }));
        let against = along.clone().map(|(u, link)| (link.to, Link { to: u, ..link }));
        let sides = match is_directed {
            true => vec![Lists::of(count, along), Lists::of(count, against)],
            false => vec![Lists::of(count, along.chain(against))],
        };
        Self { sides, cap }
    }

    /// Where cycles share no edge, each edge is a node between two links, whose ids are twice its own and one more.
    pub(super) fn of(problem: Problem<'_>) -> Self {
        let (graph, is_by_edges, first) = (problem.graph, problem.is_by_edges(), first_vertex(problem));
        let links = graph.edges().iter().zip(0..).flat_map(move |(&[u, v], id)| {
            let halves = [[first + u, if is_by_edges { id } else { v }], [id, first + v]];
            halves.into_iter().take(1 + usize::from(is_by_edges)).map(|ends| (ends, 1))
        });
        let cap = problem.constraints.max_length.map_or(u64::MAX, |cap| u64::from(cap.get()) << u8::from(is_by_edges));
        Self::new((first + graph.vertex_count()) as usize, graph.is_directed(), cap, links)
    }

    pub(super) fn node_count(&self) -> usize {
        self.sides[0].starts.len() - 1
    }

    pub(super) fn nodes(&self) -> std::ops::Range<Node> {
        0..self.node_count() as Node
    }

    pub(super) fn is_directed(&self) -> bool {
        self.sides.len() == 2
    }

    /// Those that differ.
    pub(super) fn sides(&self) -> std::ops::Range<usize> {
        0..self.sides.len()
    }

    #[inline]
    pub(super) fn links(&self, side: usize, v: Node) -> &[Link] {
        let Lists { starts, links } = &self.sides[side.min(self.sides.len() - 1)];
        &links[starts[v as usize] as usize..starts[v as usize + 1] as usize]
    }

    /// The links at `v` on all sides.
    pub(super) fn around(&self, v: Node) -> impl Iterator<Item = &Link> {
        self.sides().flat_map(move |side| self.links(side, v))
    }

    /// Puts each list in the order of its far ends, and the shorter of two parallel links first.
    pub(super) fn sorted(mut self) -> Self {
        for Lists { starts, links } in &mut self.sides {
            for span in starts.windows(2) {
                links[span[0] as usize..span[1] as usize].sort_unstable_by_key(|link| (link.to, link.length));
            }
        }
        self
    }

    /// The links from `u` to `v` in a net that is [sorted](Self::sorted).
    pub(super) fn between(&self, u: Node, v: Node) -> &[Link] {
        let links = self.links(OUT, u);
        &links[links.partition_point(|link| link.to < v)..links.partition_point(|link| link.to <= v)]
    }
}

impl Lists {
    fn of(count: usize, entries: impl Iterator<Item = (Node, Link)> + Clone) -> Self {
        let mut starts = list![0u32; count + 1];
        entries.clone().for_each(|(from, _)| starts[from as usize] += 1);
        (0..count).for_each(|v| starts[v + 1] += starts[v]);
        // Each entry marks the end of a list, and moves to its start as the list is filled.
        let mut links = list![Link::default(); starts[count] as usize];
        entries.for_each(|(from, link)| {
            starts[from as usize] -= 1;
            links[starts[from as usize] as usize] = link;
        });
        Self { starts, links }
    }
}

/// The node of vertex 0.
pub(super) fn first_vertex(problem: Problem<'_>) -> Node {
    if problem.is_by_edges() { problem.graph.edge_count() } else { 0 }
}

/// Whether any number of cycles may pass `node`.
pub(super) fn is_shared(problem: Problem<'_>, node: Node) -> bool {
    node.checked_sub(first_vertex(problem)).is_some_and(|v| problem.shares(v))
}

pub(super) fn is_source(problem: Problem<'_>, node: Node) -> bool {
    node.checked_sub(first_vertex(problem)).is_some_and(|v| problem.graph.is_source(v))
}
