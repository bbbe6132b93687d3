//! The `treewidth` strategy, the textbook algorithm: Erdős-Pósa gives k cycles or a feedback set,
//! which bounds the treewidth, and the exact stage then runs on each component.
//!
//! Its tables give the maximum at once, so they are filled once however far k rises.

use super::fpt;
use super::progress::Tally;
use crate::cycles::shortest::quick_packing;
use crate::error::Result;
use crate::stage::{StageKind, Task};

/// Vertices in a feedback set up to which the tables are sure to come quickly.
const QUICK_FEEDBACK_SET: usize = 7;

pub(super) fn run(task: Task<'_>, tally: &Tally<'_>) -> Result<()> {
    // A modest k needs neither wide tables nor the maximum of each of several components.
    let may_pack = task.target().is_some() && task.pipeline.is_default(StageKind::Exact);
    let prepare = |part: Task<'_>| {
        if may_pack && (part.target().is_none() || part.feedback_set.len() > QUICK_FEEDBACK_SET) {
            part.board.adopt(quick_packing(part.graph, task.target(), &part.budget));
        }
        Ok(())
    };
    fpt::by_components(task, tally, prepare, |_, part, _| part.pipeline.improve(StageKind::Exact, part))
}
