//! Files that would pass for edge lists and give a meaningless answer.

use crate::io::edge_list;
use crate::io::lines::{SAMPLE_LINES, Sample, fields, trim};
use crate::io::numbers::is_numeric;

/// Why the file is refused, if it is.
pub(super) fn describe(sample: &Sample) -> Option<String> {
    let rows: Vec<_> = sample.iter().map(|line| trim(line)).filter(|line| !edge_list::is_comment(line)).collect();
    if let Some(name) = other_format(&rows) {
        return Some(format!("this looks like {name}, which is not read; export the edges as CSV or as an edge list"));
    }
    let what = if is_matrix(&rows) {
        "an adjacency matrix, which is not read"
    } else if lacks_problem_line(&rows, sample.len() < SAMPLE_LINES) {
        "DIMACS or PACE without its \"p\" line"
    } else {
        return None;
    };
    Some(format!("this looks like {what}; if it lists edges, give --format edgelist or --format csv"))
}

fn other_format(rows: &[&[u8]]) -> Option<&'static str> {
    let first = rows.first()?.to_ascii_lowercase();
    let opening: Vec<_> = rows.iter().take(4).flat_map(|row| fields(row)).take(12).collect();
    let starts = |starts: &[&str]| starts.iter().any(|start| first.starts_with(start.as_bytes()));
    let bracketed = |word: &[u8], bracket| opening.windows(2).any(|pair| pair[0] == word && pair[1] == [bracket]);
    let braced = first.ends_with(b"{") || first.ends_with(b"}") && !first.ends_with(b"{}") && !first.contains(&b':');
    Some(if starts(&["<?xml", "<graphml", "<gexf"]) {
        "XML, such as GraphML or GEXF"
    } else if starts(&["<!doctype", "<html"]) {
        "a web page"
    } else if starts(&["version https://git-lfs"]) {
        "a Git LFS pointer"
    } else if starts(&["{\"", "{ \"", "[[", "[{", "[("]) || matches!(&first[..], b"{" | b"[") {
        "JSON"
    } else if starts(&["*vertices", "*network"]) {
        "Pajek"
    } else if starts(&[">>digraph6<<"])
        || first.starts_with(b"&") && fields(&first).count() == 1 && !first.contains(&b',')
    {
        "digraph6"
    } else if bracketed(b"graph", b'[') {
        "GML"
    } else if starts(&["graph", "digraph", "strict "]) && (braced || opening.get(2) == Some(&&b"{"[..])) {
        "Graphviz DOT"
    } else if rows
        .iter()
        .all(|row| matches!(fields(row).nth(1), Some(b"--" | b"->" | b"-" | b"<->")) && fields(row).count() > 2)
    {
        "a list with dashes or arrows between the names"
    } else {
        return None;
    })
}

/// Rows of zeros and ones, as many as there are columns.
fn is_matrix(rows: &[&[u8]]) -> bool {
    let is_row = |row: &&[u8]| {
        let cells = row.split(|byte| b" \t,;".contains(byte)).filter(|cell| !cell.is_empty());
        let is_bit = |cell| str::from_utf8(cell).is_ok_and(|cell| matches!(cell.parse::<f64>(), Ok(0.0 | 1.0)));
        let width = cells.clone().count();
        (width == rows.len() || width > rows.len() && rows.len() > 16) && cells.take(rows.len()).all(is_bit)
    };
    rows.len() >= 3 && rows.iter().all(is_row)
}

/// Nothing but `e u v` lines and comments, or a file that ends within its opening comments.
fn lacks_problem_line(rows: &[&[u8]], is_whole_file: bool) -> bool {
    let words = |row| fields(row).take(3).collect::<Vec<_>>();
    let (comments, others): (Vec<_>, Vec<_>) =
        rows.iter().map(|row| words(row)).partition(|words| words.first() == Some(&&b"c"[..]));
    if others.is_empty() {
        let is_prose = |words: &Vec<&[u8]>| words.get(2).is_some_and(|word| word[0].is_ascii_alphabetic());
        return comments.iter().filter(|words| is_prose(words)).count() > usize::from(!is_whole_file);
    }
    others.iter().all(|words| matches!(words[..], [b"e", u, v] if is_numeric(u) && is_numeric(v)))
}
