//! Finds violated cuts by growing a set from each vertex.
//!
//! The next vertex is always the one that shares most of the fractional packing with the set, and
//! every set on the way is tried with each divisor. Unlike elimination, this needs no basic
//! solution, and it finds a clique or a tight neighbourhood whole.

use std::task::{Poll, ready};

use crate::cycles::dual::Cut;
use crate::graph::{CycleList, Incidence, Vertex};
use crate::runtime::{List, Resumable, Ticker};

/// Vertices in a set at most. Larger ones are left to the clusters, which cost less.
const LARGEST: usize = 16;
/// Divisors from 2 to this are tried: the lengths of short cycles.
const MOST_DIVISOR: u32 = 4;
/// Cycles. Weaker cuts are many, and do not lower the LP.
const LEAST_VIOLATION: f32 = 0.07;
/// The factor by which a larger set must be more violated to be preferred, as it slows pricing.
const LARGER_MARGIN: f32 = 1.2;
/// The value below which a cycle is ignored. The first-order method has many such.
const LEAST_VALUE: f32 = 1e-3;

/// A search in progress.
pub(crate) struct Growth {
    cycles: CycleList,
    values: List<f32>,
    through: Incidence,
    /// The next vertex to grow from, and the vertices that are in a cut already.
    seed: Vertex,
    is_covered: List<bool>,
    members: List<Vertex>,
    /// How many members each cycle has.
    meetings: List<u32>,
    /// What draws each vertex into the set; negative for a member. `frontier` has those that are not 0.
    pulls: List<f32>,
    frontier: List<Vertex>,
    cuts: List<Cut>,
}

impl Growth {
    pub(crate) fn new<'a>(vertex_count: usize, solution: impl Iterator<Item = (&'a [Vertex], f32)>) -> Self {
        let mut values = List::new();
        let cycles: CycleList = solution
            .filter(|&(_, x)| x > LEAST_VALUE)
            .inspect(|&(_, x)| values.push(x))
            .map(|(cycle, _)| cycle)
            .collect();
        Self {
            through: Incidence::of(vertex_count, || cycles.iter()),
            meetings: list![0; cycles.len()],
            cycles,
            values,
            seed: 0,
            is_covered: list![false; vertex_count],
            members: List::new(),
            pulls: list![0.0; vertex_count],
            frontier: List::new(),
            cuts: List::new(),
        }
    }

    pub(crate) fn run(&mut self, ticker: &mut Ticker<'_>) -> Resumable<List<Cut>> {
        while (self.seed as usize) < self.pulls.len() {
            let seed = self.seed;
            self.seed += 1;
            if !self.is_covered[seed as usize] && self.through.at(seed).len() > 1 {
                ticker.tick(self.grow(seed))?;
                ready!(ticker.pause_point());
            }
        }
        Poll::Ready(Ok(std::mem::take(&mut self.cuts)))
    }

    /// Keeps the most violated cut on the way from `seed`, and returns the work.
    fn grow(&mut self, seed: Vertex) -> usize {
        let (mut scores, mut best, mut work) = ([0.0; MOST_DIVISOR as usize + 1], (LEAST_VIOLATION, 0, 0), 0);
        let mut next = Some(seed);
        while let Some(v) = next.filter(|_| self.members.len() < LARGEST) {
            self.members.push(v);
            self.pulls[v as usize] = f32::NEG_INFINITY;
            for &index in self.through.at(v) {
                let (cycle, x) = (self.cycles.cycle(index as usize), self.values[index as usize]);
                self.meetings[index as usize] += 1;
                let meetings = self.meetings[index as usize];
                (2..=MOST_DIVISOR).filter(|&d| meetings.is_multiple_of(d)).for_each(|d| scores[d as usize] += x);
                for &u in cycle {
                    if self.pulls[u as usize] == 0.0 {
                        self.frontier.push(u);
                    }
                    self.pulls[u as usize] += x;
                }
                work += 4 + cycle.len();
            }
            let size = self.members.len() as u32;
            for divisor in 2..=MOST_DIVISOR.min(size - 1) {
                let violation = scores[divisor as usize] - (size / divisor) as f32;
                if violation > best.0 {
                    best = (violation * LARGER_MARGIN, size, divisor);
                }
            }
            let pull = |v: &Vertex| self.pulls[*v as usize];
            next = self.frontier.iter().copied().filter(|v| pull(v) > 0.0).max_by(|a, b| pull(a).total_cmp(&pull(b)));
            work += self.frontier.len();
        }
        if let (_, size @ 1.., divisor) = best {
            let mut members = List::from(&self.members[..size as usize]);
            members.sort_unstable();
            members.iter().for_each(|&v| self.is_covered[v as usize] = true);
            self.cuts.push(Cut::new(members, divisor));
        }
        self.members.iter().flat_map(|&v| self.through.at(v)).for_each(|&index| self.meetings[index as usize] = 0);
        self.frontier.drain(..).chain(self.members.drain(..)).for_each(|v| self.pulls[v as usize] = 0.0);
        work
    }
}
