//! Gathers the edges of a file that names its vertices and does not declare them.

use super::edges::{Edges, too_large};
use super::finish::Draft;
use crate::error::Result;
use crate::graph::{MAX_EDGES, MAX_VERTICES};
use crate::io::named::names::{NameList, Names};
use crate::io::text::edge_lines;
use crate::io::text::lines::{Line, Lines};
use crate::runtime::List;

/// Collects edges between names.
pub(crate) struct NamedEdges {
    names: NameList,
    edges: Edges,
    /// In a bipartite file each column has names of its own, which get these prefixes.
    sides: Option<[List<u8>; 2]>,
}

impl NamedEdges {
    /// No edges yet, for the file that starts at the next of `lines`.
    pub(crate) fn new(lines: &mut Lines<'_>) -> Result<Self> {
        let sides = lines.peek(edge_lines::is_bipartite)?.then(|| [list![b'L'], list![b'R']]);
        Ok(Self { names: NameList::default(), edges: Edges::new(), sides })
    }

    fn has_room(&self) -> bool {
        self.edges.len() < MAX_EDGES as usize && self.names.len() + 2 <= MAX_VERTICES as usize
    }

    pub(crate) fn add(&mut self, line: &Line<'_>, ends: [&[u8]; 2]) -> Result<()> {
        if !self.has_room() {
            return Err(too_large(line));
        }
        let [first, second] = match &mut self.sides {
            None => ends,
            Some(sides) => {
                for (side, name) in sides.iter_mut().zip(ends) {
                    side.truncate(1);
                    side.extend_from_slice(name);
                }
                [&sides[0][..], &sides[1]]
            }
        };
        let ends = [self.names.intern(first), self.names.intern(second)];
        self.edges.push(ends);
        Ok(())
    }

    /// Adds an edge between two names, unless that takes more care than this.
    #[inline]
    pub(crate) fn add_plain(&mut self, first: &[u8], second: &[u8]) -> bool {
        let fits = self.has_room() && self.sides.is_none();
        if fits {
            let ends = [self.names.intern(first), self.names.intern(second)];
            self.edges.push(ends);
        }
        fits
    }

    /// Adds an edge between two names that are numbers, unless that takes more care than this.
    #[inline]
    pub(crate) fn add_numbers(&mut self, first: u32, second: u32) -> bool {
        let fits = self.has_room() && self.sides.is_none();
        if fits {
            let ends = [self.names.intern_number(first), self.names.intern_number(second)];
            self.edges.push(ends);
        }
        fits
    }

    pub(crate) fn has_vertex(&self, name: &[u8]) -> bool {
        self.names.find(name).is_some()
    }

    pub(crate) fn into_draft(self) -> Draft {
        Draft {
            vertex_count: self.names.len() as u32,
            edges: self.edges,
            names: Names::Listed(self.names),
            doubts: Vec::new(),
        }
    }
}
