//! The checker. It works on the input graph alone and shares no code with the search.

mod packing;

pub use packing::check_packing;
pub(crate) use packing::edges_of;
