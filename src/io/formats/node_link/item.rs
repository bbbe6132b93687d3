//! One entry of a list of nodes or of edges, under the keys that the common writers use.

use serde_core::de::{IgnoredAny, MapAccess, SeqAccess};

use super::attributes::{Attribute, holds_more};
use super::values::{Feed, Kind, Name, Sink};
use crate::io::draft::{Sign, Way};
use crate::io::named::texts::Texts;
use crate::io::text::numbers::is_numeric;

const KEYS: [&[u8]; 19] = [
    b"id",
    b"source",
    b"target",
    b"key",
    b"name",
    b"label",
    b"from",
    b"to",
    b"u",
    b"v",
    b"w",
    b"src",
    b"dst",
    b"directed",
    b"undirected",
    b"type",
    b"arrows",
    b"markerStart",
    b"markerEnd",
];

/// The value of each of the [`KEYS`].
type Fields = [Name; KEYS.len()];

#[derive(Default)]
pub(super) struct Item {
    own: Fields,
    /// Those within `data`, where Cytoscape has them, or within `attributes`.
    inner: Fields,
    key: Name,
    /// Its other keys, each followed by its value, if weights are wanted.
    others: Option<Texts>,
    /// Whether it, or an earlier item, is a list with a word after the two ends.
    pub(super) has_third_name: bool,
    /// Whether it has lists of nodes or edges of its own.
    pub(super) has_lists: bool,
}

impl Item {
    pub(super) fn new(keeps_others: bool) -> Self {
        Self { others: keeps_others.then(Texts::default), ..Self::default() }
    }

    /// The keys and values of an edge beside its `ends`, if it keeps them.
    pub(super) fn attributes<'i>(&'i self, ends: [&'i Name; 2]) -> impl Iterator<Item = (&'i [u8], &'i [u8])> {
        let fields = KEYS.iter().zip(&self.inner).chain(KEYS.iter().zip(&self.own));
        let is_other = move |field: &Name| !ends.iter().any(|&end| std::ptr::eq(end, field));
        let known = fields.filter(move |(key, field)| is_other(field) && !matches!(**key, b"source" | b"target"));
        let others = self.others.iter().flat_map(|pairs| pairs.iter().step_by(2).zip(pairs.iter().skip(1).step_by(2)));
        known
            .filter(|(_, field)| field.kind.is_some() || field.is_huge)
            .map(|(&key, field)| (key, &field.text[..]))
            .chain(others)
    }

    pub(super) fn clear(&mut self) {
        self.own.iter_mut().chain(&mut self.inner).for_each(|field| (field.kind, field.is_huge) = (None, false));
        self.others.iter_mut().for_each(Texts::clear);
        self.has_lists = false;
    }

    /// The first of `keys` that it has.
    pub(super) fn field(&self, keys: &[&[u8]]) -> Option<&Name> {
        let places = || keys.iter().filter_map(|key| KEYS.iter().position(|known| known == key));
        [&self.own, &self.inner]
            .into_iter()
            .flat_map(|fields| places().map(|place| &fields[place]))
            .find(|field| field.kind.is_some())
    }

    pub(super) fn text(&self, keys: &[&[u8]]) -> Option<&[u8]> {
        self.field(keys)?.get()
    }

    pub(super) fn ends(&self) -> Option<[&Name; 2]> {
        let pair = |first, second| Some([self.field(&[first])?, self.field(&[second])?]);
        let pairs: [(&[u8], &[u8]); 5] =
            [(b"source", b"target"), (b"from", b"to"), (b"src", b"dst"), (b"u", b"v"), (b"v", b"w")];
        pairs.into_iter().find_map(|(first, second)| pair(first, second))
    }

    /// Whether it is an edge of graphlib, which calls the ends `v` and `w`.
    pub(super) fn is_of_graphlib(&self) -> bool {
        self.field(&[b"w"]).is_some_and(|w| self.ends().is_some_and(|[_, second]| std::ptr::eq(w, second)))
    }

    /// The id of a node. To graphlib it is the string `v`, with no other name beside it.
    pub(super) fn id(&self) -> Option<&[u8]> {
        let v = || {
            self.field(&[b"v"])
                .filter(|v| v.kind == Some(Kind::Other) && self.field(&[b"name", b"label"]).is_none())?
                .get()
        };
        self.text(&[b"id", b"key"]).or_else(v)
    }

    /// What an edge shows of its direction.
    pub(super) fn way(&self) -> (Way, Sign) {
        let meaning = |key, meaning: fn(&[u8]) -> Way| self.text(&[key]).map_or(Way::Unsaid, meaning);
        let denied = |value: &[u8]| {
            if Way::flagged(value) == Way::Unsaid { Way::Unsaid } else { Way::of(Way::flagged(value) != Way::Arc) }
        };
        let has = |text: &[u8], end: &[u8]| memchr::memmem::find(text, end).is_some();
        let markers =
            [&b"markerStart"[..], b"markerEnd"].map(|key| self.text(&[key]).is_some_and(|shape| !shape.is_empty()));
        match (
            meaning(b"undirected", denied).or(meaning(b"directed", Way::flagged)).or(meaning(b"type", Way::called)),
            self.text(&[b"arrows"]),
        ) {
            (Way::Unsaid, Some(arrows)) => {
                (Way::between([has(arrows, b"from"), has(arrows, b"to") || has(arrows, b"middle")]), Sign::Arrowheads)
            }
            (Way::Unsaid, None) if self.text(&[b"type"]) == Some(b"arrow") => (Way::Arc, Sign::Arrowheads),
            (Way::Unsaid, None) if markers != [false; 2] => (Way::between(markers), Sign::Arrowheads),
            (way, _) => (way, Sign::Flags),
        }
    }
}

impl Sink for &mut Item {
    fn scalar(self, kind: Kind, text: &str) {
        self.own[0].scalar(kind, text);
    }

    /// An edge as its two ends, and anything after them.
    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let [_, source, target, ..] = &mut self.own;
        if items.next_element_seed(Feed(source))?.is_some() && items.next_element_seed(Feed(target))?.is_some() {
            if let Some(pairs) = &mut self.others {
                for position in 3usize.. {
                    let key = position.to_string();
                    let attribute = Attribute { key: key.as_bytes(), pairs, is_open: true };
                    if items.next_element_seed(Feed(attribute))?.is_none() {
                        return Ok(());
                    }
                    let is_own = pairs.len() >= 2 && pairs.get(pairs.len() - 2) == key.as_bytes();
                    self.has_third_name |= is_own && !is_numeric(pairs.get(pairs.len() - 1));
                }
            }
            let mut more = Name::default();
            while items.next_element_seed(Feed(&mut more))?.is_some() {
                self.has_third_name |= more.kind.take() == Some(Kind::Other);
            }
        }
        Ok(())
    }

    fn object<'de, A: MapAccess<'de>>(self, members: A) -> Result<(), A::Error> {
        Members {
            fields: &mut self.own,
            inner: Some(&mut self.inner),
            key: &mut self.key,
            others: &mut self.others,
            has_lists: &mut self.has_lists,
        }
        .object(members)
    }
}

struct Members<'a> {
    fields: &'a mut Fields,
    inner: Option<&'a mut Fields>,
    key: &'a mut Name,
    others: &'a mut Option<Texts>,
    has_lists: &'a mut bool,
}

impl Sink for Members<'_> {
    fn object<'de, A: MapAccess<'de>>(mut self, mut members: A) -> Result<(), A::Error> {
        while let Some(key) = self.key.next_key(&mut members)? {
            match (KEYS.iter().position(|&known| known == key), &mut self.inner) {
                (Some(place), _) if matches!(key, b"arrows" | b"markerStart" | b"markerEnd") => {
                    members.next_value_seed(Feed(Arrows(&mut self.fields[place])))?
                }
                (Some(place), _) => members.next_value_seed(Feed(&mut self.fields[place]))?,
                (None, Some(inner)) if matches!(key, b"data" | b"attributes") => {
                    members.next_value_seed(Feed(Members {
                        fields: inner,
                        inner: None,
                        key: self.key,
                        others: self.others,
                        has_lists: self.has_lists,
                    }))?;
                }
                _ => {
                    *self.has_lists |= matches!(key, b"nodes" | b"links" | b"edges" | b"graph");
                    match self.others {
                        Some(pairs) => {
                            members.next_value_seed(Feed(Attribute { key, pairs, is_open: holds_more(key) }))?
                        }
                        None => _ = members.next_value::<IgnoredAny>()?,
                    }
                }
            }
        }
        Ok(())
    }
}

/// The arrowheads of vis.js: `"to, from"`, `{"to": true}` or `{"to": {"enabled": true}}`. The last two become the first.
struct Arrows<'a>(&'a mut Name);

impl Sink for Arrows<'_> {
    fn scalar(self, kind: Kind, text: &str) {
        self.0.scalar(kind, text);
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let mut key = Name::default();
        self.0.scalar(Kind::Other, "");
        while let Some(end) = key.next_key(&mut members)? {
            let mut is_enabled = true;
            members.next_value_seed(Feed(Enabled(&mut is_enabled)))?;
            self.0.text.extend_from_slice(if is_enabled { end } else { &[] });
        }
        Ok(())
    }
}

struct Enabled<'a>(&'a mut bool);

impl Sink for Enabled<'_> {
    fn scalar(self, _: Kind, text: &str) {
        *self.0 = text != "false";
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let (mut key, mut other) = (Name::default(), true);
        while let Some(key) = key.next_key(&mut members)? {
            members.next_value_seed(Feed(Enabled(if key == b"enabled" { &mut *self.0 } else { &mut other })))?;
        }
        Ok(())
    }
}
