//! The ways to an answer.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::stage::StageKind;

/// Which algorithm drives the stages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Reduce, split, pack, bound, then search what is still open. The fastest in practice.
    #[default]
    Auto,
    /// The algorithm of Lokshtanov, Mouawad, Saurabh and Zehavi: deterministic, in polynomial
    /// space, and linear in the graph for fixed k.
    Fpt,
    /// The Erdős-Pósa theorem, then dynamic programming over a tree decomposition.
    Treewidth,
    /// A good packing in next to no time, and a weak bound. It calls no stage but `score` and starts no thread, and a solver uses
    /// the same memory for it from call to call.
    Quick,
}

impl Strategy {
    /// Every strategy.
    pub const ALL: &'static [Self] = &[Self::Auto, Self::Fpt, Self::Treewidth, Self::Quick];

    /// The name in options.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Fpt => "fpt",
            Self::Treewidth => "treewidth",
            Self::Quick => "quick",
        }
    }

    /// Whether it ever calls a stage of this kind.
    pub fn calls(self, kind: StageKind) -> bool {
        match kind {
            StageKind::FeedbackSet | StageKind::Exact => self != Self::Quick,
            StageKind::ShortCycle => self == Self::Fpt,
            StageKind::Heuristic | StageKind::Bound => self == Self::Auto,
            StageKind::Score => matches!(self, Self::Auto | Self::Quick),
        }
    }

    /// The built-in stage of each kind.
    pub(crate) fn defaults(self) -> [&'static str; StageKind::COUNT] {
        let (feedback_set, exact) = match self {
            Self::Auto | Self::Quick => ("greedy", "auto"),
            Self::Fpt => ("erdos-posa", "inclusion-exclusion"),
            Self::Treewidth => ("erdos-posa", "treewidth"),
        };
        [feedback_set, "breadth-first", "local-search", "lp", exact, "sum"]
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Strategy {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|strategy| strategy.name() == name).ok_or_else(|| {
            Error::InvalidArgument(format!(
                "there is no strategy {name:?}; the strategies are auto, fpt, treewidth and quick"
            ))
        })
    }
}
