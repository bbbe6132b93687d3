//! Decides whether there are k disjoint cycles by inclusion-exclusion, in time O*(2^n) and
//! polynomial space, and finds them by deleting whatever the answer does not need.

mod count;
mod plan;
mod ring;
mod two_core;

use plan::Plan;
use ring::{Prime, Ring, Wrapping};
use two_core::{MAX_VERTICES, TwoCore, members};

use super::edge_set;
use crate::cycles::shortest;
use crate::error::Result;
use crate::graph::{NONE, Packing, Vertex};
use crate::runtime::{Budget, Interrupted, List};
use crate::stage::{ExactStage, Report, Task, Verdict};

/// Above this many vertices a time limit may end the count, so a greedy packing is posted first.
const QUICK_VERTICES: usize = 22;

/// The `inclusion-exclusion` exact stage. It declines a graph with over 64 vertices that have no loop.
pub(crate) struct InclusionExclusion;

impl ExactStage for InclusionExclusion {
    fn solve(&self, task: &Task<'_>, _: &mut Report) -> Result<Verdict> {
        // Some maximum packing takes every loop, and each vertex less halves the work.
        let (board, is_looped) = (task.board, |&v: &Vertex| task.graph.multiplicity(v, v) > 0);
        let rest: List<_> = task.graph.vertices().filter(|v| !is_looped(v)).take(MAX_VERTICES + 1).collect();
        if rest.len() > MAX_VERTICES {
            return Ok(Verdict::Declined);
        }
        let mut packing = Packing::new();
        task.graph.vertices().filter(is_looped).for_each(|v| packing.push(&[v]));
        board.offer(&packing);
        if rest.len() > QUICK_VERTICES && board.lower() == packing.len() as u32 {
            board.adopt(shortest::quick_packing(task.graph, task.target(), &task.budget));
        }
        let loopless = task.graph.induced(&rest, &mut list![NONE; task.graph.vertex_count()]);
        let (graph, loops) = (TwoCore::new(&loopless), packing.len() as u32);
        let oracle = Oracle { threads: task.settings.threads, budget: task.budget };
        // From the top, since a count is the cheaper the fewer vertices it has to spare.
        for k in (board.goal()..=board.upper().min(task.target().unwrap_or(u32::MAX))).rev() {
            if oracle.has_cycles(&graph, k - loops)? {
                let hints = shortest::quick_packing(&loopless, None, &task.budget);
                packing.append_renamed(&oracle.find_cycles(graph, k - loops, &hints)?, &rest);
                board.adopt(packing);
                break;
            }
            board.prove(k - 1);
        }
        Ok(task.verdict())
    }
}

struct Oracle<'a> {
    threads: usize,
    budget: Budget<'a>,
}

impl Oracle<'_> {
    fn has_cycles(&self, graph: &TwoCore, k: u32) -> Result<bool, Interrupted> {
        Plan::new(graph, k as usize).map_or(Ok(false), |plan| Ok(k == 0 || self.is_positive(&plan, Wrapping)?))
    }

    /// Counts in `first`, and then modulo primes for as long as the count could be a multiple of all.
    fn is_positive<R: Ring>(&self, plan: &Plan, first: R) -> Result<bool, Interrupted> {
        let [mut even, mut odd] = count::totals(plan, first, self.threads, &self.budget)?;
        let mut primes = Prime::all().take(((plan.bits() - R::BITS) / Prime::BITS).ceil() as usize);
        while even == odd
            && let Some(prime) = primes.next()
        {
            [even, odd] = count::totals(plan, prime, self.threads, &self.budget)?;
        }
        Ok(even != odd)
    }

    /// `k` cycles of a graph that has them. The disjoint cycles `hints` are tried first, and then
    /// single vertices, since each that goes halves the cost.
    fn find_cycles(&self, mut graph: TwoCore, mut k: u32, hints: &Packing) -> Result<Packing, Interrupted> {
        let mut taken = Packing::new();
        for cycle in hints.iter() {
            let rest = graph.without(cycle.iter().fold(0, |set, &v| set | 1 << v));
            if k > 0 && self.has_cycles(&rest, k - 1)? {
                taken.push(cycle);
                (graph, k) = (rest, k - 1);
            }
        }
        for v in members(graph.alive) {
            let rest = graph.without(1 << v);
            if rest.alive != graph.alive && self.has_cycles(&rest, k)? {
                graph = rest;
            }
        }
        // Every vertex is needed now, and so are both edges at one of degree 2.
        for [u, v] in graph.edges().collect::<List<_>>() {
            let [u, v] = [u as usize, v as usize];
            let rest = graph.without_edge(u, v);
            if rest.alive == graph.alive && self.has_cycles(&rest, k)? {
                graph = rest;
            }
        }
        edge_set::cycles(MAX_VERTICES, &graph.edges().collect::<List<_>>()).iter().for_each(|cycle| taken.push(cycle));
        Ok(taken)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fpt::notation::parse;
    use crate::runtime::memory::{self, Meter};
    use crate::testing::{Sample, brute_force, compact, generate, with_task};

    const ORACLE: Oracle<'static> = Oracle { threads: 1, budget: Budget::UNLIMITED };

    fn has_cycles(sample: &Sample, k: u32) -> bool {
        with_task(&compact(sample), Some(k), |task| {
            assert_eq!(InclusionExclusion.solve(&task, &mut Report::default()), Ok(Verdict::Done));
            task.board.lower() >= k
        })
    }

    #[test]
    fn the_stage_agrees_with_brute_force() {
        for (index, sample) in generate::multigraphs(9, 1200, 11).enumerate() {
            let (graph, maximum) = (compact(&sample), brute_force::maximum(&sample));
            let target = [None, Some(maximum), Some(maximum + 1)][index % 3];
            with_task(&graph, target, |task| {
                InclusionExclusion.solve(&task, &mut Report::default()).unwrap();
                assert!(task.board.is_settled() && task.board.upper() >= maximum, "{sample:?}");
                assert!(target > Some(maximum) || task.board.lower() == maximum, "{sample:?}");
                brute_force::assert_packing(&sample, task.board.packing().iter());
            });
        }
    }

    #[test]
    fn deletion_alone_finds_the_cycles() {
        for mut sample in generate::multigraphs(18, 300, 10) {
            sample.edges.retain(|(u, v)| u != v);
            let k = brute_force::maximum(&sample).min(2);
            let packing = ORACLE.find_cycles(TwoCore::new(&compact(&sample)), k, &Packing::new()).unwrap();
            assert_eq!(packing.len(), k as usize);
            brute_force::assert_packing(&sample, packing.iter());
        }
    }

    #[test]
    fn an_edge_is_no_cycle_and_loops_and_double_edges_are() {
        assert!(has_cycles(&parse("01 02 12"), 1));
        assert!(!has_cycles(&Sample { n: 4, ..parse("01") }, 1));
        assert!(!has_cycles(&parse("01"), 1));
        assert!(has_cycles(&parse("00"), 1) && has_cycles(&parse("01x2"), 1) && has_cycles(&parse("01"), 0));
    }

    /// The integers modulo 2, in which half of all counts are zero.
    #[derive(Clone, Copy)]
    struct Parity;

    impl Ring for Parity {
        const BITS: f64 = 1.0;

        fn add(self, a: u32, b: u32) -> u32 {
            a ^ b
        }

        fn multiply(self, a: u32, b: u32) -> u32 {
            a & b
        }
    }

    #[test]
    fn a_count_that_the_first_modulus_divides_is_still_a_yes() {
        let mut divisible = 0;
        for mut sample in generate::multigraphs(10, 300, 10) {
            sample.edges.retain(|(u, v)| u != v);
            let (graph, maximum) = (TwoCore::new(&compact(&sample)), brute_force::maximum(&sample) as usize);
            for plan in (1..=maximum + 1).filter_map(|k| Plan::new(&graph, k)) {
                let [even, odd] = count::totals(&plan, Wrapping, 1, &Budget::UNLIMITED).unwrap();
                let count = even.wrapping_sub(odd).min(odd.wrapping_sub(even));
                assert!(count == 0 || f64::from(count).log2() < plan.bits(), "{sample:?}");
                assert_eq!(ORACLE.is_positive(&plan, Parity), Ok(plan.k <= maximum), "{sample:?}");
                divisible += usize::from(count > 0 && count % 2 == 0);
            }
        }
        assert!(divisible > 100);
    }

    #[test]
    fn counts_past_one_word_are_exact() {
        for (n, k) in [(15, 3), (16, 2), (19, 3)] {
            assert_eq!(ORACLE.has_cycles(&TwoCore::new(&compact(&generate::complete(n))), k), Ok(true));
        }
    }

    #[test]
    #[ignore = "sums over 2^26 subsets"]
    fn terms_past_two_words_are_exact() {
        assert_eq!(ORACLE.has_cycles(&TwoCore::new(&compact(&generate::complete(26))), 3), Ok(true));
    }

    #[test]
    fn threads_share_the_subsets() {
        let graph = TwoCore::new(&compact(&generate::simple(16, |u, v| u / 4 == v / 4 || v == u + 4 && u % 4 == 0)));
        assert!(Plan::new(&graph, 4).unwrap().enumerated >= 14);
        let oracle = Oracle { threads: 3, ..ORACLE };
        assert_eq!([4, 5].map(|k| oracle.has_cycles(&graph, k).unwrap()), [true, false]);
    }

    #[test]
    fn memory_stays_flat() {
        for n in [6, 11] {
            let graph = TwoCore::new(&compact(&generate::petersen(n, 2)));
            let limited = || ORACLE.has_cycles(&graph, 1 + n / 5);
            assert_eq!(memory::metered(Some(Meter::new(128 << 10)), limited), Ok(true));
        }
    }
}
