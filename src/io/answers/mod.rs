//! Writing solutions and certificates, and reading them back.

mod answer;
mod certificate;
mod csv;
mod csv_packing;
mod json;
mod json_packing;
mod legs;
mod name_list;
mod notices;
mod output;
mod quotes;
mod solution;
mod text;
mod vertices;

pub use answer::Answer;
pub use certificate::{Certificates, read_certificate, read_certificate_from, write_certificate};
pub use csv::write_csv;
pub use json::{write_json, write_json_with_notices};
pub use name_list::{read_names, read_names_from};
pub use notices::problem_notices;
pub use output::OutputFile;
pub use solution::{
    Answers, read_answer_from, read_known_cycles, read_known_cycles_from, read_packing, read_packing_from,
    read_packing_with_edges_from,
};
pub(crate) use text::write_with_values;
pub use text::{write_packing, write_solution};
