//! Upper bounds.

pub(crate) mod counting;
pub(crate) mod feedback_set;
pub(crate) mod first_order;
pub(crate) mod master;
pub(crate) mod relaxation;
mod separation;
pub(crate) mod warm;
