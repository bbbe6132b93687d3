//! Symmetry in the enumeration. If no large enough packing of what is left of the graph uses a
//! cycle, none uses its image under an automorphism of what is left. On cages and other transitive
//! graphs, one refuted cycle so takes thousands with it.

use crate::cycles::fingerprint;
use crate::graph::{CompactGraph, CycleList, NONE, Vertex};
use crate::runtime::{Interrupted, List, Table, Ticker};
use crate::verify::{Keyword, Steps};

/// Automorphisms of an induced subgraph, in the names of the whole graph; `NONE` outside it.
pub(super) struct Symmetry(List<List<Vertex>>);

impl Symmetry {
    /// What about `work` finds for the subgraph on the ascending `vertices`.
    pub(super) fn find(graph: &CompactGraph, vertices: &[Vertex], work: u64, ticker: &mut Ticker<'_>) -> Self {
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

    /// Adds a line for each generator to a proof.
    pub(super) fn note(&self, moves: &mut Steps) {
        for generator in &self.0 {
            let pairs = (0..).zip(generator).filter(|&(_, &image)| image != NONE).flat_map(|(v, &image)| [v, image]);
            moves.push(Keyword::Symmetry, &[], &pairs.collect::<List<_>>());
        }
    }

    pub(super) fn is_trivial(&self) -> bool {
        self.0.is_empty()
    }

    /// Sets the flag of each listed cycle that the generators reach from a flagged one. `index`
    /// finds a cycle by its fingerprint. Returns the work.
    pub(super) fn spread(&self, cycles: &CycleList, index: &Table<u64, u32>, flagged: &mut [bool]) -> usize {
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
