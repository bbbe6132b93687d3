//! Blocks the vertices that lie on no cycle for want of open edges, so that searches pass them by.

use super::lists::{Element, Lists};
use super::search::Search;
use crate::graph::{Problem, Vertex};
use crate::runtime::List;

#[derive(Default)]
pub(super) struct Peel {
    /// The open entries in each list.
    degrees: List<u32>,
    /// The elements that are blocked, and how many of them the degrees know of.
    pub(super) gone: List<Element>,
    known: usize,
    /// The vertices that have been left with just the edges that a cycle through them needs, the latest last.
    pub(super) cornered: List<Vertex>,
}

impl Peel {
    /// Begins with all elements open.
    pub(super) fn reset(&mut self, lists: &Lists, search: &mut Search) {
        self.degrees.clear();
        self.degrees.extend(lists.degrees());
        self.gone.clear();
        self.cornered.clear();
        self.known = 0;
        for (list, &degree) in self.degrees.iter().enumerate() {
            let v = (list >> lists.last_direction) as Vertex;
            if degree + lists.last_direction < 2 && !search.marks.is_blocked(v) {
                search.marks.set_blocked(v, true);
                self.gone.push(v);
            }
        }
    }

    /// Draws the consequences of what has been added to `gone`.
    #[inline]
    pub(super) fn spread(&mut self, problem: Problem<'_>, lists: &Lists, search: &mut Search) {
        while let Some(&element) = self.gone.get(self.known) {
            self.known += 1;
            if let Some(id) = element.checked_sub(problem.graph.vertex_count()) {
                let [u, v] = problem.graph.edges()[id as usize];
                self.lose(u, 0, lists, search);
                self.lose(v, lists.last_direction, lists, search);
                search.work += 2;
                continue;
            }
            for direction in 0..=lists.last_direction {
                let slots = lists.slots(lists.list(element, direction));
                search.work += 1 + slots.len();
                for slot in slots {
                    if !lists.edges.get(slot).is_some_and(|&edge| search.marks.is_blocked(edge)) {
                        self.lose(lists.ends[slot], direction ^ lists.last_direction, lists, search);
                    }
                }
            }
        }
    }

    #[inline]
    fn lose(&mut self, v: Vertex, direction: u32, lists: &Lists, search: &mut Search) {
        let degree = &mut self.degrees[lists.list(v, direction)];
        *degree -= 1;
        match *degree + lists.last_direction {
            1 if !search.marks.is_blocked(v) => {
                search.marks.set_blocked(v, true);
                self.gone.push(v);
            }
            2 => self.cornered.push(v),
            _ => {}
        }
    }
}
