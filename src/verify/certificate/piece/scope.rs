//! What is left of the input, and the nodes of one piece in it.

use super::super::net::{Net, Node, is_shared};
use super::fault::{Fault, require};
use crate::graph::{NONE, Problem};
use crate::runtime::List;

/// The piece numbers its nodes from 0, with its elements first.
pub(super) struct Scope<'a> {
    pub(super) problem: Problem<'a>,
    pub(super) net: Net,
    pub(super) is_gone: List<bool>,
    pub(super) nodes: List<Node>,
    pub(super) element_count: usize,
    /// The piece's number for each node of the input, or `NONE`.
    pub(super) numbers: List<u32>,
}

impl Scope<'_> {
    /// The number of `node`, which is new if it had none.
    pub(super) fn admit(&mut self, node: Node) -> u32 {
        if self.numbers[node as usize] == NONE {
            self.numbers[node as usize] = self.nodes.len() as u32;
            self.nodes.push(node);
        }
        self.numbers[node as usize]
    }

    pub(super) fn element(&self, node: Node) -> Result<u32, Fault> {
        let number = self.numbers.get(node as usize).copied().filter(|&own| (own as usize) < self.element_count);
        number.ok_or(Fault::Rule("a proof may name only the elements of its piece"))
    }

    pub(super) fn add_element(&mut self, node: Node) -> Result<(), Fault> {
        let is_free = self.is_gone.get(node as usize) == Some(&false) && self.numbers[node as usize] == NONE;
        require(is_free && !is_shared(self.problem, node), "an element must be new, and not shared")?;
        self.element_count = self.admit(node) as usize + 1;
        Ok(())
    }

    /// Deletes the elements, and forgets the piece.
    pub(super) fn leave(&mut self) {
        self.nodes[..self.element_count].iter().for_each(|&node| self.is_gone[node as usize] = true);
        self.nodes.drain(..).for_each(|node| self.numbers[node as usize] = NONE);
        self.element_count = 0;
    }
}
