//! Each method of the search, forced by the switches, against brute force. Left to itself, the solver settles nearly all
//! graphs of that size before any method runs.

#[path = "support/pose.rs"]
mod pose;
mod support;

use cyclepack::{Graph, Outcome, Solution, Solver};
use fastrand::Rng;
use pose::pose;
use support::variants::{Variant, problems};
use support::{METHODS, Sample, brute_force, generate};

const SHORTCUTS: &str = "tiny first-packing forced dominated contraction twins cut-vertices separators";

/// Leaves on only the `wanted` methods.
fn force(solver: &mut Solver, wanted: &str) {
    for name in METHODS.iter().copied().chain(SHORTCUTS.split(' ')) {
        solver.set_switch(name, wanted.split(' ').any(|own| own == name).into()).unwrap();
    }
}

/// The turns of the method `name`, and the cycles by which it has closed the gap.
fn share_of(solution: &Solution, name: &str) -> [u64; 2] {
    let method = solution.methods().iter().find(|method| method.name() == name);
    method.map_or([0; 2], |method| [method.turns(), method.cycles_gained() + method.bound_lowered()])
}

/// Problems of every kind with their maxima, and more plain ones, which are the only ones for some methods.
fn cases() -> Vec<(Variant, u32)> {
    let mut rng = Rng::with_seed(1);
    let fractional = (0..300)
        .map(|round| if round % 5 == 0 { generate::regular(&mut rng, 14, 3) } else { generate::blocks(&mut rng, 3) });
    let plain = generate::multigraphs(1, 150, 13).chain(fractional).map(|sample| {
        let maximum = brute_force::maximum(&sample);
        (Variant { sample, directed: false, cap: None, shared: Vec::new(), by_edges: false }, maximum)
    });
    problems(2, 800, 11)
        .filter_map(|variant| variant.maximum().map(|maximum| (variant, maximum)))
        .chain(plain)
        .collect()
}

/// Runs the `wanted` methods, of which the last is under test, and returns its turns and gains, and the cases left open.
fn run(wanted: &str, cases: &[(Variant, u32)], work: Option<u64>) -> ([u64; 2], usize) {
    let (name, mut totals, mut open) = (wanted.rsplit(' ').next().unwrap(), [0; 2], 0);
    for (variant, maximum) in cases {
        let (graph, mut solver) = pose(variant);
        force(&mut solver, wanted);
        let solution = solver.set_work_limit(work).solve(&graph).unwrap();
        variant.assert_packing(solution.packing().iter());
        assert!(solution.upper_bound() >= *maximum, "{wanted}: {variant:?}");
        assert!(solution.methods().iter().all(|method| wanted.contains(method.name())));
        open += usize::from(solution.outcome() != Outcome::Optimal);
        totals = [0, 1].map(|index| totals[index] + share_of(&solution, name)[index]);
    }
    (totals, open)
}

#[test]
fn each_complete_search_settles_every_problem_that_it_takes() {
    let all = cases();
    let plain = &all[all.len() - 450..];
    for (wanted, cases) in
        [("bitset", plain), ("treewidth", &all), ("simplex enumeration", &all), ("simplex branching", &all)]
    {
        let ([turns, gains], open) = run(wanted, cases, None);
        assert!(turns >= 20 && gains >= 10 && open == 0, "{wanted}: {turns} turns, {gains} gains, {open} open");
    }
}

#[test]
fn each_other_method_runs_gains_and_is_never_wrong() {
    let all = cases();
    for wanted in [
        "annealing",
        "simplex",
        "first-order",
        "first-order rounding",
        "simplex cuts",
        "first-order cataloging swaps",
        "first-order cataloging overlaps",
        "first-order sweeping",
    ] {
        let ([turns, gains], _) = run(wanted, &all, Some(400_000));
        assert!(turns >= 20 && gains >= 5, "{wanted}: {turns} turns, {gains} gains");
    }
}

/// Small cliques, which triangles nearly cover, each joined to the one before by a bridge.
fn row_of_cliques(sizes: &[u32], rng: &mut Rng) -> Sample {
    let mut sample = Sample { n: 0, edges: Vec::new() };
    for &size in sizes {
        sample.edges.extend(generate::complete(size).edges.iter().map(|&(u, v)| (u + sample.n, v + sample.n)));
        sample.edges.extend((sample.n > 0).then(|| (sample.n - 1 - rng.u32(..3), sample.n + rng.u32(..size))));
        sample.n += size;
    }
    sample
}

#[test]
fn pockets_prove_that_a_few_vertices_stay_free() {
    let (mut rng, mut gains) = (Rng::with_seed(3), 0);
    for _ in 0..40 {
        let sizes: Vec<_> = (0..12).map(|_| [6, 7, 7, 9][rng.usize(..4)]).collect();
        let sample = row_of_cliques(&sizes, &mut rng);
        let mut solver = Solver::new();
        force(&mut solver, "first-packing pockets");
        solver.set_switch("bridges", 0).unwrap().set_switch("single-bridges", 0).unwrap();
        let solution = solver.solve(&Graph::from_edges(sample.n, sample.edges).unwrap()).unwrap();
        assert!(solution.upper_bound() >= sizes.iter().map(|size| size / 3).sum(), "{sizes:?}");
        gains += share_of(&solution, "pockets")[1];
    }
    assert!(gains >= 20, "{gains}");
}

/// They need more vertices than brute force can take, so the bitset search, which shares no code with them, is the judge.
#[test]
fn pockets_and_exchanges_of_triangles_agree_with_the_bitset_search() {
    let mut rng = Rng::with_seed(4);
    let case = |_| {
        let sizes: Vec<_> = (0..6).map(|_| [6, 6, 7, 7][rng.usize(..4)]).collect();
        let mut sample = row_of_cliques(&sizes, &mut rng);
        sample.edges.retain(|_| rng.u32(..8) > 0);
        sample.edges.extend(row_of_cliques(&sizes, &mut rng).edges.into_iter().filter(|_| rng.u32(..2) > 0));
        let variant = Variant { sample, directed: false, cap: None, shared: Vec::new(), by_edges: false };
        let (graph, mut solver) = pose(&variant);
        force(&mut solver, "bitset");
        (variant, solver.solve(&graph).unwrap().count())
    };
    let cases: Vec<_> = (0..150).map(case).collect();
    for wanted in ["first-packing pockets", "first-packing triangles"] {
        let ([turns, _], _) = run(wanted, &cases, Some(400_000));
        assert!(turns >= 5, "{wanted}: {turns} turns");
    }
}

#[test]
fn a_switch_that_does_not_exist_is_refused() {
    assert!(Solver::new().set_switch("anealing", 0).unwrap_err().to_string().contains("annealing"));
}

/// The count and the bound that `wanted` reach on cycles that share no edge.
fn by_edges(sample: &Sample, cap: Option<u32>, wanted: &str) -> (u32, u32) {
    let variant = Variant { sample: sample.clone(), directed: false, cap, shared: Vec::new(), by_edges: true };
    let (graph, mut solver) = pose(&variant);
    force(&mut solver, wanted);
    let solution = solver.set_work_limit(Some(200_000_000)).solve(&graph).unwrap();
    (solution.count(), solution.upper_bound())
}

#[test]
fn climbing_builds_triple_systems() {
    for (n, triangles) in [(31, 155), (45, 330), (40, 253)] {
        assert_eq!(by_edges(&generate::complete(n), None, "first-packing climbing"), (triangles, triangles));
    }
}

#[test]
fn parity_bounds_cycles_that_share_no_edge() {
    // One edge is left at each vertex of degree 5.
    assert_eq!(by_edges(&generate::complete_bipartite(5, 200), None, "").1, 200);
    // The 136 edges cannot leave just one, since all degrees are even.
    assert_eq!(by_edges(&generate::complete(17), Some(3), "").1, 44);
    // A pentagon is too long, so each of its bundles leaves an edge.
    let bundles = Sample { n: 5, edges: (0..5 * 41).map(|v| (v % 5, (v + 1) % 5)).collect() };
    assert_eq!(by_edges(&bundles, Some(4), "first-packing simplex cuts"), (100, 100));
}

#[test]
fn the_lp_gets_its_cuts_though_a_cruder_bound_is_lower() {
    // The middle levels of the 9-cube. Of the 630 edges, 126 are left over, and no cycle has fewer than 6.
    let sets: Vec<u32> = (0..512u32).filter(|set| matches!(set.count_ones(), 4 | 5)).collect();
    let sample = generate::simple(252, |u, v| (sets[u as usize] ^ sets[v as usize]).count_ones() == 1);
    let (graph, mut solver) = pose(&Variant { sample, directed: false, cap: None, shared: Vec::new(), by_edges: true });
    assert_eq!(solver.set_work_limit(Some(40_000_000)).solve(&graph).unwrap().upper_bound(), 84);
}

#[test]
fn a_thin_ring_is_bounded_by_its_girth() {
    let n = 2001;
    let arcs = (0..n).flat_map(|v| [1, 2].map(|step| (v * 7 % n, (v + step) * 7 % n)));
    let (mut graph, mut solver) = (Graph::from_edges(n, arcs).unwrap(), Solver::new());
    graph.set_directed(true);
    force(&mut solver, "");
    assert_eq!(solver.solve(&graph).unwrap().upper_bound(), 1);
}

#[test]
fn a_cubic_graph_is_searched_as_a_plain_one_where_cycles_share_no_edge() {
    let variant =
        Variant { sample: generate::petersen(20, 3), directed: false, cap: None, shared: Vec::new(), by_edges: true };
    let (graph, mut solver) = pose(&variant);
    force(&mut solver, "bitset");
    let solution = solver.solve(&graph).unwrap();
    assert_eq!((solution.outcome(), solution.counter("kernel_vertices")), (Outcome::Optimal, Some(40)));
}

#[test]
fn parity_allows_for_a_leftover_cycle_that_is_too_long_but_has_few_edges_in_the_kernel() {
    let mut sample = generate::simple(6, |u, v| u / 2 != v / 2);
    sample.n = 8;
    sample.edges.extend([(0, 6), (6, 1), (0, 7), (7, 1)]);
    let variant = Variant { sample, directed: false, cap: Some(3), shared: Vec::new(), by_edges: true };
    let (graph, mut solver) = pose(&variant);
    force(&mut solver, "");
    assert_eq!(solver.set_switch("long-cycles", 0).unwrap().solve(&graph).unwrap().upper_bound(), 4);
}
