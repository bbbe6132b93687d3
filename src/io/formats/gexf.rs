//! GEXF, the XML of Gephi. Nested nodes belong to the one graph.

use std::ops::ControlFlow;

use super::xml::{self, Element, Visitor};
use crate::error::Result;
use crate::io::ReadOptions;
use crate::io::draft::{Declared, Draft, LabelRank, Values, Way};
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Lines, excerpt};
use crate::runtime::{List, Table};

/// The ends, the type, and all that speak of time.
const EDGE_ATTRIBUTES: [&str; 10] =
    ["source", "target", "type", "start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"];

#[derive(Clone, Copy)]
enum Place {
    Root,
    /// The graph, a list of nodes or edges, or a node, which may have lists of its own.
    Graph,
    /// An edge or its list of values, with its row if weights are wanted.
    Edge(Option<u32>),
    /// The list of the attributes that edges have, one of them with its column, and the default of that.
    Attributes,
    Attribute(usize),
    Default(usize),
    Other,
}

#[derive(Default)]
struct Gexf {
    graph: Declared,
    /// That of an edge without a type, once the graph has begun.
    usual: Option<Way>,
    /// Whether some edge lasts only for a time.
    has_times: bool,
    values: Values,
    /// The column of those for the id of each attribute.
    columns: Table<String, usize>,
    text: List<u8>,
}

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let mut file = Gexf { values: Values::new(options), ..Gexf::default() };
    xml::walk(lines, &mut file)?;
    if file.usual.is_none() {
        return Err(lines.fault("there is no <graph> element"));
    }
    file.graph.doubts.extend(
        file.has_times.then(|| "the graph changes over time, and the edges of all times were taken together".into()),
    );
    file.graph.doubts.extend(file.values.default_to_one());
    Ok(Draft { values: file.values, ..file.graph.into_draft(lines)? })
}

/// What the type of an edge means, or `otherwise` if it has none.
fn way(kind: Option<&str>, otherwise: Way) -> Result<Way, Flaw> {
    let Some(kind) = kind.filter(|kind| !kind.eq_ignore_ascii_case("mixed")) else { return Ok(otherwise) };
    match Way::called(kind.as_bytes()) {
        Way::Unsaid => Err(format!("{} is not a type of edge", excerpt(kind.as_bytes())).into()),
        way => Ok(way),
    }
}

impl Gexf {
    fn add_attribute(&mut self, element: &Element<'_>) -> Result<Option<usize>, Flaw> {
        let [Some(id), title] = element.attributes(["id", "title"])? else { return Ok(None) };
        let column = self.values.index_of(title.as_deref().unwrap_or(&id).as_bytes());
        Ok(column.map(|column| *self.columns.entry(id.into()).or_insert(column)))
    }

    fn add_value(&mut self, row: u32, element: &Element<'_>) -> Result<(), Flaw> {
        let [key, old_key, value, times @ ..] =
            element.attributes(["for", "id", "value", "start", "end", "timestamp"])?;
        let (key, value) = (key.or(old_key).unwrap_or_default(), value.unwrap_or_default());
        // No one of the values that an edge has over time is its weight.
        let value = if times.iter().any(Option::is_some) { format!("{value} for a time").into() } else { value };
        if let Some(column) = self.columns.get(&*key).copied().or_else(|| self.values.index_of(key.as_bytes())) {
            self.values.column(column).set(row, value.as_bytes());
        }
        Ok(())
    }
}

impl Visitor for Gexf {
    type Place = Place;
    const HOME: &str = "gexf.net";

    fn open(&mut self, parent: Option<Place>, element: &Element<'_>) -> Result<ControlFlow<(), Place>, Flaw> {
        let place = match (parent, element.name()) {
            (None, "gexf") => Place::Root,
            (None, _) => return Err("the outermost element is not <gexf>".into()),
            (Some(Place::Root), "graph") if self.usual.is_some() => return Err(Flaw::several_graphs()),
            (Some(Place::Root), "graph") => {
                let [default] = element.attributes(["defaultedgetype"])?;
                let usual = way(default.as_deref(), Way::Undirected)?;
                (self.graph.is_directed, self.usual) = (usual == Way::Arc, Some(usual));
                Place::Graph
            }
            (Some(Place::Root), name @ ("nodes" | "edges")) => {
                return Err(format!("<{name}> stands outside a <graph>").into());
            }
            (Some(Place::Graph), "nodes" | "edges") => Place::Graph,
            (Some(Place::Graph), "node") => {
                let [id, label] = element.attributes(["id", "label"])?;
                let vertex = self.graph.declare(element.needs("id", &id)?)?;
                label.inspect(|label| self.graph.label(vertex, LabelRank::First, label.as_bytes()));
                Place::Graph
            }
            (Some(Place::Graph), "edge") => {
                let [source, target, kind, times @ ..] = element.attributes(EDGE_ATTRIBUTES)?;
                let ends = [element.needs("source", &source)?, element.needs("target", &target)?];
                self.graph.add_edge(ends, way(kind.as_deref(), self.usual.unwrap_or(Way::Undirected))?)?;
                self.has_times |= times.iter().any(Option::is_some);
                let row = self.values.begin(element.line);
                if let Some(row) = row
                    && let [Some(weight)] = element.attributes(["weight"])?
                {
                    self.values.set(row, b"weight", weight.as_bytes());
                }
                Place::Edge(row)
            }
            (Some(Place::Graph), "attributes") if self.values.is_wanted() => match element.attributes(["class"])? {
                [Some(class)] if class == "edge" => Place::Attributes,
                _ => Place::Other,
            },
            (Some(Place::Attributes), "attribute") => {
                self.add_attribute(element)?.map_or(Place::Other, Place::Attribute)
            }
            (Some(Place::Attribute(column)), "default") => Place::Default(column),
            (Some(edge @ Place::Edge(Some(_))), "attvalues") => edge,
            (Some(Place::Edge(Some(row))), "attvalue") => self.add_value(row, element).map(|()| Place::Other)?,
            (Some(Place::Edge(_)), "spells" | "slices") => {
                self.has_times = true;
                Place::Other
            }
            _ => Place::Other,
        };
        Ok(ControlFlow::Continue(place))
    }

    fn needs_lines(&self) -> bool {
        self.values.is_wanted()
    }

    fn text(&mut self, place: Place, text: &str) {
        if let Place::Default(_) = place {
            self.text.extend_from_slice(text.as_bytes());
        }
    }

    fn close(&mut self, place: Place) {
        if let Place::Default(column) = place {
            self.values.column(column).set_default(&std::mem::take(&mut self.text));
        }
    }
}
