//! Lists the cycles and chains of a region by their *gain*, which is their worth less their price.
//!
//! It is a depth-first search from each source and then from each root. It follows no link from which even the best
//! [walk](super::walks) gains too little.

use std::cmp::Reverse;

use super::super::net::{IN, Link, Node, OUT};
use super::fault::Fault;
use super::region::Region;
use super::tariff::{Meter, Tariff};
use super::walks::{Gains, MOST_GAIN, NO_WALK, Walks};
use crate::graph::NONE;
use crate::runtime::{Interrupted, List, Ticker};

/// Links beyond the cap within which walks often cease to gain, which spares the search for cycles.
const SPARE_ROUNDS: u64 = 8;
/// Links after which walks that still gain more are taken to go round a cycle for ever.
const MOST_ROUNDS: u64 = 256;

/// The path up to one of its nodes, which it has entered by the link `id`.
struct Frame {
    id: u32,
    gain: i128,
    next_link: usize,
}

struct Search<'a> {
    region: &'a Region,
    tariff: &'a Tariff,
    meter: Meter<'a>,
    gains: Gains<'a>,
    need: i128,
    /// What a cycle is worth beside its links and nodes, and the most that any path gains.
    bonus: i128,
    ceiling: i128,
    /// The walks that may end anywhere, and those that end with a link to the root. The best such link gains `closing`.
    onward: Walks,
    back: Walks,
    closing: i128,
    path: List<Node>,
    frames: List<Frame>,
}

/// Gives `found` the nodes and the values of each route that gains `need` or more, and whose first value other than 0 is positive.
pub(super) fn each_route(
    region: &Region,
    tariff: &Tariff,
    need: i128,
    ticker: &mut Ticker<'_>,
    mut found: impl FnMut(&[Node], &[i64], &mut Ticker<'_>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let (net, mut search) = (&region.net, Search::new(region, tariff, need));
    ticker.tick(4 * (net.node_count() + region.is_spare.len()))?;
    if net.node_count() == 0 || need > 0 && search.has_no_surplus() {
        return Ok(());
    }
    // Only a cycle that gains can then make walks gain for ever, and any other search would take longer.
    let must_converge = net.is_directed() && !tariff.has_sets() && net.cap == net.node_count() as u64;
    let rounds = (net.cap.max(region.chain_cap) + SPARE_ROUNDS).min(if must_converge { u64::MAX } else { MOST_ROUNDS });
    search.onward.find(&search.gains, net.nodes().map(|v| (v, 0)), rounds, |_| NO_WALK, ticker)?;
    let (sources, mut roots): (List<Node>, List<Node>) = net.nodes().partition(|&v| region.roles[v as usize].is_source);
    sources.iter().try_for_each(|&source| search.follow(source, ticker, &mut found))?;
    if search.bonus < need && search.onward.are_final() {
        return Ok(());
    }
    roots.retain(|&v| (v as usize) < region.root_count);
    roots.sort_unstable_by_key(|&v| Reverse(net.links(OUT, v).len() + net.links(IN, v).len()));
    for root in roots {
        if search.aim_at(root, ticker)? {
            search.follow(root, ticker, &mut found)?;
        }
    }
    Ok(())
}

impl<'a> Search<'a> {
    fn new(region: &'a Region, tariff: &'a Tariff, need: i128) -> Self {
        let worth = |values: &[List<i64>], index: usize| tariff.worth(values.iter().map(|own| own[index].into()));
        let of_node = |v: usize| worth(&region.of_nodes, v) - i128::from(tariff.own[v]);
        let gains = Gains {
            net: &region.net,
            of_links: (0..region.is_spare.len()).map(|id| worth(&region.of_links, id)).collect(),
            of_nodes: (0..region.roles.len()).map(of_node).collect(),
            is_closed: region.roles.iter().map(|role| role.is_source).collect(),
        };
        let entering = |v: Node| region.net.links(IN, v).iter().map(|link| gains.of_links[link.id as usize]).max();
        let surplus = |v: Node| (entering(v).unwrap_or(0) + gains.of_nodes[v as usize]).max(0);
        let ceiling = region.net.nodes().map(surplus).fold(0, |sum, own| (sum + own).min(MOST_GAIN));
        let (bonus, meter) = (tariff.worth(region.of_cycle.iter().map(|&own| own.into())), tariff.meter());
        let (onward, back, path, frames) = Default::default();
        Self { region, tariff, meter, gains, need, bonus, ceiling, onward, back, closing: 0, path, frames }
    }

    /// Without directions: whether each node pays for its share of its two best links, and for the bonus. A link is
    /// shared out by halves, but a shared node leaves its half to the other end.
    fn has_no_surplus(&self) -> bool {
        let (net, is_shared) = (&self.region.net, |v: Node| self.region.roles[v as usize].is_shared);
        let pays = |v: Node| {
            let worth = |link: &Link| self.gains.of_links[link.id as usize].max(0);
            if is_shared(v) {
                return net.links(OUT, v).iter().all(|link| !is_shared(link.to) || worth(link) == 0 && self.bonus <= 0);
            }
            let shares = net.links(OUT, v).iter().map(|link| worth(link) << u8::from(is_shared(link.to)));
            let [first, second] =
                shares.fold([0, 0], |[first, second], own| [own.max(first), own.min(first).max(second)]);
            first + second + 2 * (self.bonus.max(0) + self.gains.of_nodes[v as usize]) <= 0
        };
        !net.is_directed() && net.nodes().all(pays)
    }

    /// The most that going on from `v` along at most so many `links` gains.
    #[inline]
    fn onward_from(&self, v: Node, links: u64) -> i128 {
        self.onward.from(v, links).unwrap_or(self.ceiling)
    }

    /// Closes `root`, prepares for the cycles through it, and says whether one may gain enough.
    fn aim_at(&mut self, root: Node, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
        let (net, gains) = (&self.region.net, &self.gains);
        let lasts = net.links(IN, root).iter().filter(|link| !gains.is_closed[link.to as usize]);
        let lasts: List<_> = lasts.map(|link| (link.to, gains.of_links[link.id as usize])).collect();
        let lacking = self.need - self.bonus - gains.of_nodes[root as usize];
        ticker.tick(4 + net.links(IN, root).len())?;
        self.gains.is_closed[root as usize] = true;
        self.closing = lasts.iter().map(|&(_, gain)| gain).max().unwrap_or(NO_WALK);
        if self.onward_from(root, net.cap - 1) + self.closing < lacking {
            return Ok(false);
        }
        let mut back = std::mem::take(&mut self.back);
        let least = |links: u64| lacking - self.onward_from(root, net.cap - 1 - links);
        // The walks from the root's own neighbours would cost more to find than they save.
        back.find(&self.gains, lasts.into_iter(), net.cap.saturating_sub(3).min(MOST_ROUNDS), least, ticker)?;
        self.back = back;
        Ok(true)
    }

    fn enter(&mut self, v: Node, id: u32, gain: i128) -> i128 {
        let of_sets = self.meter.enter(v) - i128::from(self.tariff.own[v as usize]);
        let gain = gain + self.gains.of_nodes[v as usize] - of_sets;
        self.gains.is_closed[v as usize] = true;
        self.path.push(v);
        self.frames.push(Frame { id, gain, next_link: 0 });
        gain
    }

    /// Tries the chains from a source, or the cycles through the root that it is aimed at.
    fn follow(
        &mut self,
        root: Node,
        ticker: &mut Ticker<'_>,
        found: &mut impl FnMut(&[Node], &[i64], &mut Ticker<'_>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let Region { net, roles, is_spare, .. } = self.region;
        let is_chain = roles[root as usize].is_source;
        let cap = if is_chain { self.region.chain_cap } else { net.cap };
        self.enter(root, NONE, if is_chain { 0 } else { self.bonus });
        while let (Some(&last), Some(frame)) = (self.path.last(), self.frames.last_mut()) {
            let (depth, links) = (self.path.len() as u64, net.links(OUT, last));
            let Some(link) = links.get(frame.next_link).filter(|_| depth <= cap) else {
                ticker.tick(4 + frame.next_link + self.meter.work(last))?;
                self.gains.is_closed[last as usize] = depth == 1;
                self.meter.leave(last);
                self.path.pop();
                self.frames.pop();
                continue;
            };
            frame.next_link += 1;
            let (v, gain) = (link.to as usize, frame.gain + self.gains.of_links[link.id as usize]);
            if link.to == root && !is_chain {
                let is_mirror = !net.is_directed() && depth > 2 && self.path[1] > last;
                if gain >= self.need && link.id != frame.id && !is_mirror && (depth == 2 || !is_spare[link.id as usize])
                {
                    self.report(Some(link.id), ticker, found)?;
                }
            } else if !self.gains.is_closed[v] && !is_spare[link.id as usize] {
                let rest = self.rest(link.to, cap - depth, is_chain);
                if gain + self.gains.of_nodes[v] + rest >= self.need {
                    let gain = self.enter(link.to, link.id, gain);
                    if is_chain && gain >= self.need && !roles[v].is_edge {
                        self.report(None, ticker, found)?;
                    }
                    if gain + rest < self.need {
                        self.frames[depth as usize].next_link = net.links(OUT, link.to).len();
                    }
                }
            }
        }
        Ok(())
    }

    /// The most that the rest of a route gains from `v` on, in at most so many `links`.
    #[inline]
    fn rest(&self, v: Node, links: u64, is_chain: bool) -> i128 {
        match links.checked_sub(1) {
            _ if is_chain => self.onward_from(v, links),
            None => NO_WALK,
            Some(links) => self.back.from(v, links).unwrap_or_else(|| self.onward_from(v, links) + self.closing),
        }
    }

    /// Passes on the path, which is a cycle if it has a `closing` link.
    fn report(
        &self,
        closing: Option<u32>,
        ticker: &mut Ticker<'_>,
        found: &mut impl FnMut(&[Node], &[i64], &mut Ticker<'_>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let Region { of_links, of_nodes, of_cycle, root_count, .. } = self.region;
        let value = |rank: usize| {
            let links =
                self.frames[1..].iter().map(|frame| frame.id).chain(closing).map(|id| of_links[rank][id as usize]);
            let nodes = self.path.iter().map(|&v| of_nodes[rank][v as usize]);
            links.chain(nodes).sum::<i64>() + closing.map_or(0, |_| of_cycle[rank])
        };
        let values: Vec<i64> = (0..self.tariff.factors.len()).map(value).collect();
        let gains = values.iter().find(|&&value| value != 0).is_some_and(|&value| value > 0);
        if gains && self.path.iter().any(|&v| (v as usize) < *root_count) {
            found(&self.path, &values, ticker)
        } else {
            Ok(())
        }
    }
}
