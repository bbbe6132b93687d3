//! Reads the cycles off a trace, by making its moves again on paths that know their nodes.

use super::bag::{Bag, Witness};
use super::decomposition::Decomposition;
use super::paths::{Path, Paths};
use super::trace::{Event, Trace, Traces};
use crate::graph::{NONE, Network, Packing, Vertex};
use crate::runtime::List;

/// The nodes of a path, as two halves that grow outwards from its first link.
struct Walk([List<Vertex>; 2]);

impl Walk {
    fn len(&self) -> usize {
        self.0[0].len() + self.0[1].len()
    }

    /// The half that ends at `node`, and the other.
    fn halves_from(self, node: Vertex) -> [List<Vertex>; 2] {
        let Self([first, second]) = self;
        if first.last() == Some(&node) { [first, second] } else { [second, first] }
    }
}

/// The paths of one state, and the nodes along each.
#[derive(Default)]
struct Partial {
    paths: Paths,
    walks: Vec<(Path, Walk)>,
}

struct Replay<'a> {
    graph: &'a Network,
    bag: &'a Bag,
    walks: &'a mut Vec<(Path, Walk)>,
    packing: &'a mut Packing,
}

impl Replay<'_> {
    /// Paths that are alike can stand for each other. The newest goes first, so that a way without a vertex
    /// is used up by the move that brings it.
    fn take(&mut self, path: Path) -> Walk {
        let place = self.walks.iter().rposition(|&(own, _)| own == path).expect("the path has been made");
        self.walks.remove(place).1
    }
}

impl Witness for Replay<'_> {
    fn linked(&mut self, link: Path) {
        self.walks.push((link, Walk([link.from(), link.to()].map(|slot| list![self.bag.nodes[slot]]))));
    }

    fn spliced(&mut self, parts: [Path; 2], slot: usize, whole: Path) {
        let (mut walks, node) = (parts.map(|part| self.take(part)), self.bag.nodes[slot]);
        walks.sort_by_key(Walk::len);
        let [shorter, mut longer] = walks;
        let [near, far] = shorter.halves_from(node);
        let end = usize::from(longer.0[0].last() != Some(&node));
        longer.0[end].extend(near.iter().rev().chain(far.iter()).skip(1).copied());
        self.walks.push((whole, longer));
    }

    fn closed(&mut self, path: Path) {
        let Walk([front, back]) = self.take(path);
        let nodes = front.iter().rev().chain(back.iter()).skip(usize::from(path.from() == path.to()));
        self.packing.push_iter(nodes.copied().filter(|&node| self.graph.is_vertex(node)));
    }
}

/// The cycles of the states with these `roots`, which have no paths.
pub(super) fn packing(graph: &Network, tree: &Decomposition, traces: &Traces, roots: List<Trace>) -> Packing {
    let (mut packing, mut partials) = (Packing::new(), List::<Partial>::new());
    for event in traces.entries(roots) {
        let mut earlier =
            |trace: Trace| if trace == NONE { Partial::default() } else { partials.pop().expect("it came before") };
        let (mut partial, other, bag) = match event {
            Event::Moved(before, v, _) => (earlier(before), Partial::default(), Bag::new(graph, tree, v, true)),
            Event::United(parts, v) => (earlier(parts[0]), earlier(parts[1]), Bag::new(graph, tree, v, false)),
        };
        partial.walks.extend(other.walks);
        let (paths, replay) =
            (&mut partial.paths, &mut Replay { graph, bag: &bag, walks: &mut partial.walks, packing: &mut packing });
        let made = match event {
            Event::Moved(_, _, chosen) => bag.make(paths, chosen, replay),
            Event::United(..) => bag.unite(paths, &other.paths, replay),
        };
        made.and_then(|_| bag.settle(paths, replay)).expect("the tables have done the same");
        partials.push(partial);
    }
    packing
}
