//! The time to the first packing and bound, at 10^6 and 10^7 edges: `cargo bench --bench scaling`.

#[path = "../tests/support/mod.rs"]
mod support;

use std::ops::ControlFlow;
use std::sync::OnceLock;

use cyclepack::{Graph, Solver};
use fastrand::Rng;
use support::{Sample, generate};

const REPEATS: usize = 3;

/// A grid that has lost a tenth of its edges, and gained a diagonal in one square of five.
fn mesh(rng: &mut Rng, edges: u32) -> Sample {
    let side = (edges / 2).isqrt();
    let mut mesh = generate::grid(side, side);
    mesh.edges.retain(|_| rng.u32(..10) > 0);
    let corners = (0..side * (side - 1)).filter(|v| v % side + 1 < side && rng.u32(..5) == 0);
    mesh.edges.extend(corners.map(|v| (v, v + side + 1)));
    mesh
}

fn random(rng: &mut Rng, edges: u32) -> Sample {
    let n = edges / 3;
    Sample { n, edges: (0..edges).map(|_| (rng.u32(..n), rng.u32(..n))).collect() }
}

/// The seconds of a solve that is stopped once it has more than the reductions alone give: a bound
/// of at most a third of the vertices, and then a hundred cycles more.
fn seconds(sample: Sample) -> f64 {
    let n = sample.n;
    let graph = Graph::from_edges(n, sample.edges).unwrap();
    let run = |_| {
        let (mut solver, before) = (Solver::new(), OnceLock::new());
        solver.set_progress(move |now| {
            let enough = now.upper_bound <= n / 3 && now.count >= before.get_or_init(|| now.count) + 100;
            if enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        solver.solve(&graph).unwrap().elapsed().as_secs_f64()
    };
    (0..REPEATS).map(run).fold(f64::INFINITY, f64::min)
}

fn main() {
    // `cargo test --all-targets` runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    println!("graph    s at 1e6   at 1e7   growth");
    for (name, family) in [("mesh", mesh as fn(&mut Rng, u32) -> Sample), ("random", random)] {
        let [small, large] = [1_000_000, 10_000_000].map(|edges| seconds(family(&mut Rng::with_seed(1), edges)));
        println!("{name:8} {small:8.2} {large:8.2} {:8.1}", large / small);
    }
}
