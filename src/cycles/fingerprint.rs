//! Recognises a cycle by its vertices, wherever it starts.

use crate::graph::{Column, Vertex};
use crate::runtime::mix;

/// A hash of the vertex set of `cycle`.
pub(crate) fn fingerprint(cycle: &[Vertex]) -> u64 {
    cycle.iter().map(|&v| mix(u64::from(v) + 1)).fold(0, u64::wrapping_add)
}

/// A hash of the vertex set and the values of `column`.
#[inline]
pub(crate) fn column_fingerprint(column: Column<'_>) -> u64 {
    column.values.iter().fold(fingerprint(column.vertices), |hash, &value| mix(hash) ^ value as u64)
}
