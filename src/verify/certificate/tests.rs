//! The checker against a listing of all cycles, and on graphs whose size or numbers are extreme.

use fastrand::Rng;

use super::*;
use crate::graph::Graph;
use crate::testing::{Sample, brute_force, generate};

/// A part as plain data: the denominator, the prices, and each set's divisor, price and members.
type Plain = (u64, Vec<(Vertex, u64)>, Vec<(u64, u64, Vec<Vertex>)>);

fn build(parts: &[Plain]) -> Certificate {
    let mut certificate = Certificate::default();
    for (denominator, prices, sets) in parts {
        certificate.begin_part(*denominator);
        prices.iter().for_each(|&(v, price)| certificate.add_price(v, price));
        sets.iter().for_each(|(divisor, price, set)| certificate.add_set(*divisor, *price, set.iter().copied()));
    }
    let bound = certificate.implied_bound() as u32;
    certificate.claiming(bound)
}

fn check(sample: &Sample, certificate: &Certificate) -> Result<u32, String> {
    let graph = Graph::from_edges(sample.n, sample.edges.iter().copied()).unwrap();
    check_certificate(&graph, certificate, |v| format!("v{v}")).map_err(|error| error.to_string())
}

/// The vertices of every cycle, chords or not, as masks.
fn all_cycles(sample: &Sample) -> Vec<usize> {
    let n = sample.n as usize;
    let mut copies = vec![vec![0; n]; n];
    for &(u, v) in &sample.edges {
        copies[u as usize][v as usize] += 1;
        copies[v as usize][u as usize] += 1;
    }
    // Where a path can end that starts at the lowest vertex of a set and passes all of it.
    let mut ends = vec![0usize; 1 << n];
    (0..n).for_each(|v| ends[1 << v] = 1 << v);
    let mut cycles = Vec::new();
    for set in 1usize..1 << n {
        let (lowest, needed) = (set.trailing_zeros() as usize, if set.count_ones() == 2 { 2 } else { 1 });
        let reached: Vec<_> = (0..n).filter(|end| ends[set] >> end & 1 == 1).collect();
        if reached.iter().any(|&end| copies[end][lowest] >= needed) {
            cycles.push(set);
        }
        for next in (lowest..n).filter(|&next| set >> next & 1 == 0 && reached.iter().any(|&end| copies[end][next] > 0))
        {
            ends[set | 1 << next] |= 1 << next;
        }
    }
    cycles
}

/// The first part that `cycle` meets, and its price there.
fn judge(parts: &[Plain], cycle: usize) -> Option<(usize, u128)> {
    let on = |v: Vertex| cycle >> v & 1 == 1;
    let meets = |(_, prices, sets): &Plain| {
        prices.iter().any(|&(v, _)| on(v)) || sets.iter().any(|(_, _, set)| set.iter().any(|&v| on(v)))
    };
    let index = parts.iter().position(meets)?;
    let mut price: u128 = parts[index].1.iter().filter(|&&(v, _)| on(v)).map(|&(_, y)| u128::from(y)).sum();
    for (divisor, z, set) in &parts[index].2 {
        price += u128::from(*z) * u128::from(set.iter().filter(|&&v| on(v)).count() as u64 / divisor);
    }
    Some((index, price))
}

/// Random parts, each with the largest denominator that holds, where there is one.
fn tight_parts(rng: &mut Rng, n: u32, cycles: &[usize]) -> Vec<Plain> {
    let (count, most) = (rng.usize(1..=3).min(rng.usize(1..=3)), [3, 20, u64::MAX / 2, u64::MAX][rng.usize(..4)]);
    let (unnamed, unpriced) = (rng.u32(..4), rng.u32(..8));
    let owner: Vec<_> = (0..n).map(|_| if rng.u32(..8) < unnamed { count } else { rng.usize(..count) }).collect();
    let mut parts: Vec<Plain> = vec![(1, Vec::new(), Vec::new()); count];
    for (index, (_, prices, sets)) in parts.iter_mut().enumerate() {
        let own: Vec<Vertex> = (0..n).filter(|&v| owner[v as usize] == index).collect();
        prices.extend(own.iter().map(|&v| (v, rng.u64(..=most))));
        prices.retain(|_| rng.u32(..8) >= unpriced);
        for _ in 0..rng.usize(..=own.len()) {
            let members = (0..rng.usize(2..=9)).map(|_| own[rng.usize(..own.len())]).collect();
            sets.push((rng.u64(2..=4).min(rng.u64(2..=4)), rng.u64(..=most), members));
        }
    }
    for index in 0..count {
        let prices = cycles.iter().filter_map(|&cycle| judge(&parts, cycle)).filter(|&(part, _)| part == index);
        parts[index].0 = prices.map(|(_, price)| price).min().unwrap_or(1).clamp(1, u64::MAX.into()) as u64;
    }
    parts
}

#[test]
fn the_verdict_is_that_of_listing_all_cycles() {
    let mut rng = Rng::with_seed(1);
    let (mut accepted, mut thanks_to_sets, mut cheap, mut long, mut unmet) = (0, 0, 0, 0, 0);
    for mut sample in generate::multigraphs(2, 6000, 10) {
        match rng.u32(..10) {
            0..4 => sample = generate::simple(sample.n, |u, v| (u + v) % 2 == 1 && rng.u32(..5) < 3),
            4 => sample = generate::petersen(6, rng.u32(1..=2)),
            _ => {}
        }
        let cycles = all_cycles(&sample);
        let tight = tight_parts(&mut rng, sample.n, &cycles);
        let mut raised = tight.clone();
        let denominator = &mut raised[rng.usize(..tight.len())].0;
        *denominator = denominator.saturating_add(1);
        for parts in [tight, raised] {
            let dear = |parts: &[Plain], cycle| judge(parts, cycle).is_some_and(|(i, w)| w >= parts[i].0.into());
            let (holds, certificate) = (cycles.iter().all(|&cycle| dear(&parts, cycle)), build(&parts));
            match check(&sample, &certificate) {
                Ok(bound) => {
                    assert!(holds && bound >= brute_force::maximum(&sample), "{sample:?} {parts:?}");
                    let bare: Vec<Plain> = parts.iter().map(|part| (part.0, part.1.clone(), Vec::new())).collect();
                    accepted += 1;
                    thanks_to_sets += usize::from(!cycles.iter().all(|&cycle| dear(&bare, cycle)));
                }
                Err(fault) if holds => assert!(certificate.implied_bound() > u32::MAX.into(), "{fault} {sample:?}"),
                Err(fault) => {
                    let cycle: Vec<u32> = fault.split(' ').filter_map(|w| w.strip_prefix('v')?.parse().ok()).collect();
                    brute_force::assert_packing(&sample, [&cycle[..]]);
                    let mask = cycle.iter().map(|v| 1 << v).sum();
                    assert!(!dear(&parts, mask), "{fault} {sample:?} {parts:?}");
                    match judge(&parts, mask) {
                        Some((index, price)) => {
                            assert!(fault.contains(&format!("costs {price} in part {}", index + 1)), "{fault}");
                            cheap += 1;
                            long += usize::from(cycle.len() > 3);
                        }
                        None => unmet += 1,
                    }
                }
            }
        }
    }
    let reached = [accepted, thanks_to_sets, cheap, long, unmet];
    assert!(reached.iter().all(|&count| count > 200), "{reached:?}");
}

#[test]
fn parts_are_rounded_down_apart() {
    let mut sample = generate::complete(5);
    sample.edges.extend(generate::complete(5).edges.iter().map(|&(u, v)| (u + 5, v + 5)).chain([(0, 5)]));
    sample.n = 10;
    let thirds = |vertices: std::ops::Range<u32>| (3, vertices.map(|v| (v, 1)).collect(), Vec::new());
    assert_eq!(check(&sample, &build(&[thirds(0..10)])), Ok(3));
    assert_eq!(check(&sample, &build(&[thirds(0..5), thirds(5..10)])), Ok(2));
}

#[test]
fn each_fault_of_form_is_named() {
    let prices = |prices: &[(Vertex, u64)]| (1, prices.to_vec(), Vec::new());
    let faults = [
        (build(&[prices(&[(3, 1)])]), "has vertex 3, but the graph has 3 vertices"),
        (build(&[(1, Vec::new(), vec![(2, 1, vec![0, 7])])]), "has vertex 7"),
        (build(&[prices(&[(0, 1), (0, 1)])]), "gives vertex v0 two prices"),
        (build(&[prices(&[(1, 1)]), prices(&[(1, 1)])]), "vertex v1 in both part 1 and part 2"),
        (build(&[prices(&[(0, 1)])]).claiming(0), "claims the bound 0, but its prices give 1"),
        (build(&[prices(&[(0, 1)])]).claiming(2), "claims the bound 2, but its prices give 1"),
        (build(&[prices(&[(0, u64::MAX), (1, 2)])]), "claims the bound 1, but its prices give 18446744073709551617"),
        (build(&[]), "has no price in any part"),
    ];
    for (certificate, expected) in faults {
        let fault = check(&generate::cycle(3), &certificate).unwrap_err();
        assert!(fault.contains(expected), "{fault}");
    }
}

#[test]
fn long_cycles_and_hubs_need_neither_a_deep_stack_nor_quadratic_time() {
    const N: u32 = 200_000;
    let work = || {
        let ones = |denominator: u32| (denominator.into(), (0..N).map(|v| (v, 1)).collect(), Vec::new());
        assert_eq!(check(&generate::cycle(N), &build(&[ones(N)])), Ok(1));
        let fault = check(&generate::cycle(N), &build(&[ones(N + 1)])).unwrap_err();
        assert!(fault.contains("and 199000 more vertices costs 200000"), "{}", &fault[fault.len() - 100..]);
        let mut rim_and_hub: Plain = ones(N);
        rim_and_hub.1.push((N, u64::from(N) - 2));
        assert_eq!(check(&generate::wheel(N, 1), &build(&[rim_and_hub])), Ok(1));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
