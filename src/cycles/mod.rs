//! Searches for shortest, lightest and chordless cycles.
