//! The nearly exact cover: choose disjoint cycles of a list that reach `goal`, within the price that may be
//! wasted. It branches on the vertex with the fewest cycles left.

use std::ops::Range;
use std::task::{Poll, ready};

use super::orbits::Symmetry;
use crate::cycles::dual::{Dual, PriceCalculator};
use crate::cycles::fingerprint;
use crate::cycles::listing::Lister;
use crate::graph::{Column, Columns, CompactGraph, Network, Packing, Vertex};
use crate::runtime::{List, Resumable, Table, Ticker};
use crate::verify::{Keyword, Steps};

/// Work for each element that a level costs before it looks for automorphisms, which takes
/// about as much, and the work that it may always spend on them.
const SYMMETRY_PATIENCE: u64 = 400;
const LEAST_SYMMETRY_WORK: u64 = 1 << 20;

/// A set of vertices, each taken modulo 256. On smaller graphs it is exact.
type Mask = [u64; 4];

fn holds(mask: &Mask, v: usize) -> bool {
    mask[v / 64 % 4] >> (v % 64) & 1 == 1
}

/// One decision: which cycle covers a vertex, or none.
struct Level {
    /// The cycles that are still possible: first those through the vertex, then the others.
    live: Range<usize>,
    through: usize,
    /// The choices tried; the last is to leave the vertex uncovered.
    tried: usize,
    /// The cycles chosen above this level.
    chosen: usize,
    /// The price of the cuts, less that of the cuts on the chosen cycles.
    cut_price: u64,
    /// What may still be wasted.
    slack: u64,
    coverable: Mask,
    /// The search's work when the level was opened.
    opened: u64,
    symmetry: Option<Symmetry>,
    /// The vertex to be covered, and whether a cycle has been chosen just before.
    vertex: Vertex,
    follows_cycle: bool,
}

/// Every call must be given the same graph.
pub(crate) struct Cover {
    /// By rising waste.
    pub(super) cycles: Columns,
    masks: List<Mask>,
    wastes: List<u64>,
    /// The part of each cycle's price that cuts give.
    cut_prices: List<u64>,
    /// Finds a cycle by its fingerprint. It is filled when symmetry is first used.
    pub(super) index: Table<u64, u32>,
    pub(super) dual: Dual,
    goal: i64,
    worths: List<i64>,
    levels: List<Level>,
    live: List<u32>,
    chosen: List<u32>,
    counts: List<u32>,
    marked: List<bool>,
    work: u64,
    /// A level looks for symmetry once it has cost this much.
    pub(super) patience: u64,
    /// What it has done so far as the lines of a proof, if those are wanted.
    moves: Option<Steps>,
}

impl Cover {
    /// `lister` has listed all cycles that fit in the gap.
    pub(super) fn new(graph: &Network, lister: &Lister, goal: i64, keeps_moves: bool) -> Self {
        let cover = Self::priced(&lister.dual, &lister.cycles.clone().into(), &lister.cycle_prices, goal);
        Self { patience: SYMMETRY_PATIENCE * graph.size(), moves: keeps_moves.then(Steps::default), ..cover }
    }

    /// The search among `cycles`, for each of which `dual` holds.
    pub(crate) fn of_some<'a>(
        dual: &Dual,
        cycles: impl Iterator<Item = Column<'a>>,
        goal: i64,
        keeps_moves: bool,
    ) -> Self {
        let (listed, mut calculator): (Columns, _) = (cycles.collect(), PriceCalculator::new(dual));
        let totals: List<_> = listed.iter().map(|cycle| calculator.price_of(cycle, u64::MAX)).collect();
        Self { moves: keeps_moves.then(Steps::default), ..Self::priced(dual, &listed, &totals, goal) }
    }

    fn priced(dual: &Dual, listed: &Columns, totals: &[u64], goal: i64) -> Self {
        let waste = |cycle: usize| totals[cycle].saturating_add_signed(-dual.worth(listed.values(cycle)));
        let mut order: List<usize> = (0..listed.len()).collect();
        order.sort_unstable_by_key(|&cycle| (waste(cycle), cycle));
        let mut cover = Self {
            cycles: Columns::default(),
            masks: List::new(),
            wastes: List::new(),
            cut_prices: List::new(),
            index: Table::new(),
            dual: dual.clone(),
            goal,
            worths: List::new(),
            levels: List::new(),
            live: (0..listed.len() as u32).collect(),
            chosen: List::new(),
            counts: list![0; dual.prices.len()],
            marked: list![false; dual.prices.len()],
            work: 0,
            patience: u64::MAX,
            moves: None,
        };
        for index in order {
            let (cycle, total) = (listed.cycle(index), totals[index]);
            let mut mask = Mask::default();
            cycle.iter().for_each(|&v| mask[v as usize / 64 % 4] |= 1 << (v % 64));
            cover.cycles.push(listed.column(index));
            cover.worths.push(dual.worth(listed.values(index)));
            cover.masks.push(mask);
            cover.wastes.push(waste(index));
            cover.cut_prices.push(total - cycle.iter().map(|&v| dual.prices[v as usize]).sum::<u64>());
        }
        cover.open(0, dual.total() as u64 - dual.prices.iter().sum::<u64>());
        cover
    }

    /// The share of the search tree that is done, as if its branches were all of one size.
    pub(super) fn progress(&self) -> f64 {
        let done =
            |below: f64, level: &Level| (level.tried.saturating_sub(1) as f64 + below) / (level.through + 1) as f64;
        self.levels.iter().rev().fold(0.0, done)
    }

    /// Whether the graph is known to have automorphisms.
    pub(super) fn is_symmetric(&self) -> bool {
        self.levels.first().and_then(|level| level.symmetry.as_ref()).is_some_and(|symmetry| !symmetry.is_trivial())
    }

    /// Seeks only packings of the value `goal` or more from now on.
    pub(crate) fn raise_goal(&mut self, goal: i64) {
        self.goal = self.goal.max(goal);
    }

    /// Whether the chosen cycles reach the goal and all floors.
    fn has_reached_goal(&self) -> bool {
        let Some(scale) = &self.dual.scale else { return self.chosen.len() as i64 >= self.goal };
        let sum = |own: usize| self.chosen.iter().map(|&cycle| self.cycles.values(cycle as usize)[own]).sum::<i64>();
        scale.floors.iter().chain([&self.goal]).enumerate().all(|(own, &least)| sum(own) >= least)
    }

    /// The next packing that reaches the goal, or `None` if there is none. If the list has all cycles of `graph`
    /// that such a packing can use, its automorphisms shorten the search.
    pub(crate) fn search(
        &mut self,
        graph: Option<&CompactGraph>,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<Option<Packing>> {
        if let Some(graph) = graph.filter(|_| self.work >= self.patience && !self.levels.is_empty()) {
            self.find_symmetry(0, graph, ticker);
        }
        while let Some(level) = self.levels.last() {
            let before = self.work;
            self.chosen.truncate(level.chosen);
            self.live.truncate(level.live.end);
            if level.tried > level.through {
                if self.levels.pop().is_some_and(|level| level.follows_cycle) {
                    self.note_end();
                }
                continue;
            }
            let is_costly = level.tried > 0 && self.work - level.opened >= self.patience;
            if !(is_costly && graph.is_some_and(|graph| self.use_symmetry(graph, ticker))) {
                self.try_next();
            }
            if self.has_reached_goal() {
                let mut packing = Packing::new();
                self.chosen.iter().for_each(|&cycle| packing.push(self.cycles.column(cycle as usize).route));
                return Poll::Ready(Ok(Some(packing)));
            }
            ticker.tick((self.work - before) as usize)?;
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(None))
    }

    /// Takes the next choice of the last level.
    fn try_next(&mut self) {
        let level = self.levels.last_mut().expect("a level is open");
        let (others, start) = (level.live.start + level.through..level.live.end, level.live.end);
        let choice = (level.tried < level.through).then(|| self.live[level.live.start + level.tried] as usize);
        level.tried += 1;
        if let (None, Some(moves)) = (choice, &mut self.moves) {
            moves.push(Keyword::Try, &[], &[level.vertex]);
        }
        let (mut cut_price, mut slack, mut coverable) = (level.cut_price, level.slack, level.coverable);
        let (mut taken, mut mask) = (&[][..], Mask::default());
        if let Some(cycle) = choice {
            self.chosen.push(cycle as u32);
            (cut_price, slack) = (cut_price - self.cut_prices[cycle], slack - self.wastes[cycle]);
            (taken, mask) = (self.cycles.cycle(cycle), self.masks[cycle]);
        }
        let exact = self.counts.len() <= 256;
        let affordable = self.live[others.clone()].partition_point(|&cycle| self.wastes[cycle as usize] <= slack);
        self.work += 20 + affordable as u64 / 2;
        taken.iter().for_each(|&v| self.marked[v as usize] = true);
        for index in others.start..others.start + affordable {
            let cycle = self.live[index] as usize;
            let own = &self.masks[cycle];
            let common = own.iter().zip(mask).fold(0, |common, (a, b)| common | a & b);
            if common == 0 || (!exact && !self.cycles.cycle(cycle).iter().any(|&v| self.marked[v as usize])) {
                coverable.iter_mut().zip(own).for_each(|(left, own)| *left &= !own);
                self.live.push(cycle as u32);
            }
        }
        taken.iter().for_each(|&v| self.marked[v as usize] = false);
        // Most choices fail here: the vertices that no cycle is left to cover cost too much.
        for word in (0..4).filter(|_| exact) {
            let mut lost = coverable[word] & !mask[word];
            while lost != 0 {
                let Some(left) = slack.checked_sub(self.dual.prices[64 * word + lost.trailing_zeros() as usize]) else {
                    return;
                };
                (slack, lost) = (left, lost & (lost - 1));
            }
        }
        let depth = self.levels.len();
        self.open(start, cut_price);
        if let (Some(cycle), Some(level)) = (choice, self.levels.get_mut(depth)) {
            level.follows_cycle = true;
            self.note_use(cycle);
        }
    }

    fn note_use(&mut self, cycle: usize) {
        let Column { vertices, values, .. } = self.cycles.column(cycle);
        self.moves.iter_mut().for_each(|moves| moves.push(Keyword::Use, values, vertices));
    }

    /// Notes that the case of a cycle is refuted.
    fn note_end(&mut self) {
        if let Some(moves) = &mut self.moves {
            moves.push(Keyword::Qed, &[], &[]);
        }
    }

    /// Once it has found that there is no packing, the reason.
    pub(crate) fn take_moves(&mut self) -> Steps {
        self.moves.take().unwrap_or_default()
    }

    /// Opens a level for the ascending cycles `live[start..]`, unless they cannot reach the goal.
    fn open(&mut self, start: usize, cut_price: u64) {
        let chosen = self.chosen.iter().map(|&cycle| i128::from(self.worths[cycle as usize]));
        let needed = self.dual.worth_of_goal(self.goal) - chosen.sum::<i128>();
        self.counts.fill(0);
        self.work += self.counts.len() as u64;
        for &cycle in &self.live[start..] {
            let vertices = self.cycles.cycle(cycle as usize);
            vertices.iter().for_each(|&v| self.counts[v as usize] += 1);
            self.work += 2 + vertices.len() as u64 / 3;
        }
        let slack = loop {
            let coverable: u64 = self
                .counts
                .iter()
                .zip(&self.dual.prices)
                .map(|(&count, &price)| if count > 0 { price } else { 0 })
                .sum();
            let Ok(slack) = u64::try_from(i128::from(coverable + cut_price) - needed) else { return };
            let kept = start + self.live[start..].partition_point(|&cycle| self.wastes[cycle as usize] <= slack);
            if kept == self.live.len() {
                break slack;
            }
            for cycle in self.live.drain(kept..) {
                self.cycles.cycle(cycle as usize).iter().for_each(|&v| self.counts[v as usize] -= 1);
            }
        };
        // Leaving a vertex uncovered is a dearer branch, the less of the slack it uses.
        let (mut best, mut coverable) = ((f32::INFINITY, 0), Mask::default());
        for (v, (&count, &price)) in
            self.counts.iter().zip(&self.dual.prices).enumerate().filter(|(_, (count, _))| **count > 0)
        {
            coverable[v / 64 % 4] |= 1 << (v % 64);
            if (count as f32) < best.0 {
                let branches =
                    count as f32 + if price > slack { 0.0 } else { (1.0 + slack as f32 / (price + 1) as f32).min(1e6) };
                best = if branches < best.0 { (branches, v) } else { best };
            }
        }
        let (vertex, end) = (best.1, self.live.len());
        if end == start {
            return;
        }
        for wanted in [true, false] {
            for index in start..end {
                let cycle = self.live[index] as usize;
                let through = holds(&self.masks[cycle], vertex)
                    && (self.counts.len() <= 256 || self.cycles.cycle(cycle).contains(&(vertex as Vertex)));
                if through == wanted {
                    self.live.push(cycle as u32);
                }
            }
        }
        let (live, through) = (end..self.live.len(), self.counts[vertex] as usize);
        let (chosen, opened) = (self.chosen.len(), self.work);
        self.levels.push(Level {
            live,
            through,
            tried: 0,
            chosen,
            cut_price,
            slack,
            coverable,
            opened,
            symmetry: None,
            vertex: vertex as Vertex,
            follows_cycle: false,
        });
    }
}

impl Cover {
    /// Looks for automorphisms of what the level at `depth` can cover, unless it has.
    fn find_symmetry(&mut self, depth: usize, graph: &CompactGraph, ticker: &mut Ticker<'_>) {
        let level = &mut self.levels[depth];
        level.symmetry.get_or_insert_with(|| {
            let mut coverable = list![false; graph.vertex_count()];
            let cycles = self.live[level.live.clone()].iter().map(|&cycle| self.cycles.cycle(cycle as usize));
            cycles.flatten().for_each(|&v| coverable[v as usize] = true);
            let vertices: List<Vertex> = graph.vertices().filter(|&v| coverable[v as usize]).collect();
            Symmetry::find(graph, &vertices, (self.work - level.opened).max(LEAST_SYMMETRY_WORK), ticker)
        });
    }

    /// Opens the last level anew without the images of the cycles that it has refuted. Says
    /// whether it did.
    fn use_symmetry(&mut self, graph: &CompactGraph, ticker: &mut Ticker<'_>) -> bool {
        self.find_symmetry(self.levels.len() - 1, graph, ticker);
        let level = self.levels.last().expect("a level is open");
        let Some(symmetry) = level.symmetry.as_ref().filter(|symmetry| !symmetry.is_trivial()) else { return false };
        let live = &self.live[level.live.clone()];
        if self.index.is_empty() {
            self.cycles.iter().zip(0..).for_each(|(cycle, index)| _ = self.index.insert(fingerprint(cycle), index));
        }
        let mut refuted = list![false; self.cycles.len()];
        live[..level.tried].iter().for_each(|&cycle| refuted[cycle as usize] = true);
        self.work += symmetry.spread(&self.cycles, &self.index, &mut refuted) as u64;
        let mut left: List<u32> = live.iter().copied().filter(|&cycle| !refuted[cycle as usize]).collect();
        left.sort_unstable();
        let (old, depth) = (self.levels.pop().expect("a level is open"), self.levels.len());
        if self.moves.is_some() {
            for place in old.live.start..old.live.start + old.tried {
                self.note_use(self.live[place] as usize);
                self.note_end();
            }
            old.symmetry.iter().zip(&mut self.moves).for_each(|(symmetry, moves)| symmetry.note(moves));
        }
        let start = self.levels.last().map_or(0, |parent| parent.live.end);
        self.live.truncate(start);
        self.live.extend_from_slice(&left);
        self.open(start, old.cut_price);
        match self.levels.get_mut(depth) {
            Some(level) => {
                (level.opened, level.symmetry, level.follows_cycle) = (old.opened, old.symmetry, old.follows_cycle)
            }
            None if old.follows_cycle => self.note_end(),
            None => {}
        }
        true
    }
}
