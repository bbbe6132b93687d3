//! What the rules leave of a network, with the way back.

use super::reducer::Reducer;
use crate::cycles::routes::Router;
use crate::graph::{Incidence, NONE, Network, Packing, Reduced, Vertex};
use crate::runtime::{Budget, List};

pub(crate) struct NetworkKernel {
    original: Network,
    rest: Network,
    /// The node of the original for each vertex of the rest, and then for each taken cycle.
    origins: List<Vertex>,
    /// The vertices of the original that each of those owns, itself included.
    estates: Incidence,
}

impl NetworkKernel {
    /// `reducer` has begun with `original`.
    pub(super) fn new(original: Network, reducer: Reducer) -> Self {
        let Reducer { graph: rest, tags, origins, mut owners, taken, .. } = reducer;
        let heads = || tags[..rest.vertex_count()].iter().chain(&taken).map(|&tag| tag as usize);
        // The last place is for the vertices that are gone.
        let (gone, mut places) = (heads().count() as u32, list![NONE; owners.len()]);
        heads().zip(0..).for_each(|(tag, place)| places[tag] = place);
        let mut chain = List::new();
        for mut tag in 0..original.vertex_count() {
            while places[tag] == NONE && owners[tag] != NONE {
                chain.push(tag);
                tag = std::mem::replace(&mut owners[tag], NONE) as usize;
            }
            places[tag] = places[tag].min(gone);
            chain.drain(..).for_each(|owned| places[owned] = places[tag]);
        }
        let estates = Incidence::of(gone as usize + 1, || places[..original.vertex_count()].chunks(1));
        Self { origins: heads().map(|tag| origins[tag]).collect(), original, rest, estates }
    }

    /// Under the rules for certificates, one vertex of each taken cycle. Every cycle of the original has one
    /// of them, or the origins of all vertices of some cycle of the rest.
    pub(crate) fn taken_vertices(&self) -> &[Vertex] {
        &self.origins[self.rest.vertex_count()..]
    }
}

impl Reduced for NetworkKernel {
    fn rest(&self) -> &Network {
        &self.rest
    }

    fn taken(&self) -> u32 {
        self.taken_vertices().len() as u32
    }

    fn origin(&self, v: Vertex) -> Vertex {
        self.origins[v as usize]
    }

    fn lift(&self, packing: &Packing) -> Packing {
        let (mut router, mut members, mut lifted) = (Router::new(&self.original), List::new(), Packing::new());
        let taken: List<u32> = (self.rest.vertex_count() as u32..self.origins.len() as u32).collect();
        for places in taken.chunks(1).chain(packing.iter()) {
            members.clear();
            places.iter().for_each(|&place| members.extend_from_slice(self.estates.at(place)));
            // An origin is on the cycle, which spares the searches from the other members.
            let mut origins = places.iter().map(|&place| self.origin(place));
            let root = origins.find(|&v| self.original.is_vertex(v));
            let place = members.iter().position(|&v| Some(v) == root).unwrap_or(0);
            members.swap(0, place);
            let route = router.route(&self.original, &members, &mut Budget::UNLIMITED.ticker());
            lifted.push_iter(self.original.vertices_of(route.ok().flatten().expect("what a cycle owns holds one")));
        }
        lifted
    }
}
