//! Runs out of memory at one large allocation after another, in each call that makes any. A fault
//! here is an abort; `RUST_BACKTRACE=1` shows the allocation that was not fallible.

use std::ptr::{null, null_mut};

use crate::allocator::{Shortage, turn};
use crate::api::{self, Handle, NONE, outcome, status};
use crate::model::{check_certificate, check_result};
use crate::support::{Sample, generate};

fn graph_of(sample: &Sample) -> (Handle, Vec<[u32; 2]>) {
    let edges: Vec<_> = sample.edges.iter().map(|&(u, v)| [u, v]).collect();
    let graph = unsafe { api::cp_graph_new(sample.n) };
    assert_eq!(unsafe { api::cp_add_edges(graph, edges.as_ptr(), edges.len()) }, status::OK);
    (graph, edges)
}

/// Repeats `call` with ever more memory until it has enough. `check` gets each new handle, and
/// whether memory ran out.
fn sweep(large: usize, mut call: impl FnMut(*mut Handle) -> i32, mut check: impl FnMut(Handle, bool)) {
    let mut granted = 0;
    for attempt in 0.. {
        let mut made = null_mut();
        let (code, refused) = Shortage { large, granted, lasting: attempt % 2 == 0 }.during(|| call(&mut made));
        if code == status::OK {
            check(made, refused);
        } else {
            assert!(refused && code == status::OUT_OF_MEMORY && made.is_null(), "{}", api::last_error());
        }
        if !refused {
            return assert!(attempt > 0, "the call made no large allocation");
        }
        granted += 1 + granted / 8;
    }
}

#[test]
fn a_solve_keeps_what_it_has() {
    let _turn = turn();
    let needs_lp = generate::regular(&mut fastrand::Rng::with_seed(1), 190, 3);
    let graph = cyclepack::Graph::from_edges(needs_lp.n, needs_lp.edges.clone()).unwrap();
    let unhindered = cyclepack::Solver::new().solve(&graph).unwrap();
    assert!(unhindered.counter("lp_runs").is_some());
    let its_maximum = unhindered.count();
    let cases = [
        (0, NONE, generate::grid(30, 40), 300),
        (0, NONE, generate::wheel(3000, 2), 2),
        (0, NONE, needs_lp, its_maximum),
        (1, 2, generate::wheel(3000, 1), 1),
        (2, NONE, generate::grid(3, 500), 250),
        (3, 300, generate::grid(30, 40), 300),
    ];
    let mut kept = 0;
    for (strategy, target, sample, maximum) in cases {
        let ((graph, edges), solver) = (graph_of(&sample), unsafe { api::cp_solver_new() });
        unsafe {
            assert_eq!(api::cp_solver_set_strategy(solver, strategy) | api::cp_solver_set_target(solver, target), 0)
        };
        let check = |result, refused| unsafe {
            let (count, _) = check_result(result, &edges, maximum).unwrap();
            let ending = api::cp_result_outcome(result);
            kept += usize::from(ending == outcome::MEMORY_LIMIT && count > 0);
            assert!(
                ending <= outcome::IMPOSSIBLE || (refused && ending == outcome::MEMORY_LIMIT),
                "{strategy}: {ending} with {count}"
            );
            api::cp_result_free(result);
        };
        sweep(4096, |result| unsafe { api::cp_solve(graph, solver, result) }, check);
        unsafe { (api::cp_solver_free(solver), api::cp_graph_free(graph)) };
    }
    assert!(kept > 0, "no solve that ran out of memory had a cycle");
}

#[test]
fn a_second_quick_solve_allocates_only_for_its_answer() {
    let _turn = turn();
    let (sample, mut solver) = (generate::regular(&mut fastrand::Rng::with_seed(1), 5000, 4), cyclepack::Solver::new());
    let graph = cyclepack::Graph::from_edges(sample.n, sample.edges).unwrap();
    solver.set_strategy(cyclepack::Strategy::Quick).set_target(Some(350));
    // The lengths, vertices and edges of the cycles, and the table of the check.
    let shortage = Shortage { large: 2048, granted: 4, lasting: false };
    assert_eq!(solver.solve(&graph).unwrap().count(), 350);
    assert!(!shortage.during(|| solver.solve(&graph)).1 && shortage.during(|| solver.clone().solve(&graph)).1);
}

#[test]
fn certificates_fail_cleanly() {
    let _turn = turn();
    let (graph, _) = graph_of(&generate::grid(4, 400));
    unsafe {
        let (solver, mut result, mut certificate) = (api::cp_solver_new(), null_mut(), null_mut());
        api::cp_solver_set_certify(solver, true);
        sweep(
            4096,
            |made| api::cp_solve(graph, solver, made),
            |made, _| {
                assert!(check_certificate(made, graph).unwrap() >= 400);
                api::cp_result_free(std::mem::replace(&mut result, made));
            },
        );
        sweep(4096, |made| api::cp_result_certificate(result, made), |made, _| certificate = made);
        sweep(4096, |made| api::cp_certificate_text(certificate, graph, made), |text, _| api::cp_text_free(text));
        let mut bound = 0;
        sweep(4096, |_| api::cp_verify_certificate(graph, certificate, &mut bound), |_, _| ());
        assert_eq!(bound, 400);
        api::cp_certificate_free(certificate);
        api::cp_result_free(result);
        api::cp_solver_free(solver);
        api::cp_graph_free(graph);
    }
}

#[test]
fn the_parts_fail_cleanly() {
    let _turn = turn();
    let (graph, _) = graph_of(&generate::petersen(1500, 2));
    unsafe {
        sweep(4096, |made| api::cp_reduce(graph, made), |reduction, _| _ = api::cp_reduction_free(reduction));
        for k in [3, 2000] {
            sweep(4096, |made| api::cp_erdos_posa(graph, k, made), |findings, _| api::cp_findings_free(findings));
        }
        sweep(4096, |made| api::cp_shortest_cycle(graph, null(), 0, made), |found, _| api::cp_findings_free(found));
        api::cp_graph_free(graph);
    }
}

#[test]
fn reading_fails_cleanly() {
    // A reader's buffers have a fixed size below this.
    const LARGE: usize = 300_000;
    let _turn = turn();
    let text: String = (0..60_000).map(|v| format!("town{v} town{}\n", v + 1)).collect();
    let name = |graph| unsafe { api::cp_graph_vertex_name(graph, 60_000) };
    let check = |graph, _| unsafe {
        sweep(LARGE, |_| if name(graph).is_null() { status::OUT_OF_MEMORY } else { status::OK }, |_, _| ());
        assert_eq!(std::ffi::CStr::from_ptr(name(graph)), c"town60000");
        api::cp_graph_free(graph);
    };
    sweep(LARGE, |graph| unsafe { api::cp_graph_read_memory(text.as_ptr(), text.len(), null_mut(), graph) }, check);
}
