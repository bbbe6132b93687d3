//! Upper bounds.

pub(crate) mod counting;
pub(crate) mod feedback_set;
pub(crate) mod first_order;
pub(crate) mod master;
mod pricers;
pub(crate) mod relaxation;
pub(crate) mod root;
mod separation;
pub(crate) mod stage;
