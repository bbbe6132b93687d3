//! Searches for shortest, lightest and chordless cycles.

pub(crate) mod lightest;
