//! What a solution file says. None of it has been checked against the graph.

use crate::error::{Error, Result};
use crate::graph::{EdgeId, Numeral, ObjectiveValue, Packing};
use crate::runtime::List;

/// The contents of a solution file.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Answer {
    /// The cycles and chains.
    pub packing: Packing,
    /// The edge of each step, as [`check_edges`](crate::verify::check_edges) takes them. Only a table has them.
    pub edges: Option<Vec<EdgeId>>,
    /// The name of an objective, and its value as written.
    pub(super) values: List<(String, String)>,
    /// The first cell of a table that gives its edge another person or weight than the graph's file does.
    pub(super) misquote: Option<String>,
}

impl Answer {
    /// The names of the objectives whose values the file states.
    pub fn objectives(&self) -> impl Iterator<Item = &str> {
        self.values.iter().map(|(name, _)| &**name)
    }

    /// Fails if the file states another value for one of these objectives, which
    /// [`check_value`](crate::verify::check_value) has added up. It also fails if a table gives an edge another donor, user or
    /// weight than the graph's [own cells](crate::io::NamedGraph::table) do.
    pub fn check_values(&self, values: &[ObjectiveValue]) -> Result<()> {
        if let Some(cause) = &self.misquote {
            return Err(Error::Verification(cause.clone()));
        }
        for ObjectiveValue { objective, value, .. } in values {
            let exact = Numeral::new(value.units(), -(value.decimals() as i32));
            let is_exact = |text: &str| {
                Numeral::parse(text.as_bytes()).is_some_and(|own| Numeral::new(own.digits, own.exponent) == exact)
            };
            let mut stated = self.values.iter().filter(|(name, _)| name == objective.name());
            if let Some((name, text)) = stated.find(|(_, text)| !is_exact(text)) {
                let cause = format!("the value of {name:?} is given as {text:.40}, but the packing adds up to {value}");
                return Err(Error::Verification(cause));
            }
        }
        Ok(())
    }
}
