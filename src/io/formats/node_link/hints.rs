//! What a JSON file shows of directions apart from its lists: in the attributes of the graph, or in how it is drawn.

use serde_core::de::{IgnoredAny, MapAccess, SeqAccess};

use super::item::Item;
use super::values::{Feed, Name, Sink};
use crate::io::draft::{Evidence, Sign, Way};

/// The way of all edges, and what shows it.
#[derive(Clone, Copy, Default)]
pub(super) struct Hint(Option<(Way, Sign)>);

impl Hint {
    pub(super) fn note(&mut self, (way, sign): (Way, Sign)) {
        self.0 = self.0.or(way.has_head().then_some((way, sign)));
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self(self.0.or(other.0))
    }

    /// Shows it on those of so many edges that show nothing themselves. It contradicts nothing that the file states.
    pub(super) fn apply(self, evidence: &mut Evidence, count: usize) {
        let Some((way, sign)) = self.0 else { return };
        let is_silent = evidence.each.iter().all(|ways| ways.shown == Way::Unsaid);
        if !is_silent && evidence.sign != Sign::Arrowheads {
            return;
        }
        let is_stated = is_silent && evidence.whole.shown != Way::Undirected;
        for index in 0..count {
            let own = evidence.each.get(index).map_or(Way::Unsaid, |ways| ways.shown);
            evidence.show(index, own.or(way), if is_stated { sign } else { Sign::Arrowheads });
        }
    }
}

/// The attributes of the graph, such as Cytoscape's `data`, or the `edges` among the options of vis.js.
pub(super) struct Attributes<'a>(pub(super) &'a mut Hint);

impl Sink for Attributes<'_> {
    fn object<'de, A: MapAccess<'de>>(self, members: A) -> Result<(), A::Error> {
        let mut item = Item::default();
        (&mut item).object(members).map(|()| self.0.note(item.way()))
    }
}

/// Cytoscape's rules for drawing, at any depth.
pub(super) struct Style<'a>(pub(super) &'a mut [bool; 2]);

impl Sink for Style<'_> {
    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(Feed(Style(self.0)))?.is_some() {}
        Ok(())
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let (mut key, mut shape) = (Name::default(), Name::default());
        while let Some(key) = key.next_key(&mut members)? {
            match key {
                b"source-arrow-shape" | b"target-arrow-shape" | b"mid-target-arrow-shape" => {
                    members.next_value_seed(Feed(&mut shape))?;
                    self.0[usize::from(key[0] != b's')] |= shape.get().is_some_and(|shape| shape != b"none");
                }
                b"style" | b"css" => members.next_value_seed(Feed(Style(self.0)))?,
                _ => _ = members.next_value::<IgnoredAny>()?,
            }
        }
        Ok(())
    }
}
