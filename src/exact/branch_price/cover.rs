//! Reduced-cost fixing and enumeration: when the gap is small, search the few cycles that fit in it.
//!
//! Under weights that prove a bound, a packing of `goal` cycles may waste only the total weight
//! less `goal` denominators. A cycle wastes what it weighs above the denominator, and an uncovered
//! vertex its own weight. That leaves a list of cycles and a nearly exact cover, which is searched
//! without an LP: branch on the vertex with the fewest cycles left. Cages end here.

use crate::cycles::listing::light_cycles;
use crate::cycles::weights::Dual;
use crate::graph::{CompactGraph, Packing, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// One decision: which cycle covers `vertex`, or none.
struct Level {
    /// The cycles that are still possible: first those through the vertex, then the others.
    live: std::ops::Range<usize>,
    through: usize,
    /// The choices tried; the last is to leave the vertex uncovered.
    tried: usize,
    /// The cycles chosen above this level.
    chosen: usize,
    /// The weight of the cuts, less that of the cuts on the chosen cycles.
    cut_weight: u64,
}

/// A search that can be interrupted and resumed.
pub(super) struct Cover {
    cycles: Packing,
    /// Each cycle as a set of vertices, folded into 256 bits.
    masks: List<[u64; 4]>,
    /// The whole weight of each cycle, and the part that cuts give.
    cycle_weights: List<(u64, u64)>,
    weights: List<u64>,
    denominator: u64,
    goal: u32,
    gap: f64,
    levels: List<Level>,
    live: List<u32>,
    chosen: List<u32>,
    counts: List<u32>,
    marked: List<bool>,
}

impl Cover {
    /// Fails if more than `most` cycles fit in the gap, or when the ticker does.
    pub(super) fn new(
        graph: &CompactGraph,
        dual: &Dual,
        goal: u32,
        most: usize,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let limit = dual.total().saturating_sub(u64::from(goal - 1) * dual.denominator);
        let (cycles, totals) = light_cycles(graph, dual, limit, most, ticker)?;
        let on_vertices = |cycle: &[Vertex]| cycle.iter().map(|&v| dual.weights[v as usize]).sum::<u64>();
        let mask = |cycle: &[Vertex]| {
            let mut mask = [0; 4];
            cycle.iter().for_each(|&v| mask[v as usize / 64 % 4] |= 1 << (v % 64));
            mask
        };
        let mut live: List<u32> = (0..cycles.len() as u32).collect();
        live.sort_unstable_by_key(|&cycle| (totals[cycle as usize], cycle));
        let mut cover = Self {
            masks: cycles.iter().map(mask).collect(),
            cycle_weights: cycles
                .iter()
                .zip(totals)
                .map(|(cycle, total)| (total, total - on_vertices(cycle)))
                .collect(),
            cycles,
            weights: dual.weights.clone(),
            denominator: dual.denominator,
            goal,
            gap: dual.value() - f64::from(goal),
            levels: List::new(),
            live,
            chosen: List::new(),
            counts: list![0; graph.vertex_count()],
            marked: list![false; graph.vertex_count()],
        };
        cover.open(0, dual.total() - dual.weights.iter().sum::<u64>());
        Ok(cover)
    }

    pub(super) fn len(&self) -> usize {
        self.cycles.len()
    }

    /// The share of the search tree that is done, as if its branches were all of one size.
    pub(super) fn progress(&self) -> f64 {
        self.levels
            .iter()
            .rev()
            .fold(0.0, |below, level| (level.tried.saturating_sub(1) as f64 + below) / (level.through + 1) as f64)
    }

    /// Whether the search looks set to end within a hundred times its work so far.
    pub(super) fn is_within_reach(&self) -> bool {
        self.progress() > 0.01
    }

    /// How far the bound was above the goal.
    pub(super) fn gap(&self) -> f64 {
        self.gap
    }

    /// A packing of `goal` cycles, or `None` if there is none.
    pub(super) fn search(&mut self, ticker: &mut Ticker<'_>) -> Result<Option<Packing>, Interrupted> {
        while let Some(level) = self.levels.last_mut() {
            if level.tried > level.through {
                self.levels.pop();
                continue;
            }
            ticker.tick(20 + level.live.len() / 2 + self.counts.len() / 2)?;
            let (others, start) = (level.live.start + level.through..level.live.end, level.live.end);
            let choice = (level.tried < level.through).then(|| self.live[level.live.start + level.tried]);
            let mut cut_weight = level.cut_weight;
            level.tried += 1;
            self.chosen.truncate(level.chosen);
            self.live.truncate(start);
            if let Some(cycle) = choice {
                self.chosen.push(cycle);
                cut_weight -= self.cycle_weights[cycle as usize].1;
                if self.chosen.len() == self.goal as usize {
                    let mut packing = Packing::new();
                    self.chosen.iter().for_each(|&cycle| packing.push(self.cycles.cycle(cycle as usize)));
                    return Ok(Some(packing));
                }
            }
            self.keep_disjoint(others, choice);
            let work = self.open(start, cut_weight);
            // A failure shows at the next tick, where the search can resume.
            let _ = ticker.tick(work);
        }
        Ok(None)
    }

    /// Appends the cycles of `live[from]` that avoid `choice`.
    fn keep_disjoint(&mut self, from: std::ops::Range<usize>, choice: Option<u32>) {
        let taken = choice.map_or(&[][..], |cycle| self.cycles.cycle(cycle as usize));
        let mask = choice.map_or([0; 4], |cycle| self.masks[cycle as usize]);
        let folded = self.counts.len() > 256;
        taken.iter().for_each(|&v| self.marked[v as usize] = true);
        for index in from {
            let cycle = self.live[index];
            let common = self.masks[cycle as usize].iter().zip(mask).fold(0, |common, (a, b)| common | a & b);
            if common == 0 || (folded && !self.cycles.cycle(cycle as usize).iter().any(|&v| self.marked[v as usize])) {
                self.live.push(cycle);
            }
        }
        taken.iter().for_each(|&v| self.marked[v as usize] = false);
    }

    /// Opens a level for the cycles `live[start..]`, unless they cannot reach the goal. Returns the work.
    fn open(&mut self, start: usize, cut_weight: u64) -> usize {
        let needed = u64::from(self.goal) - self.chosen.len() as u64;
        let mut work = 0;
        self.counts.fill(0);
        for &cycle in &self.live[start..] {
            let vertices = self.cycles.cycle(cycle as usize);
            vertices.iter().for_each(|&v| self.counts[v as usize] += 1);
            work += vertices.len() / 2;
        }
        let slack = loop {
            let coverable: u64 =
                self.counts.iter().zip(&self.weights).map(|(&count, &weight)| if count > 0 { weight } else { 0 }).sum();
            let Some(slack) = (coverable + cut_weight).checked_sub(needed * self.denominator) else { return work };
            // The cycles are in order of weight, so those that waste too much are last.
            let before = self.live.len();
            while self.live.len() > start
                && self.cycle_weights[self.live[self.live.len() - 1] as usize].0 > self.denominator + slack
            {
                let cycle = self.live.pop().expect("the list is not empty");
                self.cycles.cycle(cycle as usize).iter().for_each(|&v| self.counts[v as usize] -= 1);
            }
            if self.live.len() == before {
                break slack;
            }
        };
        // Leaving a vertex uncovered is a dearer branch, the less of the slack it uses.
        let branches = |v: usize| {
            let spare = if self.weights[v] > slack { 0.0 } else { 1.0 + slack as f64 / (self.weights[v] + 1) as f64 };
            f64::from(self.counts[v]) + spare.min(1e6)
        };
        let Some(vertex) =
            (0..self.counts.len()).filter(|&v| self.counts[v] > 0).min_by(|&a, &b| branches(a).total_cmp(&branches(b)))
        else {
            return work;
        };
        let end = self.live.len();
        for wanted in [true, false] {
            for index in start..end {
                let cycle = self.live[index];
                let may_hold = self.masks[cycle as usize][vertex / 64 % 4] >> (vertex % 64) & 1 == 1;
                if (may_hold
                    && (self.counts.len() <= 256 || self.cycles.cycle(cycle as usize).contains(&(vertex as Vertex))))
                    == wanted
                {
                    self.live.push(cycle);
                }
            }
        }
        let level = Level {
            live: end..self.live.len(),
            through: self.counts[vertex] as usize,
            tried: 0,
            chosen: self.chosen.len(),
            cut_weight,
        };
        self.levels.push(level);
        work + 2 * (end - start)
    }
}
