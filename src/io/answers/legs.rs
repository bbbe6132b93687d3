//! The cycles and chains of a solution in *legs*, as their users see them. A leg is one edge, except in a want list: there it
//! leads from a real item over any dummies to the next real item.

use std::borrow::Cow;
use std::io::{self, ErrorKind};

use super::vertices::check_range;
use crate::graph::{EdgeId, Route, Vertex};
use crate::io::named::Table;
use crate::io::{Format, NamedGraph};
use crate::solve::Solution;

#[derive(Clone, Copy)]
pub(super) struct Leg<'a> {
    pub(super) route: Route<'a>,
    /// The edges of the whole route. The leg has `length` of them from `start` on, around the end of a cycle if need be.
    edges: &'a [EdgeId],
    start: usize,
    length: usize,
}

impl Leg<'_> {
    pub(super) fn ends(self) -> [Vertex; 2] {
        [self.start, (self.start + self.length) % self.route.vertices.len()].map(|place| self.route.vertices[place])
    }

    pub(super) fn first_edge(self) -> EdgeId {
        self.edges[self.start]
    }

    pub(super) fn further_edges(self) -> impl Iterator<Item = EdgeId> {
        (self.start + 1..self.start + self.length).map(move |place| self.edges[place % self.edges.len()])
    }

    /// Its cell in a column of the graph's table.
    pub(super) fn cell(self, named: &NamedGraph, column: usize) -> Cow<'_, str> {
        let edges = [self.first_edge(), self.further_edges().last().unwrap_or(self.first_edge())];
        named.table().map_or("".into(), |table| cell(table, edges, column))
    }
}

/// The cell of a leg. That is its `first` edge's, but the `last` edge knows whose item is received.
pub(super) fn cell(table: &Table, [first, last]: [EdgeId; 2], column: usize) -> Cow<'_, str> {
    table.cell(if table.heading(column) == "to_user" { last } else { first }, column)
}

pub(super) fn is_want_list(named: &NamedGraph) -> bool {
    named.format() == Some(Format::Wants)
}

/// The cycles and then the chains, each with its edges.
pub(super) fn routes(solution: &Solution) -> impl Iterator<Item = (Route<'_>, &[EdgeId])> {
    let edges = solution.cycles().map(|cycle| cycle.edges).chain(solution.chains().map(|chain| chain.edges));
    solution.packing().routes().zip(edges)
}

/// The two ends of a chain are never left out, nor is anything in a cycle of dummies alone.
pub(super) fn legs<'a>(named: &NamedGraph, route: Route<'a>, edges: &'a [EdgeId]) -> impl Iterator<Item = Leg<'a>> {
    let Route { vertices, is_chain, .. } = route;
    let has_stops = is_chain || !vertices.iter().all(|&vertex| named.is_dummy(vertex));
    let is_passed = move |place: usize| {
        let is_end = is_chain && (place == 0 || place == edges.len());
        has_stops && !is_end && named.is_dummy(vertices[place % vertices.len()])
    };
    (0..edges.len()).filter(move |&start| !is_passed(start)).map(move |start| {
        let length = 1 + (start + 1..).take_while(|&place| is_passed(place)).count();
        Leg { route, edges, start, length }
    })
}

/// Fails if `solution` is one of another graph.
pub(super) fn check_edges(named: &NamedGraph, solution: &Solution) -> io::Result<()> {
    check_range(named, solution.packing())?;
    let joins = |((u, v), &edge): ((Vertex, Vertex), &EdgeId)| {
        named.graph.edges().get(edge as usize).is_some_and(|&own| own == [u, v] || own == [v, u])
    };
    if routes(solution).all(|(route, edges)| route.steps().zip(edges).all(joins)) {
        return Ok(());
    }
    Err(io::Error::new(ErrorKind::InvalidInput, "the packing has an edge that the graph does not"))
}
