//! Files that would pass for edge lists and give a meaningless answer.

mod bare_matrix;
mod headless;
mod other_formats;

use self::other_formats::{is_hypergraph, is_lgl};
use crate::io::text::edge_lines;
use crate::io::text::lines::{SAMPLE_LINES, Sample, trim};

fn rows(sample: &Sample) -> Vec<&[u8]> {
    sample.iter().map(|line| trim(line)).filter(|line| !edge_lines::is_comment(line)).collect()
}

pub(super) fn is_bare_matrix(sample: &Sample) -> bool {
    bare_matrix::is_one(&rows(sample))
}

/// Why the file is refused, if it is.
pub(super) fn describe(sample: &Sample, extension: &str, columns_given: bool) -> Option<String> {
    let rows = rows(sample);
    if let Some(name) = other_formats::name(&rows, columns_given).or_else(|| is_lgl(sample, extension).then_some("LGL"))
    {
        return Some(format!("this looks like {name}, which is not read; export the graph as GraphML or as CSV"));
    }
    let what = if bare_matrix::is_one(&rows) {
        "an adjacency matrix with no names, which --format matrix reads"
    } else if is_hypergraph(&rows, extension, sample.len() < SAMPLE_LINES) {
        "a hypergraph, which is not read"
    } else if !rows.is_empty()
        && rows.iter().all(
            |row| matches!(row, [b'[', inner @ .., b']'] | [b'[', inner @ .., b']', b','] if !inner.contains(&b']')),
        )
    {
        "a list of JSON arrays, which is not read"
    } else if rows
        .iter()
        .find(|row| !row.starts_with(b"//") && !row.starts_with(b"/*"))
        .is_some_and(|row| row.starts_with(b"{\"") || *row == b"{")
    {
        "JSON with a comment above it, which JSON does not allow"
    } else if headless::has_late_header(sample) {
        "DIMACS, PACE, Pajek or Matrix Market with a stray line above its header"
    } else if headless::lacks_problem_line(&rows, sample.len() < SAMPLE_LINES) {
        "DIMACS or PACE without its \"p\" line"
    } else {
        return None;
    };
    Some(format!("this looks like {what}; if it lists edges, give --format edgelist or --format csv"))
}
