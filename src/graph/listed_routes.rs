//! A network whose routes are given one by one, each with values of its own, as a score stage leaves them.
//!
//! Each route is a junction, with a link to each vertex that it uses up. A packing lists that junction, and then those
//! vertices. So the network has the components of the problem, and all that works on columns works on it.

use super::adjacency::Adjacency;
use super::values::{Role, Values};
use super::{Direction, Network, Vertex};
use crate::runtime::{Budget, Interrupted, List};

impl Network {
    /// Each of the `routes` has some of so many vertices, and for each objective an entry in `values`.
    pub(crate) fn listing<'a>(
        vertex_count: usize,
        routes: impl ExactSizeIterator<Item = &'a [Vertex]>,
        values: Vec<List<i64>>,
        budget: &Budget<'_>,
    ) -> Result<Self, Interrupted> {
        let count = vertex_count + routes.len();
        let routes = routes.zip(vertex_count as Vertex..);
        let links: List<_> = routes.flat_map(|(route, junction)| route.iter().map(move |&v| [junction, v])).collect();
        Ok(Self::with_routes(vertex_count, Self::build(count, &links, false, budget)?.outward, values))
    }

    fn with_routes(vertex_count: usize, lists: Adjacency, values: Vec<List<i64>>) -> Self {
        let values = Values {
            of_cycle: vec![0; values.len()],
            links: values,
            twins: List::new(),
            roles: list![Role::Plain; lists.offsets.len() - 1],
            cycle_cap: u32::MAX,
            chain_cap: 0,
            scale: Default::default(),
            is_listed: true,
        };
        let mut network = Self::from_lists(vertex_count, lists, None, None).having(values);
        network.rescale();
        network
    }

    #[inline]
    pub(crate) fn lists_routes(&self) -> bool {
        self.values().is_some_and(|values| values.is_listed)
    }

    /// The vertices of the route that `junction` is.
    #[inline]
    pub(crate) fn members(&self, junction: Vertex) -> &[Vertex] {
        self.links(junction, Direction::Out).ends
    }

    /// As [`part`](Self::part), for `nodes` that hold all vertices of their routes.
    pub(super) fn listed_part(&self, nodes: &[Vertex], names: &[Vertex]) -> Self {
        let (vertices, junctions) = nodes.split_at(nodes.partition_point(|&v| self.is_vertex(v)));
        let of_part = |all: &List<i64>| junctions.iter().map(|&j| all[j as usize - self.vertex_count()]).collect();
        let values = self.valued().links.iter().map(of_part).collect();
        Self::with_routes(vertices.len(), self.outward.renamed(nodes, names), values)
    }

    /// See [`doubled_shares`](Self::doubled_shares). `earned` takes the number of a route.
    pub(super) fn listed_shares(&self, earned: impl Fn(usize) -> i64) -> List<u128> {
        let mut shares = list![0; self.vertex_count()];
        for (number, members) in self.junctions().map(|junction| self.members(junction)).enumerate() {
            let share = (2 * earned(number).max(0) as u64).div_ceil(members.len() as u64).into();
            members.iter().for_each(|&v| shares[v as usize] = shares[v as usize].max(share));
        }
        shares
    }
}
