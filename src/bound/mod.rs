//! Upper bounds.

pub(crate) mod counting;
pub(crate) mod feedback_set;
pub(crate) mod first_order;
pub(crate) mod fractional;
pub(crate) mod girth;
mod growth;
pub(crate) mod master;
mod parity;
pub(crate) mod pockets;
pub(crate) mod relaxation;
pub(crate) mod separation;
pub(crate) mod snapshot;
mod stars;
pub(crate) mod warm;
