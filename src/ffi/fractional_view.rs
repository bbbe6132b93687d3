//! The solution of the cycle LP, in the form that C reads.

use crate::graph::Fractional;
use crate::runtime::List;

/// A solution of the cycle LP, the linear relaxation of the problem: a fractional packing, and dual
/// prices that bound every such packing. A fractional packing gives each cycle or chain an amount from
/// 0 to 1, so that the amounts through each vertex (under CP_DISJOINT_EDGES, each edge) add up to at
/// most 1. The optimum of the LP lies between `value` and `bound`.
#[repr(C)]
pub struct cp_fractional {
    /// The size of this struct in the running library.
    pub size: u32,
    /// The number of cycles and chains that have an amount. A chain begins at its source.
    pub cycle_count: u32,
    /// What the fractional packing is worth in the first objective, on the scale of cp_objective.value.
    pub value: f64,
    /// No fractional packing does better. It is infinite if a limit came before a score stage had
    /// scored every cycle and chain.
    pub bound: f64,
    /// The number of vertices of each cycle or chain.
    pub cycle_lengths: *const u32,
    /// The vertices of each cycle or chain in order, one cycle or chain after the other.
    pub cycle_vertices: *const u32,
    /// The number of ids that each cycle or chain has in `cycle_edges`; all 0 if that is NULL.
    pub edge_counts: *const u32,
    /// The edge ids of each cycle or chain in order, under CP_DISJOINT_EDGES or with a score stage.
    /// Otherwise NULL, and each uses the best of any parallel edges.
    pub cycle_edges: *const u32,
    /// The amount of each cycle or chain.
    pub amounts: *const f64,
    /// A price for each vertex, or under CP_DISJOINT_EDGES for each edge. The prices on a cycle or
    /// chain add up to at least its value, and all prices add up to `bound`. If the objective is
    /// minimised, read minus the value and minus `bound` there.
    pub prices: *const f64,
    /// The number of prices. It is 0 if a limit came before any were found.
    pub price_count: u32,
    /// Whether `value` and `bound` agree, to about six digits. Otherwise a limit came first, or a
    /// component of the graph was too large for the LP to be solved exactly.
    pub is_solved: bool,
    /// Zeros. They fill the struct, so that any later field changes its size.
    pub reserved: [u8; 3],
}

/// A `cp_fractional`, with the one array that the solution lacks.
pub(super) struct FractionalView {
    pub(super) view: cp_fractional,
    _lengths: List<u32>,
}

impl FractionalView {
    pub(super) fn of(fractional: &Fractional) -> Self {
        let lengths: List<u32> =
            fractional.vertices.iter().chain(fractional.edges.iter()).map(|own| own.len() as u32).collect();
        let (count, edges) = (fractional.amounts.len(), fractional.edges.vertices());
        let view = cp_fractional {
            size: size_of::<cp_fractional>() as u32,
            cycle_count: count as u32,
            value: fractional.value,
            bound: fractional.bound,
            cycle_lengths: lengths.as_ptr(),
            cycle_vertices: fractional.vertices.vertices().as_ptr(),
            edge_counts: lengths[count..].as_ptr(),
            cycle_edges: if edges.is_empty() { std::ptr::null() } else { edges.as_ptr() },
            amounts: fractional.amounts.as_ptr(),
            prices: fractional.prices.as_ptr(),
            price_count: fractional.prices.len() as u32,
            is_solved: fractional.is_solved,
            reserved: [0; 3],
        };
        Self { view, _lengths: lengths }
    }
}
