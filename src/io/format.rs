//! The graph formats and their names.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};

/// A format of graph files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `edgelist`: two names a line, as in PACE 2016, SNAP and KONECT.
    EdgeList,
    /// `csv`: a table with commas, semicolons or bars between its columns.
    Csv,
    /// `tsv`: a table with tabs between its columns.
    Tsv,
    /// `gr`: PACE's `p WORD n m`, then two numbers a line.
    Pace,
    /// `dimacs`: `p edge n m`, then `e u v` lines.
    Dimacs,
    /// `metis`: `n m`, then the neighbours of one vertex a line.
    Metis,
    /// `mtx`: a square Matrix Market matrix in coordinate form.
    MatrixMarket,
    /// `graph6`: one simple graph a line.
    Graph6,
    /// `sparse6`: one multigraph a line.
    Sparse6,
    /// `graphml`: GraphML, as NetworkX, igraph, Gephi and yEd write it.
    GraphMl,
    /// `gexf`: Gephi's XML.
    Gexf,
    /// `gml`: the Graph Modelling Language.
    Gml,
    /// `dot`: the language of Graphviz.
    Dot,
    /// `pajek`: `*Vertices`, then `*Edges`, `*Arcs` or `*Matrix`.
    Pajek,
    /// `sif`: Cytoscape's name, relation and further names.
    Sif,
    /// `json`: lists of nodes and of links, as NetworkX and D3 have them.
    NodeLink,
    /// `adjlist`: a name and then its neighbours, on each line.
    AdjacencyList,
    /// `matrix`: a table that is an adjacency matrix.
    Matrix,
    /// `dfvs`: PACE 2022's `n m 0`, then the heads of the arcs from one vertex a line.
    Dfvs,
    /// `digraph6`: one directed graph a line.
    Digraph6,
    /// `arrows`: names with arrows between them, as in `a -> b`.
    Arrows,
    /// `mermaid`: a flowchart of Mermaid.
    Mermaid,
    /// `xlsx`: a table in an Excel workbook.
    Xlsx,
    /// `wmd`: PrefLib's weighted directed graphs, and its kidney pools among them.
    Wmd,
    /// `kep`: a kidney pool in the JSON of kep_solver.
    Kep,
    /// `wants`: the want lists of a math trade, as TradeMaximizer reads them.
    Wants,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Self] = &[
        Self::EdgeList,
        Self::Csv,
        Self::Tsv,
        Self::Pace,
        Self::Dimacs,
        Self::Metis,
        Self::MatrixMarket,
        Self::Graph6,
        Self::Sparse6,
        Self::GraphMl,
        Self::Gexf,
        Self::Gml,
        Self::Dot,
        Self::Pajek,
        Self::Sif,
        Self::NodeLink,
        Self::AdjacencyList,
        Self::Matrix,
        Self::Dfvs,
        Self::Digraph6,
        Self::Arrows,
        Self::Mermaid,
        Self::Xlsx,
        Self::Wmd,
        Self::Kep,
        Self::Wants,
    ];

    /// The name in options.
    pub fn name(self) -> &'static str {
        self.spellings()[0]
    }

    /// Whether a file may hold any number of graphs.
    pub fn holds_many(self) -> bool {
        matches!(self, Self::Graph6 | Self::Sparse6 | Self::Digraph6)
    }

    /// Whether it lists names, with no word on whether their order matters.
    pub(super) fn lists_names(self) -> bool {
        matches!(self, Self::EdgeList | Self::Csv | Self::Tsv | Self::Xlsx | Self::Sif | Self::AdjacencyList)
    }

    fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::EdgeList => &["edgelist", "edges", "pace2016", "snap", "konect"],
            Self::Csv => &["csv"],
            Self::Tsv => &["tsv"],
            Self::Pace => &["gr", "pace", "pacegr"],
            Self::Dimacs => &["dimacs", "col"],
            Self::Metis => &["metis"],
            Self::MatrixMarket => &["mtx", "matrixmarket"],
            Self::Graph6 => &["graph6", "g6"],
            Self::Sparse6 => &["sparse6", "s6"],
            Self::GraphMl => &["graphml"],
            Self::Gexf => &["gexf"],
            Self::Gml => &["gml"],
            Self::Dot => &["dot", "gv", "graphviz"],
            Self::Pajek => &["pajek", "net"],
            Self::Sif => &["sif"],
            Self::NodeLink => &["json", "nodelink"],
            Self::AdjacencyList => &["adjlist", "adjacencylist"],
            Self::Matrix => &["matrix", "adjacencymatrix"],
            Self::Dfvs => &["dfvs", "pace2022"],
            Self::Digraph6 => &["digraph6", "d6"],
            Self::Arrows => &["arrows"],
            Self::Mermaid => &["mermaid", "mmd"],
            Self::Xlsx => &["xlsx", "excel"],
            Self::Wmd => &["wmd", "preflib"],
            Self::Kep => &["kep", "kepsolver"],
            Self::Wants => &["wants", "wantlist", "trademaximizer"],
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    /// Ignores case and hyphens, and takes common other names, such as `g6`.
    fn from_str(name: &str) -> Result<Self> {
        let plain = name.replace(['-', '_'], "").to_ascii_lowercase();
        Self::ALL.iter().copied().find(|format| format.spellings().contains(&&*plain)).ok_or_else(|| {
            let known: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
            Error::InvalidArgument(format!("there is no format {name:?}; the formats are {}", known.join(", ")))
        })
    }
}
