//! The table of rules, the order in which they run, and when they stop.
//!
//! The rules that look at one node run from worklists after every change, cheapest first. The
//! others run in passes over the graph, in rounds that go on while they pay.

use super::minor::Minor;
use super::rules::{Active, Rules};
use super::sides::{Finder, SideSolver};
use super::star::{self, Star};
use super::{
    Kernel, blocks, bridges, chords, contraction, cut_vertices, degree, dominated, fans, forced, junctions, leaves,
    long_cycles, separators, strong_components, twins,
};
use crate::graph::{Network, Properties, Vertex};
use crate::runtime::{Budget, Interrupted, List, Switch, Switches};

/// A round earns another if it removes one edge in this many, which keeps the total linear.
const WORTHWHILE_SHARE: usize = 16;
/// Any gain earns another round until this much work has gone into rounds.
const SPARE_WORK: u64 = 1_000_000;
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

type Pass = fn(&mut Reducer<'_>) -> Result<(), Interrupted>;

/// The switches of some rules, the first set that has them, what they need, and their pass over the graph.
struct Row(&'static [Switch], Rules, Properties, Pass);

const STARS: &[Switch] = &[Switch::Forced, Switch::Dominated, Switch::Contraction];

/// The rules that may give a network more properties come first, so that the others can go on in the same round.
#[rustfmt::skip]
const TABLE: &[Row] = {
    use {Properties as P, Rules::*, Switch::*};
    &[
        Row(&[LoneVertices], Certifiable, P::JUNCTIONS, |r| junctions::take_lone_vertices(&mut r.minor)),
        Row(&[StrongComponents], Certifiable, P::DIRECTED, |r| strong_components::apply(&mut r.minor)),
        Row(&[BesidePairs], All, P::DIRECTED, |r| chords::delete_beside_pairs(&mut r.minor)),
        Row(&[LongCycles], Certifiable, P::CAPPED, |r| long_cycles::apply(&mut r.minor)),
        Row(&[JunctionTrees], Certifiable, P::JUNCTIONS.and(P::UNDIRECTED).and(P::UNCAPPED), |r| junctions::merge_trees(&mut r.minor)),
        Row(&[Blocks], Certifiable, P::JUNCTIONS, |r| blocks::apply(&mut r.minor)),
        Row(&[TwinPassages], All, P::JUNCTIONS.and(P::UNCAPPED), |r| junctions::take_twin_passages(&mut r.minor)),
        Row(&[Forks], All, P::JUNCTIONS.and(P::UNDIRECTED), |r| junctions::narrow_last_forks(&mut r.minor)),
        Row(&[Bypassed], All, P::DIRECTED, |r| chords::delete_bypassed(&mut r.minor)),
        Row(&[Leaves, Fans], All, P::COMPACT, |r| r.around_hubs()),
        Row(&[Twins], All, P::COMPACT, |r| twins::apply(&mut r.minor)),
        Row(STARS, All, P::COMPACT, |r| r.sweep_stars()),
        Row(&[SingleBridges], All, P::COMPACT, |r| bridges::apply(&mut r.minor, true)),
        Row(&[Bridges], Certifiable, P::UNDIRECTED, |r| r.delete_bridges()),
        Row(&[CutVertices, Separators], All, P::COMPACT, |r| r.solve_sides()),
    ]
};

/// The default switches, with all rules off but the `wanted` ones.
#[cfg(test)]
pub(super) fn only(wanted: &[Switch]) -> Switches {
    let rules = TABLE.iter().flat_map(|row| row.0);
    rules.fold(Switches::DEFAULT, |switches, &rule| switches.with(rule, wanted.contains(&rule).into()))
}

/// Reduces `graph` in close to linear time, by those of `rules` that need no solver.
pub(crate) fn reduce(graph: &Network, rules: Rules, budget: &Budget<'_>) -> Result<Kernel, Interrupted> {
    reduce_with(graph, rules, None, budget)
}

/// As [`reduce`]. With a `solver`, the rules that solve small sides apply too.
pub(crate) fn reduce_with(
    graph: &Network,
    rules: Rules,
    solver: Option<SideSolver>,
    budget: &Budget<'_>,
) -> Result<Kernel, Interrupted> {
    if graph.values().is_some() {
        return super::idle_links::reduce(graph, budget);
    }
    let (minor, active) = (Minor::new(graph, budget)?, Active::new(rules, std::iter::empty()));
    let (notes, pending) = (List::new(), List::new());
    Reducer { minor, rules, switches: budget.switches, solver, active, notes, pending }.run()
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
    switches: &'a Switches,
    solver: Option<SideSolver>,
    active: Active,
    notes: List<Notes>,
    pending: List<Vertex>,
}

impl Reducer<'_> {
    fn run(mut self) -> Result<Kernel, Interrupted> {
        self.refresh();
        self.sweep(1, 2, |Self { minor, active, .. }, v| {
            minor.lists(v).try_for_each(|list| degree::apply(minor, list, *active).map(drop))
        })?;
        let generous_until = self.minor.spent() + SPARE_WORK;
        while self.rules != Rules::Paper && self.minor.edge_count() > 0 {
            let before = self.minor.edge_count();
            for Row(switches, .., pass) in TABLE {
                if self.minor.edge_count() > 0 && switches.iter().any(|&rule| self.active.has(rule)) {
                    pass(&mut self)?;
                    self.refresh();
                    self.settle()?;
                    self.refresh();
                }
            }
            let gain = before - self.minor.edge_count();
            let worthwhile = gain * WORTHWHILE_SHARE > before.max(self.minor.node_count());
            if gain == 0 || !worthwhile && self.minor.spent() >= generous_until {
                break;
            }
        }
        Kernel::of(self.minor)
    }

    /// Takes note of new nodes, and of the properties that the network has now.
    fn refresh(&mut self) {
        // All count as pending, which keeps them out of the list until the first sweep has seen them.
        self.notes.resize(self.minor.node_count(), Notes { pending: true, changed: true, grown: false });
        let properties = self.minor.properties();
        let rows = TABLE.iter().filter(|&&Row(_, first, needs, _)| first <= self.rules && properties.meet(needs));
        let switches = rows.flat_map(|row| row.0).copied();
        self.active = Active::new(self.rules, switches.filter(|&rule| self.switches.is_on(rule)));
    }

    fn around_hubs(&mut self) -> Result<(), Interrupted> {
        let hubs = leaves::pick_hubs(&mut self.minor)?;
        if !hubs.is_empty() && self.active.has(Switch::Leaves) {
            leaves::apply(&mut self.minor, &hubs)?;
            self.settle()?;
        }
        if !hubs.is_empty() && self.active.has(Switch::Fans) {
            fans::apply(&mut self.minor, &hubs)?;
        }
        Ok(())
    }

    fn sweep_stars(&mut self) -> Result<(), Interrupted> {
        if self.stars_pay()? { self.sweep(1, star::MOST_SINGLES, Self::apply_local_rules) } else { Ok(()) }
    }

    /// The rule for single bridges finds all of these too.
    fn delete_bridges(&mut self) -> Result<(), Interrupted> {
        if self.active.has(Switch::SingleBridges) { Ok(()) } else { bridges::apply(&mut self.minor, false) }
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
        for start in self.minor.nodes().step_by(stride * BATCH) {
            let batch = start..self.minor.nodes().end.min(start + BATCH as Vertex);
            self.minor.tick(BATCH)?;
            self.minor.preload(self.minor.lists(batch.start).start..self.minor.lists(batch.end).start, busy);
            for v in batch {
                visit(self, v)?;
                self.settle()?;
            }
        }
        Ok(())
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
    fn apply_degree_rules(&mut self, list: Vertex) -> Result<(), Interrupted> {
        self.minor.tick(4)?;
        if degree::apply(&mut self.minor, list, self.active)? {
            let v = self.minor.node(list);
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
        let (minor, active) = (&mut self.minor, self.active);
        self.notes[v as usize].pending = false;
        if self.notes[v as usize].grown && minor.degree(v) > star::MOST_LINKS {
            self.notes[v as usize].grown = !minor.limit_copies(v, 2 * star::MOST_LINKS)?;
        }
        let Some(star) = Star::of(minor, v)? else { return Ok(()) };
        let fired = active.has(Switch::Forced) && forced::apply(minor, &star)?
            || active.has(Switch::Dominated) && dominated::apply(minor, &star)
            || active.has(Switch::Contraction) && contraction::apply(minor, &star)?;
        if fired {
            minor.touch(v);
        }
        Ok(())
    }

    fn solve_sides(&mut self) -> Result<(), Interrupted> {
        let Some(solver) = self.solver else { return Ok(()) };
        let mut finder = Finder::new(&self.minor, if self.active.has(Switch::Separators) { 2 } else { 1 }, solver);
        let (began, edges) = (self.minor.spent(), self.minor.edge_count());
        for seed in self.minor.nodes() {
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
