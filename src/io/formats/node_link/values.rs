//! Reads JSON values one at a time, with no tree of the document, which would take many times the
//! memory of the graph.

use std::fmt::{self, Formatter};

use serde_core::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::runtime::List;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Other,
}

/// What becomes of one value. Whatever it has no method for is passed over, as is `null`.
pub(super) trait Sink: Sized {
    fn scalar(self, _: Kind, _text: &str) {}

    /// A number that may have lost digits.
    fn huge(self, _: f64) {}

    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element::<IgnoredAny>()?.is_some() {}
        Ok(())
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while members.next_entry::<IgnoredAny, IgnoredAny>()?.is_some() {}
        Ok(())
    }
}

/// Hands the next value to a sink.
pub(super) struct Feed<S>(pub(super) S);

impl<'de, S: Sink> DeserializeSeed<'de> for Feed<S> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_any(self)
    }
}

impl<'de, S: Sink> Visitor<'de> for Feed<S> {
    type Value = ();

    fn expecting(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str("any value")
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<(), E> {
        self.visit_str(if value { "true" } else { "false" })
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<(), E> {
        self.0.scalar(Kind::Number, itoa::Buffer::new().format(value));
        Ok(())
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<(), E> {
        self.0.scalar(Kind::Number, itoa::Buffer::new().format(value));
        Ok(())
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<(), E> {
        // Two such ids could round to one.
        if value.abs() < 1e15 {
            self.0.scalar(Kind::Number, &value.to_string())
        } else {
            self.0.huge(value)
        }
        Ok(())
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<(), E> {
        self.0.scalar(Kind::Other, value);
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<(), A::Error> {
        self.0.list(items)
    }

    fn visit_map<A: MapAccess<'de>>(self, members: A) -> Result<(), A::Error> {
        self.0.object(members)
    }
}

/// A value as the name of a vertex.
#[derive(Default)]
pub(super) struct Name {
    pub(super) text: List<u8>,
    /// `None` if there was no value, or none that can be a name.
    pub(super) kind: Option<Kind>,
    /// Whether the text is a number that is too large for a name.
    pub(super) is_huge: bool,
}

impl Name {
    pub(super) fn get(&self) -> Option<&[u8]> {
        self.kind.map(|_| &self.text[..])
    }

    /// The next key of an object, if there is one.
    pub(super) fn next_key<'de, A: MapAccess<'de>>(&mut self, members: &mut A) -> Result<Option<&[u8]>, A::Error> {
        Ok(members.next_key_seed(Feed(&mut *self))?.map(|()| &self.text[..]))
    }
}

impl Sink for &mut Name {
    fn scalar(self, kind: Kind, text: &str) {
        self.text.clear();
        self.text.extend_from_slice(text.as_bytes());
        self.kind = Some(kind);
    }

    fn huge(self, value: f64) {
        self.scalar(Kind::Number, &format!("{value:e}"));
        (self.kind, self.is_huge) = (None, true);
    }

    /// NetworkX writes a tuple as a list, so this is named as Python prints one.
    fn list<'de, A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let (mut item, mut is_whole) = (Name::default(), true);
        self.text.clear();
        while items.next_element_seed(Feed(&mut item))?.is_some() {
            self.text.extend_from_slice(if self.text.is_empty() { b"(" } else { b", " });
            self.text.extend_from_slice(&item.text);
            is_whole &= item.kind.take().is_some();
        }
        self.kind = (is_whole && !self.text.is_empty()).then_some(Kind::Other);
        self.text.push(b')');
        Ok(())
    }

    /// D3 puts the whole node in place of an end.
    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let (mut key, mut best) = (Name::default(), usize::MAX);
        while let Some(key) = key.next_key(&mut members)? {
            match [&b"id"[..], b"index", b"name"].iter().position(|&known| known == key).filter(|&rank| rank < best) {
                Some(rank) => best = members.next_value_seed(Feed(&mut *self)).map(|()| rank)?,
                None => _ = members.next_value::<IgnoredAny>()?,
            }
        }
        Ok(())
    }
}
