//! A graph as its file lists it, and the step from there to the graph that the file means.

use super::direction::{Evidence, Ruling, Way};
use super::edges::{Edges, past_limits};
use super::exchange::Exchange;
use super::repeats::{self, Rule};
use super::weights::Values;
use crate::error::Result;
use crate::graph::{EdgeId, Graph, MAX_EDGES};
use crate::io::named::names::Names;
use crate::io::named::notice::{Directions, Remarks};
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
    /// The row of each edge, in the `table` and among the `values`. If there are none, each edge has a row of its own, in order.
    pub(crate) rows: List<u32>,
    pub(crate) table: Option<Box<Table>>,
    pub(crate) values: Values,
    pub(crate) exchange: Option<Box<Exchange>>,
    /// What else the user should be told.
    pub(crate) doubts: Vec<String>,
}

impl Draft {
    pub(crate) const RECODED: &str = "names that are not UTF-8 were read as Windows-1252 (--encoding changes that)";

    pub(crate) fn new(vertex_count: u32, edges: Edges, names: Names) -> Self {
        Self {
            vertex_count,
            edges,
            names,
            evidence: Evidence::default(),
            is_simple: false,
            rows: List::new(),
            table: None,
            values: Values::default(),
            exchange: None,
            doubts: Vec::new(),
        }
    }

    pub(crate) fn numbered_from(first: u32, vertex_count: u32, edges: Edges) -> Self {
        Self::new(vertex_count, edges, Names::Numbered { first })
    }

    /// Settles directions, repeats, loops, weights, shared vertices and the encoding of names.
    pub(crate) fn finish(mut self, format: Format, options: &ReadOptions, lines: &Lines<'_>) -> Result<NamedGraph> {
        if let Some(name) = options.weights.first().filter(|_| !self.values.is_wanted()) {
            return Err(
                lines.fault(format_args!("read as {format}, the file has no weights, and so none called {name:?}"))
            );
        }
        let Ruling { is_directed, declared, doubled, remark, notices } =
            self.evidence.rule(options.directed, &mut self.edges).map_err(|cause| lines.fault(cause))?;
        if !is_directed && self.exchange.as_ref().is_some_and(|own| own.is_kidney_pool || format == Format::Wants) {
            return Err(
                lines.fault("an offer in an exchange goes one way only, so the file cannot be read with --undirected")
            );
        }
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
        // An exchange may be huge, and its parallel arcs are just several offers.
        let mut remarks = if self.exchange.is_some() && rule == Rule::KeepArcs && loops == Loops::Keep {
            Remarks { kept_loops: self.edges.iter().filter(|[u, v]| u == v).count() as u64, ..Remarks::default() }
        } else {
            if self.table.is_some() || self.values.is_wanted() {
                self.spell_out_rows();
            }
            self.add_opposites(&doubled, lines)?;
            self.settle_repeats(rule, loops, options, lines)?
        };
        let weights = match self.values.is_wanted() {
            true => {
                std::mem::take(&mut self.values).into_weights(self.edges.len(), &self.rows, lines, &mut self.doubts)?
            }
            false => Vec::new(),
        };
        if let Some(mut table) = self.table.take() {
            self.spell_out_rows();
            table.rows = std::mem::take(&mut self.rows);
            self.table = Some(table);
        }
        let remark = remark.filter(|own| self.exchange.is_none() || !matches!(own, Directions::Followed));
        remarks.may_be_arcs &=
            options.directed.is_none() && format.lists_names() && self.evidence.whole.shown != Way::Undirected;
        self.doubts.extend(notices);
        let remarks = Remarks { others: self.doubts, directions: remark.map_or(0, |own| own as u8), ..remarks };
        let mut graph = Graph::from_list(self.vertex_count, self.edges);
        graph.set_directed(is_directed);
        weights.into_iter().try_for_each(|column| graph.set_weights(column))?;
        let mut named = NamedGraph {
            graph,
            names: self.names,
            format: Some(format),
            direction: declared,
            remarks,
            table: self.table,
            dummies: List::new(),
            is_kidney_pool: false,
        };
        self.exchange.map_or(Ok(()), |exchange| exchange.pose(&mut named))?;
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

    fn spell_out_rows(&mut self) {
        if self.rows.is_empty() {
            self.rows = (0..self.edges.len() as u32).collect();
        }
    }

    fn settle_repeats(
        &mut self,
        rule: Rule,
        loops: Loops,
        options: &ReadOptions,
        lines: &Lines<'_>,
    ) -> Result<Remarks> {
        let may_merge = !matches!(rule, Rule::Keep | Rule::KeepArcs);
        let listed = (may_merge && self.values.is_wanted()).then(|| (self.edges.clone(), self.rows.clone()));
        let (own, ticker) = ((&mut self.edges, &mut self.rows), &mut lines.watch.budget().ticker());
        let remarks = repeats::settle_with_rows(self.vertex_count, own, rule, loops, ticker)?;
        if let Some((edges, rows)) = listed {
            let is_ordered = matches!(rule, Rule::MergeArcs | Rule::MergeSameDirection);
            let advice = match is_ordered {
                true => "--repeats keep for parallel edges",
                false => "--directed for arcs, --repeats keep for parallel edges",
            };
            let listings = [(&edges[..], &rows[..]), (&self.edges, &self.rows)];
            self.doubts.extend(self.values.check_merged(listings, is_ordered, advice, options, lines)?);
        }
        Ok(remarks)
    }

    fn add_opposites(&mut self, doubled: &[EdgeId], lines: &Lines<'_>) -> Result<()> {
        for &id in doubled {
            let [u, v] = self.edges[id as usize];
            if self.edges.len() == MAX_EDGES as usize {
                return Err(past_limits().at(&lines.at(lines.number())));
            } else if u != v {
                self.edges.push([v, u]);
                self.rows.extend(self.rows.get(id as usize).copied());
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
            self.doubts.push(Self::RECODED.into());
        }
        self.doubts.extend(spelling::lookalikes(list, ticker)?);
        if self.edges.is_empty() {
            self.doubts.push("the file lists no edges".into());
        }
        Ok(())
    }
}
