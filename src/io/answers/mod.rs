//! Writing solutions and certificates, and reading them back.

mod certificate;
mod json;
mod json_packing;
mod output;
mod solution;
mod vertices;

pub use certificate::{read_certificate, read_certificate_from, write_certificate};
pub use json::write_json;
pub use output::OutputFile;
pub use solution::{read_packing, read_packing_from, write_packing};
