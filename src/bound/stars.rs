//! Cuts on the neighbours of a node, without directions.
//!
//! A cycle through a vertex v of degree d takes two of its neighbours. So it meets every cycle that
//! has d − 1 of them, and those meet each other: a packing has at most one cycle of both kinds. The
//! cut says so with the divisor d − 1, each neighbour once, and v itself d − 3 times. On a lattice
//! these are the faces at v and the cycles around it, which the LP likes to share out.
//!
//! A junction may serve many cycles, but each takes two of its neighbours. So if those are vertices and odd in
//! number, one is left over: an edge at each vertex of odd degree, where cycles share no edge. The same goes
//! for [sets of junctions](super::parity).

use super::parity::odd_sets;
use crate::bound::separation::LEAST_VIOLATION;
use crate::cycles::dual::Cut;
use crate::graph::{Direction, Incidence, Network, Vertex};
use crate::runtime::{Interrupted, List, Switch, Ticker};

/// The highest degree of a vertex whose neighbours are tried as a cut. Few cycles go around a larger star.
const MOST_RAYS: usize = 8;

/// Those that a `solution` violates. It is called several times, and gives the same each time.
pub(crate) fn violated_stars<'a, Solution: Iterator<Item = (&'a [Vertex], f64)>>(
    graph: &Network,
    solution: impl Fn() -> Solution,
    ticker: &mut Ticker<'_>,
) -> Result<List<Cut>, Interrupted> {
    if graph.is_directed() {
        return Ok(List::new());
    }
    let values: List<f64> = solution().map(|(_, value)| value).collect();
    let through = Incidence::of(graph.vertex_count(), || solution().map(|(cycle, _)| cycle));
    let (mut cuts, mut members, mut met) = (List::new(), List::new(), List::new());
    let mut try_cut = |members: &mut List<Vertex>, divisor: usize, ticker: &mut Ticker<'_>| {
        met.clear();
        members.iter().for_each(|&member| met.extend_from_slice(through.at(member)));
        met.sort_unstable();
        let score: f64 =
            met.chunk_by(|a, b| a == b).map(|run| values[run[0] as usize] * (run.len() / divisor) as f64).sum();
        if score > (members.len() / divisor) as f64 + LEAST_VIOLATION {
            members.sort_unstable();
            cuts.push(Cut::new(members.clone(), divisor as u32));
        }
        ticker.tick(10 + 4 * met.len())
    };
    for v in graph.nodes() {
        star(graph, v, &mut members).map_or(Ok(()), |divisor| try_cut(&mut members, divisor, ticker))?;
    }
    if !graph.junctions().is_empty() && ticker.switches().is_on(Switch::Parity) {
        let slack = |v| 1.0 - through.at(v).iter().map(|&cycle| values[cycle as usize]).sum::<f64>();
        let slacks: List<f64> = graph.vertices().map(slack).collect();
        odd_sets(graph, &slacks, ticker)?.iter_mut().try_for_each(|set| try_cut(set, 2, ticker))?;
        cuts.sort_unstable();
        cuts.dedup();
    }
    Ok(cuts)
}

/// Fills `members` with the set of the cut at `v`, and returns its divisor, if there is one.
fn star(graph: &Network, v: Vertex, members: &mut List<Vertex>) -> Option<usize> {
    let ends = graph.links(v, Direction::Out).ends;
    if graph.is_vertex(v) && ends.len() > MOST_RAYS || !graph.is_vertex(*ends.last()?) {
        return None;
    }
    members.clear();
    members.extend_from_slice(ends);
    members.dedup();
    let times = members.len().checked_sub(3)?;
    if !graph.is_vertex(v) {
        return (members.len() % 2 == 1).then_some(2);
    }
    members.extend(std::iter::repeat_n(v, times));
    Some(times + 2)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Budget;
    use crate::testing::{compact, generate};

    #[test]
    fn the_faces_at_a_vertex_and_the_cycle_around_it_share_one_place() {
        let grid = compact(&generate::grid(3, 3));
        let cycles: [&[Vertex]; 5] =
            [&[0, 1, 4, 3], &[1, 2, 5, 4], &[3, 4, 7, 6], &[4, 5, 8, 7], &[0, 1, 2, 5, 8, 7, 6, 3]];
        let stars = |values: [f64; 5]| {
            violated_stars(&grid, || cycles.into_iter().zip(values), &mut Budget::UNLIMITED.ticker())
        };
        assert!(stars([0.25, 0.25, 0.25, 0.25, 0.5]).unwrap().contains(&Cut::new(list![1, 3, 4, 5, 7], 3)));
        assert_eq!(stars([0.2; 5]).unwrap().len(), 0);
    }

    /// Two cycles that both score are never disjoint, and none scores twice.
    #[test]
    fn no_packing_violates_a_star() {
        let (mut rng, mut divisors) = (fastrand::Rng::with_seed(1), Vec::new());
        for sample in generate::multigraphs(5, 300, 9).map(crate::cycles::slow::loop_free) {
            let sets: Vec<_> = crate::cycles::slow::cyclic_sets(&sample).collect();
            let values: Vec<f64> = sets.iter().map(|_| rng.f64()).collect();
            let solution = || sets.iter().map(Vec::as_slice).zip(values.iter().copied());
            for cut in violated_stars(&compact(&sample), solution, &mut Budget::UNLIMITED.ticker()).unwrap() {
                let score =
                    |set: &&Vec<Vertex>| cut.members.iter().filter(|v| set.contains(v)).count() as u32 / cut.divisor;
                let scoring: Vec<_> = sets.iter().filter(|set| score(set) > 0).collect();
                assert!(cut.capacity == 1 && cut.multiplicities().all(|(_, times)| times < cut.divisor));
                assert!(
                    scoring.iter().all(|a| score(a) == 1 && scoring.iter().all(|b| a.iter().any(|v| b.contains(v))))
                );
                divisors.push(cut.divisor);
            }
        }
        assert!((2..=5).all(|divisor| divisors.contains(&divisor)));
    }
}
