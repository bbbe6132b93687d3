//! What makes a graph an exchange: its weights, its sources of chains, and its own objectives.

use libc::c_char;

use super::aliases::{RawBool, Text};
use super::boundary::{self, Fallible, array, item, optional_text, out_of_range, status, value};
use super::graph::{GraphHandle, cp_graph};
use super::status::cp_status;
use super::weights::cp_weights;
use crate::error::Result;
use crate::graph::{Graph, Objective, Vertex, Weights};
use crate::io::NamedGraph;

/// Those of a list between commas. NULL and "" have none.
pub(super) fn objectives_from(text: Text<'_>) -> Result<Vec<Objective>> {
    optional_text(text, "objectives")?.filter(|text| !text.is_empty()).map_or(Ok(Vec::new()), Objective::list)
}

fn change(graph: GraphHandle<'_>, action: impl FnOnce(&mut Graph) -> Result<()>) -> cp_status {
    status(|| {
        let mut graph = cp_graph::write(graph)?;
        action(graph.named.graph_mut())?;
        graph.exchange.take();
        Ok(())
    })
}

fn has(graph: Option<&cp_graph>, vertex: Vertex, property: impl FnOnce(&NamedGraph) -> bool) -> Fallible<bool> {
    let graph = cp_graph::read(graph)?;
    if vertex >= graph.vertex_count() {
        return Err(out_of_range("vertex", vertex, graph.vertex_count() as usize).into());
    }
    Ok(property(&graph.named))
}

/// Adds a column of exact weights, one for each edge, or replaces the column called `name`. `count`
/// must be the number of edges; after adding more edges, set the column again. `decimals` is the number
/// of digits after the point: 250 in `units` with 2 `decimals` is 2.5. Fails with CP_ERROR_TOO_LARGE if
/// the absolute values of the units add up to 2^59 or more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_graph_set_weights(
    graph: GraphHandle<'_>,
    name: Text<'_>,
    units: *const i64,
    count: usize,
    decimals: u32,
) -> cp_status {
    change(graph, |graph| {
        // SAFETY: the caller passes `count` numbers.
        let units = unsafe { array(units, count, "units") }?;
        graph.set_weights(Weights::from_units(boundary::text(name, "name")?, units, decimals)?)
    })
}

/// As cp_graph_set_weights, for finite doubles. Each counts as the shortest decimal that stands for it,
/// so 0.1 is exactly a tenth. The whole column is rounded if a value that is no whole number has 15
/// digits or more, or if the exact units would not fit. The largest weight then keeps nine digits, or
/// all before its point if those are more, and the others keep as many decimal places as it does.
/// cp_weights.rounded and cp_objective.rounded say whether that happened.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_graph_set_float_weights(
    graph: GraphHandle<'_>,
    name: Text<'_>,
    values: *const f64,
    count: usize,
) -> cp_status {
    change(graph, |graph| {
        // SAFETY: the caller passes `count` numbers.
        let values = unsafe { array(values, count, "values") }?;
        graph.set_weights(Weights::from_floats(boundary::text(name, "name")?, values)?)
    })
}

/// The number of columns of weights that were set or read.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_weights_count(graph: Option<&cp_graph>) -> u32 {
    value(|| Ok(cp_graph::read(graph)?.weights().len() as u32))
}

/// One of those columns. Valid until the graph is changed or freed.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_weights(graph: Option<&cp_graph>, index: u32) -> *const cp_weights {
    value(|| Ok(&raw const *item(&cp_graph::read(graph)?.exchange().weights, index, "column of weights")?))
}

/// Makes `vertex` a source, at which a chain may begin, or not, which is the default. A chain is a path
/// from a source, and must be disjoint from the other chains and cycles of a packing. No edge into a
/// source is used, so a source lies on no cycle.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_set_source(graph: GraphHandle<'_>, vertex: u32, source: RawBool) -> cp_status {
    status(|| Ok(cp_graph::write(graph)?.named.graph_mut().set_source(vertex, source != 0)?))
}

/// Whether a chain may begin at `vertex`.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_is_source(graph: Option<&cp_graph>, vertex: u32) -> bool {
    value(|| has(graph, vertex, |named| named.graph().is_source(vertex)))
}

/// Sets the graph's own objectives, written as for cp_solver_set_objectives. They apply if the solver
/// has none. Reading a kidney pool or a want list (the file of a barter trade) sets them. NULL or ""
/// removes them.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_set_objectives(graph: GraphHandle<'_>, objectives: Text<'_>) -> cp_status {
    change(graph, |graph| objectives_from(objectives).map(|objectives| graph.set_objectives(objectives)))
}

/// The graph's own objectives, or "". Valid until the graph is changed or freed.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_objectives(graph: Option<&cp_graph>) -> *const c_char {
    value(|| Ok(cp_graph::read(graph)?.exchange().objectives))
}

/// Whether the graph was read from the file of a kidney exchange. Such a graph should nearly always be
/// solved with a length cap; see cp_solver_set_max_length.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_is_kidney_pool(graph: Option<&cp_graph>) -> bool {
    value(|| Ok(cp_graph::read(graph)?.named.is_kidney_pool()))
}

/// Whether `vertex` is a dummy in a want list: not a real item, but a placeholder through which a user
/// asks for at most one of several items.
#[unsafe(no_mangle)]
pub extern "C" fn cp_graph_is_dummy(graph: Option<&cp_graph>, vertex: u32) -> bool {
    value(|| has(graph, vertex, |named| named.is_dummy(vertex)))
}
