//! The cycle LP of one loop-free graph, solved by column generation and tightened by cuts.
//!
//! The duals of the simplex method jump between extremes, with wide regions of price zero. So
//! pricing looks at a point between them and the *centre*, the best prices that are known to
//! hold for every cycle. Either it finds cycles that the LP lacks, or the point is a better centre.
//! Every centre is priced exactly, in integers, so the bound owes nothing to the LP solver.

use std::task::{Poll, ready};

use fastrand::Rng;

use super::master::{ENOUGH, Master, SCALE, WHOLE};
use super::stars::violated_stars;
use crate::cycles::dual::{Cut, Dual};
use crate::cycles::oracle::{Pricing, pricing};
use crate::graph::{Columns, Network, Properties, Vertex};
use crate::runtime::{Interrupted, List, Resumable, Ticker};

/// The part of the LP's excess over the goal, and the cycles, by which the bound may stay above
/// the LP. The last columns cost the most and change nothing.
pub(crate) const CLOSE_ENOUGH: f64 = 0.1;
const TOLERANCE: f64 = 1e-3;
/// Parts of the way from the LP's duals to the centre at which pricing looks, until it finds
/// cycles. The last is exact.
const PULLS: [f64; 4] = [0.35, 0.1, 0.003, 0.0];
/// With values the duals swing more.
const VALUED_PULLS: [f64; 4] = [0.5, 0.2, 0.1, 0.0];
/// Where a value of 1 is less than this part of a route, it is not worth generating columns for the last one.
pub(crate) const FINE_STEP: f64 = 0.1;
/// The first columns are the cycles of fewer vertices than this, which grows by this part for
/// as long as there are none.
const FIRST_LENGTH: f64 = 3.5;
const LENGTH_GROWTH: f64 = 0.3;
/// A random factor on the degrees that order the roots, so that each round finds other cycles.
const ORDER_NOISE: std::ops::Range<u32> = 300..1000;
/// Rounds that a cut may stay slack. It often binds again within the first two.
const CUT_AGE: u8 = 3;

/// Prices for each vertex and then each cut of the master, and the bound that they give.
#[derive(Clone)]
pub(crate) struct Centre {
    pub(crate) prices: List<f64>,
    pub(crate) multipliers: Vec<f64>,
    value: f64,
}

impl Centre {
    fn of(dual: &Dual) -> Self {
        debug_assert!(dual.cuts.is_empty());
        Self { prices: dual.vertex_prices(), multipliers: dual.lp_multipliers(), value: dual.value() }
    }
}

/// What the next round of pricing is for.
#[derive(Clone, Copy)]
enum Purpose {
    /// The first columns: the cycles shorter than `length`.
    Seed { length: f64 },
    /// A look at the point that `PULLS[pull]` gives.
    Improve { pull: usize },
}

/// Every call must be given the same graph, which has a vertex, and no loop if only cycles count.
pub(crate) struct Relaxation {
    pub(crate) master: Master,
    pub(crate) centre: Centre,
    /// The best proof so far.
    best: Dual,
    pricer: Option<Box<dyn Pricing>>,
    purpose: Purpose,
    /// While a round of pricing is in progress, the prices of the cuts at its point.
    round: Option<List<f64>>,
    pub(crate) rng: Rng,
    cut_ages: List<u8>,
    /// The part of a value of 1 by which the bound may always stay above the LP.
    pub(crate) tolerance: f64,
}

impl Relaxation {
    pub(crate) fn new(graph: &Network, seed: u64) -> Self {
        let best = Dual::uniform(graph);
        Self {
            master: Master::new(graph.vertex_count(), best.scale.clone()),
            centre: Centre::of(&best),
            purpose: if best.scale.is_none() {
                Purpose::Seed { length: FIRST_LENGTH }
            } else {
                Purpose::Improve { pull: 0 }
            },
            best,
            pricer: None,
            round: None,
            rng: Rng::with_seed(seed),
            cut_ages: List::new(),
            tolerance: TOLERANCE,
        }
    }

    /// Goes on from a solved `master`, with `prices` for each of its vertices and cuts as the centre.
    pub(super) fn resume(
        graph: &Network,
        master: Master,
        (prices, multipliers): (List<f64>, Vec<f64>),
        seed: u64,
    ) -> Self {
        let fresh = Self::new(graph, seed);
        let centre = Centre { prices, multipliers, value: fresh.centre.value };
        Self { cut_ages: list![0; master.cuts().len()], master, centre, ..fresh }
    }

    pub(crate) fn dual(&self) -> &Dual {
        &self.best
    }

    pub(crate) fn bound(&self) -> i64 {
        self.best.bound()
    }

    /// Takes over proved prices, if they are better than its own and neither has cuts.
    pub(crate) fn learn(&mut self, dual: &Dual) {
        if dual.cuts.is_empty() && self.master.cuts().is_empty() && dual.value() < self.best.value() {
            (self.centre, self.best) = (Centre::of(dual), dual.clone());
        }
    }

    /// Lets column generation begin with a look at the centre, which is only a guess, and not at the shortest cycles.
    pub(super) fn price_centre(&mut self, graph: &Network) {
        let guess = std::mem::replace(&mut self.centre, Centre::of(&self.best));
        self.centre.prices.resize(guess.prices.len(), 0.0);
        self.purpose = Purpose::Seed { length: f64::INFINITY };
        self.begin_round(graph, &guess.prices, &guess.multipliers);
    }

    /// Generates columns until the bound is below `goal`, or the LP reaches `goal` and is within
    /// `share` of its excess over `goal` from the bound. It also ends if the LP cannot be solved;
    /// the bound holds all the same.
    pub(crate) fn converge(
        &mut self,
        graph: &Network,
        goal: i64,
        share: f64,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<()> {
        loop {
            if self.round.is_some() {
                let cycles = ready!(self.finish_round(graph, ticker))?;
                if !self.take_in(graph, &cycles) {
                    break;
                }
                ready!(ticker.pause_point());
            }
            if self.bound() < goal {
                break;
            }
            let (point, multipliers) = match self.purpose {
                Purpose::Seed { length } => (list![1.0 / length; self.centre.prices.len()], Vec::new()),
                Purpose::Improve { pull } => {
                    if ready!(self.master.solve(ticker))?.is_err() || self.is_close(goal, share) {
                        self.purpose = Purpose::Improve { pull: 0 };
                        break;
                    }
                    self.between(self.pulls()[pull])
                }
            };
            ticker.tick(graph.size() as usize)?;
            self.begin_round(graph, &point, &multipliers);
        }
        Poll::Ready(Ok(()))
    }

    fn pulls(&self) -> [f64; 4] {
        if self.best.scale.is_none() { PULLS } else { VALUED_PULLS }
    }

    fn is_close(&self, goal: i64, share: f64) -> bool {
        let (bound, reached, step) = (self.best.value(), self.master.objective(), self.master.counted(1));
        let is_whole = step < FINE_STEP || self.master.counted(self.bound()) <= reached + WHOLE;
        let share = share * self.master.grain();
        bound - reached <= share * (reached - self.master.counted(goal)) + self.tolerance * step && is_whole
    }

    /// Adds the cycles of a round, and says whether another round may find more.
    fn take_in(&mut self, graph: &Network, cycles: &Columns) -> bool {
        let purpose = std::mem::replace(&mut self.purpose, Purpose::Improve { pull: 0 });
        match purpose {
            Purpose::Seed { length } if cycles.is_empty() && length <= graph.vertex_count() as f64 => {
                self.purpose = Purpose::Seed { length: length + (LENGTH_GROWTH * length).floor() };
            }
            Purpose::Seed { .. } => _ = self.master.add_columns(cycles.columns()),
            Purpose::Improve { pull } if cycles.is_empty() && pull + 1 < PULLS.len() => {
                self.purpose = Purpose::Improve { pull: pull + 1 };
            }
            Purpose::Improve { .. } => {
                self.master.drop_idle_columns();
                return self.master.add_columns(cycles.columns()) > 0;
            }
        }
        true
    }

    /// The point that lies `pull` of the way from the LP's duals to the centre.
    fn between(&self, pull: f64) -> (List<f64>, Vec<f64>) {
        let mix = |(centre, price): (&f64, &f64)| pull * centre + (1.0 - pull) * price;
        let multipliers = self.centre.multipliers.iter().zip(self.master.multipliers()).map(mix);
        (self.centre.prices.iter().zip(self.master.prices()).map(mix).collect(), multipliers.collect())
    }

    /// Hubs are priced first, so that later searches run without them; the noise varies the columns.
    fn roots(&mut self, graph: &Network) -> List<Vertex> {
        let mut keyed: List<(u32, Vertex)> =
            graph.vertices().map(|v| (graph.degree(v).min(1 << 20) as u32 * self.rng.u32(ORDER_NOISE), v)).collect();
        keyed.sort_unstable();
        keyed.iter().map(|&(_, v)| v).collect()
    }

    fn begin_round(&mut self, graph: &Network, point: &[f64], multipliers: &[f64]) {
        let (dual, roots) = (self.master.integers(point, multipliers), self.roots(graph));
        self.pricer.get_or_insert_with(|| pricing(graph, &dual)).begin(graph, dual, roots);
        self.round = Some(point[graph.vertex_count()..].into());
    }

    /// The cycles that are too cheap at the round's point. Moves the centre there if, repaired, it
    /// is better.
    fn finish_round(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Columns> {
        let (cycles, dual) = ready!(self.pricer.as_mut().expect("a round has begun").price(graph, ticker))?;
        let (Some(cut_prices), Some(dual)) = (self.round.take(), dual) else { return Poll::Ready(Ok(cycles)) };
        if dual.value() < self.centre.value {
            let prices = if dual.scale.is_some() {
                dual.prices.iter().map(|&price| price as f64 / dual.unit()).chain(cut_prices).collect()
            } else {
                let stretch = ENOUGH as f64 / dual.denominator as f64;
                let vertices = dual.prices.iter().map(|&price| (price - 1) as f64 / SCALE);
                vertices.chain(cut_prices).map(|price| (price * stretch).min(1.0)).collect()
            };
            self.centre = Centre { prices, multipliers: dual.lp_multipliers(), value: dual.value() };
        }
        if dual.value() < self.best.value() {
            self.best = dual;
        }
        Poll::Ready(Ok(cycles))
    }

    /// Adds cuts that the LP solution violates, drops idle ones, and returns how many it added.
    /// A higher `effort` allows larger sets and more divisors. Column generation has converged.
    pub(crate) fn cut(&mut self, graph: &Network, effort: u32, ticker: &mut Ticker<'_>) -> Result<usize, Interrupted> {
        debug_assert!(self.round.is_none());
        let mut cuts = self.master.separate(effort, &mut self.rng, ticker)?;
        if graph.properties().meet(Properties::COUNTING) {
            let columns = || self.master.columns().columns().zip(self.master.values());
            let used =
                || columns().filter(|&(_, &amount)| amount > WHOLE).map(|(column, &amount)| (column.vertices, amount));
            cuts.extend(violated_stars(graph, used, ticker)?);
        }
        cuts.sort_unstable();
        cuts.dedup();
        let added = cuts.len();
        self.drop_idle_cuts();
        self.add_cuts(cuts);
        Ok(added)
    }

    pub(crate) fn add_cuts(&mut self, cuts: List<Cut>) {
        self.centre.prices.resize(self.centre.prices.len() + cuts.len(), 0.0);
        self.cut_ages.resize(self.cut_ages.len() + cuts.len(), 0);
        self.master.add_cuts(cuts);
    }

    fn drop_idle_cuts(&mut self) {
        let n = self.master.vertex_count();
        for (age, &basic) in self.cut_ages.iter_mut().zip(&self.master.basis().1[n..]) {
            *age = if basic { *age + 1 } else { 0 };
        }
        let keep: List<bool> = self.cut_ages.iter().map(|&age| age < CUT_AGE).collect();
        if !keep.contains(&false) {
            return;
        }
        // The centre still holds if the vertices of a cut take over its price.
        for (index, cut) in self.master.cuts().iter().enumerate().filter(|&(index, _)| !keep[index]) {
            let share = self.centre.prices[n + index] * cut.part();
            cut.members.iter().for_each(|&v| self.centre.prices[v as usize] += share);
            self.centre.value +=
                share * cut.members.len() as f64 - self.centre.prices[n + index] * f64::from(cut.capacity);
        }
        let mut rows = list![true; n];
        rows.extend_from_slice(&keep);
        self.centre.prices.retain_flagged(&rows);
        self.cut_ages.retain_flagged(&keep);
        self.master.retain_cuts(&keep);
    }

    /// The centre's prices with each cut spread over its vertices, to guide a heuristic.
    pub(crate) fn vertex_prices(&self) -> List<f64> {
        let (vertices, cuts) = self.centre.prices.split_at(self.master.vertex_count());
        let mut prices = List::from(vertices);
        self.master.cuts().iter().zip(cuts).for_each(|(cut, &price)| cut.spread(price, &mut prices));
        prices
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Budget;
    use crate::testing::{Sample, brute_force, compact, generate, with_pauses};

    /// The bound before rounding, after `rounds` of cuts, and the divisors of the cuts behind it.
    fn tightened(sample: &Sample, rounds: u32) -> (f64, Vec<u32>) {
        let (graph, mut rng) = (compact(sample), Rng::with_seed(1));
        let mut relaxation = Relaxation::new(&graph, 1);
        for round in 0..=rounds {
            if round > 0 {
                relaxation.cut(&graph, 1, &mut Budget::UNLIMITED.ticker()).unwrap();
            }
            with_pauses(&mut rng, 500, |ticker| relaxation.converge(&graph, 0, 0.0, ticker)).unwrap();
        }
        (relaxation.dual().value(), relaxation.dual().cuts.iter().map(|(cut, _)| cut.divisor).collect())
    }

    #[test]
    fn known_lp_values_are_reached_and_cut_down() {
        for (sample, fractional, whole) in
            [(generate::complete(8), 8.0 / 3.0, 2.0), (generate::complete_bipartite(3, 5), 1.5, 1.0)]
        {
            assert!((tightened(&sample, 0).0 - fractional).abs() < 0.01);
            assert!((tightened(&sample, 20).0 - whole).abs() < 0.01);
        }
    }

    #[test]
    fn no_divisor_cuts_off_a_packing() {
        let mut divisors = Vec::new();
        for sample in generate::multigraphs(9, 600, 12).map(crate::cycles::slow::loop_free) {
            let (bound, used) = tightened(&sample, 5);
            assert!(bound >= f64::from(brute_force::maximum(&sample)), "{sample:?}");
            divisors.extend(used);
        }
        assert!([2, 3, 5].iter().all(|divisor| divisors.contains(divisor)));
    }
}
