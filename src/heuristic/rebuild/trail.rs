//! Fills a network with long cycles in linear time. A path follows the best link that has not been tried, and gives up a cycle
//! whenever it meets itself. A beam would never find its way back in a large sparse graph.

use super::beam::Beam;
use super::routes::Routes;
use crate::graph::{Direction, NONE, Network, Role, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

pub(super) fn fill(
    graph: &Network,
    beam: &Beam,
    routes: &mut Routes,
    ticker: &mut Ticker<'_>,
) -> Result<(), Interrupted> {
    let values = graph.valued();
    // The links of each node, the best last. One to an edge is as good as that edge.
    let (mut links, mut spans) = (List::new(), List::with_capacity(graph.node_count()));
    let of_edge =
        |e: Vertex| graph.directions().iter().flat_map(move |&own| beam.links(graph, e, own)).map(|link| link.1).sum();
    for v in graph.nodes() {
        let (first, open) = (links.len(), beam.links(graph, v, Direction::Out));
        ticker.tick(2 + 4 * open.len())?;
        let open = open.filter(|&(u, _)| !routes.is_taken(u) && values.role(u) != Role::Source);
        links.extend(open.map(|(u, worth)| (u, worth, if values.role(u) == Role::Edge { of_edge(u) } else { worth })));
        links[first..].sort_unstable_by(|a, b| f32::total_cmp(&a.2, &b.2));
        spans.push(first as u32..links.len() as u32);
    }
    let (mut path, mut gains, mut places) = (List::new(), List::<f64>::new(), list![NONE; graph.node_count()]);
    for start in graph.nodes().filter(|&v| values.role(v) != Role::Source) {
        let mut next = (!routes.is_taken(start)).then_some((start, 0.0));
        while next.is_some() || !path.is_empty() {
            ticker.tick(6)?;
            if let Some((v, gain)) = next.take() {
                places[v as usize] = path.len() as u32;
                path.push(v);
                gains.push(gain);
            }
            let (last, gain) = (path[path.len() - 1], gains[path.len() - 1]);
            let mut kept = path.len() - 1;
            if let Some((v, worth, _)) = spans[last as usize].next_back().map(|slot| links[slot as usize]) {
                let (place, gain) = (places[v as usize] as usize, gain + f64::from(worth));
                kept += 1;
                if let Some(cycle) = path.get(place..) {
                    let is_cycle = cycle.len() != 2 || graph.is_pair(v, last);
                    let may_gain = gain - gains[place] + f64::from(beam.bonus()) > 0.0;
                    if is_cycle && may_gain && values.allows(cycle) && routes.add(graph, cycle) {
                        ticker.tick(20 * cycle.len())?;
                        kept = place + usize::from(!graph.is_vertex(v));
                    }
                } else if !routes.is_taken(v) {
                    next = Some((v, gain));
                }
            }
            path.drain(kept..).for_each(|v| places[v as usize] = NONE);
            gains.truncate(kept);
        }
    }
    Ok(())
}
