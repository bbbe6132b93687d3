//! Vertex names: all in one buffer, with an index from name to vertex.
//!
//! Most names in large files are small numbers, which an array finds with one memory access.
//! The others go through an open-addressing table that refers to the buffer and copies no name.

use std::hash::Hasher;
use std::hint::black_box;

use rustc_hash::FxHasher;

use super::texts::Texts;
use crate::error::Result;
use crate::graph::{NONE, Vertex};
use crate::io::text::numbers;
use crate::io::text::source::as_text;
use crate::runtime::{List, Ticker};

/// The names that [`NameList::find_known`] looks up side by side.
pub(crate) const BATCH: usize = 64;

/// A table with more slots outgrows a core's own cache, together with its names.
const CACHED_SLOTS: usize = 1 << 13;

/// The names of the vertices of one graph.
#[derive(Debug)]
pub(crate) enum Names {
    /// Vertex `v` is called `first + v`.
    Numbered {
        first: u32,
    },
    Listed(NameList),
}

impl Default for Names {
    fn default() -> Self {
        Self::Numbered { first: 0 }
    }
}

/// Distinct names, numbered in the order of their first mention.
#[derive(Debug, Default)]
pub(crate) struct NameList {
    names: Texts,
    /// The vertex of each number, or `NONE`, in which case it may still be in `slots`.
    by_number: List<Vertex>,
    /// Pairs of a hash and a vertex, at most half of them in use.
    slots: List<(u32, Vertex)>,
    used: usize,
}

fn hash(name: &[u8]) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write(name);
    hasher.finish() as u32
}

impl NameList {
    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    #[inline]
    pub(crate) fn get(&self, vertex: Vertex) -> &[u8] {
        self.names.get(vertex as usize)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.names.iter()
    }

    /// An escape in the file can put one there, and C could not show such a name.
    pub(crate) fn has_zero_byte(&self) -> bool {
        self.names.joined().contains(&0)
    }

    pub(crate) fn find(&self, name: &[u8]) -> Option<Vertex> {
        let direct = numbers::canonical(name).and_then(|number| self.by_number.get(number as usize));
        direct.copied().filter(|&vertex| vertex != NONE).or_else(|| self.find_hashed(name, hash(name)))
    }

    fn find_hashed(&self, name: &[u8], hash: u32) -> Option<Vertex> {
        self.with_hash(hash).find(|&vertex| self.get(vertex) == name)
    }

    #[inline]
    fn with_hash(&self, hash: u32) -> impl Iterator<Item = Vertex> {
        let mask = self.slots.len().wrapping_sub(1);
        let probed =
            (hash as usize..).map_while(move |index| self.slots.get(index & mask).filter(|slot| slot.1 != NONE));
        probed.filter(move |slot| slot.0 == hash).map(|slot| slot.1)
    }

    /// Whether most lookups go through the table and wait for memory, so that [`find_known`](Self::find_known) pays.
    #[inline]
    pub(crate) fn is_large(&self) -> bool {
        self.slots.len() > CACHED_SLOTS && 2 * self.used > self.len()
    }

    /// The vertices of up to [`BATCH`] names, with `NONE` for those that need a lookup of their own.
    ///
    /// A lookup reads three places in memory, each found through the last. Taking each step for
    /// all names before the next lets the processor wait for them all at once.
    pub(crate) fn find_known<'n>(&self, names: impl Iterator<Item = &'n [u8]>) -> [Vertex; BATCH] {
        let (mut sought, mut found, mut listed) = ([(&[][..], 0); BATCH], [NONE; BATCH], [&[][..]; BATCH]);
        let count = sought.iter_mut().zip(names).map(|(sought, name)| *sought = (name, hash(name))).count();
        let (sought, mask) = (&sought[..count], self.slots.len().wrapping_sub(1));
        black_box(sought.iter().filter_map(|&(_, hash)| self.slots.get(hash as usize & mask)).fold(0, |a, b| a ^ b.0));
        for (vertex, &(_, hash)) in found.iter_mut().zip(sought) {
            *vertex = self.with_hash(hash).next().unwrap_or(NONE);
        }
        for (name, &vertex) in listed.iter_mut().zip(&found).filter(|&(_, &vertex)| vertex != NONE) {
            *name = self.get(vertex);
        }
        black_box(listed.iter().filter_map(|name| name.first()).fold(0, |a, b| a ^ b));
        for ((vertex, name), (sought, _)) in found.iter_mut().zip(listed).zip(sought) {
            *vertex = if name == *sought { *vertex } else { NONE };
        }
        found
    }

    /// The vertex called `name`, new if need be.
    #[inline]
    pub(crate) fn intern(&mut self, name: &[u8]) -> Vertex {
        match numbers::canonical(name) {
            Some(number) => self.intern_number(number),
            None => self.intern_hashed(name),
        }
    }

    #[inline]
    pub(crate) fn intern_number(&mut self, number: u32) -> Vertex {
        match self.by_number.get(number as usize) {
            Some(&vertex) if vertex != NONE => vertex,
            _ => self.intern_unseen_number(number),
        }
    }

    fn intern_unseen_number(&mut self, number: u32) -> Vertex {
        let (index, mut digits) = (number as usize, itoa::Buffer::new());
        let name = digits.format(number).as_bytes();
        if index >= self.by_number.len() {
            // The array stays in proportion to the names seen, however large a number is.
            if index > (1 << 15) + 16 * self.len() {
                return self.intern_hashed(name);
            }
            self.by_number.resize(index + 1, NONE);
        }
        let vertex = self.find_hashed(name, hash(name)).unwrap_or_else(|| self.append(name));
        self.by_number[index] = vertex;
        vertex
    }

    fn intern_hashed(&mut self, name: &[u8]) -> Vertex {
        let hash = hash(name);
        self.find_hashed(name, hash).unwrap_or_else(|| {
            if 2 * self.used >= self.slots.len() {
                let wider = list![(0, NONE); (2 * self.slots.len()).max(64)];
                for &slot in std::mem::replace(&mut self.slots, wider).iter().filter(|slot| slot.1 != NONE) {
                    self.place(slot);
                }
            }
            let vertex = self.append(name);
            self.place((hash, vertex));
            self.used += 1;
            vertex
        })
    }

    fn place(&mut self, slot: (u32, Vertex)) {
        let (mask, mut index) = (self.slots.len() - 1, slot.0 as usize);
        while self.slots[index & mask].1 != NONE {
            index += 1;
        }
        self.slots[index & mask] = slot;
    }

    fn append(&mut self, name: &[u8]) -> Vertex {
        self.names.push(name);
        self.len() as Vertex - 1
    }

    /// The first name that is not UTF-8.
    pub(crate) fn first_invalid(&self, ticker: &mut Ticker<'_>) -> Result<Option<&[u8]>> {
        for vertex in 0..if self.names.joined().is_ascii() { 0 } else { self.len() as Vertex } {
            ticker.tick(1)?;
            if str::from_utf8(self.get(vertex)).is_err() {
                return Ok(Some(self.get(vertex)));
            }
        }
        Ok(None)
    }

    /// Applies [`as_text`] to each name, and returns the new vertex for each old one.
    pub(crate) fn decode(&mut self, ticker: &mut Ticker<'_>) -> Result<List<Vertex>> {
        let (old, mut vertices) = (std::mem::take(self), List::new());
        for vertex in 0..old.len() as Vertex {
            ticker.tick(8)?;
            vertices.push(self.intern(as_text(old.get(vertex)).as_bytes()));
        }
        Ok(vertices)
    }
}
