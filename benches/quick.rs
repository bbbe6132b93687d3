//! One call of the quick strategy as a search for feedback sets makes it, with building the graph: on random graphs
//! of degree 4, in which a tenth of the vertices are shared.
#![allow(missing_docs, reason = "criterion's macros")]

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use cyclepack::{Graph, Solver, Strategy};

fn one_call(criterion: &mut Criterion) {
    let (mut rng, mut solver, mut group) =
        (fastrand::Rng::with_seed(1), Solver::new(), criterion.benchmark_group("quick"));
    solver.set_strategy(Strategy::Quick);
    for n in [30, 100, 300] {
        // Many graphs in turn, or the processor would learn the branches of one.
        let samples: Vec<Vec<_>> = (0..64)
            .map(|_| {
                let mut ends: Vec<u32> = (0..4 * n).map(|end| end / 4).collect();
                rng.shuffle(&mut ends);
                ends.chunks(2).map(|pair| (pair[0], pair[1])).filter(|&(u, v)| u != v && u.max(v) >= n / 10).collect()
            })
            .collect();
        let mut call = |edges: &[(u32, u32)], target| {
            let mut graph = Graph::from_edges(n, black_box(edges).iter().copied()).unwrap();
            (0..n / 10).for_each(|v| graph.set_shared(v, true).unwrap());
            solver.set_target(target).solve(&graph).unwrap().count()
        };
        let counts: Vec<_> = samples.iter().map(|edges| call(edges, None)).collect();
        for (name, eighths, more) in [("easy target", 6, 0), ("target just out of reach", 8, 1), ("far target", 16, 0)]
        {
            let mut cases = samples.iter().zip(&counts).cycle();
            group.bench_function(BenchmarkId::new(name, n), |bencher| {
                bencher.iter(|| cases.next().map(|(edges, count)| call(edges, Some(count * eighths / 8 + more))));
            });
        }
    }
}

criterion_group!(benches, one_call);
criterion_main!(benches);
