//! Branching against brute force.

use std::collections::HashMap;

use super::{Usage, space};
use crate::reduce::Rules;
use crate::runtime::Budget;
use crate::testing::variants::most_disjoint;
use crate::testing::{cycle_sets, networks};

#[test]
fn the_best_case_of_any_link_has_the_maximum_and_all_cases_end() {
    let (mut rng, mut usages, ticker) = (fastrand::Rng::with_seed(1), [0; 3], &mut Budget::UNLIMITED.ticker());
    for (graph, maximum) in networks(1, 3200, 8) {
        let mut kernel = space(&graph).reduced(Rules::DEGREE, ticker).unwrap();
        let (mut left, mut steps) = (maximum - kernel.taken(), 0);
        while left > 0 {
            let rest = kernel.rest();
            let links: Vec<_> =
                rest.all_links().map(|link| link.ends).filter(|ends| ends.iter().all(|&v| rest.is_vertex(v))).collect();
            let any = [(); 2].map(|()| rng.u32(rest.vertices()));
            let pair = if rest.is_plain() || rng.bool() { rng.choice(links) } else { Some(any) };
            let mut cases = Vec::new();
            for branch in space(rest).branches(pair) {
                usages[[Usage::Deleted, Usage::Contracted]
                    .iter()
                    .position(|&usage| usage == branch.usage)
                    .unwrap_or(2)] += 1;
                let child = space(rest).child(branch, Rules::DEGREE, ticker).unwrap();
                let own = most_disjoint(&cycle_sets(child.rest()).into_iter().collect::<Vec<_>>(), &mut HashMap::new());
                cases.push((child.taken() + own, own, child));
            }
            assert_eq!(cases.iter().map(|case| case.0).max(), Some(left), "{pair:?} in {rest:?}");
            (_, left, kernel) = cases.swap_remove(rng.usize(..cases.len()));
            steps += 1;
            assert!(steps <= graph.size(), "{graph:?}");
        }
    }
    assert!(usages.iter().all(|&count| count > 300), "{usages:?}");
}
