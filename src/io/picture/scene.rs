//! What a picture shows, whatever its format: the graph, its packed cycles and their colours.

use crate::error::Error;
use crate::graph::{Constraints, Disjoint, EdgeId, Packing, Vertex};
use crate::io::NamedGraph;
use crate::verify;

/// A graph, and the cycle that each vertex and each edge is on: the last, if there are several. Chains are numbered on from the
/// cycles.
pub struct Scene<'a> {
    pub named: &'a NamedGraph,
    pub packing: &'a Packing,
    pub vertex_cycles: Vec<Option<u32>>,
    pub edge_cycles: Vec<Option<u32>>,
    /// The edges of the cycles in order, one cycle after the other, and then those of the chains.
    pub steps: Vec<EdgeId>,
    is_by_edges: bool,
}

fn unset<T: Clone>(count: u32) -> Result<Vec<Option<T>>, Error> {
    let mut values = Vec::new();
    values.try_reserve_exact(count as usize).map_err(|_| Error::OutOfMemory)?;
    values.resize(count as usize, None);
    Ok(values)
}

impl<'a> Scene<'a> {
    pub fn new(named: &'a NamedGraph, constraints: Constraints, packing: &'a Packing) -> Result<Self, Error> {
        let graph = named.graph();
        let (mut vertex_cycles, mut edge_cycles) = (unset(graph.vertex_count())?, unset(graph.edge_count())?);
        let steps = verify::check_packing_under(graph, constraints, packing, |vertex| {
            named.name(vertex).unwrap_or_default().into()
        })?;
        let mut edges = steps.iter();
        for (index, route) in (0..).zip(packing.routes()) {
            route.vertices.iter().for_each(|&vertex| vertex_cycles[vertex as usize] = Some(index));
            route.steps().zip(&mut edges).for_each(|(_, &edge)| edge_cycles[edge as usize] = Some(index));
        }
        Ok(Self {
            named,
            packing,
            vertex_cycles,
            edge_cycles,
            steps,
            is_by_edges: constraints.disjoint == Disjoint::Edges,
        })
    }

    pub fn is_shared(&self, vertex: usize) -> bool {
        self.named.graph().is_shared(vertex as Vertex)
    }

    pub fn is_source(&self, vertex: usize) -> bool {
        self.named.graph().is_source(vertex as Vertex)
    }

    pub fn is_chain(&self, cycle: u32) -> bool {
        cycle as usize >= self.packing.len()
    }

    /// That of its cycle, unless it may be on several.
    pub fn vertex_colour(&self, vertex: usize) -> String {
        let cycle = self.vertex_cycles[vertex];
        if cycle.is_some() && (self.is_by_edges || self.is_shared(vertex)) { DARK.into() } else { colour(cycle) }
    }

    pub fn edges(&self) -> impl Iterator<Item = ([usize; 2], Option<u32>)> + Clone {
        let ends = self.named.graph().edges().iter().map(|ends| ends.map(|end| end as usize));
        ends.zip(self.edge_cycles.iter().copied())
    }

    pub fn name(&self, vertex: usize) -> String {
        printable(&self.named.name(vertex as Vertex).unwrap_or_default())
    }
}

pub const DARK: &str = "#1f2328";
pub const GREY: &str = "#b9bec6";

/// The colour of a cycle, or grey. After the first ten, hues step by the golden angle.
pub fn colour(cycle: Option<u32>) -> String {
    const FIRST: [&str; 10] =
        ["#1f6fd0", "#e8590c", "#2b9348", "#c2185b", "#7b3fc4", "#d9a400", "#0aa2a8", "#8c5a3c", "#f06eaa", "#27347a"];
    let Some(cycle) = cycle else { return GREY.into() };
    if let Some(&colour) = FIRST.get(cycle as usize) {
        return colour.into();
    }
    let (hue, lightness) = (f64::from(cycle) * 137.507_764 % 360.0, [0.36, 0.46, 0.56][cycle as usize % 3]);
    let [red, green, blue] = [0.0, 8.0, 4.0].map(|phase: f64| {
        let turn = (phase + hue / 30.0) % 12.0;
        let swing = 0.72 * f64::min(lightness, 1.0 - lightness) * (turn - 3.0).min(9.0 - turn).clamp(-1.0, 1.0);
        (255.0 * (lightness - swing)).round() as u8
    });
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// `text` with its control characters spelled out, so that a name cannot steer a terminal or
/// break a picture.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        if letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}') {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    shown
}
