//! Each rule against brute force.

use super::{Rules, reduce};
use crate::graph::Packing;
use crate::runtime::Budget;
use crate::testing::{brute_force, compact, generate, sample_of};

#[test]
fn the_maximum_is_kept() {
    for sample in generate::multigraphs(1, 3000, 11) {
        for rules in [Rules::PAPER, Rules::DEGREE, Rules::ALL] {
            let kernel = reduce(&compact(&sample), rules, &Budget::UNLIMITED).unwrap();
            assert_eq!(
                kernel.taken() + brute_force::maximum(&sample_of(kernel.graph())),
                brute_force::maximum(&sample)
            );
            let mut packing = Packing::new();
            let graph = kernel.graph();
            if let Some([u, v]) = graph.edges().find(|&[u, v]| u == v || graph.multiplicity(u, v) == 2) {
                packing.push(&[u, v][usize::from(u == v)..]);
            }
            brute_force::assert_packing(&sample, kernel.lift(&packing).iter());
        }
    }
}
