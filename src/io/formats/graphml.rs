//! GraphML. The nodes and edges of nested graphs belong to the one graph, and ports are ignored.

use std::ops::ControlFlow;

use super::xml::{self, Element, Visitor};
use crate::error::Result;
use crate::graph::Vertex;
use crate::io::ReadOptions;
use crate::io::draft::{Declared, Draft, LabelRank, Sign, Values, Way};
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Lines, excerpt};
use crate::runtime::{List, Table};

type Meaning = fn(&[u8]) -> Way;

/// What the data under a key are to an edge.
#[derive(Clone, Copy)]
enum Use {
    Direction(Meaning),
    Column(usize),
}

#[derive(Clone, Copy)]
enum Place {
    Root,
    Graph {
        is_directed: bool,
    },
    Node(Vertex),
    /// With its row, if weights are wanted.
    Edge(Option<u32>),
    /// A key for edges, and its default.
    Key(Use),
    Default(Use),
    /// The data of an edge, with its row and its column.
    Value(u32, usize),
    Label(Vertex, LabelRank),
    /// The data of an edge that says whether it is directed, with what its text means.
    Direction(Meaning),
    /// Other data of an edge, and all that is in it. yEd has its arrowheads there.
    Drawing,
    /// Anything else, with all that is in it. Data may hold any XML, even a `<node>`.
    Other,
}

#[derive(Default)]
struct GraphMl {
    graph: Declared,
    has_graph: bool,
    /// The ids of the keys for a node's `name` and `label`.
    keys: [Option<String>; 2],
    /// Those for an edge's `directed` and `type`.
    direction_keys: [Option<String>; 2],
    /// What their defaults show.
    usual: Way,
    values: Values,
    /// The column of those for the id of each key.
    value_keys: Table<String, usize>,
    text: List<u8>,
}

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let mut file = GraphMl { values: Values::new(options), ..GraphMl::default() };
    xml::walk(lines, &mut file)?;
    if !file.has_graph {
        return Err(lines.fault("there is no <graph> element"));
    }
    Ok(Draft { values: file.values, ..file.graph.into_draft(lines)? })
}

/// Whether `value` means directed, or `otherwise` if there is none.
fn is_directed(value: Option<&str>, otherwise: bool) -> Result<bool, Flaw> {
    match value.map(|value| value.trim().to_ascii_lowercase()).as_deref() {
        None => Ok(otherwise),
        Some("directed" | "true" | "1") => Ok(true),
        Some("undirected" | "false" | "0") => Ok(false),
        Some(other) => Err(format!("{} says neither directed nor undirected", excerpt(other.as_bytes())).into()),
    }
}

impl GraphMl {
    fn add_key(&mut self, element: &Element<'_>) -> Result<Option<Use>, Flaw> {
        let [id, domain, name, drawing] = element.attributes(["id", "for", "attr.name", "yfiles.type"])?;
        let Some(id) = id else { return Ok(None) };
        let rank = ["name", "label"].iter().position(|&wanted| name.as_deref() == Some(wanted));
        if let (Some(rank), None | Some("node" | "all")) = (rank, domain.as_deref()) {
            self.keys[rank] = Some(id.to_string());
        }
        if !matches!(domain.as_deref(), None | Some("edge" | "all")) || drawing.is_some() {
            return Ok(None);
        }
        let (place, meaning): (_, Meaning) =
            match &*name.as_deref().unwrap_or_default().to_ascii_lowercase().replace(['_', ' '], "") {
                "directed" | "isdirected" => (0, Way::flagged),
                "type" | "edgetype" => (1, Way::called),
                _ => return Ok(self.add_column(&id, name.as_deref().unwrap_or(&id)).map(Use::Column)),
            };
        self.direction_keys[place] = Some(id.into());
        Ok(Some(Use::Direction(meaning)))
    }

    /// NetworkX has two keys of one name for whole numbers and for others.
    fn add_column(&mut self, id: &str, name: &str) -> Option<usize> {
        let column = self.values.index_of(name.as_bytes())?;
        self.value_keys.entry(id.into()).or_insert(column);
        Some(column)
    }

    fn edge_data(&mut self, row: Option<u32>, element: &Element<'_>) -> Result<Place, Flaw> {
        let [Some(key)] = element.attributes(["key"])? else { return Ok(Place::Drawing) };
        let mut meanings = self.direction_keys.iter().zip([Way::flagged as Meaning, Way::called]);
        if let Some((_, meaning)) = meanings.find(|(own, _)| own.as_deref() == Some(&key)) {
            return Ok(Place::Direction(meaning));
        }
        let Some(row) = row else { return Ok(Place::Drawing) };
        let column = self.value_keys.get(&*key).copied().or_else(|| self.values.index_of(key.as_bytes()));
        Ok(column.map_or(Place::Drawing, |column| Place::Value(row, column)))
    }
}

/// The arrowheads at the source and at the target, if `element` of yEd or yFiles says which there are.
fn heads(element: &Element<'_>) -> Result<Option<[bool; 2]>, Flaw> {
    let names = match element.name().rsplit(':').next() {
        Some("Arrows") => ["source", "target"],
        Some(name) if name.ends_with("EdgeStyle") => ["sourceArrow", "targetArrow"],
        _ => return Ok(None),
    };
    let shapes = element.attributes(names)?;
    let is_said = names[0] == "source" || shapes.iter().any(Option::is_some);
    Ok(is_said.then(|| shapes.map(|shape| shape.is_some_and(|shape| !shape.to_ascii_lowercase().contains("none")))))
}

impl Visitor for GraphMl {
    type Place = Place;
    const HOME: &str = "graphml.graphdrawing.org";

    fn open(&mut self, parent: Option<Place>, element: &Element<'_>) -> Result<ControlFlow<(), Place>, Flaw> {
        let place = match (parent, element.name()) {
            (None, "graphml") => Place::Root,
            (None, _) => return Err("the outermost element is not <graphml>".into()),
            (Some(Place::Root), "key") => self.add_key(element)?.map_or(Place::Other, Place::Key),
            (Some(Place::Key(own)), "default") => Place::Default(own),
            (Some(Place::Root), "graph") if self.has_graph => return Err(Flaw::several_graphs()),
            (Some(Place::Root | Place::Node(_) | Place::Edge(_)), "graph") => {
                let [default] = element.attributes(["edgedefault"])?;
                let is_directed = is_directed(default.as_deref(), self.graph.is_directed)?;
                self.graph.is_directed |= is_directed && !self.has_graph;
                self.has_graph = true;
                Place::Graph { is_directed }
            }
            (Some(Place::Graph { .. }), "node") => {
                let [id] = element.attributes(["id"])?;
                Place::Node(self.graph.declare(element.needs("id", &id)?)?)
            }
            (Some(Place::Graph { is_directed: default }), "edge") => {
                let [source, target, directed] = element.attributes(["source", "target", "directed"])?;
                let ends = [element.needs("source", &source)?, element.needs("target", &target)?];
                self.graph.add_edge(ends, Way::of(is_directed(directed.as_deref(), default)?))?;
                self.graph.links.show(self.usual, Sign::Flags);
                Place::Edge(self.values.begin(element.line))
            }
            (Some(Place::Graph { .. }), "hyperedge") => return Err(Flaw::hypergraph()),
            (Some(Place::Graph { .. } | Place::Node(_)), "locator") => {
                return Err("a <locator> says that part of the graph is in another file, which is not fetched".into());
            }
            (Some(Place::Root | Place::Node(_) | Place::Edge(_)), name @ ("node" | "edge")) => {
                return Err(format!("a <{name}> stands outside a <graph>").into());
            }
            (Some(Place::Graph { .. }), name) if !matches!(name, "data" | "desc") && self.graph.doubts.is_empty() => {
                self.graph
                    .doubts
                    .push(format!("the element {} is not GraphML, and was ignored", excerpt(name.as_bytes())));
                Place::Other
            }
            (Some(Place::Node(vertex)), "data") if self.keys.iter().any(Option::is_some) => {
                let [key] = element.attributes(["key"])?;
                let mut ranks = [LabelRank::First, LabelRank::Second].into_iter();
                let rank = ranks.find(|&rank| key.is_some() && self.keys[rank as usize].as_deref() == key.as_deref());
                rank.map_or(Place::Other, |rank| Place::Label(vertex, rank))
            }
            (Some(Place::Edge(row)), "data") if row.is_some() || self.direction_keys.iter().any(Option::is_some) => {
                self.edge_data(row, element)?
            }
            (Some(Place::Edge(_)), "data") => Place::Drawing,
            (Some(Place::Drawing | Place::Value(..)), _) => {
                heads(element)?.inspect(|&heads| self.graph.links.show(Way::between(heads), Sign::Arrowheads));
                Place::Drawing
            }
            _ => Place::Other,
        };
        Ok(ControlFlow::Continue(place))
    }

    fn needs_lines(&self) -> bool {
        self.values.is_wanted()
    }

    fn text(&mut self, place: Place, text: &str) {
        if let Place::Label(..) | Place::Direction(_) | Place::Default(_) | Place::Value(..) = place {
            self.text.extend_from_slice(text.as_bytes());
        }
    }

    fn close(&mut self, place: Place) {
        match place {
            Place::Label(vertex, rank) => self.graph.label(vertex, rank, &self.text),
            Place::Direction(meaning) => self.graph.links.show(meaning(self.text.trim_ascii()), Sign::Flags),
            Place::Default(Use::Direction(meaning)) => {
                self.usual = self.usual.or(meaning(self.text.trim_ascii()).if_headed())
            }
            Place::Default(Use::Column(column)) => self.values.column(column).set_default(&self.text),
            Place::Value(row, column) => self.values.column(column).set(row, &self.text),
            _ => return,
        }
        self.text.clear();
    }
}
