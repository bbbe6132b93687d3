//! A solve divided into smaller problems, for callers who spread the work themselves.
//!
//! A *case* is a reduced problem, and its components are *pieces*: their best values add up. The input is
//! the first case, and a piece that is split has two more, of whose best values it has the better. What is
//! reported of a piece is carried up at once, so every piece always holds the best that is known of it.
//!
//! Values and bounds have a number for each objective, and are compared from the first on.

use std::ops::Range;
use std::time::Instant;

use super::answer::Answer;
use super::branch::Branch;
use super::fork::Fork;
use super::ranks;
use super::reduction::{Reduced, endless};
use super::solution::Solution;
use crate::error::{Error, Result};
use crate::graph::{Component, Constraints, Graph, Measure, Packing, Problem, Variants};
use crate::runtime::{Budget, Interrupted, List, memory};
use crate::stage::{Excerpt, first_bound};

/// A number beyond the value of every packing, to which others can be added.
const FAR: i64 = 1 << 60;

/// What is known of one piece of a [`Division`], and what is asked of it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// Whether solving it could still change the answer. A piece that is closed stays so.
    pub is_open: bool,
    /// Whether it has been split. It may still be solved as a whole, and whichever ends first counts.
    pub is_split: bool,
    /// The number of cycles to ask for, or `None` to ask for the maximum. Other reports can change it.
    pub target: Option<u32>,
    /// The size of its best packing so far.
    pub count: u32,
    /// Its best bound so far on that size. Under objectives it is `u32::MAX`.
    pub upper_bound: u32,
    /// The part of the work on one component of the reduced input that it is expected to take.
    pub share: f64,
    /// The piece that it was split from, if any.
    pub parent: Option<usize>,
    /// The number of vertices of its graph.
    pub vertex_count: u32,
    /// The number of edges of its graph.
    pub edge_count: u32,
    /// What its graph is to be solved under. They may differ from those of the input.
    pub constraints: Constraints,
    /// Whether any of its edges can be a [`Fork`]. Where undirected cycles are counted, that takes two ends that are not shared.
    pub can_split: bool,
    /// Under objectives, the [cutoff](crate::Solver::set_cutoff) to ask for, if any. Other reports can change it.
    pub cutoff: Option<i64>,
    /// The value of its best packing so far in the first objective of its graph, in units.
    pub value: i64,
    /// Its best bound on that.
    pub bound: i64,
}

struct Case {
    reduced: Reduced,
    pieces: Range<usize>,
    /// The sums over its pieces, with the cycles that the rules took, and without the bonus of its branch.
    value: Vec<i64>,
    bound: Vec<i64>,
    /// The piece that it is a case of, and how.
    origin: Option<(usize, Branch)>,
    share: f64,
}

/// The books of one piece.
struct Entry {
    case: usize,
    component: Component,
    excerpt: Excerpt,
    /// The best packing of the component.
    routes: Packing,
    value: Vec<i64>,
    bound: Vec<i64>,
    /// What holds at a glance for every packing, in each objective.
    first_bound: Vec<i64>,
    can_split: bool,
    /// The first of its two cases, if it has been split.
    cases: Option<usize>,
}

/// One solve in pieces, which any solver may work on, anywhere and in any order. It only keeps the
/// books, in about linear time for each call. The question is answered once no piece is open.
///
/// ```
/// use cyclepack::{Graph, Outcome, Solver};
///
/// let graph = Graph::from_edges(100, (0..100).flat_map(|v| [(v, (v + 1) % 100), (v, (v + 7) % 100)]))?;
/// let mut division = Solver::new().divide(&graph)?;
/// division.split(0, &Solver::new().choose_fork(&division.graph(0)?)?)?;
/// for index in (0..division.piece_count()).rev() {
///     while let Some(piece) = division.piece(index).filter(|piece| piece.is_open) {
///         let solution = Solver::new().set_piece(&piece).solve(&division.graph(index)?)?;
///         division.report_solution(index, &solution)?;
///     }
/// }
/// assert_eq!(division.solution()?.outcome(), Outcome::Optimal);
/// # Ok::<(), cyclepack::Error>(())
/// ```
pub struct Division {
    graph: Graph,
    constraints: Constraints,
    target: Option<u32>,
    began: Instant,
    /// A route that can be taken without end. There are then no cases.
    endless: Option<Packing>,
    cases: List<Case>,
    entries: List<Entry>,
}

impl Division {
    /// `graph` has the objectives, unless only cycles count.
    pub(super) fn new(
        graph: Graph,
        constraints: Constraints,
        target: Option<u32>,
        budget: &Budget<'_>,
    ) -> Result<Self> {
        let (problem, began) = (Problem { graph: &graph, constraints }, Instant::now());
        let endless = endless(problem, &Measure::ranked(&graph, &[])?, budget)?;
        let first = endless.is_none().then(|| Case::new(problem, None, 1.0, budget)).transpose()?;
        let mut division =
            Self { graph, constraints, target, began, endless, cases: List::new(), entries: List::new() };
        division.add(first.into_iter().collect());
        Ok(division)
    }

    /// Adds all of `cases` and their pieces, or else unwinds with nothing changed.
    fn add(&mut self, cases: List<(Case, List<Entry>)>) {
        self.cases.reserve(cases.len());
        self.entries.reserve(cases.iter().map(|(_, entries)| entries.len()).sum());
        for (case, entries) in cases {
            let (number, first) = (self.cases.len(), self.entries.len());
            self.entries.extend(entries.into_iter().map(|entry| Entry { case: number, ..entry }));
            self.cases.push(Case { pieces: first..self.entries.len(), ..case });
        }
    }

    fn has_objectives(&self) -> bool {
        !self.graph.objectives().is_empty()
    }

    /// The number of pieces so far, closed ones included. They are numbered from 0, and splitting adds more.
    pub fn piece_count(&self) -> usize {
        self.entries.len()
    }

    /// The number of cycles in the best packing of the input so far.
    pub fn count(&self) -> u32 {
        match (self.cases.first(), &self.endless) {
            (Some(case), _) if self.has_objectives() => {
                self.entries[case.pieces.clone()].iter().map(Entry::count).sum()
            }
            (Some(case), _) => (case.value[0] as u32).min(self.target.unwrap_or(u32::MAX)),
            (None, endless) => endless.as_ref().map_or(0, |route| route.len() as u32),
        }
    }

    /// The best bound on that number so far. It rests on the bounds that were reported. It is `u32::MAX` under objectives,
    /// whose bounds the [`solution`](Self::solution) has.
    pub fn upper_bound(&self) -> u32 {
        self.cases.first().filter(|_| !self.has_objectives()).map_or(u32::MAX, |case| case.bound[0] as u32)
    }

    fn entry(&self, index: usize) -> Result<&Entry> {
        let count = self.entries.len();
        let fault =
            || Error::InvalidArgument(format!("piece {index} is out of range: there are {count}, with indices from 0"));
        self.entries.get(index).ok_or_else(fault)
    }

    /// The piece at `index`, if there is one.
    pub fn piece(&self, index: usize) -> Option<Piece> {
        let entry = self.entries.get(index)?;
        let parent = |&index: &usize| self.cases[self.entries[index].case].origin.map(|(parent, _)| parent);
        let line: Vec<usize> = std::iter::successors(Some(index), parent).collect();
        // What the next case must reach to be of use, and so what its piece must, if the others do their best.
        let mut needed = vec![self.target.map_or(0, i64::from); entry.value.len()];
        let (mut least, mut is_open) = (Vec::new(), self.target.is_none_or(|target| self.count() < target));
        for own in line.iter().rev().map(|&index| &self.entries[index]) {
            least = needed;
            shift(&mut least, &self.cases[own.case].bound, &own.bound);
            needed = own.value.clone();
            needed[own.value.len() - 1] += 1;
            needed = needed.max(least.clone());
            is_open &= own.bound >= needed;
        }
        let (graph, asked) = (&entry.excerpt.graph, Some(least[0]).filter(|_| least > entry.value));
        let signed =
            |value: i64| if graph.objectives().first().is_some_and(|own| own.is_minimized()) { -value } else { value };
        Some(Piece {
            is_open,
            is_split: entry.cases.is_some(),
            target: asked.filter(|_| !self.has_objectives()).map(|least| least as u32),
            count: entry.count(),
            upper_bound: if self.has_objectives() { u32::MAX } else { entry.bound[0] as u32 },
            share: self.cases[entry.case].share,
            parent: parent(&index),
            vertex_count: graph.vertex_count(),
            edge_count: graph.edge_count(),
            constraints: entry.excerpt.constraints,
            can_split: entry.can_split,
            cutoff: asked.filter(|_| self.has_objectives()).map(signed),
            value: signed(entry.value[0]),
            bound: signed(entry.bound[0]),
        })
    }

    /// A copy of the graph of a piece, with its own directions, shared vertices, sources, weights and objectives. It is
    /// connected. Where only cycles count, it has no loop.
    pub fn graph(&self, index: usize) -> Result<Graph> {
        self.entry(index)?.excerpt.graph.try_clone()
    }

    /// The graph of a piece, without a copy.
    pub(crate) fn graph_of(&self, index: usize) -> Result<&Graph> {
        Ok(&self.entry(index)?.excerpt.graph)
    }

    /// Takes in a packing of a piece's graph, and a bound on its number of cycles. Both may be poor, late or repeated.
    /// Under objectives the bound is not used; see [`report_values`](Self::report_values).
    ///
    /// Fails with [`Error::Verification`] if the cycles are no packing, or if the bound is below a known
    /// packing; nothing changes then. Otherwise the bound is believed. If the packing is above an earlier
    /// bound, that was wrong: this call fails in the same way, and so does every later [`solution`](Self::solution).
    pub fn report(&mut self, index: usize, packing: &Packing, upper_bound: u32) -> Result<()> {
        self.report_values(index, packing, &[upper_bound.into()][..usize::from(!self.has_objectives())])
    }

    /// As [`report`](Self::report), with the [bound](crate::ObjectiveValue::bound) in each objective of the piece's graph,
    /// in units. The last ones may be left out.
    pub fn report_values(&mut self, index: usize, packing: &Packing, bounds: &[i64]) -> Result<()> {
        memory::guard(|| {
            let entry = self.entry(index)?;
            let measures = Measure::ranked(&entry.excerpt.graph, &[])?;
            if bounds.len() > measures.len() {
                let cause =
                    format!("there are {} bounds, but piece {index} has {} objectives", bounds.len(), measures.len());
                return Err(Error::InvalidArgument(cause));
            }
            let mut bound: Vec<i64> = bounds.iter().zip(&measures).map(|(&own, measure)| measure.signed(own)).collect();
            bound.resize(measures.len(), FAR);
            bound.iter_mut().for_each(|own| *own = (*own).clamp(-FAR, FAR));
            let (routes, value) = entry.take_in(packing)?;
            // Every piece of the plain problem has a cycle.
            let least = vec![i64::from(entry.excerpt.variants() == Variants::PLAIN); value.len()];
            let reached = value.clone().max(entry.value.clone()).max(least);
            if bound < reached {
                return Err(contradiction(index, &reached, &bound));
            }
            self.post(index, Some((routes, value)), bound);
            self.carry_up(self.entries[index].case)?;
            self.check(index)
        })?
    }

    /// Takes in the packing and the bounds of a `solution` of a piece's graph.
    pub fn report_solution(&mut self, index: usize, solution: &Solution) -> Result<()> {
        let bounds: Vec<_> = solution.objectives().iter().map_while(|own| Some(own.bound?.units())).collect();
        self.report_values(index, solution.packing(), &bounds)
    }

    /// Keeps the packing and the bound where they are better, and brings the sums of the case up to date.
    fn post(&mut self, index: usize, found: Option<(Packing, Vec<i64>)>, bound: Vec<i64>) {
        let entry = &mut self.entries[index];
        let case = &mut self.cases[entry.case];
        if let Some((routes, value)) = found.filter(|(_, value)| *value > entry.value) {
            shift(&mut case.value, &entry.value, &value);
            (entry.routes, entry.value) = (routes, value);
        }
        // No later number need be above what holds at a glance.
        let bound: Vec<_> = bound.iter().zip(&entry.first_bound).map(|(&own, &first)| own.min(first)).collect();
        if bound < entry.bound {
            shift(&mut case.bound, &entry.bound, &bound);
            entry.bound = bound;
        }
    }

    fn check(&self, index: usize) -> Result<()> {
        let Entry { value, bound, .. } = &self.entries[index];
        if value > bound { Err(contradiction(index, value, bound)) } else { Ok(()) }
    }

    /// Passes the value and the bound of a case on to all pieces above it.
    fn carry_up(&mut self, mut case: usize) -> Result<()> {
        while let Some((index, branch)) = self.cases[case].origin {
            let parent = &self.entries[index];
            let lift = || parent.take_in(&branch.lift(&parent.excerpt.graph, self.lift(case)));
            let found = (self.cases[case].value > parent.value).then(lift).transpose()?;
            let both = parent.cases.map_or(&[][..], |first| &self.cases[first..first + 2]);
            let bound = both.iter().map(|case| &case.bound).max().unwrap_or(&parent.bound).clone();
            case = parent.case;
            self.post(index, found, bound);
        }
        Ok(())
    }

    /// The best packing of a case.
    fn lift(&self, case: usize) -> Packing {
        let (Case { reduced, pieces, .. }, mut routes) = (&self.cases[case], Packing::new());
        self.entries[pieces.clone()].iter().for_each(|own| routes.append_renamed(&own.routes, &own.component.vertices));
        reduced.lift(&routes)
    }

    /// Splits a piece on an edge of its graph, and adds the pieces of both cases, which may be none.
    /// Fails if the piece has been split before, or if the edge has no [two cases](Piece::can_split).
    pub fn split(&mut self, index: usize, fork: &Fork) -> Result<()> {
        let (entry, &Fork { edge: [u, v], share }) = (self.entry(index)?, fork);
        let (problem, measures) = (entry.excerpt.problem(), Measure::ranked(&entry.excerpt.graph, &[])?);
        let joins = |&ends: &[u32; 2]| ends == [u, v] || ends == [v, u] && !problem.graph.is_directed();
        let edge = problem.graph.edges().iter().position(joins);
        let fault = |cause: String| Err(Error::InvalidArgument(cause));
        let [without, with] = match edge.map(|edge| Branch::pair(problem, &measures, edge as u32)) {
            _ if entry.cases.is_some() => return fault(format!("piece {index} has been split already")),
            None if problem.graph.is_directed() => return fault(format!("piece {index} has no arc from {u} to {v}")),
            None => return fault(format!("piece {index} has no edge between {u} and {v}")),
            Some(None) => {
                return fault(format!("piece {index} cannot be split between {u} and {v}, since an end is shared"));
            }
            _ if !(0.0..=1.0).contains(&share) => {
                return fault(format!("the share of a fork must be from 0 to 1, not {share}"));
            }
            Some(Some(branches)) => branches,
        };
        let case = |(branch, part): (Branch, f64)| {
            let (graph, share) = (branch.apply(problem)?, part * self.cases[entry.case].share);
            Case::new(Problem { graph: &graph, ..problem }, Some((index, branch)), share, &Budget::UNLIMITED)
        };
        let cases =
            memory::guard(|| [(without, share), (with, 1.0 - share)].into_iter().map(case).collect::<Result<_>>())??;
        memory::guard(|| {
            let first = self.cases.len();
            self.add(cases);
            self.entries[index].cases = Some(first);
            (first..first + 2).try_for_each(|case| self.carry_up(case))
        })?
    }

    /// The best packing of the input and its bounds. While the question is open, the outcome is
    /// [`Stopped`](crate::Outcome::Stopped). Fails with [`Error::Verification`] if a reported bound has
    /// turned out to be wrong.
    pub fn solution(&self) -> Result<Solution> {
        (0..self.entries.len()).try_for_each(|index| self.check(index))?;
        let problem = Problem { graph: &self.graph, constraints: self.constraints };
        let packing = memory::guard(|| self.endless.clone().unwrap_or_else(|| self.lift(0)))?;
        if self.has_objectives() {
            return ranks::solution_of(problem, packing, self.cases.first().map(|case| &case.bound[..]), self.began);
        }
        let answer = Answer { is_unbounded: self.endless.is_some(), ..Answer::new(packing, self.upper_bound()) };
        answer.into_solution(problem, self.target, Some(Interrupted::Stopped), self.began)
    }
}

/// Changes each of `sums` from having the `old` number to having the `new`.
fn shift(sums: &mut [i64], old: &[i64], new: &[i64]) {
    sums.iter_mut().zip(old.iter().zip(new)).for_each(|(sum, (old, new))| *sum = sum.saturating_add(new - old));
}

fn contradiction(index: usize, value: &[i64], bound: &[i64]) -> Error {
    let (value, bound) = value.iter().zip(bound).find(|(value, bound)| value != bound).unwrap_or((&0, &0));
    Error::Verification(format!("piece {index} has a packing of {value}, but the reported bounds allow only {bound}"))
}

impl Case {
    /// One with its pieces, which are yet to be numbered.
    fn new(
        problem: Problem<'_>,
        origin: Option<(usize, Branch)>,
        share: f64,
        budget: &Budget<'_>,
    ) -> Result<(Self, List<Entry>)> {
        let measures = Measure::ranked(problem.graph, &[])?;
        let reduced = Reduced::of(problem, &measures, budget)?;
        let mut components = reduced.kernel.graph().components(budget)?;
        components.sort_unstable_by_key(|component| (component.graph.edge_count(), component.vertices[0]));
        let mut value = vec![i64::from(reduced.kernel.taken()); measures.len()];
        if let Some((_, Branch::Rewarded { rank, bonus, .. })) = origin {
            value[rank] -= bonus;
        }
        let (mut entries, ticker) = (List::new(), &mut budget.ticker());
        let mut bound = value.clone();
        for component in components {
            ticker.tick(10 * component.graph.size() as usize)?;
            let entry = Entry::of(component, &measures)?;
            shift(&mut bound, &entry.value, &entry.bound);
            entries.push(entry);
        }
        Ok((Self { reduced, pieces: 0..0, value, bound, origin, share }, entries))
    }
}

impl Entry {
    fn of(component: Component, measures: &[Measure<'_>]) -> Result<Self> {
        let excerpt = Excerpt::of(&component.graph, measures)?.subdivided()?;
        let can_split =
            excerpt.graph.edges().iter().any(|&ends| Branch::is_possible(excerpt.problem(), measures, ends));
        let (routes, value) = (Packing::new(), vec![0; measures.len()]);
        let bound: Vec<_> = (0..measures.len()).map(|rank| first_bound(&component.graph, rank)).collect();
        Ok(Self {
            case: 0,
            component,
            excerpt,
            routes,
            value,
            first_bound: bound.clone(),
            bound,
            can_split,
            cases: None,
        })
    }

    fn count(&self) -> u32 {
        self.routes.iter().filter(|route| !self.component.graph.is_chain(route)).count() as u32
    }

    /// Checks a packing of its graph, and returns that of its component with the values.
    fn take_in(&self, packing: &Packing) -> Result<(Packing, Vec<i64>)> {
        let (network, routes) = (&self.component.graph, self.excerpt.take_in(&self.component.graph, packing)?);
        let value = if network.values().is_some() { network.values_of(&routes) } else { vec![routes.len() as i64] };
        Ok((routes, value))
    }
}

impl std::fmt::Debug for Division {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Division");
        fields.field("count", &self.count()).field("upper_bound", &self.upper_bound()).finish_non_exhaustive()
    }
}
