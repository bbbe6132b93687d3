//! The ways to find weights for one component of the kernel, from the cheapest to the strongest.
//!
//! A step may post a bound to the board only if it returns the weights that prove it.

use crate::bound::feedback_set::greedy_feedback_set;
use crate::bound::first_order::{self, FirstOrder};
use crate::bound::root;
use crate::bound::stage::suits_simplex;
use crate::cycles::weights::Dual;
use crate::error::Result;
use crate::heuristic::LocalSearch;
use crate::runtime::List;
use crate::stage::{StageKind, Task};

/// The work of annealing by the LP's weights, for each edge end.
const ANNEALING_WORK: u64 = 2_000;

/// The first-order method stops after this much work for each edge end, converged or not.
const MOST_FIRST_ORDER_WORK: u32 = 20_000;

/// Posts cycles to the board of a component, or finds weights for it.
pub(super) type Step = fn(&Task<'_>) -> Result<Option<Dual>>;

/// The steps in order, each with its share of the time that is left.
pub(super) const STEPS: [(Step, f64); 4] =
    [(uniform_weights, 1.0), (feedback_set, 1.0), (pack, 0.3), (lp_weights, 1.0)];

/// A third on each vertex, and a half on the ends of double edges. A kernel has no loops.
fn uniform_weights(task: &Task<'_>) -> Result<Option<Dual>> {
    let (graph, mut ticker) = (task.graph, task.budget.ticker());
    let mut weights = List::with_capacity(graph.vertex_count());
    for v in graph.vertices() {
        ticker.tick(graph.degree(v))?;
        weights.push(2 + u64::from(graph.neighbors(v).windows(2).any(|pair| pair[0] == pair[1])));
    }
    Ok(Some(Dual { denominator: 6, weights, cuts: List::new() }))
}

fn feedback_set(task: &Task<'_>) -> Result<Option<Dual>> {
    let mut weights = list![0; task.graph.vertex_count()];
    greedy_feedback_set(task.graph, &task.budget)?.iter().for_each(|&v| weights[v as usize] = 1);
    Ok(Some(Dual { denominator: 1, weights, cuts: List::new() }))
}

fn pack(task: &Task<'_>) -> Result<Option<Dual>> {
    task.pipeline.improve(StageKind::Heuristic, *task).map(|()| None)
}

fn lp_weights(task: &Task<'_>) -> Result<Option<Dual>> {
    Ok(if suits_simplex(task) { by_simplex(task) } else { Some(by_first_order(task)) })
}

/// Anneals by the LP's weights before it cuts: if the packing is what falls short, no cut will help.
fn by_simplex(task: &Task<'_>) -> Option<Dual> {
    let mut relaxation = root::take_relaxation(task);
    if root::converge(task, &mut relaxation, &mut task.budget.ticker()).is_ok() && !task.board.is_settled() {
        let mut search = LocalSearch::new(task.graph, &task.board.packing(), task.seed());
        search.set_weights(&relaxation.vertex_weights());
        search.run(task, ANNEALING_WORK * task.graph.targets().len() as u64);
    }
    if task.board.is_settled() || task.budget.expired() {
        return Some(relaxation.dual().clone());
    }
    task.board.leave_note(relaxation);
    root::certify(task)
}

fn by_first_order(task: &Task<'_>) -> Dual {
    let (mut method, work) = (FirstOrder::new(task.graph), task.graph.targets().len() as u64);
    for _ in 0..MOST_FIRST_ORDER_WORK {
        method.run(task, work);
        if task.board.is_settled() || task.budget.expired() || method.has_converged(task) {
            break;
        }
    }
    let weights = method.proof().iter().map(|&weight| weight.into()).collect();
    Dual { denominator: first_order::DENOMINATOR.into(), weights, cuts: List::new() }
}
