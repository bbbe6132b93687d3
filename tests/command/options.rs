//! Options that cannot change the maximum reach the solver all the same.

use std::collections::BTreeSet;

use crate::support::generate;
use crate::{Folder, edge_list};

#[test]
fn the_seed_picks_one_of_many_maximum_packings() {
    let folder = Folder::with(&[("g", &edge_list(&generate::regular(&mut fastrand::Rng::with_seed(1), 160, 3)))]);
    let solve = |flags: &str| folder.run(&format!("solve g --exact --threads 1 {flags}")).ok();
    let [long, short] = ["--seed", "-s"].map(|flag| [0, 1, 2, 3].map(|seed| solve(&format!("{flag} {seed}"))));
    assert!(long == short && long[0] == solve(""), "one seed gave two packings");
    assert!(BTreeSet::from(long).len() > 1, "all seeds gave one packing");
}

#[test]
fn a_cycle_is_short_up_to_the_girth_threshold() {
    let folder = Folder::with(&[("g", &edge_list(&generate::petersen(5, 2)))]);
    // The girth is 5, so below that no cycle is taken and every vertex stays in the core.
    for (flag, core) in [("", 0), ("--girth-threshold 5", 0), ("--girth-threshold 4", 10)] {
        let answer = folder.run(&format!("solve g --json --strategy fpt --stage exact=treewidth {flag}")).json();
        assert!(answer["count"] == 2 && answer["counters"]["core_vertices"] == core, "{flag}: {answer}");
    }
}

#[test]
fn a_low_erdos_posa_constant_makes_a_small_graph_dense() {
    let folder = Folder::with(&[("g", &edge_list(&generate::complete(12)))]);
    for (flag, discards) in [("", false), ("--erdos-posa-constant 0.25", true)] {
        let answer = folder.run(&format!("solve g --json --strategy fpt -k 2 {flag}")).json();
        assert_eq!(answer["outcome"], "found");
        assert_eq!(answer["counters"].get("discarded_edges").is_some(), discards, "{flag}: {answer}");
    }
}
