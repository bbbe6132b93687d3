//! Connected components, which are solved apart since no cycle meets two of them.

use super::{CompactGraph, NONE, Vertex};
use crate::runtime::{Budget, Interrupted, List, Ticker};

/// A connected part of a graph.
#[derive(Debug)]
pub(crate) struct Component {
    pub(crate) graph: CompactGraph,
    /// The name in the whole graph of each vertex, ascending.
    pub(crate) vertices: List<Vertex>,
}

impl CompactGraph {
    /// The components that have an edge, in the order of their first vertices.
    pub(crate) fn components(&self, budget: &Budget<'_>) -> Result<List<Component>, Interrupted> {
        let mut ticker = budget.ticker();
        let (mut labels, mut members) = self.label_components(&mut ticker)?;
        if members.len() == 1 && members[0].0 == self.vertex_count() {
            return Ok(list![Component { graph: self.clone(), vertices: self.vertices().collect() }]);
        }
        let mut lists: List<List<Vertex>> = List::with_capacity(members.len());
        for &(vertex_count, _) in &members {
            ticker.tick(16)?;
            lists.push(List::with_capacity(vertex_count));
        }
        // Each label makes way for the vertex's name within its component.
        for (label, v) in labels.iter_mut().zip(0..).filter(|(label, _)| **label != NONE) {
            ticker.tick(1)?;
            let list = &mut lists[*label as usize];
            *label = list.len() as u32;
            list.push(v);
        }
        let mut components = List::with_capacity(lists.len());
        for (vertices, (_, degree_sum)) in lists.drain(..).zip(members.drain(..)) {
            let (mut offsets, mut targets) = (List::with_capacity(vertices.len() + 1), List::with_capacity(degree_sum));
            offsets.push(0);
            for &v in &vertices {
                ticker.tick(4 + self.degree(v))?;
                targets.extend(self.neighbors(v).iter().map(|&u| labels[u as usize]));
                offsets.push(targets.len() as u32);
            }
            components.push(Component { graph: Self::from_sorted(offsets, targets), vertices });
        }
        Ok(components)
    }

    /// The component of each vertex, and the size and degree sum of each component.
    fn label_components(&self, ticker: &mut Ticker<'_>) -> Result<(List<u32>, List<Size>), Interrupted> {
        let (mut labels, mut sizes, mut queue) = (list![NONE; self.vertex_count()], List::new(), List::new());
        for root in self.vertices() {
            if labels[root as usize] != NONE || self.degree(root) == 0 {
                continue;
            }
            let (label, mut head, mut degree_sum) = (sizes.len() as u32, 0, 0);
            labels[root as usize] = label;
            queue.clear();
            queue.push(root);
            while let Some(&v) = queue.get(head) {
                ticker.tick(1 + self.degree(v))?;
                (head, degree_sum) = (head + 1, degree_sum + self.degree(v));
                for &u in self.neighbors(v) {
                    if labels[u as usize] == NONE {
                        labels[u as usize] = label;
                        queue.push(u);
                    }
                }
            }
            sizes.push((queue.len(), degree_sum));
        }
        Ok((labels, sizes))
    }
}

/// A number of vertices, and the sum of their degrees.
type Size = (usize, usize);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_are_renamed_and_isolated_vertices_left_out() {
        let graph = CompactGraph::from_edges(7, &[[5, 0], [0, 5], [3, 5], [2, 2], [6, 4]]);
        let parts = graph.components(&Budget::UNLIMITED).unwrap();
        let parts: Vec<_> = parts.iter().map(|part| (&part.vertices[..], part.graph.edges().collect())).collect();
        let expected: [(&[Vertex], Vec<_>); 3] =
            [(&[0, 3, 5], vec![[0, 2], [0, 2], [1, 2]]), (&[2], vec![[0, 0]]), (&[4, 6], vec![[0, 1]])];
        assert_eq!(parts, expected);
    }

    #[test]
    fn a_connected_graph_is_its_own_component() {
        let graph = CompactGraph::from_edges(3, &[[0, 2], [1, 2]]);
        let parts = graph.components(&Budget::UNLIMITED).unwrap();
        assert_eq!((parts.len(), &parts[0].graph, &parts[0].vertices[..]), (1, &graph, &[0, 1, 2][..]));
    }
}
