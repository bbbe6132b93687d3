//! Gathers the entries of an adjacency matrix that is written out in full.
//!
//! A value is a weight, so an entry that is not 0 is one edge. Only `--repeats keep` takes it for a
//! number of parallel edges, as igraph writes them.

use super::direction::Way;
use super::edges::{Edges, Links};
use super::repeats::{self, Rule};
use super::weights::Values;
use crate::error::Result;
use crate::graph::Vertex;
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::Lines;
use crate::io::{Loops, ReadOptions, Repeats};
use crate::runtime::List;

/// The most parallel edges that one entry may stand for. A larger value is a weight after all.
const MOST_PARALLEL: f64 = 1000.0;

pub(crate) struct Entries {
    pub(crate) links: Links,
    /// The row of each edge, if weights are wanted.
    pub(crate) rows: List<u32>,
    repeats: Option<Repeats>,
    /// Whether some value is above 1, and whether some is no count.
    has_large: bool,
    has_fractions: bool,
}

impl Entries {
    pub(crate) fn new(options: &ReadOptions) -> Self {
        Self {
            links: Links::default(),
            rows: List::new(),
            repeats: options.repeats,
            has_large: false,
            has_fractions: false,
        }
    }

    /// `row` begins that of the entry among the weights.
    #[inline]
    pub(crate) fn add(&mut self, ends: [Vertex; 2], value: f64, row: impl FnOnce() -> Option<u32>) -> Result<(), Flaw> {
        if value == 0.0 {
            return Ok(());
        }
        let is_count = value.fract() == 0.0 && (1.0..=MOST_PARALLEL).contains(&value);
        (self.has_large, self.has_fractions) = (self.has_large || value > 1.0, self.has_fractions || !is_count);
        self.rows.extend(row());
        let times = match self.repeats {
            Some(Repeats::Keep) if !self.rows.is_empty() => {
                return Err("--repeats keep takes entries for numbers of edges, which then have no weights".into());
            }
            Some(Repeats::Keep) if is_count => value as usize,
            Some(Repeats::Keep) => {
                return Err(format!(
                    "--repeats keep takes entries for numbers of edges, up to {MOST_PARALLEL}, but one is {value}"
                )
                .into());
            }
            _ => 1,
        };
        (0..times).try_for_each(|_| self.links.add(ends, Way::Arc))
    }

    /// Makes one edge of each entry and its mirror image. Says whether every entry had one.
    pub(crate) fn pair_up(&mut self, vertex_count: u32, lines: &Lines<'_>) -> Result<bool> {
        let (listed, own) = (self.links.edges.len(), (&mut self.links.edges, &mut self.rows));
        let ticker = &mut lines.watch.budget().ticker();
        let loops = repeats::settle_with_rows(vertex_count, own, Rule::Pair, Loops::Keep, ticker)?.kept_loops;
        Ok(2 * self.links.edges.len() == listed + loops as usize)
    }

    /// The edges and their rows as they are now.
    pub(crate) fn listing(&self) -> (Edges, List<u32>) {
        (self.links.edges.clone(), self.rows.clone())
    }

    /// Compares the weights of the `arcs` that were listed with those of the edges that are left.
    pub(crate) fn check_pairs(
        &self,
        arcs: &(Edges, List<u32>),
        values: &Values,
        options: &ReadOptions,
        lines: &Lines<'_>,
    ) -> Result<Option<String>> {
        let listings = [(&arcs.0[..], &arcs.1[..]), (&self.links.edges, &self.rows)];
        values.check_merged(listings, false, "--directed, as the matrix is not symmetric", options, lines)
    }

    pub(crate) fn notice(&self) -> Option<String> {
        (self.has_large && self.rows.is_empty() && !self.has_fractions && self.repeats.is_none())
            .then(|| "entries above 1 were read as weights, not as parallel edges (--repeats keep changes that)".into())
    }
}
