//! The decisions on the way to a node of the tree, as rows of its LP. So every node works on the root's graph.
//!
//! Pricing needs that no cycle is dearer than one that holds it. So the row for "together" does not forbid a cycle with
//! just one of the vertices; it only allows one cycle on all of them. Once cycles are listed, the rest is enforced too.

use super::pairs::Decision;
use crate::cycles::dual::Cut;
use crate::graph::Vertex;
use crate::runtime::List;

/// The packings in which some sets of vertices are each on one cycle, and some pairs are not.
#[derive(Clone, Default)]
pub(super) struct Case {
    /// The sets are disjoint. The newest row is last.
    rows: List<Cut>,
}

impl Case {
    pub(super) fn with(&self, Decision { pair, together, .. }: Decision) -> Self {
        let (mut rows, mut members) = (List::new(), List::from(&pair[..]));
        for row in &self.rows {
            if together && row.capacity > 0 && held(row, &pair) > 0 {
                members.extend_from_slice(&row.members);
            } else {
                rows.push(row.clone());
            }
        }
        members.sort_unstable();
        members.dedup();
        rows.push(if together { Cut::together(members) } else { Cut::apart(pair) });
        Self { rows }
    }

    pub(super) fn rows(&self) -> &[Cut] {
        &self.rows
    }

    /// Whether it is still open if the two vertices are on one cycle.
    pub(super) fn is_open(&self, pair: [Vertex; 2]) -> bool {
        self.rows.iter().all(|row| held(row, &pair) < 2)
    }

    /// Whether one of its packings can have `cycle`.
    pub(super) fn allows(&self, cycle: &[Vertex]) -> bool {
        self.rows.iter().all(|row| match held(row, cycle) {
            0 => true,
            count => (count == row.members.len()) == (row.capacity > 0),
        })
    }
}

/// How many of `vertices` are in the set of `row`.
fn held(row: &Cut, vertices: &[Vertex]) -> usize {
    vertices.iter().filter(|v| row.members.binary_search(v).is_ok()).count()
}
