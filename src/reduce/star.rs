//! The surroundings of a vertex of low degree, which the local rules read.
//!
//! Some maximum packing has only chordless cycles, so the rules argue about those alone. One that
//! passes through a vertex meets its neighbours in a *wedge*: the far end of a double edge, or two
//! ends of single edges that are not doubly joined themselves.

use super::minor::Minor;
use crate::graph::Vertex;
use crate::graph::small::{Set, bit, members, without_first};
use crate::runtime::Interrupted;

/// A degree. Edges between two neighbours of higher degree are not looked for, which only hides reductions.
pub(super) const MOST_READ: usize = 64;

const MOST_NEIGHBORS: usize = 6;

/// A vertex without double edges is too free for any rule if it has more neighbours than this.
pub(super) const MOST_SINGLES: usize = 4;

/// The highest degree at which a vertex can have a star.
pub(super) const MOST_LINKS: usize = 8;

/// Sets here are sets of indices into `neighbors`.
pub(super) struct Star {
    pub(super) center: Vertex,
    neighbors: [Vertex; MOST_NEIGHBORS],
    pub(super) all: Set,
    /// The neighbours that are doubly joined to the centre.
    pub(super) doubles: Set,
    /// For each neighbour, the others that it is known to be joined to, and doubly joined to.
    joined: [Set; MOST_NEIGHBORS],
    doubly_joined: [Set; MOST_NEIGHBORS],
}

impl Star {
    /// The star of `center`, if it has few edges and lies on a double edge or a triangle; no local
    /// rule applies elsewhere. The minor has no loops.
    #[inline]
    pub(super) fn of(minor: &mut Minor<'_>, center: Vertex) -> Result<Option<Self>, Interrupted> {
        if !(3..=MOST_LINKS).contains(&minor.degree(center)) {
            return Ok(None);
        }
        let (mut neighbors, mut count, mut doubles) = ([0; MOST_NEIGHBORS], 0, 0);
        for u in minor.neighbors(center) {
            match neighbors[..count].iter().position(|&other| other == u) {
                Some(index) => doubles |= bit(index),
                None if count == MOST_NEIGHBORS => return Ok(None),
                None => (neighbors[count], count) = (u, count + 1),
            }
        }
        if doubles == 0 && count > MOST_SINGLES {
            return Ok(None);
        }
        let (joined, doubly_joined) = ([0; MOST_NEIGHBORS], [0; MOST_NEIGHBORS]);
        let mut star = Self { center, neighbors, all: bit(count) - 1, doubles, joined, doubly_joined };
        let mut work = 4;
        for (i, &a) in neighbors[..count].iter().enumerate() {
            for (j, &b) in neighbors[..i].iter().enumerate() {
                let read = minor.degree(a).min(minor.degree(b));
                let copies = if read <= MOST_READ { minor.between(a, b).count() } else { 0 };
                work += read.min(MOST_READ);
                for rows in [&mut star.joined, &mut star.doubly_joined].into_iter().take(copies) {
                    rows[i] |= bit(j);
                    rows[j] |= bit(i);
                }
            }
        }
        minor.tick(work)?;
        Ok((doubles != 0 || star.joined.iter().any(|&row| row != 0)).then_some(star))
    }

    pub(super) fn neighbor(&self, index: usize) -> Vertex {
        self.neighbors[index]
    }

    /// The other neighbours that the one at `index` is known to be joined to.
    pub(super) fn joined(&self, index: usize) -> Set {
        self.joined[index]
    }

    /// The ends of single edges that make a wedge with the single edge at `index`.
    pub(super) fn partners(&self, index: usize) -> Set {
        self.all & !self.doubles & !self.doubly_joined[index] & !bit(index)
    }

    /// The wedges that avoid `set`.
    pub(super) fn wedges(&self, set: Set) -> impl Iterator<Item = Set> {
        let pairs = members(self.all & !self.doubles & !set)
            .flat_map(move |i| members(self.partners(i) & !set & (bit(i) - 1)).map(move |j| bit(i) | bit(j)));
        members(self.doubles & !set).map(bit).chain(pairs)
    }

    pub(super) fn has_wedge_avoiding(&self, set: Set) -> bool {
        self.doubles & !set != 0 || members(self.all & !set).any(|index| self.partners(index) & !set != 0)
    }

    fn indices_of(&self, vertices: impl Iterator<Item = Vertex> + Clone) -> Set {
        members(self.all).filter(|&index| vertices.clone().any(|v| v == self.neighbors[index])).map(bit).sum()
    }

    /// Whether two disjoint chordless cycles cannot pass one through the centre and the other
    /// through the neighbour at `index`.
    pub(super) fn is_inseparable_from(&self, index: usize, minor: &mut Minor<'_>) -> Result<bool, Interrupted> {
        if !self.has_wedge_avoiding(bit(index)) {
            return Ok(true);
        }
        // Otherwise every wedge must take a neighbour away from the other vertex.
        let (common, other) = (self.joined[index], self.neighbors[index]);
        let too_many = minor.degree(other) > 3 && without_first(common) == 0 && self.doubles == 0;
        if too_many || self.has_wedge_avoiding(bit(index) | common) {
            return Ok(false);
        }
        let Some(far) = Self::of(minor, other)? else { return Ok(false) };
        Ok(self.wedges(bit(index)).all(|wedge| {
            let used = members(wedge).map(|i| self.neighbors[i]).chain([self.center]);
            !far.has_wedge_avoiding(far.indices_of(used))
        }))
    }
}
