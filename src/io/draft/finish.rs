//! A graph as its file lists it, and the step from there to the graph that the file means.

use super::direction::{Evidence, Ruling, Way};
use super::edges::{Edges, past_limits};
use super::repeats::{self, Rule};
use crate::error::Result;
use crate::graph::{EdgeId, Graph, MAX_EDGES};
use crate::io::named::names::Names;
use crate::io::named::notice::Remarks;
use crate::io::named::{Table, spelling};
use crate::io::text::lines::{Lines, excerpt};
use crate::io::{Direction, Format, Loops, NamedGraph, ReadOptions, Repeats};
use crate::runtime::{List, Ticker};

/// What a reader returns: every listed edge, in its listed direction.
pub(crate) struct Draft {
    pub(crate) vertex_count: u32,
    pub(crate) edges: Edges,
    pub(crate) names: Names,
    pub(crate) evidence: Evidence,
    /// Whether the file says that it has no parallel edges.
    pub(crate) is_simple: bool,
    pub(crate) table: Option<Box<Table>>,
    /// What else the user should be told.
    pub(crate) doubts: Vec<String>,
}

impl Draft {
    pub(crate) fn new(vertex_count: u32, edges: Edges, names: Names) -> Self {
        Self {
            vertex_count,
            edges,
            names,
            evidence: Evidence::default(),
            is_simple: false,
            table: None,
            doubts: Vec::new(),
        }
    }

    pub(crate) fn numbered_from(first: u32, vertex_count: u32, edges: Edges) -> Self {
        Self::new(vertex_count, edges, Names::Numbered { first })
    }

    /// Settles directions, repeats, loops, shared vertices and the encoding of names.
    pub(crate) fn finish(mut self, format: Format, options: &ReadOptions, lines: &Lines<'_>) -> Result<NamedGraph> {
        let Ruling { is_directed, declared, doubled, remark, notices } =
            self.evidence.rule(options.directed, &mut self.edges).map_err(|cause| lines.fault(cause))?;
        let rule = match (options.repeats, format) {
            (Some(Repeats::Merge), _) | (None, Format::Dimacs | Format::MatrixMarket) => Rule::Merge,
            (None, Format::EdgeList | Format::Csv | Format::Tsv | Format::Xlsx | Format::Sif) => Rule::MergeIfMirrored,
            (None, Format::AdjacencyList) => Rule::Pair,
            (None, _) if self.is_simple && declared == Some(Direction::Directed) => Rule::MergeSameDirection,
            (None, _) if self.is_simple => Rule::Merge,
            _ => Rule::Keep,
        };
        let rule = match rule {
            Rule::Merge | Rule::MergeSameDirection if is_directed => Rule::MergeArcs,
            _ if is_directed => Rule::KeepArcs,
            rule => rule,
        };
        let loops = options.loops.unwrap_or(if format == Format::MatrixMarket { Loops::Drop } else { Loops::Keep });
        let mut ticker = lines.watch.budget().ticker();
        self.settle_names(lines, &mut ticker)?;
        let mut rows = self.table.as_mut().map_or_else(List::new, |table| std::mem::take(&mut table.rows));
        self.add_opposites(&doubled, &mut rows, lines)?;
        let mut remarks =
            repeats::settle_with_rows(self.vertex_count, (&mut self.edges, &mut rows), rule, loops, &mut ticker)?;
        if let Some(table) = &mut self.table {
            table.rows = rows;
        }
        remarks.may_be_arcs &=
            options.directed.is_none() && format.lists_names() && self.evidence.whole.shown != Way::Undirected;
        self.doubts.extend(notices);
        let remarks = Remarks { others: self.doubts, directions: remark.map_or(0, |own| own as u8), ..remarks };
        let mut graph = Graph::from_list(self.vertex_count, self.edges);
        graph.set_directed(is_directed);
        let mut named = NamedGraph {
            graph,
            names: self.names,
            format: Some(format),
            direction: declared,
            remarks,
            table: self.table,
            dummies: List::new(),
        };
        for name in options.shared.iter() {
            let missing =
                || lines.fault(format_args!("the graph has no vertex {} to be shared", excerpt(name.as_bytes())));
            named.graph.set_shared(named.vertex(name).ok_or_else(missing)?, true)?;
        }
        for name in options.sources.iter() {
            let missing =
                || lines.fault(format_args!("the graph has no vertex {} to be a source", excerpt(name.as_bytes())));
            named.graph.set_source(named.vertex(name).ok_or_else(missing)?, true)?;
        }
        Ok(named)
    }

    fn add_opposites(&mut self, doubled: &[EdgeId], rows: &mut List<u32>, lines: &Lines<'_>) -> Result<()> {
        for &id in doubled {
            let [u, v] = self.edges[id as usize];
            if self.edges.len() == MAX_EDGES as usize {
                return Err(past_limits().at(&lines.at(lines.number())));
            } else if u != v {
                self.edges.push([v, u]);
                rows.extend(rows.get(id as usize).copied());
            }
        }
        Ok(())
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
