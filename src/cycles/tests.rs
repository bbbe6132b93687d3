//! The searches on networks with directions, junctions or a cap, against trying every path.

use fastrand::Rng;

use super::cheapest::Cheapest;
use super::dual::{Cut, Dual};
use super::listing::{Listed, Lister};
use super::pricing::Pricer;
use super::routes::Router;
use super::slow::{price_of, random_dual};
use crate::graph::{Adjacency, Direction, Network, Vertex};
use crate::runtime::{Budget, List};
use crate::testing::{cycle_sets, networks, with_pauses};

/// The network of `links`, each a tail, a head and a length, on so many vertices and nodes.
fn network([vertices, nodes]: [usize; 2], is_directed: bool, cap: Option<u32>, links: &[[u32; 3]]) -> Network {
    let lists = |mut entries: Vec<[u32; 3]>| {
        entries.retain(|&[.., length]| cap.is_none_or(|cap| length <= cap));
        entries.sort_unstable();
        Adjacency {
            offsets: (0..=nodes as u32).map(|v| entries.partition_point(|entry| entry[0] < v) as u32).collect(),
            targets: entries.iter().map(|entry| entry[1]).collect(),
            lengths: entries.iter().filter(|_| cap.is_some()).map(|entry| entry[2]).collect(),
        }
    };
    let back: Vec<_> = links.iter().map(|&[u, v, length]| [v, u, length]).collect();
    let outward = lists(if is_directed { links.to_vec() } else { [links, &back].concat() });
    Network::from_lists(vertices, outward, is_directed.then(|| lists(back)), cap)
}

/// Loop-free networks with random lengths and prices, and the vertices of each cycle.
fn cases(seed: u64) -> impl Iterator<Item = (Network, Dual, Vec<Vec<Vertex>>)> {
    let mut rng = Rng::with_seed(seed);
    networks(seed, 4000, 8)
        .map(move |(graph, _)| {
            let stretch = rng.u32(1..=3);
            let links = graph.nodes().flat_map(|u| graph.links(u, Direction::Out).ends.iter().map(move |&v| (u, v)));
            let links = links.filter(|&(u, v)| u < v || u > v && graph.is_directed());
            let links: Vec<_> = links.map(|(u, v)| [u, v, rng.u32(1..=stretch)]).collect();
            let cap = graph.cap().map(|cap| cap + rng.u32(..stretch));
            let graph = network([graph.vertex_count(), graph.node_count()], graph.is_directed(), cap, &links);
            let mut dual = random_dual(&mut rng, graph.vertex_count() as u32);
            for ends in graph.junctions().map(|junction| graph.links(junction, Direction::Out).ends) {
                if ends.is_sorted_by(|a, b| a < b) && ends.iter().all(|&v| graph.is_vertex(v)) && rng.bool() {
                    dual.cuts.push((Cut::new(ends.into(), 2), rng.u64(1..4)));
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
fn pricing_finds_the_cheapest_cycle() {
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
            let lack = charged.map(|set| dual.denominator.saturating_sub(price_of(&dual, set))).max().unwrap_or(0);
            let reported = round.lacks.iter().find(|(own, _)| own == root).map_or(0, |&(_, lack)| lack);
            assert_eq!(reported, lack, "{root} of {roots:?} in {graph:?} {dual:?}");
        }
        for (cycle, &(_, lack)) in round.cycles.iter().zip(&round.lacks) {
            assert_network_packing(&graph, [cycle]);
            assert!(price_of(&dual, cycle) <= dual.denominator - lack);
            found += 1;
        }
    }
    assert!(found > 2000, "{found}");
}

#[test]
fn a_search_finds_the_cheapest_cycle_through_its_root() {
    for (graph, dual, sets) in cases(2).filter(|(graph, ..)| graph.as_compact().is_none()) {
        let (mut search, price_of_set) =
            (Cheapest::new(&graph), |set: &[Vertex]| set.iter().map(|&v| dual.prices[v as usize] as u32).sum());
        graph.vertices().for_each(|v| search.set_price(v, price_of_set(&[v])));
        for root in graph.vertices() {
            let open = sets.iter().filter(|set| set.contains(&root) && set.iter().all(|&v| !search.is_blocked(v)));
            let (best, limit) = (open.map(|set| price_of_set(set)).min(), dual.denominator as u32);
            let found = search.search(&graph, root, limit, usize::MAX, &mut Budget::UNLIMITED.ticker()).unwrap();
            assert_eq!(found, best.filter(|&best| best < limit), "{root} in {graph:?} {dual:?}");
            if found.is_some() {
                assert_eq!(found, Some(price_of_set(search.cycle())));
                assert_network_packing(&graph, [search.cycle()]);
            }
            search.set_blocked(root, root % 3 == 0);
        }
    }
}

#[test]
fn every_cheap_cycle_holds_a_listed_one() {
    let (mut rng, mut total) = (Rng::with_seed(3), 0);
    for (graph, dual, sets) in cases(3) {
        let mut lister = Lister::new(&graph, dual.clone(), dual.denominator, usize::MAX);
        assert_eq!(with_pauses(&mut rng, 40, |ticker| lister.run(&graph, ticker)), Ok(Listed::All));
        for (cycle, &price) in lister.cycles.iter().zip(&lister.cycle_prices) {
            let mut sorted = cycle.to_vec();
            sorted.sort_unstable();
            assert!(
                sets.contains(&sorted) && price == price_of(&dual, cycle) && price <= dual.denominator,
                "{cycle:?} in {graph:?}"
            );
            total += 1;
        }
        for set in sets.iter().filter(|set| price_of(&dual, set) <= dual.denominator) {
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
        let links: Vec<_> = (0..COUNT).flat_map(triangle).map(|[u, v]| [u, v, 1]).collect();
        let graph = network([COUNT as usize, 2 * COUNT as usize + 1], is_directed, None, &links);
        let (mut router, ticker) = (Router::new(&graph), &mut Budget::UNLIMITED.ticker());
        assert!(graph.vertices().all(|v| router.route(&graph, &[v], ticker).unwrap().unwrap().len() == 3));
        assert!(ticker.spent() < 200 * u64::from(COUNT), "{}", ticker.spent());
    }
}

#[test]
fn a_cycle_is_found_however_uneven_the_two_sides_of_its_root() {
    for (count, is_reversed) in [10, 100, 1000].into_iter().flat_map(|count| [(count, false), (count, true)]) {
        let arcs = [[0, 1], [1, 2]].into_iter().chain((2..count).map(|v| [v, 0]));
        let links: Vec<_> = arcs.map(|[u, v]| if is_reversed { [v, u] } else { [u, v] }).collect();
        let graph = Network::build(count as usize, &links, true, &Budget::UNLIMITED).unwrap();
        let ticker = &mut Budget::UNLIMITED.ticker();
        let found = |root| Cheapest::new(&graph).search(&graph, root, 1 << 20, usize::MAX, ticker).unwrap();
        assert!([0, 1, 2].map(found).iter().all(Option::is_some), "{count} {is_reversed}");
    }
}

/// Panics unless each of `cycles` has the vertices of a cycle of `graph`, and no two meet.
fn assert_network_packing<'a>(graph: &Network, cycles: impl IntoIterator<Item = &'a [Vertex]>) {
    let (known, mut used) = (cycle_sets(graph), 0);
    for set in cycles.into_iter().map(|cycle| cycle.iter().map(|v| 1 << v).sum::<u64>()) {
        assert!(known.contains(&set) && used & set == 0, "{set:b} in {graph:?}");
        used |= set;
    }
}
