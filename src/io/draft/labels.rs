//! The labels that a file puts on vertices which it tells apart by other means.

use crate::graph::{NONE, Vertex};
use crate::io::named::names::NameList;
use crate::runtime::{Interrupted, List, Ticker};

#[derive(Default)]
pub(crate) struct Labels {
    text: List<u8>,
    /// Each vertex that was labelled, and where its label ends. Of two labels the later counts.
    ends: List<(Vertex, usize)>,
}

impl Labels {
    /// An empty label is none.
    pub(crate) fn set(&mut self, vertex: Vertex, label: &[u8]) {
        if !label.is_empty() {
            self.text.extend_from_slice(label);
            self.ends.push((vertex, self.text.len()));
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The labels as names of `count` vertices, with the `id` of each vertex that has none. `None`
    /// if two would be the same, or if an `id` is needed and not given.
    pub(crate) fn as_names<Id: AsRef<[u8]>>(
        &self,
        count: usize,
        id: impl Fn(Vertex) -> Option<Id>,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<NameList>, Interrupted> {
        // A header may declare far more vertices than the file has labels, and must not cost memory.
        if self.is_empty() || count > 1024 + 16 * self.ends.len() {
            return Ok(None);
        }
        let (mut places, mut names) = (list![NONE as usize; count], NameList::default());
        self.ends.iter().enumerate().for_each(|(place, &(vertex, _))| places[vertex as usize] = place);
        for (vertex, &place) in (0..).zip(&places) {
            ticker.tick(8)?;
            let named = match self.ends.get(place) {
                Some(&(_, end)) => {
                    Some(names.intern(&self.text[place.checked_sub(1).map_or(0, |last| self.ends[last].1)..end]))
                }
                None => id(vertex).map(|id| names.intern(id.as_ref())),
            };
            if named != Some(vertex) {
                return Ok(None);
            }
        }
        Ok(Some(names))
    }

    /// What to tell the user if [`as_names`](Self::as_names) fails.
    pub(crate) fn notice_of_disuse() -> String {
        "the labels do not tell all vertices apart, so vertices are named by their ids".into()
    }
}
