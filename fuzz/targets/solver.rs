//! Every strategy and exact stage against the brute force of the tests.
//!
//! An input is four bytes of options, then two bytes an edge.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use std::time::Duration;

use cyclepack::stage::StageKind;
use cyclepack::verify::check_certificate;
use cyclepack::{Graph, Outcome, Solver, Strategy};
use support::{Sample, brute_force};

/// Some stages are exponential even here. What they have when it ends must hold all the same.
const TIME_LIMIT: Duration = Duration::from_millis(100);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [size, method, question, flags, ref ends @ ..] = *data else { return };
    let n = 1 + u32::from(size) % 16;
    let edges = ends.as_chunks().0.iter().take(64).map(|&[u, v]| (u32::from(u) % n, u32::from(v) % n));
    // Most random bytes would give graphs that loops and double edges settle at once.
    let mut sample = Sample { n, edges: edges.collect() };
    if flags & 3 != 0 {
        let mut seen = std::collections::HashSet::new();
        sample.edges.retain(|&(u, v)| u != v && seen.insert((u.min(v), u.max(v))));
    }
    let target = (question < 96).then_some(u32::from(question) % 8);
    check(&sample, solver(method, flags).set_target(target), target);
});

fn solver(method: u8, flags: u8) -> Solver {
    let mut solver = Solver::new();
    let (method, strategies) = (usize::from(method), Strategy::ALL.len());
    let exact: Vec<_> = solver.stages().into_iter().filter(|stage| stage.kind == StageKind::Exact).collect();
    let stage = exact.get(method / strategies % (exact.len() + 1)).map(|stage| &*stage.name);
    solver.set_strategy(Strategy::ALL[method % strategies]).select_stage(StageKind::Exact, stage).unwrap();
    solver.set_certify(flags & 4 != 0).set_threads(if flags & 24 == 24 { 2 } else { 1 });
    solver.set_seed(flags.into()).set_time_limit(Some(TIME_LIMIT));
    // Small constants take the paper's algorithm into the branches that only huge graphs reach.
    if flags & 32 != 0 {
        solver.set_girth_threshold(Some((flags >> 6).into())).set_erdos_posa_constant(0.5).unwrap();
    }
    solver
}

fn check(sample: &Sample, solver: &mut Solver, target: Option<u32>) {
    let graph = Graph::from_edges(sample.n, sample.edges.iter().copied()).unwrap();
    let context = format!("{solver:?} on {sample:?}");
    let (solution, maximum) = (solver.solve(&graph).expect(&context), brute_force::maximum(sample));
    brute_force::assert_packing(sample, solution.packing().iter());
    assert!(solution.upper_bound() >= maximum, "{context}");
    let holds = match (solution.outcome(), target) {
        (Outcome::Optimal, None) => solution.count() == maximum,
        (Outcome::Found, Some(k)) => solution.count() == k,
        (Outcome::Impossible, Some(k)) => solution.upper_bound() < k,
        (outcome, _) => outcome == Outcome::TimeLimit && solution.elapsed() >= TIME_LIMIT,
    };
    assert!(holds, "{solution:?} from {context}");
    if let Some(certificate) = solution.certificate() {
        assert!(check_certificate(&graph, certificate, |vertex| vertex.to_string()).expect(&context) >= maximum);
    }
}
