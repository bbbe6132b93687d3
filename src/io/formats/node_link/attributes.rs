//! The members of an edge that may be weights.

use serde_core::de::MapAccess;

use super::values::{Feed, Kind, Name, Sink};
use crate::io::named::texts::Texts;

/// Whether an object under `key` holds more attributes of the edge.
pub(super) fn holds_more(key: &[u8]) -> bool {
    matches!(key, b"value" | b"metadata" | b"properties")
}

/// Adds its key and the value to `pairs`, or those of each member if it `is_open`.
pub(super) struct Attribute<'a> {
    pub(super) key: &'a [u8],
    pub(super) pairs: &'a mut Texts,
    pub(super) is_open: bool,
}

impl Sink for Attribute<'_> {
    fn scalar(self, _: Kind, text: &str) {
        self.pairs.push(self.key);
        self.pairs.push(text.as_bytes());
    }

    fn huge(self, value: f64) {
        self.scalar(Kind::Number, &format!("{value:e}"));
    }

    fn object<'de, A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let (mut key, mut ignored) = (Name::default(), Texts::default());
        let pairs = if self.is_open { self.pairs } else { &mut ignored };
        while let Some(key) = key.next_key(&mut members)? {
            members.next_value_seed(Feed(Attribute { key, pairs, is_open: false }))?;
        }
        Ok(())
    }
}
