//! Reads the cycles, chains and values of a JSON solution. They go straight into a packing, since a tree of the
//! whole document would take fifty times the memory, and abort where that is lacking.

use std::fmt::{self, Formatter};

use serde_core::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::answer::Answer;
use super::vertices::Lookup;
use crate::error::{Error, Result};
use crate::graph::Vertex;
use crate::io::text::lines::Line;
use crate::io::text::source::as_text;
use crate::runtime::List;

/// The count that `text` claims, and all else that it says. It starts on `line`.
pub(super) fn parse(text: &[u8], line: &Line<'_>, lookup: Lookup<'_>) -> Result<(u64, Answer)> {
    let mut found =
        JsonSolution { line, lookup, answer: Answer::default(), route: List::new(), count: None, unknown: None };
    let text = as_text(text);
    let mut parser = serde_json::Deserializer::from_str(&text);
    let ending = ValueReader(&mut found, Depth::Document).deserialize(&mut parser);
    let fault = |cause| Error::Parse(format!("{}: {cause}", line.label));
    ending
        .map_err(|cause| found.unknown.take().unwrap_or_else(|| fault(format!("not a solution in JSON: {cause}"))))?;
    parser.end().map_err(|_| fault("more follows the first solution, where one is expected".into()))?;
    Ok((found.count.unwrap_or(found.answer.packing.len() as u64), found.answer))
}

struct JsonSolution<'a> {
    line: &'a Line<'a>,
    lookup: Lookup<'a>,
    answer: Answer,
    route: List<Vertex>,
    count: Option<u64>,
    /// The error about a name, which the parser can only pass on as text.
    unknown: Option<Error>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    Document,
    Cycles,
    Cycle,
    Chains,
    Chain,
    Name,
    Objectives,
    Objective,
}

/// Adds one part of the document to what was found.
struct ValueReader<'a, 'b>(&'a mut JsonSolution<'b>, Depth);

impl<'de> DeserializeSeed<'de> for ValueReader<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        match self.1 {
            Depth::Document | Depth::Objective => parser.deserialize_map(self),
            Depth::Name => parser.deserialize_any(self),
            _ => parser.deserialize_seq(self),
        }
    }
}

impl<'de> Visitor<'de> for ValueReader<'_, '_> {
    type Value = ();

    fn expecting(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self.1 {
            Depth::Document => "an object with \"cycles\"",
            Depth::Cycles => "a list of cycles",
            Depth::Chains => "a list of chains",
            Depth::Cycle | Depth::Chain => "a list of names",
            Depth::Objectives => "a list of objectives",
            Depth::Objective => "an object with \"name\" and \"value\"",
            Depth::Name => "a name",
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        if self.1 == Depth::Objective {
            self.0.answer.values.extend(stated_value(fields)?);
            return Ok(());
        } else if self.1 != Depth::Document {
            return Err(de::Error::invalid_type(de::Unexpected::Map, &self));
        }
        let mut has_cycles = false;
        while let Some(key) = fields.next_key::<String>()? {
            match &*key {
                "cycles" if std::mem::replace(&mut has_cycles, true) => {
                    return Err(de::Error::duplicate_field("cycles"));
                }
                "cycles" => fields.next_value_seed(ValueReader(self.0, Depth::Cycles))?,
                "chains" => fields.next_value_seed(ValueReader(self.0, Depth::Chains))?,
                "objectives" => fields.next_value_seed(ValueReader(self.0, Depth::Objectives))?,
                "count" => self.0.count = Some(fields.next_value()?),
                _ => fields.next_value().map(|IgnoredAny| ())?,
            }
        }
        if has_cycles { Ok(()) } else { Err(de::Error::missing_field("cycles")) }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let inner = match self.1 {
            Depth::Cycles => Depth::Cycle,
            Depth::Chains => Depth::Chain,
            Depth::Cycle | Depth::Chain => Depth::Name,
            Depth::Objectives => Depth::Objective,
            _ => return Err(de::Error::invalid_type(de::Unexpected::Seq, &self)),
        };
        while items.next_element_seed(ValueReader(self.0, inner))?.is_some() {}
        match self.1 {
            Depth::Cycle => self.0.answer.packing.push(&self.0.route),
            Depth::Chain => self.0.answer.packing.push_chain(self.0.route.iter().copied()),
            _ => {}
        }
        self.0.route.clear();
        Ok(())
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<(), E> {
        let vertex = self.0.lookup.vertex(self.0.line, name).map_err(|unknown| {
            self.0.unknown = Some(unknown);
            E::custom("an unknown name")
        })?;
        self.0.route.push(vertex);
        Ok(())
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<(), E> {
        self.visit_str(itoa::Buffer::new().format(number))
    }
}

/// The name of an objective and the text of its value, which may have more digits than a float. Nothing, if a score stage
/// gave it.
fn stated_value<'de, A: MapAccess<'de>>(mut fields: A) -> Result<Option<(String, String)>, A::Error> {
    let (mut name, mut value, mut is_scored) = (None, None, false);
    while let Some(key) = fields.next_key::<String>()? {
        match &*key {
            "name" => name = Some(fields.next_value()?),
            "value" => value = Some(fields.next_value::<&RawValue>()?.get().into()),
            "scored" => is_scored = fields.next_value()?,
            _ => fields.next_value().map(|IgnoredAny| ())?,
        }
    }
    let name = name.ok_or_else(|| de::Error::missing_field("name"))?;
    let value = value.ok_or_else(|| de::Error::missing_field("value"))?;
    Ok((!is_scored).then_some((name, value)))
}
