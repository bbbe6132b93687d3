//! Writing solutions and certificates, and reading them back.

mod certificate;
mod csv;
mod edge_copies;
mod json;
mod json_packing;
mod name_list;
mod output;
mod solution;
mod vertices;

pub use certificate::{read_certificate, read_certificate_from, write_certificate};
pub use csv::write_csv;
pub use json::write_json;
pub use name_list::{read_names, read_names_from};
pub use output::OutputFile;
pub use solution::{
    read_known_cycles, read_known_cycles_from, read_packing, read_packing_from, read_packing_with_edges_from,
    write_packing,
};
