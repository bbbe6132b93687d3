//! Rules that make use of junctions, which any number of cycles may pass.

use super::minor::Minor;
use crate::graph::{Direction, NONE, Vertex};
use crate::runtime::{Interrupted, List};

/// A vertex that makes a cycle with one junction needs nothing else, so any cycle through it can make way.
pub(super) fn take_lone_vertices(minor: &mut Minor<'_>) -> Result<(), Interrupted> {
    // For each junction, the last vertex that had a link to it, and the length of the shortest such link.
    let mut seen = list![(NONE, 0); minor.node_count()];
    for v in minor.nodes() {
        if minor.is_junction(v) {
            continue;
        }
        minor.tick(1 + minor.node_degree(v))?;
        let mut partner = None;
        for &direction in minor.directions() {
            for (w, length) in minor.steps(v, direction).filter(|&(w, _)| minor.is_junction(w)) {
                let there = Some(seen[w as usize]).filter(|&(last, _)| last == v).map(|(_, there)| there);
                let may_return = direction == Direction::In || !minor.is_directed();
                if may_return && there.is_some_and(|there| minor.cap().is_none_or(|cap| there + length <= cap)) {
                    partner = Some(w);
                }
                if direction == Direction::Out {
                    seen[w as usize] = (v, there.map_or(length, |there| there.min(length)));
                }
            }
        }
        partner.map_or(Ok(()), |w| minor.take(&[v, w]))?;
    }
    Ok(())
}

/// Without a cap, take two vertices that only lead from one junction to another and back, as parallel edges do
/// where cycles share no edge. If two cycles use one each, what is left of them holds a cycle too.
pub(super) fn take_twin_passages(minor: &mut Minor<'_>) -> Result<(), Interrupted> {
    minor.tick(10 * minor.node_count())?;
    // Without directions the two cycles could both go back by junctions alone, and leave nothing.
    let mut is_apart = list![true; minor.node_count()];
    for w in minor.junctions().filter(|_| !minor.is_directed()) {
        is_apart[w as usize] = minor.neighbors(w).all(|u| !minor.is_junction(u));
    }
    let passages = minor.nodes().filter_map(|v| passage(minor, v));
    let mut passages: List<_> = passages.filter(|&[before, ..]| is_apart[before as usize]).collect();
    let key = |&[a, _, b]: &[Vertex; 3]| [a.min(b), a.max(b)];
    passages.sort_unstable_by_key(|passage| (key(passage), *passage));
    for run in passages.chunk_by(|a, b| key(a) == key(b)) {
        let middle = if minor.is_directed() { run.partition_point(|[a, _, b]| a < b) } else { run.len() / 2 };
        for (&[before, there, after], &[_, back, _]) in run[..middle].iter().zip(&run[middle..]) {
            minor.take(&[there, after, back, before])?;
        }
    }
    Ok(())
}

/// The vertex `v` between the junction before it and the one after it, if it has no other link.
fn passage(minor: &Minor<'_>, v: Vertex) -> Option<[Vertex; 3]> {
    if minor.is_junction(v) || minor.node_degree(v) != 2 {
        return None;
    }
    let (before, _) = minor.steps(v, Direction::In).min()?;
    let (after, _) = minor.steps(v, Direction::Out).max()?;
    (before != after && minor.is_junction(before) && minor.is_junction(after)).then_some([before, v, after])
}

/// Without directions or a cap, any cycle may use any part of a tree of junctions, so it is as good as one junction.
pub(super) fn merge_trees(minor: &mut Minor<'_>) -> Result<(), Interrupted> {
    for w in minor.junctions().collect::<List<_>>() {
        let mut place = 0;
        while let Some(&link) = minor.links(w).get(place) {
            // The shorter list is the one that moves.
            if minor.is_junction(link.to) && minor.degree(link.to) <= minor.degree(w) {
                minor.tick(4 + minor.degree(link.to))?;
                minor.contract(link.to, link.back as usize);
            } else {
                minor.tick(1)?;
                place += 1;
            }
        }
    }
    Ok(())
}

/// Without directions, only one cycle fits through a junction with three links to vertices, so it may as well
/// be a vertex. That pays if two of them can then be merged into it.
pub(super) fn narrow_fork(minor: &mut Minor<'_>, v: Vertex) {
    if is_fork(minor, v) && minor.neighbors(v).filter(|&u| minor.degree(u) == 2).count() > 1 {
        narrow(minor, v);
    }
}

/// It also pays if no junction is left then, since many rules and methods take only such a network.
pub(super) fn narrow_last_forks(minor: &mut Minor<'_>) -> Result<(), Interrupted> {
    let junctions: List<Vertex> = minor.nodes().filter(|&v| minor.is_junction(v) && minor.degree(v) > 0).collect();
    if junctions.iter().all(|&v| is_fork(minor, v)) {
        junctions.iter().for_each(|&v| narrow(minor, v));
    }
    minor.tick(minor.node_count() / 4)
}

fn is_fork(minor: &Minor<'_>, v: Vertex) -> bool {
    minor.is_junction(v) && minor.degree(v) == 3 && minor.neighbors(v).all(|u| !minor.is_junction(u))
}

fn narrow(minor: &mut Minor<'_>, v: Vertex) {
    minor.make_vertex(v);
    (0..3).for_each(|place| minor.touch(minor.links(v)[place].to));
}
