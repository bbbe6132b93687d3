//! Packings without proof: a greedy start, and annealing from there.

mod anneal;
mod chains;
mod greedy;
mod layout;
mod merge;
mod moves;

pub(crate) use anneal::LocalSearch;
pub(crate) use greedy::first_cycles;
pub(crate) use merge::merge;

use crate::error::Result;
use crate::stage::{Report, Task, Verdict};

/// The work of the stage's annealing for each vertex and edge, and the most in all. The exact
/// stage goes on from there, with the bound's weights to guide it.
const WORK_PER_ELEMENT: u64 = 60;
const MOST_WORK: u64 = 1 << 23;

/// The `heuristic` stage `local-search`.
pub(crate) fn stage(task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
    let size = (task.graph.vertex_count() + task.graph.edge_count()) as u64;
    let mut search = LocalSearch::new(task.graph, &task.board.packing(), task.seed());
    search.run(task, (WORK_PER_ELEMENT * size).min(MOST_WORK));
    // A large search is costly to set up again.
    if WORK_PER_ELEMENT * size > MOST_WORK && !task.board.is_settled() {
        task.board.leave_note(search);
    }
    Ok(task.verdict())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Packing;
    use crate::testing::{brute_force, compact, generate, with_task};

    #[test]
    fn the_stage_packs_any_multigraph_and_nearly_always_best() {
        let mut missed = 0;
        for sample in generate::multigraphs(4, 1000, 12) {
            let packing = with_task(&compact(&sample), None, |task| {
                stage(&task, &mut Report::default()).unwrap();
                task.board.packing()
            });
            brute_force::assert_packing(&sample, packing.iter());
            let maximum = brute_force::maximum(&sample) as usize;
            assert_eq!(packing.is_empty(), maximum == 0, "{sample:?}");
            missed += maximum - packing.len();
        }
        assert!(missed < 20, "{missed}");
    }

    #[test]
    fn any_weights_and_any_restart_lead_to_the_maximum() {
        let mut rng = fastrand::Rng::with_seed(5);
        for sample in generate::multigraphs(5, 200, 12) {
            let (graph, maximum) = (compact(&sample), brute_force::maximum(&sample));
            with_task(&graph, None, |task| {
                task.board.prove(maximum);
                let mut search = LocalSearch::new(&graph, &Packing::new(), 1);
                let odd = [0.0, -1.0, 0.3, 0.5, 1e30, f64::NAN];
                search.set_weights(&graph.vertices().map(|_| odd[rng.usize(..odd.len())]).collect::<Vec<_>>());
                search.run(&task, 100);
                search.restart(&task.board.packing());
                search.set_weights(&vec![0.3; graph.vertex_count()]);
                search.run(&task, 1_000_000);
                brute_force::assert_packing(&sample, task.board.packing().iter());
                assert_eq!(task.board.lower(), maximum, "{sample:?}");
            });
        }
    }
}
