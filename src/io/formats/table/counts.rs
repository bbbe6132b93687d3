//! A line of counts above the edges: `n m`, Matrix Market's `n n m` with no banner, or a number a
//! line. Only the rest of the file can tell such a line from an edge.

use super::rows::SampleRow;
use crate::error::Result;
use crate::io::draft::NamedEdges;
use crate::io::draft::repeats::{self, Rule};
use crate::io::text::lines::Lines;
use crate::io::text::numbers;
use crate::io::{Loops, ReadOptions};
use crate::runtime::{List, Ticker};

/// The fewest edges under a line of counts that looks just like them. In less, a fit is chance.
const LEAST_EDGES: u64 = 3;

pub(super) struct Counts {
    figures: Vec<u64>,
    pub(super) line: u64,
    /// The rows of one number each. Otherwise the figures are the first edge until the file ends.
    pub(super) lone_rows: usize,
    /// The rows at the top that have another shape than the edges.
    pub(super) rows_apart: usize,
}

impl Counts {
    pub(super) fn above(sample: &[SampleRow]) -> Option<Self> {
        let figures = |row: &SampleRow| {
            row.cells[..row.width()].iter().map(|cell| numbers::whole(cell)).collect::<Option<Vec<_>>>()
        };
        let (first, lone_rows) = (sample.first()?, sample.iter().take(2).take_while(|row| row.width() == 1).count());
        let (top, below) = sample.split_at(lone_rows.max(1));
        let figures: Vec<u64> = top.iter().map(figures).collect::<Option<Vec<_>>>()?.concat();
        let is_apart = below.iter().all(|row| row.width() != first.width());
        let rows_apart = if is_apart { top.len() } else { 0 };
        (!below.is_empty() && figures.len() <= 3).then_some(Self { figures, line: first.number, lone_rows, rows_apart })
    }

    /// Takes the counts out of `edges` if that is what they are, and says what the user should know.
    pub(super) fn settle(
        self,
        edges: &mut NamedEdges,
        options: &ReadOptions,
        lines: &Lines<'_>,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<String>> {
        let skipped = usize::from(self.lone_rows == 0);
        let Some(rest) = edges.edges.get(skipped..) else { return Ok(None) };
        let listed = rest.len() as u64;
        let is_near = |&figure: &u64| figure == listed || figure.checked_mul(2) == Some(listed);
        // An ordinary edge list ends here, before any pass over its edges.
        if self.rows_apart == 0 && self.lone_rows == 0 && !(self.figures.iter().any(is_near) && listed >= LEAST_EDGES) {
            return Ok(None);
        }
        let rest = Rest::of(edges, skipped, ticker)?;
        let fits = |&(vertices, declared): &(u64, u64)| rest.has_room_in(vertices) && rest.has_edges(declared);
        let readings = match self.figures[..] {
            [only] => vec![(only, listed), (rest.vertices, only)],
            [first, second] => vec![(first, second), (second, first)],
            [rows, columns, entries] if rows == columns => vec![(rows, entries)],
            [rows, columns, entries] if self.rows_apart > 0 && fits(&(rows.max(columns), entries)) => {
                let cause = format!("this is the size line of a matrix that is not square ({rows} x {columns})");
                return Err(lines
                    .at(self.line)
                    .fault(format_args!("{cause}; --header skips it, and --no-header reads it as an edge")));
            }
            [first, second, ..] => vec![(first, second)],
            [] => Vec::new(),
        };
        let Some(&(vertices, declared)) = readings.iter().find(|reading| fits(reading)) else {
            if self.lone_rows > 0 {
                let cause = "an edge needs two names, and this number counts neither the vertices nor the edges";
                return Err(lines.at(self.line).fault(format_args!("{cause}; --header skips the line")));
            }
            let may_be_cut = self.rows_apart > 0 && readings.iter().any(|&(vertices, _)| rest.has_room_in(vertices));
            return Ok(if may_be_cut {
                Some(self.notice("an edge, but may hold counts that the file does not meet (--header skips it)"))
            } else {
                (self.rows_apart > 0 && self.figures.len() > 2)
                    .then(|| self.notice("an edge, without its third number; an adjacency list needs --format adjlist"))
            });
        };
        // As an edge it would hang on the graph, or be a loop, or be the only one without its reverse.
        // Two counts and a third number are no custom, so such a line is rather an edge with a weight.
        let is_custom = !matches!(self.figures[..], [rows, columns, _] if rows != columns);
        let is_odd = is_custom && (!rest.has_first_ends || vertices == declared || declared != listed);
        // A caller who names the format has said that a line like the others is an edge.
        if self.rows_apart == 0 && self.lone_rows == 0 && (!is_odd || options.format.is_some()) {
            return Ok(Some(self.notice("an edge, but may count vertices and edges (--header skips it)")));
        }
        edges.forget(skipped, &[], ticker)?;
        if let Some((least, _)) = rest
            .range
            .filter(|&(least, most)| most + u64::from(least == 0) <= vertices && vertices <= 1024 + 16 * listed)
        {
            let first = u32::from(least > 0);
            (first..first + vertices as u32).for_each(|number| _ = edges.names.intern_number(number));
        }
        Ok((self.rows_apart == 0).then(|| self.notice("the numbers of vertices and edges (--no-header changes that)")))
    }

    fn notice(&self, what: &str) -> String {
        format!("the first line was read as {what}")
    }
}

/// The edges below the counts.
struct Rest {
    listed: u64,
    is_mirrored: bool,
    vertices: u64,
    /// The least and the largest name, if all are numbers.
    range: Option<(u64, u64)>,
    /// Whether they have both ends of the edge that the counts would be.
    has_first_ends: bool,
}

impl Rest {
    fn of(edges: &NamedEdges, skipped: usize, ticker: &mut Ticker<'_>) -> Result<Self> {
        let (mut rest, mut is_used) = (List::from(&edges.edges[skipped..]), list![false; edges.names.len()]);
        rest.as_flattened().iter().for_each(|&end| is_used[end as usize] = true);
        let (listed, used) = (rest.len() as u64, || edges.names.iter().zip(&is_used).filter(|(_, is_used)| **is_used));
        let widen = |(least, most): (u64, u64), (name, _)| {
            numbers::canonical(name).map(u64::from).map(|number| (least.min(number), most.max(number)))
        };
        Ok(Self {
            listed,
            is_mirrored: repeats::settle(
                edges.names.len() as u32,
                &mut rest,
                Rule::MergeIfMirrored,
                Loops::Keep,
                ticker,
            )?
            .mirrored,
            vertices: used().count() as u64,
            range: used().try_fold((u64::MAX, 0), widen),
            has_first_ends: edges.edges[..skipped].as_flattened().iter().all(|&end| is_used[end as usize]),
        })
    }

    fn has_room_in(&self, vertices: u64) -> bool {
        self.vertices == vertices || self.range.is_some_and(|(_, most)| most <= vertices)
    }

    fn has_edges(&self, declared: u64) -> bool {
        declared == self.listed || self.is_mirrored && declared.checked_mul(2) == Some(self.listed)
    }
}
