//! Files that would pass for edge lists and give a meaningless answer.

use crate::io::text::edge_lines;
use crate::io::text::lines::{SAMPLE_LINES, Sample, fields, trim};
use crate::io::text::numbers::is_numeric;

/// Why the file is refused, if it is.
pub(super) fn describe(sample: &Sample, columns_given: bool) -> Option<String> {
    let rows: Vec<_> = sample.iter().map(|line| trim(line)).filter(|line| !edge_lines::is_comment(line)).collect();
    if let Some(name) = other_format(&rows) {
        return Some(format!("this looks like {name}, which is not read; export the edges as CSV or as an edge list"));
    }
    let what = if is_matrix(&rows) || is_weighted_matrix(&rows) {
        "an adjacency matrix, which is not read"
    } else if rows.len() > 1 && rows.iter().all(|row| fields(row).next().is_some_and(|word| word.ends_with(b":"))) {
        "an adjacency list, which is not read"
    } else if !rows.is_empty()
        && rows.iter().all(
            |row| matches!(row, [b'[', inner @ .., b']'] | [b'[', inner @ .., b']', b','] if !inner.contains(&b']')),
        )
    {
        "a list of JSON arrays, which is not read"
    } else if !columns_given && has_relation_between_names(&rows) {
        "SIF, with a relation between the two names (--columns 1,3 reads that)"
    } else if has_late_header(sample) {
        "DIMACS, PACE or Matrix Market with a stray line above its header"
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
        is_as_wide(row, rows) && values(row).take(rows.len()).all(|value| matches!(value, Some(0.0 | 1.0)))
    };
    rows.len() >= 3 && rows.iter().all(is_row)
}

/// A symmetric square of numbers, with zeros on its diagonal.
fn is_weighted_matrix(rows: &[&[u8]]) -> bool {
    let square =
        || -> Option<Vec<Vec<f64>>> { rows.iter().map(|row| values(row).take(rows.len()).collect()).collect() };
    let is_symmetric = |square: Vec<Vec<f64>>| {
        (0..rows.len()).all(|i| square[i][i] == 0.0 && (0..i).all(|j| square[i][j] == square[j][i]))
    };
    rows.len() >= 3 && rows.iter().all(|row| is_as_wide(row, rows)) && square().is_some_and(is_symmetric)
}

fn values(row: &[u8]) -> impl Iterator<Item = Option<f64>> {
    let cells = row.split(|byte| b" \t,;".contains(byte)).filter(|cell| !cell.is_empty());
    cells.map(|cell| str::from_utf8(cell).ok()?.parse().ok())
}

/// Whether `row` has a cell for each row of the file, of which `rows` may be only the start.
fn is_as_wide(row: &[u8], rows: &[&[u8]]) -> bool {
    let width = values(row).count();
    width == rows.len() || width > rows.len() && rows.len() > 16
}

/// One word in the middle of every row, and a name from the right that is also on the left.
fn has_relation_between_names(rows: &[&[u8]]) -> bool {
    let words: Vec<Vec<_>> = rows.iter().map(|row| fields(row).take(4).collect()).collect();
    let related =
        |row: &Vec<&[u8]>| row.len() == 3 && row[1] == words[0][1] && row[1].iter().all(u8::is_ascii_alphabetic);
    let chained = |row: &Vec<&[u8]>| words.iter().any(|other| other[0] == row[2]);
    words.len() >= 3 && words[0].len() == 3 && words.iter().all(related) && words.iter().any(chained)
}

/// A `p` line or a banner below a line that is no comment. Detection has not accepted it.
fn has_late_header(sample: &Sample) -> bool {
    let is_header = |line: &[u8]| {
        let words: Vec<_> = fields(line).take(5).collect();
        let is_problem = matches!(words[..], [b"p", b"edge" | b"edges" | b"col" | b"sp" | b"tw", n, m] if is_numeric(n) && is_numeric(m));
        is_problem || words.first().is_some_and(|word| word.to_ascii_lowercase().ends_with(b"%%matrixmarket"))
    };
    sample.iter().map(|line| trim(line)).skip_while(|line| edge_lines::is_comment(line)).any(is_header)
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
