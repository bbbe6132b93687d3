//! Symmetry in the enumeration. If no large enough packing of what is left of the graph uses a
//! cycle, none uses its image under an automorphism of what is left. On cages and other transitive
//! graphs, one refuted cycle so takes thousands with it.

use super::Cover;
use crate::cycles::fingerprint;
use crate::graph::{CompactGraph, NONE, Packing, Vertex};
use crate::runtime::{Interrupted, List, Table, Ticker};

/// Automorphisms of an induced subgraph, in the names of the whole graph; `NONE` outside it.
pub(super) struct Symmetry(List<List<Vertex>>);

impl Symmetry {
    /// What about `work` finds for the subgraph on the ascending `vertices`.
    fn find(graph: &CompactGraph, vertices: &[Vertex], work: u64, ticker: &mut Ticker<'_>) -> Self {
        let outside = list![NONE; graph.vertex_count()];
        let (subgraph, mut generators) = (graph.induced(vertices, &mut outside.clone()), List::new());
        // Any of the generators will do, and the caller's next tick fails if this one did.
        let _: Result<_, Interrupted> = ticker.at_most(work, |ticker| subgraph.automorphisms(&mut generators, ticker));
        let widen = |image: &List<Vertex>| {
            let mut wide = outside.clone();
            vertices.iter().zip(image).for_each(|(&v, &i)| wide[v as usize] = vertices[i as usize]);
            wide
        };
        Self(generators.iter().map(widen).collect())
    }

    pub(super) fn is_trivial(&self) -> bool {
        self.0.is_empty()
    }

    /// Sets the flag of each listed cycle that the generators reach from a flagged one. `index`
    /// finds a cycle by its fingerprint. Returns the work.
    fn spread(&self, cycles: &Packing, index: &Table<u64, u32>, flagged: &mut [bool]) -> usize {
        let mut fresh: List<usize> = (0..flagged.len()).filter(|&cycle| flagged[cycle]).collect();
        let (mut image, mut work) = (List::new(), flagged.len() / 4);
        while let Some(cycle) = fresh.pop() {
            for generator in &self.0 {
                image.clear();
                image.extend(cycles.cycle(cycle).iter().map(|&v| generator[v as usize]));
                work += 10 + 2 * image.len();
                let Some(other) = index.get(&fingerprint(&image)).map(|&other| other as usize) else { continue };
                let listed = cycles.cycle(other);
                if !flagged[other] && listed.len() == image.len() && listed.iter().all(|v| image.contains(v)) {
                    flagged[other] = true;
                    fresh.push(other);
                }
            }
        }
        work
    }
}

impl Cover {
    /// Looks for automorphisms of what the level at `depth` can cover, unless it has.
    pub(super) fn find_symmetry(&mut self, depth: usize, graph: &CompactGraph, ticker: &mut Ticker<'_>) {
        let level = &mut self.levels[depth];
        level.symmetry.get_or_insert_with(|| {
            let mut coverable = list![false; graph.vertex_count()];
            let cycles = self.live[level.live.clone()].iter().map(|&cycle| self.cycles.cycle(cycle as usize));
            cycles.flatten().for_each(|&v| coverable[v as usize] = true);
            let vertices: List<Vertex> = graph.vertices().filter(|&v| coverable[v as usize]).collect();
            Symmetry::find(graph, &vertices, (self.work - level.opened).max(1 << 20), ticker)
        });
    }

    /// Opens the last level anew without the images of the cycles that it has refuted. Says
    /// whether it did.
    pub(super) fn use_symmetry(&mut self, graph: &CompactGraph, ticker: &mut Ticker<'_>) -> bool {
        self.find_symmetry(self.levels.len() - 1, graph, ticker);
        let level = self.levels.last().expect("a level is open");
        let Some(symmetry) = level.symmetry.as_ref().filter(|symmetry| !symmetry.is_trivial()) else { return false };
        let live = &self.live[level.live.clone()];
        if self.index.is_empty() {
            self.cycles.iter().zip(0..).for_each(|(cycle, index)| _ = self.index.insert(fingerprint(cycle), index));
        }
        let mut refuted = list![false; self.cycles.len()];
        live[..level.tried].iter().for_each(|&cycle| refuted[cycle as usize] = true);
        self.work += symmetry.spread(&self.cycles, &self.index, &mut refuted) as u64;
        let mut left: List<u32> = live.iter().copied().filter(|&cycle| !refuted[cycle as usize]).collect();
        left.sort_unstable();
        let (old, depth) = (self.levels.pop().expect("a level is open"), self.levels.len());
        let start = self.levels.last().map_or(0, |parent| parent.live.end);
        self.live.truncate(start);
        self.live.extend_from_slice(&left);
        self.open(start, old.cut_weight);
        if let Some(level) = self.levels.get_mut(depth) {
            (level.opened, level.symmetry) = (old.opened, old.symmetry);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cycles::weights::Dual;
    use crate::runtime::Budget;
    use crate::testing::{brute_force, compact, generate};

    #[test]
    fn symmetry_at_every_level_keeps_the_answer_and_is_used() {
        let circulant = |n: u32, steps: u32| generate::simple(n, move |u, v| steps >> (v - u).min(n + u - v) & 1 == 1);
        let circulants = (8..=16)
            .flat_map(|n| [0b110, 0b1010, 0b10010, 0b100010, 0b101010, 0b11000].map(|steps| circulant(n, steps)));
        let prisms = (5..=9).flat_map(|n| (1..=(n - 1) / 2).map(move |step| generate::petersen(n, step)));
        let mut used = 0;
        for sample in circulants.chain(prisms) {
            let (graph, maximum) = (compact(&sample), brute_force::maximum(&sample));
            let dual = Dual { denominator: 3, weights: list![1; sample.n as usize], cuts: List::new() };
            for goal in maximum.max(1)..=maximum + 1 {
                let ticker = &mut Budget::UNLIMITED.ticker();
                let mut cover = Cover { patience: 0, ..Cover::new(&graph, &dual, goal, usize::MAX, ticker).unwrap() };
                let found = cover.search(&graph, ticker).unwrap();
                assert_eq!(found.as_ref().map(Packing::len), (goal == maximum).then_some(goal as usize), "{sample:?}");
                brute_force::assert_packing(&sample, found.iter().flat_map(Packing::iter));
                used += usize::from(!cover.index.is_empty());
            }
        }
        assert!(used > 10, "{used}");
    }
}
