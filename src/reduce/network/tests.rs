//! Each rule against brute force.

use std::collections::HashMap;

use super::kernel::NetworkKernel;
use super::reducer::Reducer;
use super::schedule::{RULES, reduce_network};
use crate::graph::{Network, Packing, Reduced};
use crate::reduce::Rules;
use crate::runtime::Budget;
use crate::testing::variants::most_disjoint;
use crate::testing::{assert_network_packing, cycle_sets, networks};

fn maximum(graph: &Network) -> u32 {
    most_disjoint(&cycle_sets(graph).into_iter().collect::<Vec<_>>(), &mut HashMap::new())
}

#[test]
fn every_rule_fires_and_keeps_the_maximum() {
    let mut firings = vec![0; RULES.len()];
    let mut rng = fastrand::Rng::with_seed(1);
    for (graph, expected) in networks(1, 6000, 8) {
        let (mut reducer, ticker) = (Reducer::new(&graph), &mut Budget::UNLIMITED.ticker());
        // Any order is safe once the loops are gone, and each gives the rules other work.
        for index in [0].into_iter().chain((0..12).map(|_| rng.usize(..RULES.len()))) {
            let rule = &RULES[index];
            if rule.directed != Some(!graph.is_directed()) && (rule.apply)(&mut reducer, ticker).unwrap() {
                firings[index] += 1;
                assert_eq!(reducer.taken.len() as u32 + maximum(&reducer.graph), expected, "rule {index}: {graph:?}");
            }
        }
        assert_lifts(&graph, &NetworkKernel::new(graph.clone(), reducer));
    }
    for (index, firings) in firings.into_iter().enumerate() {
        assert!(firings >= 20, "rule {index} fired {firings} times");
    }
}

/// Lifts a packing of the rest that no cycle can be added to.
fn assert_lifts(graph: &Network, kernel: &NetworkKernel) {
    let (mut packing, mut used) = (Packing::new(), 0);
    for set in cycle_sets(kernel.rest()).into_iter().rev() {
        if used & set == 0 {
            used |= set;
            packing.push_iter((0..64).filter(|v| set >> v & 1 == 1));
        }
    }
    let lifted = kernel.lift(&packing);
    assert_eq!(lifted.len(), packing.len() + kernel.taken() as usize);
    assert_network_packing(graph, lifted.iter());
}

#[test]
fn all_rules_together_keep_the_maximum_and_leave_no_loop() {
    for ((graph, expected), rules) in
        networks(2, 3000, 9).zip([Rules::ALL, Rules::ALL, Rules::DEGREE].into_iter().cycle())
    {
        let kernel =
            reduce_network(graph.clone(), Reducer::new(&graph), rules, &mut Budget::UNLIMITED.ticker()).unwrap();
        assert_eq!(kernel.taken() + maximum(kernel.rest()), expected, "{graph:?}");
        assert!(kernel.rest().all_links().all(|link| link.ends[0] != link.ends[1]));
        assert_lifts(&graph, &kernel);
    }
}
