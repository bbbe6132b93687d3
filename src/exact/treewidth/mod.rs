//! Dynamic programming over a tree decomposition, in time 2^O(w log w) a vertex at width w.
//!
//! It is the `treewidth` exact stage, and what settles narrow kernels whose LP bound is weak. It takes every network in
//! which only cycles count.

mod bag;
mod decomposition;
mod elimination;
mod forecast;
mod ordering;
mod paths;
mod replay;
mod steps;
mod table;
mod tables;
mod trace;

use std::task::{Poll, ready};

pub(crate) use self::elimination::{GreedyOrder, Rule};
use self::ordering::OrderSearch;
pub(crate) use self::paths::MAX_WIDTH;
use self::table::Failure;
use self::tables::Tables;
use crate::graph::{Network, Vertex};
use crate::runtime::{Resumable, memory};
use crate::stage::Turn;

/// The search for a decomposition, and then the tables. Every call must be given the same graph.
#[derive(Default)]
pub(crate) struct DynamicProgram {
    ordering: OrderSearch,
    tables: Option<Tables>,
}

impl DynamicProgram {
    /// A guess at the work that the tables still need, once there is a decomposition.
    pub(crate) fn work_left(&self) -> Option<f64> {
        let tree = self.tables.as_ref().map(|tables| &tables.tree).or(self.ordering.best.as_ref());
        tree.map(|tree| tree.forecast.work_left())
    }

    /// Settles the board, unless the graph is too wide or the tables grow too large. Before that,
    /// it posts the best packing of the vertices done so far. `feedback_set` is empty or meets
    /// every cycle.
    pub(crate) fn run(&mut self, graph: &Network, feedback_set: &[Vertex], turn: &mut Turn<'_>) -> Resumable<()> {
        if self.tables.is_none() && graph.cap().is_none_or(|cap| cap <= paths::MAX_CAP) {
            self.tables = ready!(self.ordering.run(graph, feedback_set, &mut turn.ticker))?.map(Tables::new);
        }
        let Some(tables) = &mut self.tables else { return Poll::Ready(Ok(())) };
        let ending = memory::guard(|| tables.fill(graph, turn.board.target(), &mut turn.ticker));
        if !matches!(ending, Ok(Poll::Pending)) {
            tables.abandon();
        }
        if tables.count() > turn.board.lower() {
            turn.adopt(tables.packing(graph));
        }
        match ready!(ending.unwrap_or_else(|_| memory::exhausted())) {
            Ok(true) => turn.claim(tables.count()),
            Ok(false) | Err(Failure::TooLarge) => {}
            Err(Failure::Interrupted(reason)) => return Poll::Ready(Err(reason)),
        }
        Poll::Ready(Ok(()))
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::runtime::memory::Meter;
    use crate::runtime::unpaused;
    use crate::stage::Board;
    use crate::testing::STRAINED;
    use crate::testing::{assert_packs, brute_force, compact, generate, networks, with_pauses};

    #[test]
    fn every_ordering_agrees_with_brute_force() {
        let mut rng = Rng::with_seed(2);
        let sparse: Vec<_> = (0..300).map(|index| generate::regular(&mut rng, 14, 3 + index % 2)).collect();
        for (index, sample) in generate::multigraphs(2, 2400, 12).chain(sparse).enumerate() {
            let (graph, maximum) = (compact(&sample), brute_force::maximum(&sample));
            let (rule, ticker) = ([Rule::Degree, Rule::Fill, Rule::Sweep][index % 3], &mut STRAINED.ticker());
            let mut order = GreedyOrder::new(&graph, rule, MAX_WIDTH, Some(rng.fork()), ticker).unwrap();
            let mut tables = Tables::new(unpaused(order.run(&graph, ticker)).unwrap().unwrap());
            assert_eq!(with_pauses(&mut rng, 200, |ticker| tables.fill(&graph, None, ticker)), Ok(true));
            assert_eq!((tables.count(), tables.packing(&graph).len() as u32), (maximum, maximum), "{sample:?}");
            brute_force::assert_packing(&sample, tables.packing(&graph).iter());
        }
    }

    #[test]
    fn every_kind_of_network_agrees_with_brute_force() {
        let (mut rng, mut solved) = (Rng::with_seed(3), 0);
        for (index, (graph, maximum)) in networks(4, 9000, 9).enumerate() {
            let (rule, ticker) = ([Rule::Degree, Rule::Fill, Rule::Sweep][index % 3], &mut STRAINED.ticker());
            let mut order = GreedyOrder::new(&graph, rule, MAX_WIDTH, Some(rng.fork()), ticker).unwrap();
            let mut tables = Tables::new(unpaused(order.run(&graph, ticker)).unwrap().unwrap());
            solved += usize::from(with_pauses(&mut rng, 200, |ticker| tables.fill(&graph, None, ticker)) == Ok(true));
            assert_eq!((tables.count(), tables.packing(&graph).len() as u32), (maximum, maximum), "{graph:?}");
            assert_packs(&graph, &tables.packing(&graph));
        }
        assert!(solved > 6000, "{solved}");
    }

    #[test]
    fn a_search_cut_short_leaves_a_packing_and_no_false_bound() {
        let sample = generate::grid(200, 6);
        let graph = compact(&sample);
        let outcome = |work, bytes| {
            let board = Board::new(&graph, None);
            let turn = &mut Turn::new(&graph, &board, STRAINED.ticker().limited(work));
            let _ = memory::metered(Some(Meter::new(bytes)), || {
                memory::guard(|| DynamicProgram::default().run(&graph, &[], turn))
            });
            brute_force::assert_packing(&sample, board.packing().iter());
            assert!(board.upper() >= 300);
            (board.lower(), board.is_settled())
        };
        assert_eq!(outcome(u64::MAX, 1 << 30), (300, true));
        assert_eq!(outcome(u64::MAX, 10_000), (0, false));
        assert!((16..24).map(|bits| outcome(1 << bits, 1 << 30)).any(|(count, settled)| count > 0 && !settled));
    }
}
