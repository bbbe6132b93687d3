//! What the name of a file says. It only ever chooses among readings that the content allows.

use crate::io::Format;

/// The extension in lower case, without those of compressors.
pub(super) fn of(label: &str) -> String {
    let name = label.rsplit('/').next().unwrap_or(label).to_ascii_lowercase();
    let mut parts = name.rsplit('.').take(name.matches('.').count());
    parts.find(|part| !matches!(*part, "gz" | "xz" | "bz2")).unwrap_or_default().into()
}

/// The format with no mark of its own that `extension` stands for. Both PACE and METIS use `.graph`.
pub(super) fn format(extension: &str) -> Option<Format> {
    Some(match extension {
        "edgelist" | "edges" | "el" | "ncol" => Format::EdgeList,
        "csv" => Format::Csv,
        "metis" | "mgraph" | "chaco" => Format::Metis,
        "dfvs" => Format::Dfvs,
        "wants" => Format::Wants,
        "sif" => Format::Sif,
        "adjlist" | "adj" => Format::AdjacencyList,
        _ => return None,
    })
}
