//! A graph as its file lists it, and the step from there to the graph that the file means.

use super::edges::Edges;
use super::repeats::{self, Rule};
use crate::error::Result;
use crate::graph::Graph;
use crate::io::named::names::Names;
use crate::io::named::notice::Remarks;
use crate::io::named::spelling;
use crate::io::text::lines::{Lines, excerpt};
use crate::io::{Direction, Format, Loops, NamedGraph, ReadOptions, Repeats};
use crate::runtime::Ticker;

/// What a reader returns: every listed edge, in its listed direction.
pub(crate) struct Draft {
    pub(crate) vertex_count: u32,
    pub(crate) edges: Edges,
    pub(crate) names: Names,
    pub(crate) direction: Option<Direction>,
    /// Whether the file says that it has no parallel edges.
    pub(crate) is_simple: bool,
    /// What else the user should be told.
    pub(crate) doubts: Vec<String>,
}

impl Draft {
    pub(crate) fn new(vertex_count: u32, edges: Edges, names: Names) -> Self {
        Self { vertex_count, edges, names, direction: None, is_simple: false, doubts: Vec::new() }
    }

    pub(crate) fn numbered_from(first: u32, vertex_count: u32, edges: Edges) -> Self {
        Self::new(vertex_count, edges, Names::Numbered { first })
    }

    /// Settles repeats, loops and the encoding of names.
    pub(crate) fn finish(mut self, format: Format, options: &ReadOptions, lines: &Lines<'_>) -> Result<NamedGraph> {
        let rule = match (options.repeats, format) {
            (Some(Repeats::Merge), _) | (None, Format::Dimacs | Format::MatrixMarket) => Rule::Merge,
            (None, Format::EdgeList | Format::Csv | Format::Tsv | Format::Sif) => Rule::MergeIfMirrored,
            (None, Format::AdjacencyList) => Rule::Pair,
            (None, _) if self.is_simple && self.direction == Some(Direction::Directed) => Rule::MergeSameDirection,
            (None, _) if self.is_simple => Rule::Merge,
            _ => Rule::Keep,
        };
        let loops = options.loops.unwrap_or(if format == Format::MatrixMarket { Loops::Drop } else { Loops::Keep });
        let mut ticker = lines.watch.budget().ticker();
        self.settle_names(lines, &mut ticker)?;
        let remarks = repeats::settle(self.vertex_count, &mut self.edges, rule, loops, &mut ticker)?;
        self.doubts.extend(match self.direction {
            Some(Direction::Directed) => {
                Some("the file declares a directed graph, and the directions were ignored".into())
            }
            Some(Direction::Mixed) => {
                Some("the file declares some edges directed, and the directions were ignored".into())
            }
            _ => None,
        });
        let remarks = Remarks { others: self.doubts, ..remarks };
        let graph = Graph::from_list(self.vertex_count, self.edges);
        Ok(NamedGraph { graph, names: self.names, format: Some(format), direction: self.direction, remarks })
    }

    /// Makes every name UTF-8, and looks for signs of a spoiled export.
    fn settle_names(&mut self, lines: &Lines<'_>, ticker: &mut Ticker<'_>) -> Result<()> {
        let Names::Listed(list) = &mut self.names else { return Ok(()) };
        if list.has_zero_byte() {
            return Err(lines.fault("a name has a zero byte in it"));
        }
        if let Some(name) = list.first_invalid(ticker)?.map(excerpt) {
            if lines.declared {
                return Err(lines.fault(format_args!("the name {name} is not valid UTF-8; see --encoding")));
            }
            // In joined files one name may come in both encodings, and is then one vertex.
            let vertices = list.decode(ticker)?;
            for edge in &mut self.edges {
                ticker.tick(1)?;
                *edge = edge.map(|end| vertices[end as usize]);
            }
            self.vertex_count = list.len() as u32;
            self.doubts.push("names that are not UTF-8 were read as Windows-1252 (--encoding changes that)".into());
        }
        self.doubts.extend(spelling::lookalikes(list, ticker)?);
        if self.edges.is_empty() {
            self.doubts.push("the file lists no edges".into());
        }
        Ok(())
    }
}
