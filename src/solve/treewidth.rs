//! The `treewidth` strategy, the textbook algorithm: Erdős-Pósa gives k cycles or a feedback set,
//! which bounds the treewidth, and the exact stage then runs on each component.
//!
//! Its tables give the maximum at once, so they are filled once however far k rises.

use super::driver::Driver;
use super::fpt;
use crate::error::Result;
use crate::graph::Packing;
use crate::stage::{Board, Context, Part, StageKind};

/// Vertices in a feedback set up to which the tables are sure to come quickly.
const QUICK_FEEDBACK_SET: usize = 7;

pub(super) fn run(driver: &Driver<'_>, board: &Board<'_>, first: &Packing, context: &Context<'_>) -> Result<()> {
    // A modest k needs neither wide tables nor the maximum of each of several components.
    let may_pack = board.target().is_some() && context.pipeline.is_default(StageKind::Exact);
    let is_quick = |parts: &[Part<'_>]| matches!(parts, [only] if only.feedback_set().len() <= QUICK_FEEDBACK_SET);
    let seed = |parts: &[Part<'_>]| (may_pack && !is_quick(parts)).then_some(first);
    fpt::by_components(
        driver,
        board,
        context,
        seed,
        |_| Ok(()),
        |_, part, _| part.pipeline.improve(StageKind::Exact, part),
    )
}
