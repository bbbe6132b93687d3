//! The order in which the rules run, and when they stop.
//!
//! The rules that look at one vertex run from worklists after every change, cheapest first. The
//! others run in passes over the graph, in rounds that go on while they pay.

use super::sides::{Finder, SideSolver};
use super::star::{self, Star};
use super::{
    Kernel, Rules, bridges, contraction, cut_vertices, degree, dominated, fans, forced, leaves, separators, twins,
};
use crate::graph::{CompactGraph, Minor, Vertex};
use crate::runtime::{Budget, Interrupted, List};

/// A round earns another if it removes one edge in this many, which keeps the total linear.
pub(crate) const WORTHWHILE_SHARE: usize = 16;
/// With a solver at hand, any gain earns another round until this much work has gone into rounds.
const SPARE_WORK: u64 = 100_000;
/// The search for sides gives up on a large graph after this much work, and this much more for each
/// edge that it has removed.
const SIDE_WORK: u64 = 200_000;
const SIDE_WORK_PER_EDGE: u64 = 500;
/// From this many edges on, the local rules first try one vertex in `SAMPLE_STRIDE`, and leave the
/// rest alone if they would remove less than one edge in `NEGLIGIBLE_SHARE`.
const SAMPLED_FROM: usize = 200_000;
const SAMPLE_STRIDE: usize = 31;
const NEGLIGIBLE_SHARE: usize = 1_000;

/// The number of vertices whose surroundings a sweep loads at once.
const BATCH: usize = 64;

/// Reduces `graph` in linear time by those of `rules` that need no solver.
pub(crate) fn reduce(graph: &CompactGraph, rules: Rules, budget: &Budget<'_>) -> Result<Kernel, Interrupted> {
    Reducer::new(graph, rules, budget)?.run(None)
}

/// As [`reduce`], with the rules that solve small sides.
pub(crate) fn reduce_with(
    graph: &CompactGraph,
    rules: Rules,
    solver: SideSolver,
    budget: &Budget<'_>,
) -> Result<Kernel, Interrupted> {
    Reducer::new(graph, rules, budget)?.run(Some(solver))
}

#[derive(Clone, Copy)]
struct Notes {
    /// The vertex is in the list for the local rules.
    pending: bool,
    /// Its edges have changed since it was last the seed of a side.
    changed: bool,
    /// It may have gained a third copy of an edge.
    grown: bool,
}

struct Reducer<'a> {
    minor: Minor<'a>,
    rules: Rules,
    notes: List<Notes>,
    pending: List<Vertex>,
}

impl<'a> Reducer<'a> {
    fn new(graph: &CompactGraph, rules: Rules, budget: &Budget<'a>) -> Result<Self, Interrupted> {
        // All count as pending, which keeps them out of the list until the first sweep has seen them.
        let notes = list![Notes { pending: true, changed: true, grown: false }; graph.vertex_count()];
        Ok(Self { minor: Minor::new(graph, budget)?, rules, notes, pending: List::new() })
    }

    fn run(mut self, solver: Option<SideSolver>) -> Result<Kernel, Interrupted> {
        self.sweep(1, 2, |reducer, v| degree::apply(&mut reducer.minor, v, reducer.rules).map(drop))?;
        let generous_until = solver.map_or(0, |_| self.minor.spent() + SPARE_WORK);
        while self.rules != Rules::PAPER && self.minor.edge_count() > 0 {
            let before = self.minor.edge_count();
            self.round(solver)?;
            let gain = before - self.minor.edge_count();
            let worthwhile = gain * WORTHWHILE_SHARE > before.max(self.minor.vertex_count());
            if gain == 0 || !worthwhile && self.minor.spent() >= generous_until {
                break;
            }
        }
        self.minor.into_kernel()
    }

    fn round(&mut self, solver: Option<SideSolver>) -> Result<(), Interrupted> {
        if self.rules.has(Rules::LEAVES.with(Rules::FANS)) {
            let hubs = leaves::pick_hubs(&mut self.minor)?;
            if !hubs.is_empty() {
                self.pass(Rules::LEAVES, |minor| leaves::apply(minor, &hubs))?;
                self.pass(Rules::FANS, |minor| fans::apply(minor, &hubs))?;
            }
        }
        self.pass(Rules::TWINS, twins::apply)?;
        if self.rules.has(Rules::STARS) && self.stars_pay()? {
            self.sweep(1, star::MOST_SINGLES, Self::apply_local_rules)?;
        }
        let of_singles = self.rules.has(Rules::SINGLE_BRIDGES);
        self.pass(Rules::BRIDGES, |minor| bridges::apply(minor, of_singles))?;
        match solver {
            Some(solver) if self.rules.has(Rules::CUT_VERTICES.with(Rules::SEPARATORS)) => self.solve_sides(solver),
            _ => Ok(()),
        }
    }

    /// Whether to sweep the local rules over all vertices. On a large graph a sample decides.
    fn stars_pay(&mut self) -> Result<bool, Interrupted> {
        let before = self.minor.edge_count();
        if before < SAMPLED_FROM {
            return Ok(true);
        }
        self.sweep(SAMPLE_STRIDE, star::MOST_SINGLES, Self::apply_local_rules)?;
        Ok((before - self.minor.edge_count()) * SAMPLE_STRIDE * NEGLIGIBLE_SHARE >= before)
    }

    /// Calls `visit` for each vertex of one batch in `stride`. Up to the degree `busy`, it is likely
    /// to read the neighbours.
    fn sweep(
        &mut self,
        stride: usize,
        busy: usize,
        visit: impl Fn(&mut Self, Vertex) -> Result<(), Interrupted>,
    ) -> Result<(), Interrupted> {
        for start in self.minor.vertices().step_by(stride * BATCH) {
            let batch = start..self.minor.vertices().end.min(start + BATCH as Vertex);
            self.minor.tick(BATCH)?;
            self.minor.preload(batch.clone(), busy);
            for v in batch {
                visit(self, v)?;
                self.settle()?;
            }
        }
        Ok(())
    }

    fn pass(
        &mut self,
        rule: Rules,
        apply: impl FnOnce(&mut Minor<'a>) -> Result<(), Interrupted>,
    ) -> Result<(), Interrupted> {
        if self.rules.has(rule) && self.minor.edge_count() > 0 {
            apply(&mut self.minor)?;
        }
        self.settle()
    }

    /// Empties both worklists. Afterwards there is no loop, unless the rules leave loops alone.
    #[inline]
    fn settle(&mut self) -> Result<(), Interrupted> {
        loop {
            while self.minor.touched_count() >= BATCH {
                let batch: [Vertex; BATCH] = std::array::from_fn(|_| self.minor.pop_touched().unwrap_or_default());
                self.minor.preload(batch.into_iter(), 2);
                batch.into_iter().try_for_each(|v| self.apply_degree_rules(v))?;
            }
            if let Some(v) = self.minor.pop_touched() {
                self.apply_degree_rules(v)?;
            } else if let Some(v) = self.pending.pop() {
                self.apply_local_rules(v)?;
            } else {
                return Ok(());
            }
        }
    }

    #[inline]
    fn apply_degree_rules(&mut self, v: Vertex) -> Result<(), Interrupted> {
        self.minor.tick(4)?;
        if degree::apply(&mut self.minor, v, self.rules)? {
            let notes = &mut self.notes[v as usize];
            (notes.changed, notes.grown) = (true, true);
            if !notes.pending && self.minor.degree(v) <= 2 * star::MOST_LINKS {
                notes.pending = true;
                self.pending.push(v);
            }
        }
        Ok(())
    }

    fn apply_local_rules(&mut self, v: Vertex) -> Result<(), Interrupted> {
        let (minor, rules) = (&mut self.minor, self.rules);
        self.notes[v as usize].pending = false;
        if self.notes[v as usize].grown && minor.degree(v) > star::MOST_LINKS {
            self.notes[v as usize].grown = !minor.cap(v, 2 * star::MOST_LINKS)?;
        }
        let Some(star) = Star::of(minor, v)? else { return Ok(()) };
        let fired = rules.has(Rules::FORCED) && forced::apply(minor, &star)?
            || rules.has(Rules::DOMINATED) && dominated::apply(minor, &star)
            || rules.has(Rules::CONTRACTION) && contraction::apply(minor, &star)?;
        if fired {
            minor.touch(v);
        }
        Ok(())
    }

    fn solve_sides(&mut self, solver: SideSolver) -> Result<(), Interrupted> {
        let mut finder = Finder::new(&self.minor, if self.rules.has(Rules::SEPARATORS) { 2 } else { 1 }, solver);
        let (began, edges) = (self.minor.spent(), self.minor.edge_count());
        for seed in self.minor.vertices() {
            if self.minor.degree(seed) == 0 || !std::mem::take(&mut self.notes[seed as usize].changed) {
                continue;
            }
            if let Some(mut side) = finder.side_of(&mut self.minor, seed)? {
                let solved = match side.separator.count_ones() {
                    2 => separators::apply(&mut self.minor, &mut side)?.is_some(),
                    _ => cut_vertices::apply(&mut self.minor, &side)?,
                };
                if !solved {
                    side.inner().for_each(|v| finder.exclude(v));
                }
                self.settle()?;
            }
            let removed = (edges - self.minor.edge_count()) as u64;
            if self.minor.spent() - began > SIDE_WORK + SIDE_WORK_PER_EDGE * removed {
                break;
            }
        }
        Ok(())
    }
}
