//! One entry of a list of nodes or of edges, under the keys that the common writers use.

use serde_core::de::{IgnoredAny, MapAccess, SeqAccess};

use super::values::{Feed, Kind, Name, Sink};

const KEYS: [&[u8]; 10] =
    [b"id", b"key", b"name", b"label", b"source", b"target", b"from", b"to", b"directed", b"undirected"];

/// The value of each of the [`KEYS`].
type Fields = [Name; KEYS.len()];

#[derive(Default)]
pub(super) struct Item {
    own: Fields,
    /// Those within `data`, where Cytoscape has them, or within `attributes`.
    inner: Fields,
    key: Name,
    /// Whether it, or an earlier item, is a list with a word after the two ends.
    pub(super) has_third_name: bool,
}

impl Item {
    pub(super) fn clear(&mut self) {
        self.own.iter_mut().chain(&mut self.inner).for_each(|field| field.kind = None);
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
        pair(b"source", b"target").or_else(|| pair(b"from", b"to"))
    }
}

impl Sink for &mut Item {
    fn scalar(self, kind: Kind, text: &str) {
        self.own[0].scalar(kind, text);
    }

    /// An edge as its two ends, and anything after them.
    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let [.., source, target, _, _, _, _] = &mut self.own;
        if items.next_element_seed(Feed(source))?.is_some() && items.next_element_seed(Feed(target))?.is_some() {
            let mut more = Name::default();
            while items.next_element_seed(Feed(&mut more))?.is_some() {
                self.has_third_name |= more.kind.take() == Some(Kind::Other);
            }
        }
        Ok(())
    }

    fn object<'de, A: MapAccess<'de>>(self, members: A) -> Result<(), A::Error> {
        Members { fields: &mut self.own, inner: Some(&mut self.inner), key: &mut self.key }.object(members)
    }
}

struct Members<'a> {
    fields: &'a mut Fields,
    inner: Option<&'a mut Fields>,
    key: &'a mut Name,
}

impl Sink for Members<'_> {
    fn object<'de, A: MapAccess<'de>>(mut self, mut members: A) -> Result<(), A::Error> {
        while let Some(key) = self.key.next_key(&mut members)? {
            match (KEYS.iter().position(|&known| known == key), &mut self.inner) {
                (Some(place), _) => members.next_value_seed(Feed(&mut self.fields[place]))?,
                (None, Some(inner)) if matches!(key, b"data" | b"attributes") => {
                    members.next_value_seed(Feed(Members { fields: inner, inner: None, key: self.key }))?;
                }
                _ => _ = members.next_value::<IgnoredAny>()?,
            }
        }
        Ok(())
    }
}
