//! The input as lists of neighbours, built in two passes over the edges and in memory that is used again.
//!
//! A cycle is a sequence of *elements*: its vertices and, where cycles share no edge, its edges between them. The edges
//! are numbered after the vertices. Unlike in a [`Network`](crate::graph::Network), nothing is renamed, sorted or merged.

use std::ops::Range;

use fastrand::Rng;

use crate::graph::{Problem, Vertex};
use crate::platform::prefetch;
use crate::runtime::{Interrupted, List, Ticker};

/// Edges handled between two ticks.
const STRIDE: usize = 1 << 12;

pub(super) type Element = u32;

/// Where a list lies. It begins at the end of the one before, but its entries before `first` lead to nothing that is open.
#[derive(Clone, Copy, Default)]
struct Span {
    first: u32,
    end: u32,
}

#[derive(Default)]
pub(super) struct Lists {
    spans: List<Span>,
    pub(super) ends: List<Vertex>,
    /// The edge of each entry, where cycles share no edge.
    pub(super) edges: List<Element>,
    /// 1 with directions, where a vertex has the list 0 of its heads and the list 1 of its tails. Otherwise 0.
    pub(super) last_direction: u32,
}

impl Lists {
    pub(super) fn build(&mut self, problem: Problem<'_>, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let (graph, last_direction) = (problem.graph, u32::from(problem.graph.is_directed()));
        let (n, list) =
            (graph.vertex_count(), |v: Vertex, direction: u32| (v as usize) << last_direction | direction as usize);
        ticker.tick(n as usize)?;
        self.last_direction = last_direction;
        self.spans.clear();
        self.spans.resize(list(n, 0), Span::default());
        let spans = &mut self.spans[..];
        for chunk in graph.edges().chunks(STRIDE) {
            ticker.tick(chunk.len())?;
            for &[u, v] in chunk {
                spans[list(u, 0)].end += 1;
                spans[list(v, last_direction)].end += 1;
            }
        }
        let total =
            spans.iter_mut().fold(0, |sum, span| sum + std::mem::replace(span, Span { first: sum, end: sum }).end);
        self.ends.resize(total as usize, 0);
        self.edges.resize(if problem.is_by_edges() { total as usize } else { 0 }, 0);
        let (ends, edges, mut edge) = (&mut self.ends[..], &mut self.edges[..], n);
        for chunk in graph.edges().chunks(STRIDE) {
            ticker.tick(chunk.len())?;
            for &[u, v] in chunk {
                for (list, end) in [(list(u, 0), v), (list(v, last_direction), u)] {
                    let slot = spans[list].end as usize;
                    (ends[slot], spans[list].end) = (end, slot as u32 + 1);
                    if let Some(own) = edges.get_mut(slot) {
                        *own = edge;
                    }
                }
                edge += 1;
            }
        }
        Ok(())
    }

    /// Puts each list of more than `short` entries in a random order, so that any piece of it is a fair sample.
    pub(super) fn shuffle(&mut self, short: usize, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let (mut rng, mut list) = (Rng::with_seed(0), 0);
        while let Some(gap) = self.spans[list..].iter().position(|span| (span.end - span.first) as usize > short) {
            let slots = self.slots(list + gap);
            list += gap + 1;
            for slot in slots.clone() {
                ticker.tick(1)?;
                self.swap(slot, slots.start + rng.u32(..=(slot - slots.start) as u32) as usize);
            }
        }
        Ok(())
    }

    #[inline]
    fn swap(&mut self, first: usize, second: usize) {
        self.ends.swap(first, second);
        if !self.edges.is_empty() {
            self.edges.swap(first, second);
        }
    }

    /// Brings back the entries that were [skipped](Self::skip).
    pub(super) fn restore(&mut self) {
        (1..self.spans.len()).for_each(|list| self.spans[list].first = self.spans[list - 1].end);
        self.spans.iter_mut().take(1).for_each(|span| span.first = 0);
    }

    /// The entries of all lists.
    pub(super) fn size(&self) -> u64 {
        self.ends.len() as u64
    }

    #[inline]
    pub(super) fn list(&self, v: Vertex, direction: u32) -> usize {
        (v as usize) << self.last_direction | direction as usize
    }

    /// The length of each list.
    pub(super) fn degrees(&self) -> impl Iterator<Item = u32> {
        self.spans.iter().map(|span| span.end - span.first)
    }

    /// The entries of `list` that are not skipped.
    #[inline]
    pub(super) fn slots(&self, list: usize) -> Range<usize> {
        self.spans[list].first as usize..self.spans[list].end as usize
    }

    /// All lists of `v` as one.
    #[inline]
    pub(super) fn around(&self, v: Vertex) -> Range<usize> {
        self.spans[self.list(v, 0)].first as usize..self.spans[self.list(v, self.last_direction)].end as usize
    }

    /// Starts to fetch where the list `later` lies, and the entries of the list `sooner`.
    #[inline]
    pub(super) fn prefetch(&self, later: usize, sooner: usize) {
        prefetch(&self.spans, later);
        prefetch(&self.ends, self.spans[sooner].first as usize);
        prefetch(&self.edges, self.spans[sooner].first as usize);
    }

    /// Leaves the entry at `slot` out of `list`. The first one takes its place.
    #[inline]
    pub(super) fn skip(&mut self, list: usize, slot: usize) {
        self.swap(self.spans[list].first as usize, slot);
        self.spans[list].first += 1;
    }
}
