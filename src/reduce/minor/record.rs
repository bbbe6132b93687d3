//! The changes to a minor that leave cycles or gadgets in its trail.

use super::{LinkEnd, Minor};
use crate::graph::{Direction, Packing, Vertex};
use crate::reduce::trail::Lifting;
use crate::runtime::{Interrupted, List};

impl Minor<'_> {
    /// Leaves the original ends of the links of `cycle` in `self.route`. Of parallel links it takes the shortest.
    fn trace(&mut self, cycle: &[Vertex]) {
        self.route.clear();
        let mut first_edge = usize::MAX;
        for (&u, &v) in cycle.iter().zip(cycle[1..].iter().chain(cycle)) {
            let (list, far_list) = (self.list(u, Direction::Out), self.list(v, Direction::In));
            let places = self.between(list, far_list).filter(|&place| place != first_edge);
            let links = places.map(|place| self.links(list)[place]);
            let link = links.min_by_key(|link| link.length).expect("the cycle is one of the minor");
            if cycle.len() == 2 && !self.is_directed() {
                first_edge = link.back as usize;
            }
            let ends = [link.source, self.far_end(link).source];
            self.route.extend(ends);
        }
    }

    /// Packs `cycle` for good and deletes its vertices. The first of its nodes counts as the taken vertex.
    pub(in crate::reduce) fn take(&mut self, cycle: &[Vertex]) -> Result<(), Interrupted> {
        assert!(!self.is_junction(cycle[0]), "every cycle has a vertex");
        self.trace(cycle);
        self.trail.take(&self.route);
        self.taken_vertices.push(self.origin(cycle[0]));
        cycle.iter().try_for_each(|&v| if self.is_junction(v) { Ok(()) } else { self.delete_node(v) })
    }

    /// Records three packings, of which lifting will use one: the first, unless a cycle runs over a
    /// gadget edge with the marker of one of the others. The markers become part of `holder`.
    pub(in crate::reduce) fn record_choice(&mut self, packings: [&Packing; 3], holder: Vertex) -> [Vertex; 2] {
        let routes = packings.map(|packing| {
            let mut routes = Packing::new();
            for cycle in packing.iter() {
                self.trace(cycle);
                routes.push(&self.route);
            }
            routes
        });
        let markers = self.trail.choose(&routes);
        self.trail.join(self.origin(holder), markers[0]);
        self.trail.join(markers[0], markers[1]);
        markers
    }

    /// Adds a double edge from `marker`, which is part of `u`, to another vertex `v`.
    pub(in crate::reduce) fn add_gadget_edges(&mut self, u: Vertex, marker: Vertex, v: Vertex) {
        for end in [u, v] {
            self.reserve(end, 2);
            self.touch(end);
        }
        for _ in 0..2 {
            let [at_u, at_v] = [u, v].map(|end| self.degree(end) as u32);
            self.append(u, LinkEnd { to: v, back: at_v, source: marker, length: 0 });
            self.append(v, LinkEnd { to: u, back: at_u, source: self.origin(v), length: 0 });
        }
        self.edge_count += 2;
    }

    /// What lifting needs, and the taken vertices. The forest is rooted at `origins`, unless the copies of a junction may
    /// have put two of them in one tree.
    pub(in crate::reduce) fn into_lifting(
        mut self,
        origins: &[Vertex],
    ) -> Result<(Lifting, List<Vertex>), Interrupted> {
        drop((self.links, self.spans));
        let roots = if self.copied.is_empty() { origins } else { &[] };
        Ok((self.trail.close(roots, &mut self.ticker)?, self.taken_vertices))
    }
}
