//! Problems with directions, a cap, shared vertices or edge-disjoint cycles, and their maximum by listing every cycle.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;

use super::Sample;

#[derive(Clone, Debug)]
pub struct Variant {
    pub sample: Sample,
    pub directed: bool,
    pub cap: Option<u32>,
    pub shared: Vec<u32>,
    pub by_edges: bool,
}

/// `count` problems of up to `most` vertices, which go through all 16 combinations in turn.
pub fn problems(seed: u64, count: usize, most: u32) -> impl Iterator<Item = Variant> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |index| {
        let [directed, capped, shares, by_edges] = [0, 1, 2, 3].map(|bit| index >> bit & 1 == 1);
        let n = rng.u32(1..=most).max(rng.u32(1..=most)).max(rng.u32(1..=most));
        let shared: Vec<u32> = (0..n).filter(|_| shares && rng.u32(..3) == 0).collect();
        let (loops, repeats, mutual, apart) = (rng.u32(..5) == 0, rng.bool(), rng.u32(..3) == 0, rng.bool());
        let mut edges = Vec::new();
        for _ in 0..rng.u32(n..=(3 + u32::from(directed)) * n) {
            let (u, v) = (rng.u32(..n), rng.u32(..n));
            let repeated = edges.contains(&(u, v)) || edges.contains(&(v, u));
            if (loops || u != v) && (repeats || !repeated) && !(apart && shared.contains(&u) && shared.contains(&v)) {
                edges.push((u, v));
                edges.extend((directed && mutual && rng.bool()).then_some((v, u)));
            }
        }
        edges.truncate(if by_edges { 18 } else { 40 });
        Variant {
            sample: Sample { n, edges },
            directed,
            cap: capped.then(|| rng.u32(1..=6).max(rng.u32(1..=4))),
            shared,
            by_edges,
        }
    })
}

impl Variant {
    /// For each cycle, the set of the vertices or edges that it has to itself.
    pub fn cycles(&self) -> BTreeSet<u64> {
        let mut found = BTreeSet::new();
        (0..self.sample.n).for_each(|first| self.extend(&mut vec![first], 0, &mut found));
        found
    }

    /// Finds the cycles that begin with `path`, which has taken `edges`, and have no lower vertex.
    fn extend(&self, path: &mut Vec<u32>, edges: u64, found: &mut BTreeSet<u64>) {
        let last = path[path.len() - 1];
        for (id, &(u, v)) in self.sample.edges.iter().enumerate().filter(|(id, _)| edges >> id & 1 == 0) {
            let next = if u == last {
                v
            } else if v == last && !self.directed {
                u
            } else {
                continue;
            };
            if next == path[0] {
                let own = path.iter().filter(|v| !self.shared.contains(v)).map(|v| 1 << v).sum();
                found.insert(if self.by_edges { edges | 1 << id } else { own });
            } else if next > path[0] && !path.contains(&next) && self.cap.is_none_or(|cap| path.len() < cap as usize) {
                path.push(next);
                self.extend(path, edges | 1 << id, found);
                path.pop();
            }
        }
    }

    /// `None` if there is no end to them.
    pub fn maximum(&self) -> Option<u32> {
        let cycles: Vec<u64> = self.cycles().into_iter().collect();
        let minimal =
            cycles.iter().copied().filter(|&set| cycles.iter().all(|&other| other == set || other & !set != 0));
        (!cycles.contains(&0)).then(|| most_disjoint(&minimal.collect::<Vec<_>>(), &mut HashMap::new()))
    }

    /// Panics unless `cycles` are a packing.
    pub fn assert_packing<'a>(&self, cycles: impl IntoIterator<Item = &'a [u32]>) {
        let (mut left, mut used) = (self.sample.edges.clone(), BTreeSet::new());
        for cycle in cycles {
            assert!(!cycle.is_empty() && cycle.len() as u32 <= self.cap.unwrap_or(u32::MAX), "{cycle:?} in {self:?}");
            assert_eq!(cycle.iter().collect::<BTreeSet<_>>().len(), cycle.len(), "{cycle:?} in {self:?}");
            if !self.by_edges {
                assert!(
                    cycle.iter().all(|v| self.shared.contains(v) || used.insert(v)),
                    "{cycle:?} overlaps in {self:?}"
                );
                left.clone_from(&self.sample.edges);
            }
            for (&u, &v) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                let edge = left.iter().position(|&edge| edge == (u, v) || edge == (v, u) && !self.directed);
                left.swap_remove(edge.unwrap_or_else(|| panic!("{cycle:?} lacks an edge in {self:?}")));
            }
        }
    }
}

/// The most disjoint ones of `sets`, none of which is empty.
pub fn most_disjoint(sets: &[u64], known: &mut HashMap<u64, u32>) -> u32 {
    let all = sets.iter().fold(0, |all, set| all | set);
    if let Some(&most) = known.get(&all).or((all == 0).then_some(&0)) {
        return most;
    }
    let lowest = all & all.wrapping_neg();
    let mut without =
        |taken: u64| most_disjoint(&sets.iter().copied().filter(|set| set & taken == 0).collect::<Vec<_>>(), known);
    let most =
        sets.iter().filter(|&set| set & lowest != 0).fold(without(lowest), |most, &set| most.max(1 + without(set)));
    known.insert(all, most);
    most
}
