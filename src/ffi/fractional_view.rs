//! The solution of the cycle LP, in the form that C reads.

use crate::graph::Fractional;
use crate::runtime::List;

/// A fractional packing, and prices that bound every such packing. It gives each cycle or chain an amount
/// from 0 to 1, so that the amounts through a vertex add up to at most 1; where cycles share no edge, that
/// holds for edges instead. The value of the cycle LP lies between `value` and `bound`.
#[repr(C)]
pub struct cp_fractional {
    /// The size of this struct in the running library.
    pub size: u32,
    /// The number of cycles and chains that have an amount. A chain begins at its source.
    pub cycle_count: u32,
    /// What the packing is worth in the first objective, in its own units and sign.
    pub value: f64,
    /// No fractional packing does better. It is infinite if a limit came before a score stage had seen all.
    pub bound: f64,
    /// The number of vertices of each cycle or chain.
    pub cycle_lengths: *const u32,
    /// The vertices of all in order, one after the other.
    pub cycle_vertices: *const u32,
    /// The same two for their edges, if cycles share no edge or a score stage has valued them.
    pub edge_counts: *const u32,
    /// Otherwise this is NULL, and each takes the best of any parallel edges.
    pub cycle_edges: *const u32,
    /// The amount of each.
    pub amounts: *const f64,
    /// A price for each vertex, or for each edge where cycles share none. The prices on a cycle or chain add
    /// up to at least what it is worth, and all prices to the bound; if that is minimised, to their negatives.
    pub prices: *const f64,
    /// The number of prices. It is 0 if a limit came before the first.
    pub price_count: u32,
    /// Whether `value` and `bound` agree, to about six digits. Otherwise a limit came first.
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
