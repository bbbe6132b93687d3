//! How time and memory grow with the graph, for each kind of problem: `cargo bench --bench scaling [-- EDGES]`.
//!
//! It compares EDGES, by default 10^5, with ten times as many. The *first answer* is the first packing and bound. *To the
//! search* is all that comes before the first method: that, reducing, splitting, the counting bounds and the check.

#[path = "../tests/support/mod.rs"]
mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use cyclepack::{Disjoint, Graph, Solver};
use fastrand::Rng;
use support::{METHODS, Sample, generate};

const REPEATS: usize = 3;
/// The first vertices, which are shared where any are. No edge joins two of them.
const HUBS: u32 = 10;

static HELD: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

/// The system's allocator, with a record of the most bytes that were held at once.
struct Counting;

#[allow(unsafe_code, reason = "an allocator cannot do without")]
// SAFETY: every call is passed on as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(HELD.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller keeps the same rules.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        HELD.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller keeps the same rules.
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        HELD.fetch_sub(layout.size(), Relaxed);
        PEAK.fetch_max(HELD.fetch_add(size, Relaxed) + size, Relaxed);
        // SAFETY: the caller keeps the same rules.
        unsafe { System.realloc(block, layout, size) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// A grid that has lost a tenth of its edges, and gained a diagonal in one square of five.
fn mesh(rng: &mut Rng, edges: u32) -> Sample {
    let side = (edges / 2).isqrt();
    let mut mesh = generate::grid(side, side);
    mesh.edges.retain(|_| rng.u32(..10) > 0);
    let corners = (0..side * (side - 1)).filter(|v| v % side + 1 < side && rng.u32(..5) == 0);
    mesh.edges.extend(corners.map(|v| (v, v + side + 1)));
    mesh
}

fn sparse(rng: &mut Rng, edges: u32) -> Sample {
    let n = edges / 3;
    Sample { n, edges: (0..edges).map(|_| (rng.u32(..n), rng.u32(..n))).collect() }
}

fn dense(rng: &mut Rng, edges: u32) -> Sample {
    generate::simple((4 * edges).isqrt(), |_, _| rng.bool())
}

/// Two thirds of the edges end at a hub.
fn hubs(rng: &mut Rng, edges: u32) -> Sample {
    let n = edges / 3;
    Sample { n, edges: (0..edges).map(|i| (rng.u32(..if i < n { n } else { HUBS }), rng.u32(..n))).collect() }
}

fn pose(mut sample: Sample, kind: &str, rng: &mut Rng) -> (Graph, Solver) {
    sample.edges.retain(|&(u, v)| u.max(v) >= HUBS);
    let edges = sample.edges.iter().map(|&(u, v)| if rng.bool() { (u, v) } else { (v, u) });
    let (mut graph, mut solver) = (Graph::from_edges(sample.n, edges).unwrap(), Solver::new());
    graph.set_directed(kind.contains("directed"));
    (0..HUBS).for_each(|v| graph.set_shared(v, kind.contains("shared")).unwrap());
    solver.set_max_length(NonZero::new(8).filter(|_| kind.contains("cap")));
    solver.set_disjoint(if kind.contains("edges") { Disjoint::Edges } else { Disjoint::Vertices });
    (graph, solver)
}

/// The least seconds of some solves, and the megabytes of one.
fn measure(graph: &Graph, solver: &mut Solver) -> [f64; 2] {
    let before = HELD.load(Relaxed);
    PEAK.store(before, Relaxed);
    let run = |_| {
        let began = Instant::now();
        solver.solve(graph).unwrap();
        began.elapsed().as_secs_f64()
    };
    [(0..REPEATS).map(run).fold(f64::INFINITY, f64::min), (PEAK.load(Relaxed) - before) as f64 / 1e6]
}

fn main() {
    // `cargo test --all-targets` runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let edges = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(100_000);
    println!("At {} edges: seconds and megabytes, each with its growth from a tenth of that", 10 * edges);
    println!("{:26}{:>32}{:>32}", "", "first answer", "to the search");
    let shapes = [("mesh", mesh as fn(&mut Rng, u32) -> Sample), ("sparse", sparse), ("dense", dense), ("hubs", hubs)];
    for (name, shape) in shapes {
        for kind in ["plain", "directed", "cap", "shared", "edges", "directed edges cap"] {
            let [small, large] = [edges, 10 * edges].map(|edges| {
                let rng = &mut Rng::with_seed(1);
                let (graph, mut solver) = pose(shape(rng, edges), kind, rng);
                let first = measure(&graph, solver.clone().set_work_limit(Some(0)));
                METHODS.iter().for_each(|method| _ = solver.set_switch(method, 0).unwrap());
                [first, measure(&graph, &mut solver)].concat()
            });
            let cells = large.iter().zip(small).map(|(large, small)| format!("{large:9.2} {:5.1}×", large / small));
            println!("{name:7}{kind:19}{}", cells.collect::<String>());
        }
    }
}
