//! The cycles of a packing that changes, in memory that is used again.

use super::search::Search;
use crate::graph::{NONE, Vertex};
use crate::runtime::List;

#[derive(Default)]
pub(super) struct Shelf {
    /// The first `used` are cycles, or are empty and `vacant`.
    slots: List<List<Vertex>>,
    used: usize,
    vacant: List<u32>,
    /// The slot of the cycle on each node that is not shared.
    owners: List<u32>,
    pub(super) count: u32,
    /// The nodes that have an owner.
    pub(super) taken: u32,
}

impl Shelf {
    pub(super) fn clear(&mut self) {
        self.vacant.clear();
        self.owners.clear();
        (self.used, self.count, self.taken) = (0, 0, 0);
    }

    pub(super) fn make_room(&mut self, node_count: usize) {
        self.owners.resize(node_count, NONE);
    }

    #[inline]
    pub(super) fn is_taken(&self, v: Vertex) -> bool {
        self.owners[v as usize] != NONE
    }

    pub(super) fn cycles(&self) -> impl Iterator<Item = &[Vertex]> {
        self.slots[..self.used].iter().map(|cycle| &cycle[..]).filter(|cycle| !cycle.is_empty())
    }

    /// Adds the cycle of `search`, and blocks its nodes there.
    pub(super) fn place(&mut self, search: &mut Search) {
        if self.vacant.is_empty() && self.used == self.slots.len() {
            self.slots.push(List::new());
        }
        let slot = self.vacant.pop().unwrap_or(self.used as u32);
        let cycle = &mut self.slots[slot as usize];
        cycle.clone_from(&search.cycle);
        (self.used, self.count) = (self.used.max(slot as usize + 1), self.count + 1);
        for &v in cycle.iter() {
            if !search.is_shared(v) {
                search.set_blocked(v, true);
                (self.owners[v as usize], self.taken) = (slot, self.taken + 1);
            }
        }
    }

    /// Moves the cycle on `v` to `lifted`, opens its nodes, and returns how many of them are not shared.
    pub(super) fn lift(&mut self, v: Vertex, search: &mut Search, lifted: &mut List<Vertex>) -> u32 {
        let (slot, before) = (self.owners[v as usize], self.taken);
        lifted.clone_from(&self.slots[slot as usize]);
        self.vacant.push(slot);
        self.slots[slot as usize].clear();
        self.count -= 1;
        for &v in lifted.iter() {
            search.set_blocked(v, false);
            self.taken -= u32::from(std::mem::replace(&mut self.owners[v as usize], NONE) != NONE);
        }
        before - self.taken
    }
}
