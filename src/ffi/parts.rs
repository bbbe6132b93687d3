//! The two steps of the paper's algorithm that other solvers want alone.

use std::mem::MaybeUninit;

use super::boundary::{array, fill, status};
use super::findings::{Findings, cp_findings};
use super::graph::cp_graph;
use super::status::cp_status;
use super::version::CP_ABSENT;
use crate::runtime::List;
use crate::{CyclesOrFeedbackSet, Packing, erdos_posa, shortest_cycle};

/// Applies the Erdos-Posa theorem, in time linear in the graph for fixed `k`. Stores in a new
/// `*findings` either exactly k disjoint cycles, or a feedback vertex set of at most 1597 k log2(k)
/// vertices, whose size is then the upper bound. Free the findings with cp_findings_free. Fails for a
/// graph with directions, shared vertices, sources or other objectives than the most cycles.
#[unsafe(no_mangle)]
pub extern "C" fn cp_erdos_posa(
    graph: Option<&cp_graph>,
    k: u32,
    findings: Option<&mut MaybeUninit<*mut cp_findings>>,
) -> cp_status {
    let find = || {
        Ok(match erdos_posa(&*cp_graph::read(graph)?, k)? {
            CyclesOrFeedbackSet::Cycles(cycles) => Findings::new(cycles, None, CP_ABSENT),
            CyclesOrFeedbackSet::FeedbackSet(set) => {
                Findings::new(Packing::new(), Some(List::from(&set[..])), set.len() as u32)
            }
        })
    };
    status(|| fill(findings, "findings", || find().map(Findings::release)))
}

/// Stores a cycle with the fewest edges, or no cycle if the graph has none, in a new `*findings`; free
/// them with cp_findings_free. The cycle follows any directions, and passes no source. For n vertices,
/// m edges and a feedback vertex set F, it takes time O(|F| (n + m)). Pass F as `feedback_set`, or NULL
/// to have one found. A set that misses a cycle is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_shortest_cycle(
    graph: Option<&cp_graph>,
    feedback_set: *const u32,
    feedback_set_size: u32,
    findings: Option<&mut MaybeUninit<*mut cp_findings>>,
) -> cp_status {
    let find = || {
        // SAFETY: the caller passes that many vertices.
        let set = unsafe { array(feedback_set, feedback_set_size as usize, "feedback_set") }?;
        let cycle = shortest_cycle(&*cp_graph::read(graph)?, (!feedback_set.is_null()).then_some(set))?;
        let mut cycles = Packing::new();
        cycle.inspect(|cycle| cycles.push(cycle));
        Ok(Findings::new(cycles, None, CP_ABSENT).release())
    };
    status(|| fill(findings, "findings", find))
}
