//! Each rule alone against brute force: the value of the kernel, and packings lifted from it.

use std::collections::HashSet;

use fastrand::Rng;

use super::minor::Minor;
use super::schedule::only;
use super::sides::Finder;
use super::{Kernel, Rules, fans, leaves, reduce, reduce_with, separators};
use crate::exact::bitset;
use crate::graph::small::SmallGraph;
use crate::graph::{Packing, Vertex};
use crate::runtime::{Budget, Switch};
use crate::stage::check;
use crate::testing::{Sample, brute_force, compact, generate, sample_of};

fn kernel_of(sample: &Sample, rules: Rules) -> Kernel {
    reduce_with(&compact(sample), rules, Some(bitset::maximum), &Budget::UNLIMITED).unwrap()
}

/// What loops, degrees and the given rules leave.
fn kernel_by(sample: &Sample, rules: &[Switch]) -> Kernel {
    reduce_with(&compact(sample), Rules::All, Some(bitset::maximum), &Budget::UNLIMITED.with_switches(&only(rules)))
        .unwrap()
}

fn best_packing(sample: &Sample) -> Packing {
    bitset::maximum(&SmallGraph::from_compact(&compact(sample)).unwrap(), &mut Budget::UNLIMITED.ticker()).unwrap()
}

/// By brute force, or by the bitset search where that would be slow.
fn maximum(sample: &Sample) -> u32 {
    if sample.n <= 12 { brute_force::maximum(sample) } else { best_packing(sample).len() as u32 }
}

/// Checks the value, and the lifting of a best packing and of those of random parts of the kernel.
fn assert_safe(sample: &Sample, kernel: &Kernel) {
    let mut rest = sample_of(kernel.graph().compact());
    assert_eq!(kernel.taken() + maximum(&rest), maximum(sample), "{sample:?}");
    Rng::with_seed(sample.edges.len() as u64).shuffle(&mut rest.edges);
    for fifths in [5, 4, 3, 0] {
        rest.edges.truncate(kernel.graph().compact().edge_count() * fifths / 5);
        let packing = best_packing(&rest);
        let lifted = kernel.lift(&packing);
        assert_eq!(lifted.len(), kernel.taken() as usize + packing.len(), "{sample:?}");
        brute_force::assert_packing(sample, lifted.iter());
    }
}

/// Checks `rule` on all `samples`, and that it leaves less than loops and degrees do on `least`.
fn assert_safe_and_firing(rule: Switch, samples: impl IntoIterator<Item = Sample>, least: usize) {
    let mut fired = 0;
    for sample in samples {
        let kernel = kernel_by(&sample, &[rule]);
        assert_safe(&sample, &kernel);
        let graph = kernel.graph().compact();
        assert!(graph.vertices().all(|v| graph.degree(v) >= 3 && graph.multiplicity(v, v) == 0), "{sample:?}");
        fired += usize::from(graph.edge_count() < kernel_by(&sample, &[]).graph().edge_count());
    }
    assert!(fired >= least, "{rule:?} fired on only {fired} graphs");
}

fn random_edges(rng: &mut Rng, vertices: &[Vertex], count: usize) -> Vec<(Vertex, Vertex)> {
    let pairs =
        std::iter::repeat_with(|| (vertices[rng.usize(..vertices.len())], vertices[rng.usize(..vertices.len())]));
    pairs.take(count).filter(|(u, v)| u != v).collect()
}

/// A core with blocks glued on, each at up to three earlier vertices.
fn glued(seed: u64, count: usize, most: u32) -> impl Iterator<Item = Sample> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |_| {
        let density = rng.u32(4..=10);
        let mut sample = generate::simple(rng.u32(2..=most / 3), |_, _| rng.u32(..10) < density);
        while sample.n + 2 <= most {
            let size = rng.u32(2..=(most - sample.n).min(6));
            let mut block: Vec<_> = (sample.n..sample.n + size).collect();
            let count = rng.usize(block.len()..=2 * block.len());
            sample.edges.extend(random_edges(&mut rng, &block, count));
            for _ in 0..rng.u32(1..=3).max(rng.u32(1..=2)) {
                let end = rng.u32(..sample.n);
                rng.shuffle(&mut block);
                sample.edges.extend(block.iter().take(rng.usize(1..=3)).map(|&v| (end, v)));
            }
            sample.n += size;
        }
        sample
    })
}

fn mixed(seed: u64) -> impl Iterator<Item = Sample> {
    generate::multigraphs(seed, 1000, 11).chain(glued(seed, 500, 11)).chain(glued(seed, 300, 30))
}

/// A forest or a ring whose vertices have edges to the hubs `0..hubs`, and a few more edges.
fn under_hubs(rng: &mut Rng, hubs: u32, n: u32, ring: bool) -> Sample {
    let mut edges = random_edges(rng, &Vec::from_iter(0..n), 2);
    for v in hubs..n {
        if ring {
            edges.push((v, if v + 1 < n { v + 1 } else { hubs }));
        } else if v > hubs && rng.u32(..3) > 0 {
            edges.push((v, rng.u32(hubs..v.min(hubs + 4))));
        }
        edges.extend((0..rng.u32(..=3)).map(|_| (v, rng.u32(..hubs))));
    }
    Sample { n, edges }
}

#[test]
fn the_papers_rules_are_safe_and_exhaustive() {
    let counterexamples = [
        vec![(0, 1), (0, 2), (0, 3)],
        vec![(0, 1), (1, 2), (0, 2), (0, 3), (3, 4), (3, 5)],
        vec![(0, 1), (0, 1), (0, 2), (1, 3), (2, 3)],
    ];
    for sample in mixed(1).chain(counterexamples.map(|edges| Sample { n: 6, edges })) {
        let kernel = kernel_of(&sample, Rules::Paper);
        assert_safe(&sample, &kernel);
        let graph = kernel.graph().compact();
        assert!(graph.vertices().all(|v| graph.degree(v) >= 3 || graph.neighbors(v) == [v, v]), "{sample:?}");
        assert_eq!(kernel.taken(), 0);
        for cycle in best_packing(&sample_of(graph)).iter() {
            let lifted = kernel.lift_cycle(cycle);
            brute_force::assert_packing(&sample, [&lifted[..]]);
        }
    }
}

#[test]
fn feedback_sets_are_carried_into_the_kernel() {
    let edges = vec![(0, 1), (0, 2), (0, 3), (1, 4), (2, 4), (2, 5), (3, 5), (3, 6), (1, 6)];
    let mut rng = Rng::with_seed(2);
    for sample in generate::multigraphs(2, 1000, 12).chain([Sample { n: 7, edges }]) {
        let (graph, kernel) = (compact(&sample), kernel_of(&sample, Rules::Paper));
        let mut set: Vec<Vertex> = graph.vertices().collect();
        rng.shuffle(&mut set);
        for index in (0..set.len()).rev() {
            let v = set.swap_remove(index);
            if check::feedback_set(&graph, &set).is_err() {
                set.push(v);
            }
        }
        let carried = kernel.carry(&set);
        assert!(
            carried.len() <= set.len() && check::feedback_set(kernel.graph().compact(), &carried).is_ok(),
            "{sample:?}"
        );
    }
}

/// A set of vertices that holds a cycle has a taken vertex or the origins of a kernel cycle.
#[test]
fn the_degree_rules_let_prices_lift() {
    for sample in generate::multigraphs(3, 400, 8) {
        let (graph, kernel) = (compact(&sample), kernel_of(&sample, Rules::Certifiable));
        assert_eq!(kernel.taken_vertices().len(), kernel.taken() as usize);
        for subset in 0..1u32 << sample.n {
            let mut removed: Vec<_> = graph.vertices().filter(|v| subset >> v & 1 == 1).collect();
            let in_kernel: Vec<_> = removed.iter().filter_map(|&v| kernel.position(v)).collect();
            removed.extend(kernel.taken_vertices());
            let breaks_kernel = check::feedback_set(kernel.graph().compact(), &in_kernel).is_ok();
            assert!(!breaks_kernel || check::feedback_set(&graph, &removed).is_ok(), "{sample:?}");
        }
    }
}

#[test]
fn loops() {
    let taking = mixed(4).filter(|sample| {
        let kernel = kernel_by(sample, &[]);
        assert_safe(sample, &kernel);
        kernel.taken() > 0
    });
    assert!(taking.count() > 200);
}

#[test]
fn bridges() {
    assert_safe_and_firing(Switch::Bridges, mixed(5), 10);
    assert_safe_and_firing(Switch::SingleBridges, mixed(5), 100);
    let mut edges = generate::complete(4).edges;
    edges.extend(edges.clone().iter().map(|&(u, v)| (u + 4, v + 4)).chain([(3, 5)]));
    assert_eq!(kernel_of(&Sample { n: 8, edges }, Rules::Certifiable).graph().edge_count(), 12);
}

#[test]
fn forced_cycles() {
    assert_safe_and_firing(Switch::Forced, mixed(6), 200);
    let prism = generate::petersen(3, 1);
    assert_eq!(kernel_by(&prism, &[Switch::Forced]).taken(), 2);
}

#[test]
fn dominated_edges() {
    assert_safe_and_firing(Switch::Dominated, mixed(7), 200);
}

#[test]
fn contractions() {
    assert_safe_and_firing(Switch::Contraction, mixed(8), 200);
}

#[test]
fn twins() {
    let mut rng = Rng::with_seed(9);
    let samples = generate::multigraphs(9, 1000, 6).map(|mut sample| {
        let ends: Vec<_> = (0..rng.u32(3..=5)).map(|_| rng.u32(..sample.n)).collect();
        for _ in 0..rng.u32(2..=6) {
            sample.edges.extend(ends.iter().map(|&end| (end, sample.n)));
            sample.n += 1;
        }
        sample
    });
    assert_safe_and_firing(Switch::Twins, samples, 200);
}

#[test]
fn cut_vertices() {
    assert_safe_and_firing(Switch::CutVertices, mixed(10).chain(glued(1, 200, 50)), 200);
}

#[test]
fn separators_of_two_vertices() {
    assert_safe_and_firing(Switch::Separators, mixed(11).chain(glued(2, 200, 50)), 200);
}

/// Only sides that avoid a core are replaced, so that gadgets nest and reach the kernel.
#[test]
fn every_gadget_is_reached_and_lifted() {
    let mut gadgets = HashSet::new();
    for sample in glued(12, 1500, 12).chain(glued(13, 1500, 24)) {
        let mut minor = Minor::new(&compact(&sample), &Budget::UNLIMITED).unwrap();
        for seed in (4..sample.n).rev() {
            let mut finder = Finder::new(&minor, 2, bitset::maximum);
            (0..4).for_each(|v| finder.exclude(v));
            let side = finder.side_of(&mut minor, seed).unwrap().filter(|side| side.separator.count_ones() == 2);
            gadgets.extend(side.and_then(|mut side| separators::apply(&mut minor, &mut side).unwrap()));
        }
        assert_safe(&sample, &Kernel::of(minor).unwrap());
    }
    assert_eq!(gadgets.len(), 6, "{gadgets:?}");
}

#[test]
fn the_leaf_lemma_is_safe_and_keeps_its_bound() {
    let counterexamples =
        [vec![(0, 1), (0, 2), (1, 2)], vec![(0, 1), (0, 1), (1, 2), (0, 3), (0, 3), (3, 4), (0, 5), (0, 5), (5, 6)]];
    let mut rng = Rng::with_seed(14);
    let random = (0..600).map(|i| (1 + i % 3, under_hubs(&mut rng, 1 + i % 3, [12, 40][i as usize % 2], false)));
    let mut fired = 0;
    for (hubs, sample) in random.chain(counterexamples.map(|edges| (1, Sample { n: 7, edges }))) {
        let kernel = leaves::reduce_leaves(&compact(&sample), &Vec::from_iter(0..hubs), &Budget::UNLIMITED).unwrap();
        assert_safe(&sample, &kernel);
        let (graph, is_hub) = (kernel.graph().compact(), |v: Vertex| kernel.origin(v) < hubs);
        let is_leaf = |&v: &Vertex| !is_hub(v) && graph.neighbors(v).iter().filter(|&&u| !is_hub(u)).count() <= 1;
        assert!(graph.vertices().filter(is_leaf).count() as u32 <= hubs * (hubs + 1) * (2 * hubs + 1) / 2);
        fired += usize::from(graph.vertex_count() < sample.n as usize);
    }
    assert!(fired > 300);
    assert_safe_and_firing(Switch::Leaves, (0..500).map(|_| under_hubs(&mut rng, 2, 64, false)), 10);
}

#[test]
fn fans() {
    let (mut rng, mut fired) = (Rng::with_seed(15), 0);
    for (hubs, n) in [(1, 8), (2, 12), (3, 12), (3, 24), (4, 30)].repeat(150) {
        let sample = under_hubs(&mut rng, hubs, n, true);
        let graph = compact(&sample);
        let mut minor = Minor::new(&graph, &Budget::UNLIMITED).unwrap();
        fans::apply(&mut minor, &Vec::from_iter(0..hubs)).unwrap();
        fired += usize::from(minor.edge_count() < graph.edge_count());
        assert_safe(&sample, &Kernel::of(minor).unwrap());
    }
    assert!(fired > 100, "{fired}");
}

#[test]
fn all_rules_together() {
    mixed(16)
        .for_each(|sample| assert_safe(&sample, &reduce(&compact(&sample), Rules::All, &Budget::UNLIMITED).unwrap()));
    mixed(17).chain(glued(3, 500, 60)).for_each(|sample| assert_safe(&sample, &kernel_of(&sample, Rules::All)));
}

#[test]
fn hubs_over_paths_and_forests_leave_nothing() {
    let n = 20_000;
    let mut tree = generate::complete_bipartite(n, 1);
    tree.edges.extend((1..n).map(|v| (v / 2, v)));
    let families = [
        (generate::wheel(n, 1), 1),
        (generate::wheel(n, 2), 2),
        (generate::wheel(n, 5), 5),
        (generate::complete_bipartite(3, n), 1),
        (tree, 1),
    ];
    for (sample, expected) in families {
        let kernel = kernel_of(&sample, Rules::All);
        assert_eq!((kernel.taken(), kernel.graph().compact().vertex_count()), (expected, 0));
        brute_force::assert_packing(&sample, kernel.lift(&Packing::new()).iter());
    }
}

#[test]
fn a_stop_interrupts() {
    let stop = true.into();
    let graph = compact(&generate::grid(100, 100));
    assert!(reduce(&graph, Rules::All, &Budget::new(None, &stop, None)).is_err());
}
