//! Finds a good route quickly, by a beam search: of the paths of each length, only the most promising few go on.

use fastrand::Rng;

use crate::graph::{Direction, NONE, Network, Role, Vertex};
use crate::runtime::List;

/// Paths of each length that go on at least, and the links that further ones may scan.
const LEAST_WIDTH: usize = 3;
const LINKS_PER_LENGTH: usize = 60;
/// Links that a search scans at most, beyond those of so many paths.
const MOST_LINKS: usize = 1500;
const MOST_PATHS: usize = 12;
/// Links of one node that it scans at most. A hub has a random stretch of them scanned.
const MOST_SCANNED: usize = 3000;
/// Up to this length a path may enter a node that a shorter one has reached. Checking that takes a step for each node.
const SHORT: u32 = 12;
const NOISES: usize = 1 << 10;

#[derive(Clone, Copy)]
struct Label {
    node: Vertex,
    parent: u32,
    gain: f32,
}

/// What the nodes cost in one search.
#[derive(Clone, Copy)]
pub(super) struct Charges {
    /// The part of its price that a node costs, the most that chance adds, and what a taken one costs more.
    pub(super) share: f32,
    pub(super) noise: f32,
    pub(super) penalty: f32,
}

/// Every call must be given the same network.
pub(super) struct Beam {
    /// The worth of each link, for each direction that differs, and that of a cycle beside its links.
    worths: [List<f32>; 2],
    bonus: f32,
    /// Of each node. A source costs too much to be entered.
    pub(super) prices: List<f32>,
    /// The most that the next link from each node gains.
    prospects: List<f32>,
    /// The worth of the link from each node to the root, and its newest label.
    closings: List<f32>,
    newest: List<u32>,
    labels: List<Label>,
    noises: List<f32>,
    pub(super) route: List<Vertex>,
    pub(super) work: usize,
}

impl Beam {
    pub(super) fn new(graph: &Network, rng: &mut Rng) -> Self {
        let count = graph.node_count();
        Self {
            worths: Default::default(),
            bonus: 0.0,
            prices: list![0.0; count],
            prospects: list![0.0; count],
            closings: list![f32::NEG_INFINITY; count],
            newest: list![NONE; count],
            labels: List::new(),
            noises: (0..NOISES).map(|_| rng.f32()).collect(),
            route: List::new(),
            work: 0,
        }
    }

    /// Each objective counts with its factor.
    pub(super) fn set_worths(&mut self, graph: &Network, factors: &[f64]) {
        let values = graph.valued();
        let worth = |slot: usize| {
            values.links.iter().zip(factors).map(|(links, factor)| links[slot] as f64 * factor).sum::<f64>()
        };
        let outward: List<f32> = (0..values.links[0].len()).map(|slot| worth(slot) as f32).collect();
        let inward =
            (0..if graph.is_directed() { outward.len() } else { 0 }).map(|slot| outward[values.twin(slot)]).collect();
        self.worths = [outward, inward];
        self.bonus =
            values.of_cycle.iter().zip(factors).map(|(&bonus, factor)| bonus as f64 * factor).sum::<f64>() as f32;
        self.work += 2 * graph.edge_count();
    }

    pub(super) fn set_prices(&mut self, graph: &Network, prices: &[f64]) {
        self.prices.iter_mut().zip(prices).for_each(|(own, &price)| *own = price as f32);
        graph.valued().sources().for_each(|source| self.prices[source as usize] = f32::INFINITY);
        for v in graph.nodes() {
            let gains = self.links(graph, v, Direction::Out).map(|(u, worth)| worth - self.prices[u as usize]);
            self.prospects[v as usize] = gains.fold(-1.0, f32::max);
        }
        self.work += graph.size() as usize;
    }

    pub(super) fn bonus(&self) -> f32 {
        self.bonus
    }

    /// The far end and the worth of each link at `v`.
    #[inline]
    pub(super) fn links<'a>(
        &'a self,
        graph: &'a Network,
        v: Vertex,
        direction: Direction,
    ) -> impl ExactSizeIterator<Item = (Vertex, f32)> + 'a {
        let (ends, worths) = stretch(graph, &self.worths, v, direction, None);
        ends.iter().copied().zip(worths.iter().copied())
    }

    /// Leaves in `route` the best cycle through the one node of `start`, or the best chain that begins with `start`, and says
    /// whether there is one.
    pub(super) fn find(
        &mut self,
        graph: &Network,
        start: &[Vertex],
        (charges, is_taken): (Charges, impl Fn(Vertex) -> bool),
        rng: &mut Rng,
    ) -> bool {
        let (values, root, offset) = (graph.valued(), start[0], rng.usize(..NOISES));
        let is_chain = values.role(root) == Role::Source;
        let most_nodes = if is_chain { values.chain_cap + 1 } else { values.cycle_cap };
        let Self { worths, prices, prospects, closings, newest, labels, noises, .. } = self;
        let closers =
            if is_chain { (&[][..], &[][..]) } else { stretch(graph, worths, root, Direction::In, Some(rng)) };
        closers.0.iter().zip(closers.1).rev().for_each(|(&v, &worth)| closings[v as usize] = worth + self.bonus);
        for (&node, place) in start.iter().zip(0u32..) {
            labels.push(Label { node, parent: place.wrapping_sub(1), gain: 0.0 });
            newest[node as usize] = place;
        }
        let mut best = Label { node: NONE, parent: NONE, gain: closings[root as usize] };
        let (mut frontier, mut scanned, mut paths) = (list![start.len() as u32 - 1], 0, 0);
        for length in start.len() as u32..most_nodes {
            let (first_new, goes_on, before) = (labels.len() as u32, length + 1 < most_nodes, scanned);
            for (rank, &index) in frontier.iter().enumerate() {
                if rank >= LEAST_WIDTH && scanned - before >= LINKS_PER_LENGTH {
                    break;
                }
                let from = labels[index as usize];
                let (ends, own_worths) = stretch(graph, worths, from.node, Direction::Out, Some(rng));
                (scanned, paths) = (scanned + 4 + ends.len(), paths + 1);
                for (&node, &worth) in ends.iter().zip(own_worths) {
                    let ending = if is_chain { 0.0 } else { closings[node as usize] };
                    let penalty = if is_taken(node) { charges.penalty } else { 0.0 };
                    let noise = charges.noise * noises[(node as usize + offset) % NOISES];
                    let gain = from.gain + worth - (charges.share * prices[node as usize] + penalty + noise);
                    let known = newest[node as usize];
                    let is_better = goes_on
                        && gain > f32::NEG_INFINITY
                        && (known == NONE || known < first_new || gain > labels[known as usize].gain);
                    if !is_better && gain + ending <= best.gain
                        || known != NONE && is_behind(labels, index, node, length - start.len() as u32)
                    {
                        continue;
                    }
                    let label = Label { node, parent: index, gain };
                    let is_there_and_back = || !graph.is_directed() && length == 1 && !graph.is_pair(root, node);
                    if gain + ending > best.gain
                        && !if is_chain { values.role(node) == Role::Edge } else { is_there_and_back() }
                    {
                        best = Label { gain: gain + ending, ..label };
                    }
                    if is_better && (first_new..NONE).contains(&known) {
                        labels[known as usize] = label;
                    } else if is_better {
                        newest[node as usize] = labels.len() as u32;
                        labels.push(label);
                    }
                }
            }
            frontier.clear();
            frontier.extend(first_new..labels.len() as u32);
            if frontier.is_empty() || scanned > MOST_LINKS && paths > MOST_PATHS && !is_chain {
                break;
            }
            let promise = |&index: &u32| labels[index as usize].gain + prospects[labels[index as usize].node as usize];
            let wanted = LINKS_PER_LENGTH / 4;
            if frontier.len() > wanted {
                frontier.select_nth_unstable_by(wanted, |a, b| promise(b).total_cmp(&promise(a)));
                frontier.truncate(wanted);
            }
            frontier.sort_unstable_by(|a, b| promise(b).total_cmp(&promise(a)));
        }
        self.route.clear();
        let back = std::iter::successors(Some(&best), |label| labels.get(label.parent as usize));
        self.route.extend(back.map(|label| if label.node == NONE { root } else { label.node }));
        self.route.reverse();
        self.work += 30 + 2 * scanned + closers.0.len() + 4 * labels.len();
        closers.0.iter().for_each(|&v| closings[v as usize] = f32::NEG_INFINITY);
        labels.drain(..).for_each(|label| newest[label.node as usize] = NONE);
        best.gain > f32::NEG_INFINITY
    }
}

/// Whether `node` may be on the path to the label at `index`, which has so many `links` after its start.
fn is_behind(labels: &[Label], index: u32, node: Vertex, links: u32) -> bool {
    let mut path = std::iter::successors(labels.get(index as usize), |label| labels.get(label.parent as usize));
    links >= SHORT || path.any(|label| label.node == node)
}

/// The far ends and the worths of the links at `v`. With a source of chance, a hub gives only some.
#[inline]
fn stretch<'a>(
    graph: &'a Network,
    worths: &'a [List<f32>; 2],
    v: Vertex,
    direction: Direction,
    rng: Option<&mut Rng>,
) -> (&'a [Vertex], &'a [f32]) {
    let (ends, all) =
        (graph.links(v, direction).ends, &worths[if graph.is_directed() { direction as usize } else { 0 }]);
    let (first, length) = match rng {
        Some(rng) if ends.len() > MOST_SCANNED => {
            let length = MOST_SCANNED / 10;
            (rng.usize(..ends.len() + length).saturating_sub(length).min(ends.len() - length), length)
        }
        _ => (0, ends.len()),
    };
    (&ends[first..][..length], &all[graph.first_link(v, direction) + first..][..length])
}
