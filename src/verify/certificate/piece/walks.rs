//! The most that a walk of so many links gains, by the method of Bellman and Ford. A walk may pass a node twice and pays for no
//! set, so no path gains more.

use super::super::net::{IN, Net, Node};
use crate::runtime::{Interrupted, List, Ticker};

/// The gain of no walk, and the most that one is taken to gain. Any worth can be added to either.
pub(super) const NO_WALK: i128 = -(1 << 126);
pub(super) const MOST_GAIN: i128 = 1 << 125;
/// Layers, and entries in all of them. Longer walks share the last layer.
const MOST_LAYERS: usize = 32;
const MOST_ENTRIES: usize = 1 << 22;

/// What links and nodes gain under one tariff.
pub(super) struct Gains<'a> {
    pub(super) net: &'a Net,
    pub(super) of_links: List<i128>,
    /// The worth of each less its own price.
    pub(super) of_nodes: List<i128>,
    /// Those that no walk may enter.
    pub(super) is_closed: List<bool>,
}

#[derive(Default)]
pub(super) struct Walks {
    /// For each number of links, the most that going on from each node along at most so many to an end gains.
    layers: Vec<List<i128>>,
    /// The layers in use, and the most links for which the last holds.
    depth: usize,
    known: u64,
    reached: List<Node>,
}

impl Walks {
    /// Finds those of up to `links` links to the `ends`, each of which has what ending there gains. A walk is not made longer
    /// if it gains less than `least` for its number of links.
    pub(super) fn find(
        &mut self,
        gains: &Gains<'_>,
        ends: impl Iterator<Item = (Node, i128)>,
        links: u64,
        least: impl Fn(u64) -> i128,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let count = gains.net.node_count();
        for layer in &mut self.layers[..self.depth] {
            self.reached.iter().for_each(|&v| layer[v as usize] = NO_WALK);
        }
        (self.depth, self.known, self.reached) = (0, 0, List::new());
        self.add_layer(count);
        let mut changed: List<Node> = ends.filter(|&(v, gain)| self.offer(v, gain)).map(|(v, _)| v).collect();
        while self.known < links && !changed.is_empty() {
            changed.sort_unstable();
            changed.dedup();
            let (last, least) = (&self.layers[self.depth - 1], least(self.known));
            let frontier: List<_> = changed.drain(..).map(|v| (v, last[v as usize])).collect();
            if self.depth < (MOST_ENTRIES / count).clamp(2, MOST_LAYERS) {
                ticker.tick(self.reached.len())?;
                self.add_layer(count);
            }
            for &(v, rest) in frontier.iter().filter(|&&(v, rest)| rest >= least && !gains.is_closed[v as usize]) {
                ticker.tick(4 + gains.net.links(IN, v).len())?;
                let rest = rest + gains.of_nodes[v as usize];
                for link in gains.net.links(IN, v) {
                    if self.offer(link.to, rest + gains.of_links[link.id as usize]) {
                        changed.push(link.to);
                    }
                }
            }
            self.known += 1;
        }
        if changed.is_empty() {
            self.known = u64::MAX;
        }
        Ok(())
    }

    fn add_layer(&mut self, count: usize) {
        if self.layers.len() == self.depth {
            self.layers.push(list![NO_WALK; count]);
        }
        if let [.., last, new] = &mut self.layers[..=self.depth] {
            self.reached.iter().for_each(|&v| new[v as usize] = last[v as usize]);
        }
        self.depth += 1;
    }

    /// Says whether `gain` is the best from `v` so far.
    #[inline]
    fn offer(&mut self, v: Node, gain: i128) -> bool {
        let (best, gain) = (&mut self.layers[self.depth - 1][v as usize], gain.clamp(-MOST_GAIN, MOST_GAIN));
        if gain <= *best {
            return false;
        }
        self.reached.extend((std::mem::replace(best, gain) == NO_WALK).then_some(v));
        true
    }

    /// The most that going on from `v` along at most so many `links` gains, if that is known.
    #[inline]
    pub(super) fn from(&self, v: Node, links: u64) -> Option<i128> {
        (links <= self.known).then(|| self.layers[(links as usize).min(self.depth - 1)][v as usize])
    }

    /// Whether longer walks gain no more. If they may end anywhere, no closed walk gains then.
    pub(super) fn are_final(&self) -> bool {
        self.known == u64::MAX && self.layers[self.depth - 1].iter().all(|&gain| gain < MOST_GAIN)
    }
}
