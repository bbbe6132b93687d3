//! A graph as its file lists it, and the step from there to the graph that the file means.

use super::lines::{Line, Lines, excerpt};
use super::names::{NameList, Names};
use super::notice::Remarks;
use super::repeats::{self, Rule};
use super::{Format, Loops, NamedGraph, ReadOptions, Repeats, edge_list, spelling};
use crate::error::{Error, Result};
use crate::graph::{Graph, MAX_EDGES, MAX_VERTICES, Vertex};
use crate::runtime::{List, Ticker};

pub(super) type Edges = List<[Vertex; 2]>;

/// What a reader returns: every listed edge, in its listed direction.
pub(super) struct Draft {
    pub(super) vertex_count: u32,
    pub(super) edges: Edges,
    pub(super) names: Names,
    /// What else the user should be told.
    pub(super) doubts: Vec<String>,
}

impl Draft {
    pub(super) fn numbered_from(first: u32, vertex_count: u32, edges: Edges) -> Self {
        Self { vertex_count, edges, names: Names::Numbered { first }, doubts: Vec::new() }
    }

    /// Settles repeats, loops and the encoding of names.
    pub(super) fn finish(mut self, format: Format, options: &ReadOptions, lines: &Lines<'_>) -> Result<NamedGraph> {
        let rule = match (options.repeats, format) {
            (Some(Repeats::Merge), _) | (None, Format::Dimacs | Format::MatrixMarket) => Rule::Merge,
            (None, Format::EdgeList | Format::Csv | Format::Tsv) => Rule::MergeIfMirrored,
            _ => Rule::Keep,
        };
        let loops = options.loops.unwrap_or(if format == Format::MatrixMarket { Loops::Drop } else { Loops::Keep });
        let mut ticker = lines.watch.budget().ticker();
        self.settle_names(lines, &mut ticker)?;
        let remarks = repeats::settle(self.vertex_count, &mut self.edges, rule, loops, &mut ticker)?;
        let remarks = Remarks { others: self.doubts, ..remarks };
        let graph = Graph::from_list(self.vertex_count, self.edges);
        Ok(NamedGraph { graph, names: self.names, format: Some(format), remarks })
    }

    /// Makes every name UTF-8, and looks for signs of a spoiled export.
    fn settle_names(&mut self, lines: &Lines<'_>, ticker: &mut Ticker<'_>) -> Result<()> {
        let Names::Listed(list) = &mut self.names else { return Ok(()) };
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

/// Collects edges between names.
pub(super) struct NamedEdges {
    names: NameList,
    edges: Edges,
    /// In a bipartite file each column has names of its own, which get these prefixes.
    sides: Option<[List<u8>; 2]>,
}

impl NamedEdges {
    /// No edges yet, for the file that starts at the next of `lines`.
    pub(super) fn new(lines: &mut Lines<'_>) -> Result<Self> {
        let sides = lines.peek(edge_list::is_bipartite)?.then(|| [list![b'L'], list![b'R']]);
        Ok(Self { names: NameList::default(), edges: Edges::new(), sides })
    }

    fn has_room(&self) -> bool {
        self.edges.len() < MAX_EDGES as usize && self.names.len() + 2 <= MAX_VERTICES as usize
    }

    pub(super) fn add(&mut self, line: &Line<'_>, ends: [&[u8]; 2]) -> Result<()> {
        if !self.has_room() {
            return Err(too_large(line));
        }
        let [first, second] = match &mut self.sides {
            None => ends,
            Some(sides) => {
                for (side, name) in sides.iter_mut().zip(ends) {
                    side.truncate(1);
                    side.extend_from_slice(name);
                }
                [&sides[0][..], &sides[1]]
            }
        };
        let ends = [self.names.intern(first), self.names.intern(second)];
        self.edges.push(ends);
        Ok(())
    }

    /// Adds an edge between two names, unless that takes more care than this.
    #[inline]
    pub(super) fn add_plain(&mut self, first: &[u8], second: &[u8]) -> bool {
        let fits = self.has_room() && self.sides.is_none();
        if fits {
            let ends = [self.names.intern(first), self.names.intern(second)];
            self.edges.push(ends);
        }
        fits
    }

    /// Adds an edge between two names that are numbers, unless that takes more care than this.
    #[inline]
    pub(super) fn add_numbers(&mut self, first: u32, second: u32) -> bool {
        let fits = self.has_room() && self.sides.is_none();
        if fits {
            let ends = [self.names.intern_number(first), self.names.intern_number(second)];
            self.edges.push(ends);
        }
        fits
    }

    pub(super) fn has_vertex(&self, name: &[u8]) -> bool {
        self.names.find(name).is_some()
    }

    pub(super) fn into_draft(self) -> Draft {
        Draft {
            vertex_count: self.names.len() as u32,
            edges: self.edges,
            names: Names::Listed(self.names),
            doubts: Vec::new(),
        }
    }
}

pub(super) fn too_large(line: &Line<'_>) -> Error {
    Error::TooLarge(
        line.locate(format_args!("the graph passes the limit of {MAX_VERTICES} vertices or {MAX_EDGES} edges")),
    )
}
