//! The rules on networks with directions, junctions or a cap, against brute force.

use super::schedule::only;
use super::{Kernel, Rules, reduce, reduce_with};
use crate::cycles::routes::Router;
use crate::exact::bitset;
use crate::graph::{Network, Packing};
use crate::runtime::{Budget, Switch};
use crate::testing::{assert_lifts, cycle_sets, network_maximum, networks};

/// Checks the value, and that a packing to which no cycle can be added goes up and comes down again.
fn assert_safe(graph: &Network, maximum: u32, kernel: &Kernel) {
    let (rest, ticker) = (kernel.graph(), &mut Budget::UNLIMITED.ticker());
    assert_eq!(kernel.taken() + network_maximum(rest), maximum, "{graph:?}");
    assert!(rest.nodes().all(|v| rest.link(v, v).is_none()), "{graph:?}");
    let (mut packing, mut used, mut router) = (Packing::new(), 0, Router::new(rest));
    for set in cycle_sets(rest).into_iter().rev() {
        if used & set == 0 {
            used |= set;
            let members: Vec<_> = (0..64).filter(|v| set >> v & 1 == 1).collect();
            packing.push_iter(rest.vertices_of(router.route(rest, &members, ticker).unwrap().unwrap()));
        }
    }
    let carried = kernel.carry_packing(&assert_lifts(graph, kernel, &packing), ticker).unwrap();
    assert_lifts(graph, kernel, &carried);
}

#[test]
fn each_rule_fires_and_keeps_the_maximum() {
    use Switch::*;
    let problems: Vec<_> = networks(1, 6000, 8).collect();
    let by =
        |graph, rules: &[Switch]| reduce(graph, Rules::All, &Budget::UNLIMITED.with_switches(&only(rules))).unwrap();
    for rule in [
        LoneVertices,
        StrongComponents,
        BesidePairs,
        LongCycles,
        JunctionTrees,
        Blocks,
        TwinPassages,
        Forks,
        Bypassed,
        Bridges,
    ] {
        let mut firings = 0;
        for (graph, maximum) in &problems {
            let kernel = by(graph, &[rule]);
            assert_safe(graph, *maximum, &kernel);
            firings += usize::from(kernel.graph() != by(graph, &[]).graph());
        }
        assert!(firings >= 10, "{rule:?} fired {firings} times");
    }
}

#[test]
fn all_rules_together_keep_the_maximum() {
    for ((graph, maximum), rules) in
        networks(2, 9000, 10).zip([Rules::All, Rules::All, Rules::Certifiable].into_iter().cycle())
    {
        assert_safe(&graph, maximum, &reduce_with(&graph, rules, Some(bitset::maximum), &Budget::UNLIMITED).unwrap());
    }
}

#[test]
fn a_long_chain_of_merges_takes_linear_work_in_either_order() {
    // A path of diamonds, each of which merges into the one before, and at its end a vertex with many arcs.
    let (count, total) = (3000, std::sync::atomic::AtomicU64::new(0));
    let diamonds = (0..count).flat_map(|i| [[0, 1], [0, 2], [1, 3], [2, 3]].map(|arc| arc.map(|v| 3 * i + v)));
    let (end, size) = (3 * count, 4 * count + 2);
    let others = (end + 1..size).flat_map(|v| [[end, v], [v, 0], [v, if v + 1 < size { v + 1 } else { end + 1 }]]);
    let arcs: Vec<_> = diamonds.chain(others).collect();
    for arcs in [arcs.clone(), arcs.iter().map(|arc| arc.map(|v| size - 1 - v)).collect()] {
        let graph = Network::build(size as usize, &arcs, true, &Budget::UNLIMITED).unwrap();
        let budget = Budget::UNLIMITED.counting(&total, Some(400 * graph.size()));
        assert!(reduce(&graph, Rules::All, &budget).unwrap().graph().vertex_count() <= count as usize + 3);
    }
}
