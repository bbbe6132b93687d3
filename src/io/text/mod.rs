//! From the bytes of a file to its lines, words and numbers. Nothing here imports the rest of `io`.

pub(super) mod attributes;
pub(super) mod bytes;
mod compression;
pub(super) mod edge_lines;
pub(super) mod flaw;
pub(super) mod input_file;
pub(super) mod json;
pub(super) mod lines;
pub(super) mod numbers;
pub(super) mod source;
pub(super) mod words;
