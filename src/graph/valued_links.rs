//! Builds a network whose links have [values](super::values), or a part of one.

use super::adjacency::Adjacency;
use super::values::{Role, Values};
use super::{Direction, NONE, Network, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// All about the values of a network but its links.
pub(super) struct Terms {
    pub(super) of_cycle: Vec<i64>,
    pub(super) roles: List<Role>,
    pub(super) cycle_cap: u32,
    pub(super) chain_cap: u32,
}

impl Network {
    /// Each of the `links` has its ends, and an id from which `earned` tells its value in an objective. Of parallel links
    /// it keeps the best, or without directions the best two.
    pub(super) fn with_values(
        (vertex_count, is_directed): (usize, bool),
        links: impl Iterator<Item = ([Vertex; 2], u32)> + Clone,
        earned: impl Fn(usize, u32) -> i64,
        terms: Terms,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let (count, copies) = (terms.roles.len(), if is_directed { 1 } else { 2 });
        let entries = links.flat_map(|([u, v], id)| [(u, v, id), (v, u, id)].into_iter().take(copies));
        let (mut offsets, mut entries) = grouped(count, entries, ticker)?;
        let values = |id| (0..terms.of_cycle.len()).map(|objective| earned(objective, id)).collect::<Vec<_>>();
        let mut kept = 0;
        for node in 0..count {
            let span = offsets[node] as usize..offsets[node + 1] as usize;
            ticker.tick(1 + span.len())?;
            let own = &mut entries[span.clone()];
            own.sort_unstable();
            for run in own.chunk_by_mut(|a, b| a.0 == b.0).filter(|run| run.len() > 1) {
                run.sort_by_cached_key(|&(_, id)| std::cmp::Reverse(values(id)));
            }
            offsets[node] = kept as u32;
            for slot in span {
                if kept < offsets[node] as usize + copies || entries[kept - copies].0 != entries[slot].0 {
                    (entries[kept], kept) = (entries[slot], kept + 1);
                }
            }
        }
        offsets[count] = kept as u32;
        entries.truncate(kept);
        let links =
            (0..terms.of_cycle.len()).map(|own| entries.iter().map(|&(_, id)| earned(own, id)).collect()).collect();
        let outward =
            Adjacency { offsets, targets: entries.iter().map(|&(end, _)| end).collect(), lengths: List::new() };
        drop(entries);
        Self::assembled((vertex_count, is_directed), outward, links, terms, ticker)
    }

    /// The part on the ascending `nodes`, under their `names`, with the links whose places are `kept`.
    pub(crate) fn valued_part(
        &self,
        (nodes, names): (&[Vertex], &[Vertex]),
        is_kept: impl Fn(usize) -> bool,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let values = self.valued();
        let (mut offsets, mut targets, mut slots) = (list![0], List::new(), List::new());
        for &v in nodes {
            ticker.tick(1 + self.degree(v))?;
            for (&end, slot) in self.links(v, Direction::Out).ends.iter().zip(self.first_link(v, Direction::Out)..) {
                if names[end as usize] != NONE && is_kept(slot) {
                    targets.push(names[end as usize]);
                    slots.push(slot as u32);
                }
            }
            offsets.push(targets.len() as u32);
        }
        let links = values.links.iter().map(|own| slots.iter().map(|&slot| own[slot as usize]).collect()).collect();
        let roles = nodes.iter().map(|&v| values.role(v)).collect();
        let terms = Terms {
            of_cycle: values.of_cycle.clone(),
            roles,
            cycle_cap: values.cycle_cap,
            chain_cap: values.chain_cap,
        };
        let shape = (nodes.partition_point(|&v| self.is_vertex(v)), self.is_directed());
        Self::assembled(shape, Adjacency { offsets, targets, lengths: List::new() }, links, terms, ticker)
    }

    /// The same nodes and scale, with the links whose places are `kept`, and their [companions](Self::keep_companions).
    pub(crate) fn thinned(&self, is_kept: &mut [bool], ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        self.keep_companions(is_kept);
        let nodes: List<Vertex> = self.nodes().collect();
        let mut thin = self.valued_part((&nodes, &nodes), |slot| is_kept[slot], ticker)?;
        thin.values_mut().scale = self.valued().scale.clone();
        Ok(thin)
    }

    /// Without directions, a link can only be kept at both ends, and with the one parallel to it.
    pub(crate) fn keep_companions(&self, is_kept: &mut [bool]) {
        for v in self.nodes().filter(|_| !self.is_directed()) {
            for (&u, slot) in self.links(v, Direction::Out).ends.iter().zip(self.first_link(v, Direction::Out)..) {
                if !is_kept[slot] {
                    continue;
                }
                for (near, far) in [(u, v), (v, u)] {
                    let first = self.slot(near, far).expect("it is a link");
                    is_kept[first..first + self.links(near, Direction::Out).to(far).count()].fill(true);
                }
            }
        }
    }

    fn assembled(
        (vertex_count, is_directed): (usize, bool),
        outward: Adjacency,
        links: Vec<List<i64>>,
        Terms { of_cycle, roles, cycle_cap, chain_cap }: Terms,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let (count, mut inward, mut twins) = (roles.len(), None, List::new());
        if is_directed {
            let reversed = |u: Vertex| {
                outward.ends(u).iter().zip(outward.offsets[u as usize]..).map(move |(&v, slot)| (v, u, slot))
            };
            let (offsets, entries) = grouped(count, (0..count as Vertex).flat_map(reversed), ticker)?;
            twins = entries.iter().map(|&(_, slot)| slot).collect();
            inward =
                Some(Adjacency { offsets, targets: entries.iter().map(|&(u, _)| u).collect(), lengths: List::new() });
        }
        let chain_cap = if roles.contains(&Role::Source) { chain_cap.min(count as u32) } else { 0 };
        let cycle_cap = cycle_cap.min(count as u32);
        let values =
            Values { links, twins, of_cycle, roles, cycle_cap, chain_cap, scale: Default::default(), is_listed: false };
        let mut network = Self::from_lists(vertex_count, outward, inward, None).having(values);
        network.rescale();
        ticker.tick(network.size() as usize).map(|()| network)
    }
}

/// Entries in one array, and where those of each node begin.
type Groups = (List<u32>, List<(Vertex, u32)>);

/// The last two of each of the `entries`, by the first, which is below `count`, and otherwise in their order.
fn grouped(
    count: usize,
    entries: impl Iterator<Item = (Vertex, Vertex, u32)> + Clone,
    ticker: &mut Ticker<'_>,
) -> Result<Groups, Interrupted> {
    let mut offsets = list![0u32; count + 2];
    entries.clone().for_each(|(node, ..)| offsets[node as usize + 2] += 1);
    (2..offsets.len()).for_each(|node| offsets[node] += offsets[node - 1]);
    let mut groups = list![(0, 0); offsets.pop().unwrap_or(0) as usize];
    { entries }.try_for_each(|(node, end, id)| {
        let next = &mut offsets[node as usize + 1];
        (groups[*next as usize], *next) = ((end, id), *next + 1);
        ticker.tick(2)
    })?;
    Ok((offsets, groups))
}
