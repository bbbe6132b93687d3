//! Rules that shrink a graph, and lift packings back.
