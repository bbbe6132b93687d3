//! Gathers the graph of a file that declares its vertices, each with an id and perhaps a label.
//!
//! Ids tell vertices apart, and name them too. Where the ids are mere numbers, such as `7` or `n7`,
//! and the labels all differ, the labels are the names that the author knows.

use super::backlog::Backlog;
use super::direction::Way;
use super::edges::{Links, past_limits};
use super::finish::Draft;
use super::labels::Labels;
use crate::error::Result;
use crate::graph::{MAX_VERTICES, Vertex};
use crate::io::named::names::{BATCH, NameList, Names};
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Lines, excerpt};
use crate::io::text::numbers::is_numeric;
use crate::runtime::List;

/// The edges that groups of nodes as ends may stand for, beyond 1000 for each node that the file mentions. A short file
/// could otherwise ask for all memory.
const SPARE_EDGES: usize = 1 << 24;

/// Of two attributes that could name a vertex, such as `name` and `label`, the first is preferred.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LabelRank {
    First,
    Second,
}

#[derive(Default)]
pub(crate) struct Declared {
    /// After [`add_edge`](Self::add_edge), these and the `links` are whole only once settled.
    pub(crate) ids: NameList,
    backlog: Backlog,
    /// How often each vertex was declared, up to 2. It ends with the last that was.
    declarations: List<u8>,
    pub(crate) labels: [Labels; 2],
    pub(crate) links: Links,
    /// Whether an edge is an arc unless it says otherwise.
    pub(crate) is_directed: bool,
    /// Whether an end of an edge is a declaration of its own, as in DOT.
    pub(crate) is_informal: bool,
    pub(crate) doubts: Vec<String>,
}

impl Declared {
    pub(crate) fn informal(is_directed: bool) -> Self {
        Self { is_directed, is_informal: true, ..Self::default() }
    }

    /// Fails if a statement that joins groups of nodes stands for too many more `edges`, after so many `mentions` of nodes.
    pub(crate) fn check_product(&self, edges: usize, mentions: usize) -> Result<(), Flaw> {
        if self.links.edges.len() + edges > SPARE_EDGES + 1000 * mentions {
            return Err(Flaw::TooLarge(format!(
                "groups of nodes as ends stand for more than the limit of {SPARE_EDGES} edges"
            )));
        }
        Ok(())
    }

    /// The vertex with this id, which may be declared later.
    #[inline]
    pub(crate) fn mention(&mut self, id: &[u8]) -> Result<Vertex, Flaw> {
        self.check_room()?;
        self.settle();
        Ok(self.ids.intern(id))
    }

    pub(crate) fn declare(&mut self, id: &[u8]) -> Result<Vertex, Flaw> {
        let vertex = self.mention(id)?;
        self.declarations.resize(self.ids.len(), 0);
        self.declarations[vertex as usize] = (self.declarations[vertex as usize] + 1).min(2);
        Ok(vertex)
    }

    fn check_room(&self) -> Result<(), Flaw> {
        if self.ids.len() + BATCH <= MAX_VERTICES as usize { Ok(()) } else { Err(past_limits()) }
    }

    #[inline]
    pub(crate) fn settle(&mut self) {
        self.backlog.settle(&mut self.ids, &mut self.links.edges);
    }

    pub(crate) fn label(&mut self, vertex: Vertex, rank: LabelRank, label: &[u8]) {
        self.labels[rank as usize].set(vertex, label);
    }

    #[inline]
    pub(crate) fn add_edge(&mut self, ends: [&[u8]; 2], way: Way) -> Result<(), Flaw> {
        self.check_room()?;
        self.links.make_room(way)?;
        self.backlog.add(ends, &mut self.ids, &mut self.links.edges);
        Ok(())
    }

    pub(crate) fn join(&mut self, ends: [Vertex; 2], way: Way) -> Result<(), Flaw> {
        self.settle();
        self.links.add(ends, way)
    }

    pub(crate) fn into_draft(mut self, lines: &Lines<'_>) -> Result<Draft> {
        self.settle();
        self.declarations.resize(self.ids.len(), 0);
        let first = |times: u8| self.declarations.iter().position(|&own| own == times).filter(|_| !self.is_informal);
        let id = |vertex: usize| excerpt(self.ids.get(vertex as Vertex));
        self.doubts
            .extend(first(0).map(|v| format!("ends that no node declares, such as {}, were made vertices", id(v))));
        self.doubts.extend(first(2).map(|v| format!("nodes with the same id, such as {}, are one vertex", id(v))));
        let (count, ticker) = (self.ids.len(), &mut lines.watch.budget().ticker());
        let is_number = |id: &[u8]| is_numeric(id.strip_prefix(b"n").unwrap_or(id));
        let mut names = None;
        if self.labels.iter().any(|labels| !labels.is_empty()) && self.ids.iter().all(is_number) {
            for labels in &self.labels {
                names =
                    names.map_or_else(|| labels.as_names(count, |_| None::<&[u8]>, ticker), |names| Ok(Some(names)))?;
            }
            self.doubts.extend(names.is_none().then(Labels::notice_of_disuse));
        }
        self.links.evidence.whole.declared = Way::of(self.is_directed);
        let draft = Draft::new(count as u32, self.links.edges, Names::Listed(names.unwrap_or(self.ids)));
        Ok(Draft { evidence: self.links.evidence, doubts: self.doubts, ..draft })
    }
}
