//! The weights and objectives of a graph, in the form that C reads.

use libc::c_char;

use super::result::Strings;
use crate::graph::Graph;

/// A column of weights. The weight of edge e is `units[e]` times ten to the power of minus `decimals`.
#[repr(C)]
pub struct cp_weights {
    /// The size of this struct in the running library.
    pub size: u32,
    /// The digits after the point.
    pub decimals: u32,
    /// The name that an objective calls it by.
    pub name: *const c_char,
    /// A whole number for each edge.
    pub units: *const i64,
    /// The length of `units`: the number of edges that the graph had when the column was set.
    pub count: u32,
    /// Whether the weights had too many digits and were rounded; see cp_graph_set_float_weights.
    pub rounded: bool,
    /// Zeros. They fill the struct, so that any later field changes its size.
    pub reserved: [u8; 3],
}

/// The weights and objectives of a graph, as C reads them.
pub(super) struct Exchange {
    pub(super) weights: Vec<cp_weights>,
    pub(super) objectives: *const c_char,
    _strings: Strings,
}

// SAFETY: it never changes, and points only into its own strings and into the graph that it is kept with.
unsafe impl Send for Exchange {}
// SAFETY: as above.
unsafe impl Sync for Exchange {}

impl Exchange {
    pub(super) fn of(graph: &Graph) -> Self {
        let mut strings = Strings::default();
        let objectives: Vec<_> = graph.objectives().iter().map(ToString::to_string).collect();
        let objectives = strings.keep(&objectives.join(","));
        let weights = graph.weights().iter().map(|weights| cp_weights {
            size: size_of::<cp_weights>() as u32,
            decimals: weights.decimals(),
            name: strings.keep(weights.name()),
            units: weights.units().as_ptr(),
            count: weights.units().len() as u32,
            rounded: weights.is_rounded(),
            reserved: [0; 3],
        });
        Self { weights: weights.collect(), objectives, _strings: strings }
    }
}
