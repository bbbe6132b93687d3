//! Without directions, the best cycles are the heaviest set of links that has none or two at each vertex, and an even number at
//! each junction. That is a perfect matching in a graph of gadgets, as Tutte showed.
//!
//! A link has a *port* at each end. If its ports are matched with each other it is not used, and otherwise each is matched within
//! the gadget of its node. A vertex has two points for that, which are matched with each other if it is not used.

use std::task::{Poll, ready};

use super::blossom::Blossoms;
use super::unwind::unwind_edges;
use super::{Factors, Uncapped};
use crate::cycles::dual::Dual;
use crate::graph::{Direction, Network, Packing, Role, Vertex};
use crate::runtime::{Interrupted, List, Resumable, Ticker};

pub(crate) struct Matching {
    /// The ports of the link at an index have twice that, and one more.
    links: List<[Vertex; 2]>,
    blossoms: Blossoms,
}

impl Uncapped for Matching {
    /// A link between junctions may be used many times, and a chain must not end at a source. No matching can say that.
    fn new(graph: &Network, ticker: &mut Ticker<'_>) -> Result<Option<Self>, Interrupted> {
        let joins_junctions = graph.junctions().any(|v| graph.around(v).any(|u| !graph.is_vertex(u)));
        let Some(factors) = Factors::of(graph).filter(|_| graph.valued().chain_cap == 0 && !joins_junctions) else {
            return Ok(None);
        };
        let is_open = |v: Vertex| graph.valued().role(v) != Role::Source;
        let (mut links, mut edges, mut ports) = (List::new(), List::new(), List::new());
        for v in graph.nodes().filter(|&v| is_open(v)) {
            ticker.tick(10 * (1 + graph.degree(v)))?;
            let all = graph.links(v, Direction::Out).ends.iter().zip(graph.first_link(v, Direction::Out)..);
            for (&u, slot) in all.filter(|&(&u, slot)| is_open(u) && (v < u || graph.slot(v, v) == Some(slot))) {
                let port = 2 * links.len() as u32;
                edges.push(([port, port + 1], -factors.worth(graph, slot)));
                ports.extend([(v, port), (u, port + 1)]);
                links.push([v, u]);
            }
        }
        ports.sort_unstable();
        ticker.tick(20 * ports.len())?;
        let mut count = ports.len() as u32;
        for own in ports.chunk_by(|a, b| a.0 == b.0) {
            ticker.tick(10 * own.len())?;
            let mut join = |a: u32, b: u32| edges.push(([a, b], 0));
            if graph.is_vertex(own[0].0) {
                join(count, count + 1);
                own.iter().for_each(|&(_, port)| (0..2).for_each(|side| join(port, count + side)));
                count += 2;
                continue;
            }
            // The ports of a junction go in pairs, and each pair hands on whether an odd number of them is used.
            let mut level: List<u32> = own.iter().map(|&(_, port)| port).collect();
            while level.len() > 2 {
                let mut next = List::new();
                for pair in level.chunks(2) {
                    if let [a, b] = *pair {
                        [(a, b), (a, count), (b, count), (count, count + 1)].into_iter().for_each(|(u, v)| join(u, v));
                        count += 2;
                    }
                    next.push(if pair.len() == 2 { count - 1 } else { pair[0] });
                }
                level = next;
            }
            level.windows(2).for_each(|pair| join(pair[0], pair[1]));
        }
        Ok(Some(Self { blossoms: Blossoms::new(count as usize, edges, ticker)?, links }))
    }

    fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Packing> {
        ready!(self.blossoms.run(ticker))?;
        // The edge between the ports of a link has the link's index.
        let used = self.links.iter().zip(0..).filter(|&(_, index)| self.blossoms.mate(2 * index) != index);
        ticker.tick(10 * self.links.len())?;
        Poll::Ready(Ok(unwind_edges(graph.node_count(), used.map(|(&ends, _)| ends).collect())))
    }

    fn dual(&self, _: &Network) -> Option<Dual> {
        None
    }
}
