//! A solve divided into plain graphs, for callers who spread the work themselves.
//!
//! A *case* is a reduced graph, and its components are *pieces*: their maxima add up. The input is
//! the first case, and a piece that is split has two more, of whose maxima it has the larger. What is
//! reported of a piece is carried up at once, so every piece always holds the best that is known of it.

use std::time::Instant;

use super::answer::Answer;
use super::fork::{Branch, Fork};
use super::reduction::kernelize;
use super::solution::Solution;
use crate::error::{Error, Result};
use crate::graph::{CompactGraph, Constraints, Graph, Packing, Problem};
use crate::runtime::{Budget, Interrupted, List, memory};
use crate::stage::{Part, Split};
use crate::verify;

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
    /// Its best bound so far.
    pub upper_bound: u32,
    /// The part of the work on one component of the reduced input that it is expected to take.
    pub share: f64,
    /// The piece that it was split from, if any.
    pub parent: Option<usize>,
    /// The number of vertices of its graph.
    pub vertex_count: u32,
    /// The number of edges of its graph.
    pub edge_count: u32,
}

struct Case {
    split: Split<'static>,
    /// The piece that it is a case of, and how.
    origin: Option<(usize, Branch)>,
    share: f64,
}

/// Where a piece is, and the first of its two cases if it has been split.
struct Place {
    case: usize,
    part: usize,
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
///         let solution = Solver::new().set_target(piece.target).solve(&division.graph(index)?)?;
///         division.report(index, solution.packing(), solution.upper_bound())?;
///     }
/// }
/// assert_eq!(division.solution()?.outcome(), Outcome::Optimal);
/// # Ok::<(), cyclepack::Error>(())
/// ```
pub struct Division {
    graph: Graph,
    target: Option<u32>,
    began: Instant,
    cases: List<Case>,
    places: List<Place>,
}

impl Division {
    pub(super) fn new(graph: &Graph, target: Option<u32>) -> Result<Self> {
        memory::guard(|| {
            let (graph, began) = (graph.try_clone()?, Instant::now());
            let first = Case::new(&CompactGraph::from_graph(&graph)?, None, 1.0)?;
            let mut division = Self { graph, target, began, cases: List::new(), places: List::new() };
            division.add(list![first]);
            Ok(division)
        })?
    }

    /// Adds all of `cases` and their pieces, or else unwinds with nothing changed.
    fn add(&mut self, cases: List<Case>) {
        self.cases.reserve(cases.len());
        self.places.reserve(cases.iter().map(|case| case.split.parts.len()).sum());
        for new in cases {
            let case = self.cases.len();
            self.places.extend((0..new.split.parts.len()).map(|part| Place { case, part, cases: None }));
            self.cases.push(new);
        }
    }

    /// The number of pieces so far, closed ones included. They are numbered from 0, and splitting adds more.
    pub fn piece_count(&self) -> usize {
        self.places.len()
    }

    /// The size of the best packing of the input so far.
    pub fn count(&self) -> u32 {
        self.cases[0].split.lower().min(self.target.unwrap_or(u32::MAX))
    }

    /// The best bound for the input so far. It rests on the bounds that were reported.
    pub fn upper_bound(&self) -> u32 {
        self.cases[0].split.upper()
    }

    fn case_of(&self, index: usize) -> &Case {
        &self.cases[self.places[index].case]
    }

    fn part(&self, index: usize) -> Result<&Part<'static>> {
        let count = self.places.len();
        let fault =
            || Error::InvalidArgument(format!("piece {index} is out of range: there are {count}, with indices from 0"));
        self.places.get(index).map(|place| &self.cases[place.case].split.parts[place.part]).ok_or_else(fault)
    }

    /// The piece at `index`, if there is one.
    pub fn piece(&self, index: usize) -> Option<Piece> {
        let Part { graph, board, .. } = self.part(index).ok()?;
        let parent = |&index: &usize| self.case_of(index).origin.map(|(parent, _)| parent);
        let line: Vec<usize> = std::iter::successors(Some(index), parent).collect();
        // What the next case must reach to be of use, and so what its piece must, if the others do their best.
        let (mut needed, mut least) = (self.target.unwrap_or(0), 0);
        let mut is_open = self.target.is_none_or(|target| self.count() < target);
        for &index in line.iter().rev() {
            let board = &self.part(index).ok()?.board;
            least = needed.saturating_sub(self.case_of(index).split.upper() - board.upper());
            needed = least.max(board.lower() + 1);
            is_open &= board.upper() >= needed;
        }
        Some(Piece {
            is_open,
            is_split: self.places[index].cases.is_some(),
            target: Some(least).filter(|&least| least > board.lower()),
            count: board.lower(),
            upper_bound: board.upper(),
            share: self.case_of(index).share,
            parent: parent(&index),
            vertex_count: graph.vertex_count() as u32,
            edge_count: graph.edge_count() as u32,
        })
    }

    /// A copy of the graph of a piece. It is connected, and has no loop.
    pub fn graph(&self, index: usize) -> Result<Graph> {
        let graph = self.part(index)?.graph.compact();
        Graph::from_edges(graph.vertex_count() as u32, graph.edges().map(|[u, v]| (u, v)))
    }

    /// Takes in a packing of a piece's graph, and a bound for it. Both may be poor, late or repeated.
    ///
    /// Fails with [`Error::Verification`] if the cycles are no packing, or if the bound is below a known
    /// packing; nothing changes then. Otherwise the bound is believed. If the packing is above an earlier
    /// bound, that was wrong: this call fails in the same way, and so does every later [`solution`](Self::solution).
    pub fn report(&mut self, index: usize, packing: &Packing, upper_bound: u32) -> Result<()> {
        verify::check_packing(&self.graph(index)?, packing, |v| v.to_string())?;
        let board = &self.part(index)?.board;
        // Every piece has a cycle.
        let count = board.lower().max(packing.len() as u32).max(1);
        if upper_bound < count {
            return Err(contradiction(index, count, upper_bound));
        }
        memory::guard(|| {
            board.offer(packing);
            board.prove(upper_bound);
            self.carry_up(self.places[index].case)
        })??;
        if count > board.upper() { Err(contradiction(index, count, board.upper())) } else { Ok(()) }
    }

    /// Passes the count and the bound of a case on to all pieces above it.
    fn carry_up(&self, mut case: usize) -> Result<()> {
        while let Case { split, origin: Some((parent, branch)), .. } = &self.cases[case] {
            let part @ Part { board, .. } = self.part(*parent)?;
            if split.lower() > board.lower() {
                board.adopt(branch.lift(part.graph.compact(), &self.cases[case].lift()));
            }
            let both = self.places[*parent].cases.map_or(&[][..], |first| &self.cases[first..first + 2]);
            board.prove(both.iter().map(|case| case.split.upper()).max().unwrap_or(u32::MAX));
            case = self.places[*parent].case;
        }
        Ok(())
    }

    /// Splits a piece on an edge of its graph, and adds the pieces of both cases, which may be none.
    /// Fails if the piece has been split before.
    pub fn split(&mut self, index: usize, fork: &Fork) -> Result<()> {
        let (graph, &Fork { edge: [u, v], share }) = (self.part(index)?.graph.compact(), fork);
        let fault = |cause: String| Err(Error::InvalidArgument(cause));
        if self.places[index].cases.is_some() {
            return fault(format!("piece {index} has been split already"));
        } else if u.max(v) as usize >= graph.vertex_count() || !graph.are_adjacent(u, v) {
            return fault(format!("piece {index} has no edge between {u} and {v}"));
        } else if !(0.0..=1.0).contains(&share) {
            return fault(format!("the share of a fork must be from 0 to 1, not {share}"));
        }
        let case = |(contracts, part): (bool, f64)| {
            let branch = Branch { edge: [u.min(v), u.max(v)], contracts };
            Case::new(&branch.apply(graph), Some((index, branch)), part * self.case_of(index).share)
        };
        let cases = memory::guard(|| {
            [(false, share), (true, 1.0 - share)].into_iter().map(case).collect::<Result<List<_>>>()
        })??;
        memory::guard(|| {
            let first = self.cases.len();
            self.add(cases);
            self.places[index].cases = Some(first);
            (first..first + 2).try_for_each(|case| self.carry_up(case))
        })?
    }

    /// The best packing of the input and its bound. While the question is open, the outcome is
    /// [`Stopped`](crate::Outcome::Stopped). Fails with [`Error::Verification`] if a reported bound has
    /// turned out to be wrong.
    pub fn solution(&self) -> Result<Solution> {
        for index in 0..self.places.len() {
            let board = &self.part(index)?.board;
            if board.lower() > board.upper() {
                return Err(contradiction(index, board.lower(), board.upper()));
            }
        }
        let (packing, upper_bound) = (memory::guard(|| self.cases[0].lift())?, self.upper_bound());
        Answer::new(packing, upper_bound).into_solution(
            Problem { graph: &self.graph, constraints: Constraints::default() },
            self.target,
            Some(Interrupted::Stopped),
            self.began,
        )
    }
}

fn contradiction(index: usize, count: u32, bound: u32) -> Error {
    Error::Verification(format!("piece {index} has a packing of {count}, but the reported bounds allow only {bound}"))
}

impl Case {
    fn new(graph: &CompactGraph, origin: Option<(usize, Branch)>, share: f64) -> Result<Self> {
        let split = Split::new(kernelize(graph)?, None, &Budget::UNLIMITED)?;
        Ok(Self { split, origin, share })
    }

    /// Its best packing.
    fn lift(&self) -> Packing {
        self.split.kernel.lift(&self.split.packing())
    }
}

impl std::fmt::Debug for Division {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("Division");
        fields.field("count", &self.count()).field("upper_bound", &self.upper_bound()).finish_non_exhaustive()
    }
}
