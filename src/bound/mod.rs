//! Upper bounds.

pub(crate) mod counting;
pub(crate) mod feedback_set;
