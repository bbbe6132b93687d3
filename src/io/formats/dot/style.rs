//! The attributes of DOT that say which ends of an edge have arrowheads, and those that may be weights.

use crate::graph::Vertex;
use crate::io::draft::{Values, Way, Ways};
use crate::runtime::{Interrupted, Table, Ticker};

/// Those that are set. Each is about the first end, and the second.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Style {
    /// `dir`.
    arrows: Option<[bool; 2]>,
    /// Whether `arrowtail` and `arrowhead` are other than `none`.
    shapes: [Option<bool>; 2],
    /// The row of the others, if weights are wanted.
    pub(super) row: Option<u32>,
}

impl Style {
    pub(super) fn set(&mut self, attribute: &[u8], value: &[u8]) {
        match (attribute, value) {
            (b"dir", b"forward") => self.arrows = Some([false, true]),
            (b"dir", b"back") => self.arrows = Some([true, false]),
            (b"dir", b"both") => self.arrows = Some([true, true]),
            (b"dir", b"none") => self.arrows = Some([false, false]),
            (b"arrowtail", _) => self.shapes[0] = Some(value != b"none"),
            (b"arrowhead", _) => self.shapes[1] = Some(value != b"none"),
            _ => {}
        }
    }

    /// This, with `base` for what it leaves unset.
    pub(super) fn over(self, base: Self, values: &mut Values) -> Self {
        Self {
            row: values.overlay(self.row, base.row),
            arrows: self.arrows.or(base.arrows),
            shapes: [0, 1].map(|end| self.shapes[end].or(base.shapes[end])),
        }
    }

    pub(super) fn ways(self, is_directed: bool) -> Ways {
        let arrows = self.arrows.unwrap_or([false, is_directed]);
        let drawn = [0, 1].map(|end| arrows[end] && self.shapes[end] != Some(false));
        Ways { declared: Way::between(arrows), shown: Way::between(drawn) }
    }
}

/// The style of an edge, and the part of it that its own statement sets.
#[derive(Clone, Copy)]
pub(super) struct Styled {
    pub(super) all: Style,
    pub(super) own: Style,
}

/// What tells an edge from others.
pub(super) fn identity([tail, head]: [Vertex; 2], is_directed: bool) -> [Vertex; 2] {
    if is_directed { [tail, head] } else { [tail.min(head), tail.max(head)] }
}

/// In a strict graph, a statement that repeats an edge only changes its attributes. So each repeat becomes a copy of the
/// edge as it is in the end.
pub(super) fn restate(
    edges: &mut [[Vertex; 2]],
    styles: &mut [Styled],
    is_directed: bool,
    values: &mut Values,
    ticker: &mut Ticker<'_>,
) -> Result<(), Interrupted> {
    if styles.iter().all(|style| style.all == Style::default()) {
        return Ok(());
    }
    let mut firsts = Table::new();
    for (index, &ends) in edges.iter().enumerate() {
        ticker.tick(16)?;
        let first = *firsts.entry(identity(ends, is_directed)).or_insert(index);
        styles[first].all = styles[index].own.over(styles[first].all, values);
    }
    for index in 0..edges.len() {
        ticker.tick(16)?;
        let first = *firsts.entry(identity(edges[index], is_directed)).or_insert(index);
        (edges[index], styles[index]) = (edges[first], styles[first]);
    }
    Ok(())
}
