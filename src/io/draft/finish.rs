//! A graph as its file lists it, and the step from there to the graph that the file means.

use super::edges::{Edges, past_limits};
use super::repeats::{self, Rule};
use crate::error::Result;
use crate::graph::{EdgeId, Graph, MAX_EDGES};
use crate::io::named::names::Names;
use crate::io::named::notice::{Directions, Remarks};
use crate::io::named::spelling;
use crate::io::text::lines::{Lines, excerpt};
use crate::io::{Direction, Format, Loops, NamedGraph, ReadOptions, Repeats};
use crate::runtime::{List, Ticker};

/// What a reader returns: every listed edge, in its listed direction.
pub(crate) struct Draft {
    pub(crate) vertex_count: u32,
    pub(crate) edges: Edges,
    pub(crate) names: Names,
    pub(crate) direction: Option<Direction>,
    /// Whether the file says that it has no parallel edges.
    pub(crate) is_simple: bool,
    /// Whether each edge stands for both directions, so that the order of its ends means nothing.
    pub(crate) is_symmetric: bool,
    /// Otherwise, those edges that do.
    pub(crate) double_arcs: List<EdgeId>,
    /// What else the user should be told.
    pub(crate) doubts: Vec<String>,
}

impl Draft {
    pub(crate) fn new(vertex_count: u32, edges: Edges, names: Names) -> Self {
        Self {
            vertex_count,
            edges,
            names,
            direction: None,
            is_simple: false,
            is_symmetric: false,
            double_arcs: List::new(),
            doubts: Vec::new(),
        }
    }

    pub(crate) fn numbered_from(first: u32, vertex_count: u32, edges: Edges) -> Self {
        Self::new(vertex_count, edges, Names::Numbered { first })
    }

    /// Settles directions, repeats, loops, shared vertices and the encoding of names.
    pub(crate) fn finish(mut self, format: Format, options: &ReadOptions, lines: &Lines<'_>) -> Result<NamedGraph> {
        let is_directed = match (options.directed, self.direction) {
            (None, Some(Direction::Mixed)) => {
                return Err(lines.fault(
                    "the file has both arcs and undirected edges; give --undirected to ignore all directions, or \
                     --directed to read each undirected edge as two opposite arcs",
                ));
            }
            (chosen, declared) => chosen.unwrap_or(declared == Some(Direction::Directed)),
        };
        let rule = match (options.repeats, format) {
            (Some(Repeats::Merge), _) | (None, Format::Dimacs | Format::MatrixMarket) => Rule::Merge,
            (None, Format::EdgeList | Format::Csv | Format::Tsv | Format::Sif) => Rule::MergeIfMirrored,
            (None, Format::AdjacencyList) => Rule::Pair,
            (None, _) if self.is_simple && self.direction == Some(Direction::Directed) => Rule::MergeSameDirection,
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
        if is_directed {
            self.add_opposites(lines)?;
        }
        let remarks = repeats::settle(self.vertex_count, &mut self.edges, rule, loops, &mut ticker)?;
        let directions = match (is_directed, self.direction) {
            (true, Some(Direction::Directed)) if options.directed.is_none() => Some(Directions::Followed),
            (true, _) if self.is_symmetric => Some(Directions::Doubled),
            (true, Some(Direction::Mixed)) => Some(Directions::Completed),
            (true, Some(Direction::Undirected)) => Some(Directions::Imposed),
            (false, Some(Direction::Directed | Direction::Mixed)) => Some(Directions::Ignored),
            _ => None,
        };
        let remarks = Remarks { others: self.doubts, directions: directions.map_or(0, |own| own as u8), ..remarks };
        let mut graph = Graph::from_list(self.vertex_count, self.edges);
        graph.set_directed(is_directed);
        let mut named =
            NamedGraph { graph, names: self.names, format: Some(format), direction: self.direction, remarks };
        for name in options.shared.iter() {
            let missing =
                || lines.fault(format_args!("the graph has no vertex {} to be shared", excerpt(name.as_bytes())));
            named.graph.set_shared(named.vertex(name).ok_or_else(missing)?, true)?;
        }
        Ok(named)
    }

    fn add_opposites(&mut self, lines: &Lines<'_>) -> Result<()> {
        let all = self.edges.iter().take(if self.is_symmetric { usize::MAX } else { 0 });
        let doubled = all.chain(self.double_arcs.iter().map(|&id| &self.edges[id as usize]));
        let opposites: Edges = doubled.filter(|[u, v]| u != v).map(|&[u, v]| [v, u]).collect();
        if self.edges.len() + opposites.len() > MAX_EDGES as usize {
            return Err(past_limits().at(&lines.at(lines.number())));
        }
        self.edges.extend_from_slice(&opposites);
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
