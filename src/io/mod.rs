//! Reading graphs, and reading and writing solutions.
