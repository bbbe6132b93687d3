//! Blocks the nodes that lie on no cycle for want of open neighbours, so that searches pass them by.

use super::ground::Ground;
use super::search::Search;
use crate::graph::Vertex;
use crate::runtime::List;

#[derive(Default)]
pub(super) struct Peel {
    /// The open ends in each list.
    degrees: List<u32>,
    /// The nodes that are blocked, and how many of them the degrees know of.
    pub(super) gone: List<Vertex>,
    known: usize,
}

impl Peel {
    /// Begins with all nodes open.
    pub(super) fn reset(&mut self, ground: &Ground, search: &mut Search) {
        self.degrees.clear();
        self.degrees.extend(ground.degrees());
        self.gone.clear();
        self.known = 0;
        for (list, &degree) in self.degrees.iter().enumerate() {
            let v = (list >> ground.last_side) as Vertex;
            if degree + ground.last_side < 2 && !search.is_blocked(v) {
                search.set_blocked(v, true);
                self.gone.push(v);
            }
        }
    }

    /// Draws the consequences of what has been added to `gone`.
    pub(super) fn spread(&mut self, ground: &Ground, search: &mut Search) {
        while let Some(&v) = self.gone.get(self.known) {
            self.known += 1;
            search.work += 2 + ground.around(v).len();
            for side in 0..=ground.last_side {
                for &u in ground.ends(v, side) {
                    let degree = &mut self.degrees[ground.list(u, side ^ ground.last_side)];
                    *degree -= 1;
                    if *degree + ground.last_side == 1 && !search.is_blocked(u) {
                        search.set_blocked(u, true);
                        self.gone.push(u);
                    }
                }
            }
        }
    }
}
