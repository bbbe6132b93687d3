//! Directed graphs, a length cap, shared vertices and edge-disjoint cycles, through the public API.

#[path = "support/pose.rs"]
mod pose;
mod support;

use std::num::NonZero;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use cyclepack::io::{NamedGraph, read_certificate_from, write_certificate};
use cyclepack::stage::{Stage, StageKind, Verdict};
use cyclepack::verify::{check_certificate, check_certificate_under, check_packing_under};
use cyclepack::{Constraints, Disjoint, Error, Graph, Outcome, Packing, Solver, Strategy, Variants};
use pose::pose;
use support::generate;
use support::variants::{Variant, problems};

fn by_edges(sample: support::Sample) -> Variant {
    Variant { sample, directed: false, cap: None, shared: Vec::new(), by_edges: true }
}

fn packing(cycles: &[&[u32]]) -> Packing {
    let mut packing = Packing::new();
    cycles.iter().for_each(|cycle| packing.add_cycle(cycle).unwrap());
    packing
}

fn name(vertex: u32) -> String {
    vertex.to_string()
}

#[test]
fn every_combination_agrees_with_brute_force() {
    let (mut endless, mut searched) = (0, [0; 16]);
    for (index, variant) in problems(1, 40_000, 10).enumerate() {
        let ((graph, mut solver), maximum) = (pose(&variant), variant.maximum());
        // The first packing settles most small problems.
        solver.set_switch("first-packing", (index / 16 % 3 == 0).into()).unwrap();
        solver.set_switch("tiny", (index / 16 % 16 == 0).into()).unwrap();
        let solution =
            solver.set_seed(index as u64).set_threads(1 + usize::from(index % 37 == 0)).solve(&graph).unwrap();
        variant.assert_packing(solution.packing().iter());
        let Some(maximum) = maximum else {
            assert_eq!(
                (solution.outcome(), solution.count(), solution.upper_bound()),
                (Outcome::Unbounded, 1, u32::MAX)
            );
            assert!(solution.cycle(0).unwrap().vertices.iter().all(|v| variant.shared.contains(v)));
            endless += 1;
            continue;
        };
        assert_eq!((solution.outcome(), solution.count()), (Outcome::Optimal, maximum), "{variant:?}");
        searched[index % 16] += usize::from(!solution.methods().is_empty());
        for cycle in solution.cycles() {
            let steps = cycle.vertices.iter().zip(cycle.vertices.iter().cycle().skip(1));
            for ((&u, &v), &edge) in steps.zip(cycle.edges) {
                let ends = graph.edges()[edge as usize];
                assert!(ends == [u, v] || ends == [v, u] && !variant.directed);
            }
        }
        let k = maximum + (index / 16 % 2) as u32;
        let solution = solver.set_target(Some(k)).solve(&graph).unwrap();
        assert_eq!(solution.outcome(), if k == maximum { Outcome::Found } else { Outcome::Impossible }, "{variant:?}");
        assert!(solution.upper_bound() >= maximum);
    }
    // The rules leave nothing of a plain graph of this size.
    assert!(endless > 200 && searched[1..].iter().all(|&count| count > 10), "{endless} {searched:?}");
}

#[test]
fn complete_graphs_hold_the_known_number_of_edge_disjoint_cycles() {
    for n in 1..=13 {
        let (graph, mut solver) = pose(&by_edges(generate::complete(n)));
        let solution = solver.solve(&graph).unwrap();
        assert_eq!((solution.outcome(), solution.count()), (Outcome::Optimal, n * ((n - 1) / 2) / 3), "K{n}");
        // Triangles alone fall one short where four edges are left over (Schönheim).
        let solution = solver.set_max_length(NonZero::new(3)).solve(&graph).unwrap();
        assert_eq!(solution.count(), n * ((n - 1) / 2) / 3 - u32::from(n % 6 == 5), "triangles in K{n}");
    }
}

#[test]
fn certificates_hold_survive_a_file_and_are_for_one_problem() {
    let (mut tight, mut with_sets) = (0, 0);
    for variant in problems(2, 3200, 9) {
        let ((graph, mut solver), Some(maximum)) = (pose(&variant), variant.maximum()) else { continue };
        let (solution, constraints) = (solver.set_certify(true).solve(&graph).unwrap(), solver.constraints());
        let (certificate, named, mut text) = (solution.certificate().unwrap(), NamedGraph::from(graph), Vec::new());
        let bound = check_certificate_under(named.graph(), constraints, certificate, name).unwrap();
        assert!(bound >= maximum && solution.count() == maximum, "{variant:?}");
        write_certificate(&mut text, &named, certificate).unwrap();
        assert_eq!(&read_certificate_from(&text[..], "text", &named).unwrap(), certificate);
        let is_plain = Variants::of(named.graph(), constraints) == Variants::PLAIN;
        let version = if text.windows(7).any(|own| own == b"\npiece\n") { 3 } else { 2 - u8::from(is_plain) };
        assert!(text.starts_with(format!("cyclepack certificate {version}\n").as_bytes()));
        let others = [
            Variant { directed: !variant.directed, ..variant.clone() },
            Variant { cap: Some(variant.cap.unwrap_or(2) + 1), ..variant.clone() },
            Variant { by_edges: !variant.by_edges, ..variant.clone() },
        ];
        for (graph, solver) in others.iter().map(pose) {
            let fault = check_certificate_under(&graph, solver.constraints(), certificate, name).unwrap_err();
            assert!(fault.to_string().starts_with("the certificate is for"), "{fault}");
        }
        (tight, with_sets) = (
            tight + usize::from(bound == maximum),
            with_sets + usize::from(text.windows(4).any(|word| word == b"\nset")),
        );
    }
    assert!(tight > 2700 && with_sets > 100, "{tight} {with_sets}");
}

/// Random prices and sets, written as a file. The checker must accept just those under which no cycle is cheap.
#[test]
fn the_checker_agrees_with_pricing_every_cycle() {
    let (mut rng, mut verdicts) = (fastrand::Rng::with_seed(3), [0; 2]);
    for variant in problems(3, 8000, 7)
        .filter(|variant| variant.directed || variant.cap.is_some() || variant.by_edges || !variant.shared.is_empty())
    {
        let (graph, solver) = pose(&variant);
        let edges = &variant.sample.edges;
        let elements: Vec<u32> = match variant.by_edges {
            true => (0..edges.len() as u32).collect(),
            false => (0..variant.sample.n).filter(|v| !variant.shared.contains(v)).collect(),
        };
        let spell = |&element: &u32| match variant.by_edges.then(|| edges[element as usize]) {
            Some((u, v)) => {
                let copies = edges[..=element as usize]
                    .iter()
                    .filter(|&&edge| edge == (u, v) || edge == (v, u) && !variant.directed);
                format!("{u} {v} {}", copies.count())
            }
            None => element.to_string(),
        };
        let (first, second): (Vec<u32>, Vec<u32>) = elements
            .iter()
            .filter(|_| rng.u32(..12) > 0)
            .collect::<Vec<_>>()
            .into_iter()
            .partition(|_| rng.u32(..4) > 0);
        let (mut body, mut bound, mut parts) = (String::new(), 0, Vec::new());
        for named in [first, second] {
            let (denominator, prices): (u64, Vec<_>) =
                (rng.u64(1..6), named.iter().map(|&own| (own, rng.u64(..5))).collect());
            let sets: Vec<Vec<u32>> = (0..3)
                .map(|_| named.iter().copied().filter(|_| rng.bool()).collect())
                .filter(|set: &Vec<u32>| !set.is_empty())
                .collect();
            body += &format!("part {denominator}\n");
            let kind = if variant.by_edges { "edge" } else { "vertex" };
            prices.iter().for_each(|(own, price)| body += &format!("{kind} {} {price}\n", spell(own)));
            sets.iter()
                .for_each(|set| body += &format!("set 2 1 {}\n", set.iter().map(spell).collect::<Vec<_>>().join(" ")));
            let cost_of = move |cycle: u64| {
                let of_sets = sets.iter().map(|set| set.iter().filter(|&own| cycle >> own & 1 == 1).count() as u64 / 2);
                prices
                    .iter()
                    .filter(|(own, _)| cycle >> own & 1 == 1)
                    .map(|&(_, price)| price)
                    .chain(of_sets)
                    .sum::<u64>()
            };
            bound += cost_of(u64::MAX) / denominator;
            parts.push((named.iter().map(|own| 1 << own).sum::<u64>(), denominator, cost_of));
        }
        let is_dear =
            |&cycle: &u64| parts.iter().find(|part| part.0 & cycle != 0).is_some_and(|part| part.2(cycle) >= part.1);
        let direction = if variant.directed { "directed" } else { "undirected" };
        let cap = variant.cap.map(|cap| format!(" max-length {cap}")).unwrap_or_default();
        let shared: String =
            variant.shared.iter().filter(|_| !variant.by_edges).map(|v| format!("shared {v}\n")).collect();
        let text = format!(
            "cyclepack certificate 2\nproblem {direction} disjoint {}{cap}\n{shared}bound {bound}\n{body}end\n",
            solver.constraints().disjoint
        );
        let named = NamedGraph::from(graph);
        let certificate = read_certificate_from(text.as_bytes(), "text", &named).unwrap();
        let verdict = check_certificate_under(named.graph(), solver.constraints(), &certificate, name);
        assert_eq!(verdict.is_ok(), variant.cycles().iter().all(is_dear), "{verdict:?} {variant:?}\n{text}");
        verdicts[usize::from(verdict.is_ok())] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 1500), "{verdicts:?}");
}

#[test]
fn a_certificate_gives_no_price_to_a_shared_vertex() {
    let mut bowtie = NamedGraph::from(Graph::from_edges(5, [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)]).unwrap());
    bowtie.set_shared(2, true).unwrap();
    let fault = |head: &str| {
        let text = format!("cyclepack certificate {head}\nbound 1\npart 1\nvertex 2 1\nend\n");
        check_certificate(bowtie.graph(), &read_certificate_from(text.as_bytes(), "text", &bowtie).unwrap(), name)
            .unwrap_err()
            .to_string()
    };
    assert!(fault("1").contains("and not for vertex-disjoint undirected cycles with 1 shared vertex"));
    assert!(fault("2\nproblem undirected disjoint vertices\nshared 0").contains("not for these shared vertices"));
    assert!(
        fault("2\nproblem undirected disjoint vertices\nshared 2").contains("vertex 2 in a part, but it is shared")
    );
}

#[test]
fn the_checker_of_packings_names_each_fault() {
    let mut graph = Graph::new_directed(4).unwrap();
    graph.add_edges([(0, 1), (1, 2), (2, 0), (1, 0), (1, 3), (3, 0)]).unwrap();
    let check = |graph: &Graph, cap: u32, disjoint, cycles: &[&[u32]]| {
        check_packing_under(graph, Constraints::new(NonZero::new(cap), disjoint), &packing(cycles), name)
            .map_err(|fault| fault.to_string())
    };
    let both: &[&[u32]] = &[&[0, 1, 2], &[0, 1, 3]];
    assert_eq!(check(&graph, 0, Disjoint::Vertices, &[&[1, 0]]), Ok(vec![3, 0]));
    assert_eq!(
        check(&graph, 0, Disjoint::Vertices, &[&[0, 2, 1]]).unwrap_err(),
        "cycle 1 goes against the arc from 2 to 0"
    );
    assert!(check(&graph, 2, Disjoint::Vertices, &[&[0, 1, 2]]).unwrap_err().starts_with("cycle 1 is too long"));
    assert_eq!(
        check(&graph, 0, Disjoint::Edges, both).unwrap_err(),
        "cycle 2 uses the arc from 0 to 1, which is already used"
    );
    assert!(check(&graph, 0, Disjoint::Edges, &[&[0, 1, 0, 1]]).unwrap_err().contains("uses vertex 0"));
    graph.set_shared(0, true).unwrap();
    assert!(check(&graph, 0, Disjoint::Vertices, both).unwrap_err().contains("cycle 2 uses vertex 1"));
    graph.set_shared(1, true).unwrap();
    assert_eq!(check(&graph, 0, Disjoint::Vertices, both), Ok(vec![0, 1, 2, 0, 4, 5]));
    graph.set_directed(false);
    assert_eq!(check(&graph, 0, Disjoint::Edges, both), Ok(vec![0, 1, 2, 3, 4, 5]));
    assert!(
        check(&graph, 0, Disjoint::Edges, &[&[0, 1], &[0, 1, 2]])
            .unwrap_err()
            .contains("edge between 0 and 1, which is already used")
    );
    assert!(check(&graph, 0, Disjoint::Vertices, &[&[0, 2]]).unwrap_err().contains("needs two edges"));
}

#[test]
fn what_solves_only_the_plain_problem_says_so() {
    let directed = Graph::new_directed(3).unwrap();
    for strategy in [Strategy::Fpt, Strategy::Treewidth] {
        let fault = Solver::new().set_strategy(strategy).set_max_length(NonZero::new(3)).solve(&directed).unwrap_err();
        assert!(
            fault
                .to_string()
                .starts_with(&format!("the {strategy} strategy does not handle directed graphs or a length cap"))
        );
    }
    let fault = cyclepack::erdos_posa(&directed, 1).err();
    assert!(matches!(fault, Some(Error::InvalidArgument(text)) if text.contains("does not handle")));
}

#[test]
fn a_stage_is_called_only_for_what_it_handles() {
    let handled = Variants::DIRECTED | Variants::MAX_LENGTH;
    for (index, variant) in problems(4, 480, 8).enumerate() {
        let ((graph, mut solver), Some(maximum)) = (pose(&variant), variant.maximum()) else { continue };
        let (variants, calls) = (Variants::of(&graph, solver.constraints()), Arc::new(AtomicU32::new(0)));
        let (kind, counter, own) =
            ([StageKind::Heuristic, StageKind::Bound, StageKind::Exact][index % 3], calls.clone(), variant.clone());
        let stage =
            Stage::from_fn(kind, move |task, report| {
                counter.fetch_add(1, Ordering::Relaxed);
                assert_eq!((task.variants(), task.constraints().max_length.map(u32::from)), (variants, own.cap));
                assert!(task.input().is_none_or(|input| input.is_directed() == own.directed
                    && input.edge_count() as usize == own.sample.edges.len()));
                task.run_builtin(report)
            });
        let solution = solver.register_stage("own", stage.handling(handled)).unwrap().solve(&graph).unwrap();
        assert_eq!((solution.outcome(), solution.count()), (Outcome::Optimal, maximum), "{variant:?}");
        let skipped: Vec<_> = solution.skipped_stages().iter().map(|stage| (stage.kind, &*stage.name)).collect();
        if !handled.contains(variants) {
            assert_eq!((calls.load(Ordering::Relaxed), skipped), (0, vec![(kind, "own")]));
        } else if variants != Variants::PLAIN && maximum > 0 {
            assert_eq!((calls.load(Ordering::Relaxed), skipped), (1, vec![]));
        }
    }
}

#[test]
fn a_stage_is_held_to_the_problem() {
    let mut graph = Graph::new_directed(3).unwrap();
    graph.add_edges([(0, 1), (1, 2), (2, 0)]).unwrap();
    let stage = Stage::from_fn(StageKind::Heuristic, |_, report| report.add_cycle(&[2, 1, 0]).map(|()| Verdict::Done));
    let fault = Solver::new()
        .register_stage("backwards", stage.handling(Variants::DIRECTED))
        .unwrap()
        .solve(&graph)
        .unwrap_err();
    assert!(matches!(&fault, Error::Stage(text) if text.contains("goes against the arc")), "{fault}");
}

#[test]
fn any_limit_leaves_a_packing_and_a_true_bound() {
    let mut rng = fastrand::Rng::with_seed(5);
    for (index, small) in problems(5, 48, 1).enumerate() {
        let shared = (0..300).filter(|v| index >> 2 & 1 == 1 && v % 30 == 0).collect();
        let variant =
            Variant { sample: generate::regular(&mut rng, 300, 6), shared, cap: small.cap.map(|cap| cap + 4), ..small };
        let (graph, mut solver) = pose(&variant);
        let mut solve = |micros, bytes| {
            solver
                .set_time_limit(Some(Duration::from_micros(micros)))
                .set_memory_limit(bytes)
                .set_certify(index % 3 == 0)
                .solve(&graph)
                .unwrap_or_else(|error| panic!("{index} in {micros} µs and {bytes:?} bytes: {error}"))
        };
        let solutions =
            [solve(0, None), solve(300, None), solve(30_000, None), solve(30_000, Some(4000 << (index % 7)))];
        let count = solutions.iter().map(|solution| solution.count()).max().unwrap();
        for (solution, has_memory) in solutions.iter().zip([true, true, true, false]) {
            variant.assert_packing(solution.packing().iter());
            assert!(solution.upper_bound() >= count && (solution.count() > 0 || !has_memory), "{index}");
            let limits = [Outcome::TimeLimit, if has_memory { Outcome::TimeLimit } else { Outcome::MemoryLimit }];
            assert!(solution.outcome().is_proved() || limits.contains(&solution.outcome()), "{}", solution.outcome());
            let is_certified = index % 3 == 0 && solution.upper_bound() < u32::MAX;
            assert_eq!(solution.certificate().is_some(), is_certified);
            for certificate in solution.certificate().iter() {
                let constraints = pose(&variant).1.constraints();
                assert!(
                    check_certificate_under(&graph, constraints, certificate, name).unwrap() >= solution.upper_bound()
                );
            }
        }
    }
}
