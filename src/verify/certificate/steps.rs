//! The lines of a certificate's pieces. A proof may have millions, so they are kept packed.

use crate::runtime::List;

/// What a line says. `docs/certificates.md` has the rule behind each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Piece,
    On,
    Link,
    AtMost,
    Prices,
    /// That of one element.
    Price,
    Set,
    Both,
    Any,
    List,
    Together,
    Use,
    Try,
    Symmetry,
    Qed,
}

impl Keyword {
    pub(crate) const ALL: [Self; 15] = {
        use Keyword::*;
        [Piece, On, Link, AtMost, Prices, Price, Set, Both, Any, List, Together, Use, Try, Symmetry, Qed]
    };
}

/// Its nodes are elements: vertices, or the ids of edges where cycles share none. Only the ends of a link may then be
/// vertices too, which are numbered after all edges.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step<'a> {
    pub(crate) keyword: Keyword,
    pub(crate) numbers: &'a [i64],
    pub(crate) nodes: &'a [u32],
}

/// Each number takes a byte for every seven of its bits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Steps(List<u8>);

impl Steps {
    pub(crate) fn size(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn push(&mut self, keyword: Keyword, numbers: &[i64], nodes: &[u32]) {
        self.put((numbers.len() as u64) << 4 | keyword as u64);
        self.put(nodes.len() as u64);
        numbers.iter().for_each(|&number| self.put(number.cast_unsigned()));
        nodes.iter().for_each(|&node| self.put(node.into()));
    }

    fn put(&mut self, mut number: u64) {
        while number >= 128 {
            self.0.push(number as u8 | 128);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    /// Adds the `other` steps, with each node under its new `name`.
    pub(crate) fn append(&mut self, other: &Self, name: impl Fn(u32) -> u32) {
        let mut nodes = List::new();
        let Ok(()) = other.try_for_each(|step| {
            nodes.clear();
            nodes.extend(step.nodes.iter().map(|&node| name(node)));
            self.push(step.keyword, step.numbers, &nodes);
            Ok::<_, std::convert::Infallible>(())
        });
    }

    pub(crate) fn try_for_each<E>(&self, mut visit: impl FnMut(Step<'_>) -> Result<(), E>) -> Result<(), E> {
        let (mut rest, mut numbers, mut nodes) = (&self.0[..], List::new(), List::new());
        while !rest.is_empty() {
            let (head, count) = (take(&mut rest), take(&mut rest));
            numbers.clear();
            numbers.extend((0..head >> 4).map(|_| take(&mut rest).cast_signed()));
            nodes.clear();
            nodes.extend((0..count).map(|_| take(&mut rest) as u32));
            visit(Step { keyword: Keyword::ALL[head as usize % 16], numbers: &numbers, nodes: &nodes })?;
        }
        Ok(())
    }
}

fn take(bytes: &mut &[u8]) -> u64 {
    let length = bytes.iter().position(|&byte| byte < 128).expect("a number ends") + 1;
    let (own, rest) = bytes.split_at(length);
    *bytes = rest;
    own.iter().rev().fold(0, |number, &byte| number << 7 | u64::from(byte & 127))
}
