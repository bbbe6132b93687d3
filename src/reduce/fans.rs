//! Cuts short a path whose other edges all lead to a few hubs, such as the rim of a wheel.
//!
//! If a stretch of the path gives each of its hubs a cycle of its own, its other edges to them can
//! go: once one of them is used, all cycles on the stretch have a hub, and those cycles do as well.

use super::minor::Minor;
use crate::graph::Vertex;
use crate::graph::small::{Set, bit, first};
use crate::runtime::Interrupted;

/// The mark of a vertex that is no hub and has not been passed; a hub is marked with its index.
const OPEN: u8 = u8::MAX;
const PASSED: u8 = u8::MAX - 1;

/// A stretch of a path, by sets of hubs.
#[derive(Default)]
struct Stretch {
    seen: Set,
    /// The hubs that have a cycle of their own.
    served: Set,
    /// The hubs seen since the last such cycle, and the number of vertices passed since then.
    waiting: Set,
    steps: u32,
}

impl Stretch {
    /// Adds a vertex with edges to `once` and double edges to `twice`, and says if they can go.
    fn extend(&mut self, once: Set, twice: Set) -> bool {
        if self.seen | once == self.served {
            return true;
        }
        if self.steps > 4 * self.seen.count_ones() {
            // A hub that does not come back would hold up the whole path.
            *self = Self::default();
        }
        self.seen |= once;
        match (once & self.waiting | twice) & !self.served {
            0 => (self.waiting, self.steps) = (self.waiting | once, self.steps + 1),
            closing => (self.served, self.waiting, self.steps) = (self.served | bit(first(closing)), 0, 0),
        }
        false
    }
}

/// Applies the rule for up to 64 distinct `hubs`.
pub(super) fn apply(minor: &mut Minor<'_>, hubs: &[Vertex]) -> Result<(), Interrupted> {
    let mut marks = list![OPEN; minor.node_count()];
    hubs.iter().zip(0..).for_each(|(&hub, index)| marks[hub as usize] = index);
    for start in minor.nodes() {
        minor.tick(1)?;
        let Some([back, _]) = path_neighbors(minor, &marks, start)? else { continue };
        follow(minor, &mut marks, back, start)?;
        follow(minor, &mut marks, start, back)?;
    }
    Ok(())
}

/// The two neighbours of `v` that are no hubs, if it is open and has just those two other edges.
fn path_neighbors(minor: &mut Minor<'_>, marks: &[u8], v: Vertex) -> Result<Option<[Vertex; 2]>, Interrupted> {
    if marks[v as usize] != OPEN {
        return Ok(None);
    }
    minor.tick(4)?;
    let mut others = minor.neighbors(v).filter(|&u| marks[u as usize] >= PASSED);
    Ok(match (others.next(), others.next(), others.next()) {
        (Some(a), Some(b), None) if a != b => Some([a, b]),
        _ => None,
    })
}

/// Walks on from `v`, away from `previous`.
fn follow(minor: &mut Minor<'_>, marks: &mut [u8], mut previous: Vertex, mut v: Vertex) -> Result<(), Interrupted> {
    let mut stretch = Stretch::default();
    while let Some([a, b]) = path_neighbors(minor, marks, v)? {
        marks[v as usize] = PASSED;
        let hubs = minor.neighbors(v).map(|u| marks[u as usize]).filter(|&mark| mark < PASSED);
        let (once, twice) =
            hubs.map(|index| bit(index.into())).fold((0, 0), |(once, twice), hub| (once | hub, twice | once & hub));
        if stretch.extend(once, twice) {
            minor.retain_edges(v, |u| u == a || u == b);
        }
        (previous, v) = (v, if a == previous { b } else { a });
    }
    Ok(())
}
