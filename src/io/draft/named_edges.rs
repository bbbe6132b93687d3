//! Gathers the edges of a file that names its vertices and does not declare them.

use super::backlog::Backlog;
use super::edges::{Edges, too_large};
use super::finish::Draft;
use crate::error::Result;
use crate::graph::{MAX_EDGES, MAX_VERTICES, NONE, Vertex};
use crate::io::named::names::{BATCH, NameList, Names};
use crate::io::text::lines::Line;
use crate::runtime::{List, Ticker};

/// Edges between names.
#[derive(Default)]
pub(crate) struct NamedEdges {
    pub(crate) names: NameList,
    pub(crate) edges: Edges,
    /// The row of each edge in its table, or nothing if that is of no interest.
    pub(crate) rows: List<u32>,
}

/// Collects [`NamedEdges`].
#[derive(Default)]
pub(crate) struct Intake {
    taken: NamedEdges,
    backlog: Backlog,
    /// In a bipartite file each column has names of its own. This is each one's prefix, with its length.
    sides: Option<[(List<u8>, usize); 2]>,
}

impl Intake {
    /// The names of the first ends get one prefix, and those of the second ends the other.
    pub(crate) fn bipartite(prefixes: [&[u8]; 2]) -> Self {
        Self { sides: Some(prefixes.map(|prefix| (prefix.into(), prefix.len()))), ..Self::default() }
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.taken.edges.len()
    }

    fn has_room(&self) -> bool {
        self.taken.edges.len() < MAX_EDGES as usize && self.taken.names.len() + BATCH <= MAX_VERTICES as usize
    }

    fn add_vertex(&mut self, line: &Line<'_>, name: &[u8]) -> Result<()> {
        self.has_room().then(|| _ = self.so_far().names.intern(name)).ok_or_else(|| too_large(line))
    }

    pub(crate) fn add(&mut self, line: &Line<'_>, ends: [&[u8]; 2]) -> Result<()> {
        if !self.has_room() {
            return Err(too_large(line));
        }
        let ends = match &mut self.sides {
            None => ends,
            Some(sides) => {
                for ((side, prefix), name) in sides.iter_mut().zip(ends) {
                    side.truncate(*prefix);
                    side.extend_from_slice(name);
                }
                [&sides[0].0[..], &sides[1].0]
            }
        };
        self.backlog.add(ends, &mut self.taken.names, &mut self.taken.edges);
        Ok(())
    }

    pub(crate) fn add_from_row(&mut self, line: &Line<'_>, ends: [&[u8]; 2], row: Option<u32>) -> Result<()> {
        self.add(line, ends).map(|()| self.taken.rows.extend(row))
    }

    /// Adds an edge from `tail` to each of `heads`, or else `tail` as a vertex.
    pub(crate) fn add_star<'h>(
        &mut self,
        line: &Line<'_>,
        tail: &[u8],
        mut heads: impl Iterator<Item = &'h [u8]>,
    ) -> Result<()> {
        let before = self.taken.edges.len();
        heads.try_for_each(|head| self.add(line, [tail, head]))?;
        if self.taken.edges.len() == before { self.add_vertex(line, tail) } else { Ok(()) }
    }

    /// Adds an edge between two names, unless that takes more care than this.
    #[inline(always)]
    pub(crate) fn add_plain(&mut self, first: &[u8], second: &[u8]) -> bool {
        let fits = self.has_room() && self.sides.is_none();
        if fits {
            self.backlog.add([first, second], &mut self.taken.names, &mut self.taken.edges);
        }
        fits
    }

    /// Adds an edge between two names that are numbers, unless that takes more care than this.
    #[inline]
    pub(crate) fn add_numbers(&mut self, first: u32, second: u32) -> bool {
        let fits = self.has_room() && self.sides.is_none();
        if fits {
            let NamedEdges { names, edges, .. } = self.so_far();
            edges.push([names.intern_number(first), names.intern_number(second)]);
        }
        fits
    }

    #[inline]
    pub(crate) fn so_far(&mut self) -> &mut NamedEdges {
        self.backlog.settle(&mut self.taken.names, &mut self.taken.edges);
        &mut self.taken
    }

    pub(crate) fn finish(mut self) -> NamedEdges {
        std::mem::take(self.so_far())
    }
}

impl NamedEdges {
    pub(crate) fn has_vertex(&self, name: &[u8]) -> bool {
        self.names.find(name).is_some()
    }

    /// Takes out the first `skipped` edges and the `doomed` vertices, as if the file had never had
    /// them. The other end of an edge at a doomed vertex stays.
    pub(crate) fn forget(&mut self, skipped: usize, doomed: &[Vertex], ticker: &mut Ticker<'_>) -> Result<()> {
        let old = std::mem::take(self);
        let mut renamed = list![NONE; old.names.len()];
        for (index, edge) in old.edges.iter().enumerate().skip(skipped) {
            ticker.tick(4)?;
            let ends = edge.map(|end| {
                if renamed[end as usize] == NONE && !doomed.contains(&end) {
                    renamed[end as usize] = self.names.intern(old.names.get(end));
                }
                renamed[end as usize]
            });
            if !ends.contains(&NONE) {
                self.edges.push(ends);
                self.rows.extend(old.rows.get(index).copied());
            }
        }
        Ok(())
    }

    pub(crate) fn into_draft(self) -> Draft {
        Draft { rows: self.rows, ..Draft::new(self.names.len() as u32, self.edges, Names::Listed(self.names)) }
    }
}
