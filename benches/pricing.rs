//! One round of exact pricing, with and without cuts. Run with `--features bench-internals`.
#![allow(missing_docs, reason = "criterion's macros make undocumented functions")]

#[path = "../tests/support/mod.rs"]
mod support;

use criterion::{Criterion, criterion_group, criterion_main};
use cyclepack::{CompactGraph, Graph, internals};
use support::generate;

const DENOMINATOR: u64 = 1 << 20;

fn price(criterion: &mut Criterion) {
    let mut rng = fastrand::Rng::with_seed(1);
    let samples = [("grid", generate::grid(50, 50), 4), ("cubic", generate::regular(&mut rng, 2500, 3), 12)];
    for (name, sample, typical_length) in samples {
        let graph =
            Graph::from_edges(sample.n, sample.edges.into_iter().filter(|(u, v)| u != v)).expect("a valid graph");
        let graph = CompactGraph::from_graph(&graph).expect("there is memory");
        let prices: Vec<u64> = graph.vertices().map(|_| rng.u64(..2 * DENOMINATOR / typical_length)).collect();
        let mut stars: Vec<Vec<u32>> = graph.vertices().step_by(4).map(|v| graph.neighbors(v).to_vec()).collect();
        stars.iter_mut().for_each(Vec::dedup);
        for (cuts, sets) in [("vertex prices", &[][..]), ("cuts", &stars)] {
            let round = || internals::price(&graph, &prices, sets, DENOMINATOR / 10, DENOMINATOR);
            criterion.bench_function(&format!("price/{name}/{cuts}"), |bencher| bencher.iter(round));
        }
    }
}

criterion_group!(benches, price);
criterion_main!(benches);
