//! The checker. It works on the input graph alone and shares no code with the search.

mod certificate;
mod packing;

pub use certificate::{Certificate, check_certificate, check_certificate_under};
pub(crate) use certificate::{Check, Claim, Keyword, Step, Steps};
pub(crate) use packing::{best_edges_of, edges_of, without_broken};
pub use packing::{check_edges, check_packing, check_packing_under, check_value};
