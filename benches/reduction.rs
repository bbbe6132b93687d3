//! Reduction and lifting, on graphs that vanish and on graphs that hardly shrink.
#![allow(missing_docs, reason = "criterion's macros make undocumented functions")]

#[path = "../tests/support/mod.rs"]
mod support;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use cyclepack::{Graph, Packing, Reduction};
use support::{Sample, generate};

const VERTICES: u32 = 100_000;

fn graph_of(sample: Sample) -> Graph {
    Graph::from_edges(sample.n, sample.edges).expect("the generators make valid graphs")
}

/// A random graph with as many edges as given for each hundred vertices.
fn sparse(rng: &mut fastrand::Rng, edges_per_hundred: u32) -> Sample {
    let edges = (0..VERTICES / 100 * edges_per_hundred).map(|_| (rng.u32(..VERTICES), rng.u32(..VERTICES)));
    Sample { n: VERTICES, edges: edges.collect() }
}

fn reduce(criterion: &mut Criterion) {
    let mut rng = fastrand::Rng::with_seed(1);
    let samples = [
        ("cycle", generate::cycle(VERTICES)),
        ("ladder", generate::grid(VERTICES / 2, 2)),
        ("wheel", generate::wheel(VERTICES, 1)),
        ("wheel with two hubs", generate::wheel(VERTICES, 2)),
        ("K(3,n)", generate::complete_bipartite(3, VERTICES)),
        ("sparse", sparse(&mut rng, 120)),
        ("cubic", generate::regular(&mut rng, VERTICES, 3)),
        ("grid", generate::grid(VERTICES.isqrt(), VERTICES.isqrt())),
    ];
    let mut group = criterion.benchmark_group("reduce");
    for (name, sample) in samples {
        let graph = graph_of(sample);
        group.throughput(Throughput::Elements(graph.edge_count().into()));
        group.bench_function(name, |bencher| bencher.iter(|| Reduction::new(&graph).expect("there is memory")));
    }
}

fn lift(criterion: &mut Criterion) {
    let reduction = Reduction::new(&graph_of(generate::grid(VERTICES / 2, 2))).expect("there is memory");
    criterion.bench_function("lift/ladder", |bencher| bencher.iter(|| reduction.lift(&Packing::new())));
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = reduce, lift
}
criterion_main!(benches);
