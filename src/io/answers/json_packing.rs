//! Reads the cycles of a JSON solution. They go straight into a packing, since a tree of the
//! whole document would take fifty times the memory, and abort where that is lacking.

use std::fmt::{self, Formatter};

use serde_core::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::vertices::Lookup;
use crate::error::{Error, Result};
use crate::graph::{Packing, Vertex};
use crate::io::text::lines::Line;
use crate::io::text::source::as_text;
use crate::runtime::List;

/// The count that `text` claims, and the packing that it lists. It starts on `line`.
pub(super) fn parse(text: &[u8], line: &Line<'_>, lookup: Lookup<'_>) -> Result<(u64, Packing)> {
    let mut found =
        JsonSolution { line, lookup, packing: Packing::new(), cycle: List::new(), count: None, unknown: None };
    let text = as_text(text);
    let mut parser = serde_json::Deserializer::from_str(&text);
    let ending = ValueReader(&mut found, Depth::Document).deserialize(&mut parser);
    let fault = |cause| Error::Parse(format!("{}: {cause}", line.label));
    ending
        .map_err(|cause| found.unknown.take().unwrap_or_else(|| fault(format!("not a solution in JSON: {cause}"))))?;
    parser.end().map_err(|_| fault("more follows the first solution, where one is expected".into()))?;
    Ok((found.count.unwrap_or(found.packing.len() as u64), found.packing))
}

struct JsonSolution<'a> {
    line: &'a Line<'a>,
    lookup: Lookup<'a>,
    packing: Packing,
    cycle: List<Vertex>,
    count: Option<u64>,
    /// The error about a name, which the parser can only pass on as text.
    unknown: Option<Error>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Document,
    Cycles,
    Cycle,
    Name,
}

/// Adds one part of the document to what was found.
struct ValueReader<'a, 'b>(&'a mut JsonSolution<'b>, Depth);

impl<'de> DeserializeSeed<'de> for ValueReader<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        match self.1 {
            Depth::Document => parser.deserialize_map(self),
            Depth::Cycles | Depth::Cycle => parser.deserialize_seq(self),
            Depth::Name => parser.deserialize_any(self),
        }
    }
}

impl<'de> Visitor<'de> for ValueReader<'_, '_> {
    type Value = ();

    fn expecting(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self.1 {
            Depth::Document => "an object with \"cycles\"",
            Depth::Cycles => "a list of cycles",
            Depth::Cycle => "a list of names",
            Depth::Name => "a name",
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        if self.1 != Depth::Document {
            return Err(de::Error::invalid_type(de::Unexpected::Map, &self));
        }
        let mut has_cycles = false;
        while let Some(key) = fields.next_key::<String>()? {
            match &*key {
                "cycles" if std::mem::replace(&mut has_cycles, true) => {
                    return Err(de::Error::duplicate_field("cycles"));
                }
                "cycles" => fields.next_value_seed(ValueReader(self.0, Depth::Cycles))?,
                "count" => self.0.count = Some(fields.next_value()?),
                _ => fields.next_value().map(|IgnoredAny| ())?,
            }
        }
        if has_cycles { Ok(()) } else { Err(de::Error::missing_field("cycles")) }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let inner = match self.1 {
            Depth::Cycles => Depth::Cycle,
            Depth::Cycle => Depth::Name,
            _ => return Err(de::Error::invalid_type(de::Unexpected::Seq, &self)),
        };
        while items.next_element_seed(ValueReader(self.0, inner))?.is_some() {}
        if self.1 == Depth::Cycle {
            self.0.packing.push(&self.0.cycle);
            self.0.cycle.clear();
        }
        Ok(())
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<(), E> {
        let vertex = (self.0.lookup)(self.0.line, name).map_err(|unknown| {
            self.0.unknown = Some(unknown);
            E::custom("an unknown name")
        })?;
        self.0.cycle.push(vertex);
        Ok(())
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<(), E> {
        self.visit_str(itoa::Buffer::new().format(number))
    }
}
