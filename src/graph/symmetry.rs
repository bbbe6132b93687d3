//! Automorphisms of a graph, by colour refinement and individualization.
//!
//! One path of choices makes every colour unique. From the last choice up, each other vertex of
//! the chosen colour is tried in its place; a second path that ends in the same colours gives a
//! permutation. Colours are hashes, so each permutation is checked before it is kept. The result
//! may generate only a subgroup, which is all that pruning needs.

use super::{CompactGraph, Vertex};
use crate::runtime::{Interrupted, List, Ticker, mix};

/// Vertices to fix before all differ. A graph that needs more has many interchangeable parts,
/// and too many generators to be worth using.
const MOST_CHOICES: usize = 24;

/// A colouring that refinement leaves as it is.
struct Colouring {
    colours: List<u64>,
    /// The vertices by colour.
    sorted: List<(u64, Vertex)>,
}

impl Colouring {
    fn refined(graph: &CompactGraph, mut colours: List<u64>, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let mut classes = 0;
        loop {
            ticker.tick(10 * graph.vertex_count() + graph.edge_count())?;
            let around = |v: Vertex| graph.neighbors(v).iter().map(|&u| colours[u as usize]).fold(1, u64::wrapping_add);
            colours = graph.vertices().map(|v| mix(mix(colours[v as usize]) ^ around(v))).collect();
            let mut sorted: List<(u64, Vertex)> = colours.iter().copied().zip(0..).collect();
            sorted.sort_unstable();
            let colouring = Self { colours, sorted };
            let before = std::mem::replace(&mut classes, colouring.classes().count());
            if classes <= before {
                return Ok(colouring);
            }
            colours = colouring.colours;
        }
    }

    fn classes(&self) -> impl Iterator<Item = &[(u64, Vertex)]> {
        self.sorted.chunk_by(|a, b| a.0 == b.0)
    }

    /// The class to choose from; none once every colour is unique.
    fn choices(&self) -> Option<&[(u64, Vertex)]> {
        self.classes().max_by_key(|class| class.len()).filter(|class| class.len() > 1)
    }

    fn choose(&self, graph: &CompactGraph, v: Vertex, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let mut colours = self.colours.clone();
        colours[v as usize] = mix(!colours[v as usize]);
        Self::refined(graph, colours, ticker)
    }
}

impl CompactGraph {
    /// Appends automorphisms to `generators`; those found before an interruption stay.
    pub(crate) fn automorphisms(
        &self,
        generators: &mut List<List<Vertex>>,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let mut path = list![Colouring::refined(self, list![1; self.vertex_count()], ticker)?];
        while let Some(&[(_, v), ..]) = path[path.len() - 1].choices() {
            if path.len() > MOST_CHOICES {
                return Ok(());
            }
            path.push(path[path.len() - 1].choose(self, v, ticker)?);
        }
        // Each vertex is labelled with the least one of its orbit under the generators so far.
        let mut orbit: List<Vertex> = self.vertices().collect();
        for depth in (0..path.len() - 1).rev() {
            for &(_, v) in path[depth].choices().into_iter().flatten().skip(1) {
                if orbit[v as usize] == v
                    && let Some(image) =
                        self.follow(&path[depth + 1..], &path[depth].choose(self, v, ticker)?, ticker)?
                {
                    generators.push(image);
                    while generators.iter().fold(false, |changed, image| merge_orbits(&mut orbit, image) | changed) {}
                }
            }
        }
        Ok(())
    }

    /// An automorphism that takes the colourings of `path` to `other` and what follows from it.
    fn follow(
        &self,
        path: &[Colouring],
        other: &Colouring,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<List<Vertex>>, Interrupted> {
        let pairs = || path[0].sorted.iter().zip(&other.sorted);
        if pairs().any(|(own, other)| own.0 != other.0) {
            return Ok(None);
        }
        for &(_, v) in other.choices().into_iter().flatten() {
            if let Some(image) = self.follow(&path[1..], &other.choose(self, v, ticker)?, ticker)? {
                return Ok(Some(image));
            }
        }
        let mut image = list![0; self.vertex_count()];
        pairs().for_each(|(own, other)| image[own.1 as usize] = other.1);
        let kept =
            |[u, v]: [Vertex; 2]| self.multiplicity(u, v) == self.multiplicity(image[u as usize], image[v as usize]);
        Ok((path.len() == 1 && self.edges().all(kept)).then_some(image))
    }
}

/// Gives each vertex and its image the lesser of their labels, and says whether any changed.
fn merge_orbits(orbit: &mut [Vertex], image: &[Vertex]) -> bool {
    let mut changed = false;
    for (v, &w) in image.iter().enumerate() {
        changed |= orbit[v] != orbit[w as usize];
        orbit[v] = orbit[v].min(orbit[w as usize]);
        orbit[w as usize] = orbit[v];
    }
    changed
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::runtime::Budget;
    use crate::testing::{Sample, compact, generate};

    fn group_order(sample: &Sample) -> usize {
        let mut generators = List::new();
        compact(sample).automorphisms(&mut generators, &mut Budget::UNLIMITED.ticker()).unwrap();
        let (mut group, mut fresh) = (HashSet::new(), vec![(0..sample.n).collect::<Vec<_>>()]);
        while let Some(element) = fresh.pop() {
            if group.insert(element.clone()) {
                fresh.extend(generators.iter().map(|image| element.iter().map(|&v| image[v as usize]).collect()));
            }
        }
        group.len()
    }

    #[test]
    fn known_groups_are_found_whole() {
        assert_eq!(group_order(&generate::petersen(5, 2)), 120);
        assert_eq!(group_order(&generate::petersen(10, 3)), 240);
        assert_eq!(group_order(&generate::complete_bipartite(3, 4)), 144);
        assert_eq!(group_order(&generate::grid(3, 5)), 4);
        let mut doubled = generate::cycle(6);
        doubled.edges.push((0, 1));
        assert_eq!(group_order(&doubled), 2);
    }
}
