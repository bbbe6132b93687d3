//! The nodes and links that lie on a cycle through a root, within the cap.
//!
//! Dijkstra's algorithm by length gives each node its two shortest paths from the root that belong to
//! different *branches*: links of the root, or with directions the ways out and in. A node is on a cycle if the
//! two fit in the cap together. Beyond half of the cap, the search goes on from such nodes alone. The two
//! paths may meet, so it finds a little too much.

use std::cmp::Reverse;

use crate::graph::{Direction, NONE, Vertex};
use crate::runtime::{Heap, Interrupted, List, Ticker};

/// The length and the branch of a path.
type Path = (u32, u32);

const NO_PATHS: [Path; 2] = [(NONE, NONE); 2];

/// The working space for one network with a cap.
pub(crate) struct Vicinity {
    cap: u32,
    is_directed: bool,
    /// For each node, the shorter first.
    paths: List<[Path; 2]>,
    reached: List<Vertex>,
    frontier: Heap<Reverse<(Path, Vertex)>>,
}

impl Vicinity {
    pub(crate) fn new(node_count: usize, is_directed: bool, cap: u32) -> Self {
        Self { cap, is_directed, paths: list![NO_PATHS; node_count], reached: List::new(), frontier: Heap::new() }
    }

    /// Explores the cycles through `root` whose other nodes are open. The root itself is not. `links` gives the far end
    /// and the length of each link in one direction at a node.
    pub(crate) fn explore<Links: ExactSizeIterator<Item = (Vertex, u32)>>(
        &mut self,
        root: Vertex,
        links: impl Fn(Vertex, Direction) -> Links,
        is_open: impl Fn(Vertex) -> bool,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        self.reached.drain(..).for_each(|v| self.paths[v as usize] = NO_PATHS);
        self.frontier.clear();
        for &direction in Direction::all(self.is_directed) {
            ticker.tick(4 + 4 * links(root, direction).len())?;
            for ((v, length), slot) in links(root, direction).zip(0..).filter(|&((v, _), _)| is_open(v)) {
                self.offer(v, (length, if self.is_directed { direction as u32 } else { slot }));
            }
        }
        while let Some(Reverse((path @ (length, branch), u))) = self.frontier.pop() {
            if self.paths[u as usize].contains(&path) {
                let links = links(u, if branch == Direction::In as u32 { Direction::In } else { Direction::Out });
                ticker.tick(8 + 2 * links.len())?;
                links.filter(|&(v, _)| is_open(v)).for_each(|(v, own)| self.offer(v, (length + own, branch)));
            }
        }
        Ok(())
    }

    #[inline]
    fn offer(&mut self, v: Vertex, path: Path) {
        let was_on_cycle = self.is_on_cycle(v);
        let paths = &mut self.paths[v as usize];
        let place = usize::from(paths[0].1 != path.1);
        if path.0 >= self.cap.min(paths[place].0) {
            return;
        }
        self.reached.extend((paths[0].1 == NONE).then_some(v));
        let other = paths[1 - place];
        *paths = if path.0 < other.0 { [path, other] } else { [other, path] };
        let is_on_cycle = self.is_on_cycle(v);
        if is_on_cycle || 2 * path.0 < self.cap {
            self.frontier.push(Reverse((path, v)));
        }
        if is_on_cycle && !was_on_cycle && 2 * other.0 >= self.cap {
            self.frontier.push(Reverse((other, v)));
        }
    }

    #[inline]
    pub(crate) fn is_on_cycle(&self, v: Vertex) -> bool {
        let [first, second] = self.paths[v as usize];
        first.0.saturating_add(second.0) <= self.cap
    }

    /// The nodes on a cycle, without the root.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = Vertex> {
        self.reached.iter().copied().filter(|&v| self.is_on_cycle(v))
    }

    /// Whether a path of `length` from the root to `v`, which is on a cycle, leaves room to get back.
    #[inline]
    pub(crate) fn can_return(&self, v: Vertex, length: u32) -> bool {
        let [first, second] = self.paths[v as usize];
        let back = if self.is_directed && first.1 != Direction::In as u32 { second } else { first };
        length.saturating_add(back.0) <= self.cap
    }

    /// Whether a link of `length` from `u` to `v`, neither of which is the root, is on a cycle.
    pub(crate) fn has_link(&self, [u, v]: [Vertex; 2], length: u32) -> bool {
        let joins = |there: Path, back: Path| {
            let fits = if self.is_directed { (there.1, back.1) == (0, 1) } else { there.1 != back.1 };
            fits && there.0.saturating_add(back.0).saturating_add(length) <= self.cap
        };
        self.paths[u as usize].iter().any(|&there| self.paths[v as usize].iter().any(|&back| joins(there, back)))
    }
}
