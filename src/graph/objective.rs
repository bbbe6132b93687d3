//! What a packing is worth.

use std::fmt;
use std::str::FromStr;

use super::Decimal;
use crate::error::{Error, Result};

/// The most objectives that a problem may rank.
pub(crate) const MOST_OBJECTIVES: usize = 16;

/// One thing to maximise or minimise: `cycles`, `edges` (those used), or the name of a column of [`Weights`](super::Weights), which are
/// summed over the edges used. `weight` is the column of that name, or else the graph's only one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Objective {
    name: String,
    is_minimized: bool,
}

impl Objective {
    /// The most of what `name` stands for.
    pub fn maximize(name: &str) -> Self {
        Self { name: name.into(), is_minimized: false }
    }

    /// The least of it.
    pub fn minimize(name: &str) -> Self {
        Self { name: name.into(), is_minimized: true }
    }

    /// Reads objectives between commas, most important first, such as `items,-cost`.
    pub fn list(text: &str) -> Result<Vec<Self>> {
        text.split(',').map(str::parse).collect()
    }

    /// The name, without a minus.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether less is better.
    pub fn is_minimized(&self) -> bool {
        self.is_minimized
    }

    /// The column of weights that it needs, unless it counts cycles or edges.
    pub fn column(&self) -> Option<&str> {
        Some(self.name()).filter(|name| !matches!(*name, "cycles" | "edges"))
    }
}

/// A name, with a minus before it if it is minimised.
impl FromStr for Objective {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text
            .trim()
            .strip_prefix('-')
            .map_or_else(|| Self::maximize(text.trim()), |name| Self::minimize(name.trim()))
        {
            own if own.name.is_empty() => Err(Error::InvalidArgument(
                "an objective is empty; each is cycles, edges or the name of a column of weights".into(),
            )),
            own => Ok(own),
        }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{}{}", if self.is_minimized { "-" } else { "" }, self.name))
    }
}

/// What a packing reaches in one objective, in the weights' own units and sign.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ObjectiveValue {
    /// The objective.
    pub objective: Objective,
    /// The value of the packing.
    pub value: Decimal,
    /// No packing that is best in the earlier objectives does better. With shared vertices there may be no bound.
    pub bound: Option<Decimal>,
    /// Whether its weights [were rounded](super::Weights::is_rounded).
    pub is_rounded: bool,
    /// Whether a score stage gave the value, which then need not be a sum over the edges.
    pub is_scored: bool,
}
