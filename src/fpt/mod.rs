//! The algorithm of *Packing Cycles Faster Than Erdős-Pósa*.

mod calls;
mod cubic;
mod erdos_posa;
#[cfg(test)]
pub(crate) mod notation;
mod subcubic;

pub use calls::{CyclesOrFeedbackSet, erdos_posa, shortest_cycle};
pub(crate) use erdos_posa::ErdosPosa;
#[cfg(test)]
pub(crate) use erdos_posa::feedback_set;

use crate::cycles::shortest;
use crate::error::Result;
use crate::stage::{Report, ShortCycleStage, Task, Verdict};

/// The `breadth-first` stage.
pub(crate) struct BreadthFirst;

impl ShortCycleStage for BreadthFirst {
    fn find_short_cycle(&self, task: &Task<'_>, report: &mut Report) -> Result<Verdict> {
        if let Some(cycle) = shortest::shortest_cycle(task.graph, task.feedback_set, &task.budget)? {
            report.cycles.push(&cycle);
        }
        Ok(Verdict::Done)
    }
}
