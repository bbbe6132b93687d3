//! Connected components, which are solved apart since no cycle meets two of them.

use super::{NONE, Network, Vertex};
use crate::runtime::{Budget, Interrupted, List, Ticker};

/// A connected part of a network.
#[derive(Debug)]
pub(crate) struct Component {
    pub(crate) graph: Network,
    /// The name in the whole network of each node that a packing lists, ascending.
    pub(crate) vertices: List<Vertex>,
    /// That of each other node.
    pub(crate) junctions: List<Vertex>,
}

impl Network {
    /// The components that have a vertex and a link, in the order of their first vertices.
    pub(crate) fn components(&self, budget: &Budget<'_>) -> Result<List<Component>, Interrupted> {
        let mut ticker = budget.ticker();
        let (mut labels, sizes) = self.label_components(&mut ticker)?;
        if sizes[..] == [self.node_count()] {
            return Ok(list![Component {
                graph: self.clone(),
                vertices: (0..self.listed_count() as Vertex).collect(),
                junctions: (self.listed_count() as Vertex..self.nodes().end).collect(),
            }]);
        }
        let mut lists: List<List<Vertex>> = List::with_capacity(sizes.len());
        for &size in &sizes {
            ticker.tick(16)?;
            lists.push(List::with_capacity(size));
        }
        for (label, v) in labels.iter_mut().zip(0..).filter(|(label, _)| **label != NONE) {
            ticker.tick(1)?;
            lists[std::mem::replace(label, NONE) as usize].push(v);
        }
        let mut components = List::with_capacity(lists.len());
        for mut vertices in lists {
            let graph = self.part(&vertices, &mut labels);
            ticker.tick(4 * graph.size() as usize)?;
            let junctions = vertices.drain(graph.listed_count()..).collect();
            components.push(Component { graph, vertices, junctions });
        }
        Ok(components)
    }

    /// The number of nodes that a packing may list.
    pub(crate) fn listed_count(&self) -> usize {
        if self.values().is_some() { self.node_count() } else { self.vertex_count() }
    }

    /// The component of each node, and the number of nodes in each component.
    fn label_components(&self, ticker: &mut Ticker<'_>) -> Result<(List<u32>, List<usize>), Interrupted> {
        let (mut labels, mut sizes, mut queue) = (list![NONE; self.node_count()], List::new(), List::new());
        for root in self.vertices() {
            if labels[root as usize] != NONE || self.degree(root) == 0 {
                continue;
            }
            let (label, mut head) = (sizes.len() as u32, 0);
            labels[root as usize] = label;
            queue.clear();
            queue.push(root);
            while let Some(&v) = queue.get(head) {
                ticker.tick(1 + self.degree(v))?;
                head += 1;
                self.around(v).for_each(|u| {
                    if labels[u as usize] == NONE {
                        labels[u as usize] = label;
                        queue.push(u);
                    }
                });
            }
            sizes.push(queue.len());
        }
        Ok((labels, sizes))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::CompactGraph;

    #[test]
    fn parts_are_renamed_and_isolated_vertices_left_out() {
        let graph = CompactGraph::from_edges(7, &[[5, 0], [0, 5], [3, 5], [2, 2], [6, 4]]);
        let parts = graph.components(&Budget::UNLIMITED).unwrap();
        let parts: Vec<_> =
            parts.iter().map(|part| (&part.vertices[..], part.graph.compact().edges().collect())).collect();
        let expected: [(&[Vertex], Vec<_>); 3] =
            [(&[0, 3, 5], vec![[0, 2], [0, 2], [1, 2]]), (&[2], vec![[0, 0]]), (&[4, 6], vec![[0, 1]])];
        assert_eq!(parts, expected);
    }

    #[test]
    fn a_connected_graph_is_its_own_component() {
        let graph = CompactGraph::from_edges(3, &[[0, 2], [1, 2]]);
        let parts = graph.components(&Budget::UNLIMITED).unwrap();
        assert_eq!((parts.len(), &parts[0].graph, &parts[0].vertices[..]), (1, &*graph, &[0, 1, 2][..]));
    }
}
