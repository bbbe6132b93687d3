//! Improves the bound n / 3 by the places where triangles must leave a vertex over.
//!
//! A free vertex can take the place of a corner of a packed triangle if it is adjacent to the other
//! two. A *pocket* is a free vertex with all triangles that such exchanges reach, if they are few. Like
//! an odd component in a matching, it may have a vertex over in every packing. A tiny LP finds the
//! least prices for its vertices, and for cuts on them, while all other vertices keep their 1/3.
//!
//! A cycle through two pockets may then be too cheap, so the cycles through pockets are priced, and a
//! pocket that fails goes back to 1/3. On a dense graph all this costs less than one round of the LP.

use std::task::{Poll, ready};

use crate::cycles::dual::{Cut, Dual};
use crate::cycles::listing::{Listed, Lister};
use crate::cycles::pricing::{Pricer, Round};
use crate::graph::{CompactGraph, NONE, Packing, Vertex};
use crate::lp::{Simplex, SparseLines};
use crate::runtime::{Interrupted, List, Resumable, Ticker};

/// Vertices in a pocket at most. A free vertex that reaches more seldom stays free.
const LARGEST: usize = 20;
/// Vertices in and next to a pocket, and cheap cycles among them, beyond which it is left alone.
const MOST_NEARBY: usize = 64;
const MOST_CYCLES: usize = 300;
/// Rounds of pricing. Each drops the pockets that have failed, and the last mends what is left.
const PASSES: u32 = 3;

/// The integer that stands for 1/3, and for 1.
const THIRD: u64 = 1 << 28;
const DENOMINATOR: u64 = 3 * THIRD;

/// The prices of one pocket, which add up to less than a third for each vertex.
struct Pocket {
    prices: List<(Vertex, u64)>,
    cuts: List<(Cut, u64)>,
}

/// Every call must be given the same graph, which has no loop.
pub(crate) struct Pockets {
    /// The pockets that have not been priced yet, and those that have.
    sets: List<List<Vertex>>,
    pockets: List<Pocket>,
    /// All `NONE`.
    marks: List<u32>,
    pricer: Pricer,
    round: Option<Round>,
    passes: u32,
}

impl Pockets {
    pub(crate) fn new(graph: &CompactGraph, packing: &Packing, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let (n, mut sets) = (graph.vertex_count(), closures(graph, packing, ticker)?);
        sets.retain(|set| !set.len().is_multiple_of(3));
        Ok(Self { sets, pockets: List::new(), marks: list![NONE; n], pricer: Pricer::new(n), round: None, passes: 0 })
    }

    /// Prices that hold for every cycle.
    pub(crate) fn run(&mut self, graph: &CompactGraph, ticker: &mut Ticker<'_>) -> Resumable<Dual> {
        while let Some(mut set) = self.sets.pop() {
            set.sort_unstable();
            self.pockets.extend(price_of(graph, &set, &mut self.marks, ticker)?);
            ready!(ticker.pause_point());
        }
        loop {
            if self.round.is_none() {
                ticker.tick(10 * graph.vertex_count())?;
                let prices = self.pockets.iter().flat_map(|pocket| &pocket.prices);
                let roots = prices.filter(|&&(_, price)| price < DENOMINATOR).map(|&(v, _)| v).collect();
                self.round = Some(self.pricer.begin_through(graph, self.prices(graph), roots));
            }
            ready!(self.pricer.price(graph, self.round.as_mut().expect("a round has begun"), ticker))?;
            let Round { mut dual, lacks, .. } = self.round.take().expect("a round has begun");
            self.passes += 1;
            if lacks.is_empty() || self.passes == PASSES {
                lacks.iter().for_each(|&(root, lack)| dual.prices[root as usize] += lack);
                return Poll::Ready(Ok(dual));
            }
            let mut is_lacking = list![false; graph.vertex_count()];
            lacks.iter().for_each(|&(root, _)| is_lacking[root as usize] = true);
            self.pockets.retain(|pocket| !pocket.prices.iter().any(|&(v, _)| is_lacking[v as usize]));
        }
    }

    /// The prices before pricing. A cycle that meets no pocket keeps those of [`Dual::uniform`].
    fn prices(&self, graph: &CompactGraph) -> Dual {
        let mut dual = Dual::uniform(graph);
        dual.prices.iter_mut().for_each(|price| *price *= DENOMINATOR / dual.denominator);
        dual.denominator = DENOMINATOR;
        for pocket in &self.pockets {
            pocket.prices.iter().for_each(|&(v, price)| dual.prices[v as usize] = price);
            dual.cuts.extend_from_slice(&pocket.cuts);
        }
        dual
    }
}

/// The prices of the ascending `set`, if they save anything. A cycle with three vertices outside it
/// is dear enough, so only its neighbours matter.
fn price_of(
    graph: &CompactGraph,
    set: &[Vertex],
    marks: &mut [u32],
    ticker: &mut Ticker<'_>,
) -> Result<Option<Pocket>, Interrupted> {
    if set.iter().any(|&v| graph.degree(v) > MOST_NEARBY) {
        return Ok(None);
    }
    let mut nearby: List<Vertex> = set.iter().flat_map(|&v| graph.neighbors(v)).chain(set).copied().collect();
    nearby.sort_unstable();
    let is_rim = |run: &&[Vertex]| run.len() > 1 && !set.contains(&run[0]);
    let cuts = cuts_on(set, nearby.chunk_by(|a, b| a == b).filter(is_rim).map(|run| run[0]));
    nearby.dedup();
    ticker.tick(3000 + nearby.iter().map(|&v| graph.degree(v)).sum::<usize>())?;
    if nearby.len() > MOST_NEARBY {
        return Ok(None);
    }
    let (local, prices) = (graph.induced(&nearby, marks), nearby.iter().map(|v| u64::from(!set.contains(v))).collect());
    let mut lister = Lister::new(&local, Dual::counting(3, prices, List::new()), 2, MOST_CYCLES);
    if ticker.without_pauses(|ticker| lister.run(&local, ticker))? == Listed::TooMany {
        return Ok(None);
    }
    let (mut simplex, mut columns, mut rows) =
        (Simplex::new(set.len(), Vec::new()), SparseLines::new(), SparseLines::new());
    cuts.iter().for_each(|_| rows.push([]));
    simplex.add_rows(&rows, &cuts.iter().map(|cut| f64::from(cut.capacity)).collect::<List<_>>());
    for (cycle, &outside) in lister.cycles.iter().zip(&lister.cycle_prices) {
        let holds = |v: &&Vertex| cycle.iter().any(|&u| nearby[u as usize] == **v);
        let of_cuts = cuts.iter().map(|cut| cut.members.iter().filter(holds).count() / cut.divisor as usize);
        let entries = set.iter().map(|v| usize::from(holds(&v))).chain(of_cuts);
        // The pocket owes the cycle 1, 2/3 or 1/3. So the column is scaled, and the dual values are half of the prices.
        let scale = [2, 3, 6][outside as usize];
        if cycle.len() > outside as usize {
            columns.push(entries.zip(0..).flat_map(|(entry, row)| std::iter::repeat_n(row, scale * entry)));
        }
        ticker.tick(10 * cuts.len() * set.len())?;
    }
    simplex.add_columns(&columns, &list![1.0; columns.len()]);
    let is_solved = ticker.without_pauses(|ticker| simplex.solve(ticker))?.is_ok();
    let mut prices = simplex.prices().iter().map(|price| (2.0 * price * DENOMINATOR as f64).ceil() as u64);
    let pocket = Pocket {
        prices: set.iter().map(|&v| (v, 1 + prices.next().unwrap_or(0))).collect(),
        cuts: cuts.into_iter().zip(prices).filter(|&(_, price)| price > 0).collect(),
    };
    let of_cuts = pocket.cuts.iter().map(|(cut, price)| u64::from(cut.capacity) * price);
    let total: u64 = pocket.prices.iter().map(|&(_, price)| price).chain(of_cuts).sum();
    Ok((is_solved && total < THIRD * set.len() as u64).then_some(pocket))
}

/// The cuts on `set`, alone and with one vertex of its `rim`, in which each vertex stands once or twice.
fn cuts_on(set: &[Vertex], rim: impl Iterator<Item = Vertex>) -> List<Cut> {
    let mut cuts = List::new();
    for further in [None].into_iter().chain(rim.map(Some)) {
        for (times, divisor) in [(1, 2), (1, 3), (2, 3)] {
            let vertices = set.iter().copied().chain(further);
            let mut members: List<Vertex> = vertices.flat_map(|v| std::iter::repeat_n(v, times)).collect();
            members.sort_unstable();
            let is_useful = members.len() > divisor as usize && !members.len().is_multiple_of(divisor as usize);
            cuts.extend(is_useful.then_some(Cut::new(members, divisor)));
        }
    }
    cuts
}

/// The small sets that free vertices reach by exchanges. Those that reach one triangle share a set.
fn closures(
    graph: &CompactGraph,
    packing: &Packing,
    ticker: &mut Ticker<'_>,
) -> Result<List<List<Vertex>>, Interrupted> {
    // For each corner of a triangle, the other two. A vertex of another cycle has itself.
    let mut mates = list![[NONE; 2]; graph.vertex_count()];
    for cycle in packing.iter() {
        for (place, &v) in cycle.iter().enumerate() {
            mates[v as usize] = if cycle.len() == 3 { [1, 2].map(|step| cycle[(place + step) % 3]) } else { [v; 2] };
        }
    }
    let [mut owners, mut seen_from] = [(); 2].map(|()| list![NONE; graph.vertex_count()]);
    let (mut sets, mut can_be_free, mut frontier) =
        (List::<List<Vertex>>::new(), list![false; mates.len()], List::new());
    ticker.tick(6 * graph.vertex_count())?;
    for free in graph.vertices().filter(|&v| mates[v as usize] == [NONE; 2]) {
        let (own, mut set, mut is_small) = (sets.len() as u32, list![free], true);
        frontier.clear();
        frontier.push(free);
        while is_small && let Some(v) = frontier.pop() {
            ticker.tick(8 + 3 * graph.degree(v))?;
            graph.neighbors(v).iter().for_each(|&u| seen_from[u as usize] = v);
            for &u in graph.neighbors(v) {
                let [next, last] = mates[u as usize];
                if next == NONE || next == u || seen_from[next as usize] != v || !is_small {
                    continue;
                }
                let known = set.len();
                match owners[u as usize] {
                    NONE => set.extend([u, next, last]),
                    other if other == own => {}
                    other => {
                        // A set that was too large has been left empty.
                        is_small = !sets[other as usize].is_empty();
                        set.extend(std::mem::take(&mut sets[other as usize]));
                    }
                }
                set[known..].iter().for_each(|&member| owners[member as usize] = own);
                is_small &= set.len() <= LARGEST;
                frontier.extend((!std::mem::replace(&mut can_be_free[last as usize], true)).then_some(last));
            }
        }
        sets.push(if is_small { set } else { List::new() });
    }
    Ok(sets)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::cycles::slow::{cyclic_sets, loop_free, price_of};
    use crate::runtime::Budget;
    use crate::testing::{Sample, compact, generate, with_pauses};

    fn prices(sample: &Sample, packing: &Packing, rng: &mut Rng) -> Dual {
        let graph = compact(sample);
        let mut pockets = Pockets::new(&graph, packing, &mut Budget::UNLIMITED.ticker()).unwrap();
        with_pauses(rng, 100, |ticker| pockets.run(&graph, ticker)).unwrap()
    }

    #[test]
    fn the_prices_hold_for_every_cycle_whatever_the_packing() {
        let (mut rng, mut multiplicities) = (Rng::with_seed(1), [0; 3]);
        for round in 0..3000 {
            let (n, density) = (rng.u32(4..=11), rng.f64());
            let mut sample = generate::complete(n);
            sample.edges.retain(|_| rng.f64() < density);
            sample.edges.extend((round % 4 == 0).then(|| (rng.u32(..n), rng.u32(..n))));
            let sample = loop_free(sample);
            let (graph, mut order, mut packing) = (compact(&sample), (0..n).collect::<Vec<_>>(), Packing::new());
            for _ in 0..rng.u32(..200) {
                rng.shuffle(&mut order);
                let cycle = &order[..[3, 3, 3, 2, 4][rng.usize(..5)]];
                if graph.is_cycle(cycle) && cycle.iter().all(|v| !packing.vertices().contains(v)) {
                    packing.push(cycle);
                }
            }
            let dual = prices(&sample, &packing, &mut rng);
            assert!(
                cyclic_sets(&sample).all(|set| price_of(&dual, &set) >= dual.denominator),
                "{sample:?} {packing:?}"
            );
            dual.cuts.iter().for_each(|(cut, _)| multiplicities[cut.multiplicities().next().unwrap().1 as usize] += 1);
        }
        assert!(multiplicities[1] > 20 && multiplicities[2] > 20, "{multiplicities:?}");
    }

    #[test]
    fn cliques_of_four_that_hang_on_a_dense_core_lose_a_vertex_each() {
        // Each vertex of six cliques has a neighbour of its own in a clique of 24, and shares one in a clique of 6.
        let mut sample = generate::simple(54, |u, v| u / 4 == v / 4 && u < 24 || u / 24 == v / 24 && u >= 24);
        sample.edges.extend((0..24).flat_map(|v| [(v, 24 + v), (v, 48 + v / 4)]));
        let mut packing = Packing::new();
        (0..24).step_by(4).chain((24..54).step_by(3)).for_each(|v| packing.push(&[v, v + 1, v + 2]));
        assert_eq!((packing.len(), prices(&sample, &packing, &mut Rng::with_seed(1)).bound()), (16, 16));
    }
}
