//! The cycle LP of one loop-free graph, solved by column generation and tightened by cuts.
//!
//! The duals of the simplex method jump between extremes, with wide regions of weight zero. So
//! pricing looks at a point between them and the *centre*, the best weights that are known to
//! hold for every cycle. Either it finds cycles that the LP lacks, or the point is a better centre.
//! Every centre is priced exactly, in integers, so the bound owes nothing to the LP solver.

use fastrand::Rng;

use super::master::{Master, WHOLE};
use super::pricers::{Priced, Pricers};
use super::separation::Separator;
use crate::cycles::weights::{Cut, Dual};
use crate::graph::{CompactGraph, Packing, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// The integer that stands for weight 1.
const SCALE: f64 = (1u64 << 30) as f64;

/// What a cycle must weigh. It lies below `SCALE` by more than the LP solver's tolerance.
const ENOUGH: u64 = (1 << 30) - (1 << 9);

/// How far towards the centre each try at pricing looks, until one finds cycles.
const PULLS: [f64; 4] = [0.35, 0.1, 0.003, 0.0];

/// The rounds that a cut may stay slack.
const CUT_AGE: u8 = 3;

/// Weights for each vertex and then each cut of the master, and the bound that they give.
#[derive(Clone)]
pub(crate) struct Centre {
    pub(crate) weights: List<f64>,
    value: f64,
}

pub(crate) struct Relaxation {
    pub(crate) master: Master,
    pub(crate) centre: Centre,
    /// The best proof so far.
    best: Dual,
    pub(super) pricers: Pricers,
    pub(crate) rng: Rng,
    cut_ages: List<u8>,
    pub(crate) seeded: bool,
    /// The work of column generation before the first cut.
    work: u64,
}

impl Relaxation {
    /// `graph` has a vertex and no loop.
    pub(crate) fn new(graph: &CompactGraph, seed: u64) -> Self {
        let doubled = |v: Vertex| graph.neighbors(v).windows(2).any(|pair| pair[0] == pair[1]);
        let best = Dual {
            denominator: 6,
            weights: graph.vertices().map(|v| 2 + u64::from(doubled(v))).collect(),
            cuts: List::new(),
        };
        let centre =
            Centre { weights: best.weights.iter().map(|&weight| weight as f64 / 6.0).collect(), value: best.value() };
        let n = graph.vertex_count();
        Self {
            master: Master::new(n),
            centre,
            best,
            pricers: Pricers::new(n),
            rng: Rng::with_seed(seed),
            cut_ages: List::new(),
            seeded: false,
            work: 0,
        }
    }

    pub(crate) fn dual(&self) -> &Dual {
        &self.best
    }

    pub(crate) fn bound(&self) -> u32 {
        self.best.bound()
    }

    /// Generates columns until the bound is below `goal`, or the LP reaches `goal` and is within
    /// `share` of its excess over `goal` from the bound.
    pub(crate) fn converge(
        &mut self,
        graph: &CompactGraph,
        goal: u32,
        share: f64,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let before = ticker.spent();
        let ending = self.seed(graph, ticker).and_then(|()| self.generate(graph, goal, share, ticker));
        if self.master.cuts().is_empty() {
            self.work += ticker.spent() - before;
        }
        ending
    }

    /// What solving the LP once has cost.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    /// Starts with the shortest cycles as columns, and the bound that the girth gives.
    fn seed(&mut self, graph: &CompactGraph, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let mut length = 3.5;
        while !self.seeded && length < 2.0 * graph.vertex_count() as f64 {
            let mut point = list![1.0 / length; graph.vertex_count()];
            point.resize(self.centre.weights.len(), 0.0);
            let cycles = self.price_at(graph, &point, ticker)?;
            self.master.add_columns(cycles.iter());
            self.seeded = !cycles.is_empty();
            length += (0.3 * length).floor();
        }
        self.seeded = true;
        Ok(())
    }

    fn generate(
        &mut self,
        graph: &CompactGraph,
        goal: u32,
        share: f64,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        while self.bound() >= goal {
            self.master.solve(ticker)?;
            let (reached, mut cycles) = (self.master.objective(), Packing::new());
            for pull in PULLS {
                let bound = self.best.value();
                if bound - reached <= share * (reached - f64::from(goal)) + 1e-3 && bound.floor() <= reached + WHOLE {
                    return Ok(());
                }
                cycles = self.price_at(graph, &self.between(pull), ticker)?;
                if self.bound() < goal {
                    return Ok(());
                }
                if !cycles.is_empty() {
                    break;
                }
            }
            self.master.drop_idle_columns();
            if self.master.add_columns(cycles.iter()) == 0 {
                break;
            }
        }
        Ok(())
    }

    /// The point that lies `pull` of the way from the LP's duals to the centre.
    fn between(&self, pull: f64) -> List<f64> {
        self.centre
            .weights
            .iter()
            .zip(self.master.prices())
            .map(|(centre, price)| pull * centre + (1.0 - pull) * price)
            .collect()
    }

    /// Some cycles among the `free` vertices that would improve the LP. Proves nothing.
    pub(crate) fn price_near(
        &mut self,
        graph: &CompactGraph,
        free: &[bool],
        ticker: &mut Ticker<'_>,
    ) -> Result<Packing, Interrupted> {
        let dual = self.integers(&self.between(PULLS[0]));
        let order = self.order(graph, graph.vertices().filter(|&v| free[v as usize]));
        Ok(self.pricers.price(graph, &dual, &order, ticker)?.cycles)
    }

    /// `point` rounded up. It is not yet known to hold for every cycle.
    fn integers(&self, point: &[f64]) -> Dual {
        let (vertices, cuts) = point.split_at(self.master.vertex_count());
        let integer = |weight: f64| (weight.min(1.0) * SCALE).ceil() as u64;
        let cuts = self.master.cuts().iter().zip(cuts).filter(|&(_, &weight)| weight > 0.0);
        Dual {
            denominator: ENOUGH,
            // One unit more breaks ties towards short cycles.
            weights: vertices.iter().map(|&weight| integer(weight) + 1).collect(),
            cuts: cuts.map(|(cut, &weight)| (cut.clone(), integer(weight))).collect(),
        }
    }

    /// Hubs first, so that later searches run without them; the noise varies the columns.
    fn order(&mut self, graph: &CompactGraph, vertices: impl Iterator<Item = Vertex>) -> List<Vertex> {
        let mut keyed: List<(u32, Vertex)> =
            vertices.map(|v| (graph.degree(v).min(1 << 20) as u32 * self.rng.u32(300..1000), v)).collect();
        keyed.sort_unstable();
        keyed.iter().rev().map(|&(_, v)| v).collect()
    }

    /// The cycles that are too light at `point`. Moves the centre there if, repaired, it is better.
    pub(crate) fn price_at(
        &mut self,
        graph: &CompactGraph,
        point: &[f64],
        ticker: &mut Ticker<'_>,
    ) -> Result<Packing, Interrupted> {
        let (mut dual, order) = (self.integers(point), self.order(graph, graph.vertices()));
        let (Priced { cycles, lacks }, n) = (self.pricers.price(graph, &dual, &order, ticker)?, graph.vertex_count());
        // Either each root makes up for what its cycles lack, or all weights count for more.
        let lightest = ENOUGH - lacks.iter().map(|&(_, lack)| lack).max().unwrap_or(0);
        let (total, lacking) = (dual.total() as f64, lacks.iter().map(|&(_, lack)| lack).sum::<u64>() as f64);
        if total / (lightest as f64) < (total + lacking) / ENOUGH as f64 {
            dual.denominator = lightest;
        } else {
            lacks.iter().for_each(|&(root, lack)| dual.weights[root as usize] += lack);
        }
        if dual.value() < self.centre.value {
            let stretch = ENOUGH as f64 / dual.denominator as f64;
            let vertices = dual.weights.iter().map(|&weight| (weight - 1) as f64 / SCALE);
            let weights = vertices.chain(point[n..].iter().copied()).map(|weight| (weight * stretch).min(1.0));
            self.centre = Centre { weights: weights.collect(), value: dual.value() };
        }
        if dual.value() < self.best.value() {
            self.best = dual;
        }
        Ok(cycles)
    }

    /// Adds cuts that the LP solution violates, drops idle ones, and returns how many it added.
    /// A higher `effort` allows larger sets and more divisors.
    pub(crate) fn cut(&mut self, effort: u32, ticker: &mut Ticker<'_>) -> Result<usize, Interrupted> {
        self.master.solve(ticker)?;
        let mut separator = Separator::new(&self.master);
        let divisors: &[u32] = if effort == 0 { &[2; 4] } else { &[2, 2, 2, 2, 3, 3, 5] };
        for &divisor in divisors {
            separator.eliminate(divisor, 15 << effort, &mut self.rng, ticker)?;
        }
        let cuts = separator.select(10 + self.master.fractional().count() / 2);
        let added = cuts.len();
        self.drop_idle_cuts();
        self.add_cuts(cuts);
        Ok(added)
    }

    /// The basis, to come back to after columns were fixed and freed again.
    pub(crate) fn checkpoint(&self) -> (List<bool>, List<bool>) {
        let (columns, rows) = self.master.basis();
        (columns.into(), rows.into())
    }

    pub(crate) fn restore(&mut self, (mut columns, rows): (List<bool>, List<bool>)) {
        columns.resize(self.master.columns().len(), false);
        self.master.set_basis(&columns, &rows, crate::lp::Method::Primal);
    }

    pub(crate) fn add_cuts(&mut self, cuts: List<Cut>) {
        self.centre.weights.resize(self.centre.weights.len() + cuts.len(), 0.0);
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
        // The centre still holds if the vertices of a cut take over its weight.
        for (index, cut) in self.master.cuts().iter().enumerate().filter(|&(index, _)| !keep[index]) {
            let share = self.centre.weights[n + index] / f64::from(cut.divisor);
            cut.members.iter().for_each(|&v| self.centre.weights[v as usize] += share);
            self.centre.value += share * f64::from(cut.members.len() as u32 % cut.divisor);
        }
        let mut rows = list![true; n];
        rows.extend_from_slice(&keep);
        self.centre.weights.retain_flagged(&rows);
        self.cut_ages.retain_flagged(&keep);
        self.master.retain_cuts(&keep);
    }

    /// The centre's weights with each cut spread over its vertices, to guide a heuristic.
    pub(crate) fn vertex_weights(&self) -> List<f64> {
        let (vertices, cuts) = self.centre.weights.split_at(self.master.vertex_count());
        let mut weights = List::from(vertices);
        for (cut, weight) in self.master.cuts().iter().zip(cuts) {
            let share = weight * f64::from(cut.capacity()) / cut.members.len() as f64;
            cut.members.iter().for_each(|&v| weights[v as usize] += share);
        }
        weights
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Budget;
    use crate::testing::{Sample, brute_force, compact, generate};

    /// The bound before rounding, after `rounds` of cuts, and the divisors of the cuts behind it.
    fn tightened(sample: &Sample, rounds: u32) -> (f64, Vec<u32>) {
        let (graph, ticker) = (compact(sample), &mut Budget::UNLIMITED.ticker());
        let mut relaxation = Relaxation::new(&graph, 1);
        relaxation.converge(&graph, 0, 0.0, ticker).unwrap();
        for _ in 0..rounds {
            relaxation.cut(1, ticker).unwrap();
            relaxation.converge(&graph, 0, 0.0, ticker).unwrap();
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
        for sample in generate::multigraphs(9, 600, 12).map(crate::cycles::oracle::loop_free) {
            let (bound, used) = tightened(&sample, 5);
            assert!(bound >= f64::from(brute_force::maximum(&sample)), "{sample:?}");
            divisors.extend(used);
        }
        assert!([2, 3, 5].iter().all(|divisor| divisors.contains(divisor)));
    }
}
