//! A tiny solve through the C API, beside the same solve in Rust: the difference is what the
//! boundary costs.
#![allow(missing_docs, unsafe_code, reason = "criterion's macros, and calls to C")]

#[path = "../tests/state_machine/api.rs"]
mod api;

use std::hint::black_box;
use std::ptr::null_mut;

use criterion::{Criterion, criterion_group, criterion_main};
use cyclepack::{Graph, Solver};

/// Builds the graph, solves it, and frees both.
fn through_c(vertex_count: u32, edges: &[[u32; 2]], solver: api::Handle) -> u32 {
    // SAFETY: each handle is used between its making and its freeing, and `edges` is a slice.
    unsafe {
        let (graph, mut result) = (api::cp_graph_new(vertex_count), null_mut());
        api::cp_add_edges(graph, edges.as_ptr(), edges.len());
        api::cp_solve(graph, solver, &mut result);
        let count = api::cp_result_count(result);
        api::cp_result_free(result);
        api::cp_graph_free(graph);
        count
    }
}

fn tiny_solve(criterion: &mut Criterion) {
    let triangles = vec![[0, 1], [1, 2], [2, 0], [2, 3], [3, 4], [4, 5], [5, 3]];
    let petersen = (0..5).flat_map(|v| [[v, (v + 1) % 5], [v, v + 5], [v + 5, (v + 2) % 5 + 5]]).collect();
    // SAFETY: it takes no arguments.
    let (c_solver, mut solver) = (unsafe { api::cp_solver_new() }, Solver::new());
    for (name, vertex_count, edges) in [("two triangles", 6, triangles), ("petersen", 10, petersen)] {
        assert_eq!(through_c(vertex_count, &edges, c_solver), 2);
        let mut group = criterion.benchmark_group(name);
        for (label, handle) in [("C", c_solver), ("C, no solver", null_mut())] {
            group.bench_function(label, |bencher| bencher.iter(|| through_c(vertex_count, black_box(&edges), handle)));
        }
        let graph = || Graph::from_edges(vertex_count, black_box(&edges).iter().map(|&[u, v]| (u, v))).unwrap();
        group.bench_function("Rust", |bencher| bencher.iter(|| solver.solve(&graph()).unwrap().count()));
    }
    // SAFETY: the solver is idle, and not used again.
    unsafe { api::cp_solver_free(c_solver) };
}

criterion_group!(benches, tiny_solve);
criterion_main!(benches);
