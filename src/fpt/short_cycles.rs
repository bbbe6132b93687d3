//! The set S: the vertices of short cycles, taken until the reduced rest has girth above g.
//!
//! Only the vertices that a cycle has in the reduced graph go into S. What it stands for beyond
//! them lies on no cycle once they are gone, so the cycles found are disjoint.

use crate::cycles::shortest;
use crate::error::Result;
use crate::graph::{CompactGraph, NONE, Packing, Vertex};
use crate::reduce::{Rules, reduce};
use crate::runtime::List;
use crate::stage::{Board, Report, ShortCycleStage, Task, Verdict};

/// A component with up to this many vertices for each in S goes into S whole.
const WHOLE_RATIO: usize = 2;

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

/// The paper's g for `k` cycles. Its formula has no value below k = 3, and is never under 96.
fn girth_threshold(k: u32) -> u32 {
    let log = libm::log2(k.into());
    if k < 3 { 96 } else { (48.0 * log / libm::log2(log) + 6.0) as u32 }
}

/// The sets from which the guessing starts.
pub(crate) struct Hubs {
    /// S, cycle by cycle.
    pub(crate) short_cycle_vertices: List<Vertex>,
    /// R: the vertices that survive the reduction of G - S.
    pub(crate) core_vertices: List<Vertex>,
    /// The vertices of R that are needed to meet every cycle of G - S.
    pub(crate) core_feedback_set: List<Vertex>,
}

impl Hubs {
    /// Puts all vertices in S if few are outside. Any S will do for the guessing, and this one is
    /// larger by a constant factor at most. Every guess is then a whole cycle, whose price is known.
    pub(crate) fn take_in_few_others(&mut self, graph: &CompactGraph) {
        if graph.vertex_count() <= WHOLE_RATIO * self.short_cycle_vertices.len() {
            let mut is_taken = list![false; graph.vertex_count()];
            self.short_cycle_vertices.iter().for_each(|&v| is_taken[v as usize] = true);
            self.short_cycle_vertices.extend(graph.vertices().filter(|&v| !is_taken[v as usize]));
            (self.core_vertices, self.core_feedback_set) = Default::default();
        }
    }
}

/// Takes short cycles of the task's graph, with the help of its feedback set, and posts the packing
/// after each. Returns `None` as soon as the board is settled.
pub(crate) fn find_hubs(task: Task<'_>) -> Result<Option<Hubs>> {
    let (graph, mut packing, mut taken) = (task.graph, Packing::new(), List::new());
    let (mut rest, mut scratch): (List<Vertex>, _) = (graph.vertices().collect(), list![NONE; graph.vertex_count()]);
    while !task.board.is_settled() {
        task.budget.check()?;
        let kernel = reduce(&graph.induced(&rest, &mut scratch), Rules::Paper, &task.budget)?;
        let left: List<_> =
            task.feedback_set.iter().filter_map(|v| rest.binary_search(v).ok()).map(|v| v as Vertex).collect();
        let (carried, origin) = (kernel.carry(&left), |v: Vertex| rest[kernel.origin(v) as usize]);
        let k = task.target().unwrap_or(packing.len() as u32 + 1);
        let girth = task.settings.girth_threshold.unwrap_or_else(|| girth_threshold(k));
        let cycle = match kernel.graph().compact().vertex_count() {
            0 => None,
            _ => {
                let board = Board::new(kernel.graph().compact(), None);
                task.pipeline.short_cycle(task.on(kernel.graph().compact(), &board).with_feedback_set(&carried))?
            }
        };
        let Some(cycle) = cycle.filter(|cycle| cycle.len() <= girth as usize) else {
            return Ok(Some(Hubs {
                short_cycle_vertices: taken,
                core_vertices: kernel.graph().compact().vertices().map(origin).collect(),
                core_feedback_set: carried.iter().copied().map(origin).collect(),
            }));
        };
        packing.push_iter(kernel.lift_cycle(&cycle).iter().map(|&v| rest[v as usize]));
        let mut gone: List<_> = cycle.iter().copied().map(origin).collect();
        taken.extend_from_slice(&gone);
        task.board.offer(&packing);
        gone.sort_unstable();
        rest.retain(|v| gone.binary_search(v).is_err());
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cycles::shortest::shortest_cycle;
    use crate::fpt::erdos_posa::feedback_set;
    use crate::fpt::notation::parse;
    use crate::runtime::Budget;
    use crate::stage::check;
    use crate::testing::{brute_force, compact, generate, sample_of, with_task};

    /// The hubs at the threshold `g`, and the number of short cycles.
    fn hubs_at(graph: &CompactGraph, set: &[Vertex], g: u32) -> Option<(Hubs, usize)> {
        with_task(graph, None, |mut task| {
            task.settings.girth_threshold = Some(g);
            let hubs = find_hubs(task.with_feedback_set(set)).unwrap();
            brute_force::assert_packing(&sample_of(graph), task.board.packing().iter());
            hubs.map(|hubs| (hubs, task.board.lower() as usize))
        })
    }

    #[test]
    fn the_reduced_rest_has_girth_above_g() {
        let mut cores = 0;
        for (sample, g) in generate::multigraphs(12, 1000, 24).zip([1, 2, 3, 4, 96].into_iter().cycle()) {
            let graph = compact(&sample);
            let set = feedback_set(&graph, &Budget::UNLIMITED).unwrap();
            let Some((hubs, cycles)) = hubs_at(&graph, &set, g) else { continue };
            let taken = &hubs.short_cycle_vertices;
            assert!(taken.len() <= g as usize * cycles);
            let edges: Vec<_> = graph.edges().filter(|ends| !ends.iter().any(|v| taken.contains(v))).collect();
            let rest = CompactGraph::from_edges(graph.vertex_count(), &edges);
            assert_eq!(check::feedback_set(&rest, &hubs.core_feedback_set), Ok(()), "{sample:?}");
            let kernel = reduce(&rest, Rules::Paper, &Budget::UNLIMITED).unwrap();
            let all: Vec<_> = kernel.graph().compact().vertices().collect();
            assert_eq!(all.len(), hubs.core_vertices.len());
            let shortest = shortest_cycle(kernel.graph().compact(), &all, &Budget::UNLIMITED).unwrap();
            assert!(shortest.is_none_or(|cycle| cycle.len() > g as usize), "{sample:?}");
            cores += usize::from(!all.is_empty());
        }
        assert!(cores > 100);
    }

    #[test]
    fn a_feedback_set_that_reduction_suppresses_is_carried() {
        let (hubs, cycles) = hubs_at(&compact(&parse("01 02 03 14 24 25 35 36 16")), &[4, 5, 6], 96).unwrap();
        assert_eq!((hubs.short_cycle_vertices.len(), cycles), (3, 1));
    }

    #[test]
    fn trees_reduce_to_nothing() {
        for (text, left) in [("01 02 03", 0), ("01 12 02 03 34 35", 1)] {
            assert_eq!(hubs_at(&compact(&parse(text)), &[0], 0).unwrap().0.core_vertices.len(), left);
        }
    }

    #[test]
    fn the_papers_threshold_is_defined_for_every_k() {
        assert_eq!([0, 1, 2, 3, 7, u32::MAX].map(girth_threshold), [96, 96, 96, 120, 96, 313]);
    }
}
