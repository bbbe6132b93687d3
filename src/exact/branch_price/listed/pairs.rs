//! Which two vertices to branch on.
//!
//! A packing either has u and v on one cycle, and then uses no cycle with just one of them, or it
//! uses no cycle with both. Pairs are ranked by what each branch is expected to take off the LP: by
//! a few trial pivots at first, and later by what the pair has taken before, its pseudo-cost.

use std::task::{Poll, ready};

use crate::bound::master::Master;
use crate::graph::{Incidence, Vertex};
use crate::runtime::{List, Resumable, Table, Ticker};
use crate::tuning::listed::{LEAST_FALL, LEAST_WEIGHT, LOOKAHEAD, MOST_PROBES, PROBE_PIVOTS, RELIABLE};

/// One side of a pair.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decision {
    pair: [Vertex; 2],
    together: bool,
    /// The value of the cycles that it takes out of the parent's solution, weighted.
    moved: f64,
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

/// What deciding each pair has done so far: apart, and together.
#[derive(Default)]
pub(super) struct PseudoCosts {
    by_pair: Table<[Vertex; 2], [Falls; 2]>,
    overall: [Falls; 2],
}

impl PseudoCosts {
    pub(super) fn record(&mut self, decision: Decision, fall: f64) {
        let side = usize::from(decision.together);
        for falls in [&mut self.by_pair.entry(decision.pair).or_default()[side], &mut self.overall[side]] {
            *falls = Falls(falls.0 + fall.max(0.0) / decision.moved, falls.1.saturating_add(1));
        }
    }

    fn falls(&self, decision: Decision) -> Falls {
        self.by_pair.get(&decision.pair).map_or_else(Falls::default, |falls| falls[usize::from(decision.together)])
    }

    /// The average over all pairs counts as one more trial.
    fn expected(&self, decision: Decision) -> f64 {
        let (own, all) = (self.falls(decision), self.overall[usize::from(decision.together)]);
        let typical = (all.0 + 1.0) / f64::from(all.1.saturating_add(1));
        decision.moved * (own.0 + typical) / (1.0 + f64::from(own.1))
    }
}

/// The choice of a pair at one node, in progress.
pub(super) struct Choice {
    /// The pairs not yet looked at, the most promising last.
    candidates: List<[Decision; 2]>,
    /// The best pair so far, with the fall of each side.
    best: Option<([Decision; 2], [f64; 2])>,
    probes: u32,
    /// The pairs since the best one.
    misses: u32,
}

fn score(falls: [f64; 2]) -> f64 {
    falls.iter().map(|fall| fall.max(LEAST_FALL)).product()
}

impl Choice {
    /// Among the neighbours on the cycles that `master` uses in part. `weights` are those of the vertices.
    pub(super) fn new(master: &Master, weights: &[f64], costs: &PseudoCosts) -> Self {
        let values: List<f64> = master.fractional().map(|(_, x)| x).collect();
        let through = Incidence::of(master.vertex_count(), || master.fractional().map(|(cycle, _)| cycle));
        let mut pairs: List<[Vertex; 2]> = List::new();
        for (cycle, _) in master.fractional() {
            pairs.extend(cycle.iter().zip(cycle.iter().cycle().skip(1)).map(|(&u, &v)| [u.min(v), u.max(v)]));
        }
        pairs.sort_unstable();
        pairs.dedup();
        let mut ranked = List::new();
        for pair in pairs {
            let [first, second] = pair.map(|v| through.at(v));
            let flow: f64 =
                first.iter().filter(|cycle| second.contains(cycle)).map(|&cycle| values[cycle as usize]).sum();
            let load = |v: Vertex| through.at(v).iter().map(|&cycle| values[cycle as usize]).sum::<f64>();
            let [u, v] = pair.map(|v| (load(v) - flow, weights[v as usize] + LEAST_WEIGHT));
            if u.0 + v.0 > LEAST_FALL {
                let moved = [flow * u.1.min(v.1), u.0 * v.1 + v.0 * u.1];
                let sides =
                    [false, true].map(|together| Decision { pair, together, moved: moved[usize::from(together)] });
                ranked.push((sides.iter().map(|&side| costs.expected(side)).product::<f64>(), sides));
            }
        }
        ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1[0].pair.cmp(&b.1[0].pair)));
        Self { candidates: ranked.iter().map(|&(_, sides)| sides).collect(), best: None, probes: 0, misses: 0 }
    }

    /// The two sides of the best pair, the likelier way to a packing last. `None` if the solution
    /// gives no pair. A side is closed if the LP falls by `gap`.
    pub(super) fn run(
        &mut self,
        master: &mut Master,
        gap: f64,
        costs: &mut PseudoCosts,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<Option<[Decision; 2]>> {
        while self.misses < LOOKAHEAD
            && self.probes < MOST_PROBES
            && let Some(sides) = self.candidates.pop()
        {
            let mut falls = sides.map(|side| costs.expected(side).min(gap));
            if sides.iter().any(|&side| costs.falls(side).1 < RELIABLE) {
                self.probes += 1;
                let objective = master.objective();
                for (side, fall) in sides.into_iter().zip(&mut falls) {
                    let barred: List<u32> = (0..)
                        .zip(master.columns().iter())
                        .filter(|(column, cycle)| !master.is_fixed(*column as usize) && !side.allows(cycle))
                        .map(|(column, _)| column)
                        .collect();
                    *fall = (objective - master.probe(&barred, PROBE_PIVOTS, objective - gap, ticker)?).min(gap);
                    costs.record(side, *fall);
                }
            }
            self.misses += 1;
            if self.best.is_none_or(|(_, best)| score(falls) > score(best)) {
                (self.best, self.misses) = (Some((sides, falls)), 0);
            }
            if falls.iter().all(|&fall| fall >= gap) {
                break;
            }
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(self
            .best
            .map(|([apart, together], falls)| if falls[0] < falls[1] { [together, apart] } else { [apart, together] })))
    }
}
