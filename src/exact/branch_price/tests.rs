use fastrand::Rng;

use super::*;
use crate::testing::{Sample, brute_force, compact, generate, with_task};

const NO_SHORTCUTS: Shortcuts = Shortcuts { rules: Rules::DEGREE, cuts: false, enumeration: false, heuristics: false };

/// Three blocks whose LP is fractional, loosely joined, so that the fractions add up to a gap.
fn blocks(rng: &mut Rng) -> Sample {
    let mut sample = Sample { n: 0, edges: Vec::new() };
    for _ in 0..3 {
        let block = match rng.u32(..5) {
            0 => generate::complete(4),
            1 => generate::complete_bipartite(3, 3),
            2 => Sample { n: 3, edges: generate::complete(3).edges.repeat(2) },
            _ => generate::complete(5),
        };
        sample.edges.extend(block.edges.iter().map(|&(u, v)| (u + sample.n, v + sample.n)));
        sample.n += block.n;
    }
    let n = sample.n;
    sample
        .edges
        .extend((0..rng.u32(2..7)).map(|_| (rng.u32(..n), rng.u32(..n))).filter(|(u, v)| u != v).collect::<Vec<_>>());
    sample
}

fn samples() -> impl Iterator<Item = Sample> {
    let mut rng = Rng::with_seed(7);
    let hard =
        (0..300).map(move |i| if i % 5 == 0 { generate::regular(&mut rng, 14, 3 + i % 2) } else { blocks(&mut rng) });
    generate::multigraphs(6, 700, 12).chain(hard)
}

/// Checks the maximum and both answers about k, and that each of `counters` was reached.
fn agrees_with_brute_force(shortcuts: Shortcuts, counters: &[&'static str]) {
    let mut totals = vec![0; counters.len()];
    for (sample, index) in samples().zip(0..) {
        let (graph, maximum) = (compact(&sample), brute_force::maximum(&sample));
        let target = [None, Some(maximum), None, Some(maximum + 1)][index % 4];
        with_task(&graph, target, |task| {
            search(&task, shortcuts).unwrap();
            brute_force::assert_packing(&sample, task.board.packing().iter());
            assert!(target > Some(maximum) || task.board.lower() == maximum, "{sample:?}");
            assert!(target == Some(maximum) || task.board.upper() == maximum, "{sample:?}");
            assert!(task.board.upper() >= maximum, "{sample:?}");
            let mut statistics = task.pipeline.take_statistics();
            totals.iter_mut().zip(counters).for_each(|(total, name)| *total += *statistics.counter(name));
        });
    }
    assert!(totals.iter().all(|&total| total >= 5), "{counters:?} reached {totals:?} times");
}

#[test]
fn branching_alone_is_exact() {
    agrees_with_brute_force(NO_SHORTCUTS, &["branch_nodes", "branch_splits"]);
}

#[test]
fn reductions_inside_the_tree_are_exact() {
    agrees_with_brute_force(Shortcuts { rules: Rules::LOCAL, ..NO_SHORTCUTS }, &["branch_nodes"]);
}

#[test]
fn cuts_keep_every_packing() {
    agrees_with_brute_force(Shortcuts { cuts: true, ..NO_SHORTCUTS }, &["cuts"]);
}

#[test]
fn enumeration_keeps_every_packing() {
    agrees_with_brute_force(Shortcuts { enumeration: true, ..NO_SHORTCUTS }, &["enumerations"]);
}

#[test]
fn all_methods_together_are_exact() {
    agrees_with_brute_force(Shortcuts::ALL, &["enumerations"]);
}
