//! What each link of a network with values is worth under the multipliers of a [`Dual`].

use crate::cycles::dual::Dual;
use crate::graph::{Direction, Network, Vertex};
use crate::runtime::List;

pub(super) struct Worths {
    /// For each direction that differs, in the order of its lists.
    links: [List<i64>; 2],
    /// That of a cycle beside its links.
    pub(super) of_cycle: i64,
    multipliers: Vec<u64>,
}

impl Worths {
    pub(super) fn of(graph: &Network, dual: &Dual) -> Self {
        let values = graph.valued();
        let mut outward = list![0; values.links[0].len()];
        for (links, &factor) in values.links.iter().zip(dual.multipliers.iter().chain([&dual.denominator])) {
            outward.iter_mut().zip(links).for_each(|(worth, value)| *worth += factor as i64 * value);
        }
        let inward =
            (0..if graph.is_directed() { outward.len() } else { 0 }).map(|slot| outward[values.twin(slot)]).collect();
        Self { links: [outward, inward], of_cycle: dual.worth(&values.of_cycle), multipliers: dual.multipliers.clone() }
    }

    pub(super) fn hold_for(&self, dual: &Dual) -> bool {
        self.multipliers == dual.multipliers
    }

    pub(super) fn at(&self, slot: usize) -> i64 {
        self.links[0][slot]
    }

    /// The far end and the worth of each link at `v`.
    #[inline]
    pub(super) fn around<'a>(
        &'a self,
        graph: &'a Network,
        v: Vertex,
        direction: Direction,
    ) -> impl ExactSizeIterator<Item = (Vertex, i64)> + 'a {
        let (ends, all) =
            (graph.links(v, direction).ends, &self.links[if graph.is_directed() { direction as usize } else { 0 }]);
        ends.iter().copied().zip(all[graph.first_link(v, direction)..][..ends.len()].iter().copied())
    }
}
