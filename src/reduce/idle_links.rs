//! The rules for a network with values. A longer route may be better there, so they only delete links that no useful route has.

use super::kernel::Kernel;
use super::strong_components;
use crate::cycles::dual::Dual;
use crate::cycles::listing::Listed;
use crate::cycles::profit::RouteLister;
use crate::graph::{Direction, NONE, Network, Vertex};
use crate::runtime::{Budget, Interrupted, List, Switch, Ticker, is_far_behind};

/// The work that listing all routes may take: this much, and so much for each element. It looks at its pace in so many steps.
const LISTING_WORK: u64 = 100_000;
const LISTING_WORK_PER_ELEMENT: u64 = 100;
const LISTING_STEPS: u64 = 100;
/// Under a higher cap, the bounds alone would take that work.
const LONGEST_LISTED: u32 = 24;

pub(super) fn reduce(graph: &Network, budget: &Budget<'_>) -> Result<Kernel, Interrupted> {
    if graph.lists_routes() {
        return Ok(Kernel::of_part(graph.clone(), graph.nodes().collect()));
    }
    let (ticker, switches) = (&mut budget.ticker(), budget.switches);
    let mut is_kept = list![true; graph.valued().links[0].len()];
    if switches.is_on(Switch::Unreached) {
        drop_unreached(graph, &mut is_kept, ticker)?;
    }
    if switches.is_on(Switch::Unlisted) && graph.valued().cycle_cap.max(graph.valued().chain_cap) <= LONGEST_LISTED {
        drop_unlisted(graph, &mut is_kept, ticker)?;
    }
    let mut names = list![NONE; graph.node_count()];
    for v in graph.nodes() {
        links(graph, v)
            .filter(|&(_, slot)| is_kept[slot])
            .for_each(|(u, _)| (names[u as usize], names[v as usize]) = (0, 0));
    }
    let nodes: List<Vertex> = graph.nodes().filter(|&v| names[v as usize] != NONE).collect();
    nodes.iter().zip(0..).for_each(|(&v, name)| names[v as usize] = name);
    let is_whole = nodes.len() == graph.node_count() && !is_kept.contains(&false);
    let part =
        if is_whole { graph.clone() } else { graph.valued_part((&nodes, &names), |slot| is_kept[slot], ticker)? };
    Ok(Kernel::of_part(part, nodes))
}

/// The far end and the place of each link from `v`.
fn links(graph: &Network, v: Vertex) -> impl Iterator<Item = (Vertex, usize)> {
    graph.links(v, Direction::Out).ends.iter().copied().zip(graph.first_link(v, Direction::Out)..)
}

/// A link is on no route if no chain gets as far, and it is on no cycle: with directions if it joins two strong components,
/// and without if it hangs in a tree.
fn drop_unreached(graph: &Network, is_kept: &mut [bool], ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
    let (values, mut depths) = (graph.valued(), list![NONE; graph.node_count()]);
    let (mut queue, mut done): (List<Vertex>, _) = (values.sources().collect(), 0);
    queue.iter().for_each(|&source| depths[source as usize] = 0);
    while let Some(&v) = queue.get(done).filter(|&&v| depths[v as usize] + 1 < values.chain_cap) {
        ticker.tick(1 + graph.degree(v) / 2)?;
        for (u, _) in links(graph, v) {
            if depths[u as usize] == NONE {
                depths[u as usize] = depths[v as usize] + 1;
                queue.push(u);
            }
        }
        done += 1;
    }
    let heads = |v| graph.links(v, Direction::Out).ends.iter().copied();
    let labels = if graph.is_directed() {
        strong_components::labels(graph.node_count(), heads, ticker)?
    } else {
        core(graph, ticker)?
    };
    let is_reached = |v: Vertex| depths[v as usize] < values.chain_cap;
    for v in graph.nodes().filter(|&v| !is_reached(v)) {
        ticker.tick(1 + graph.degree(v) / 2)?;
        for (u, slot) in links(graph, v) {
            is_kept[slot] = labels[u as usize] == labels[v as usize] || !graph.is_directed() && is_reached(u);
        }
    }
    Ok(())
}

/// Without directions, one label for all nodes that are left once leaves are taken off again and again, and one for each other.
fn core(graph: &Network, ticker: &mut Ticker<'_>) -> Result<List<u32>, Interrupted> {
    let (mut degrees, mut labels): (List<usize>, _) =
        (graph.nodes().map(|v| graph.degree(v)).collect(), list![NONE; graph.node_count()]);
    let mut leaves: List<Vertex> = graph.nodes().filter(|&v| degrees[v as usize] == 1).collect();
    while let Some(v) = leaves.pop() {
        ticker.tick(4 + graph.degree(v))?;
        labels[v as usize] = v;
        for u in graph.around(v) {
            degrees[u as usize] -= 1;
            leaves.extend((degrees[u as usize] == 1 && labels[u as usize] == NONE).then_some(u));
        }
    }
    Ok(labels)
}

/// If the routes that make a packing better are few enough to be listed, only their links stay.
fn drop_unlisted(graph: &Network, is_kept: &mut [bool], ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
    let free = Dual::valued(&graph.valued().scale, list![0; graph.vertex_count()], List::new());
    let (mut lister, began) = (RouteLister::new(graph, &free, i128::MAX, graph.size() as usize), ticker.spent());
    let (allowance, roots) = (LISTING_WORK + LISTING_WORK_PER_ELEMENT * graph.size(), lister.roots_left());
    let ending = loop {
        ticker.pause_after(allowance / LISTING_STEPS);
        if let std::task::Poll::Ready(ending) = lister.run(graph, ticker)? {
            break ending;
        }
        let spent = ticker.spent() - began;
        if spent > allowance || is_far_behind(spent, allowance, roots - lister.roots_left(), roots) {
            break Listed::TooMany;
        }
    };
    ticker.pause_after(u64::MAX);
    if ending == Listed::All {
        is_kept.fill(false);
        for slot in lister.columns.columns().flat_map(|column| graph.slots(column.route)).flatten() {
            is_kept[slot] = true;
        }
        graph.keep_companions(is_kept);
    }
    Ok(())
}
