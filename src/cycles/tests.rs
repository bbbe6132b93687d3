//! The searches on networks that are not plain, against trying every path.

use fastrand::Rng;

use super::lightest::Lightest;
use super::listing::{Listed, Lister};
use super::oracle::{random_dual, weight_of};
use super::pricing::Pricer;
use super::routes::Router;
use super::weights::{Cut, Dual};
use crate::graph::{Frame, Link, Network, Side, Vertex};
use crate::runtime::{Budget, List};
use crate::testing::{assert_network_packing, cycle_sets, networks, with_pauses};

/// Loop-free networks with random lengths and weights, and the vertices of each cycle.
fn cases(seed: u64) -> impl Iterator<Item = (Network, Dual, Vec<Vec<Vertex>>)> {
    let mut rng = Rng::with_seed(seed);
    networks(seed, 4000, 8)
        .map(move |(graph, _)| {
            let stretch = rng.u32(1..=3);
            let links = graph.all_links().filter(|link| link.ends[0] != link.ends[1]);
            let links: Vec<_> = links.map(|link| Link { length: rng.u32(1..=stretch), ..link }).collect();
            let mut frame = graph.frame();
            frame.cap = frame.cap.map(|cap| cap + rng.u32(..stretch));
            let graph = Network::build(frame, &links, &mut Budget::UNLIMITED.ticker()).unwrap();
            let mut dual = random_dual(&mut rng, graph.vertex_count() as u32);
            for ends in graph.junctions().map(|junction| graph.links(junction, Side::Out).ends) {
                if ends.is_sorted_by(|a, b| a < b) && ends.iter().all(|&v| graph.is_vertex(v)) && rng.bool() {
                    dual.cuts.push((Cut { members: ends.into(), divisor: 2 }, rng.u64(1..4)));
                }
            }
            let sets =
                cycle_sets(&graph).into_iter().map(|set| graph.vertices().filter(|v| set >> v & 1 == 1).collect());
            let sets = sets.collect();
            (graph, dual, sets)
        })
        // A higher cap may have let in a cycle of junctions.
        .filter(|(_, _, sets): &(_, _, Vec<Vec<Vertex>>)| sets.iter().all(|set| !set.is_empty()))
}

#[test]
fn pricing_finds_the_lightest_cycle() {
    let (mut rng, mut found) = (Rng::with_seed(1), 0);
    for (graph, dual, sets) in cases(1) {
        let mut roots: List<Vertex> = graph.vertices().collect();
        rng.shuffle(&mut roots);
        let mut pricer = Pricer::new(graph.vertex_count());
        let mut round = pricer.begin(&graph, dual.clone(), roots.clone());
        with_pauses(&mut rng, 60, |ticker| pricer.price(&graph, &mut round, ticker)).unwrap();
        for (place, root) in roots.iter().enumerate() {
            let charged =
                sets.iter().filter(|set| set.contains(root) && set.iter().all(|v| roots[..=place].contains(v)));
            let lack = charged.map(|set| dual.denominator.saturating_sub(weight_of(&dual, set))).max().unwrap_or(0);
            let reported = round.lacks.iter().find(|(own, _)| own == root).map_or(0, |&(_, lack)| lack);
            assert_eq!(reported, lack, "{root} of {roots:?} in {graph:?} {dual:?}");
        }
        for (cycle, &(_, lack)) in round.cycles.iter().zip(&round.lacks) {
            assert_network_packing(&graph, [cycle]);
            assert!(weight_of(&dual, cycle) <= dual.denominator - lack);
            found += 1;
        }
    }
    assert!(found > 2000, "{found}");
}

#[test]
fn a_search_finds_the_lightest_cycle_through_its_root() {
    for (graph, dual, sets) in cases(2).filter(|(graph, ..)| !graph.is_plain()) {
        let (mut search, weigh) =
            (Lightest::new(&graph), |set: &[Vertex]| set.iter().map(|&v| dual.weights[v as usize] as u32).sum());
        graph.vertices().for_each(|v| search.set_weight(v, weigh(&[v])));
        for root in graph.vertices() {
            let open = sets.iter().filter(|set| set.contains(&root) && set.iter().all(|&v| !search.is_blocked(v)));
            let (best, limit) = (open.map(|set| weigh(set)).min(), dual.denominator as u32);
            let found = search.search(&graph, root, limit, usize::MAX, &mut Budget::UNLIMITED.ticker()).unwrap();
            assert_eq!(found, best.filter(|&best| best < limit), "{root} in {graph:?} {dual:?}");
            if found.is_some() {
                assert_eq!(found, Some(weigh(search.cycle())));
                assert_network_packing(&graph, [search.cycle()]);
            }
            search.set_blocked(root, root % 3 == 0);
        }
    }
}

#[test]
fn every_light_cycle_holds_a_listed_one() {
    let (mut rng, mut total) = (Rng::with_seed(3), 0);
    for (graph, dual, sets) in cases(3) {
        let mut lister = Lister::new(&graph, dual.clone(), dual.denominator, usize::MAX);
        assert_eq!(with_pauses(&mut rng, 40, |ticker| lister.run(&graph, ticker)), Ok(Listed::All));
        for (cycle, &weight) in lister.cycles.iter().zip(&lister.weights) {
            let mut sorted = cycle.to_vec();
            sorted.sort_unstable();
            assert!(
                sets.contains(&sorted) && weight == weight_of(&dual, cycle) && weight <= dual.denominator,
                "{cycle:?} in {graph:?}"
            );
            total += 1;
        }
        for set in sets.iter().filter(|set| weight_of(&dual, set) <= dual.denominator) {
            assert!(
                lister.cycles.iter().any(|cycle| cycle.iter().all(|v| set.contains(v))),
                "{set:?} in {graph:?} {dual:?}"
            );
        }
    }
    assert!(total > 4000, "{total}");
}

#[test]
fn a_route_by_way_of_a_hub_does_not_visit_all_its_neighbours() {
    const COUNT: u32 = 2000;
    for is_directed in [false, true] {
        let triangle = |v| [[2 * COUNT, COUNT + v], [COUNT + v, v], [v, 2 * COUNT]];
        let links: Vec<_> = (0..COUNT).flat_map(triangle).map(|ends| Link { ends, length: 1 }).collect();
        let frame = Frame { vertex_count: COUNT as usize, node_count: 2 * COUNT as usize + 1, is_directed, cap: None };
        let graph = Network::build(frame, &links, &mut Budget::UNLIMITED.ticker()).unwrap();
        let (mut router, ticker) = (Router::new(&graph), &mut Budget::UNLIMITED.ticker());
        assert!(graph.vertices().all(|v| router.route(&graph, &[v], ticker).unwrap().unwrap().len() == 3));
        assert!(ticker.spent() < 200 * u64::from(COUNT), "{}", ticker.spent());
    }
}

#[test]
fn a_cycle_is_found_however_uneven_the_two_sides_of_its_root() {
    for (count, is_reversed) in [10, 100, 1000].into_iter().flat_map(|count| [(count, false), (count, true)]) {
        let arcs = [[0, 1], [1, 2]].into_iter().chain((2..count).map(|v| [v, 0]));
        let links: Vec<_> =
            arcs.map(|[u, v]| Link { ends: if is_reversed { [v, u] } else { [u, v] }, length: 1 }).collect();
        let frame = Frame { vertex_count: count as usize, node_count: count as usize, is_directed: true, cap: None };
        let ticker = &mut Budget::UNLIMITED.ticker();
        let graph = Network::build(frame, &links, ticker).unwrap();
        let found = |root| Lightest::new(&graph).search(&graph, root, 1 << 20, usize::MAX, ticker).unwrap();
        assert!([0, 1, 2].map(found).iter().all(Option::is_some), "{count} {is_reversed}");
    }
}
