//! Dynamic programming over a tree decomposition, in time 2^O(w log w) a vertex at width w.
//!
//! It is the `treewidth` exact stage, and what settles narrow kernels whose LP bound is weak.

mod decomposition;
mod elimination;
mod matching;
mod steps;
mod table;
mod trace;

use decomposition::Decomposition;
use steps::Steps;
use table::StateTable;

use super::edge_set;
use crate::cycles::shortest;
use crate::error::Result;
use crate::graph::{CompactGraph, NONE, Vertex};
use crate::runtime::{Interrupted, List, Ticker, memory};
use crate::stage::{ExactStage, Report, Task, Verdict};

const MAX_WIDTH: usize = matching::SLOTS - 1;

/// Within these sizes the tables come quickly, and no packing is needed to fall back on.
const QUICK_WIDTH: usize = 7;
const QUICK_EDGES: usize = 1 << 16;

/// Why the tables were not finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Failure {
    Interrupted,
    TooLarge,
}

impl From<Interrupted> for Failure {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

/// Whether `u` and `v` are adjacent, looked up at the end of lower degree.
fn adjacent(graph: &CompactGraph, u: Vertex, v: Vertex) -> bool {
    let (from, to) = if graph.degree(u) <= graph.degree(v) { (u, v) } else { (v, u) };
    graph.neighbors(from).binary_search(&to).is_ok()
}

/// The `treewidth` exact stage. It declines a graph whose tables no machine would finish.
pub(crate) struct Treewidth;

impl ExactStage for Treewidth {
    fn solve(&self, task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
        let ticker = &mut task.budget.ticker();
        let pack_greedily = || {
            if task.board.lower() == 0 {
                task.board.adopt(shortest::quick_packing(task.graph, task.target(), &task.budget));
            }
        };
        // On a large graph even the search for an ordering may outlast a time limit.
        let narrow = (1..=QUICK_WIDTH).contains(&task.feedback_set.len());
        let large = !narrow && task.graph.edge_count() > QUICK_EDGES;
        if large {
            pack_greedily();
        }
        let tree = Decomposition::find(task.graph, task.feedback_set, MAX_WIDTH, ticker)?;
        if !large && tree.as_ref().is_none_or(|tree| tree.width > QUICK_WIDTH + 1) {
            pack_greedily();
        }
        let too_large = tree.is_none_or(|tree| run(task, &tree, ticker) == Err(Failure::TooLarge));
        Ok(if too_large && !task.board.is_settled() { Verdict::Declined } else { task.verdict() })
    }
}

/// Settles the task's board if an ordering of width at most `max_width` turns up, and both `work`
/// and the memory suffice.
pub(crate) fn search(task: &Task<'_>, max_width: usize, work: u64) {
    let budget = task.board.within(&task.budget);
    let ticker = &mut budget.ticker().limited(work);
    // Whatever ends the attempt, the board says how far it got, and the caller has other means.
    let _ =
        memory::guard(|| match Decomposition::find(task.graph, task.feedback_set, max_width.min(MAX_WIDTH), ticker)? {
            Some(tree) => run(task, &tree, ticker),
            None => Err(Failure::TooLarge),
        });
}

/// Fills the tables and posts the maximum. If that ends early, posts the best packing of the
/// vertices forgotten so far.
fn run(task: &Task<'_>, tree: &Decomposition, ticker: &mut Ticker<'_>) -> Result<(), Failure> {
    let mut steps = Steps { graph: task.graph, tree, builder: Default::default(), traces: Default::default() };
    let mut waiting = List::new();
    let ending = memory::guard(|| fill_tables(&mut steps, &mut waiting, task.target(), ticker));
    drop(steps.builder);
    let states: List<_> = waiting.into_iter().map(|(_, table)| table.standalone()).collect();
    let count = states.iter().map(|state| state.cycles).sum();
    if count > task.board.lower() {
        let edges = steps.traces.edges(states.iter().map(|state| state.origin).collect());
        task.board.adopt(edge_set::cycles(task.graph.vertex_count(), &edges));
    }
    if ending.unwrap_or_else(|_| memory::exhausted())? {
        task.board.prove(count);
    }
    Ok(())
}

/// Says whether it went through all vertices; it does not once it holds `target` cycles. `waiting`
/// holds each table that awaits the vertex named with it, or `NONE` for finished components.
fn fill_tables(
    steps: &mut Steps<'_>,
    waiting: &mut List<(Vertex, StateTable)>,
    target: Option<u32>,
    ticker: &mut Ticker<'_>,
) -> Result<bool, Failure> {
    let tree = steps.tree;
    let [mut blank, mut fresh, mut joined] = std::array::from_fn(|_| StateTable::default());
    let mut spare = List::new();
    blank.reset();
    for &v in &tree.order {
        let own = waiting.last().filter(|(awaited, _)| *awaited == v).map(|(_, table)| table);
        steps.forget(v, own.unwrap_or(&blank), &mut fresh, ticker)?;
        if own.is_some() {
            spare.extend(waiting.pop().map(|(_, table)| table));
        }
        let parent = tree.parent[v as usize];
        match waiting.last_mut().filter(|(awaited, _)| *awaited == parent) {
            Some((_, siblings)) if parent == NONE => {
                let (total, part) = (&mut siblings.states[0], fresh.standalone());
                total.origin = steps.traces.union(total.origin, part.origin);
                total.cycles += part.cycles;
            }
            Some((_, siblings)) => {
                steps.join(parent, [siblings, &fresh], &mut joined, ticker)?;
                std::mem::swap(siblings, &mut joined);
            }
            None => waiting.push((parent, std::mem::replace(&mut fresh, spare.pop().unwrap_or_default()))),
        }
        if target.is_some_and(|k| waiting.iter().map(|(_, table)| table.standalone().cycles).sum::<u32>() >= k) {
            return Ok(false);
        }
        if steps.traces.is_due() {
            let roots = waiting.iter().flat_map(|(_, table)| table.states.iter().map(|state| state.origin));
            let names = steps.traces.collect(roots, ticker)?;
            let states = waiting.iter_mut().flat_map(|(_, table)| &mut table.states);
            states.filter(|state| state.origin != NONE).for_each(|state| state.origin = names[state.origin as usize]);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::elimination::Rule;
    use super::*;
    use crate::runtime::memory::Meter;
    use crate::testing::{brute_force, compact, generate, with_task};

    #[test]
    fn every_ordering_agrees_with_brute_force() {
        let mut rng = fastrand::Rng::with_seed(2);
        let sparse: Vec<_> = (0..300).map(|index| generate::regular(&mut rng, 14, 3 + index % 2)).collect();
        for (index, sample) in generate::multigraphs(2, 2400, 12).chain(sparse).enumerate() {
            let (graph, maximum) = (compact(&sample), brute_force::maximum(&sample));
            with_task(&graph, None, |task| {
                let (rule, ticker) = ([Rule::Degree, Rule::Fill, Rule::Sweep][index % 3], &mut task.budget.ticker());
                let tree = elimination::greedy(&graph, rule, MAX_WIDTH, Some(&mut rng), ticker).unwrap().unwrap();
                run(&task, &tree, ticker).unwrap();
                assert_eq!((task.board.lower(), task.board.upper()), (maximum, maximum), "{sample:?}");
                brute_force::assert_packing(&sample, task.board.packing().iter());
            });
            with_task(&graph, Some(maximum), |task| {
                search(&task, MAX_WIDTH, u64::MAX);
                assert_eq!(task.board.lower(), maximum);
                brute_force::assert_packing(&sample, task.board.packing().iter());
            });
        }
    }

    #[test]
    fn a_search_cut_short_leaves_a_packing_and_no_false_bound() {
        let sample = generate::grid(200, 6);
        let graph = compact(&sample);
        let outcome = |work, bytes| {
            with_task(&graph, None, |task| {
                memory::metered(Some(Meter::new(bytes)), || search(&task, 8, work));
                brute_force::assert_packing(&sample, task.board.packing().iter());
                assert!(task.board.upper() >= 300);
                (task.board.lower(), task.board.is_settled())
            })
        };
        assert_eq!(outcome(u64::MAX, 1 << 30), (300, true));
        assert_eq!(outcome(u64::MAX, 10_000), (0, false));
        assert!((16..24).map(|bits| outcome(1 << bits, 1 << 30)).any(|(count, settled)| count > 0 && !settled));
    }

    #[test]
    fn a_wide_graph_is_declined() {
        with_task(&compact(&generate::complete(40)), None, |task| {
            assert_eq!(Treewidth.solve(&task, &mut Report::default()), Ok(Verdict::Declined));
            assert_eq!(task.board.lower(), 13);
        });
    }
}
