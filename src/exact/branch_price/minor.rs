//! The graph of a node of the search tree, with the way back to the root's.

use std::sync::Arc;

use crate::graph::{NONE, Network, Packing, Vertex};
use crate::reduce::Rules;
use crate::runtime::{Interrupted, List, Ticker};
use crate::space::{Branch, Usage, space};
use crate::stage::{Part, Split};

/// What some steps have made of the root's graph. After each, the graph is reduced and split, and the
/// next step is taken in the last part.
#[derive(Clone)]
pub(super) struct Minor(Option<Arc<Link>>);

struct Link {
    parent: Minor,
    branch: Branch,
    split: Split<'static>,
}

impl Minor {
    pub(super) const ROOT: Self = Self(None);

    pub(super) fn child(
        &self,
        root: &Network,
        branch: Branch,
        rules: Rules,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let split = Split::new(space(self.graph(root)).child(branch, rules, ticker)?, None, ticker.budget())?;
        Ok(Self(Some(Arc::new(Link { parent: self.clone(), branch, split }))))
    }

    pub(super) fn is_root(&self) -> bool {
        self.0.is_none()
    }

    fn last_link(&self) -> &Link {
        self.0.as_ref().expect("the root is no child")
    }

    pub(super) fn graph<'a>(&'a self, root: &'a Network) -> &'a Network {
        let Some(link) = &self.0 else { return root };
        &link.split.parts.last().expect("a minor without parts is settled at once").graph
    }

    /// The parts that the last step has split off.
    pub(super) fn smaller_parts(&self) -> &[Part<'static>] {
        self.last_link().split.parts.split_last().map_or(&[], |(_, smaller)| smaller)
    }

    /// The count and the bound of all that the last step has left of its parent's graph.
    pub(super) fn range(&self) -> (u32, u32) {
        (self.last_link().split.lower(), self.last_link().split.upper())
    }

    /// What it calls each of the `count` vertices of its parent's graph.
    pub(super) fn names(&self, count: usize) -> List<Vertex> {
        let (Link { branch, split, .. }, mut names) = (self.last_link(), list![NONE; count]);
        let vertices = split.parts.last().into_iter().flat_map(|last| &last.vertices);
        // A vertex that has come from a junction has no name in the parent.
        for (origin, name) in vertices.map(|&v| split.kernel.origin(v)).zip(0..).filter(|&(v, _)| (v as usize) < count)
        {
            names[origin as usize] = name;
        }
        if branch.usage == Usage::Contracted {
            names[branch.edge[1] as usize] = names[branch.edge[0] as usize];
        }
        names
    }

    /// The packing of the root's graph that holds `packing` of this one.
    pub(super) fn lift(&self, root: &Network, mut packing: Packing) -> Packing {
        for link in std::iter::successors(self.0.as_ref(), |link| link.parent.0.as_ref()) {
            link.split.parts.last().map(|last| last.board.adopt(packing));
            packing = space(link.parent.graph(root)).adopt(link.branch, link.split.lift());
        }
        packing
    }
}

impl Drop for Link {
    /// In a loop, since the chain can be as long as the graph has edges.
    fn drop(&mut self) {
        while let Some(mut parent) = self.parent.0.take().and_then(Arc::into_inner) {
            self.parent.0 = parent.parent.0.take();
        }
    }
}
