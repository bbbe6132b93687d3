//! Links that are plainly on no route. Leaving them out keeps the region of a piece small, and its walks short.

use super::super::labels::Search;
use super::super::net::{IN, Net, Node, OUT, is_source};
use crate::graph::{NONE, Problem};
use crate::runtime::{Interrupted, List, Ticker};

pub(super) struct IdleLinks {
    is_directed: bool,
    /// All nodes of a cycle have the same.
    labels: List<u32>,
    /// Whether a chain may go on from each node.
    is_reached: List<bool>,
    /// The most links on a chain.
    pub(super) chain_cap: u64,
}

impl IdleLinks {
    pub(super) fn of(problem: Problem<'_>, net: &Net, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let edges = if problem.graph.has_sources() { problem.constraints.chain_cap() } else { 0 };
        let (chain_cap, mut is_reached) =
            (u64::from(edges) << u8::from(problem.is_by_edges()), list![false; net.node_count()]);
        let (mut queue, mut done): (List<_>, _) =
            (net.nodes().filter(|&v| is_source(problem, v)).map(|v| (v, 0)).collect(), 0);
        while let Some(&(v, length)) = queue.get(done).filter(|&&(_, length)| length < chain_cap) {
            if !std::mem::replace(&mut is_reached[v as usize], true) {
                ticker.tick(1 + net.links(OUT, v).len())?;
                let heads = net.links(OUT, v).iter().map(|link| link.to);
                queue.extend(heads.filter(|&u| !is_reached[u as usize]).map(|u| (u, length + 1)));
            }
            done += 1;
        }
        let labels = if net.is_directed() { strong_components(net, ticker)? } else { core(net) };
        Ok(Self { is_directed: net.is_directed(), labels, is_reached, chain_cap })
    }

    /// Whether a link on this `side` of `near` is one.
    #[inline]
    pub(super) fn has(&self, side: usize, near: Node, far: Node) -> bool {
        let [tail, head] = if side == OUT { [near, far] } else { [far, near] }.map(|v| v as usize);
        self.labels[tail] != self.labels[head] && !self.is_reached[tail] && (self.is_directed || !self.is_reached[head])
    }
}

/// One label for all nodes that are no dead ends, and one for each other.
fn core(net: &Net) -> List<u32> {
    let mut labels: List<u32> = net.nodes().collect();
    Search::new(net, |_| false).nodes_left().for_each(|v| labels[v as usize] = NONE);
    labels
}

/// By Kosaraju's algorithm.
fn strong_components(net: &Net, ticker: &mut Ticker<'_>) -> Result<List<u32>, Interrupted> {
    let (mut is_seen, mut finished, mut path) = (list![false; net.node_count()], List::new(), List::new());
    for root in net.nodes() {
        let mut entering = Some(root).filter(|&root| !is_seen[root as usize]);
        loop {
            if let Some(v) = entering {
                ticker.tick(4 + 2 * net.links(OUT, v).len())?;
                is_seen[v as usize] = true;
                path.push((v, net.links(OUT, v).iter()));
            }
            let Some((v, links)) = path.last_mut() else { break };
            entering = links.map(|link| link.to).find(|&u| !is_seen[u as usize]);
            if entering.is_none() {
                finished.push(*v);
                path.pop();
            }
        }
    }
    let (mut labels, mut waiting) = (list![NONE; net.node_count()], List::new());
    for &root in finished.iter().rev() {
        waiting.push(root);
        while let Some(v) = waiting.pop() {
            if labels[v as usize] == NONE {
                ticker.tick(4 + net.links(IN, v).len())?;
                labels[v as usize] = root;
                waiting.extend(net.links(IN, v).iter().map(|link| link.to).filter(|&u| labels[u as usize] == NONE));
            }
        }
    }
    Ok(labels)
}
