//! Deletes nodes, together with those that can then lie on no cycle.
//!
//! Searches from the hubs of a graph leave large forests, and searching from every vertex of a
//! tree would take quadratic time.

use crate::graph::{Direction, Network, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

#[derive(Default)]
pub(crate) struct Peeler {
    /// For each direction, how many links a node must lose there to lie on no cycle. A deleted node has 0 on
    /// the first. Without directions there is no second.
    margins: [List<u32>; 2],
    /// The deleted nodes whose neighbours have not been told.
    doomed: List<Vertex>,
}

impl Peeler {
    pub(crate) fn new(graph: &Network) -> Self {
        let (mut peeler, needed) = (Self::default(), usize::from(!graph.is_directed()));
        for &direction in graph.directions() {
            let margin = |v| graph.links(v, direction).ends.len().saturating_sub(needed) as u32;
            peeler.margins[direction as usize] = graph.nodes().map(margin).collect();
        }
        let is_lost = |v: &Vertex| peeler.margins.iter().any(|margins| margins.get(*v as usize) == Some(&0));
        peeler.doomed = graph.nodes().filter(is_lost).collect();
        peeler.doomed.iter().for_each(|&v| peeler.margins[0][v as usize] = 0);
        peeler
    }

    /// Marks `nodes` for the next [`peel`](Self::peel).
    #[inline]
    pub(crate) fn delete(&mut self, nodes: &[Vertex]) {
        for &v in nodes {
            if std::mem::take(&mut self.margins[0][v as usize]) > 0 {
                self.doomed.push(v);
            }
        }
    }

    /// Tells `deleted` of the marked nodes, and of all that are left without a way in and out. Can be resumed.
    #[inline]
    pub(crate) fn peel(
        &mut self,
        graph: &Network,
        ticker: &mut Ticker<'_>,
        mut deleted: impl FnMut(Vertex),
    ) -> Result<(), Interrupted> {
        while let Some(v) = self.doomed.pop() {
            deleted(v);
            for &direction in graph.directions() {
                let far_direction = if graph.is_directed() { direction.opposite() } else { Direction::Out } as usize;
                for &u in graph.links(v, direction).ends {
                    match self.margins[far_direction][u as usize] {
                        0 => {}
                        1 => self.delete(&[u]),
                        _ => self.margins[far_direction][u as usize] -= 1,
                    }
                }
            }
            ticker.tick(2 + graph.degree(v))?;
        }
        Ok(())
    }
}
