//! A graph as its file lists it, and the step from there to the graph that the file means.

use super::lines::{Line, Lines, excerpt};
use super::names::{NameList, Names};
use super::repeats::{self, Remarks, Rule};
use super::{Format, Loops, NamedGraph, ReadOptions, Repeats};
use crate::error::{Error, Result};
use crate::graph::{Graph, MAX_EDGES, MAX_VERTICES, Vertex};
use crate::runtime::List;

pub(super) type Edges = List<[Vertex; 2]>;

/// What a reader returns: every listed edge, in its listed direction.
pub(super) struct Draft {
    pub(super) vertex_count: u32,
    pub(super) edges: Edges,
    pub(super) names: Names,
    pub(super) remarks: Remarks,
}

impl Draft {
    pub(super) fn numbered_from(first: u32, vertex_count: u32, edges: Edges) -> Self {
        Self { vertex_count, edges, names: Names::Numbered { first }, remarks: Remarks::default() }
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
        let mut remarks = repeats::settle(self.vertex_count, &mut self.edges, rule, loops, &mut ticker)?;
        remarks += self.remarks;
        if let Names::Listed(list) = &mut self.names
            && let Some(name) = list.first_invalid(&mut ticker)?
        {
            if lines.declared {
                return Err(lines.fault(format_args!("the name {} is not valid UTF-8; see --encoding", excerpt(name))));
            }
            *list = list.decoded(&mut ticker)?;
            remarks.guessed_encoding = true;
        }
        let graph = Graph::from_list(self.vertex_count, self.edges);
        Ok(NamedGraph { graph, names: self.names, format: Some(format), remarks })
    }
}

/// Collects edges between names.
#[derive(Default)]
pub(super) struct NamedEdges {
    names: NameList,
    edges: Edges,
}

impl NamedEdges {
    fn has_room(&self) -> bool {
        self.edges.len() < MAX_EDGES as usize && self.names.len() + 2 <= MAX_VERTICES as usize
    }

    pub(super) fn add(&mut self, line: &Line<'_>, ends: [&[u8]; 2]) -> Result<()> {
        if !self.has_room() {
            return Err(too_large(line));
        }
        let ends = ends.map(|name| self.names.intern(name));
        self.edges.push(ends);
        Ok(())
    }

    /// Adds an edge between two names that are numbers, unless the graph is at its limit.
    #[inline]
    pub(super) fn add_numbers(&mut self, first: u32, second: u32) -> bool {
        let fits = self.has_room();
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
            remarks: Remarks::default(),
        }
    }
}

pub(super) fn too_large(line: &Line<'_>) -> Error {
    Error::TooLarge(
        line.locate(format_args!("the graph passes the limit of {MAX_VERTICES} vertices or {MAX_EDGES} edges")),
    )
}
