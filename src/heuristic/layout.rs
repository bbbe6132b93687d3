//! A packing that changes one cycle at a time, and remembers the best state it has been in.
//!
//! Cycles are rings of successors. Only the vertices that changed since the last record are copied
//! for the next, so keeping the best costs no more than the moves did.

use crate::graph::{NONE, Packing, Vertex};
use crate::runtime::List;

pub(super) struct Layout {
    /// The successor of each vertex on its cycle, or `NONE`.
    next: List<Vertex>,
    /// One bit for each vertex on no cycle.
    free: List<u64>,
    count: u32,
    best_next: List<Vertex>,
    best_count: u32,
    changed: List<Vertex>,
    is_changed: List<bool>,
}

impl Layout {
    pub(super) fn new(vertex_count: usize, start: &Packing) -> Self {
        let mut free = list![u64::MAX; vertex_count / 64];
        free.push((1 << (vertex_count % 64)) - 1);
        let mut layout = Self {
            next: list![NONE; vertex_count],
            free,
            count: 0,
            best_next: list![NONE; vertex_count],
            best_count: 0,
            changed: List::new(),
            is_changed: list![false; vertex_count],
        };
        start.iter().for_each(|cycle| layout.place(cycle));
        layout
    }

    pub(super) fn count(&self) -> u32 {
        self.count
    }

    pub(super) fn best_count(&self) -> u32 {
        self.best_count
    }

    #[inline]
    pub(super) fn is_free(&self, v: Vertex) -> bool {
        self.next[v as usize] == NONE
    }

    /// The successor of the taken vertex `v` on its cycle.
    #[inline]
    pub(super) fn next(&self, v: Vertex) -> Vertex {
        self.next[v as usize]
    }

    /// The first free vertex from `start` on, or where to go on if none is among the next few thousand.
    #[inline]
    pub(super) fn free_from(&self, start: Vertex) -> Result<Vertex, Vertex> {
        let first = start as usize / 64;
        let mut mask = u64::MAX << (start % 64);
        for (index, &word) in self.free.iter().enumerate().skip(first).take(64) {
            if word & mask != 0 {
                return Ok(index as Vertex * 64 + (word & mask).trailing_zeros());
            }
            mask = u64::MAX;
        }
        Err(if first + 64 < self.free.len() { (first as Vertex + 64) * 64 } else { 0 })
    }

    /// The cycle through the taken vertex `v`, from `v` on.
    #[inline]
    pub(super) fn ring(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        ring(&self.next, v)
    }

    #[inline]
    pub(super) fn place(&mut self, cycle: &[Vertex]) {
        let mut previous = cycle[cycle.len() - 1];
        for &v in cycle {
            debug_assert!(self.is_free(previous));
            self.link(previous, v);
            previous = v;
        }
        self.count += 1;
    }

    #[inline]
    pub(super) fn lift(&mut self, cycle: &[Vertex]) {
        cycle.iter().for_each(|&v| self.link(v, NONE));
        self.count -= 1;
    }

    #[inline]
    fn link(&mut self, v: Vertex, next: Vertex) {
        self.next[v as usize] = next;
        self.free[v as usize / 64] ^= 1 << (v % 64);
        if !std::mem::replace(&mut self.is_changed[v as usize], true) {
            self.changed.push(v);
        }
    }

    /// Remembers this state if it is the best so far, and says whether it was.
    #[inline]
    pub(super) fn record(&mut self) -> bool {
        let better = self.count > self.best_count;
        if better {
            self.best_count = self.count;
            for v in self.changed.drain(..) {
                self.best_next[v as usize] = self.next[v as usize];
                self.is_changed[v as usize] = false;
            }
        }
        better
    }

    pub(super) fn best(&self) -> Packing {
        rings(&self.best_next, self.best_count)
    }

    pub(super) fn current(&self) -> Packing {
        rings(&self.next, self.count)
    }
}

fn rings(next: &[Vertex], count: u32) -> Packing {
    let mut packing = Packing::with_capacity(count as usize, next.len());
    let mut listed = list![false; next.len()];
    for (v, &successor) in (0..).zip(next) {
        if successor != NONE && !listed[v as usize] {
            packing.push_iter(ring(next, v).inspect(|&u| listed[u as usize] = true));
        }
    }
    packing
}

#[inline]
fn ring(next: &[Vertex], start: Vertex) -> impl Iterator<Item = Vertex> {
    std::iter::successors(Some(start), move |&v| Some(next[v as usize]).filter(|&u| u != start))
}
