//! Packings without proof.
