//! The cycles of a packing that changes, in memory that is used again.

use super::lists::Element;
use super::search::Search;
use crate::graph::{NONE, Problem};
use crate::runtime::List;

/// Where a cycle lies among the elements. It is vacant if its length is 0.
#[derive(Clone, Copy)]
struct Slot {
    start: usize,
    len: usize,
    capacity: usize,
}

#[derive(Default)]
pub(super) struct Cycles {
    elements: List<Element>,
    slots: List<Slot>,
    vacant: List<u32>,
    /// The slot of the cycle on each element that is not shared.
    owners: List<u32>,
    pub(super) count: u32,
    /// The elements that have an owner.
    pub(super) taken: u32,
    /// The sum of the lengths of the cycles.
    pub(super) length: usize,
}

/// Whether only one cycle may have `element`.
#[inline]
pub(super) fn is_exclusive(problem: Problem<'_>, element: Element) -> bool {
    element >= problem.graph.vertex_count() || !problem.shares(element)
}

impl Cycles {
    pub(super) fn clear(&mut self) {
        self.elements.clear();
        self.slots.clear();
        self.vacant.clear();
        self.owners.clear();
        (self.count, self.taken, self.length) = (0, 0, 0);
    }

    pub(super) fn make_room(&mut self, element_count: usize) {
        self.owners.resize(element_count, NONE);
    }

    #[inline]
    pub(super) fn is_taken(&self, element: Element) -> bool {
        self.owners[element as usize] != NONE
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[Element]> {
        self.slots.iter().filter(|slot| slot.len > 0).map(|slot| &self.elements[slot.start..slot.start + slot.len])
    }

    /// Adds the cycle of `search`, and blocks its elements there.
    pub(super) fn place(&mut self, problem: Problem<'_>, search: &mut Search) {
        let (start, len) = (self.elements.len(), search.cycle.len());
        self.slots.reserve(1);
        self.elements.reserve(len);
        let index = self.vacant.pop().unwrap_or(self.slots.len() as u32);
        self.slots.resize(self.slots.len().max(index as usize + 1), Slot { start, len: 0, capacity: 0 });
        let slot = &mut self.slots[index as usize];
        if slot.capacity < len {
            *slot = Slot { start, len, capacity: len };
            self.elements.extend_from_slice(&search.cycle);
        } else {
            slot.len = len;
            self.elements[slot.start..slot.start + len].copy_from_slice(&search.cycle);
        }
        (self.count, self.length) = (self.count + 1, self.length + len);
        for &element in &self.elements[slot.start..slot.start + len] {
            if is_exclusive(problem, element) {
                search.marks.set_blocked(element, true);
                (self.owners[element as usize], self.taken) = (index, self.taken + 1);
            }
        }
    }

    /// Moves the cycle on `element` to `lifted`, opens its elements, and returns how many of them are not shared.
    pub(super) fn lift(&mut self, element: Element, search: &mut Search, lifted: &mut List<Element>) -> u32 {
        let (index, before) = (self.owners[element as usize], self.taken);
        let slot = &mut self.slots[index as usize];
        lifted.clear();
        lifted.extend_from_slice(&self.elements[slot.start..slot.start + slot.len]);
        self.vacant.push(index);
        (self.count, self.length, slot.len) = (self.count - 1, self.length - slot.len, 0);
        for &element in lifted.iter() {
            search.marks.set_blocked(element, false);
            self.taken -= u32::from(std::mem::replace(&mut self.owners[element as usize], NONE) != NONE);
        }
        before - self.taken
    }
}
