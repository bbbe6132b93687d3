//! The checker. It works on the input graph alone and shares no code with the search.

mod certificate;
mod packing;

pub use certificate::{Certificate, check_certificate};
pub use packing::check_packing;
pub(crate) use packing::edges_of;
