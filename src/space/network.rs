//! Branching in a network with directions, junctions or a cap.
//!
//! A link from a vertex u is deleted, or it is used. If it leads to a vertex, the two ends are then merged. But
//! a junction may serve other cycles too, and without directions a merged vertex would hide how long a cycle
//! is. There, each way to go on from the far end is a case of its own.

use super::branch::{Branch, Space, Usage};
use super::plain::reduce_counted;
use crate::graph::{Link, Network, Packing, Reduced, Side, Vertex};
use crate::reduce::Rules;
use crate::reduce::network::{Reducer, reduce_network};
use crate::runtime::{Interrupted, List, Ticker};

impl Space for Network {
    fn reduced(&self, rules: Rules, ticker: &mut Ticker<'_>) -> Result<Box<dyn Reduced>, Interrupted> {
        finish(self, Reducer::new(self), rules, ticker)
    }

    fn branches(&self, pair: Option<[Vertex; 2]>) -> List<Branch> {
        let ends = |v: Vertex| self.links(v, Side::Out).ends;
        let ways = || pair.into_iter().flat_map(|[u, v]| [(u, v), (v, u)]);
        let direct = ways().find(|&(u, v)| self.link(u, v).is_some()).map(|(u, v)| (u, v, v));
        let junction = |u, v| ends(u).iter().copied().find(|&w| !self.is_vertex(w) && self.link(w, v).is_some());
        let indirect = || ways().find_map(|(u, v)| Some((u, junction(u, v)?, v)));
        let any = || ways().map(|(u, _)| u).chain(self.vertices()).find_map(|u| Some((u, *ends(u).last()?, u)));
        // A network without a link from a vertex has no cycle, and the search has refuted it.
        let (u, w, aim) = direct.or_else(indirect).or_else(any).expect("a vertex has a link");
        let mut usages = list![Usage::Deleted];
        if self.is_vertex(w) && (self.is_directed() || self.cap().is_none()) {
            usages.push(Usage::Contracted);
        } else {
            let own = (!self.is_directed()).then(|| ends(w).partition_point(|&end| end < u));
            let mut slots: List<usize> = (0..ends(w).len()).filter(|&slot| Some(slot) != own).collect();
            slots.sort_unstable_by_key(|&slot| (ends(w)[slot] == aim, slot));
            usages.extend(slots.into_iter().map(Usage::Continued));
        }
        usages.into_iter().map(|usage| Branch { edge: [u, w], usage }).collect()
    }

    fn child(&self, branch: Branch, rules: Rules, ticker: &mut Ticker<'_>) -> Result<Box<dyn Reduced>, Interrupted> {
        let ([u, w], mut reducer) = (branch.edge, Reducer::new(self));
        let mut links: List<Link> = self.all_links().collect();
        let stored = if self.is_directed() { [u, w] } else { [u.min(w), u.max(w)] };
        let own = links.swap_remove(links.iter().position(|link| link.ends == stored).expect("the link is there"));
        if self.is_directed() && branch.usage != Usage::Deleted {
            links.retain(|link| link.ends[0] != u && (link.ends[1] != w || !self.is_vertex(w)));
        }
        match branch.usage {
            Usage::Deleted => {}
            Usage::Contracted => {
                for link in &mut links {
                    link.length += if link.ends[0] == w { own.length } else { 0 };
                    link.ends = link.ends.map(|v| branch.rename(v));
                }
                reducer.give(w, u);
            }
            Usage::Continued(slot) => {
                if self.is_vertex(w) {
                    links.retain(|link| !link.ends.contains(&w));
                    reducer.give(w, u);
                }
                let onward = self.links(w, Side::Out);
                links.push(Link { ends: [u, onward.ends[slot]], length: own.length + onward.length(slot) });
            }
        }
        reducer.rebuild(links, ticker)?;
        finish(self, reducer, rules, ticker)
    }

    fn adopt(&self, _: Branch, packing: Packing) -> Packing {
        packing
    }
}

/// If what the rules leave is plain, those for plain graphs go on with it.
fn finish(
    graph: &Network,
    reducer: Reducer,
    rules: Rules,
    ticker: &mut Ticker<'_>,
) -> Result<Box<dyn Reduced>, Interrupted> {
    let kernel = reduce_network(graph.clone(), reducer, rules, ticker)?;
    let Some(plain) = kernel.rest().plain() else { return Ok(Box::new(kernel)) };
    let second = reduce_counted(plain, rules, ticker)?;
    Ok(Box::new((kernel, second)))
}
