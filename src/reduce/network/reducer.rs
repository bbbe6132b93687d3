//! A network on its way through the rules, and what its nodes stand for.
//!
//! Each node has a *tag*. The first tags are the nodes of the original. A vertex that a rule merges into
//! another is *owned* by that one, and so on. Every rule keeps this true: for each cycle, the original has a
//! cycle whose vertices are all on it or owned by those. So lifting needs no record of the links.

use crate::graph::{Frame, Link, NONE, Network, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

pub(crate) struct Reducer {
    pub(super) graph: Network,
    /// The tag of each node.
    pub(super) tags: List<u32>,
    /// For each tag, its node of the original, and the tag that owns it or `NONE`.
    pub(super) origins: List<Vertex>,
    pub(super) owners: List<u32>,
    /// For each cycle that has been taken, the tag that owns its vertices.
    pub(super) taken: List<u32>,
    /// Whether each node is a vertex. Rules change it, and the next rebuilding takes it over.
    pub(super) is_vertex: List<bool>,
}

impl Reducer {
    pub(crate) fn new(graph: &Network) -> Self {
        Self {
            graph: graph.clone(),
            tags: graph.nodes().collect(),
            origins: graph.nodes().collect(),
            owners: list![NONE; graph.node_count()],
            taken: List::new(),
            is_vertex: graph.nodes().map(|v| graph.is_vertex(v)).collect(),
        }
    }

    /// Lets the vertex `owner` own the vertex `v`, which is to lose its links.
    pub(crate) fn give(&mut self, v: Vertex, owner: Vertex) {
        self.owners[self.tags[v as usize] as usize] = self.tags[owner as usize];
    }

    /// A new node for the same junction, to be used in the next rebuilding.
    pub(super) fn copy_of(&mut self, junction: Vertex) -> Vertex {
        self.tags.push(self.origins.len() as u32);
        self.origins.push(self.origins[self.tags[junction as usize] as usize]);
        self.owners.push(NONE);
        self.is_vertex.push(false);
        self.tags.len() as Vertex - 1
    }

    /// Keeps the links that are `wanted`, and says whether any other is gone.
    pub(super) fn retain(
        &mut self,
        ticker: &mut Ticker<'_>,
        mut wanted: impl FnMut(&Network, Link) -> bool,
    ) -> Result<bool, Interrupted> {
        let mut links = List::with_capacity(self.graph.edge_count());
        for link in self.graph.all_links() {
            ticker.tick(2)?;
            links.extend(wanted(&self.graph, link).then_some(link));
        }
        let has_lost = links.len() < self.graph.edge_count();
        if has_lost { self.rebuild(links, ticker).map(|()| true) } else { Ok(false) }
    }

    /// Makes the network that of `links`, without the nodes that have none. A vertex with a loop is a cycle
    /// that any other through it can make way for, and is taken.
    pub(crate) fn rebuild(&mut self, mut links: List<Link>, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let mut is_taken = list![false; self.tags.len()];
        links.retain(|link| self.graph.allows(link.length));
        for &Link { ends: [u, v], .. } in &links {
            if u == v && !std::mem::replace(&mut is_taken[v as usize], true) {
                assert!(self.is_vertex[v as usize], "every cycle has a vertex");
                self.taken.push(self.tags[v as usize]);
            }
        }
        links.retain(|link| link.ends.iter().all(|&v| !is_taken[v as usize]));
        let (mut names, mut tags) = (list![NONE; self.tags.len()], List::new());
        links.iter().flat_map(|link| link.ends).for_each(|v| names[v as usize] = 0);
        let mut number = |is_vertex: bool| {
            for v in (0..names.len()).filter(|&v| self.is_vertex[v] == is_vertex) {
                if names[v] != NONE {
                    names[v] = tags.len() as Vertex;
                    tags.push(self.tags[v]);
                }
            }
            tags.len()
        };
        let frame = Frame { vertex_count: number(true), node_count: number(false), ..self.graph.frame() };
        links.iter_mut().for_each(|link| link.ends = link.ends.map(|v| names[v as usize]));
        ticker.tick(2 * (names.len() + links.len()))?;
        self.graph = Network::build(frame, &links, ticker)?;
        self.graph.drop_idle_cap();
        (self.tags, self.is_vertex) = (tags, self.graph.nodes().map(|v| self.graph.is_vertex(v)).collect());
        Ok(())
    }
}
