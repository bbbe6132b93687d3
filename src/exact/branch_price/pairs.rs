//! Which two vertices to branch on.
//!
//! A packing either has u and v on one cycle, and then uses no cycle with just one of them, or it
//! uses no cycle with both. Pairs are ranked by what each side has taken off the LP before, their
//! *pseudo-cost*, and the first few get a trial of some pivots for each side.

use std::sync::Mutex;
use std::task::{Poll, ready};

use fastrand::Rng;

use crate::bound::master::Master;
use crate::graph::{Incidence, Vertex};
use crate::runtime::parallel::lock;
use crate::runtime::{List, Resumable, Table, Ticker};

/// A price added to each vertex, so that the values count for more than the prices do.
const LEAST_PRICE: f64 = 0.2;
/// The part by which a pair's rank is raised at most, at random, so that restarts differ.
const NOISE: f64 = 0.1;
/// Pairs in a row that may be worse than the best, for each cycle of the gap up to 1, since a
/// wider gap has a larger subtree to save. So many times as many are tried at most.
const LOOKAHEAD_PER_CYCLE: f64 = 24.0;
const PROBES_PER_LOOKAHEAD: usize = 3;
/// Pivots in one trial. The first few show most of the difference between pairs.
const PROBE_PIVOTS: usize = 16;
/// Cycles. A smaller fall of the LP counts as this much, so that the other side still decides.
const LEAST_FALL: f64 = 1e-4;
/// Cycles by which a trial must end below the goal for its side to count as closed.
const CLOSING_MARGIN: f64 = 1e-3;
/// The most of a subtree that one side is expected to have.
const MOST_PART: f64 = 0.95;

/// One side of a pair.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decision {
    pub(crate) pair: [Vertex; 2],
    pub(crate) together: bool,
    /// The value of the cycles that it takes out of the parent's solution, each times a price.
    moved: f64,
}

/// A side that has been chosen.
#[derive(Clone, Copy)]
pub(crate) struct Side {
    pub(crate) decision: Decision,
    /// The part of the tree below the node that it is expected to have, and the value of its LP after the trial.
    pub(crate) part: f64,
    pub(crate) estimate: f64,
}

impl Decision {
    #[inline]
    pub(super) fn allows(&self, cycle: &[Vertex]) -> bool {
        let held: u32 = cycle.iter().map(|&v| u32::from(v == self.pair[0]) + u32::from(v == self.pair[1])).sum();
        held != if self.together { 1 } else { 2 }
    }
}

/// A sum of falls of the LP, each for one unit moved, and their number.
#[derive(Clone, Copy, Default)]
struct Falls(f64, u32);

/// What deciding each pair has done so far, on all threads.
#[derive(Default)]
pub(crate) struct PseudoCosts(Mutex<Records>);

/// For the sides apart, and together.
#[derive(Default)]
struct Records {
    by_pair: Table<[Vertex; 2], [Falls; 2]>,
    overall: [Falls; 2],
}

impl PseudoCosts {
    pub(super) fn record(&self, decision: Decision, fall: f64) {
        let (Records { by_pair, overall }, side) = (&mut *lock(&self.0), usize::from(decision.together));
        for falls in [&mut by_pair.entry(decision.pair).or_default()[side], &mut overall[side]] {
            *falls = Falls(falls.0 + fall.max(0.0) / decision.moved, falls.1.saturating_add(1));
        }
    }
}

impl Records {
    /// The average over all pairs counts as one more trial.
    fn expected(&self, decision: Decision) -> f64 {
        let side = usize::from(decision.together);
        let (own, all) =
            (self.by_pair.get(&decision.pair).map_or_else(Falls::default, |own| own[side]), self.overall[side]);
        let typical = (all.0 + 1.0) / f64::from(all.1.saturating_add(1));
        decision.moved * (own.0 + typical) / (1.0 + f64::from(own.1))
    }
}

/// The choice of a pair at one node, in progress.
pub(crate) struct Choice {
    /// The pairs not yet tried, the most promising last.
    candidates: List<[Decision; 2]>,
    /// The columns through each vertex.
    through: Incidence,
    /// The value of the LP. A side is closed if that falls by the gap.
    objective: f64,
    gap: f64,
    /// The best pair so far, with the fall of each side.
    best: Option<([Decision; 2], [f64; 2])>,
    /// How many pairs in a row may be worse than the best, and how many have been.
    patience: usize,
    misses: usize,
}

/// How good a pair is whose two sides take these `falls` off the LP.
pub(crate) fn score(falls: [f64; 2]) -> f64 {
    falls.iter().map(|fall| fall.max(LEAST_FALL)).product()
}

/// The part of a tree that lies below the side with the smaller of two `falls`. If each node had
/// those, a gap g would take c^g nodes, and the sides would have parts p and p^(larger / smaller).
pub(crate) fn larger_part(falls: [f64; 2]) -> f64 {
    let [smaller, larger] = [falls[0].min(falls[1]), falls[0].max(falls[1])].map(|fall| fall.max(LEAST_FALL));
    let (mut low, mut high) = (0.5, MOST_PART);
    for _ in 0..10 {
        let part = f64::midpoint(low, high);
        *if part + libm::pow(part, larger / smaller) < 1.0 { &mut low } else { &mut high } = part;
    }
    low
}

impl Choice {
    /// Among the neighbours on the cycles that the solved `master` uses in part. `prices` are those of
    /// the vertices. Only a pair that `is_open` is chosen.
    pub(crate) fn new(
        master: &Master,
        prices: &[f64],
        goal: i64,
        costs: &PseudoCosts,
        is_open: impl Fn([Vertex; 2]) -> bool,
        seed: u64,
    ) -> Self {
        let (values, mut rng) = (master.values(), Rng::with_seed(seed));
        let mut loads = list![0.0; master.vertex_count()];
        let mut pairs: List<[Vertex; 2]> = List::new();
        for (cycle, x) in master.fractional() {
            cycle.iter().for_each(|&v| loads[v as usize] += x);
            pairs.extend(cycle.iter().zip(cycle.iter().cycle().skip(1)).map(|(&u, &v)| [u.min(v), u.max(v)]));
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs.retain(|&pair| is_open(pair));
        let (through, records) = (Incidence::of(master.vertex_count(), || master.columns().iter()), lock(&costs.0));
        let (mut ranked, mut at_first) = (List::new(), list![0.0; values.len()]);
        for pairs in pairs.chunk_by(|a, b| a[0] == b[0]) {
            let first = through.at(pairs[0][0]);
            first.iter().for_each(|&column| at_first[column as usize] = values[column as usize]);
            for &pair in pairs {
                let flow: f64 = through.at(pair[1]).iter().map(|&column| at_first[column as usize]).sum();
                let [u, v] = pair.map(|v| (loads[v as usize] - flow, prices[v as usize] + LEAST_PRICE));
                if u.0 + v.0 > LEAST_FALL {
                    let moved = [flow * u.1.min(v.1), u.0 * v.1 + v.0 * u.1];
                    let sides = [0, 1].map(|side| Decision { pair, together: side == 1, moved: moved[side] });
                    let noise = 1.0 + NOISE * rng.f64();
                    ranked.push((noise * sides.iter().map(|&side| records.expected(side)).product::<f64>(), sides));
                }
            }
            first.iter().for_each(|&column| at_first[column as usize] = 0.0);
        }
        ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1[0].pair.cmp(&b.1[0].pair)));
        let gap = (master.objective() - master.counted(goal)).max(0.0) + CLOSING_MARGIN;
        let patience = 1 + (LOOKAHEAD_PER_CYCLE * gap.min(1.0)) as usize;
        let most = PROBES_PER_LOOKAHEAD * patience;
        let candidates = ranked[ranked.len().saturating_sub(most)..].iter().map(|&(_, sides)| sides).collect();
        Self { candidates, through, objective: master.objective(), gap, best: None, patience, misses: 0 }
    }

    /// The two sides of the best pair. The
    /// larger part, the likelier way to a packing, is last. `None` if the solution gives no pair.
    pub(crate) fn run(
        &mut self,
        master: &mut Master,
        costs: &PseudoCosts,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<Option<[Side; 2]>> {
        while self.misses < self.patience
            && let Some(sides) = self.candidates.pop()
        {
            let mut falls = [self.gap; 2];
            // The side that promises less goes first, since it may show that the pair cannot be the best.
            let [apart, together] = sides.map(|side| lock(&costs.0).expected(side));
            let first = usize::from(together < apart);
            for side in [first, 1 - first] {
                if self.best.is_none_or(|(_, best)| score(falls) > score(best)) {
                    let barred = self.barred(sides[side], master);
                    falls[side] = master.probe(&barred, PROBE_PIVOTS, self.gap, ticker)?.min(self.gap);
                    costs.record(sides[side], falls[side]);
                }
            }
            self.misses += 1;
            if self.best.is_none_or(|(_, best)| score(falls) > score(best)) {
                (self.best, self.misses) = (Some((sides, falls)), 0);
            }
            if falls.iter().all(|&fall| fall >= self.gap) {
                break;
            }
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(self.best.map(|(sides, falls)| {
            let side = |own: usize, part| Side { decision: sides[own], part, estimate: self.objective - falls[own] };
            let (larger, part) = (usize::from(falls[0] >= falls[1]), larger_part(falls));
            [side(1 - larger, 1.0 - part), side(larger, part)]
        })))
    }

    /// The free columns that `side` rules out.
    fn barred(&self, side: Decision, master: &Master) -> List<u32> {
        let columns = side.pair[..1 + usize::from(side.together)].iter().flat_map(|&v| self.through.at(v)).copied();
        columns
            .filter(|&column| {
                !master.is_fixed(column as usize) && !side.allows(master.columns().cycle(column as usize))
            })
            .collect()
    }
}
