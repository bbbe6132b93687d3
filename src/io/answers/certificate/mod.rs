//! The certificate format: a version line, the problem, the bound, the parts and the pieces in the graph's own names, and a last
//! line that shows the file to be whole. A file has the lowest version that can say what it must.

mod edge_copies;
mod fields;
mod read;
mod syntax;
mod write;

pub use read::{Certificates, read_certificate, read_certificate_from};
pub use write::write_certificate;
