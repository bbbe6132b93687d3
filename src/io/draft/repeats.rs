//! Counts repeated edges and loops, and keeps or removes them, in linear time.
//!
//! A repeat is a cycle here, so what is done with it changes the answer, and the user is told.

use super::edges::Edges;
use crate::error::Result;
use crate::graph::{NONE, Vertex};
use crate::io::Loops;
use crate::io::named::notice::Remarks;
use crate::runtime::{List, Table, Ticker};

/// Edges handled between two ticks.
const STRIDE: usize = 1 << 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rule {
    Keep,
    Merge,
    /// Merge if every edge but the loops stands exactly once in each direction.
    MergeIfMirrored,
    /// Merge, but keep one edge in each direction.
    MergeSameDirection,
    /// An edge and one in the opposite direction are one, as in the two lines of an adjacency list.
    Pair,
    /// In a directed graph, where an arc in the opposite direction is no repeat.
    KeepArcs,
    MergeArcs,
}

/// Applies `rule` and `loops` to `edges`. Of merged edges the first stays, and order is kept.
pub(crate) fn settle(
    vertex_count: u32,
    edges: &mut Edges,
    rule: Rule,
    loops: Loops,
    ticker: &mut Ticker<'_>,
) -> Result<Remarks> {
    settle_with_rows(vertex_count, (edges, &mut List::new()), rule, loops, ticker)
}

/// Likewise, and keeps `rows`, which has an entry for each edge or none at all, in step.
pub(crate) fn settle_with_rows(
    vertex_count: u32,
    (edges, rows): (&mut Edges, &mut List<u32>),
    rule: Rule,
    loops: Loops,
    ticker: &mut Ticker<'_>,
) -> Result<Remarks> {
    let (loop_count, ascending) = survey(edges, ticker)?;
    let mut remarks = Remarks::default();
    if loops == Loops::Drop && loop_count > 0 {
        remarks.dropped_loops = loop_count;
        retain(edges, rows, ticker, |_, [u, v]| u != v)?;
    } else {
        remarks.kept_loops = loop_count;
    }
    if ascending {
        return Ok(remarks);
    }
    // A header may declare far more vertices than the edges touch, and must not cost memory.
    let renumbered = (vertex_count as usize > 4 * edges.len() + 64).then(|| renumber(edges, ticker)).transpose()?;
    let span = if renumbered.is_some() { 2 * edges.len() } else { vertex_count as usize };
    let mut groups = Groups::new(span, renumbered.as_ref().unwrap_or(edges), ticker)?;
    let found = groups.mark_repeats(rule, ticker)?;
    let unpaired = (edges.len() as u64).wrapping_sub(2 * found.pairs + remarks.kept_loops);
    let mirrored = !found.same_direction && unpaired == 0;
    remarks.mirrored = rule == Rule::MergeIfMirrored && mirrored && found.pairs > 0;
    remarks.may_be_arcs = found.opposite;
    let merge_loops = matches!(rule, Rule::Merge | Rule::MergeSameDirection | Rule::MergeArcs);
    let merged_loops = if merge_loops { found.loops } else { 0 };
    if (merge_loops || rule == Rule::Pair || remarks.mirrored) && found.marked + merged_loops > 0 {
        // An adjacency list that has each edge at both ends repeats nothing.
        let is_usual = rule == Rule::Pair && 2 * found.marked + remarks.kept_loops == edges.len() as u64;
        remarks.merged_repeats = if is_usual { 0 } else { found.marked + merged_loops };
        (remarks.kept_repeats, remarks.kept_loops) = (found.pairs - found.marked, remarks.kept_loops - merged_loops);
        retain(edges, rows, ticker, |index, edge| {
            let [u, v] = renumbered.as_ref().map_or(edge, |renumbered| renumbered[index]);
            !groups.next_is_repeat(u.min(v)) || (u == v && !merge_loops)
        })?;
    } else {
        remarks.kept_repeats = found.pairs;
        remarks.nearly_mirrored =
            rule == Rule::MergeIfMirrored && !found.same_direction && found.pairs > 1 && unpaired == 1;
    }
    Ok(remarks)
}

/// The number of loops, and whether the edges ascend strictly in some order, so that none repeats.
fn survey(edges: &[[Vertex; 2]], ticker: &mut Ticker<'_>) -> Result<(u64, bool)> {
    let (mut loops, mut previous, mut by_lower, mut by_higher) = (0, 0u64, true, true);
    for chunk in edges.chunks(STRIDE) {
        ticker.tick(chunk.len())?;
        for &[u, v] in chunk {
            let key = u64::from(u.min(v)) << 32 | u64::from(u.max(v) + 1);
            loops += u64::from(u == v);
            by_lower &= key > previous;
            by_higher &= key.rotate_left(32) > previous.rotate_left(32);
            previous = key;
        }
    }
    Ok((loops, by_lower || by_higher))
}

fn retain(
    edges: &mut Edges,
    rows: &mut List<u32>,
    ticker: &mut Ticker<'_>,
    mut keep: impl FnMut(usize, [Vertex; 2]) -> bool,
) -> Result<()> {
    let mut kept = 0;
    for index in 0..edges.len() {
        ticker.tick(1)?;
        let edge = edges[index];
        edges[kept] = edge;
        if let Some(&row) = rows.get(index) {
            rows[kept] = row;
        }
        kept += usize::from(keep(index, edge));
    }
    edges.truncate(kept);
    rows.truncate(kept);
    Ok(())
}

fn renumber(edges: &[[Vertex; 2]], ticker: &mut Ticker<'_>) -> Result<Edges> {
    let (mut numbers, mut renumbered) = (Table::new(), List::with_capacity(edges.len()));
    for edge in edges {
        ticker.tick(8)?;
        renumbered.push(edge.map(|vertex| {
            let next = numbers.len() as Vertex;
            *numbers.entry(vertex).or_insert(next)
        }));
    }
    Ok(renumbered)
}

#[derive(Default)]
struct RepeatCounts {
    /// Listings after the first, of edges that are no loops and of loops.
    pairs: u64,
    loops: u64,
    /// Those of the former that go if the rule merges.
    marked: u64,
    same_direction: bool,
    opposite: bool,
}

/// The edges grouped by their lower end, each group in the order of the file.
struct Groups {
    starts: List<u32>,
    /// Twice the higher end, plus 1 if that came first; `NONE` once marked as a repeat.
    entries: List<u32>,
}

impl Groups {
    fn new(span: usize, edges: &[[Vertex; 2]], ticker: &mut Ticker<'_>) -> Result<Self> {
        let (mut starts, mut entries) = (list![0u32; span + 1], List::with_capacity(edges.len()));
        for chunk in edges.chunks(STRIDE) {
            ticker.tick(chunk.len())?;
            entries.resize(entries.len() + chunk.len(), 0);
            chunk.iter().for_each(|&[u, v]| starts[u.min(v) as usize] += 1);
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        for chunk in edges.rchunks(STRIDE) {
            ticker.tick(chunk.len())?;
            for &[u, v] in chunk.iter().rev() {
                let start = &mut starts[u.min(v) as usize];
                *start -= 1;
                entries[*start as usize] = 2 * u.max(v) + u32::from(u > v);
            }
        }
        Ok(Self { starts, entries })
    }

    fn mark_repeats(&mut self, rule: Rule, ticker: &mut Ticker<'_>) -> Result<RepeatCounts> {
        // For each higher end: four times the group that last had it, plus a bit for each direction.
        let (mut seen, mut found) = (list![NONE; self.starts.len()], RepeatCounts::default());
        // For each higher end: the listings in one direction less those in the other.
        let mut balances = list![0i32; if rule == Rule::Pair { self.starts.len() } else { 0 }];
        for (lower, span) in (0..).zip(self.starts.windows(2)) {
            let group = &mut self.entries[span[0] as usize..span[1] as usize];
            ticker.tick(1 + group.len())?;
            for entry in group {
                let (higher, direction) = (*entry / 2, 1 << (*entry % 2));
                let mark = &mut seen[higher as usize];
                let is_first = *mark / 4 != lower;
                let has_partner = balances.get_mut(higher as usize).map(|balance| {
                    let (before, step) = (if is_first { 0 } else { *balance }, if direction == 1 { 1 } else { -1 });
                    *balance = before + step;
                    before * step < 0
                });
                if is_first {
                    *mark = 4 * lower + direction;
                } else if higher == lower {
                    (*entry, found.loops) = (NONE, found.loops + 1);
                } else {
                    let is_same = *mark & direction != 0;
                    if !is_same && matches!(rule, Rule::KeepArcs | Rule::MergeArcs) {
                        *mark |= direction;
                        continue;
                    }
                    found.opposite |= !is_same;
                    (*mark, found.pairs, found.same_direction) =
                        (*mark | direction, found.pairs + 1, found.same_direction || is_same);
                    if has_partner.unwrap_or(is_same || rule != Rule::MergeSameDirection) {
                        (*entry, found.marked) = (NONE, found.marked + 1);
                    }
                }
            }
        }
        Ok(found)
    }

    /// Steps through the group of `lower`.
    fn next_is_repeat(&mut self, lower: Vertex) -> bool {
        let start = &mut self.starts[lower as usize];
        *start += 1;
        self.entries[*start as usize - 1] == NONE
    }
}
