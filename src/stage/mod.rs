//! The stages of the pipeline, each a trait that a caller may implement.
//!
//! A stage reads a [`Task`], writes what it finds to a [`Report`], and returns a [`Verdict`].
//! Cycles and feedback sets are checked before they are used. A bound cannot be checked, so a
//! solution whose bound rests on a registered stage
//! [names it](crate::Solution::trusted_stages).
//!
//! ```
//! use cyclepack::stage::{BoundStage, Report, Stage, Task, Verdict};
//! use cyclepack::{Result, Solver};
//!
//! /// Every cycle needs an edge of its own.
//! struct EdgeCount;
//!
//! impl BoundStage for EdgeCount {
//!     fn bound(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
//!         report.set_upper_bound(task.graph().edge_count() as u32);
//!         Ok(Verdict::Done)
//!     }
//! }
//!
//! let mut solver = Solver::new();
//! solver.register_stage("edge-count", Stage::bound(EdgeCount))?;
//! # Ok::<(), cyclepack::Error>(())
//! ```

mod batch;
mod board;
pub(crate) mod check;
mod excerpt;
mod kind;
mod pipeline;
mod registry;
mod report;
mod review;
mod split;
mod statistics;
mod task;
mod traits;
mod turn;
mod view;

pub use batch::Batch;
pub(crate) use board::Board;
pub(crate) use excerpt::Excerpt;
pub use kind::StageKind;
pub(crate) use pipeline::Pipeline;
pub use registry::StageInfo;
pub(crate) use registry::{Entry, Registry};
pub use report::{Report, Verdict};
pub(crate) use split::{Part, Split, Watcher, first_bound};
pub(crate) use statistics::{Counters, Shortfall, Statistics};
pub use statistics::{MethodStatistics, SkippedStage, StageStatistics};
pub use task::Task;
pub(crate) use task::{Context, Settings};
pub use traits::{BoundStage, ExactStage, FeedbackSetStage, HeuristicStage, ScoreStage, ShortCycleStage, Stage};
pub(crate) use turn::Turn;
pub(crate) use view::View;
