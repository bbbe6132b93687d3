//! The six places in the pipeline.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;

/// A place in the pipeline that a stage can fill.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum StageKind {
    /// `fvs`: see [`FeedbackSetStage`](super::FeedbackSetStage).
    FeedbackSet,
    /// `short-cycle`: see [`ShortCycleStage`](super::ShortCycleStage).
    ShortCycle,
    /// `heuristic`: see [`HeuristicStage`](super::HeuristicStage).
    Heuristic,
    /// `bound`: see [`BoundStage`](super::BoundStage).
    Bound,
    /// `exact`: see [`ExactStage`](super::ExactStage).
    Exact,
    /// `score`: see [`ScoreStage`](super::ScoreStage).
    Score,
}

impl StageKind {
    /// Whether the stage is there to improve the board, and not for a set or a cycle of its own.
    pub(crate) fn posts_to_board(self) -> bool {
        matches!(self, Self::Heuristic | Self::Bound | Self::Exact)
    }

    /// Every kind that works on a graph, in the order of the pipeline. [`Score`](Self::Score) states the problem instead.
    pub const ALL: &'static [Self] = &[Self::FeedbackSet, Self::ShortCycle, Self::Heuristic, Self::Bound, Self::Exact];

    pub(crate) const WITH_SCORE: [Self; Self::COUNT] =
        [Self::FeedbackSet, Self::ShortCycle, Self::Heuristic, Self::Bound, Self::Exact, Self::Score];

    pub(crate) const COUNT: usize = Self::ALL.len() + 1;

    /// The name in options and statistics.
    pub fn name(self) -> &'static str {
        match self {
            Self::FeedbackSet => "fvs",
            Self::ShortCycle => "short-cycle",
            Self::Heuristic => "heuristic",
            Self::Bound => "bound",
            Self::Exact => "exact",
            Self::Score => "score",
        }
    }
}

impl fmt::Display for StageKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for StageKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::WITH_SCORE.iter().copied().find(|kind| kind.name() == name).ok_or_else(|| {
            let known: Vec<_> = Self::WITH_SCORE.iter().map(|kind| kind.name()).collect();
            Error::InvalidArgument(format!("there is no stage {name:?}; the stages are {}", known.join(", ")))
        })
    }
}
