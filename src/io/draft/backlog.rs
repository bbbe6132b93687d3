//! Edges whose ends have not been looked up yet. Among many names, looking up a batch takes a
//! fraction of the time that one name after the other does.

use super::edges::Edges;
use crate::graph::{NONE, Vertex};
use crate::io::named::names::{BATCH, NameList};
use crate::io::named::texts::Texts;

/// The names of the ends of the last edges in a list. It must be settled before anything else is
/// added to that list or to the names, so that vertices are numbered by their first mention.
#[derive(Default)]
pub(super) struct Backlog(Texts);

impl Backlog {
    /// Adds an edge with these ends to `edges`, though it may not have them until the backlog is settled.
    #[inline(always)]
    pub(super) fn add(&mut self, ends: [&[u8]; 2], names: &mut NameList, edges: &mut Edges) {
        if names.is_large() || !self.0.is_empty() {
            self.hold(ends, names, edges);
        } else {
            edges.push([names.intern(ends[0]), names.intern(ends[1])]);
        }
    }

    fn hold(&mut self, ends: [&[u8]; 2], names: &mut NameList, edges: &mut Edges) {
        edges.push([NONE; 2]);
        ends.iter().for_each(|end| self.0.push(end));
        if self.0.len() == BATCH {
            self.settle(names, edges);
        }
    }

    #[inline]
    pub(super) fn settle(&mut self, names: &mut NameList, edges: &mut Edges) {
        if !self.0.is_empty() {
            let first = 2 * edges.len() - self.0.len();
            self.look_up(names, &mut edges.as_flattened_mut()[first..]);
        }
    }

    fn look_up(&mut self, names: &mut NameList, ends: &mut [Vertex]) {
        for ((end, known), name) in ends.iter_mut().zip(names.find_known(self.0.iter())).zip(self.0.iter()) {
            *end = if known == NONE { names.intern(name) } else { known };
        }
        self.0.clear();
    }
}
