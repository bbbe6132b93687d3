//! JSON with a list of nodes and one of links, as NetworkX, D3, Cytoscape, graphlib and Gephi write it. The
//! lists may stand within `elements` or `graph`, and a list of edges may stand alone.

mod attributes;
mod hints;
mod item;
mod lists;
mod screen;
mod values;

use std::io::BufReader;

use serde_core::de::{DeserializeSeed, IgnoredAny, MapAccess, SeqAccess};

use self::hints::{Attributes, Style};
use self::item::Item;
use self::lists::Lists;
use self::screen::Screen;
use self::values::{Feed, Name, Sink};
use crate::error::Result;
use crate::io::ReadOptions;
use crate::io::draft::{Draft, Evidence, Sign, Way};
use crate::io::text::bytes::Bytes;
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::Lines;

pub(crate) fn read(lines: &mut Lines<'_>, options: &ReadOptions) -> Result<Draft> {
    let (mut outer, mut inner, mut bytes) = (Lists::new(options), Lists::new(options), Bytes::new(lines));
    let mut parser = serde_json::Deserializer::from_reader(BufReader::new(Screen::new(&mut bytes)));
    let ending = Feed(Document { lists: &mut outer, part: Part::Whole(&mut inner) })
        .deserialize(&mut parser)
        .and_then(|()| parser.end());
    drop(parser);
    let failure = bytes.failure();
    let error = |flaw: Flaw| flaw.within(&lines.label);
    if let Err(cause) = ending {
        return Err(error(failure.unwrap_or_else(|| format!("the JSON is malformed or truncated: {cause}").into())));
    }
    // To NetworkX, `graph` holds attributes, which may be called anything.
    let is_within = outer.edge_lists == 0 && outer.flaw.is_none() && inner.edge_lists > 0;
    let (mut lists, mut others) = if is_within { (inner, outer) } else { (outer, inner) };
    let (evidence, other) = (lists.evidence(), others.evidence().whole.shown);
    if is_within || evidence.whole.shown == Way::Unsaid {
        evidence.state(other);
    }
    if is_within && evidence.whole.shown == Way::Unsaid && evidence.each.iter().all(|ways| ways.shown == Way::Unsaid) {
        *evidence = Evidence::showing(Way::Arc, Sign::GraphFormat);
    }
    let (is_simple, declared) = (lists.is_simple, lists.declared());
    let (hint, values) = (lists.hint.or(others.hint), std::mem::take(&mut lists.values));
    let mut draft = lists.into_graph(&mut lines.watch.budget().ticker()).map_err(error)?.into_draft(lines)?;
    draft.evidence.whole.declared = declared;
    hint.apply(&mut draft.evidence, draft.edges.len());
    Ok(Draft { is_simple, values, ..draft })
}

/// Whether the text opens an object with a key, or a list of those. A line of graph6 has no quote.
pub(crate) fn is_marked(bytes: &mut Bytes<'_, '_>) -> Result<bool, Flaw> {
    for mark in *b"[{" {
        let found = bytes.next_is(mark)?;
        if mark == b'{' && !found {
            return Ok(false);
        }
        bytes.skip_blanks()?;
    }
    bytes.next_is(b'"')
}

/// An object that holds the lists, or the list of edges alone.
struct Document<'a> {
    lists: &'a mut Lists,
    part: Part<'a>,
}

enum Part<'a> {
    /// With the place for the lists within `graph`.
    Whole(&'a mut Lists),
    Elements,
    /// As a list, it holds NetworkX's attributes of the graph.
    Graph,
    /// Its `nodes` and `edges` say how to draw them.
    Options,
}

impl Sink for Document<'_> {
    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        if matches!(self.part, Part::Whole(_) | Part::Elements) {
            return Items(self.lists, Holds::Either).list(items);
        }
        while items.next_element::<IgnoredAny>()?.is_some() {}
        Ok(())
    }

    fn object<'de, A: MapAccess<'de>>(mut self, mut members: A) -> Result<(), A::Error> {
        let (mut key, lists) = (Name::default(), self.lists);
        while let Some(key) = key.next_key(&mut members)? {
            match (key, &mut self.part) {
                (b"nodes" | b"vertices", Part::Options) => _ = members.next_value::<IgnoredAny>()?,
                (b"links" | b"edges", Part::Options)
                | (b"data" | b"metadata" | b"attributes" | b"defaultEdgeOptions", _) => {
                    members.next_value_seed(Feed(Attributes(&mut lists.hint)))?
                }
                (b"style" | b"stylesheet", _) => {
                    let mut heads = [false; 2];
                    members.next_value_seed(Feed(Style(&mut heads)))?;
                    lists.hint.note((Way::between(heads), Sign::Arrowheads));
                }
                (b"edgedefault", _) => {
                    let mut value = Name::default();
                    members.next_value_seed(Feed(&mut value))?;
                    lists.hint.note((Way::called(&value.text), Sign::Flags));
                }
                (b"nodes" | b"vertices", _) => members.next_value_seed(Feed(Items(lists, Holds::Nodes)))?,
                (b"links" | b"edges", _) => members.next_value_seed(Feed(Items(lists, Holds::Edges)))?,
                (b"elements", Part::Whole(_)) => {
                    members.next_value_seed(Feed(Document { lists, part: Part::Elements }))?
                }
                (b"options", Part::Whole(_)) => {
                    members.next_value_seed(Feed(Document { lists, part: Part::Options }))?
                }
                (b"graph", Part::Whole(inner)) => {
                    members.next_value_seed(Feed(Document { lists: inner, part: Part::Graph }))?
                }
                (b"graphs", Part::Whole(inner)) => {
                    members.next_value_seed(Feed(GraphList { first: inner, flaw: &mut lists.flaw }))?
                }
                (b"directed" | b"isDirected" | b"is_directed" | b"type" | b"multigraph" | b"multi", _) => {
                    let mut value = Name::default();
                    members.next_value_seed(Feed(&mut value))?;
                    match (key, value.get().unwrap_or_default()) {
                        (b"multigraph" | b"multi", value) => lists.is_simple |= value == b"false",
                        (key, value) => lists.declare(key, value),
                    }
                }
                (b"hyperedges", _) => {
                    lists.flaw = members.next_value::<IgnoredAny>().map(|_| Some(Flaw::hypergraph()))?
                }
                _ => _ = members.next_value::<IgnoredAny>()?,
            }
        }
        Ok(())
    }
}

/// The `graphs` of JSON Graph Format, of which there may be one.
struct GraphList<'a> {
    first: &'a mut Lists,
    flaw: &'a mut Option<Flaw>,
}

impl Sink for GraphList<'_> {
    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        items.next_element_seed(Feed(Document { lists: self.first, part: Part::Graph }))?;
        while items.next_element::<IgnoredAny>()?.is_some() {
            self.flaw.get_or_insert_with(Flaw::list_of_graphs);
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Holds {
    Nodes,
    Edges,
    /// Edges, and nodes among them.
    Either,
}

/// A list, or an object that has its items under their ids.
struct Items<'a>(&'a mut Lists, Holds);

impl Items<'_> {
    fn add(&mut self, item: &mut Item, key: Option<&[u8]>) {
        let Self(lists, holds) = self;
        let is_node = *holds == Holds::Nodes
            || *holds == Holds::Either
                && item.ends().is_none()
                && item.field(&[b"source", b"target"]).is_none()
                && !item.has_lists
                && item.field(&[b"id"]).is_some();
        if lists.flaw.is_none() {
            lists.flaw = if is_node { lists.add_node(item, key) } else { lists.add_edge(item) }.err();
        }
        item.clear();
    }
}

impl Sink for Items<'_> {
    fn list<'de, A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        let mut item = Item::new(self.1 != Holds::Nodes && self.0.values.is_wanted());
        self.0.edge_lists += u32::from(self.1 != Holds::Nodes);
        while items.next_element_seed(Feed(&mut item))?.is_some() {
            self.add(&mut item, None);
        }
        Ok(())
    }

    fn object<'de, A: MapAccess<'de>>(mut self, mut members: A) -> Result<(), A::Error> {
        let (mut item, mut key) = (Item::default(), Name::default());
        if self.1 != Holds::Nodes {
            self.0.flaw.get_or_insert_with(|| "the edges are an object, where a list is expected".into());
        }
        while let Some(key) = key.next_key(&mut members)? {
            members.next_value_seed(Feed(&mut item))?;
            self.add(&mut item, Some(key));
        }
        Ok(())
    }
}
