//! The stage against brute force, and its counts against those of other methods.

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
            assert!(count == 0 || libm::log2(count.into()) < plan.bits(), "{sample:?}");
            assert_eq!(ORACLE.is_positive(&plan, Parity), Ok(plan.k <= maximum), "{sample:?}");
            divisible += usize::from(count > 0 && count % 2 == 0);
        }
    }
    assert!(divisible > 100);
}

/// Checks that the count of `plan` is `expected` in `ring`, whose modulus is `modulus`.
fn assert_count(plan: &Plan, ring: impl Ring, modulus: u128, expected: u128) {
    let [even, odd] = count::totals(plan, ring, 1, &Budget::UNLIMITED).unwrap();
    // The sign of a subset is that of the number of enumerated vertices outside it.
    let [plus, minus] = if plan.enumerated.is_multiple_of(2) { [even, odd] } else { [odd, even] };
    // Each of the k products brings in the ring's constant factor.
    let scaled = (0..plan.k).fold((expected % modulus) as u32, |value, _| ring.multiply(value, 1));
    assert_eq!(plus, ring.add(minus, scaled), "modulo {modulus}, the count should be {expected}");
}

fn assert_count_in_every_ring(plan: &Plan, expected: u128) {
    assert!(expected == 0 || libm::log2(expected as f64) < plan.bits());
    assert_count(plan, Wrapping, 1 << 32, expected);
    for prime in Prime::all().take(2) {
        assert_count(plan, prime, prime.modulus.into(), expected);
    }
}

/// The sets of `k` disjoint cycles in `free`, one by one. Each cycle counts once for each direction
/// in which its last vertex may be left and entered again.
fn count_by_listing(plan: &Plan, free: u64, k: usize) -> u128 {
    fn extend(plan: &Plan, root: usize, tip: usize, free: u64, k: usize) -> u128 {
        let step = |next: usize| {
            let (free, closes) = (free ^ 1 << next, plan.roots[root].entries >> next & 1 == 1);
            extend(plan, root, next, free, k) + if closes { count_by_listing(plan, free, k - 1) } else { 0 }
        };
        members(plan.roots[tip].adjacent & free).map(step).sum()
    }
    if k == 0 || free == 0 {
        return u128::from(k == 0);
    }
    let (root, free) = (free.ilog2() as usize, free ^ 1 << free.ilog2());
    let doubles = members(plan.roots[root].doubled & free).map(|u| count_by_listing(plan, free ^ 1 << u, k - 1));
    let longer = members(plan.roots[root].exits & free).map(|u| extend(plan, root, u, free ^ 1 << u, k));
    count_by_listing(plan, free, k) + doubles.chain(longer).sum::<u128>()
}

#[test]
fn counts_agree_with_listing() {
    let (mut rng, mut girths) = (fastrand::Rng::with_seed(3), [0; 6]);
    let sparse: Vec<_> = (0..20).map(|_| generate::regular(&mut rng, 14, 3)).collect();
    let named = [generate::petersen(5, 2), generate::petersen(7, 2), generate::grid(3, 5)];
    for mut sample in generate::multigraphs(11, 200, 9).chain(sparse).chain(named) {
        sample.edges.retain(|(u, v)| u != v);
        let graph = TwoCore::new(&compact(&sample));
        for plan in (1..=4).filter_map(|k| Plan::new(&graph, k)) {
            assert_count_in_every_ring(&plan, count_by_listing(&plan, (1 << plan.roots.len()) - 1, plan.k));
            girths[plan.least_length.min(5)] += 1;
        }
    }
    assert!(girths[2..].iter().all(|&plans| plans > 3), "{girths:?}");
}

/// The sets of `k` disjoint directed cycles of length 3 or more in the complete graph on `n` vertices.
fn directed_cycles(n: u128, k: usize) -> u128 {
    if k == 0 || n == 0 {
        return u128::from(k == 0);
    }
    let through_last = |length| (n + 1 - length..n).product::<u128>() * directed_cycles(n - length, k - 1);
    directed_cycles(n - 1, k) + (3..=n).map(through_last).sum::<u128>()
}

/// Checks the count of `k` cycles in a complete graph, which has more than `bits` bits.
fn assert_large_count(n: u32, k: usize, bits: u32) {
    let mut plan = Plan::new(&TwoCore::new(&compact(&generate::complete(n))), k).unwrap();
    // With both directions of every cycle, the count has a formula.
    for (v, root) in plan.roots.iter_mut().enumerate().skip(2) {
        (root.exits, root.entries) = ((1 << v) - 1, (1 << v) - 1);
    }
    let expected = directed_cycles(n.into(), k);
    assert!(expected >> bits > 0, "{expected}");
    assert_count_in_every_ring(&plan, expected);
}

#[test]
fn a_count_past_one_word_is_exact() {
    assert_large_count(15, 3, 32);
}

#[test]
#[cfg_attr(debug_assertions, ignore = "sums over 2^21 subsets, which `make test-release` does")]
fn a_count_past_two_words_is_exact() {
    assert_large_count(22, 4, 64);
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
