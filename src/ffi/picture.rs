//! Drawing a packing.

use std::mem::MaybeUninit;

use super::aliases::OwnedText;
use super::boundary::{fill, status};
use super::graph::cp_graph;
use super::routes::with_chains;
use super::solver::cp_solver;
use super::status::cp_status;
use super::text::written;
use crate::io::Picture;

/// Draws a graph of up to 600 vertices and 6000 edges, with each of these cycles and chains in its own
/// colour, and stores the SVG in a new string `*text`. Free it with cp_text_free. The packing is passed
/// and checked as in cp_verify_packing_under.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cp_packing_svg(
    graph: Option<&cp_graph>,
    solver: Option<&cp_solver>,
    cycle_count: u32,
    cycle_lengths: *const u32,
    cycle_vertices: *const u32,
    text: Option<&mut MaybeUninit<OwnedText>>,
) -> cp_status {
    let render = || {
        let graph = cp_graph::read(graph)?;
        Picture::check_size(&graph)?;
        // SAFETY: the caller passes the arrays of a packing.
        let packing = unsafe { with_chains(&graph, cycle_count, cycle_lengths, cycle_vertices) }?;
        let picture = Picture::new(&graph.named, cp_solver::constraints(solver)?, &packing)?;
        Ok(written(|out| picture.write_svg(out))?)
    };
    status(|| fill(text, "text", render))
}
